#![doc = include_str!("../README.md")]

mod analysis;
mod builder;
mod method;
mod pipeline;
#[cfg(feature = "dataset")]
pub mod score;
mod stream;
mod warning;
mod window;

pub use analysis::{Analysis, BoutSummary, Summary};
pub use builder::PipelineBuilder;
pub use method::{Methods, StepLengthMethod, StepMethod, WalkingMethod};
pub use pipeline::Pipeline;
pub use stream::Stream;
pub use warning::Warning;
