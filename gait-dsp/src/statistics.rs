//! Summary statistics. Each is `None` for values that are empty or not all finite, or on overflow.

use crate::error::check_signal;
use crate::vector::LANES;

/// The most values that `quantiles` orders on the stack (2 kB).
const MAX_ON_STACK: usize = 256;

/// The arithmetic mean. `None` if there are no values or their sum is not finite.
pub fn mean(values: &[f64]) -> Option<f64> {
    mean_of(values, |value| value)
}

/// The population standard deviation (divisor `n`). `None` if there are no values or the
/// variance is not finite.
pub fn standard_deviation(values: &[f64]) -> Option<f64> {
    let centre = mean(values)?;
    mean_of(values, |value| (value - centre) * (value - centre)).map(f64::sqrt)
}

/// The median. `None` if there are no values or one is not finite.
pub fn median(values: &[f64]) -> Option<f64> {
    quantile(values, 0.5)
}

/// The quantile with linear interpolation, as `numpy.quantile`. `None` if there are no values,
/// one is not finite, or `fraction` is outside 0 to 1.
pub fn quantile(values: &[f64], fraction: f64) -> Option<f64> {
    quantiles(values, [fraction]).map(|[value]| value)
}

/// The distance from the first to the third quartile, as `scipy.stats.iqr`. `None` if there are
/// no values or one is not finite.
pub fn interquartile_range(values: &[f64]) -> Option<f64> {
    let [lower, upper] = quantiles(values, [0.25, 0.75])?;
    Some(upper - lower).filter(|range| range.is_finite())
}

/// Several [`quantile`]s for less than the cost of each alone. Up to 256 values need no allocation.
pub fn quantiles<const N: usize>(values: &[f64], fractions: [f64; N]) -> Option<[f64; N]> {
    if check_signal(values).is_err() || !fractions.iter().all(|at| (0.0..=1.0).contains(at)) {
        return None;
    }
    let (mut stack, mut heap) = ([0; MAX_ON_STACK], Vec::new());
    let keys = stack.get_mut(..values.len()).unwrap_or_else(|| {
        heap.resize(values.len(), 0);
        &mut heap
    });
    for (key, value) in keys.iter_mut().zip(values) {
        *key = flip_negative(value.to_bits() as i64);
    }
    let value = |key| f64::from_bits(flip_negative(key) as u64);
    // No key before `split` is above one after it, so a rising fraction searches only the rest.
    let mut split = 0;
    let found = fractions.map(|fraction| {
        let rank = fraction * (values.len() - 1) as f64;
        let index = rank as usize;
        let start = if index < split { 0 } else { split };
        let (_, &mut below, higher) = keys[start..].select_nth_unstable(index - start);
        let above = higher.iter().copied().min().unwrap_or(below);
        split = index;
        value(below) + (rank - index as f64) * (value(above) - value(below))
    });
    found.iter().all(|value| value.is_finite()).then_some(found)
}

/// Turns a float's bits into an integer of the same order, which is faster to compare, and back.
fn flip_negative(bits: i64) -> i64 {
    bits ^ ((bits >> 63) & i64::MAX)
}

fn mean_of(values: &[f64], term: impl Fn(f64) -> f64) -> Option<f64> {
    let mut sums = [0.0; LANES];
    let (blocks, rest) = values.as_chunks::<LANES>();
    for block in blocks {
        sums = std::array::from_fn(|lane| sums[lane] + term(block[lane]));
    }
    let total = sums.iter().sum::<f64>() + rest.iter().map(|&value| term(value)).sum::<f64>();
    Some(total / values.len() as f64).filter(|mean| mean.is_finite())
}
