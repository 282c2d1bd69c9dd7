//! What each stretch of the recording is, as the background of a plot over time.

use crate::report::axis::Axis;
use crate::report::plot::{Key, Plot};
use gait_core::Interval;
use gait_io::StartTime;
use gait_pipeline::Analysis;

pub(super) const GAP: (Key, &str) = (Key::Area("gap"), "no data");
pub(super) const NON_WEAR: (Key, &str) = (Key::Area("non-wear"), "not worn");
pub(super) const BOUT: (Key, &str) = (Key::Area("bout"), "walking bout");

/// Each stretch is its start and its end, in seconds.
pub(super) struct Timeline {
    pub(super) start_s: f64,
    pub(super) end_s: f64,
    start_time: Option<StartTime>,
    pub(super) bouts: Vec<(f64, f64)>,
    pub(super) gaps: Vec<(f64, f64)>,
    pub(super) non_wear: Vec<(f64, f64)>,
}

impl Timeline {
    pub(super) fn new(analysis: &Analysis) -> Self {
        let ends = |all: &[Interval]| all.iter().map(|one| (one.start_s, one.end_s)).collect();
        let firsts = analysis.traces.iter().filter_map(|trace| trace.envelope.first());
        let start_s = firsts.map(|bin| bin.start_s).reduce(f64::min).unwrap_or(0.0);
        Self {
            start_s,
            end_s: start_s + analysis.summary.duration_s,
            start_time: analysis.start_time,
            bouts: analysis.bouts.iter().map(|bout| (bout.start_s, bout.end_s)).collect(),
            gaps: ends(&analysis.gaps),
            non_wear: ends(&analysis.non_wear),
        }
    }

    pub(super) fn axis(&self) -> Axis {
        Axis::time(self.start_s, self.end_s, self.start_time)
    }

    /// Hatches the time that says nothing of the wearer.
    pub(super) fn hatch(&self, plot: &mut Plot) {
        plot.bands("non-wear", &self.non_wear);
        plot.bands("gap", &self.gaps);
    }

    /// The keys of the hatches that this recording has.
    pub(super) fn hatch_keys(&self) -> impl Iterator<Item = (Key, &'static str)> {
        let keys = [(NON_WEAR, &self.non_wear), (GAP, &self.gaps)];
        keys.into_iter().filter(|(_, stretches)| !stretches.is_empty()).map(|(key, _)| key)
    }

    /// The share of each of `columns` equal parts of the recording that `stretches` cover.
    pub(super) fn shares(&self, stretches: &[(f64, f64)], columns: usize) -> Vec<f64> {
        let position =
            |time_s| columns as f64 * (time_s - self.start_s) / (self.end_s - self.start_s);
        let mut shares = vec![0.0; columns];
        for &(start_s, end_s) in stretches {
            let (from, to) = (position(start_s), position(end_s));
            let touched =
                shares.iter_mut().enumerate().take(to.ceil() as usize).skip(from as usize);
            for (column, share) in touched {
                *share += to.min(column as f64 + 1.0) - from.max(column as f64);
            }
        }
        shares
    }
}
