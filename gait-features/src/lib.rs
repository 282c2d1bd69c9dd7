#![doc = include_str!("../README.md")]

mod stride;
mod window;

pub use stride::{Channels, FeatureSet, PreparedLegs, StrideFeatures, StridePair};
pub use window::{Motion, Variation, WindowFeatures, WindowFrame, WindowParams};

/// The shared types and traits, so that this crate can be the only dependency.
pub use gait_core;
