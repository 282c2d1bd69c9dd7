//! The path of the body's centre of mass. Times in "steps" are shares of the mean step time.

use crate::bump::{Bump, STEEPEST_AT};
use crate::motion::{FORWARD, LEFT, Motion, UP};
use crate::params::WalkerParams;
use crate::timeline::Walk;
use gait_core::{Result, STANDARD_GRAVITY_MPS2, Side};

/// The leg vaults over this share of a step; the rolling foot covers the rest.
const VAULTED_SHARE: f64 = 0.8;
/// From contact to the loading peak: 3 to 4% of a usual stride. The body's springiness sets it, so it
/// does not grow in slow walking...
const LOADING_DELAY_S: f64 = 0.036;
/// ...but in fast walking the impact must still be over by toe-off.
const LONGEST_LOADING_DELAY_STEPS: f64 = 0.066;
/// The impact's share of the upward impulse that turns the fall into a rise.
const IMPACT_SHARE: f64 = 0.45;
/// The rest of that impulse, as centre and half-width in steps, and share: the trailing leg's
/// push-off, and the new leg taking the whole weight. The gap before the latter is the dip at toe-off.
const SUPPORT: [[f64; 3]; 2] = [[0.0, 0.25, 0.25], [0.31, 0.16, 0.3]];
/// The middle of the downward pull on either side of a low point, and its half-width, as shares of
/// the step on that side. Neighbours overlap in one trough at mid-stance.
const VAULT: [f64; 2] = [0.39, 0.27];
/// The forward speed lost from contact to mid-stance, for each metre of step: 0.25 m/s at 0.7 m.
const SPEED_SWING_PER_S: f64 = 0.35;
/// The impact's share of that loss.
const IMPACT_BRAKING_SHARE: f64 = 0.5;
/// The rest is lost in the climb; centre and half-width as shares of the step after contact.
const CLIMB: [f64; 2] = [0.32, 0.4];
/// The fall wins it back; centre and half-width as shares of the step before contact, and share.
const FALL: [[f64; 3]; 2] = [[-0.22, 0.28, 0.5], [-0.1, 0.16, 0.5]];
/// The distance between the feet's tracks: 12 cm for a leg of 0.92 m.
const STEP_WIDTH_IN_LEGS: f64 = 0.13;
/// At this half-width in steps, bumps of alternating sign add up to nearly a sinusoid...
const SWING_HALF_WIDTH_STEPS: f64 = 1.3;
/// ...whose amplitude is this share of their height.
const SWING_GAIN: f64 = 0.864;
/// Halvings that place mid-stance to within microseconds.
const BISECTIONS: usize = 20;

#[derive(Debug, Clone)]
pub(crate) struct Trunk {
    leg_m: f64,
    speed_mps: f64,
    weak_step_amplitude: f64,
    sway_m: f64,
    /// The upward pulses of a contact at time zero, of unit area together. The impact is first.
    pulses: [Bump; 3],
    /// Their centroid, where the trunk is about lowest.
    low_point_s: f64,
    /// The rise and fall in even walking, for each m/s of upward impulse.
    rise_per_impulse_s: f64,
}

impl Trunk {
    pub(crate) fn new(params: &WalkerParams) -> Result<Self> {
        let (leg_m, step_s) = (params.leg_length_m()?, params.step_s());
        let delay_s = LOADING_DELAY_S.min(LONGEST_LOADING_DELAY_STEPS * step_s);
        let [push_off, acceptance] =
            SUPPORT.map(|[at, half, share]| Bump::with_area(at * step_s, half * step_s, share));
        let impact = Bump::with_area(delay_s, delay_s / STEEPEST_AT, IMPACT_SHARE);
        let pulses = [impact, push_off, acceptance];
        let low_point_s = pulses.iter().map(|pulse| pulse.area() * pulse.centre_s).sum();
        // A linear inverted pendulum that topples from one foot's track towards the other's.
        let topple = (STANDARD_GRAVITY_MPS2 / leg_m).sqrt() * step_s / 2.0;
        let mut trunk = Self {
            leg_m,
            speed_mps: params.step_length_m / step_s,
            weak_step_amplitude: params.weak_step_amplitude,
            sway_m: STEP_WIDTH_IN_LEGS * leg_m / 2.0 * (1.0 - 1.0 / topple.cosh()),
            pulses,
            low_point_s,
            rise_per_impulse_s: 0.0,
        };
        let dip = trunk.dip(0.0, [step_s; 2], 1.0);
        let height = |steps: f64| -> f64 {
            dip.iter().map(|bump| bump.double_integral(low_point_s + steps * step_s)).sum()
        };
        trunk.rise_per_impulse_s = height(-0.5) + height(0.5) - height(0.0);
        Ok(trunk)
    }

    /// Adds getting up to speed and stopping.
    pub(crate) fn add_start_and_stop(&self, walk: &Walk, motion: &mut Motion) {
        let half_s = walk.step_s.min(walk.bout.duration_s() / 3.0);
        // A walk of a step or two never reaches full speed.
        let speed_mps = self.speed_mps * (half_s / walk.step_s).powi(2);
        motion.push(FORWARD, Bump::with_area(walk.bout.start_s + half_s, half_s, speed_mps));
        motion.push(FORWARD, Bump::with_area(walk.bout.end_s - half_s, half_s, -speed_mps));
    }

