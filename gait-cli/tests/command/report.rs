//! `--report FILE`, and what all pages share.

use crate::folder::Folder;

/// A label that would be markup if it were not escaped, and what it must become.
const LABEL: &str = "</text><u>&";
const ESCAPED: &str = "&lt;/text&gt;&lt;u&gt;&amp;";

/// Four people, with 4 s labelled as rest and 26 s as walking. Their reference cadences are too
/// high by 2, 4, 6 and 8 steps/min.
fn people(placement: &str) -> Folder {
    let folder = Folder::new();
    let mut index = String::from("id,subject,placement,group,height_m\n");
    for (spm, excess) in [(95, 2), (100, 4), (105, 6), (110, 8)] {
        folder.run(
            &format!("simulate --placement {placement} --cadence-spm {spm} --out p{spm}.csv"),
            0,
        );
        index += &format!("p{spm},{spm}{LABEL},{placement},{LABEL},1.75\n");
        let labels = format!("start_s,end_s,activity,walking\n0,4,{LABEL},0\n7,33,walk,1\n");
        folder.write(&format!("p{spm}.labels.csv"), &labels);
        folder.write(
            &format!("p{spm}.bouts.csv"),
            &format!("start_s,end_s,cadence_spm\n7,33,{}\n", spm + excess),
        );
    }
    folder.write("index.csv", &index);
    folder
}

/// The page, after the checks that hold for every one.
fn page(folder: &Folder, name: &str) -> String {
    let page = folder.read(name);
    assert!(page.starts_with("<!DOCTYPE html>") && page.ends_with("</html>\n"));
    assert!(page.contains("research tool, not a diagnosis") && page.contains(ESCAPED));
    for banned in ["<u>", "<script", "http:", "https:", "src=", "href=", "NaN"] {
        assert!(!page.contains(banned), "{banned}");
    }
    page
}

/// The counts of a confusion matrix, row by row.
fn matrix(page: &str, title: &str) -> Vec<usize> {
    let plot = page.split_once(&format!("Confusion matrix: {title}")).unwrap().1;
    let cells = plot.split_once("line frame").unwrap().0.split("</text>");
    cells.filter_map(|cell| cell.rsplit_once('>')?.1.replace('\u{202f}', "").parse().ok()).collect()
}

#[test]
fn an_evaluation_shows_its_matrix_and_limits_of_agreement() {
    let folder = people("lower_back");
    let with_page = folder.run("evaluate . --report scores.html", 0);
    assert_eq!(with_page.stdout, folder.run("evaluate .", 0).stdout);
    let page = page(&folder, "scores.html");
    assert_eq!(matrix(&page, "All labelled time"), [104, 0, 0, 16]);
    let caption = page.split_once("Bias ").unwrap().1.split_once("; 4 of 4 bouts").unwrap().0;
    let found: Vec<f64> = caption.split(' ').filter_map(|word| word.parse().ok()).collect();
    // The differences have a mean of -5 and an SD of 2.58.
    for (at, expected) in [-5.0, -10.06, 0.06].into_iter().enumerate() {
        assert!((found[at] - expected).abs() < 1.0, "{caption}");
    }
}

#[test]
fn a_calibration_shows_each_set_of_values() {
    let folder = people("wrist");
    let report =
        folder.run("calibrate . --out fitted.json --trials 5 --report fit.html --json", 0).json();
    let page = page(&folder, "fit.html");
    let counts = matrix(&page, "Left out");
    assert_eq!([counts[0] + counts[1], counts[2] + counts[3]], [104, 16]);
    assert!(page.contains(report["parameters"][0]["name"].as_str().unwrap()));
}

#[test]
fn a_network_shows_its_losses_with_or_without_folds() {
    let folder = people("lower_back");
    let train =
        "train crnn . --out model --epochs 2 --windows-per-epoch 200 --window-s 1 --simulated 0";
    let report = folder.run(&format!("{train} --folds 2 --report net.html --json"), 0).json();
    let counts = matrix(&page(&folder, "net.html"), "The network");
    assert_eq!(report["walking_windows"], counts[0] + counts[1]);
    assert_eq!(report["other_windows"], counts[2] + counts[3]);
    assert_eq!(report["losses"][1]["number"], 2);
    folder.run(&format!("{train} --folds 0 --report net.html"), 0);
    let unscored = page(&folder, "net.html");
    assert!(unscored.contains("The loss in each epoch") && !unscored.contains("Confusion matrix"));
}

#[test]
fn a_class_name_stays_text_inside_the_plots() {
    let (folder, mut index) = (Folder::new(), String::from("id,subject,placement,class\n"));
    for walk in 0..4 {
        let (gait, class) = [("normal", LABEL), ("very-slow", "slow")][walk % 2];
        for side in ["left", "right"] {
            let options =
                format!("--gait {gait} --seed {walk} --side {side} --out w{walk}.{side}.csv");
            folder.run(&format!("simulate --placement shank {options}"), 0);
        }
        index += &format!("w{walk},p{},shank,{class}\n", walk / 2);
    }
    folder.write("index.csv", &index);
    folder.run("train classifier . --out model.json --report classes.html", 0);
    let page = page(&folder, "classes.html");
    assert!(page.contains(&format!("{ESCAPED}</text>")) && page.contains("The importance of each"));
    assert_eq!(matrix(&page, "Each recording"), [2, 0, 0, 2]);
}

#[test]
fn a_page_with_nowhere_to_go_is_refused_before_the_work() {
    let folder = people("wrist");
    for command in ["calibrate", "train classifier", "train crnn"] {
        let command = format!("{command} . --out made");
        folder.run(&format!("{command} --report ./made"), 2).assert_said(&["same file"]);
        folder
            .run(&format!("{command} --report absent/a.html"), 1)
            .assert_said(&["absent", "folder"]);
        assert!(!folder.path("made").exists());
    }
    let refused = folder.run("evaluate . --report .", 1);
    refused.assert_said(&["a folder"]);
    assert_eq!(refused.stdout, "");
}
