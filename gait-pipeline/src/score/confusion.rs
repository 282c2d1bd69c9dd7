//! The ratios that describe a detector.

/// Hits, false alarms and misses, as counts or as times.
#[derive(Clone, Copy)]
pub(super) struct Confusion {
    pub(super) hits: f64,
    pub(super) false_alarms: f64,
    pub(super) misses: f64,
}

impl Confusion {
    pub(super) fn f1(self) -> Option<f64> {
        ratio(2.0 * self.hits, 2.0 * self.hits + self.false_alarms + self.misses)
    }

    pub(super) fn sensitivity(self) -> Option<f64> {
        ratio(self.hits, self.hits + self.misses)
    }

    pub(super) fn precision(self) -> Option<f64> {
        ratio(self.hits, self.hits + self.false_alarms)
    }
}

/// `None` when the whole is nothing.
pub(super) fn ratio(part: f64, whole: f64) -> Option<f64> {
    (whole > 0.0).then(|| part / whole)
}
