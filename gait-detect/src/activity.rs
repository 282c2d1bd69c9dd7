//! Finds the stretches that move at all, so that the costly stages can skip the rest.

use crate::signal::samples;
use gait_core::Span;
use std::ops::Range;

const BLOCK_S: f64 = 1.0;

/// The samples within `margin_s` of a second whose acceleration deviates by `floor_mps2` or more.
pub(crate) fn active_stretches(
    signal: Span<'_>,
    floor_mps2: f64,
    margin_s: f64,
) -> Vec<Range<usize>> {
    let (block, margin) = (samples(BLOCK_S, signal.rate_hz()), samples(margin_s, signal.rate_hz()));
    let mut stretches: Vec<Range<usize>> = Vec::new();
    for start in (0..signal.len()).step_by(block) {
        if is_stiller_than(signal.slice(start..start + block), floor_mps2 * floor_mps2) {
            continue;
        }
        let (first, end) = (start.saturating_sub(margin), signal.len().min(start + block + margin));
        match stretches.last_mut() {
            Some(last) if first <= last.end => last.end = end,
            _ => stretches.push(first..end),
        }
    }
    stretches
}

/// Whether the variances of the three axes add up to less than `limit`, which no rotation changes.
pub(crate) fn is_stiller_than(signal: Span<'_>, limit: f64) -> bool {
    let mut total = 0.0;
    signal.acc_mps2().into_iter().all(|axis| {
        total += variance(axis);
        total < limit
    })
}

/// One pass, with sums kept apart so that it is vectorised. Rounding is far below any floor.
pub(crate) fn variance(block: &[f64]) -> f64 {
    let (vectors, rest) = block.as_chunks::<8>();
    let (mut sums, mut squares) = ([0.0; 8], [0.0; 8]);
    for vector in vectors {
        for lane in 0..8 {
            sums[lane] += vector[lane];
            squares[lane] += vector[lane] * vector[lane];
        }
    }
    let count = block.len() as f64;
    let mean = sums.iter().chain(rest).sum::<f64>() / count;
    (squares.iter().sum::<f64>() + rest.iter().map(|x| x * x).sum::<f64>()) / count - mean * mean
}

#[cfg(test)]
mod tests {
    use super::*;
    use gait_core::Recording;

    #[test]
    fn only_the_surroundings_of_movement_are_kept() {
        let mut x = vec![0.0; 600];
        (x[105], x[145], x[595]) = (3.0, 3.0, 3.0);
        let recording = Recording::new(10.0, [x, vec![0.0; 600], vec![9.8; 600]]).unwrap();
        assert_eq!(active_stretches(recording.span(), 0.1, 2.0), [80..170, 570..600]);
    }
}
