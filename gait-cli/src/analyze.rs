//! `gait analyze`: each file goes block by block from the reader into the pipeline.

use crate::seconds::{self, Run};
use crate::{analysis_tables, choice::OneOf, console, failure::Failure, methods::MethodArguments};
use gait_core::{Body, Placement, Step};
use gait_io::{ReadOptions, Reader};
use gait_pipeline::{Analysis, BoutSummary, Pipeline, Summary, Warning};
use gait_spatiotemporal::StrideParameters;
use serde::Serialize;
use std::path::{Path, PathBuf};

#[derive(Debug, clap::Args)]
#[command(allow_negative_numbers = true)]
pub(crate) struct Arguments {
    /// Recordings of one person and one placement: CSV, plain or gzipped
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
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
}

/// One line of `--json`.
#[derive(Serialize)]
struct Output<'a> {
    file: &'a str,
    placement: Placement,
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
    let mut outcome = Ok(());
    let mut first = true;
    for path in &arguments.files {
        let (analysis, warnings) = match analyze(path, &pipeline) {
            Ok(result) => result,
            Err(failure) => {
                failure.report();
                outcome = Err(Failure::AlreadyReported);
                continue;
            }
        };
        for warning in &warnings {
            console::warning(path, warning);
        }
        match print(arguments, path, &analysis, &warnings, first) {
            // A closed pipe must not hide that an earlier file failed.
            Err(Failure::ClosedPipe) => break,
            printed => printed?,
        }
        first = false;
    }
    outcome
}

/// The analysis, with the warnings of both the reader and the pipeline.
fn analyze(path: &Path, pipeline: &Pipeline) -> Result<(Analysis, Vec<String>), Failure> {
    let in_file = |error| Failure::in_file(path, error);
    let mut reader = Reader::open(path, &ReadOptions::default()).map_err(Failure::file)?;
    let mut stream = pipeline.stream();
    for block in &mut reader {
        stream.push(block.map_err(Failure::file)?.span()).map_err(in_file)?;
    }
    let analysis = stream.finish().map_err(in_file)?;
    let mut read = reader.warnings();
    // The pipeline reports the reader's holes, as gaps.
    read.retain(|warning| !matches!(warning, gait_io::Warning::Holes { .. }));
    let mut warnings: Vec<_> = read.iter().map(ToString::to_string).collect();
    warnings.extend(analysis.warnings.iter().map(with_remedy));
    Ok((analysis, warnings))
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
        let Analysis { summary, bouts, steps, strides, seconds, .. } = analysis;
        let seconds = &seconds::runs(seconds);
        let output = Output { file, placement, summary, bouts, steps, strides, seconds, warnings };
        return console::print_json(&output);
    }
    console::print(|out| {
        let separator = if first { "" } else { "\n" };
        writeln!(out, "{separator}{file} ({placement})")?;
        analysis_tables::write(out, analysis)
    })
}
