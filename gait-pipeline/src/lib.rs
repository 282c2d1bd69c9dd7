#![doc = include_str!("../README.md")]

mod alignment;
mod analysis;
mod bounce;
mod builder;
#[cfg(feature = "calibration")]
mod calibrate;
#[cfg(feature = "classify")]
pub mod classify;
#[cfg(feature = "crnn")]
pub mod crnn;
#[cfg(feature = "dataset")]
mod files;
mod legs;
mod method;
mod pipeline;
mod preset;
#[cfg(feature = "serde")]
mod preset_file;
mod quaternions;
#[cfg(feature = "dataset")]
pub mod score;
mod second_grid;
mod stream;
mod track;
mod warning;
mod window;

pub use alignment::align;
pub use analysis::{Analysis, BoutSummary, Summary};
pub use builder::PipelineBuilder;
#[cfg(feature = "dataset")]
pub use files::AlignedLegs;
pub use gait_detect::SwingAxis;
pub use method::{Methods, StepLengthMethod, StepMethod, WalkingMethod};
pub use pipeline::Pipeline;
pub use preset::Preset;
pub use stream::Stream;
pub use warning::Warning;
