//! A stride in the leg's own frame, on a fixed grid of phases.

use super::signals::Signals;
use gait_core::{Result, Stride};
use std::array;

/// Points a cycle: four to a period of 10 Hz in a stride of 1.2 s.
pub(super) const POINTS: usize = 48;

/// A signal from one contact up to the next.
pub(super) type Curve = [f64; POINTS];

/// The motion of one stride.
#[derive(Debug)]
pub(super) struct Cycle {
    pub(super) duration_s: f64,
    pub(super) forward_mps2: Curve,
    pub(super) up_mps2: Curve,
    pub(super) outward_mps2: Curve,
    /// About the forward axis.
    pub(super) roll_radps: Curve,
    /// About the up axis.
    pub(super) twist_radps: Curve,
    /// Positive in forward swing.
    pub(super) swing_radps: Curve,
}

impl Cycle {
    /// Interpolates linearly, so contacts count to a fraction of a sample.
    pub(super) fn of(signals: &Signals, stride: &Stride) -> Result<Self> {
        let contacts = signals.locate(stride)?;
        let step = (contacts.end - contacts.start) / POINTS as f64;
        let last = signals.channels[0].len() - 1;
        let places: [(usize, f64); POINTS] = array::from_fn(|point| {
            let position = (contacts.start + step * point as f64).clamp(0.0, last as f64);
            let before = (position as usize).min(last - 1);
            (before, position - before as f64)
        });
        let curve = |index: usize| {
            let values = &signals.channels[index];
            places.map(|(before, share)| {
                values[before] + share * (values[before + 1] - values[before])
            })
        };
        Ok(Self {
            duration_s: stride.duration_s(),
            forward_mps2: curve(0),
            up_mps2: curve(1),
            outward_mps2: curve(2),
            roll_radps: curve(3),
            twist_radps: curve(4),
            swing_radps: curve(5),
        })
    }

    /// The time from one point to the next.
    pub(super) fn step_s(&self) -> f64 {
        self.duration_s / POINTS as f64
    }
}

pub(super) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

pub(super) fn centred(curve: &Curve) -> Curve {
    let level = mean(curve);
    curve.map(|value| value - level)
}

/// The integral of a curve that repeats: without the drift that its mean would cause, and centred.
pub(super) fn periodic_integral(curve: &Curve, step_s: f64) -> Curve {
    let mut sum = 0.0;
    centred(&centred(curve).map(|value| {
        sum += value;
        (sum - value / 2.0) * step_s
    }))
}
