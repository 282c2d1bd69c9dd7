use crate::euler::require_finite_samples;
use gait_core::{Error, Result};
use std::f64::consts::{PI, TAU};

/// Beyond this, rounding hides where in its turn an angle lies.
const ANGLE_LIMIT_RAD: f64 = 1e12;

/// Adds whole turns so that no angle is more than π from the one before, as `numpy.unwrap` does.
///
/// # Errors
/// An angle is not finite, or beyond ±10¹².
pub fn unwrap_angles(angles_rad: &[f64]) -> Result<Vec<f64>> {
    require_finite_samples("the angle", angles_rad)?;
    let mut previous = angles_rad.first().copied().unwrap_or_default();
    // Counting turns, not radians, keeps rounding errors from adding up.
    let mut turns = 0.0;
    let mut unwrapped = Vec::with_capacity(angles_rad.len());
    for &angle in angles_rad {
        Error::check_range("an angle in radians", angle, -ANGLE_LIMIT_RAD..=ANGLE_LIMIT_RAD)?;
        let jump = angle - previous;
        if jump.abs() > PI {
            turns -= ((jump.abs() - PI) / TAU).ceil().copysign(jump);
        }
        previous = angle;
        unwrapped.push(angle + turns * TAU);
    }
    Ok(unwrapped)
}
