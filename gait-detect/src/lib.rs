#![doc = include_str!("../README.md")]

mod activity;
mod gated;
mod harmonic;
mod signal;
mod stride;
mod trunk;

pub use gated::{GatedEvidence, GatedParams, GatedWalking};
pub use harmonic::{ForestWalking, HarmonicParams, HarmonicSpectra, HarmonicWalking};
pub use stride::strides;
pub use trunk::{TrunkParams, TrunkSteps, TrunkWalking};
