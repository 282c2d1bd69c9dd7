//! Turns a run of candidate peaks into one footfall for each step.

use super::{candidates::Candidate, stride_period::StridePeriods};
use crate::signal::{samples, smooth};
use gait_core::{Error, Result};
use gait_dsp::{PeakCriteria, find_peaks, median, standard_deviation};
use gait_orient::Upright;
use std::ops::Range;

/// Rhythm and axes are estimated over at most this much of a bout.
const STRETCH_S: f64 = 30.0;
/// The signal taken on either side of a stretch's outermost peaks.
const PADDING_S: f64 = 0.5;
/// Merges the two bumps of a slow step.
const COARSE_SMOOTHING_S: f64 = 0.14;
/// A coarse peak stands out by this share of the signal's deviation.
const COARSE_PROMINENCE_SHARE: f64 = 0.25;
/// The rhythm is steady if over 60% of the strides last within 15% of the median.
const STEADY_SHARE: f64 = 0.6;
const STEADY_TOLERANCE: f64 = 0.15;
/// The least time between steps, as a share of the usual one. Thinning hard would lose indoor steps.
const STEADY_SPACING: f64 = 0.7;
const UNSTEADY_SPACING: f64 = 0.5;
/// Without a known stride the usual "step" may be a stride, so peaks further apart than this both stay.
const MAX_SPACING_S: f64 = 0.6;
/// The least time between steps as a share of a known stride; the short step of a limp takes 0.35.
const STRIDE_SPACING: f64 = 0.3;
/// Stands in where a stretch has too few peaks for a rhythm.
const USUAL_STEP_S: f64 = 0.55;
/// The contact lies within this share of a step before its peak.
const CONTACT_LEAD: f64 = 0.3;
/// Where a step that left no peak may lie, as a share of the time between its neighbours' peaks.
const WEAK_STEP: Range<f64> = 0.25..0.68;

/// The positions between which one contact lies.
#[derive(Debug, Clone, Copy)]
pub(super) struct Footfall {
    pub(super) earliest: f64,
    pub(super) latest: f64,
}

/// Cuts a run's events into even stretches of bounded duration.
pub(super) fn stretches<T>(
    run: &[T],
    position: impl Fn(&T) -> f64,
    rate_hz: f64,
) -> impl Iterator<Item = &[T]> {
    let extent =
        run.last().zip(run.first()).map_or(0.0, |(last, first)| position(last) - position(first));
    let count = (extent / (STRETCH_S * rate_hz)) as usize + 1;
    run.chunks(run.len().div_ceil(count).max(1))
}

pub(super) fn footfalls(
    run: &[Candidate],
    upright: &Upright<'_>,
    rate_hz: f64,
) -> Result<Vec<Footfall>> {
    let (padding, len) = (samples(PADDING_S, rate_hz), upright.vertical_mps2().len());
    let around = |peaks: &[Candidate]| {
        peaks[0].index.saturating_sub(padding)..len.min(peaks[peaks.len() - 1].index + padding)
    };
    let periods = StridePeriods::new(upright, around(run), rate_hz);
    let mut paces = Vec::with_capacity(run.len());
    for stretch in stretches(run, |peak| peak.index as f64, rate_hz) {
        let known = || stretch.iter().map(|peak| periods.at(peak.index).map(Pace::of_stride));
        if known().all(|pace| pace.is_some()) {
            paces.extend(known().flatten());
        } else {
            let usual = Pace::of_vertical(&upright.vertical_mps2()[around(stretch)], rate_hz)?;
            paces.extend(known().map(|pace| pace.unwrap_or(usual)));
        }
    }
    let mut footfalls = Vec::with_capacity(run.len());
    let mut previous: Option<usize> = None;
    for at in thinned(run, &paces) {
        let (index, lead) = (run[at].index, CONTACT_LEAD * paces[at].step);
        if let Some(before) =
            previous.replace(index).filter(|&before| periods.spans_a_stride(before, index))
        {
            let position = |share: f64| before as f64 + share * (index - before) as f64;
            footfalls.push(Footfall {
                earliest: position(WEAK_STEP.start),
                latest: position(WEAK_STEP.end),
            });
        }
        footfalls.push(Footfall { earliest: index as f64 - lead, latest: index as f64 });
    }
    Ok(footfalls)
}

/// The usual and the least time between steps, in samples.
#[derive(Debug, Clone, Copy)]
struct Pace {
    step: f64,
    spacing: f64,
}

impl Pace {
    fn of_stride(period: f64) -> Self {
        Self { step: period / 2.0, spacing: STRIDE_SPACING * period }
    }

    fn of_vertical(vertical: &[f64], rate_hz: f64) -> Result<Self> {
        let coarse = smooth(vertical, COARSE_SMOOTHING_S, rate_hz)?;
        let prominence = COARSE_PROMINENCE_SHARE * standard_deviation(&coarse).unwrap_or_default();
        let criteria = PeakCriteria::default().min_height(0.0).min_prominence(prominence);
        let peaks = find_peaks(&coarse, &criteria).map_err(Error::other)?;
        let strides: Vec<f64> = peaks
            .array_windows()
            .map(|[first, _, last]| (last.index - first.index) as f64)
            .collect();
        let stride = median(&strides).unwrap_or(2.0 * USUAL_STEP_S * rate_hz);
        let near = strides.iter().filter(|time| (*time / stride - 1.0).abs() < STEADY_TOLERANCE);
        let is_steady = near.count() as f64 > STEADY_SHARE * strides.len() as f64;
        let share = if is_steady { STEADY_SPACING } else { UNSTEADY_SPACING };
        let step = stride / 2.0;
        Ok(Self { step, spacing: (share * step).min(MAX_SPACING_S * rate_hz) })
    }
}

/// The peaks that stay when each, highest first, removes those too near it.
fn thinned(run: &[Candidate], paces: &[Pace]) -> impl Iterator<Item = usize> + use<> {
    let mut order: Vec<usize> = (0..run.len()).collect();
    order.sort_by(|&a, &b| run[b].height_mps2.total_cmp(&run[a].height_mps2));
    let (mut kept, mut removed) = (vec![false; run.len()], vec![false; run.len()]);
    for at in order {
        if removed[at] {
            continue;
        }
        kept[at] = true;
        let is_near =
            |other: &usize| (run[*other].index.abs_diff(run[at].index) as f64) < paces[at].spacing;
        for other in
            (0..at).rev().take_while(is_near).chain((at + 1..run.len()).take_while(is_near))
        {
            removed[other] = true;
        }
    }
    (0..kept.len()).filter(move |&at| kept[at])
}
