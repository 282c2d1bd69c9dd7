//! Which way the walker faces.

use crate::curve::{Curve, Key};
use crate::motion::{Pose, UP};
use crate::rotation::{Vector, add, cross};
use gait_core::Turn;

/// The heading in radians, from zero. In a turn its rate peaks halfway, at 1.875 times its mean.
pub(crate) fn heading(turns: &[Turn]) -> Curve {
    let (mut keys, mut heading_rad) = (Vec::new(), 0.0);
    for turn in turns {
        keys.push(Key::held(turn.start_s, heading_rad));
        heading_rad += turn.angle_deg.to_radians();
        keys.push(Key::held(turn.end_s, heading_rad));
    }
    Curve(keys)
}

/// Bends the trunk's straight walk along the heading, sample after sample.
#[derive(Debug, Default)]
pub(crate) struct Steering {
    /// Along the walker's own forward, left and up.
    velocity_mps: Vector,
}

impl Steering {
    pub(crate) fn steer(&mut self, pose: &mut Pose, heading: [f64; 3], rate_hz: f64) {
        let half_gain_mps = pose.acc_mps2.map(|acc| acc / rate_hz / 2.0);
        let velocity_mps = add(self.velocity_mps, half_gain_mps);
        self.velocity_mps = add(velocity_mps, half_gain_mps);
        let [forward, left, up] = add(pose.acc_mps2, cross([0.0, 0.0, heading[1]], velocity_mps));
        let (sin, cos) = heading[0].sin_cos();
        pose.acc_mps2 = [cos * forward - sin * left, sin * forward + cos * left, up];
        pose.angles[UP] = add(pose.angles[UP], heading);
    }
}
