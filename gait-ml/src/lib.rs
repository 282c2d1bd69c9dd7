#![doc = include_str!("../README.md")]

#[cfg(feature = "calibration")]
pub mod calibration;
#[cfg(feature = "crnn")]
pub mod crnn;
#[cfg(feature = "crnn")]
mod crnn_walking;
mod labels;
#[cfg(feature = "trees")]
mod model;
#[cfg(any(feature = "crnn", feature = "trees"))]
mod model_file;
#[cfg(feature = "trees")]
mod table;
pub mod validation;

#[cfg(feature = "crnn")]
pub use crnn_walking::CrnnWalking;
pub use labels::Labels;
#[cfg(any(feature = "crnn", feature = "trees"))]
pub use model_file::ModelFile;
#[cfg(feature = "trees")]
pub use {
    model::{ClassWeights, ExtraTreesParams, Method, Model},
    table::Table,
};

/// The shared types and traits, so that this crate can be the only dependency.
pub use gait_core;
