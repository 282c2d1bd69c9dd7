#![doc = include_str!("../README.md")]

#[cfg(feature = "calibration")]
pub mod calibration;
mod labels;
#[cfg(feature = "trees")]
mod model;
#[cfg(feature = "trees")]
mod model_file;
#[cfg(feature = "trees")]
mod table;
pub mod validation;

pub use labels::Labels;
#[cfg(feature = "trees")]
pub use {
    model::{ClassWeights, ExtraTrees, ExtraTreesParams, Method, Model},
    model_file::ModelFile,
    table::Table,
};
