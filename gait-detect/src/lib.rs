#![doc = include_str!("../README.md")]

mod activity;
mod signal;
mod stride;
mod trunk;

pub use stride::strides;
pub use trunk::{TrunkParams, TrunkSteps, TrunkWalking};
