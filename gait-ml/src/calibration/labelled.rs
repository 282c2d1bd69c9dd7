//! A recording as the trials see it: the detector's preparation and a label for each second.

use super::performance::Counts;
use gait_core::{Bout, Error, Result, Span, Tunable};
use std::{fmt, ops::Range};

/// A length of 299.9999999 s is 300 s with a rounding error.
const ROUNDING_S: f64 = 1e-6;

/// What [`Calibrator::prepare`](super::Calibrator::prepare) keeps of a recording.
pub struct LabelledRecording<T: Tunable> {
    pub(super) subject: String,
    pub(super) group: Option<String>,
    pub(super) prepared: T::Prepared,
    pub(super) seconds: LabelledSeconds,
}

impl<T: Tunable> LabelledRecording<T> {
    pub(super) fn score(&self, detector: &T) -> Result<Counts> {
        Ok(self.seconds.score(&detector.detect_prepared(&self.prepared)?.bouts))
    }
}

impl<T: Tunable> fmt::Debug for LabelledRecording<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("LabelledRecording");
        fields.field("subject", &self.subject).field("group", &self.group).finish_non_exhaustive()
    }
}

/// The whole seconds of the clock that a signal covers.
pub(super) struct LabelledSeconds {
    first_s: f64,
    /// `None` is not scored.
    walking: Vec<Option<bool>>,
    /// The counts when nothing is detected.
    pub(super) totals: Counts,
}

impl LabelledSeconds {
    pub(super) fn new(signal: Span<'_>, labels: &[(Bout, bool)]) -> Result<Self> {
        let first_s = (signal.start_s() - ROUNDING_S).ceil();
        let count = ((signal.end_s() + ROUNDING_S).floor() - first_s) as usize;
        let mut seconds = Self { first_s, walking: vec![None; count], totals: Counts::default() };
        let mut last_end_s = f64::NEG_INFINITY;
        for (label, walking) in labels {
            if !(last_end_s <= label.start_s && label.start_s <= label.end_s) {
                let found = format!("from {} s to {} s", label.start_s, label.end_s);
                return Err(Error::parameter("a label", found, "in order and without overlap"));
            }
            last_end_s = label.end_s;
            let inside = seconds.with_middle_in(label);
            *if *walking { &mut seconds.totals.walking } else { &mut seconds.totals.other } +=
                inside.len();
            seconds.walking[inside].fill(Some(*walking));
        }
        Ok(seconds)
    }

    fn with_middle_in(&self, bout: &Bout) -> Range<usize> {
        let edge =
            |time_s: f64| ((time_s - self.first_s - 0.5).ceil() as usize).min(self.walking.len());
        edge(bout.start_s)..edge(bout.end_s)
    }

    fn score(&self, detected: &[Bout]) -> Counts {
        let (mut counts, mut next) = (self.totals, 0);
        for second in detected.iter().flat_map(|bout| self.with_middle_in(bout)) {
            // No second counts twice, even if a detector's bouts overlap.
            if second >= next {
                next = second + 1;
                counts.hits += usize::from(self.walking[second] == Some(true));
                counts.false_alarms += usize::from(self.walking[second] == Some(false));
            }
        }
        counts
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use gait_core::Recording;

    #[test]
    fn a_whole_second_takes_the_label_at_its_middle() {
        // From 0.3 s to 7.9 s. Second 1 is rest, 2 to 4 are walking, 5 has no label, 6 is rest.
        let recording = Recording::new(10.0, [0.0, 0.0, 9.8].map(|value| vec![value; 76])).unwrap();
        let recording = recording.with_start_s(0.3).unwrap();
        let labels = [(0.0, 2.5, false), (2.5, 5.5, true), (6.2, 90.0, false)]
            .map(|(start_s, end_s, walking)| (Bout::new(start_s, end_s), walking));
        let seconds = LabelledSeconds::new(recording.span(), &labels).unwrap();
        let counts =
            seconds.score(&[Bout::new(0.0, 3.4), Bout::new(2.0, 3.0), Bout::new(4.0, 6.0)]);
        assert_eq!(counts, Counts { walking: 3, other: 2, hits: 2, false_alarms: 1 });

        assert!(LabelledSeconds::new(recording.span(), &[labels[1], labels[0]]).is_err());
    }
}
