//! Features of a left and a right stride.

mod cycle;
mod extractor;
mod kinematic;
mod published;
mod selection;
mod signals;
mod trajectory;

pub use extractor::{PreparedLegs, StrideFeatures, StridePair};
pub use selection::{Channels, FeatureSet};

/// What needs something, in an error.
const STAGE: &str = "the stride feature extractor";
