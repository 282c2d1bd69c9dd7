//! `gait analyze`: each file goes block by block from the reader into the pipeline.

use crate::reading::{self, ReadArguments};
use crate::seconds::{self, Run};
use crate::{analysis_tables, choice::OneOf, console, failure::Failure, methods::MethodArguments};
use gait_core::{Body, Placement, Side, Step};
use gait_io::{Files, StartTime};
use gait_pipeline::{Analysis, BoutSummary, Summary, Warning};
use gait_spatiotemporal::{StrideMeans, StrideParameters};
use serde::Serialize;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

#[derive(Debug, clap::Args)]
#[command(allow_negative_numbers = true)]
pub(crate) struct Arguments {
    /// Recordings of one person and one placement: a file, an export's folder or zip, or - for standard input
    #[arg(value_name = "FILE", required_unless_present_any = ["left", "right"])]
    #[arg(conflicts_with_all = ["left", "right"])]
    files: Vec<PathBuf>,
    /// The recording of the left leg; with --right, both must be stamped by one clock
    #[arg(long, value_name = "FILE")]
    left: Option<PathBuf>,
    /// The recording of the right leg
    #[arg(long, value_name = "FILE")]
    right: Option<PathBuf>,
    /// Where the sensor was worn; how it was turned does not matter
    #[arg(long, value_name = "P", value_parser = OneOf(Placement::ALL))]
    placement: Placement,
    /// The wearer's height in metres; lengths and speeds need this or the leg length
    #[arg(long, value_name = "H")]
    height_m: Option<f64>,
    /// The wearer's leg length in metres, from the floor to the hip joint
    #[arg(long, value_name = "L")]
    leg_length_m: Option<f64>,
    /// Print one line of JSON for each file, with every step and stride
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    methods: MethodArguments,
    #[command(flatten)]
    reading: ReadArguments,
}

/// One line of `--json`.
#[derive(Serialize)]
struct Output<'a> {
    file: &'a str,
    placement: Placement,
    start_time: Option<StartTime>,
    /// The means of each leg that has a sensor and strides.
    legs: &'a BTreeMap<Side, StrideMeans>,
    summary: &'a Summary,
    bouts: &'a [BoutSummary],
    steps: &'a [Step],
    strides: &'a [StrideParameters],
    seconds: &'a [Run],
    warnings: &'a [String],
}

pub(crate) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let body = Body::new(arguments.height_m, arguments.leg_length_m).map_err(Failure::usage)?;
    let stages = arguments.methods.stages()?;
    let pipeline = stages.pipeline(arguments.placement, body).map_err(Failure::usage)?;
    let pipeline = pipeline.with_read_options(arguments.reading.options());
    for (side, file) in [(Side::Left, &arguments.left), (Side::Right, &arguments.right)] {
        if file.is_some() {
            pipeline.stream_leg(side).map_err(Failure::usage)?;
        } else if stages.has_swing_axis_of(side) {
            return Err(Failure::usage(format!("--swing-axis-{side} needs --{side}")));
        }
    }
    let paths = arguments.files.iter().chain(&arguments.left).chain(&arguments.right);
    reading::check_standard_input(paths)?;
    let mut outcome = Ok(());
    let mut first = true;
    for (name, files) in arguments.recordings() {
        let analysis = match pipeline.analyze_files(&files) {
            Ok(analysis) => analysis,
            Err(error) => {
                Failure::file(error).report();
                outcome = Err(Failure::AlreadyReported);
                continue;
            }
        };
        let warnings: Vec<_> = analysis.warnings.iter().map(with_remedy).collect();
        for warning in &warnings {
            console::warning(&name, warning);
        }
        match print(arguments, &name, &analysis, &warnings, first) {
            // A closed pipe must not hide that an earlier file failed.
            Err(Failure::ClosedPipe) => break,
            printed => printed?,
        }
        first = false;
    }
    outcome
}

impl Arguments {
    /// The files of each recording, after the name that it has in the output.
    fn recordings(&self) -> Vec<(PathBuf, Files)> {
        let leg = |side, path: PathBuf| vec![(path.clone(), Files::Leg { side, path })];
        match (self.left.clone(), self.right.clone()) {
            (Some(left), Some(right)) => {
                let name = format!("{} and {}", left.display(), right.display());
                vec![(name.into(), Files::Pair { left, right })]
            }
            (Some(path), None) => leg(Side::Left, path),
            (None, Some(path)) => leg(Side::Right, path),
            (None, None) => {
                self.files.iter().map(|path| (path.clone(), Files::Single(path.clone()))).collect()
            }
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

fn print(
    arguments: &Arguments,
    path: &Path,
    analysis: &Analysis,
    warnings: &[String],
    first: bool,
) -> Result<(), Failure> {
    let (file, placement) = (&*path.to_string_lossy(), arguments.placement);
    if arguments.json {
        let Analysis { summary, legs, bouts, steps, strides, seconds, .. } = analysis;
        let seconds = &seconds::runs(seconds);
        let output = Output {
            file,
            placement,
            start_time: analysis.start_time,
            legs,
            summary,
            bouts,
            steps,
            strides,
            seconds,
            warnings,
        };
        return console::print_json(&output);
    }
    console::print(|out| {
        let separator = if first { "" } else { "\n" };
        let start = analysis.start_time.map(|time| format!(", from {time}")).unwrap_or_default();
        writeln!(out, "{separator}{file} ({placement}{start})")?;
        analysis_tables::write(out, analysis)
    })
}
