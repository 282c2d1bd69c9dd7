//! Peaks of the vertical acceleration that may be steps, and the runs that they form.

use super::{TrunkParams, stride_period::{LONGEST_STRIDE_S, StridePeriods}};
use crate::signal::{samples, smooth};
use gait_core::{Error, Result};
use gait_dsp::{PeakCriteria, find_peaks};
use gait_orient::Upright;

/// Merges the heel's impact and the loading that follows into one peak.
const SMOOTHING_S: f64 = 0.07;
/// 200 steps/min.
const MIN_STEP_S: f64 = 0.3;
/// A peak stands out against the lowest points within about a step on either side.
const PROMINENCE_WINDOW_S: f64 = 1.2;
/// A peak this near one over three times its height is a ripple of that step.
const RIPPLE_REACH_S: f64 = 0.55;
const RIPPLE_SHARE: f64 = 0.3;
/// Gravity turns this far around a peak when the wearer sits down or bends, but not in walking.
const MAX_TILT_DEG: f64 = 20.0;
const TILT_REACH_S: f64 = 0.6;

#[derive(Debug, Clone, Copy)]
pub(super) struct Candidate {
    pub(super) index: usize,
    pub(super) height_mps2: f64,
    pub(super) prominence_mps2: f64,
}

pub(super) fn find(upright: &Upright, rate_hz: f64, params: &TrunkParams) -> Result<Vec<Candidate>> {
    let vertical = smooth(upright.vertical_mps2(), crate::tune("SM", SMOOTHING_S), rate_hz)?;
    let criteria = PeakCriteria::default()
        .min_height(0.0)
        .min_distance(samples(crate::tune("MINSTEP", MIN_STEP_S), rate_hz))
        .min_prominence(params.min_prominence_mps2)
        .prominence_window(samples(PROMINENCE_WINDOW_S, rate_hz) + 1);
    let peaks: Vec<_> = find_peaks(&vertical, &criteria)
        .map_err(Error::other)?
        .iter()
        .map(|peak| Candidate {
            index: peak.index,
            height_mps2: peak.height,
            prominence_mps2: peak.prominence.unwrap_or_default(),
        })
        .collect();
    let is_ripple = |at: usize| {
        peaks[at.saturating_sub(1)..peaks.len().min(at + 2)].iter().any(|neighbour| {
            (neighbour.index.abs_diff(peaks[at].index) as f64) < RIPPLE_REACH_S * rate_hz
                && peaks[at].height_mps2 < crate::tune("RIP", RIPPLE_SHARE) * neighbour.height_mps2
        })
    };
    let kept = |&at: &usize| !is_ripple(at) && !tilts(upright, peaks[at].index, rate_hz);
    Ok((0..peaks.len()).filter(kept).map(|at| peaks[at]).collect())
}

fn tilts(upright: &Upright, index: usize, rate_hz: f64) -> bool {
    let gravity = upright.gravity_mps2();
    let reach = samples(TILT_REACH_S, rate_hz);
    let (before, after) = (index.saturating_sub(reach), (index + reach).min(gravity[0].len() - 1));
    let dot = |a: usize, b: usize| gravity.iter().map(|axis| axis[a] * axis[b]).sum::<f64>();
    let lengths = (dot(before, before) * dot(after, after)).sqrt();
    dot(before, after) < crate::tune("TILT", MAX_TILT_DEG).to_radians().cos() * lengths
}

/// Cuts at pauses. A gap of one slow stride is no pause: its weak step left no peak.
pub(super) fn runs<'a>(
    candidates: &'a [Candidate],
    upright: &'a Upright,
    rate_hz: f64,
    params: &'a TrunkParams,
) -> impl Iterator<Item = &'a [Candidate]> {
    candidates.chunk_by(move |before, after| {
        let gap_s = (after.index - before.index) as f64 / rate_hz;
        gap_s <= params.max_pause_s
            || gap_s <= LONGEST_STRIDE_S && {
                let middle = before.index.midpoint(after.index);
                StridePeriods::around(upright, middle, rate_hz).spans_a_stride(before.index, after.index)
            }
    })
}
