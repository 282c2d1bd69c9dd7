//! Runs into a folder that holds earlier results, and runs that are cut short.

use crate::folder::Folder;
use crate::written::{FILES, HIP};
use std::fs::{self, File};
use std::process::{Command, Stdio};

/// For each recording, whether it was skipped.
#[track_caller]
fn skipped(folder: &Folder, arguments: &str) -> Vec<bool> {
    let printed = folder.run(&format!("analyze {arguments} --out out"), 0);
    printed.stdout.lines().map(|line| line.contains("already in")).collect()
}

fn two_walks() -> (Folder, String) {
    let folder = Folder::new();
    folder.walk("a.csv", 100);
    folder.walk("b/acc.csv", 110);
    (folder, format!("a.csv b {HIP}"))
}

#[test]
fn a_rerun_skips_what_is_finished_and_prints_the_same() {
    let (folder, _) = two_walks();
    let analyze = "analyze a.csv b --placement hip --json --out out";
    let tables = || ["out/recordings.csv", "out/days.csv"].map(|table| folder.read(table));
    let modified = || folder.path("out/a/result.json").metadata().unwrap().modified().unwrap();
    let first = folder.run(analyze, 0);
    let before = (tables(), modified());
    let second = folder.run(analyze, 0);
    assert!(first.stdout == second.stdout && first.stdout.lines().count() == 2);
    assert_eq!((first.stderr, before), (second.stderr, (tables(), modified())));
    assert_eq!(skipped(&folder, "./b/ b/../a.csv --placement hip --threads 1"), [true, true]);

    let moved = Folder::new();
    for name in ["a.csv", "b", "out"] {
        fs::rename(folder.path(name), moved.path(name)).unwrap();
    }
    assert_eq!(skipped(&moved, "a.csv b --placement hip"), [true, true]);
}

#[test]
fn changed_content_is_noticed_at_the_same_size_and_time() {
    let (folder, both) = two_walks();
    skipped(&folder, &both);
    for (file, expected) in [("a.csv", [false, true]), ("b/acc.csv", [true, false])] {
        let modified = folder.path(file).metadata().unwrap().modified().unwrap();
        let mut bytes = fs::read(folder.path(file)).unwrap();
        *bytes.iter_mut().rfind(|byte| byte.is_ascii_digit()).unwrap() ^= 1;
        fs::write(folder.path(file), bytes).unwrap();
        File::options()
            .write(true)
            .open(folder.path(file))
            .unwrap()
            .set_modified(modified)
            .unwrap();
        assert_eq!(skipped(&folder, &both), expected);
    }
    folder.write("b/notes.txt", "new");
    assert_eq!(skipped(&folder, &both), [true, false]);
}

#[test]
fn any_changed_parameter_is_noticed() {
    let (folder, _) = two_walks();
    let mut arguments = "a.csv --placement hip".to_owned();
    for option in [
        "",
        "--height-m 1.7",
        "--leg-length-m 0.9",
        "--method gated",
        "--preset slow",
        "--step-method acc-magnitude",
        "--step-length stature",
        "--gravity included",
        "--min-wear-h 1",
        "--utc-offset-h -3",
    ] {
        arguments += &format!(" {option}");
        assert_eq!(skipped(&folder, &arguments), [false], "{option}");
    }
    assert_eq!(skipped(&folder, &arguments), [true]);
    assert_eq!(folder.list("out/a"), FILES);
}

#[test]
fn a_result_with_a_file_missing_or_cut_short_is_redone() {
    let (folder, both) = two_walks();
    skipped(&folder, &both);
    for file in FILES.iter().chain(&[".gait-finished"]).map(|file| format!("out/a/{file}")) {
        let whole = fs::read(folder.path(&file)).unwrap();
        fs::write(folder.path(&file), &whole[..whole.len() / 2]).unwrap();
        assert_eq!(skipped(&folder, &both), [false, true], "{file}");
        fs::remove_file(folder.path(&file)).unwrap();
        assert_eq!(skipped(&folder, &both), [false, true], "{file}");
        assert!(fs::read(folder.path(&file)).unwrap() == whole);
    }
}

