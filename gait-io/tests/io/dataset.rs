//! Data-set folders.

use gait_core::{Placement, Side, Step};
use gait_io::{Dataset, Files, Result};

const INDEX: &str = "id,subject,placement,height_m,steps\n";

/// Opens a folder with sensor files for `a` and the pair `b`, and the given files.
fn open(rows: &str, files: &[(&str, &str)]) -> Result<Dataset> {
    let folder = tempfile::tempdir().unwrap();
    let index = format!("{INDEX}{rows}");
    let base = [("index.csv", &*index), ("a.csv.gz", ""), ("b.left.csv", ""), ("b.right.csv", "")];
    for (name, text) in base.iter().chain(files) {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    Dataset::open(folder.path())
}

#[test]
fn entries_carry_their_files_and_references() {
    let references = [
        ("a.labels.csv", "start_s,end_s,activity,walking\n0,2,walk,1\n2,3,jog,\n3,4,sit,0\n"),
        ("a.steps.csv", "time_s,side\n1.5,\n1,left\n"),
        ("a.bouts.csv", "start_s,end_s,steps,cadence_spm,speed_mps\n1,2,3,120,\n"),
        ("a.strides.csv", "start_s,end_s,side,stance_s\n1,2,right,0.6\n"),
    ];
    let dataset = open("a,s1,lower_back,1.7,12\nb,s2,foot,,\n", &references).unwrap();
    let [a, b] = dataset.entries() else { panic!("expected two entries") };

    assert_eq!(
        (a.placement, a.body.height_m(), a.steps),
        (Placement::LowerBack, Some(1.7), Some(12))
    );
    assert!(matches!(&a.files, Files::Single(path) if path.ends_with("a.csv.gz")));
    let walking: Vec<_> = a.labels.iter().flatten().map(|label| label.walking).collect();
    assert_eq!(walking, [Some(true), None, Some(false)]);
    assert_eq!(a.contacts, Some(vec![Step::new(1.0, Some(Side::Left)), Step::new(1.5, None)]));
    let (bout, stride) = (a.bouts.as_ref().unwrap()[0], a.strides.as_ref().unwrap()[0]);
    assert_eq!((bout.steps, bout.cadence_spm, bout.speed_mps), (Some(3), Some(120.0), None));
    assert_eq!((stride.side, stride.stance_s), (Some(Side::Right), Some(0.6)));

    assert!(matches!(&b.files, Files::Pair { left, .. } if left.ends_with("b.left.csv")));
    assert_eq!((&*b.subject, b.body.height_m(), b.steps, &b.labels), ("s2", None, None, &None));
}

#[test]
fn a_bad_index_is_refused() {
    for (rows, expected) in [
        ("", "no rows"),
        ("a,s1,head,,", "line 2, column placement"),
        ("a,s1,hip,172,", "give 1.72"),
        ("a,s1,hip,,1.5", "line 2, column steps"),
        ("a,,hip,,", "line 2, column subject"),
        ("c,s1,hip,,", "c.csv.gz"),
        ("sub/a,s1,hip,,", "without a folder"),
        ("a,s1,hip,,\na,s2,hip,,", "line 3, column id"),
    ] {
        let message = open(rows, &[]).unwrap_err().to_string();
        assert!(message.contains("index.csv") && message.contains(expected), "{message}");
    }
}

#[test]
fn a_bad_reference_is_refused() {
    for (name, text, column) in [
        ("a.labels.csv", "start_s,end_s,walking\n0,2,1\n1,3,0", "start_s"),
        ("a.labels.csv", "start_s,end_s,walking\n0,2,2", "walking"),
        ("a.steps.csv", "time_s,side\n1,both", "side"),
        ("a.bouts.csv", "start_s,end_s\n2,1", "end_s"),
    ] {
        let error = open("a,s1,hip,,", &[(name, text)]).unwrap_err();
        assert!(error.path().ends_with(name) && error.column() == Some(column), "{error}");
    }
}
