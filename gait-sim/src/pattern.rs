//! One leg's stride in each gait. The figures are sketches of textbook curves, fitted to no data.

use crate::{gait::Gait, params::WalkerParams};
use gait_core::Side;
use std::array::from_fn;

/// The first key poses, as shares of stance: contact, foot flat, mid-stance, heel rise, push-off.
pub(crate) const STANCE_KEYS: [f64; 5] = [0.0, 0.17, 0.5, 0.72, 0.87];
/// The others, as shares of swing: toe-off, heel highest, mid-swing, reach.
pub(crate) const SWING_KEYS: [f64; 4] = [0.0, 0.17, 0.5, 0.8];

#[derive(Debug, Clone, Copy)]
pub(crate) struct Pattern {
    /// Thigh, shank and foot at each key pose. Positive is the lower end forward, or the toes up.
    pub(crate) pitch_deg: [[f64; 9]; 3],
    /// From the other foot's contact to this one's toe-off, in mean steps. Negative is flight.
    pub(crate) double_support_steps: f64,
    /// How high the ankle rises in swing, as a share of stature.
    pub(crate) lift_in_heights: f64,
    /// The downward speed that the shank loses at contact.
    pub(crate) landing_mps: f64,
    /// How far the leg swings outwards.
    pub(crate) abduction_deg: f64,
}

const NORMAL: Pattern = Pattern {
    pitch_deg: [
        [22.0, 19.0, -2.0, -14.0, -17.0, -9.0, 6.0, 24.0, 24.0],
        [19.0, 2.0, -10.0, -18.0, -29.0, -47.0, -53.0, -23.0, 13.0],
        [22.0, 0.0, 0.0, -5.0, -18.0, -55.0, -64.0, -18.0, 16.0],
    ],
    double_support_steps: 0.2,
    lift_in_heights: 0.075,
    landing_mps: 0.25,
    abduction_deg: 3.0,
};
const SLOW: Pattern = Pattern {
    pitch_deg: [
        [16.0, 12.0, 0.0, -7.0, -9.0, -1.0, 9.0, 19.0, 19.0],
        [11.0, 0.0, -6.0, -12.0, -19.0, -35.0, -40.0, -18.0, 7.0],
        [11.0, 0.0, 0.0, -1.0, -7.0, -32.0, -39.0, -14.0, 7.0],
    ],
    double_support_steps: 0.38,
    lift_in_heights: 0.05,
    landing_mps: 0.12,
    abduction_deg: 3.0,
};
const SHUFFLING: Pattern = Pattern {
    pitch_deg: [
        [21.0, 19.0, 10.0, 4.0, 2.0, 6.0, 13.0, 22.0, 23.0],
        [2.0, -7.0, -13.0, -18.0, -23.0, -33.0, -37.0, -20.0, -1.0],
        [5.0, 0.0, 0.0, -2.0, -8.0, -25.0, -29.0, -11.0, 3.0],
    ],
    double_support_steps: 0.32,
    lift_in_heights: 0.03,
    landing_mps: 0.12,
    abduction_deg: 1.5,
};
const PARETIC: Pattern = Pattern {
    pitch_deg: [
        [15.0, 9.0, -2.0, -6.0, -7.0, -3.0, 4.0, 14.0, 17.0],
        [7.0, 1.0, -1.0, -6.0, -13.0, -24.0, -26.0, -10.0, 6.0],
        [-6.0, 0.0, 0.0, -1.0, -7.0, -25.0, -32.0, -22.0, -9.0],
    ],
    double_support_steps: 0.27,
    lift_in_heights: 0.035,
    landing_mps: 0.14,
    abduction_deg: 12.0,
};
/// The other leg of a limp: it stays down longer and lands harder.
const SOUND: Pattern = Pattern { double_support_steps: 0.36, landing_mps: 0.28, ..NORMAL };
const TIPTOE: Pattern = Pattern {
    pitch_deg: [
        [34.0, 30.0, 12.0, 2.0, -1.0, 6.0, 19.0, 36.0, 38.0],
        [0.0, -10.0, -12.0, -19.0, -29.0, -44.0, -49.0, -26.0, -1.0],
        [-20.0, -15.0, -15.0, -22.0, -36.0, -62.0, -70.0, -46.0, -23.0],
    ],
    double_support_steps: 0.2,
    lift_in_heights: 0.06,
    landing_mps: 0.17,
    abduction_deg: 5.0,
};
const LURCHING: Pattern = Pattern {
    pitch_deg: [
        [16.0, 2.0, -12.0, -16.0, -16.0, -8.0, 4.0, 18.0, 19.0],
        [15.0, -2.0, -12.0, -17.0, -25.0, -41.0, -46.0, -20.0, 10.0],
        [16.0, 0.0, 0.0, -3.0, -13.0, -43.0, -51.0, -16.0, 11.0],
    ],
    double_support_steps: 0.2,
    lift_in_heights: 0.06,
    landing_mps: 0.18,
    abduction_deg: 5.0,
};
const RUNNING: Pattern = Pattern {
    pitch_deg: [
        [25.0, 24.0, 12.0, -1.0, -10.0, -16.0, -14.0, 18.0, 36.0],
        [6.0, -6.0, -24.0, -32.0, -37.0, -43.0, -66.0, -68.0, -2.0],
        [12.0, 0.0, 0.0, -9.0, -26.0, -48.0, -84.0, -74.0, -3.0],
    ],
    double_support_steps: -0.22,
    lift_in_heights: 0.15,
    landing_mps: 0.7,
    abduction_deg: 4.0,
};

impl Pattern {
    pub(crate) fn new(params: &WalkerParams, side: Side) -> Self {
        let impaired = match (params.gait, side) {
            (Gait::Normal, _) => return NORMAL,
            (Gait::VerySlow, _) => return SLOW,
            (Gait::Running, _) => return RUNNING,
            (Gait::Parkinsonian, _) => SHUFFLING,
            (Gait::Equinus, _) => TIPTOE,
            (Gait::HemiplegicLeft, Side::Left) | (Gait::HemiplegicRight, Side::Right) => PARETIC,
            (Gait::HemiplegicLeft | Gait::HemiplegicRight, _) => {
                Self { pitch_deg: SLOW.pitch_deg, lift_in_heights: SLOW.lift_in_heights, ..SOUND }
            }
            (Gait::GluteusMaximusLeft, Side::Left) | (Gait::GluteusMaximusRight, Side::Right) => {
                LURCHING
            }
            (Gait::GluteusMaximusLeft | Gait::GluteusMaximusRight, _) => SOUND,
        };
        NORMAL.towards(&impaired, params.severity)
    }

    fn towards(&self, other: &Self, share: f64) -> Self {
        let mix = |from: f64, to: f64| from + share * (to - from);
        Self {
            pitch_deg: from_fn(|i| from_fn(|k| mix(self.pitch_deg[i][k], other.pitch_deg[i][k]))),
            double_support_steps: mix(self.double_support_steps, other.double_support_steps),
            lift_in_heights: mix(self.lift_in_heights, other.lift_in_heights),
            landing_mps: mix(self.landing_mps, other.landing_mps),
            abduction_deg: mix(self.abduction_deg, other.abduction_deg),
        }
    }
}
