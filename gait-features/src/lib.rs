#![doc = include_str!("../README.md")]

mod stride;

pub use stride::{Channels, FeatureSet, PreparedLegs, StrideFeatures, StridePair};
