//! Tells a stride from a step.
//!
//! The vertical acceleration repeats once a step in even gait but once a stride in lopsided gait, so it
//! cannot say which its period is. The sideways sway always reverses after a step and repeats after a
//! stride. The stride is therefore the shortest lag at which *every* horizontal direction repeats,
//! which needs no knowledge of the axes.

use crate::signal::{samples, vertex_offset};
use gait_orient::Upright;
use std::ops::Range;

/// 36 steps/min.
pub(super) const LONGEST_STRIDE_S: f64 = 3.3;
/// 240 steps/min.
const SHORTEST_STRIDE_S: f64 = 0.5;
/// A shorter "stride" with one peak is a step: nobody limps at over 150 steps/min.
const SHORTEST_LIMP_S: f64 = 0.8;
/// The time between two peaks, as a share of the stride, when the step between them left none.
const ONE_STRIDE: Range<f64> = 0.8..1.25;
/// The shape of a stride lies well below 10 Hz.
const COARSE_RATE_HZ: f64 = 25.0;
const BLOCK_S: f64 = 2.0;
/// Each block is judged with this many on either side: 10 s, or three of the longest strides.
const NEIGHBOUR_BLOCKS: usize = 2;
/// The weakest correlation that counts as a repeat.
const MIN_REPEAT: f64 = 0.4;
/// A multiple of the stride may repeat a little better than the stride itself.
const NEAR_BEST_SHARE: f64 = 0.5;
/// The vertical must repeat too, but may do so this much less well.
const VERTICAL_SLACK: f64 = 0.2;
/// Sway under this share of the horizontal power is too faint to be trusted on its own scale.
const MIN_POWER_SHARE: f64 = 0.01;

/// The stride time, in samples, in each block of a stretch where strides repeat clearly.
pub(super) struct StridePeriods {
    first: usize,
    block_len: usize,
    rate_hz: f64,
    periods: Vec<Option<f64>>,
}

impl StridePeriods {
    pub(super) fn new(upright: &Upright<'_>, stretch: Range<usize>, rate_hz: f64) -> Self {
        let factor = samples(1.0 / COARSE_RATE_HZ, rate_hz);
        let coarse_hz = rate_hz / factor as f64;
        let channels = coarse_channels(upright, stretch.clone(), factor);
        let (block, lags) = (samples(BLOCK_S, coarse_hz), samples(LONGEST_STRIDE_S, coarse_hz) + 2);
        let blocks: Vec<Vec<Products>> = (0..channels.len())
            .step_by(block)
            .map(|start| {
                (0..lags).map(|lag| Products::new(&channels, start..start + block, lag)).collect()
            })
            .collect();
        let window = 2 * NEIGHBOUR_BLOCKS + 1;
        let period_at = |at: usize| {
            let first =
                at.saturating_sub(NEIGHBOUR_BLOCKS).min(blocks.len().saturating_sub(window));
            let mut sums = vec![Products::default(); lags];
            for block in blocks.iter().skip(first).take(window) {
                sums.iter_mut().zip(block).for_each(|(sum, products)| sum.add(products));
            }
            shortest_repeat(&sums, samples(SHORTEST_STRIDE_S, coarse_hz))
                .map(|lag| lag * factor as f64)
        };
        let periods = (0..blocks.len()).map(period_at).collect();
        Self { first: stretch.start, block_len: block * factor, rate_hz, periods }
    }

    /// Just enough to judge the sample at `index`.
    pub(super) fn around(upright: &Upright<'_>, index: usize, rate_hz: f64) -> Self {
        let reach = samples(BLOCK_S * (NEIGHBOUR_BLOCKS as f64 + 0.5), rate_hz);
        let end = upright.vertical_mps2().len().min(index + reach);
        Self::new(upright, index.saturating_sub(reach)..end, rate_hz)
    }

    pub(super) fn at(&self, index: usize) -> Option<f64> {
        let block = index.saturating_sub(self.first) / self.block_len;
        *self.periods.get(block).or(self.periods.last())?
    }

    /// Whether a whole stride, and so one more step, lies between two peaks.
    pub(super) fn spans_a_stride(&self, before: usize, after: usize) -> bool {
        self.at(before.midpoint(after)).is_some_and(|period| {
            period >= SHORTEST_LIMP_S * self.rate_hz
                && ONE_STRIDE.contains(&((after - before) as f64 / period))
        })
    }
}

