//! The typical walker of each gait, and people drawn around that one.

use crate::random::{Normal, Stream};
use crate::{gait::Gait, params::WalkerParams};
use gait_core::Placement;

/// No trait strays further, in standard deviations, so every person is within the allowed ranges.
const FURTHEST: f64 = 2.0;
// Standard deviations between people, as shares of the typical value.
const HEIGHT_CV: f64 = 0.055;
const CADENCE_CV: f64 = 0.06;
const STEP_LENGTH_CV: f64 = 0.08;
const RANGE_CV: f64 = 0.08;
const SEVERITY_CV: f64 = 0.15;
const UNSTEADINESS_CV: f64 = 0.25;
/// The standard deviation of the left step's share of the stride.
const TIME_SHARE_SD: f64 = 0.008;
/// How far a strap sits askew about each axis: a standard deviation.
const MOUNTING_SD_DEG: f64 = 10.0;

impl WalkerParams {
    /// A person of 1.75 m with sensors on the shanks, at the pace and rhythm usual for `gait`.
    pub fn typical(gait: Gait) -> Self {
        let healthy = Self { gait, placement: Placement::Shank, ..Self::default() };
        let (cadence_spm, step_length_m, left_step_time_share, step_time_cv) = match gait {
            Gait::Normal => return healthy,
            Gait::VerySlow => (60.0, 0.42, 0.5, 0.05),
            Gait::Parkinsonian => (122.0, 0.32, 0.5, 0.05),
            Gait::HemiplegicRight => (76.0, 0.4, 0.43, 0.05),
            Gait::HemiplegicLeft => (76.0, 0.4, 0.57, 0.05),
            Gait::Equinus => (108.0, 0.5, 0.5, 0.04),
            Gait::GluteusMaximusRight => (90.0, 0.56, 0.47, 0.03),
            Gait::GluteusMaximusLeft => (90.0, 0.56, 0.53, 0.03),
            Gait::Running => (158.0, 0.95, 0.5, 0.015),
        };
        Self { cadence_spm, step_length_m, left_step_time_share, step_time_cv, ..healthy }
    }

    /// Draws a person around [`typical`](Self::typical): size, pace, rhythm, ranges of movement,
    /// severity and how each leg's sensor sits.
    ///
    /// One `person` has the same traits in every gait. It is also the [`seed`](Self::seed): change
    /// that afterwards for another walk by the same person.
    pub fn person(gait: Gait, person: u64) -> Self {
        let typical = Self::typical(gait);
        let mut chance = Normal::new(person, Stream::Person);
        let mut stray = |sd: f64| sd * chance.draw().clamp(-FURTHEST, FURTHEST);
        let (size, severity) = (1.0 + stray(HEIGHT_CV), 1.0 + stray(SEVERITY_CV));
        let limp = severity * (typical.left_step_time_share - 0.5);
        let [left, right] = [(); 2].map(|()| {
            let [x, y, z] = [(); 3].map(|()| (stray(MOUNTING_SD_DEG).to_radians() / 2.0).tan());
            [1.0, x, y, z]
        });
        Self {
            height_m: typical.height_m * size,
            cadence_spm: typical.cadence_spm * (1.0 + stray(CADENCE_CV)),
            step_length_m: typical.step_length_m * size * (1.0 + stray(STEP_LENGTH_CV)),
            left_step_time_share: 0.5 + limp + stray(TIME_SHARE_SD),
            step_time_cv: typical.step_time_cv * (1.0 + stray(UNSTEADINESS_CV)),
            leg_ranges: [(); 3].map(|()| 1.0 + stray(RANGE_CV)),
            severity,
            mounting_wxyz: left,
            right_mounting_wxyz: Some(right),
            seed: person,
            ..typical
        }
    }
}
