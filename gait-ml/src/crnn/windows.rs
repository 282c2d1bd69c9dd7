//! Labelled windows, and the scaling that is fitted to them.

use super::layout::Shape;
use fearless_simd::{Level, dispatch};
use gait_core::{Error, Result};

/// No sensor gives more in any usual unit, and sums of such values cannot overflow.
const MAX_VALUE: f32 = 1e9;
/// A channel whose SD is below this share of its mean (or of 1) varies by rounding alone.
const CONSTANT_SD: f64 = 1e-6;

/// Windows of one size, each labelled as positive (gait) or not.
#[derive(Debug, Clone, PartialEq)]
pub struct Windows {
    pub(super) shape: Shape,
    values: Vec<f32>,
    labels: Vec<bool>,
}

impl Windows {
    /// An empty set, for windows of `samples` rows of `channels` values.
    ///
    /// # Errors
    /// `samples` is outside 16 to 16,384, or `channels` outside 1 to 1,024.
    pub fn new(samples: usize, channels: usize) -> Result<Self> {
        Ok(Self { shape: Shape::new(samples, channels)?, values: Vec::new(), labels: Vec::new() })
    }

    /// Adds whole windows that share a label. Each lies sample by sample.
    ///
    /// # Errors
    /// `windows` ends within a window, or a value is not finite or beyond ±1e9.
    pub fn push(&mut self, windows: &[f32], positive: bool) -> Result<()> {
        let count = count(self.shape, windows)?;
        check_values(self.shape, windows, self.len())?;
        self.values.extend_from_slice(windows);
        self.labels.resize(self.len() + count, positive);
        Ok(())
    }

    /// The number of windows.
    pub fn len(&self) -> usize {
        self.labels.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.labels.is_empty()
    }

    /// All windows, as [`Network::predict`](super::Network::predict) takes them.
    pub fn values(&self) -> &[f32] {
        &self.values
    }

    /// The label of each window.
    pub fn labels(&self) -> &[bool] {
        &self.labels
    }

    pub(super) fn window(&self, at: usize) -> &[f32] {
        &self.values[at * self.shape.values()..][..self.shape.values()]
    }

    /// The weights of a negative and a positive window that give both classes the same total.
    pub(super) fn class_weights(&self, role: &str, shape: Shape) -> Result<[f32; 2]> {
        if self.shape != shape {
            let size =
                |shape: Shape| format!("{} samples of {} channels", shape.samples, shape.channels);
            return Err(Error::parameter(
                &format!("a {role} window"),
                size(self.shape),
                size(shape),
            ));
        }
        let positive = self.labels.iter().filter(|&&label| label).count();
        let negative = self.len() - positive;
        if positive == 0 || negative == 0 {
            let found = format!("{positive} positive and {negative} negative windows");
            return Err(Error::parameter(&format!("the {role} set"), found, "of both classes"));
        }
        Ok([negative, positive].map(|count| self.len() as f32 / (2 * count) as f32))
    }
}

pub(super) fn count(shape: Shape, values: &[f32]) -> Result<usize> {
    if values.len().is_multiple_of(shape.values()) {
        return Ok(values.len() / shape.values());
    }
    let allowed =
        format!("whole windows of {} samples of {} channels", shape.samples, shape.channels);
    Err(Error::parameter("the input", format!("{} values", values.len()), allowed))
}

/// `first` is the number by which the first of these windows is reported.
pub(super) fn check_values(shape: Shape, values: &[f32], first: usize) -> Result<()> {
    let sound = |value: &f32| value.abs() <= MAX_VALUE;
    if dispatch!(Level::new(), _simd => values.iter().fold(true, |all, value| all & sound(value))) {
        return Ok(());
    }
    let at = values.iter().take_while(|value| sound(value)).count();
    let (row, channel) = (at / shape.channels, at % shape.channels);
    let (window, sample) = (first + row / shape.samples, row % shape.samples);
    let name = format!("channel {channel} at sample {sample} of window {window}");
    Err(Error::parameter(&name, values[at], format!("finite and within ±{MAX_VALUE:e}")))
}

/// `(value - mean) * scale` for each channel. Both are repeated for a whole window, to vectorise.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Scaling {
    pub(super) mean: Vec<f32>,
    pub(super) scale: Vec<f32>,
}

impl Scaling {
    pub(super) fn new(shape: Shape, mean: &[f32], scale: &[f32]) -> Self {
        Self { mean: mean.repeat(shape.samples), scale: scale.repeat(shape.samples) }
    }

    /// To zero mean and unit SD. A constant channel is only shifted.
    pub(super) fn fit(windows: &Windows) -> Self {
        let channels = windows.shape.channels;
        // Sums about the first sample lose no digits to a large offset.
        let origin = &windows.values[..channels];
        let mut sums = vec![[0.0; 2]; channels];
        for row in windows.values.chunks_exact(channels) {
            for ((sums, &value), &origin) in sums.iter_mut().zip(row).zip(origin) {
                let offset = f64::from(value) - f64::from(origin);
                *sums = [sums[0] + offset, sums[1] + offset * offset];
            }
        }
        let rows = (windows.values.len() / channels) as f64;
        let moments = |(&[sum, squares], &origin): (&[f64; 2], &f32)| {
            let mean = f64::from(origin) + sum / rows;
            let sd = (squares / rows - (sum / rows).powi(2)).max(0.0).sqrt();
            let varies = sd > CONSTANT_SD * mean.abs().max(1.0);
            (mean as f32, if varies { sd.recip() as f32 } else { 1.0 })
        };
        let (mean, scale): (Vec<_>, Vec<_>) = sums.iter().zip(origin).map(moments).unzip();
        Self::new(windows.shape, &mean, &scale)
    }

    pub(super) fn apply(&self, level: Level, window: &[f32], out: &mut [f32]) {
        let terms = window.iter().zip(&self.mean).zip(&self.scale);
        dispatch!(level, _simd => for (out, ((value, mean), scale)) in out.iter_mut().zip(terms) {
            *out = (value - mean) * scale;
        });
    }
}
