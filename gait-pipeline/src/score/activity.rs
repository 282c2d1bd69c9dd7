//! How much of each labelled activity is taken for walking.

use super::WalkingScore;
use super::confusion::ratio;
use std::collections::BTreeMap;

/// How much of one activity was reported as walking.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct ActivityScore {
    /// The share of its time that was reported as walking, whether or not it is scored.
    pub found_share: Option<f64>,
    /// The same share of its time that is labelled as not walking; `None` if there is no such time.
    pub false_positive_rate: Option<f64>,
    /// All its time.
    pub labelled_s: f64,
    /// The part of that reported as walking.
    pub found_s: f64,
    /// Its time that is labelled as not walking.
    pub not_walking_s: f64,
    /// The part of that reported as walking.
    pub false_positive_s: f64,
}

impl ActivityScore {
    /// `as_walking` scores a stretch as if it were walking; `walking` is what its label says.
    pub(super) fn of(as_walking: WalkingScore, walking: Option<bool>) -> Self {
        let found_s = as_walking.true_positive_s;
        let labelled_s = found_s + as_walking.false_negative_s;
        if walking == Some(false) {
            Self::new(labelled_s, found_s, labelled_s, found_s)
        } else {
            Self::new(labelled_s, found_s, 0.0, 0.0)
        }
    }

    /// Adds up the scores that share a name.
    pub(super) fn pool<'a>(
        scores: impl Iterator<Item = (&'a String, Self)>,
    ) -> BTreeMap<String, Self> {
        let mut pooled = BTreeMap::<String, Self>::new();
        for (name, score) in scores {
            pooled.entry(name.clone()).and_modify(|sum| *sum = sum.plus(score)).or_insert(score);
        }
        pooled
    }

    fn plus(self, other: Self) -> Self {
        Self::new(
            self.labelled_s + other.labelled_s,
            self.found_s + other.found_s,
            self.not_walking_s + other.not_walking_s,
            self.false_positive_s + other.false_positive_s,
        )
    }

    fn new(labelled_s: f64, found_s: f64, not_walking_s: f64, false_positive_s: f64) -> Self {
        Self {
            found_share: ratio(found_s, labelled_s),
            false_positive_rate: ratio(false_positive_s, not_walking_s),
            labelled_s,
            found_s,
            not_walking_s,
            false_positive_s,
        }
    }
}
