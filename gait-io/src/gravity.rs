//! Tells acceleration in m/s² with gravity from gravity-free acceleration, and from anything else.

use crate::ErrorKind;
use crate::clock::median;
use crate::row::{ACC, QUAT, Row};
use gait_core::Gravity;
use std::ops::RangeInclusive;

/// Half to twice one g. Swinging limbs stay inside; g (1), ft/s² (32) and milli-g do not.
const GRAVITY_MPS2: RangeInclusive<f64> = 4.9..=19.6;
/// About a stride, over which the body's own acceleration averages out.
const WINDOW_S: f64 = 1.0;
/// Halfway from no gravity to gravity in g, the smallest unit in use.
const MAX_GRAVITY_FREE: f64 = 0.5;
/// Several strides, since a part of one can leave a mean above that.
const GRAVITY_FREE_WINDOW_S: f64 = 5.0;

/// Whether the rows include gravity. They may lack it only if quaternions tell where it pointed.
pub(crate) fn judge(rows: &[Row], rate_hz: f64) -> Result<Gravity, ErrorKind> {
    let Some(found) = steady_size(rows, WINDOW_S * rate_hz).filter(|s| !GRAVITY_MPS2.contains(s))
    else {
        return Ok(Gravity::Included);
    };
    let is_oriented = rows.iter().any(|row| row.values[QUAT].iter().any(|&part| part != 0.0));
    let is_gravity_free = steady_size(rows, GRAVITY_FREE_WINDOW_S * rate_hz)
        .is_some_and(|size| size < MAX_GRAVITY_FREE);
    if is_oriented && is_gravity_free {
        Ok(Gravity::Removed)
    } else {
        Err(ErrorKind::Gravity { found })
    }
}

/// The typical size of the mean acceleration over `window_rows` rows.
fn steady_size(rows: &[Row], window_rows: f64) -> Option<f64> {
    let size_of_mean = |window: &[Row]| {
        let sum = |axis: usize| window.iter().map(|row| row.values[axis]).sum::<f64>();
        ACC.map(|axis| sum(axis).powi(2)).sum::<f64>().sqrt() / window.len() as f64
    };
    let window_len = (window_rows as usize).max(1);
    let mut sizes: Vec<f64> = rows.chunks(window_len).map(size_of_mean).collect();
    median(&mut sizes)
}
