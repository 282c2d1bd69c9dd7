#![doc = include_str!("../README.md")]

mod stride;
mod window;

pub use stride::{Channels, FeatureSet, PreparedLegs, StrideFeatures, StridePair};
pub use window::{Motion, Variation, WindowFeatures, WindowFrame, WindowParams};
