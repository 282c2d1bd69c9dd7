//! A leg as a chain from the ground up: the ankle carries foot and shank, the knee the thigh.

use crate::curve::{Curve, Key};
use crate::motion::{FORWARD, LEFT, Motion, Pose, UP};
use crate::params::WalkerParams;
use crate::pattern::{Pattern, STANCE_KEYS, SWING_KEYS};
use crate::rotation::{Attitude, Vector, add};
use crate::swing::Swing;
use crate::timeline::Walk;
use gait_core::{Placement, Side};

const THIGH: usize = 0;
const SHANK: usize = 1;
const FOOT: usize = 2;
/// From ankle to knee and from ankle to hip, as shares of stature.
const SHANK_IN_HEIGHTS: f64 = 0.246;
const LEG_IN_HEIGHTS: f64 = 0.49;
/// How far thigh, shank and foot turn with the planted foot rather than with the body.
const YAW_WITH_FOOT: [f64; 3] = [0.3, 0.7, 1.0];
/// The impact on thigh, shank and foot, relative to the shank's: each joint damps it.
const IMPACT_GAIN: [f64; 3] = [0.7, 1.0, 2.5];
/// The leg turns outwards in swing by this much for each degree of abduction.
const TOE_OUT_RATIO: f64 = 1.5;
/// Angles grow with this power of stride length, as the pelvis and the foot add some of it...
const VIGOUR_POWER: f64 = 0.7;
/// ...up to this multiple of the typical ones.
const GREATEST_VIGOUR: f64 = 1.3;
/// Contacts this far outside a block of samples still shape its curves.
const REACH_CONTACTS: usize = 4;

#[derive(Debug, Clone)]
pub(crate) struct Leg {
    /// From the joint below the sensor (the ankle, for the foot), along the segment's axes.
    pub(crate) offset_m: Vector,
    segment: usize,
    side: Side,
    /// 1 if outwards is to the left, else -1.
    outwards: f64,
    pattern: Pattern,
    ranges: [f64; 3],
    height_m: f64,
    /// The stride at which this person has the pattern's angles.
    typical_stride_m: f64,
    strength: f64,
}

impl Leg {
    /// `None` if the placement is not on a leg.
    pub(crate) fn new(params: &WalkerParams, side: Side) -> Option<Self> {
        let (segment, [forward, out, up]) = match params.placement {
            Placement::Thigh => (THIGH, [0.0, 0.04, 0.1]),
            Placement::Shank => (SHANK, [0.0, 0.03, 0.12]),
            Placement::Ankle => (SHANK, [0.0, 0.02, 0.03]),
            Placement::Foot => (FOOT, [0.04, 0.0, -0.005]),
            _ => return None,
        };
        let (outwards, strength) = match side {
            Side::Left => (1.0, params.weak_step_amplitude),
            Side::Right => (-1.0, 1.0),
        };
        let typical = WalkerParams::typical(params.gait);
        Some(Self {
            offset_m: [forward, outwards * out, up].map(|share| share * params.height_m),
            segment,
            side,
            outwards,
            pattern: Pattern::new(params, side),
            ranges: params.leg_ranges,
            height_m: params.height_m,
            typical_stride_m: 2.0 * typical.step_length_m * params.height_m / typical.height_m,
            strength: strength * IMPACT_GAIN[segment],
        })
    }

    /// Adds the part of a walk that falls in the block. The heading itself is not added.
    pub(crate) fn add_walk(&self, walk: &Walk, heading: &Curve, motion: &mut Motion) {
        let times_s = motion.times_s();
        let before = |time_s| walk.footfalls.partition_point(|footfall| footfall.time_s < time_s);
        let past = (before(times_s.end) + REACH_CONTACTS).min(walk.footfalls.len());
        let swings: Vec<_> = (before(times_s.start).saturating_sub(REACH_CONTACTS)..past)
            .filter(|&index| walk.footfalls[index].side == self.side)
            .map(|index| Swing::new(walk, index, heading))
            .collect();
        if swings.is_empty() {
            return;
        }
        let mut foot_yaw = Curve::default();
        for swing in &swings {
            let vigour = self.vigour(swing);
            let out_rad = self.outwards * vigour * self.pattern.abduction_deg.to_radians();
            let lift_m = vigour * self.pattern.lift_in_heights * self.height_m;
            let out_m = out_rad * LEG_IN_HEIGHTS * self.height_m / 2.0;
            let landing_mps = vigour * self.strength * self.pattern.landing_mps;
            swing.add_path(lift_m, out_m, landing_mps, motion);
            motion.turn(FORWARD, swing.arch(out_rad));
            motion.turn(UP, swing.arch(TOE_OUT_RATIO * out_rad));
            foot_yaw.0.push(Key::held(swing.lift_s, swing.yaw_rad[0]));
            foot_yaw.0.push(Key::held(swing.contact_s, swing.yaw_rad[1]));
        }
        let pitch = [THIGH, SHANK, FOOT].map(|segment| self.pitch(segment, walk, &swings));
        for (time_s, pose) in motion.during(walk.bout.start_s..walk.bout.end_s) {
            let (body, foot) = (heading.at(time_s), foot_yaw.at(time_s));
            let angles = |pose: &Pose, segment: usize| {
                let lag = [0, 1, 2].map(|i| YAW_WITH_FOOT[segment] * (foot[i] - body[i]));
                let mut angles = pose.angles;
                angles[LEFT] = pitch[segment].at(time_s);
                angles[UP] = add(angles[UP], lag);
                angles
            };
            if self.segment == THIGH {
                let mut shank = angles(pose, SHANK);
                shank[UP] = add(shank[UP], body);
                let shank = Attitude::from_angles(&shank);
                let knee = shank.acceleration_at([0.0, 0.0, SHANK_IN_HEIGHTS * self.height_m]);
                pose.acc_mps2 = add(pose.acc_mps2, shank.rotation.to_parent(knee));
            }
            pose.angles = angles(pose, self.segment);
        }
    }

    fn vigour(&self, swing: &Swing) -> f64 {
        (swing.length_m / self.typical_stride_m).powf(VIGOUR_POWER).min(GREATEST_VIGOUR)
    }

    /// A segment's angle about the left axis, through the key poses of each swing.
    fn pitch(&self, segment: usize, walk: &Walk, swings: &[Swing]) -> Curve {
        let pitch_deg = self.pattern.pitch_deg[segment];
        let mut keys = Vec::new();
        for swing in swings {
            let scale = -self.ranges[segment] * self.vigour(swing);
            let key = |pose: usize, time_s: f64| Key {
                time_s,
                value: (scale * pitch_deg[pose]).to_radians(),
                // The foot is still from foot flat to mid-stance.
                held: segment == FOOT && matches!(pose, 1 | 2),
            };
            if swing.first {
                keys.push(Key::held(walk.bout.start_s, 0.0));
            }
            let stance = STANCE_KEYS.iter().enumerate();
            for (pose, share) in stance.clone().skip(3) {
                keys.push(key(pose, swing.lift_s - (1.0 - share) * swing.stance_before_s));
            }
            for (pose, share) in (STANCE_KEYS.len()..).zip(SWING_KEYS) {
                keys.push(key(pose, swing.lift_s + share * swing.duration_s()));
            }
            for (pose, share) in stance.take(if swing.last { 2 } else { 3 }) {
                keys.push(key(pose, swing.contact_s + share * swing.stance_after_s));
            }
            if swing.last {
                keys.push(Key::held(walk.bout.end_s, 0.0));
            }
        }
        Curve(keys)
    }
}
