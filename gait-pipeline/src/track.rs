//! What one sensor recorded, once its stream has ended.

use crate::{Warning, window::Findings};
use gait_core::Side;
use std::ops::Range;

pub(crate) struct Track {
    /// The leg, if the sensor is on one and it is known which.
    pub(crate) side: Option<Side>,
    pub(crate) findings: Findings,
    /// The stretches between gaps, in order.
    pub(crate) pieces: Vec<Range<f64>>,
    pub(crate) repairs: Vec<Warning>,
}

impl Track {
    /// From the first sample to the end of the last.
    pub(crate) fn extent(&self) -> Range<f64> {
        self.pieces.first().zip(self.pieces.last()).map_or(0.0..0.0, |(a, z)| a.start..z.end)
    }

    pub(crate) fn missing_s(&self) -> f64 {
        missing_s(&self.pieces)
    }

    pub(crate) fn warnings(&self) -> impl Iterator<Item = Warning> {
        let gaps =
            self.pieces.first().filter(|_| self.pieces.len() > 1).map(|first| Warning::Gaps {
                count: self.pieces.len() - 1,
                missing_s: self.missing_s(),
                first_s: first.end,
            });
        self.repairs.iter().cloned().chain(gaps)
    }
}

/// The time between `pieces`, which are in order.
pub(crate) fn missing_s(pieces: &[Range<f64>]) -> f64 {
    pieces.array_windows().fold(0.0, |sum, [before, after]| sum + after.start - before.end)
}
