//! A leg's signals in its own frame.

use super::STAGE;
use super::signals::{Signals, require};
use gait_core::{Error, Gravity, Result, Side, Span};
use gait_dsp::Band;
use gait_orient::LegAxes;

/// Nearly all of a leg's motion lies below this. Above it is the ringing of the impact.
const MOTION_HZ: f64 = 10.0;
/// Keeps the impact, and makes sensors of 100 Hz and more see the same of it.
const IMPACT_HZ: f64 = 40.0;
const ORDER: usize = 2;

/// Acceleration along, then angular rate about, the forward, up and sideways axes.
pub(super) const CHANNELS: [&str; 6] =
    ["acc_forward", "acc_up", "acc_outward", "roll_rate", "twist_rate", "swing_rate"];

/// The [`CHANNELS`] with the motion alone, then again with the impact. The left leg is mirrored, so
/// that both legs of a symmetric walker give the same signals.
pub(super) fn prepare(span: Span<'_>, side: Side, axes: Option<LegAxes>) -> Result<Signals> {
    let mut signals = Signals::on_clock_of(span)?;
    let (acc, gyr) = (span.acc_mps2(), require(span.gyr_radps(), "gyroscope")?);
    if span.gravity() == Gravity::Removed {
        return Err(Error::unsuitable(STAGE, "acceleration with gravity", "has it removed"));
    }
    let axes = if axes.is_some() { axes } else { LegAxes::find(span)? };
    let axes =
        axes.ok_or_else(|| Error::unsuitable(STAGE, "a leg that swings", "shows a leg at rest"))?;
    // A mirror reverses the acceleration across it, and the turns about the axes within it.
    let mirror = if side == Side::Left { -1.0 } else { 1.0 };
    let channels = [
        project(acc, axes.forward(), 1.0),
        project(acc, axes.up(), 1.0),
        project(acc, axes.swing(), mirror),
        project(gyr, axes.forward(), mirror),
        project(gyr, axes.up(), mirror),
        project(gyr, axes.swing(), 1.0),
    ];
    for cutoff_hz in [MOTION_HZ, IMPACT_HZ] {
        signals.push_filtered(ORDER, Band::LowPass(signals.capped_hz(cutoff_hz)), &channels)?;
    }
    Ok(signals)
}

fn project([x, y, z]: [&[f64]; 3], axis: [f64; 3], sign: f64) -> Vec<f64> {
    let [a, b, c] = axis.map(|part| sign * part);
    x.iter().zip(y).zip(z).map(|((x, y), z)| a * x + b * y + c * z).collect()
}
