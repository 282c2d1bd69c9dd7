#![doc = include_str!("../README.md")]

mod cycle;
mod length;
mod stride;
mod variability;

pub use cycle::GaitCycle;
pub use length::{HarmonicPendulum, IntegratedPendulum, IntegratedPendulumParams, StatureRatio};
pub use stride::{StrideMeans, StrideParameters};
pub use variability::Variability;
