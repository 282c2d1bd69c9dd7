//! What a pipeline finds in one recording, reduced to what is scored.

use crate::Pipeline;
use gait_core::{Bout, Error, Result, Side, Step};
use gait_io::{Entry, Files, ReadOptions, Reader};
use std::path::Path;

#[derive(Default)]
pub(super) struct Detected {
    /// Where the samples end.
    pub(super) end_s: f64,
    /// Those of two legs may overlap.
    pub(super) bouts: Vec<Bout>,
    pub(super) contacts: Vec<Step>,
    pub(super) strides: Vec<DetectedStride>,
    pub(super) steps: usize,
    pub(super) warnings: Vec<String>,
}

pub(super) struct DetectedStride {
    pub(super) middle_s: f64,
    pub(super) cadence_spm: f64,
    pub(super) stride_length_m: Option<f64>,
    pub(super) speed_mps: Option<f64>,
    pub(super) stance_s: Option<f64>,
}

impl Detected {
    pub(super) fn run(pipeline: &Pipeline, entry: &Entry) -> Result<Self> {
        let mut detected = Self::default();
        match &entry.files {
            Files::Single(path) => detected.add_file(pipeline, path, None)?,
            Files::Pair { left, right } => {
                detected.add_file(pipeline, left, Some(Side::Left))?;
                detected.add_file(pipeline, right, Some(Side::Right))?;
            }
            _ => return Err(Error::other("only one sensor, or one on each leg, can be scored")),
        }
        Ok(detected)
    }

    /// `leg` is given for one file of a pair, all of whose contacts are that leg's.
    fn add_file(&mut self, pipeline: &Pipeline, path: &Path, leg: Option<Side>) -> Result<()> {
        let mut reader = Reader::open(path, &ReadOptions::default()).map_err(Error::other)?;
        let mut stream = pipeline.stream();
        for block in &mut reader {
            let block = block.map_err(Error::other)?;
            stream.push(block.span())?;
            self.end_s = self.end_s.max(block.span().end_s());
        }
        let analysis = stream.finish()?;

        // The pipeline reports the reader's holes, as gaps.
        let is_hole = |warning: &_| matches!(warning, gait_io::Warning::Holes { .. });
        self.warnings
            .extend(reader.warnings().iter().filter(|w| !is_hole(w)).map(ToString::to_string));
        self.warnings.extend(analysis.warnings.iter().map(ToString::to_string));
        self.steps += if leg.is_some() { analysis.steps.len() } else { analysis.summary.steps };
        self.bouts.extend(analysis.bouts.iter().map(|bout| Bout::new(bout.start_s, bout.end_s)));
        let contact = |step: &Step| Step::new(step.time_s, leg.or(step.side));
        self.contacts.extend(analysis.steps.iter().map(contact));
        self.strides.extend(analysis.strides.iter().map(|stride| DetectedStride {
            middle_s: stride.start_s.midpoint(stride.end_s),
            cadence_spm: stride.cadence_spm,
            stride_length_m: stride.stride_length_m,
            speed_mps: stride.speed_mps,
            stance_s: stride.cycle.stance_s,
        }));
        Ok(())
    }
}
