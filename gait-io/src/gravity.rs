//! Tells acceleration in m/s² with gravity from anything else.

use crate::ErrorKind;
use crate::clock::median;
use crate::row::{ACC, Row};
use std::ops::RangeInclusive;

/// Half to twice one g. Swinging limbs stay inside; g (1), ft/s² (32) and milli-g do not.
const GRAVITY_MPS2: RangeInclusive<f64> = 4.9..=19.6;
/// About a stride, over which the body's own acceleration averages out.
const WINDOW_S: f64 = 1.0;

/// Checks the typical size of the mean acceleration over a second.
pub(crate) fn check(rows: &[Row], rate_hz: f64) -> Result<(), ErrorKind> {
    let size_of_mean = |window: &[Row]| {
        let sum = |axis: usize| window.iter().map(|row| row.values[axis]).sum::<f64>();
        ACC.map(|axis| sum(axis).powi(2)).sum::<f64>().sqrt() / window.len() as f64
    };
    let window_len = ((WINDOW_S * rate_hz) as usize).max(1);
    let mut sizes: Vec<f64> = rows.chunks(window_len).map(size_of_mean).collect();
    match median(&mut sizes) {
        Some(found) if !GRAVITY_MPS2.contains(&found) => Err(ErrorKind::Gravity { found }),
        _ => Ok(()),
    }
}
