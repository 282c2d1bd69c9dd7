//! Judges each second on its own.

use super::GatedParams;
use super::evidence::{Evidence, Rhythm};
use gait_core::Verdict;

#[derive(Debug, Clone, Copy)]
pub(super) struct Judged {
    /// `Walking` here is only a pass; it takes a chain of them to make a bout.
    pub(super) verdict: Verdict,
    /// The logarithm of the step frequency in hertz.
    pub(super) log_frequency: Option<f64>,
    pub(super) is_slow: bool,
    /// It is slow, and no arm swings at half of it: so it may be the swing itself.
    pub(super) may_be_swing: bool,
}

pub(super) fn judge(seconds: &[Evidence], params: &GatedParams) -> Vec<Judged> {
    let mut before = None;
    let judge = |second: &Evidence| {
        let slow = second.slow.filter(|slow| slow_wins(slow, second.usual.as_ref(), params));
        let rhythm = slow.or(second.usual);
        let log_frequency = rhythm.map(|rhythm| rhythm.log_frequency);
        let change = log_frequency
            .zip(std::mem::replace(&mut before, log_frequency))
            .map(|(now, before): (f64, f64)| (now - before).abs());
        let verdict = match rhythm {
            None if second.movement_g < params.floor_g => Verdict::TooQuiet,
            None => Verdict::NoStepPeak,
            Some(rhythm) if rhythm.amplitude_g < params.floor_g => Verdict::TooQuiet,
            _ if second.movement_g > params.ceiling_g => Verdict::TooVigorous,
            _ if second.vibration_ratio > params.max_vibration_ratio => Verdict::Vibration,
            Some(rhythm) if slow.is_none() && !is_gait(&rhythm, params) => Verdict::NoRhythm,
            _ if change.is_none_or(|change| change > params.max_cadence_change) => {
                Verdict::Unsteady
            }
            _ => Verdict::Walking,
        };
        let may_be_swing = slow.is_some_and(|slow| !swings(&slow, params));
        Judged { verdict, log_frequency, is_slow: slow.is_some(), may_be_swing }
    };
    seconds.iter().map(judge).collect()
}

fn is_gait(rhythm: &Rhythm, params: &GatedParams) -> bool {
    rhythm.vertical_purity >= params.min_vertical_purity
        || rhythm.step_share >= params.min_step_share
            && rhythm.step_share + rhythm.swing_share >= params.min_gait_share
}

/// A slow peak may be the arm's swing in brisker walking. It is a step only if the arm swings at half
/// of it, or if the wrist does little else.
fn slow_wins(slow: &Rhythm, usual: Option<&Rhythm>, params: &GatedParams) -> bool {
    usual.is_none_or(|usual| slow.step_share > usual.step_share)
        && slow.step_share >= params.slow_min_step_share
        && (swings(slow, params) || slow.vertical_purity >= params.slow_min_vertical_purity)
}

fn swings(slow: &Rhythm, params: &GatedParams) -> bool {
    slow.swing_share >= params.slow_min_swing_share
        && slow.step_share + slow.swing_share >= params.slow_min_gait_share
}
