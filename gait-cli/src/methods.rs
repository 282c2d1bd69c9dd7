//! The options that pick a method for each stage, shared by the commands that run the pipeline.

use crate::choice::OneOf;
use gait_core::{Body, Placement};
use gait_pipeline::{Methods, Pipeline, StepLengthMethod, StepMethod, WalkingMethod};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Methods (the placement picks the defaults)")]
pub(crate) struct MethodArguments {
    /// The walking detector
    #[arg(long, value_name = "M", value_parser = OneOf(WalkingMethod::ALL))]
    method: Option<WalkingMethod>,
    /// The step detector
    #[arg(long, value_name = "M", value_parser = OneOf(StepMethod::ALL))]
    step_method: Option<StepMethod>,
    /// The step-length model
    #[arg(long, value_name = "M", value_parser = OneOf(StepLengthMethod::ALL))]
    step_length: Option<StepLengthMethod>,
}

impl MethodArguments {
    pub(crate) fn pipeline(&self, placement: Placement, body: Body) -> gait_core::Result<Pipeline> {
        let mut methods = Methods::default();
        methods.walking = self.method;
        methods.steps = self.step_method;
        methods.step_length = self.step_length;
        Pipeline::builder(placement).body(body).methods(methods).build()
    }
}
