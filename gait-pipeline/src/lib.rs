#![doc = include_str!("../README.md")]

mod alignment;
mod analysis;
mod bounce;
mod builder;
mod built_in;
#[cfg(feature = "calibration")]
mod calibrate;
#[cfg(feature = "classify")]
pub mod classify;
mod coverage;
#[cfg(feature = "crnn")]
pub mod crnn;
#[cfg(feature = "files")]
mod files;
mod legs;
mod limb_swing;
mod method;
mod pipeline;
mod preset;
#[cfg(feature = "serde")]
mod preset_file;
mod quaternions;
#[cfg(feature = "files")]
pub mod score;
mod second_grid;
mod settings;
mod stream;
mod trace;
mod track;
mod warning;
mod window;

pub use alignment::align;
pub use analysis::{Analysis, Summary};
pub use builder::PipelineBuilder;
#[cfg(feature = "files")]
pub use files::AlignedLegs;
pub use gait_detect::SwingAxis;
pub use gait_spatiotemporal::{BoutSummary, Day, DayParams};
pub use method::{Methods, StepLengthMethod, StepMethod, WalkingMethod};
pub use pipeline::Pipeline;
pub use preset::Preset;
pub use settings::Settings;
pub use stream::Stream;
pub use trace::{Extremes, Trace};
pub use warning::Warning;

/// The shared types and traits, so that this crate can be the only dependency.
pub use gait_core;
