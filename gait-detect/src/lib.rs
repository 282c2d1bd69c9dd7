#![doc = include_str!("../README.md")]

mod activity;
mod signal;
mod stride;
mod trunk;

pub use stride::strides;
pub use trunk::{TrunkParams, TrunkSteps, TrunkWalking};

pub(crate) fn tune(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default)
}
