//! A stride in the leg's own frame, on a fixed grid of phases.

use super::STAGE;
use super::signals::{Signals, require};
use gait_core::{Error, Gravity, Result, Side, Span, Stride};
use gait_dsp::Band;
use gait_orient::LegAxes;
use std::array;

/// Points a cycle: four to a period of the cut-off in a stride of 1.2 s.
pub(super) const POINTS: usize = 48;
/// Nearly all of a leg's motion lies below this. What lies above tells more of the sensor, its
/// strap and its rate than of the walker.
const CUTOFF_HZ: f64 = 10.0;
const ORDER: usize = 2;

/// A signal from one contact up to the next.
pub(super) type Curve = [f64; POINTS];

/// The channels of one stride. The left leg is mirrored, so that both legs of a symmetric walker
/// give the same curves.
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

/// The six filtered channels, in the order of the fields of [`Cycle`].
pub(super) fn prepare(span: Span<'_>, side: Side, axes: Option<LegAxes>) -> Result<Signals> {
    let mut signals = Signals::on_clock_of(span)?;
    let gyr = require(span.gyr_radps(), "gyroscope")?;
    if span.gravity() == Gravity::Removed {
        return Err(Error::unsuitable(STAGE, "acceleration with gravity", "has it removed"));
    }
    let axes = axes.map_or_else(|| LegAxes::estimate(span), Ok)?;
    let (forward, up, right) = (axes.forward(), axes.up(), axes.swing());
    // A mirror reverses the acceleration across it, and the turns about the axes within it.
    let mirror = if side == Side::Left { -1.0 } else { 1.0 };
    let acc = span.acc_mps2();
    let channels = [
        project(acc, forward, 1.0),
        project(acc, up, 1.0),
        project(acc, right, mirror),
        project(gyr, forward, mirror),
        project(gyr, up, mirror),
        project(gyr, right, 1.0),
    ];
    signals.push_filtered(ORDER, Band::LowPass(signals.capped_hz(CUTOFF_HZ)), &channels)?;
    Ok(signals)
}

fn project([x, y, z]: [&[f64]; 3], axis: [f64; 3], sign: f64) -> Vec<f64> {
    let [a, b, c] = axis.map(|part| sign * part);
    x.iter().zip(y).zip(z).map(|((x, y), z)| a * x + b * y + c * z).collect()
}

impl Cycle {
    /// A second in which nothing happens.
    pub(super) const AT_REST: Self = Self {
        duration_s: 1.0,
        forward_mps2: [0.0; POINTS],
        up_mps2: [0.0; POINTS],
        outward_mps2: [0.0; POINTS],
        roll_radps: [0.0; POINTS],
        twist_radps: [0.0; POINTS],
        swing_radps: [0.0; POINTS],
    };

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
