use crate::{Analysis, PipelineBuilder, Settings, Stream, Warning, alignment};
use gait_core::{
    Error, Placement, Result, Side, Span, StepDetector, StepLengthModel, WalkingDetector,
};
use gait_spatiotemporal::TurnDetector;
use std::{collections::BTreeMap, fmt, sync::Arc};

/// The stages for one placement and one wearer. It keeps no state, so it serves any number of recordings.
pub struct Pipeline {
    pub(crate) settings: Settings,
    pub(crate) walking: Arc<dyn WalkingDetector>,
    /// The walking detector cannot judge a shorter stretch.
    pub(crate) shortest_s: f64,
    pub(crate) steps: Option<Arc<dyn StepDetector>>,
    pub(crate) may_count_strides: bool,
    pub(crate) step_length: Option<Arc<dyn StepLengthModel>>,
    pub(crate) turns: Option<TurnDetector>,
    pub(crate) keep_traces: bool,
    /// The stages of each leg that has a swing axis of its own.
    pub(crate) legs: BTreeMap<Side, Self>,
    #[cfg(feature = "files")]
    pub(crate) read_options: gait_io::ReadOptions,
}

impl Pipeline {
    /// Starts from the defaults for `placement`.
    pub fn builder(placement: Placement) -> PipelineBuilder {
        PipelineBuilder::new(placement)
    }

    /// How it was set up.
    pub fn settings(&self) -> &Settings {
        &self.settings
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
        Stream::new(self, None)
    }

    /// Analyses the recordings of both legs, which are in memory and on one clock.
    ///
    /// Their rates and ends may differ. Samples from before both have started are dropped, and times
    /// stay on their clock; [`align`](crate::align) counts them from that start.
    ///
    /// # Errors
    /// As [`analyze`](Self::analyze), or the placement is not on a leg, or the legs do not overlap in time.
    pub fn analyze_legs(&self, left: Span<'_>, right: Span<'_>) -> Result<Analysis> {
        let start_s = alignment::common_start_s(left, right)?;
        let fed = |side, signal| {
            let mut stream = self.stream_leg(side)?;
            stream.push(alignment::since(signal, start_s)).map(|()| stream)
        };
        let (left, right) = rayon::join(|| fed(Side::Left, left), || fed(Side::Right, right));
        left?.finish_with(right?)
    }

    /// Begins the recording of one leg, to be finished alone or [with the other](Stream::finish_with).
    ///
    /// # Errors
    /// The placement is not on a leg.
    pub fn stream_leg(&self, side: Side) -> Result<Stream<'_>> {
        if !self.settings.placement.is_leg() {
            let allowed = "one of thigh, shank, ankle, foot for a left or a right leg";
            return Err(Error::parameter("the placement", self.settings.placement, allowed));
        }
        Ok(Stream::new(self.legs.get(&side).unwrap_or(self), Some(side)))
    }

    /// The warnings that hold for any recording.
    pub(crate) fn warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if self.step_length.is_some() && self.settings.body.height_m().is_none() {
            warnings.push(Warning::UnknownBodySize);
        }
        if self.may_count_strides {
            warnings.push(Warning::StepsMayBeStrides);
        }
        if matches!(self.settings.placement, Placement::Chest | Placement::Abdomen) {
            warnings.push(Warning::UntestedPlacement(self.settings.placement));
        }
        warnings
    }
}

impl fmt::Debug for Pipeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pipeline").field("settings", &self.settings).finish_non_exhaustive()
    }
}
