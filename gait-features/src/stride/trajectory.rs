//! The path of the sensor in the plane of the swing, over one stride.

use super::cycle::{Curve, Cycle, POINTS, centred, mean, periodic_integral};
use std::array;

/// The sensor is at its stillest for about an eighth of the cycle.
const STILL_POINTS: usize = POINTS / 8;

/// Motion along the horizontal and the true vertical, in that order.
///
/// The stride is taken to end as it began. So the mean acceleration is gravity, which gives the
/// vertical, and nothing drifts from one stride to the next.
#[derive(Debug)]
pub(super) struct Trajectory {
    /// From the stride's mean posture, rising in forward swing.
    pub(super) angle_rad: Curve,
    pub(super) acceleration_mps2: [Curve; 2],
    /// Less the mean velocity.
    pub(super) velocity_mps: [Curve; 2],
    /// As seen from a point that moves along at the mean velocity.
    pub(super) position_m: [Curve; 2],
    /// The mean velocity, if the sensor rests when it turns least in stance. A foot does; higher up
    /// the leg this falls short of the walker's speed.
    pub(super) travel_mps: [f64; 2],
}

impl Trajectory {
    pub(super) fn of(cycle: &Cycle) -> Self {
        let step_s = cycle.step_s();
        let angle_rad = periodic_integral(&cycle.swing_radps, step_s);
        let mut steady = [[0.0; POINTS]; 2];
        for (point, angle) in angle_rad.iter().enumerate() {
            let (sin, cos) = angle.sin_cos();
            let (forward, up) = (cycle.forward_mps2[point], cycle.up_mps2[point]);
            steady[0][point] = cos * forward - sin * up;
            steady[1][point] = sin * forward + cos * up;
        }
        let (sin, cos) = mean(&steady[0]).atan2(mean(&steady[1])).sin_cos();
        let [forward, up] = steady.each_ref().map(centred);
        let acceleration_mps2: [Curve; 2] = [
            array::from_fn(|point| cos * forward[point] - sin * up[point]),
            array::from_fn(|point| sin * forward[point] + cos * up[point]),
        ];
        let velocity_mps = acceleration_mps2.each_ref().map(|axis| periodic_integral(axis, step_s));
        let position_m = velocity_mps.each_ref().map(|axis| periodic_integral(axis, step_s));
        let still = stillest(cycle);
        let travel_mps = velocity_mps.each_ref().map(|axis| -mean(&axis[still..][..STILL_POINTS]));
        Self { angle_rad, acceleration_mps2, velocity_mps, position_m, travel_mps }
    }
}

/// Where the stretch of least turning begins, in the first half of the cycle.
fn stillest(cycle: &Cycle) -> usize {
    let turning: [f64; POINTS / 2] = array::from_fn(|point| cycle.swing_radps[point].powi(2));
    let stretches = turning.windows(STILL_POINTS).map(mean).enumerate();
    stretches.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(point, _)| point)
}
