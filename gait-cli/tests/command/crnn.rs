use crate::folder::{Folder, assert_near};

const BRIEFLY: &str = "--epochs 3 --windows-per-epoch 400 --window-s 1";

/// Four simulated people, who stand for 5 s and walk for 30 s, with these rows of labels.
fn dataset(labels: &str) -> Folder {
    let folder = Folder::new();
    let mut index = String::from("id,subject,placement\n");
    for cadence in [90, 100, 110, 120] {
        index += &format!("p{cadence},p{cadence},lower_back\n");
        let options = format!("--cadence-spm {cadence} --out p{cadence}.csv");
        folder.run(&format!("simulate --placement lower-back {options}"), 0);
        folder
            .write(&format!("p{cadence}.labels.csv"), &format!("start_s,end_s,walking\n{labels}"));
    }
    folder.write("index.csv", &index);
    folder
}

#[test]
fn the_shipped_model_needs_no_set_up() {
    let printed =
        Folder::with_walk("").run("analyze walk.csv --placement abdomen --method crnn --json", 0);
    assert_near(&printed.json()["summary"]["walking_s"], 30.0, 1.5);
    assert_near(&printed.json()["summary"]["cadence_spm"], 110.0, 1.0);
}

#[test]
fn a_model_is_trained_scored_and_used() {
    let folder = dataset("0,4,0\n7,33,1\n");
    let printed =
        folder.run(&format!("train crnn . --out model --folds 2 --simulated 0 {BRIEFLY}"), 0);
    let accuracy = printed.row("accuracy");
    assert!(accuracy[0].parse::<f64>().unwrap() > 0.95, "{}", printed.stdout);
    assert_eq!(accuracy[3], "1.000", "a threshold tells walking from standing");
    let scores = folder.run("evaluate . --method crnn --model model --json", 0).json();
    assert_near(&scores["pooled"]["walking"]["f1"], 1.0, 0.02);
}

#[test]
fn a_seed_gives_one_model_on_any_number_of_threads() {
    let folder = dataset("0,4,0\n7,33,1\n");
    let [one, two] = [1, 2].map(|threads| {
        let options = format!("--folds 0 --simulated 6 --threads {threads} --json {BRIEFLY}");
        let output = folder.run(&format!("train crnn . --out model {options}"), 0).json();
        assert!(output["subjects_left_out"].is_null());
        std::fs::read(folder.path("model")).unwrap()
    });
    assert!(one == two);
}

#[test]
fn bad_sets_models_and_options_are_explained() {
    let folder = dataset("7,33,1\n");
    folder.run("train crnn . --out model", 1).assert_said(&["classes", "only \"walking\""]);
    folder.run("train crnn . --out model --folds 1", 2).assert_said(&["folds"]);
    folder.run("train crnn . --out model --window-s 0.1", 2).assert_said(&["length", "0.1"]);
    assert!(!folder.path("model").exists());

    let analyze = "analyze p90.csv --placement hip";
    folder.run(&format!("{analyze} --model index.csv"), 1).assert_said(&["index.csv"]);
    folder.run(&format!("{analyze} --model m --method trunk"), 2).assert_said(&["--method crnn"]);
    folder.run(&format!("{analyze} --method crnn --preset slow"), 2).assert_said(&["preset"]);
    let short: Vec<_> = folder.read("p90.csv").lines().take(201).map(String::from).collect();
    folder.write("p90.csv", &(short.join("\n") + "\n"));
    folder
        .run(&format!("{analyze} --method crnn"), 1)
        .assert_said(&["p90.csv", "3.00 s", "2.00 s"]);
    folder.run("train crnn . --out model", 1).assert_said(&["recording p90", "2.00 s"]);
}
