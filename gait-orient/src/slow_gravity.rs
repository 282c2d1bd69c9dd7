//! Gravity at a low rate, and at each sample by interpolation.
//!
//! It holds nothing above 1 Hz. Filtering and storing it at the full rate would be most of the cost of
//! finding steps.

use crate::trend::{GRAVITY_CUTOFF_HZ, Trend, require_gravity};
use fearless_simd::{Level, dispatch};
use gait_core::{Result, Span};
use std::array::from_fn;
use std::ops::Range;

/// Far below any sensor's resolution: gravity weaker than this has no direction.
pub(crate) const MIN_GRAVITY_MPS2: f64 = 1e-6;
/// A block's mean removes what would fold onto gravity at this rate; little of gait lies that high.
const MIN_BLOCK_RATE_HZ: f64 = 10.0;

/// The direction of gravity, and its size in m/s².
type Knot = [f64; 4];
type Means = fn(&[f64], usize) -> Vec<f64>;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct SlowGravity {
    /// The samples between two knots: 1, 2, 4 or 8, so that the loops over them are unrolled.
    block: usize,
    /// One before each block, and one after the last. A block of one sample has its own.
    knots: Vec<Knot>,
}

impl SlowGravity {
    pub(crate) fn new(span: Span<'_>) -> Result<Self> {
        require_gravity(span, "finding the vertical")?;
        let (block, means): (_, Means) = match span.rate_hz() / MIN_BLOCK_RATE_HZ {
            8.0.. => (8, means::<8>),
            4.0.. => (4, means::<4>),
            2.0.. => (2, means::<2>),
            _ => (1, means::<1>),
        };
        let trend = Trend::new(GRAVITY_CUTOFF_HZ, span.rate_hz() / block as f64)?;
        let lead = trend.padding();
        let means = span.acc_mps2().map(|axis| means(axis, lead));
        let [x, y, z] = trend.of_padded(means.each_ref().map(Vec::as_slice))?;
        let mut knots = vec![[0.0; 4]; span.len().div_ceil(block) + 1];
        let [before, after] = [lead - usize::from(block > 1), lead]
            .map(|first| [&x, &y, &z].map(|axis| &axis[first..][..knots.len()]));
        dispatch!(Level::new(), _simd => for (edge, knot) in knots.iter_mut().enumerate() {
            let between = |axis: usize| 0.5 * (before[axis][edge] + after[axis][edge]);
            let (x, y, z) = (between(0), between(1), between(2));
            let size = (x * x + y * y + z * z).sqrt();
            let (scale, size) = if size > MIN_GRAVITY_MPS2 { (1.0 / size, size) } else { (0.0, 0.0) };
            *knot = [x * scale, y * scale, z * scale, size];
        });
        Ok(Self { block, knots })
    }

    /// Over the blocks that `samples` touch.
    pub(crate) fn mean_mps2(&self, samples: Range<usize>) -> Option<[f64; 3]> {
        let knots = self.knots.get(samples.start / self.block..=samples.end.div_ceil(self.block));
        let knots = knots.filter(|_| !samples.is_empty())?;
        let sum = knots.iter().fold([0.0; 3], |sum, knot| from_fn(|i| sum[i] + knot[i] * knot[3]));
        Some(sum.map(|sum| sum / knots.len() as f64))
    }

    /// `figure` of the acceleration, the direction of gravity and its size, at each of `samples`.
    pub(crate) fn map(
        &self,
        acc_mps2: [&[f64]; 3],
        samples: Range<usize>,
        figure: impl Fn([f64; 3], [f64; 3], f64) -> f64,
    ) -> Vec<f64> {
        dispatch!(Level::new(), _simd => match self.block {
            8 => self.map_blocks::<8>(acc_mps2, samples, figure),
            4 => self.map_blocks::<4>(acc_mps2, samples, figure),
            2 => self.map_blocks::<2>(acc_mps2, samples, figure),
            _ => self.map_blocks::<1>(acc_mps2, samples, figure),
        })
    }

