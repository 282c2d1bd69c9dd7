#![doc = include_str!("../README.md")]

mod analysis;
mod builder;
#[cfg(feature = "calibration")]
mod calibrate;
mod method;
mod pipeline;
mod preset;
#[cfg(feature = "serde")]
mod preset_file;
#[cfg(feature = "dataset")]
pub mod score;
mod second_grid;
mod stream;
mod warning;
mod window;

pub use analysis::{Analysis, BoutSummary, Summary};
pub use builder::PipelineBuilder;
pub use method::{Methods, StepLengthMethod, StepMethod, WalkingMethod};
pub use pipeline::Pipeline;
pub use preset::Preset;
pub use stream::Stream;
pub use warning::Warning;
