//! Notices where the rate of the rows leaves the rate of the clock.

use crate::Warning;
use crate::clock::{Clock, median};

/// The rate is judged once in this many rows,
const STRETCH_ROWS: usize = 1024;
/// from so many spans of `SPAN_ROWS` rows, whose median a hole does not move.
const SPANS: usize = 7;
const SPAN_ROWS: usize = 32;
/// Drift, jitter and lost rows stay within this factor; a device's next setting lies beyond it.
const CHANGE_FACTOR: f64 = 1.4;

pub(crate) struct RateWatch {
    rate_hz: f64,
    /// The time and the rate of the first stretch at another rate.
    change: Option<(f64, f64)>,
}

impl RateWatch {
    pub(crate) fn new(clock: Clock) -> Self {
        Self { rate_hz: clock.rate_hz, change: None }
    }

    pub(crate) fn watch(&mut self, stamps_s: &[f64]) {
        for stretch in stamps_s.chunks(STRETCH_ROWS).filter(|s| s.len() > SPANS * SPAN_ROWS) {
            let mut spans_s: [f64; SPANS] = std::array::from_fn(|span| {
                stretch[(span + 1) * SPAN_ROWS] - stretch[span * SPAN_ROWS]
            });
            let rate_hz = median(&mut spans_s).map_or(self.rate_hz, |s| SPAN_ROWS as f64 / s);
            if rate_hz.max(self.rate_hz) > CHANGE_FACTOR * rate_hz.min(self.rate_hz) {
                self.change.get_or_insert((stretch[0], rate_hz));
            }
        }
    }

    pub(crate) fn warning(&self) -> Option<Warning> {
        let (at_s, rate_hz) = self.change?;
        let what = format!(
            "the rate changes: it is {rate_hz:.1} Hz at {at_s:.0} s, and all samples are brought to \
             {:.1} Hz",
            self.rate_hz
        );
        Some(Warning::Note { what })
    }
}
