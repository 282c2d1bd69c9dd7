//! Scores of a binary classifier, against values worked out from their definitions.

use gait_ml::validation::BinaryScores;

#[test]
fn tied_scores_count_together_in_any_order() {
    let mut truth = [true, true, false, true, false, false, true];
    let mut scores = [0.9, 0.5, 0.5, 0.5, 0.3, -0.0, 0.0];
    for _ in 0..truth.len() {
        let found = BinaryScores::new(&truth, &scores, 0.5).unwrap();
        assert_eq!((found.accuracy, found.precision), (5.0 / 7.0, Some(0.75)));
        assert_eq!((found.recall, found.f1), (0.75, 0.75));
        assert_eq!(found.roc_auc, (3.0 + 2.5 + 2.5 + 0.5) / 12.0);
        assert!((found.pr_auc - (1.0 + 2.0 * 0.75 + 4.0 / 7.0) / 4.0).abs() < 1e-15);
        truth.rotate_left(1);
        scores.rotate_left(1);
    }
}

#[test]
fn a_constant_score_is_no_better_than_chance() {
    let found = BinaryScores::new(&[true, false, false, false], &[0.2_f32; 4], 0.5).unwrap();
    assert_eq!((found.roc_auc, found.pr_auc), (0.5, 0.25));
    assert_eq!((found.precision, found.recall, found.f1), (None, 0.0, 0.0));
    assert_eq!(found.matrix, [[3, 0], [1, 0]]);
}

#[test]
fn what_cannot_be_scored_is_named() {
    let message = |truth: &[bool], scores: &[f64], threshold| {
        BinaryScores::new(truth, scores, threshold).unwrap_err().to_string()
    };
    assert!(message(&[true, true], &[0.1, 0.9], 0.5).contains("2 positive and 0 negative"));
    assert!(message(&[], &[], 0.5).contains("both classes"));
    assert!(message(&[true, false], &[0.1], 0.5).contains("number of scores is 1"));
    assert!(message(&[true, false], &[0.1, f64::NAN], 0.5).contains("case 1 is NaN"));
    assert!(message(&[true, false], &[0.1, 0.2], f64::NAN).contains("threshold is NaN"));
}
