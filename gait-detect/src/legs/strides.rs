//! Strides of one leg, and pairs of them from two.

use crate::stride::MAX_STRIDE_S;
use gait_core::{Side, Step, Stride};
use std::ops::RangeInclusive;

/// The paper's gate, in shares of the mean duration.
const GATE: RangeInclusive<f64> = 0.7..=1.3;

/// The strides in one leg's contacts, which are in order of time: from each contact to the next.
///
/// One that would last over 3.4 s holds a pause, and is left out.
pub fn leg_strides(steps: &[Step], side: impl Into<Option<Side>>) -> Vec<Stride> {
    let side = side.into();
    let stride = |[first, next]: &[Step; 2]| {
        let mut stride = Stride::new(first.time_s, next.time_s, side);
        stride.toe_off_s =
            first.toe_off_s.filter(|time| (first.time_s..next.time_s).contains(time));
        (stride.duration_s() > 0.0 && stride.duration_s() <= MAX_STRIDE_S).then_some(stride)
    };
    steps.array_windows().filter_map(stride).collect()
}

/// The strides that last from 0.7 to 1.3 times the mean of them all.
pub fn gate_strides(strides: &[Stride]) -> Vec<Stride> {
    let mean_s = strides.iter().map(Stride::duration_s).sum::<f64>() / strides.len().max(1) as f64;
    strides
        .iter()
        .filter(|stride| GATE.contains(&(stride.duration_s() / mean_s)))
        .copied()
        .collect()
}

/// Each left stride with the first right stride that begins during it. Both lists are in order of time.
///
/// A stride without a partner is left out. In a pair, each stride also gets the other foot's contact,
/// and its toe-off where that is known.
pub fn pair_strides(left: &[Stride], right: &[Stride]) -> Vec<(Stride, Stride)> {
    let pair = |stride: &Stride| {
        let partner = right.get(right.partition_point(|other| other.start_s < stride.start_s))?;
        (partner.start_s < stride.end_s)
            .then(|| (with_opposite(*stride, right), with_opposite(*partner, left)))
    };
    left.iter().filter_map(pair).collect()
}

/// Adds the events of the other leg's stride that is under way when this one begins.
fn with_opposite(mut stride: Stride, others: &[Stride]) -> Stride {
    let next = others.partition_point(|other| other.start_s < stride.start_s);
    let under_way = others[..next].last().filter(|other| other.end_s >= stride.start_s);
    let contact_s =
        under_way.map(|other| other.end_s).or(others.get(next).map(|next| next.start_s));
    stride.opposite_contact_s = contact_s.filter(|&time_s| time_s < stride.end_s);
    stride.opposite_toe_off_s = under_way
        .and_then(|other| other.toe_off_s)
        .filter(|time_s| (stride.start_s..stride.end_s).contains(time_s));
    stride
}
