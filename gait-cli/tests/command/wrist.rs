use crate::folder::{Folder, assert_near};
use gait_pipeline::Preset;
use serde_json::{Value, json};

const ANALYZE: &str = "analyze walk.csv --placement wrist";

fn with_walk(options: &str) -> Folder {
    let folder = Folder::new();
    folder.run(&format!("simulate --placement wrist --rate-hz 25 --out walk.csv {options}"), 0);
    folder
}

#[test]
fn long_rest_is_a_few_entries_and_each_walking_second_is_one() {
    let folder = with_walk("--rest-s 400");
    let output = folder.run(&format!("{ANALYZE} --json"), 0).json();
    let seconds = output["seconds"].as_array().unwrap();
    let (walking, rejected): (Vec<_>, Vec<_>) =
        seconds.iter().partition(|second| second["verdict"] == "walking");
    assert_near(&output["summary"]["walking_s"], walking.len() as f64, 1e-6);
    assert_near(&walking[15]["cadence_spm"], 110.0, 4.0);
    assert!(rejected.len() < 10, "{rejected:?}");
    assert!(seconds.windows(2).all(|pair| pair[0]["end_s"] == pair[1]["start_s"]));

    let tables = folder.run(ANALYZE, 0);
    assert_near(&tables.row("too quiet")[0].parse().unwrap(), 800.0, 10.0);
    assert!(!tables.stdout.contains("gait cycle") && tables.stderr.is_empty());
}

#[test]
fn a_preset_is_a_name_or_a_file() {
    // Above the watch's band of 84 to 138 steps/min, and inside that for older adults.
    let folder = with_walk("--cadence-spm 150");
    Preset::named(None, "older-adults").unwrap().save(folder.path("saved.json")).unwrap();
    let run = |options: &str| folder.run(&format!("{ANALYZE} --json {options}"), 0).json();
    assert_eq!(run("--preset older_adults"), run("--preset saved.json"));
    assert_ne!(run("--preset older-adults"), run("--preset watch"));
    assert_eq!(run("--method harmonic"), run("--preset watch"));
    assert_eq!(run("--method forest"), run("--method forest --preset phone"));
    assert_eq!(
        run("--method forest --preset saved.json"),
        run("--method forest --preset older-adults")
    );
}

#[test]
fn a_wrong_preset_is_wrong_usage_and_a_bad_file_is_a_failed_input() {
    let folder = Folder::new();
    Preset::named(None, "slow").unwrap().save(folder.path("slow.json")).unwrap();
    folder.write("short", &folder.read("slow.json")[..40]);
    for (options, status, advice) in [
        ("--preset wach", 2, "watch, older-adults"),
        ("--preset watch --method gated", 2, "harmonic or forest"),
        ("--preset slow.json --method forest", 2, "must be gated"),
        ("--preset absent.json", 1, "absent.json"),
        ("--preset short", 1, "cut short"),
    ] {
        for command in [ANALYZE, "evaluate ."] {
            folder.run(&format!("{command} {options}"), status).assert_said(&[advice]);
        }
    }
}

#[test]
fn a_set_is_scored_by_activity_and_by_group() {
    let folder = with_walk("--rest-s 20");
    folder.write("other.csv", &folder.read("walk.csv"));
    folder
        .write("index.csv", "id,subject,placement,group\nwalk,a,wrist,young\nother,b,wrist,older");
    let labels = |rows| format!("start_s,end_s,activity,walking\n{rows}");
    folder.write("walk.labels.csv", &labels("0,10,sit,0\n25,45,stroll,1"));
    // Labelled against the truth: 10 s of the walk count as clapping.
    folder.write("other.labels.csv", &labels("25,35,clap,0\n35,45,stroll,1"));

    let output = folder.run("evaluate . --preset default --json", 0).json();
    let rates = ["sit", "clap", "stroll"]
        .map(|name| output["pooled"]["activities"][name]["false_positive_rate"].clone());
    assert_eq!(rates, [json!(0.0), json!(1.0), Value::Null]);
    assert_near(&output["groups"]["young"]["walking"]["f1"], 1.0, 0.0);
    let tables = folder.run("evaluate .", 0);
    assert_eq!(tables.row("older")[0], "0.6667");
    assert_eq!(tables.row("stroll"), ["30", "1.0000", "-"]);
}
