#![doc = include_str!("../README.md")]

mod activity;
mod bump;
mod motion;
mod params;
mod random;
mod rotation;
mod segment;
mod sensor;
mod timeline;
mod trunk;
mod walker;

pub use activity::Activity;
pub use params::WalkerParams;
pub use walker::{Simulation, Walker};
