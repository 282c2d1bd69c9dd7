//! The signal that the method looks at: the magnitude of the acceleration, less gravity, at 10 Hz.

use super::{RATE_HZ, SAMPLES_A_SECOND};
use crate::signal::check_rate;
use gait_core::{Error, Gravity, Result, Span};

const STAGE: &str = "the harmonic method";
const G_MPS2: f64 = 9.80665;
/// A duration this close to a whole second differs from it only by rounding.
const ROUNDING_S: f64 = 1e-9;
/// Forest fills up a last second that has this many of its ten samples, and drops a shorter one.
const FOREST_LEAST_SAMPLES: usize = 7;

pub(super) struct Magnitude {
    pub(super) start_s: f64,
    pub(super) seconds_g: Vec<[f64; SAMPLES_A_SECOND]>,
}

impl Magnitude {
    /// The magnitude is taken at the device's rate and then filtered, so nothing faster than gait
    /// folds into the step band.
    pub(super) fn filtered(signal: Span<'_>) -> Result<Self> {
        check(signal)?;
        let seconds = (signal.duration_s() + ROUNDING_S) as usize;
        if seconds == 0 {
            return Ok(Self::new(signal, Vec::new(), 0));
        }
        let [x, y, z] = signal.acc_mps2();
        let samples = x.iter().zip(y).zip(z).map(|((&x, &y), &z)| excess_g([x, y, z]));
        let samples_g = gait_dsp::resample(&samples.collect::<Vec<_>>(), signal.rate_hz(), RATE_HZ);
        Ok(Self::new(signal, samples_g.map_err(Error::other)?, seconds))
    }

    /// As Forest has it: each axis is interpolated without a filter, up to just before the last sample.
    pub(super) fn interpolated(signal: Span<'_>) -> Result<Self> {
        check(signal)?;
        let last = signal.len().saturating_sub(1);
        let period_s = 1.0 / RATE_HZ;
        let count = (last as f64 / signal.rate_hz() / period_s).ceil() as usize;
        let axes = signal.acc_mps2();
        let samples_g = (0..count).map(|index| {
            let position = index as f64 * period_s * signal.rate_hz();
            let left = (position as usize).min(last - 1);
            let share = position - left as f64;
            excess_g(axes.map(|axis| axis[left] + share * (axis[left + 1] - axis[left])))
        });
        let seconds = (count + SAMPLES_A_SECOND - FOREST_LEAST_SAMPLES) / SAMPLES_A_SECOND;
        Ok(Self::new(signal, samples_g.collect(), seconds))
    }

    /// Cuts the samples to whole seconds, or repeats the last to fill them.
    fn new(signal: Span<'_>, mut samples_g: Vec<f64>, seconds: usize) -> Self {
        let last_g = samples_g.last().copied().unwrap_or_default();
        samples_g.resize(seconds * SAMPLES_A_SECOND, last_g);
        Self { start_s: signal.start_s(), seconds_g: samples_g.as_chunks().0.to_vec() }
    }

    /// From the lowest to the highest sample of each second.
    pub(super) fn amplitudes_g(&self) -> Vec<f64> {
        let amplitude_g = |second: &[f64; SAMPLES_A_SECOND]| {
            let samples = || second.iter().copied();
            samples().fold(f64::MIN, f64::max) - samples().fold(f64::MAX, f64::min)
        };
        self.seconds_g.iter().map(amplitude_g).collect()
    }
}

fn excess_g([x, y, z]: [f64; 3]) -> f64 {
    (x * x + y * y + z * z).sqrt() * (1.0 / G_MPS2) - 1.0
}

fn check(signal: Span<'_>) -> Result<()> {
    if signal.gravity() != Gravity::Included {
        let needs = "acceleration with gravity, without which the magnitude has twice the cadence";
        return Err(Error::unsuitable(STAGE, needs, "has gravity removed"));
    }
    check_rate(signal, RATE_HZ, STAGE, "to see the spectrum up to 4.45 Hz")
}
