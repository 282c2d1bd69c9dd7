//! The body part that carries the sensor: a rigid link that turns about a pivot carried by the trunk.

use crate::bump::Bump;
use crate::motion::{FORWARD, LEFT, Motion, UP};
use crate::params::WalkerParams;
use crate::rotation::Vector;
use crate::timeline::Walk;
use crate::trunk::{Trunk, stride_swing};
use gait_core::{Error, Placement, Result};

/// The angles below are typical of a step of this share of stature, and grow in proportion to it.
const TYPICAL_STEP_IN_HEIGHTS: f64 = 0.4;
/// The lean towards the stance foot, whatever the step length.
const LEAN_DEG: f64 = 1.0;
/// The trunk's forward nod as it is braked.
const NOD_DEG: f64 = 1.0;
/// The nod's centre after contact and its half-width, in mean steps.
const NOD_STEPS: [f64; 2] = [0.2, 0.6];

#[derive(Debug, Clone)]
pub(crate) struct Segment {
    /// From the pivot to the sensor, along the segment's axes.
    pub(crate) offset_m: Vector,
    /// The turn to the left at a left contact. The pelvis follows the leg, the chest opposes it.
    twist_rad: f64,
    /// How far a hanging limb is swung back at a left contact.
    swing_rad: f64,
    nod_rad: f64,
}

impl Segment {
    pub(crate) fn new(params: &WalkerParams) -> Result<Self> {
        let (offset_in_heights, twist_deg, swing_deg) = match params.placement {
            Placement::LowerBack => ([-0.04, 0.0, 0.02], -4.0, 0.0),
            Placement::Abdomen => ([0.06, 0.0, 0.03], -3.0, 0.0),
            Placement::Chest => ([0.06, 0.0, 0.2], 3.0, 0.0),
            Placement::Hip => ([0.0, 0.09, 0.0], -4.0, 0.0),
            Placement::Pocket => ([0.04, 0.06, -0.08], -4.0, -18.0),
            Placement::Wrist => ([0.0, 0.11, -0.33], 3.0, 18.0),
            other => {
                let allowed = "on the trunk, in a pocket, on the wrist or on a leg";
                return Err(Error::parameter("the placement", other, allowed));
            }
        };
        let vigour = params.step_length_m / (TYPICAL_STEP_IN_HEIGHTS * params.height_m);
        Ok(Self {
            offset_m: offset_in_heights.map(|share: f64| share * params.height_m),
            twist_rad: f64::to_radians(twist_deg * vigour),
            swing_rad: f64::to_radians(swing_deg * vigour),
            nod_rad: f64::to_radians(NOD_DEG * vigour),
        })
    }

    /// Adds the rotations that belong to one contact.
    pub(crate) fn add_step(&self, trunk: &Trunk, walk: &Walk, index: usize, motion: &mut Motion) {
        let footfall = walk.footfalls[index];
        for (axis, amplitude) in [(UP, self.twist_rad), (LEFT, self.swing_rad)] {
            motion.turn(axis, stride_swing(walk, footfall.side, footfall.time_s, amplitude));
        }
        let [delay_s, half_width_s] = NOD_STEPS.map(|steps| steps * walk.step_s);
        let height = self.nod_rad * trunk.strength(footfall.side);
        motion.turn(LEFT, Bump { centre_s: footfall.time_s + delay_s, half_width_s, height });
        // A positive turn about the forward axis leans to the right.
        if let Some(lean) = trunk.over_stance_foot(walk, index, -LEAN_DEG.to_radians()) {
            motion.turn(FORWARD, lean);
        }
    }
}
