#![doc = include_str!("../README.md")]

mod arctangent;
mod body_axes;
mod census;
mod euler;
mod gravity;
mod leg_axes;
mod orientation;
mod quaternion;
mod slow_gravity;
mod trend;
mod unwrap;
mod upright;

pub use body_axes::BodyAxes;
pub use census::QuaternionCensus;
pub use euler::{EulerAngles, EulerSeries};
pub use gravity::{remove_gravity, restore_gravity};
pub use leg_axes::LegAxes;
pub use orientation::{Orientation, OrientationSource};
pub use quaternion::Quaternion;
pub use unwrap::unwrap_angles;
pub use upright::Upright;

/// The shared types and traits, so that this crate can be the only dependency.
pub use gait_core;
