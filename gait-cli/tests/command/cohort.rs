//! Many recordings in one run: lists, manifests and shards.

use crate::folder::Folder;
use crate::written::HIP;
use serde_json::Value;
use std::{fs, process::Stdio};

#[test]
fn results_and_errors_come_in_the_order_given() {
    let folder = Folder::with_walk("--walk-s 600");
    folder.walk("a.csv", 100);
    folder.walk("b.csv", 120);
    folder.write("bad.csv", "");
    for out in ["", "--out out"] {
        let files = "walk.csv b.csv bad.csv absent.csv a.csv";
        let printed = folder.run(&format!("analyze {files} {HIP} --json --threads 4 {out}"), 1);
        let file = |line| serde_json::from_str::<Value>(line).unwrap()["file"].clone();
        let files: Vec<_> = printed.stdout.lines().map(file).collect();
        assert_eq!(files, ["walk.csv", "b.csv", "a.csv"]);
        // Nothing else, since a progress bar is for a terminal.
        let errors: Vec<_> = printed.stderr.lines().map(|line| line.split(": ").nth(1)).collect();
        assert_eq!(errors, [Some("bad.csv"), Some("absent.csv")]);
    }
    folder.assert_cadences(&[Some(110), Some(120), None, None, Some(100)]);
    assert!(folder.column("out/recordings.csv", "error")[2].contains("empty"));
    assert_eq!(folder.list("out"), ["a", "b", "days.csv", "recordings.csv", "walk"]);
}

#[test]
fn a_manifest_that_is_given_as_a_recording_is_recognised() {
    let folder = Folder::new();
    folder.write("list.csv", "File;Height (m)\na.csv;1,7\n");
    folder.write("other.csv", "id,colour\n1,red\n");
    folder.run(&format!("analyze list.csv {HIP}"), 1).assert_said(&["--manifest"]);
    assert!(!folder.run(&format!("analyze other.csv {HIP}"), 1).stderr.contains("--manifest"));
}

#[test]
fn a_manifest_is_read_as_a_spreadsheet_saves_it() {
    let folder = Folder::new();
    folder.walk("study/raw/a.csv", 90);
    folder.walk("study/raw/b.csv", 120);
    for side in ["left", "right"] {
        folder.run(&format!("simulate --placement shank --side {side} --out study/{side}.csv"), 0);
    }
    let text = "ID;File;Left;Right;Subject;PLACEMENT;Height (m);Notes\r\n\
                v1; raw/a.csv ;;;Zoë;Lower Back;1,62;\"a; b\"\r\n\
                ;;;;;;;\r\n\
                v2;raw/b.csv;;;Zoë;;;\r\n\
                v3;;left.csv;right.csv;Ann;shank;1.8;\r\n";
    let utf_16 = format!("\u{feff}{}", text.replace(';', "\t"));
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        format!("sep=;\r{}", text.replace('\n', "")).chars().map(|sign| sign as u8).collect(),
        utf_16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.replace("1,62", "\"1,62\"").replace(';', ",").into_bytes(),
    ] {
        fs::write(folder.path("study/list.csv"), bytes).unwrap();
        let printed = folder.run(&format!("analyze --manifest study/list.csv {HIP} --out out"), 0);
        printed.assert_said(&["columns not used: Notes"]);
        folder.assert_cadences(&[Some(90), Some(120), Some(110)]);
        let column = |name| folder.column("out/recordings.csv", name);
        assert_eq!(column("recording"), ["v1", "v2", "v3"]);
        assert_eq!(column("placement"), ["lower-back", "hip", "shank"]);
        assert_eq!(column("height_m"), ["1.62", "1.75", "1.8"]);
        assert_eq!(folder.column("out/days.csv", "subject"), ["Zoë", "Zoë", "Ann"]);
        assert_eq!(folder.result("out/v1")["parameters"]["body"]["height_m"], 1.62);
    }
}

