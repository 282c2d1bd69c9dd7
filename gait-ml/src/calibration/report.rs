//! What a calibration found.

use super::performance::{Counts, Performance};
use std::collections::BTreeMap;

/// The outcome of a calibration: the paper's Tables 2 and 3, and each fold.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Report {
    /// In the order of the search space.
    pub parameters: Vec<Parameter>,
    /// The figures of all subjects.
    pub overall: Comparison,
    /// The figures of each group's recordings.
    pub groups: BTreeMap<String, Comparison>,
    /// One for each subject with a labelled second, by name.
    pub folds: Vec<Fold>,
}

/// One parameter, before and after.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Parameter {
    /// Its name, with its unit.
    pub name: String,
    /// The value that the search started from.
    pub default: f64,
    /// The mean over the folds, rounded.
    pub calibrated: f64,
    /// The lowest value that a fold chose.
    pub fold_min: f64,
    /// The highest. Folds that lie far apart mean that the data say little about this parameter.
    pub fold_max: f64,
}

/// The search that left one subject out.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Fold {
    /// Who was left out.
    pub subject: String,
    /// The best values, in the order of the search space.
    pub values: Vec<f64>,
    /// Their F1 on the other subjects. `None` if those only walk or never do: then nothing was searched,
    /// and `values` are the starting values.
    pub training_f1: Option<f64>,
    /// Their F1 on the subject left out, if that subject walks.
    pub left_out_f1: Option<f64>,
}

/// The same subjects under three sets of parameters.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Comparison {
    /// How many subjects there are.
    pub subjects: usize,
    /// With the starting values.
    pub default: Performance,
    /// Each subject with the values of the fold that left them out: what to expect for someone new.
    pub left_out: Performance,
    /// With the averaged values. These have seen every subject, so the figures are hopeful.
    pub calibrated: Performance,
}

/// One recording under the three sets of parameters.
pub(super) struct Scored<'a> {
    pub(super) subject: &'a str,
    pub(super) group: Option<&'a str>,
    pub(super) default: Counts,
    pub(super) left_out: Counts,
    pub(super) calibrated: Counts,
}

impl Comparison {
    /// `recordings` has each subject's together.
    pub(super) fn of(recordings: &[&Scored<'_>]) -> Self {
        let subjects = || recordings.chunk_by(|a, b| a.subject == b.subject);
        let performance = |counts: fn(&Scored<'_>) -> Counts| {
            let total = |subject: &[&Scored<'_>]| subject.iter().copied().map(counts).sum();
            Performance::of(&subjects().map(total).collect::<Vec<_>>())
        };
        Self {
            subjects: subjects().count(),
            default: performance(|scored| scored.default),
            left_out: performance(|scored| scored.left_out),
            calibrated: performance(|scored| scored.calibrated),
        }
    }

    pub(super) fn by_group(recordings: &[Scored<'_>]) -> BTreeMap<String, Self> {
        let mut groups = BTreeMap::<&str, Vec<_>>::new();
        for (group, scored) in recordings.iter().filter_map(|scored| Some((scored.group?, scored)))
        {
            groups.entry(group).or_default().push(scored);
        }
        groups.into_iter().map(|(name, members)| (name.into(), Self::of(&members))).collect()
    }
}
