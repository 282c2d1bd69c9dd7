//! Summary statistics. Each is `None` for values that are empty or not all finite, or on overflow.

use crate::error::check_signal;
use crate::vector::LANES;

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
    if check_signal(values).is_err() || !(0.0..=1.0).contains(&fraction) {
        return None;
    }
    let rank = fraction * (values.len() - 1) as f64;
    let mut values = values.to_vec();
    let (_, &mut below, higher) = values.select_nth_unstable_by(rank as usize, f64::total_cmp);
    let above = higher.iter().copied().reduce(f64::min).unwrap_or(below);
    Some(below + rank.fract() * (above - below)).filter(|value| value.is_finite())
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