#[test]
fn a_failed_rerun_leaves_nothing_that_looks_current() {
    let (folder, _) = two_walks();
    let good = "file,height_m\na.csv,1.75\nb,1.75\n";
    let analyze = "analyze --manifest list.csv --placement hip --out out";
    let faults: [&dyn Fn(); 3] = [
        &|| folder.write("a.csv", "broken"),
        &|| fs::remove_file(folder.path("a.csv")).unwrap(),
        &|| folder.write("list.csv", &good.replacen("1.75", "175", 1)),
    ];
    for fault in faults {
        folder.walk("a.csv", 100);
        folder.write("list.csv", good);
        folder.run(analyze, 0);
        assert_eq!(folder.list("out/a"), FILES);
        fault();
        folder.run(analyze, 1);
        folder.assert_cadences(&[None, Some(110)]);
        assert_eq!(folder.list("out/a"), FILES.map(|file| format!("{file}.outdated")));
        assert_eq!(folder.column("out/days.csv", "recording"), ["b"]);
    }
}

#[test]
fn a_killed_run_is_finished_by_the_next() {
    let folder = Folder::with_walk("--walk-s 300");
    let analyze = format!("analyze walk.csv {HIP} --out");
    folder.run(&format!("{analyze} whole"), 0);
    // Killed as soon as each file has appeared, so while the next is written.
    for (index, file) in [".gait-owner", "steps.csv", "days.csv", "result.json"].iter().enumerate()
    {
        let out = format!("killed{index}");
        let mut run =
            folder.command(&format!("{analyze} {out}")).stdout(Stdio::null()).spawn().unwrap();
        while !folder.path(&format!("{out}/walk/{file}")).exists()
            && run.try_wait().unwrap().is_none()
        {
            std::thread::yield_now();
        }
        run.kill().unwrap();
        run.wait().unwrap();
        let is_whole = |file: &str| {
            folder.read(&format!("{out}/{file}")) == folder.read(&format!("whole/{file}"))
        };
        let are_whole = || {
            folder.list(&format!("{out}/walk")).iter().all(|file| is_whole(&format!("walk/{file}")))
        };
        assert!(are_whole());
        folder.run(&format!("{analyze} {out}"), 0);
        assert_eq!(folder.list_all(&format!("{out}/walk")), folder.list_all("whole/walk"));
        assert!(are_whole() && is_whole("recordings.csv"));
    }
}

#[cfg(unix)]
#[test]
fn a_file_that_cannot_be_written_whole_is_an_error_and_is_redone() {
    let (folder, both) = two_walks();
    let script = format!("ulimit -f 8; exec \"$0\" analyze {both} --out out");
    let mut limited = Command::new("sh");
    limited.args(["-c", &script, env!("CARGO_BIN_EXE_gait")]).current_dir(folder.path(""));
    let output = limited.output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(String::from_utf8(output.stderr).unwrap().matches("cannot be written").count(), 2);
    assert_eq!(folder.list_all("out/a"), [".gait-owner"]);
    folder.assert_cadences(&[None, None]);
    assert_eq!(skipped(&folder, &both), [false, false]);
}

#[test]
fn the_files_are_finished_after_the_pipe_is_closed() {
    let (folder, both) = two_walks();
    let (_, writer) = std::io::pipe().unwrap();
    let mut command = folder.command(&format!("analyze {both} --json --out out"));
    let output = command.stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
    folder.assert_cadences(&[Some(100), Some(110)]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_standard_output_is_one_error() {
    let (folder, both) = two_walks();
    for options in ["", "--json", "--out out", "--json --out out"] {
        let full = File::options().write(true).open("/dev/full").unwrap();
        let output =
            folder.command(&format!("analyze {both} {options}")).stdout(full).output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        assert_eq!((output.status.code(), stderr.lines().count()), (Some(1), 1), "{stderr}");
        assert!(stderr.contains("standard output"));
    }
    folder.assert_cadences(&[Some(100), Some(110)]);
}