    /// Adds the dip and the braking around one contact, and the sway over that foot.
    pub(crate) fn add_step(&self, walk: &Walk, index: usize, motion: &mut Motion) {
        for bump in self.vertical(walk, index) {
            motion.push(UP, bump);
        }
        for bump in self.forward(walk, index) {
            motion.push(FORWARD, bump);
        }
        if let Some(bump) = self.over_stance_foot(walk, index, self.sway_m) {
            motion.shift(LEFT, bump);
        }
    }

    /// A swing that peaks over the foot landing at `index`, positive for the left. The last has none.
    pub(crate) fn over_stance_foot(&self, walk: &Walk, index: usize, size: f64) -> Option<Bump> {
        let (footfall, next) = (walk.footfalls[index], walk.footfalls.get(index + 1)?);
        let centre_s = footfall.time_s.midpoint(next.time_s) + self.low_point_s;
        Some(stride_swing(walk, footfall.side, centre_s, size))
    }

    /// When the trunk is highest between this contact and the next.
    pub(crate) fn mid_stance_s(&self, walk: &Walk, index: usize) -> Option<f64> {
        let mut late_s = walk.footfalls.get(index + 1)?.time_s;
        let (step_s, [centre, half]) = (walk.after_s(index), VAULT);
        // Until the next dip begins, the trunk is still rising out of this one.
        let mut early_s = late_s + self.low_point_s - (centre + half) * step_s;
        let dips = [self.vertical(walk, index), self.vertical(walk, index + 1)];
        for _ in 0..BISECTIONS {
            let time_s = early_s.midpoint(late_s);
            let rising = dips.as_flattened().iter().map(|bump| bump.integral(time_s)).sum::<f64>();
            *(if rising > 0.0 { &mut early_s } else { &mut late_s }) = time_s;
        }
        Some(early_s.midpoint(late_s))
    }

    fn vertical(&self, walk: &Walk, index: usize) -> [Bump; 5] {
        let footfall = walk.footfalls[index];
        let reach_m = VAULTED_SHARE * footfall.length_m / 2.0;
        let drop_m = self.leg_m - (self.leg_m.powi(2) - reach_m.powi(2)).sqrt();
        let impulse_mps = self.strength(footfall.side) * drop_m / self.rise_per_impulse_s;
        self.dip(footfall.time_s, [walk.before_s(index), walk.after_s(index)], impulse_mps)
    }

    /// Upward pulses between two downward pulls. Their areas and moments cancel, so the trunk
    /// returns to the height it left, however uneven the steps are.
    fn dip(&self, contact_s: f64, [before_s, after_s]: [f64; 2], impulse_mps: f64) -> [Bump; 5] {
        let [impact, push_off, acceptance] = self.pulses.map(|pulse| Bump {
            centre_s: contact_s + pulse.centre_s,
            height: impulse_mps * pulse.height,
            ..pulse
        });
        let pull = |offset_s: f64, other_s: f64| {
            let centre_s = contact_s + self.low_point_s + VAULT[0] * offset_s;
            let area = -impulse_mps * other_s / (before_s + after_s);
            Bump::with_area(centre_s, VAULT[1] * offset_s.abs(), area)
        };
        [pull(-before_s, after_s), push_off, impact, acceptance, pull(after_s, before_s)]
    }

    fn forward(&self, walk: &Walk, index: usize) -> [Bump; 4] {
        let footfall = walk.footfalls[index];
        let swing_mps = self.strength(footfall.side) * SPEED_SWING_PER_S * footfall.length_m;
        let bump = |[at, half, share]: [f64; 3], unit_s: f64| {
            Bump::with_area(footfall.time_s + at * unit_s, half * unit_s, share * swing_mps)
        };
        let impact = self.pulses[0];
        [
            bump(FALL[0], walk.before_s(index)),
            bump(FALL[1], walk.before_s(index)),
            bump([impact.centre_s, impact.half_width_s, -IMPACT_BRAKING_SHARE], 1.0),
            bump([CLIMB[0], CLIMB[1], IMPACT_BRAKING_SHARE - 1.0], walk.after_s(index)),
        ]
    }

    pub(crate) fn strength(&self, side: Side) -> f64 {
        match side {
            Side::Left => self.weak_step_amplitude,
            Side::Right => 1.0,
        }
    }
}

/// One half of a movement that repeats once a stride, positive for the left side.
pub(crate) fn stride_swing(walk: &Walk, side: Side, centre_s: f64, amplitude: f64) -> Bump {
    let full_s = SWING_HALF_WIDTH_STEPS * walk.step_s;
    let half_width_s = full_s.min(centre_s - walk.bout.start_s).min(walk.bout.end_s - centre_s);
    // A swing cut short by the bout's edge is also smaller, so that it is no more abrupt.
    let size = amplitude / SWING_GAIN * (half_width_s / full_s).powi(2);
    Bump { centre_s, half_width_s, height: if side == Side::Left { size } else { -size } }
}
