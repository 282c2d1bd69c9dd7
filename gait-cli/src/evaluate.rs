//! `gait evaluate`: the pipeline scored against the references of a data set.

use crate::reading::ReadArguments;
use crate::{console, evaluation_tables, failure::Failure, methods::MethodArguments};
use gait_io::Dataset;
use gait_pipeline::score::{self, Evaluation};
use serde::Serialize;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    /// A folder with an index.csv, the recordings and their references
    dataset: PathBuf,
    /// Print one line of JSON, with the figures of each recording too
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    methods: MethodArguments,
    #[command(flatten)]
    reading: ReadArguments,
}

/// The line of `--json`.
#[derive(Serialize)]
struct Output<'a> {
    dataset: &'a str,
    #[serde(flatten)]
    evaluation: &'a Evaluation,
}

pub(crate) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let evaluation = evaluate(arguments)?;
    warn(&arguments.dataset, &evaluation);
    let dataset = &*arguments.dataset.to_string_lossy();
    if arguments.json {
        return console::print_json(&Output { dataset, evaluation: &evaluation });
    }
    console::print(|out| {
        writeln!(out, "{dataset} ({})", recordings(evaluation.recordings.len()))?;
        evaluation_tables::write(out, &evaluation)
    })
}

fn evaluate(arguments: &Arguments) -> Result<Evaluation, Failure> {
    let stages = arguments.methods.stages()?;
    let dataset = Dataset::open(&arguments.dataset).map_err(Failure::file)?;
    let progress = console::progress(dataset.entries().len(), "recordings");
    score::evaluate(
        &dataset,
        |entry| {
            Ok(stages
                .pipeline(entry.placement, entry.body)?
                .with_read_options(arguments.reading.options()))
        },
        || progress.inc(1),
    )
    .map_err(|error| Failure::in_file(&arguments.dataset, error))
}

/// Prints each distinct warning once: one that holds for a whole set would fill the screen.
fn warn(dataset: &Path, evaluation: &Evaluation) {
    let mut ids_by_warning = BTreeMap::<&str, Vec<&str>>::new();
    for recording in &evaluation.recordings {
        for warning in &recording.warnings {
            ids_by_warning.entry(warning).or_default().push(&recording.id);
        }
    }
    for (warning, mut ids) in ids_by_warning {
        ids.dedup();
        let subject = match ids[..] {
            [id] => format!("recording {id}"),
            _ => recordings(ids.len()),
        };
        console::warning(dataset, format_args!("{subject}: {warning}"));
    }
}

fn recordings(count: usize) -> String {
    format!("{count} recording{}", if count == 1 { "" } else { "s" })
}
