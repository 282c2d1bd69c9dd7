use super::Confusion;
use gait_core::{Error, Result};

/// How well scores, such as probabilities, tell positive cases from negative ones.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct BinaryScores {
    /// The share of cases that were right.
    pub accuracy: f64,
    /// The share of the cases called positive that were; `None` if none was called so.
    pub precision: Option<f64>,
    /// The share of the positive cases that were found.
    pub recall: f64,
    /// The harmonic mean of precision and recall; 0 if nothing was found.
    pub f1: f64,
    /// The chance that a positive case outscores a negative one. A tie counts half.
    pub roc_auc: f64,
    /// Average precision: the precision at each distinct score, weighted by the recall it adds.
    pub pr_auc: f64,
    /// `matrix[truth][called]` counts the cases; 0 is negative and 1 positive.
    pub matrix: [[usize; 2]; 2],
}

impl BinaryScores {
    /// Scores cases against the `truth`. Those at or above `threshold` are called positive.
    ///
    /// # Errors
    /// The lengths differ, a score or the threshold is not finite, or `truth` lacks a class.
    pub fn new(truth: &[bool], scores: &[impl Copy + Into<f64>], threshold: f64) -> Result<Self> {
        if scores.len() != truth.len() {
            let allowed = format!("{}, one for each case", truth.len());
            return Err(Error::parameter("the number of scores", scores.len(), allowed));
        }
        let mut cases: Vec<(f64, bool)> =
            scores.iter().zip(truth).map(|(&score, &truth)| (score.into(), truth)).collect();
        if let Some(at) = cases.iter().position(|(score, _)| !score.is_finite()) {
            return Err(Error::parameter(
                &format!("the score of case {at}"),
                cases[at].0,
                "finite",
            ));
        }
        if !threshold.is_finite() {
            return Err(Error::parameter("the threshold", threshold, "finite"));
        }
        let (positives, negatives) = count(&cases);
        if positives == 0.0 || negatives == 0.0 {
            let found = format!("{positives} positive and {negatives} negative cases");
            return Err(Error::parameter("the scored set", found, "of both classes"));
        }
        cases.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let (mut hits, mut called, mut ordered_pairs, mut precisions) = (0.0, 0.0, 0.0, 0.0);
        for tied in cases.chunk_by(|a, b| a.0 == b.0) {
            let (positive, negative) = count(tied);
            ordered_pairs += negative * (hits + positive / 2.0);
            hits += positive;
            called += positive + negative;
            precisions += positive * hits / called;
        }
        let pairs = cases.iter().map(|&(score, truth)| (truth.into(), (score >= threshold).into()));
        let confusion = Confusion::new(&["negative".into(), "positive".into()], pairs)?;
        let positive = &confusion.classes[1];
        Ok(Self {
            accuracy: confusion.accuracy,
            precision: positive.precision,
            // Both exist, since there are positive cases.
            recall: positive.recall.unwrap_or_default(),
            f1: positive.f1.unwrap_or_default(),
            roc_auc: ordered_pairs / (positives * negatives),
            pr_auc: precisions / positives,
            matrix: [0, 1].map(|truth| [0, 1].map(|called| confusion.matrix[truth][called])),
        })
    }
}

/// The number of positive and of negative cases.
fn count(cases: &[(f64, bool)]) -> (f64, f64) {
    let positives = cases.iter().filter(|(_, positive)| *positive).count();
    (positives as f64, (cases.len() - positives) as f64)
}
