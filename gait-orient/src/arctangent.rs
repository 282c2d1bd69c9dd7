//! An `atan2` without branches or calls, so that a loop over it is vectorised.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, SQRT_2};

const TAN_EIGHTH_PI: f64 = SQRT_2 - 1.0;
const TERMS: usize = 8;

/// atan(t) / t as a polynomial in t², interpolated at the Chebyshev points of 0 ≤ t² ≤ tan²(π/8).
const SERIES: [f64; TERMS] = [
    0.999999999999244,
    -0.33333333276897026,
    0.19999993051701098,
    -0.14285386500200853,
    0.11103456152474009,
    -0.08992547323314673,
    0.06974176983003223,
    -0.03765480113107223,
];

/// The angle of the point (x, y), to 10⁻¹². The point must be finite, and not the origin.
#[inline(always)]
pub(crate) fn atan2(y: f64, x: f64) -> f64 {
    let steep = y.abs() > x.abs();
    let (rise, run) = if steep { (x.abs(), y.abs()) } else { (y.abs(), x.abs()) };
    // Above π/8, measure from the diagonal.
    let diagonal = rise > TAN_EIGHTH_PI * run;
    let (rise, run, base) =
        if diagonal { (rise - run, rise + run, FRAC_PI_4) } else { (rise, run, 0.0) };
    let angle = base + small_atan(rise / run);
    let angle = if steep { FRAC_PI_2 - angle } else { angle };
    let angle = if x < 0.0 { PI - angle } else { angle };
    angle.copysign(y)
}

#[inline(always)]
fn small_atan(t: f64) -> f64 {
    let square = t * t;
    let fourth = square * square;
    // Two chains of Horner's rule, which the processor runs side by side.
    let (mut even, mut odd) = (SERIES[TERMS - 2], SERIES[TERMS - 1]);
    for pair in (0..TERMS / 2 - 1).rev() {
        even = even * fourth + SERIES[2 * pair];
        odd = odd * fourth + SERIES[2 * pair + 1];
    }
    t * (even + square * odd)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equals_the_standard_library_all_round_the_circle() {
        for step in -80_000..=80_000 {
            let (y, x) = (f64::from(step) * PI / 80_000.0).sin_cos();
            for radius in [1e-30, 1.0, 1e30] {
                let (y, x) = (y * radius, x * radius);
                assert!((atan2(y, x) - y.atan2(x)).abs() < 1e-12, "at ({x}, {y})");
            }
        }
    }
}