#[test]
fn a_bad_row_fails_alone() {
    let folder = Folder::new();
    folder.walk("a.csv", 100);
    let rows = [
        ("1,a.csv,,head,1.7", "line 3: "),
        ("2,a.csv,,hip,170", "give 1.7"),
        ("3,a.csv,,hip,tall", "height_m is \"tall\""),
        ("4,a.csv,,hip,1,70", "6 cells"),
        ("5,a.csv,,,1.7", "placement is empty"),
        ("6,,,hip,1.7", "names no file"),
        ("7,a.csv,a.csv,hip,1.7", "either file"),
        ("8,,a.csv,hip,1.7", "a.csv: "),
        ("9,-,,hip,1.7", "./-"),
    ];
    let bad = rows.map(|(row, _)| row).join("\n");
    folder
        .write("list.csv", &format!("id,file,left,placement,height_m\n\n{bad}\n0,a.csv,,hip,1.7"));
    folder.run("analyze --manifest list.csv --out out", 1);
    folder.assert_cadences(&[&[None; 9][..], &[Some(100)]].concat());
    for (error, (_, phrase)) in folder.column("out/recordings.csv", "error").iter().zip(rows) {
        assert!(error.contains(phrase), "{error}");
    }
}

#[test]
fn a_manifest_that_cannot_be_read_is_explained() {
    let folder = Folder::new();
    for (text, status, phrase) in [
        ("file,placement\n", 1, "a row for each recording"),
        ("name,placement\na,hip\n", 1, "a column file"),
        ("file,File\na,b\n", 1, "two columns"),
        ("file,notes\na,\"open\nb,\n", 1, "line 2: a quotation mark"),
        ("PK\x03\x04\0", 1, "save the sheet as CSV"),
        ("file\na.csv\n", 2, "--placement"),
    ] {
        folder.write("list.csv", text);
        folder.run("analyze --manifest list.csv --out out", status).assert_said(&[phrase]);
    }
    assert_eq!(folder.list(""), ["list.csv"]);
}

#[test]
fn the_index_of_a_data_set_is_a_manifest() {
    let folder = Folder::new();
    folder.walk("set/a.1.csv", 90);
    for side in ["left", "right"] {
        folder
            .run(&format!("simulate --placement foot --side {side} --out set/b.{side}.csv.gz"), 0);
    }
    folder.write("set/index.csv", "id,subject,placement\na.1,s,lower_back\nb,s,foot\nc,s,hip\n");
    folder.run("analyze --manifest set/index.csv --out out", 1).assert_said(&["line 4", "c.csv"]);
    folder.assert_cadences(&[Some(90), Some(110), None]);
}

#[test]
fn shards_run_at_once_and_a_last_run_joins_them() {
    let folder = Folder::new();
    let cadences_spm = [80, 90, 100, 110, 120];
    let files = cadences_spm.map(|cadence_spm| format!("p{cadence_spm}/walk.csv"));
    for (file, cadence_spm) in files.iter().zip(cadences_spm) {
        folder.walk(file, cadence_spm);
    }
    let analyze = format!("analyze {} {HIP} --out out", files.join(" "));
    let start = |shard| {
        folder
            .command(&format!("{analyze} --shard {shard}"))
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    };
    // The first runs twice, as when a scheduler restarts a job that still lives.
    let shards = ["1/3", "2/3", "3/3", "1/3", "9/9"].map(start);
    let outputs = shards.map(|shard| shard.wait_with_output().unwrap());
    assert!(outputs.iter().all(|output| output.status.success()));
    assert!(String::from_utf8_lossy(&outputs[4].stderr).contains("the list has 5 recordings"));
    let counts = outputs.map(|output| String::from_utf8(output.stdout).unwrap().lines().count());
    assert_eq!((counts, folder.list("out").len()), ([2, 2, 1, 2, 0], 5));
    assert_eq!(folder.run(&analyze, 0).stdout.matches("already in").count(), 5);
    folder.assert_cadences(&cadences_spm.map(Some));

    // A shard that changes a result outdates the joined tables.
    folder.walk(&files[1], 130);
    folder.run(&format!("{analyze} --shard 1/3"), 0);
    assert!(folder.path("out/days.csv").exists());
    folder.run(&format!("{analyze} --shard 2/3"), 0);
    assert!(!folder.path("out/days.csv").exists() && !folder.path("out/recordings.csv").exists());
}
