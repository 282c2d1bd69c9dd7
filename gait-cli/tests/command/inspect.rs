use crate::folder::{Folder, assert_near};
use serde_json::json;

/// Ten seconds at 50 Hz in g, with two seconds lost.
fn folder() -> Folder {
    let row = |at: u64| format!("{};0,0{};0;-1\n", 1_700_000_000_000 + 20 * at, at % 3);
    let folder = Folder::new();
    folder.write(
        "a.csv",
        &format!("time;ax;ay;az\n{}", (0..200).chain(300..500).map(row).collect::<String>()),
    );
    folder
}

#[test]
fn json_has_the_fixed_keys_and_the_samples_as_stored() {
    let output = folder().run("inspect a.csv --json", 0).json();
    let expected = json!({
        "schema": 1, "format": "csv", "samples": 400, "start_time": "2023-11-14T22:13:20.000Z",
        "has_gyro": false, "has_quat": false, "gravity_included": true,
        "first_acc_mps2": [0.0, 0.0, -9.80665],
    });
    expected.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&output[key], value));
    let figures = [("rate_hz", 50.0), ("duration_s", 10.0), ("missing_s", 2.0)];
    figures.into_iter().for_each(|(key, figure)| assert_near(&output[key], figure, 1e-3));
    assert_near(&output["mean_acc_magnitude_mps2"], 9.81, 0.01);
    assert!(output["warnings"][0].is_string());
}

#[test]
fn the_tables_show_the_repairs_and_a_bad_file_stops_no_other() {
    let printed = folder().run("inspect absent.csv a.csv", 1);
    printed.assert_said(&["absent.csv"]);
    assert_eq!(printed.row("samples"), ["400"]);
    assert!(printed.stdout.contains("hole of 2.00 s"), "{}", printed.stdout);
}

#[test]
fn senseless_options_are_wrong_usage() {
    for options in ["--rate-hz 0", "--rate-hz nan", "--acc-unit V", "--gravity some", "- -"] {
        Folder::new().run(&format!("inspect a.csv {options}"), 2);
    }
}
