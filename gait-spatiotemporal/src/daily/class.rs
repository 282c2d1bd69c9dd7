use crate::BoutSummary;
use gait_dsp::{mean, median, quantile};
use std::ops::{Range, RangeBounds};

/// Under two strides. The legs report such steps beside a walk, and they would pull its median to a second.
const LONE_STEPS: Range<usize> = 1..4;

/// A day's bouts of some range of duration, as Mobilise-D groups them.
///
/// Each bout counts once, whatever its length, but one of one to three steps not at all.
/// Percentiles are interpolated, as by `numpy.percentile`.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct BoutClass {
    /// How many there are; unknown on a day without any wear.
    pub bouts: Option<usize>,
    /// Their median duration.
    pub duration_median_s: Option<f64>,
    /// Its 90th percentile.
    pub duration_p90_s: Option<f64>,
    /// The mean of their cadences.
    pub cadence_mean_spm: Option<f64>,
    /// Its 90th percentile.
    pub cadence_p90_spm: Option<f64>,
    /// The mean of their speeds.
    pub speed_mean_mps: Option<f64>,
    /// Its 90th percentile.
    pub speed_p90_mps: Option<f64>,
}

impl BoutClass {
    pub(super) fn new(bouts: &[BoutSummary], durations_s: impl RangeBounds<f64>) -> Self {
        // A bout of ten whole seconds must not pass for a longer one by the rounding of its edges.
        let is_member = |bout: &&BoutSummary| {
            !LONE_STEPS.contains(&bout.steps)
                && durations_s.contains(&((bout.duration_s * 1e6).round() / 1e6))
        };
        let known = |figure: fn(&BoutSummary) -> Option<f64>| -> Vec<f64> {
            bouts.iter().filter(is_member).filter_map(figure).collect()
        };
        let durations_s = known(|bout| Some(bout.duration_s));
        let (cadences_spm, speeds_mps) = (known(|b| b.cadence_spm), known(|b| b.speed_mps));
        Self {
            bouts: Some(durations_s.len()),
            duration_median_s: median(&durations_s),
            duration_p90_s: quantile(&durations_s, 0.9),
            cadence_mean_spm: mean(&cadences_spm),
            cadence_p90_spm: quantile(&cadences_spm, 0.9),
            speed_mean_mps: mean(&speeds_mps),
            speed_p90_mps: quantile(&speeds_mps, 0.9),
        }
    }
}
