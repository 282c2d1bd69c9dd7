//! The extractor, and the prepared signals that it reads.

use super::selection::{Channels, FeatureSet};
use super::signals::Signals;
use super::{frame, kinematic, published};
use gait_core::{Error, FeatureExtractor, Result, Side, Span, Stride};
use gait_orient::LegAxes;

/// Turns a left and a right stride into a row of finite numbers.
///
/// [`prepare`](Self::prepare) a recording once, then [`extract`](FeatureExtractor::extract) each
/// of its [pairs](PreparedLegs::pair). The names depend only on the set and the channels.
#[derive(Debug, Clone)]
pub struct StrideFeatures {
    set: FeatureSet,
    channels: Channels,
    names: Vec<String>,
}

/// Both legs' signals after [`StrideFeatures::prepare`].
#[derive(Debug, Clone)]
pub struct PreparedLegs {
    set: FeatureSet,
    channels: Channels,
    legs: [Signals; 2],
}

/// A left and a right stride in [`PreparedLegs`].
#[derive(Debug, Clone, Copy)]
pub struct StridePair<'a> {
    prepared: &'a PreparedLegs,
    strides: [Stride; 2],
}

impl PreparedLegs {
    /// Two strides, on the clock of the spans that were prepared.
    pub fn pair(&self, left: Stride, right: Stride) -> StridePair<'_> {
        StridePair { prepared: self, strides: [left, right] }
    }
}

impl StrideFeatures {
    /// The features of `set` for recordings that have at least `channels`.
    ///
    /// # Errors
    /// The default set without a gyroscope.
    pub fn new(set: FeatureSet, mut channels: Channels) -> Result<Self> {
        let names = match set {
            FeatureSet::Published => published::names(channels),
            FeatureSet::Kinematic if channels.gyroscope => {
                channels.magnetometer = false;
                kinematic::names()?
            }
            FeatureSet::Kinematic => {
                return Err(Error::unsuitable(
                    "the kinematic feature set",
                    "a gyroscope on both legs (the published set does not)",
                    "has none",
                ));
            }
        };
        Ok(Self { set, channels, names })
    }

    /// The set of features.
    pub fn set(&self) -> FeatureSet {
        self.set
    }

    /// The sensors that the features use, which may be fewer than were offered.
    pub fn channels(&self) -> Channels {
        self.channels
    }

    /// Filters both legs and, for the default set, turns each into its own frame, found from its
    /// motion. The spans may differ in rate, start and length.
    ///
    /// # Errors
    /// A span lacks one of the [`channels`](Self::channels), is sampled below 10 Hz or is too short
    /// to filter. For the default set: its gravity was removed, or the leg does not swing.
    pub fn prepare(&self, left: Span<'_>, right: Span<'_>) -> Result<PreparedLegs> {
        self.prepare_with_axes(left, right, [None, None])
    }

    /// [`prepare`](Self::prepare) with the left and the right leg's axes, where they are known.
    /// The published set does not use them.
    ///
    /// # Errors
    /// As `prepare`.
    pub fn prepare_with_axes(
        &self,
        left: Span<'_>,
        right: Span<'_>,
        [left_axes, right_axes]: [Option<LegAxes>; 2],
    ) -> Result<PreparedLegs> {
        let leg = |span, side, axes| match self.set {
            FeatureSet::Published => published::prepare(span, self.channels),
            FeatureSet::Kinematic => frame::prepare(span, side, axes),
        };
        let legs = [leg(left, Side::Left, left_axes)?, leg(right, Side::Right, right_axes)?];
        Ok(PreparedLegs { set: self.set, channels: self.channels, legs })
    }

    fn check(&self, pair: &StridePair<'_>, columns: usize) -> Result<()> {
        if columns != self.names.len() {
            return Err(Error::parameter("the length of the row", columns, self.names.len()));
        }
        let &PreparedLegs { set, channels, .. } = pair.prepared;
        if (set, channels) != (self.set, self.channels) {
            let found = format!("for the {set} set with {channels:?}");
            let allowed = format!("for the {} set with {:?}", self.set, self.channels);
            return Err(Error::parameter("the legs' preparation", found, allowed));
        }
        for (stride, side) in pair.strides.iter().zip([Side::Left, Side::Right]) {
            if let Some(found) = stride.side.filter(|&found| found != side) {
                let (found, allowed) = (format!("{found:?}"), format!("{side:?}"));
                return Err(Error::parameter("the side of a stride in a pair", found, allowed));
            }
        }
        Ok(())
    }
}

impl FeatureExtractor<StridePair<'_>> for StrideFeatures {
    fn names(&self) -> &[String] {
        &self.names
    }

    fn extract(&self, pair: &StridePair<'_>, out: &mut [f64]) -> Result<()> {
        self.check(pair, out.len())?;
        let (legs, strides) = (&pair.prepared.legs, &pair.strides);
        match self.set {
            FeatureSet::Kinematic => kinematic::extract(legs, strides, out)?,
            FeatureSet::Published => {
                let (left, right) = out.split_at_mut(out.len() / 2);
                published::extract(&legs[0], self.channels, &strides[0], left)?;
                published::extract(&legs[1], self.channels, &strides[1], right)?;
            }
        }
        match self.names.iter().zip(out).find(|(_, value)| !value.is_finite()) {
            Some((name, value)) => Err(Error::parameter(name, value, "finite")),
            None => Ok(()),
        }
    }
}
