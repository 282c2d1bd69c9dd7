//! One foot's way from one footprint to the next, and the path of its ankle.

use crate::bump::{Bump, STEEPEST_AT};
use crate::curve::Curve;
use crate::motion::{FORWARD, LEFT, Motion, UP};
use crate::timeline::Walk;

/// The first foot's heel rises for this share of the time from the bout's start to its contact.
const FIRST_HEEL_RISE_SHARE: f64 = 0.25;
/// A foot that stays down settles as if its stance lasted this many mean steps.
const LAST_STANCE_STEPS: f64 = 1.2;
/// The ankle starts to move this share of stance before toe-off.
const HEEL_RISE_SHARE: f64 = 0.3;
/// The pushes that speed the foot up and slow it down: centre and half-width as shares of its time
/// in motion, and share of the speed.
const SPEEDING: [[f64; 3]; 2] = [[0.2, 0.2, 0.5], [0.38, 0.2, 0.5]];
const SLOWING: [[f64; 3]; 2] = [[0.72, 0.2, 0.55], [0.87, 0.13, 0.45]];
/// The ankle is highest at this share of swing.
const HIGHEST_AT: f64 = 0.15;
/// The heel pad stops the foot in about 30 ms.
const IMPACT_HALF_WIDTH_S: f64 = 0.016;
/// The forward speed that the ground stops, for each m/s of downward speed.
const SKID_RATIO: f64 = 0.8;
/// The flick as the toes leave the ground: its half-width, and its height for each m/s of landing.
const FLICK_HALF_WIDTH_S: f64 = 0.04;
const FLICK_S: f64 = 0.004;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Swing {
    pub(crate) lift_s: f64,
    pub(crate) contact_s: f64,
    /// The lengths of the stances on either side.
    pub(crate) stance_before_s: f64,
    pub(crate) stance_after_s: f64,
    /// Whether the leg starts from standing, and whether it stays down.
    pub(crate) first: bool,
    pub(crate) last: bool,
    /// Where the foot points, before and after.
    pub(crate) yaw_rad: [f64; 2],
    /// From footprint to footprint, along the world's x and y.
    pub(crate) travel_m: [f64; 2],
    /// The lengths of its two steps together.
    pub(crate) length_m: f64,
}

impl Swing {
    /// The swing that ends in the contact at `index`.
    pub(crate) fn new(walk: &Walk, index: usize, heading: &Curve) -> Self {
        let (start_s, contact_s) = (walk.bout.start_s, walk.footfalls[index].time_s);
        let lift_s =
            walk.lift_s(index).unwrap_or(start_s + FIRST_HEEL_RISE_SHARE * (contact_s - start_s));
        let previous = index.checked_sub(2);
        let toe_off_s = walk.toe_off_s(index);
        // A foot lands pointing where the body will face over it.
        let yaw_rad = |index: usize| {
            let stays = walk.toe_off_s(index).is_none();
            let over_s = walk.footfalls[index].time_s + walk.after_s(index) / 2.0;
            heading.at(if stays { walk.bout.end_s } else { over_s })[0]
        };
        let (mut travel_m, mut length_m) = ([0.0; 2], 0.0);
        for step in &walk.footfalls[index.saturating_sub(1)..=index] {
            let (sin, cos) = heading.at(step.time_s)[0].sin_cos();
            travel_m = [travel_m[0] + cos * step.length_m, travel_m[1] + sin * step.length_m];
            length_m += step.length_m;
        }
        Self {
            lift_s,
            contact_s,
            // Standing takes the place of mid-stance.
            stance_before_s: previous
                .map_or(2.0 * (lift_s - start_s), |i| lift_s - walk.footfalls[i].time_s),
            stance_after_s: toe_off_s.map_or(LAST_STANCE_STEPS * walk.step_s, |s| s - contact_s),
            first: previous.is_none(),
            last: toe_off_s.is_none(),
            yaw_rad: [previous.map_or(heading.at(start_s)[0], yaw_rad), yaw_rad(index)],
            travel_m,
            length_m,
        }
    }

    pub(crate) fn duration_s(&self) -> f64 {
        self.contact_s - self.lift_s
    }

    /// A bump that lasts from toe-off to contact.
    pub(crate) fn arch(&self, height: f64) -> Bump {
        let centre_s = self.lift_s.midpoint(self.contact_s);
        Bump { centre_s, half_width_s: self.duration_s() / 2.0, height }
    }

    /// Adds the ankle's acceleration. The ankle starts and ends at rest, at the same height.
    pub(crate) fn add_path(&self, lift_m: f64, out_m: f64, landing_mps: f64, motion: &mut Motion) {
        let start_s = self.lift_s - HEEL_RISE_SHARE * self.stance_before_s;
        let moving_s = self.contact_s - start_s;
        let [early_s, late_s] = [SPEEDING, SLOWING].map(|pushes| {
            start_s + moving_s * pushes.iter().map(|[at, _, share]| at * share).sum::<f64>()
        });
        // The impact rises most steeply at contact.
        let impact_s = self.contact_s + STEEPEST_AT * IMPACT_HALF_WIDTH_S;
        let (sin, cos) = self.yaw_rad[1].sin_cos();
        let skid_mps = SKID_RATIO * landing_mps;
        for (axis, distance_m, arrival_mps) in [
            (FORWARD, self.travel_m[0], cos * skid_mps),
            (LEFT, self.travel_m[1], sin * skid_mps),
            (UP, 0.0, -landing_mps),
        ] {
            let speed_mps = (distance_m - arrival_mps * (impact_s - late_s)) / (late_s - early_s);
            for (pushes, gain_mps) in [(SPEEDING, speed_mps), (SLOWING, arrival_mps - speed_mps)] {
                for [at, half, share] in pushes {
                    let centre_s = start_s + at * moving_s;
                    motion.push(axis, Bump::with_area(centre_s, half * moving_s, share * gain_mps));
                }
            }
            motion.push(axis, Bump::with_area(impact_s, IMPACT_HALF_WIDTH_S, -arrival_mps));
        }
        let centre_s = self.lift_s + HIGHEST_AT * self.duration_s();
        let half_width_s = (centre_s - start_s).min(self.contact_s - centre_s);
        let flick = Bump {
            centre_s: self.lift_s,
            half_width_s: FLICK_HALF_WIDTH_S,
            height: FLICK_S * landing_mps,
        };
        motion.displace(UP, Bump { centre_s, half_width_s, height: lift_m });
        motion.displace(UP, flick);
        motion.displace(FORWARD, self.arch(-sin * out_m));
        motion.displace(LEFT, self.arch(cos * out_m));
    }
}