    #[inline(always)]
    fn map_blocks<const BLOCK: usize>(
        &self,
        [x, y, z]: [&[f64]; 3],
        samples: Range<usize>,
        figure: impl Fn([f64; 3], [f64; 3], f64) -> f64,
    ) -> Vec<f64> {
        let (first, end) = (samples.start / BLOCK, samples.end.div_ceil(BLOCK));
        let mut values = vec![[0.0; BLOCK]; end - first];
        let knots = &self.knots[first..=end];
        let [(x, x_rest), (y, y_rest), (z, z_rest)] =
            [x, y, z].map(|axis| axis[first * BLOCK..].as_chunks::<BLOCK>());
        let blocks = x.iter().zip(y).zip(z).zip(knots.array_windows());
        for (found, (((x, y), z), ends)) in values.iter_mut().zip(blocks) {
            *found = of_block([x, y, z], ends, &figure);
        }
        if let (Some(found), Some(ends)) = (values.get_mut(x.len()), knots.last_chunk()) {
            *found = of_block([&padded(x_rest), &padded(y_rest), &padded(z_rest)], ends, &figure);
        }
        let mut values = values.into_flattened();
        values.truncate(samples.end - first * BLOCK);
        values.drain(..samples.start - first * BLOCK);
        values
    }
}

#[inline(always)]
fn of_block<const BLOCK: usize>(
    [x, y, z]: [&[f64; BLOCK]; 3],
    [from, to]: &[Knot; 2],
    figure: &impl Fn([f64; 3], [f64; 3], f64) -> f64,
) -> [f64; BLOCK] {
    let mut found = [0.0; BLOCK];
    for at in 0..BLOCK {
        let share = if BLOCK == 1 { 0.0 } else { (at as f64 + 0.5) / BLOCK as f64 };
        let now = |part: usize| from[part] + share * (to[part] - from[part]);
        found[at] = figure([x[at], y[at], z[at]], [now(0), now(1), now(2)], now(3));
    }
    found
}

/// The last samples, filled up with zeros.
fn padded<const BLOCK: usize>(rest: &[f64]) -> [f64; BLOCK] {
    from_fn(|at| rest.get(at).copied().unwrap_or(0.0))
}

/// The mean of each block, with `padding` more at each end from the signal mirrored about its end sample.
fn means<const BLOCK: usize>(samples: &[f64], padding: usize) -> Vec<f64> {
    let mean = |block: &[f64; BLOCK]| block.iter().sum::<f64>() / BLOCK as f64;
    let (blocks, rest) = samples.as_chunks::<BLOCK>();
    let last = samples.len() - 1;
    let mut beyond = Vec::with_capacity((padding + 1) * BLOCK);
    // A short signal is crossed again and again.
    let mirror = |beyond: &mut Vec<f64>, mut from_start: bool, len: usize| {
        while beyond.len() < len {
            let missing = len - beyond.len();
            if from_start {
                beyond.extend(samples[1.min(last)..].iter().take(missing));
            } else {
                beyond.extend(samples[..last.max(1)].iter().rev().take(missing));
            }
            from_start = !from_start;
        }
    };
    let mut means = Vec::with_capacity(blocks.len() + 2 * padding + 1);
    mirror(&mut beyond, true, padding * BLOCK);
    means.extend(beyond.as_chunks().0.iter().rev().map(mean));
    means.extend(blocks.iter().map(mean));
    beyond.clear();
    beyond.extend(rest);
    mirror(&mut beyond, false, (padding + usize::from(!rest.is_empty())) * BLOCK);
    means.extend(beyond.as_chunks().0.iter().map(mean));
    means
}

#[cfg(test)]
mod tests {
    use crate::{Upright, trend};
    use gait_core::Recording;
    use std::f64::consts::TAU;

    #[test]
    fn the_vertical_is_that_of_the_filter_at_the_full_rate() {
        for rate_hz in [25.0, 50.0, 100.0, 500.0] {
            // A simulated walker who leans to and fro.
            let sample = |at: usize| {
                let phase = TAU * at as f64 / rate_hz;
                let (lean, up) = (0.5 * (0.05 * phase).sin(), 9.81 + 2.0 * (1.8 * phase).cos());
                [up * lean.cos(), up * lean.sin(), (0.9 * phase).sin()]
            };
            let len = 40 * rate_hz as usize + 3;
            let acc = [0, 1, 2].map(|axis| (0..len).map(|at| sample(at)[axis]).collect());
            let recording = Recording::new(rate_hz, acc).unwrap();
            let gravity = trend::gravity_mps2(recording.span(), "the test").unwrap();
            let found = Upright::new(recording.span()).unwrap();
            for at in 0..len {
                let g = gravity.each_ref().map(|axis| axis[at]);
                let size = g[0].hypot(g[1]).hypot(g[2]);
                let plain =
                    (0..3).map(|axis| sample(at)[axis] * g[axis]).sum::<f64>() / size - size;
                assert!((found.vertical_mps2()[at] - plain).abs() < 0.005, "{rate_hz} Hz, {at}");
            }
        }
    }
}
