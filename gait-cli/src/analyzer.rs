//! One recording of a list, from its files to its figures, days and warnings.

use crate::calendar::DayArguments;
use crate::cohort::{self, Labels, Member, Setup};
use crate::seconds::{self, Run};
use crate::{failure::Failure, methods::Stages};
use gait_core::{Interval, Placement, Side, Step, Turn};
use gait_io::{ReadOptions, StartTime};
use gait_pipeline::{Analysis, Pipeline, Summary, Warning};
use gait_spatiotemporal::{BoutSummary, Day, StrideMeans, StrideParameters};
use serde::Serialize;
use serde_json::{Value, json};
use std::collections::BTreeMap;

pub(crate) const VERSION: &str = env!("CARGO_PKG_VERSION");

/// What holds for all recordings of a run.
#[derive(Debug)]
pub(crate) struct Analyzer {
    pub(crate) stages: Stages,
    pub(crate) days: DayArguments,
    pub(crate) read_options: ReadOptions,
    /// The reading options as they were given.
    pub(crate) reading: Value,
    pub(crate) model_checksum: Option<String>,
}

/// A recording that is ready to be analysed.
#[derive(Debug)]
pub(crate) struct Plan<'a> {
    pub(crate) labels: &'a Labels,
    pub(crate) setup: &'a Setup,
    /// Everything but the samples on which the result depends.
    pub(crate) parameters: Value,
    pipeline: Pipeline,
    days: DayArguments,
}

#[derive(Debug)]
pub(crate) struct Findings {
    pub(crate) analysis: Analysis,
    pub(crate) days: Vec<Day>,
    pub(crate) warnings: Vec<String>,
}

/// One line of `--json`, and `result.json`.
#[derive(Serialize)]
pub(crate) struct Output<'a> {
    version: &'static str,
    #[serde(flatten)]
    labels: &'a Labels,
    placement: Placement,
    start_time: Option<StartTime>,
    parameters: &'a Value,
    /// The means of each leg that has a sensor and strides.
    legs: &'a BTreeMap<Side, StrideMeans>,
    summary: &'a Summary,
    days: &'a [Day],
    gaps: &'a [Interval],
    non_wear: &'a [Interval],
    bouts: &'a [BoutSummary],
    turns: Option<&'a [Turn]>,
    steps: &'a [Step],
    strides: &'a [StrideParameters],
    seconds: Vec<Run>,
    warnings: &'a [String],
}

impl Analyzer {
    /// Fails if the member's row is bad, or the options do not suit its placement or its legs.
    pub(crate) fn plan<'a>(&self, member: &'a Member) -> Result<Plan<'a>, Failure> {
        let setup = member.setup.as_ref().map_err(Failure::file)?;
        let pipeline = self
            .pipeline(setup)
            .map_err(|cause| Failure::file(format_args!("{}: {cause}", member.labels.file)))?;
        let mut days = self.days;
        days.utc_offset_h = setup.utc_offset_h;
        let mut parameters = json!(pipeline.settings());
        parameters["sides"] = cohort::sensors(&setup.files).map(|(side, _)| json!(side)).collect();
        parameters["model_xxh128"] = json!(self.model_checksum);
        parameters["reading"] = self.reading.clone();
        parameters["days"] = json!(days);
        Ok(Plan { labels: &member.labels, setup, parameters, pipeline, days })
    }

    pub(crate) fn pipeline(&self, setup: &Setup) -> Result<Pipeline, Failure> {
        let pipeline = self.stages.pipeline(setup.placement, setup.body).map_err(Failure::usage)?;
        for side in [Side::Left, Side::Right] {
            if cohort::sensors(&setup.files).any(|(leg, _)| leg == Some(side)) {
                pipeline.stream_leg(side).map_err(Failure::usage)?;
            } else if self.stages.has_swing_axis_of(side) {
                return Err(Failure::usage(format!("--swing-axis-{side} needs --{side}")));
            }
        }
        Ok(pipeline.with_read_options(self.read_options.clone()))
    }
}

impl Plan<'_> {
    pub(crate) fn analyze(&self) -> Result<Findings, Failure> {
        let mut analysis =
            self.pipeline.analyze_files(&self.setup.files).map_err(|cause| self.failure(cause))?;
        let mut warnings = analysis.warnings.iter().map(with_remedy).collect();
        let days = (self.days.days(&mut analysis, &mut warnings))
            .map_err(|cause| Failure::file(format_args!("{}: {cause}", self.labels.file)))?;
        Ok(Findings { analysis, days, warnings })
    }

    fn failure(&self, cause: gait_core::Error) -> Failure {
        match &self.setup.files {
            gait_io::Files::Single(path) if cohort::manifest::is_one(path) => Failure::file(
                format_args!("{cause}; if it lists recordings, give it as --manifest"),
            ),
            _ => Failure::file(cause),
        }
    }

    pub(crate) fn output<'a>(&'a self, findings: &'a Findings) -> Output<'a> {
        let Findings { analysis, days, warnings } = findings;
        Output {
            version: VERSION,
            labels: self.labels,
            placement: self.setup.placement,
            start_time: analysis.start_time,
            parameters: &self.parameters,
            legs: &analysis.legs,
            summary: &analysis.summary,
            days,
            gaps: &analysis.gaps,
            non_wear: &analysis.non_wear,
            bouts: &analysis.bouts,
            turns: analysis.turns.as_deref(),
            steps: &analysis.steps,
            strides: &analysis.strides,
            seconds: seconds::runs(&analysis.seconds),
            warnings,
        }
    }
}

/// The library knows nothing of options, so the one that helps is named here.
fn with_remedy(warning: &Warning) -> String {
    match warning {
        Warning::UnknownBodySize => format!("{warning}; give --height-m or --leg-length-m"),
        _ => warning.to_string(),
    }
}