/// The vertical, two horizontal directions and their sum, each added up over `factor` samples.
/// Side by side they fill a vector, and the sum gives the directions' cross product.
fn coarse_channels(upright: &Upright<'_>, stretch: Range<usize>, factor: usize) -> Vec<[f64; 4]> {
    let up = upright.gravity_mps2(stretch.clone()).unwrap_or_default();
    let [x, y] = normals(up).map(|axis| upright.along(axis, stretch.clone()));
    let vertical = &upright.vertical_mps2()[stretch];
    let blocks =
        vertical.chunks_exact(factor).zip(x.chunks_exact(factor)).zip(y.chunks_exact(factor));
    let sums = |((v, x), y): ((&[f64], &[f64]), &[f64])| {
        let samples = v.iter().zip(x).zip(y);
        let [v, x, y] = samples.fold([0.0; 3], |[a, b, c], ((v, x), y)| [a + v, b + x, c + y]);
        [v, x, y, x + y]
    };
    blocks.map(sums).collect()
}

/// Two equally long vectors at right angles to `up` and to each other. Which two does not matter.
fn normals(up: [f64; 3]) -> [[f64; 3]; 2] {
    let length = up.iter().map(|part| part * part).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
    let [x, y, z] = up.map(|part| part / length);
    let [a, b, c] = if x.abs() > z.abs() { [-y, x, 0.0] } else { [0.0, -z, y] };
    [[a, b, c], [y * c - z * b, z * a - x * c, x * b - y * a]]
}

/// Sums of products of the channels with themselves one lag later.
#[derive(Debug, Clone, Copy, Default)]
struct Products {
    count: f64,
    vv: f64,
    xx: f64,
    yy: f64,
    xy: f64,
}

impl Products {
    /// Over the pairs of samples whose middle lies in `block`.
    fn new(channels: &[[f64; 4]], block: Range<usize>, lag: usize) -> Self {
        let end = block.end.saturating_sub(lag / 2).min(channels.len().saturating_sub(lag));
        let start = block.start.saturating_sub(lag / 2);
        if start >= end {
            return Self::default();
        }
        let [vv, xx, yy, both] = dots(&channels[start..end], &channels[start + lag..end + lag]);
        Self { count: (end - start) as f64, vv, xx, yy, xy: 0.5 * (both - xx - yy) }
    }

    fn add(&mut self, other: &Self) {
        self.count += other.count;
        self.vv += other.vv;
        self.xx += other.xx;
        self.yy += other.yy;
        self.xy += other.xy;
    }

    /// The correlation in the direction that repeats worst: the lower root of det(self − r·power) = 0.
    fn repeat(&self, power: &Self) -> f64 {
        // With under half of the pairs, the stretch is too short for this lag.
        if self.count <= 0.5 * power.count {
            return -1.0;
        }
        let floor = MIN_POWER_SHARE * (power.xx + power.yy);
        let (xx, yy) = (power.xx + floor, power.yy + floor);
        let a = xx * yy - power.xy * power.xy;
        let b = self.xx * yy + self.yy * xx - 2.0 * self.xy * power.xy;
        let c = self.xx * self.yy - self.xy * self.xy;
        let horizontal = (b - (b * b - 4.0 * a * c).max(0.0).sqrt()) / (2.0 * a);
        let [horizontal, vertical] =
            [horizontal, self.vv / power.vv].map(|r| r * power.count / self.count);
        if (horizontal + vertical).is_finite() {
            horizontal.min(vertical + VERTICAL_SLACK)
        } else {
            -1.0
        }
    }
}

/// Each channel's sum of products. Odd and even samples are summed apart, so that neither waits.
fn dots(a: &[[f64; 4]], b: &[[f64; 4]]) -> [f64; 4] {
    let ((a_pairs, a_rest), (b_pairs, b_rest)) = (a.as_chunks::<2>(), b.as_chunks::<2>());
    let mut sums = [0.0; 8];
    for (a, b) in a_pairs.iter().zip(b_pairs) {
        sums = std::array::from_fn(|at| sums[at] + a.as_flattened()[at] * b.as_flattened()[at]);
    }
    let last = a_rest.first().zip(b_rest.first());
    std::array::from_fn(|at| sums[at] + sums[at + 4] + last.map_or(0.0, |(a, b)| a[at] * b[at]))
}

fn shortest_repeat(sums: &[Products], min_lag: usize) -> Option<f64> {
    let repeats: Vec<f64> = sums.iter().map(|products| products.repeat(&sums[0])).collect();
    let peaks = || {
        let triples = (1..).zip(repeats.array_windows());
        triples.filter(|(lag, [before, at, after])| *lag >= min_lag && at > before && at >= after)
    };
    let best = peaks().map(|(_, [_, at, _])| *at).reduce(f64::max)?;
    let needed = MIN_REPEAT.max(NEAR_BEST_SHARE * best);
    let (lag, &[before, at, after]) = peaks().find(|(_, [_, at, _])| *at >= needed)?;
    // If nothing reverses at half the lag, the lag may be two strides.
    let reverses = repeats[lag / 2].max(repeats[lag.div_ceil(2)]) < 0.0;
    reverses.then(|| lag as f64 + vertex_offset(before, at, after))
}
