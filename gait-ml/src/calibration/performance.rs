//! Counts of seconds, and the figures that come from them.

use std::{iter::Sum, ops::Add};

/// Labelled seconds by their label, and how many of each were taken for walking.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Counts {
    pub(super) walking: usize,
    pub(super) other: usize,
    pub(super) hits: usize,
    pub(super) false_alarms: usize,
}

impl Counts {
    /// Without walking there is nothing to find, so F1 is undefined whatever was detected.
    pub(super) fn f1(self) -> Option<f64> {
        let whole = self.walking + self.hits + self.false_alarms;
        ratio(2 * self.hits, whole).filter(|_| self.walking > 0)
    }

    fn sensitivity(self) -> Option<f64> {
        ratio(self.hits, self.walking)
    }

    fn specificity(self) -> Option<f64> {
        ratio(self.other - self.false_alarms, self.other)
    }
}

impl Add for Counts {
    type Output = Self;

    fn add(self, next: Self) -> Self {
        Self {
            walking: self.walking + next.walking,
            other: self.other + next.other,
            hits: self.hits + next.hits,
            false_alarms: self.false_alarms + next.false_alarms,
        }
    }
}

impl Sum for Counts {
    fn sum<I: Iterator<Item = Self>>(counts: I) -> Self {
        counts.fold(Self::default(), Add::add)
    }
}

fn ratio(part: usize, whole: usize) -> Option<f64> {
    (whole > 0).then(|| part as f64 / whole as f64)
}

/// How a detector did on some subjects. A figure is `None` when it is undefined for all of them.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Performance {
    /// The share of walking that was detected, over the subjects who walk.
    pub sensitivity: Option<Spread>,
    /// The share of other activity that was left alone, over the subjects who have any.
    pub specificity: Option<Spread>,
    /// F1, over the subjects who walk.
    pub f1: Option<Spread>,
    /// F1 over the seconds of all subjects together.
    pub pooled_f1: Option<f64>,
    /// `matrix[labelled][detected]` counts those seconds; 0 is other activity and 1 walking.
    pub matrix: [[usize; 2]; 2],
}

impl Performance {
    pub(super) fn of(subjects: &[Counts]) -> Self {
        let spread = |figure: fn(Counts) -> Option<f64>| {
            Spread::of(&subjects.iter().copied().filter_map(figure).collect::<Vec<_>>())
        };
        let all @ Counts { walking, other, hits, false_alarms } = subjects.iter().copied().sum();
        Self {
            sensitivity: spread(Counts::sensitivity),
            specificity: spread(Counts::specificity),
            f1: spread(Counts::f1),
            pooled_f1: all.f1(),
            matrix: [[other - false_alarms, false_alarms], [walking - hits, hits]],
        }
    }
}

/// One figure over the subjects for whom it is defined.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Spread {
    /// The mean, in which every subject weighs the same.
    pub mean: f64,
    /// The lowest.
    pub min: f64,
    /// The highest.
    pub max: f64,
    /// How many subjects it covers.
    pub subjects: usize,
}

impl Spread {
    pub(super) fn of(values: &[f64]) -> Option<Self> {
        Some(Self {
            min: values.iter().copied().reduce(f64::min)?,
            max: values.iter().copied().reduce(f64::max)?,
            mean: values.iter().sum::<f64>() / values.len() as f64,
            subjects: values.len(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_undefined_figure_is_left_out_but_its_seconds_are_pooled() {
        let walker = Counts { walking: 10, other: 0, hits: 6, false_alarms: 0 };
        let sitter = Counts { walking: 0, other: 8, hits: 0, false_alarms: 4 };
        let both = Counts { walking: 4, other: 4, hits: 4, false_alarms: 0 };
        let performance = Performance::of(&[walker, sitter, both]);
        let up_to_one = |mean, min| Some(Spread { mean, min, max: 1.0, subjects: 2 });
        assert_eq!(performance.sensitivity, up_to_one(0.8, 0.6));
        assert_eq!(performance.specificity, up_to_one(0.75, 0.5));
        assert_eq!(performance.f1, up_to_one(0.875, 0.75));
        assert_eq!(performance.pooled_f1, Some(20.0 / 28.0));
        assert_eq!(performance.matrix, [[8, 4], [4, 10]]);
        assert_eq!(Performance::of(&[sitter]).f1, None);
    }
}
