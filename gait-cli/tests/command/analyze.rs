use crate::folder::{Folder, assert_near};
use serde_json::{Value, json};

const ANALYZE: &str = "analyze walk.csv --placement lower-back --height-m 1.75";

#[test]
fn json_has_the_fixed_keys_and_the_walkers_figures() {
    let folder = Folder::with_walk("--cadence-spm 100 --step-length-m 0.6");
    let printed = folder.run(&format!("{ANALYZE} --json"), 0);
    let output = printed.json();
    assert_eq!((&output["schema"], &output["file"]), (&json!(1), &json!("walk.csv")));
    assert_eq!((&output["warnings"], &*printed.stderr), (&json!([]), ""));
    for (key, expected, tolerance) in [
        ("duration_s", 40.0, 1e-6),
        ("missing_s", 0.0, 0.0),
        ("walking_s", 30.0, 3.0),
        ("steps", 50.0, 3.0),
        ("cadence_spm", 100.0, 2.0),
        ("stride_length_m", 1.2, 0.25),
        ("speed_mps", 1.0, 0.2),
    ] {
        assert_near(&output["summary"][key], expected, tolerance);
    }
    for (list, keys) in [
        ("bouts", "start_s end_s steps cadence_spm stride_length_m speed_mps"),
        ("steps", "time_s side"),
        ("strides", "start_s end_s side stride_length_m speed_mps stance_s swing_s"),
    ] {
        for key in keys.split(' ') {
            assert!(output[list][0].get(key).is_some(), "{list} lack {key}");
        }
    }
    assert!(matches!(output["steps"][10]["side"].as_str(), Some("left" | "right")));
}

#[test]
fn the_tables_show_what_the_json_holds() {
    let folder = Folder::with_walk("");
    let summary = &folder.run(&format!("{ANALYZE} --json"), 0).json()["summary"];
    let tables = folder.run(ANALYZE, 0);
    let rounded = |value: &Value| format!("{:.2}", value.as_f64().unwrap());
    assert_eq!(tables.row("speed (m/s)"), [rounded(&summary["speed_mps"])]);
    assert_eq!(tables.row("stance (s)"), [rounded(&summary["cycle"]["stance_s"])]);
    assert_eq!(tables.row("1 ")[3], summary["steps"].to_string());
}

#[test]
fn without_a_body_size_lengths_are_unknown_and_the_options_are_named() {
    let folder = Folder::with_walk("");
    let printed = folder.run("analyze walk.csv --placement lower_back --json", 0);
    let output = printed.json();
    assert_eq!(output["summary"].get("speed_mps"), Some(&Value::Null));
    printed.assert_said(&["--height-m", "--leg-length-m", output["warnings"][0].as_str().unwrap()]);

    let by_leg = folder.run("analyze walk.csv --placement lower-back --leg-length-m 0.93", 0);
    assert!(by_leg.row("speed (m/s)")[0].parse::<f64>().is_ok() && by_leg.stderr.is_empty());
}

#[test]
fn the_step_length_option_picks_the_model() {
    let folder = Folder::with_walk("");
    let stride_m = |height_m: f64| {
        let options = format!("--height-m {height_m} --step-length stature --step-method trunk");
        let printed = folder.run(&format!("analyze walk.csv --placement hip --json {options}"), 0);
        printed.json()["summary"]["stride_length_m"].clone()
    };
    // Only this model is proportional to the height.
    assert_near(&stride_m(2.0), 2.0 * stride_m(1.0).as_f64().unwrap(), 1e-9);
}

#[test]
fn finding_no_walking_is_a_success() {
    let folder = Folder::with_walk("--walk-s 0");
    assert!(folder.run(ANALYZE, 0).stdout.contains("No walking"));
    let output = folder.run(&format!("{ANALYZE} --json"), 0).json();
    assert_eq!((&output["bouts"], &output["summary"]["steps"]), (&json!([]), &json!(0)));
}

#[test]
fn bad_files_are_reported_and_the_others_finish() {
    let folder = Folder::with_walk("");
    folder.write("empty.csv", "");
    folder.write("flat.csv", "time_s,acc_x,acc_y\n0,0,0\n0.01,0,0\n");
    folder.write("nan.csv", "time_s,acc_x,acc_y,acc_z\n0,0,0,9.8\n0.01,nan,0,9.8\n");
    folder.run("simulate --placement hip --rate-hz 10 --out slow.csv", 0);
    let files = "absent.csv empty.csv flat.csv walk.csv nan.csv slow.csv";
    let printed = folder.run(&format!("analyze {files} --placement hip --height-m 1.7 --json"), 1);
    assert_eq!(printed.json()["file"], "walk.csv");
    assert_eq!(printed.stderr.lines().count(), 5, "{}", printed.stderr);
    printed.assert_said(&["absent.csv", "empty.csv", "three axes", "nan.csv", "slow.csv"]);
    printed.assert_said(&["20 Hz"]);
}

#[test]
fn a_hole_in_the_file_is_missing_time() {
    let folder = Folder::with_walk("");
    let text = folder.read("walk.csv");
    let mut lines: Vec<_> = text.lines().collect();
    lines.drain(1500..2000);
    folder.write("walk.csv", &lines.join("\n"));
    let printed = folder.run(&format!("{ANALYZE} --json"), 0);
    assert_near(&printed.json()["summary"]["missing_s"], 5.0, 0.02);
    printed.assert_said(&["warning: walk.csv", "5.00 s are missing in 1 gap, at 14.99 s"]);
    assert_eq!(printed.stderr.lines().count(), 1, "{}", printed.stderr);
}

#[test]
fn threads_do_not_change_the_result_of_several_blocks() {
    let folder = Folder::with_walk("--walk-s 700");
    let [one, three] = [1, 3].map(|n| folder.run(&format!("{ANALYZE} --json --threads {n}"), 0));
    assert_near(&one.json()["summary"]["duration_s"], 710.0, 1e-6);
    assert!(one.stdout == three.stdout);
}

#[test]
fn a_closed_pipe_ends_quietly_but_hides_no_failure() {
    let folder = Folder::with_walk("");
    for (arguments, status, messages) in [
        (ANALYZE, 0, 0),
        (&format!("{ANALYZE} --json"), 0, 0),
        ("analyze absent.csv walk.csv --placement hip --height-m 1.7", 1, 1),
    ] {
        // The reading end is dropped at once.
        let (_, writer) = std::io::pipe().unwrap();
        let output = folder.command(arguments).stdout(writer).output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        assert_eq!((output.status.code(), stderr.lines().count()), (Some(status), messages));
    }
}
