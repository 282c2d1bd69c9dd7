use crate::folder::{Folder, assert_near};

const CALIBRATE: &str = "calibrate . --out fitted.json --preset watch --trials 60";

/// People who walk from 10 s to 40 s, faster than the watch's band of 84 to 138 steps/min.
fn with_people(cadences_spm: &[u32], labels: &str) -> Folder {
    let folder = Folder::new();
    let mut index = "id,subject,placement,group\n".to_owned();
    for spm in cadences_spm {
        let options = format!("--rate-hz 25 --rest-s 10 --cadence-spm {spm} --out p{spm}.csv");
        folder.run(&format!("simulate --placement wrist {options}"), 0);
        folder.write(&format!("p{spm}.labels.csv"), &format!("start_s,end_s,walking\n{labels}"));
        index += &format!("p{spm},s{spm},wrist,brisk\n");
    }
    folder.write("index.csv", &index);
    folder
}

#[test]
fn the_preset_finds_what_the_start_missed() {
    let folder = with_people(&[148, 150, 152], "0,9,0\n12,38,1");
    let report = folder.run(&format!("{CALIBRATE} --json"), 0).json();
    let f1 = |row: &str| report["groups"]["brisk"][row]["pooled_f1"].as_f64().unwrap();
    assert!(f1("default") < 0.5 && f1("left_out") > 0.9, "{report}");

    let scores = folder.run("evaluate . --preset fitted.json --json", 0).json();
    assert_near(&scores["pooled"]["walking"]["f1"], f1("calibrated"), 1e-9);

    let first = folder.read("fitted.json");
    let tables = folder.run(&format!("{CALIBRATE} --threads 1"), 0);
    assert_eq!(tables.row("left out").last(), Some(&&*format!("{:.3}", f1("left_out"))));
    assert_eq!(folder.read("fitted.json"), first);
}

#[test]
fn a_set_that_cannot_teach_is_refused_and_nothing_is_written() {
    for (people, labels, cause) in [
        (&[110][..], "0,9,0\n12,38,1", "at least 2"),
        (&[100, 110], "0,9,0", "labelled as walking"),
        (&[100, 110], "12,38,1", "labelled as not walking"),
    ] {
        let folder = with_people(people, labels);
        folder.run(CALIBRATE, 1).assert_said(&[cause]);
        assert!(!folder.path("fitted.json").exists());
        folder.run("calibrate . --out a.json --method trunk", 2).assert_said(&["gated, harmonic"]);
        folder.run("calibrate . --out absent/a.json", 1).assert_said(&["absent", "folder"]);
    }
}
