//! Features of a left and a right stride.

mod cycle;
mod extractor;
mod frame;
mod intensity;
mod kinematic;
mod measure;
mod published;
mod selection;
mod signals;
mod trajectory;

pub use extractor::{PreparedLegs, StrideFeatures, StridePair};
pub use selection::{Channels, FeatureSet};

/// What needs something, in an error.
const STAGE: &str = "the stride feature extractor";
