use crate::{Analysis, PipelineBuilder, Stream, Warning};
use gait_core::{Body, Placement, Result, Span, StepDetector, StepLengthModel, WalkingDetector};
use std::fmt;

/// The stages for one sensor and one wearer. It keeps no state, so it serves any number of recordings.
pub struct Pipeline {
    pub(crate) placement: Placement,
    pub(crate) body: Body,
    pub(crate) window_s: f64,
    pub(crate) walking: Box<dyn WalkingDetector>,
    pub(crate) steps: Option<Box<dyn StepDetector>>,
    pub(crate) step_length: Option<Box<dyn StepLengthModel>>,
}

impl Pipeline {
    /// Starts from the defaults for `placement`.
    pub fn builder(placement: Placement) -> PipelineBuilder {
        PipelineBuilder::new(placement)
    }

    /// Analyses a recording that is in memory.
    ///
    /// # Errors
    /// The recording is empty, or lacks a channel or the rate that a stage needs.
    pub fn analyze(&self, signal: Span<'_>) -> Result<Analysis> {
        let mut stream = self.stream();
        stream.push(signal)?;
        stream.finish()
    }

    /// Begins a recording that comes in blocks.
    pub fn stream(&self) -> Stream<'_> {
        Stream::new(self)
    }

    /// The warnings that hold for any recording.
    pub(crate) fn warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if self.step_length.is_some() && self.body.height_m().is_none() {
            warnings.push(Warning::UnknownBodySize);
        }
        if matches!(self.placement, Placement::Chest | Placement::Abdomen) {
            warnings.push(Warning::UntestedPlacement(self.placement));
        }
        warnings
    }
}

impl fmt::Debug for Pipeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Pipeline");
        fields.field("placement", &self.placement).field("body", &self.body).finish_non_exhaustive()
    }
}
