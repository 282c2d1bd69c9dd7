//! One leg's named measures, and how two legs' measures become columns.

use std::fmt::Arguments;

/// A spread below this, in any of the signals' units, is rounding: no sensor resolves it.
pub(super) const FLAT: f64 = 1e-9;

/// How a measure of the two legs enters the row.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Legs {
    /// As their mean.
    Mean,
    /// Also as left less right, which names the affected side, and as the size of that, which is
    /// the same whichever side it is.
    Contrasted,
}

impl Legs {
    pub(super) fn columns(self) -> &'static [&'static str] {
        match self {
            Self::Mean => &["mean"],
            Self::Contrasted => &["mean", "left_minus_right", "asymmetry"],
        }
    }
}

/// Takes each measure with its name. Names and values come from the same code, so they cannot fall
/// out of step; a name costs nothing unless it is formatted.
pub(super) trait Sink: FnMut(Arguments<'_>, Legs, f64) {}
impl<F: FnMut(Arguments<'_>, Legs, f64)> Sink for F {}

/// A value in units of a spread. A flat signal has no shape.
pub(super) fn ratio(value: f64, spread: f64) -> f64 {
    if spread > FLAT { value / spread } else { 0.0 }
}
