use crate::{Result, Span, Walking};
use std::ops::RangeInclusive;

/// A walking detector whose thresholds can be searched.
///
/// The work that no threshold affects is done once, in [`prepare`](Self::prepare), so that a trial is cheap.
pub trait Tunable: Sized + Send + Sync {
    /// What is kept of a recording between trials, such as its spectra.
    type Prepared: Send + Sync;

    /// The parameters to search.
    fn search_space(&self) -> Vec<Dimension>;

    /// The present value of each dimension.
    fn values(&self) -> Vec<f64>;

    /// The same detector with one new value for each dimension.
    ///
    /// # Errors
    /// The values are too few or too many, or contradict each other.
    fn with_values(&self, values: &[f64]) -> Result<Self>;

    /// Does the work that is the same for all values in the search space.
    ///
    /// # Errors
    /// The signal lacks a channel or the rate that the method needs.
    fn prepare(&self, signal: Span<'_>) -> Result<Self::Prepared>;

    /// The walking that this detector finds in the signal that was prepared.
    ///
    /// # Errors
    /// `prepared` was made for another search space.
    fn detect_prepared(&self, prepared: &Self::Prepared) -> Result<Walking>;
}

/// One parameter of a search space.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Dimension {
    /// The parameter's name, with its unit.
    pub name: String,
    /// The values to try.
    pub range: RangeInclusive<f64>,
    /// The decimal places that the parameter is given to; 0 for a count.
    pub decimals: u8,
}

impl Dimension {
    /// The parameter `name`, searched over `range` to `decimals` places.
    pub fn new(name: &str, range: RangeInclusive<f64>, decimals: u8) -> Self {
        Self { name: name.into(), range, decimals }
    }

    /// `value` at this parameter's precision, kept within its range.
    pub fn round(&self, value: f64) -> f64 {
        let scale = 10f64.powi(self.decimals.into());
        ((value * scale).round() / scale).max(*self.range.start()).min(*self.range.end())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_rounded_into_the_range() {
        let dimension = Dimension::new("floor_g", 0.1..=0.5, 1);
        assert_eq!([0.01, 0.26, 9.0].map(|value| dimension.round(value)), [0.1, 0.3, 0.5]);
    }
}
