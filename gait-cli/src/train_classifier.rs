//! `gait train classifier`: a model of gait classes, with its scores.

use crate::report::{ReportOption, scores::classifier_page};
use crate::table::{Table, number};
use crate::{choice::OneOf, console, failure::Failure};
use gait_core::Placement;
use gait_io::Dataset;
use gait_ml::validation::Confusion;
use gait_pipeline::classify::{
    FeatureSet, GaitClassifier, Method, ProtocolScores, TrainingParams, TrainingReport,
};
use serde::Serialize;
use std::io::{self, Write};
use std::path::PathBuf;

const FEATURES_SHOWN: usize = 10;

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    /// A folder with an index.csv that gives each recording's class, and both legs' files
    dataset: PathBuf,
    /// The model file to write
    #[arg(long, value_name = "MODEL")]
    out: PathBuf,
    /// The kind of model
    #[arg(long, value_name = "C", value_parser = OneOf(Method::ALL), default_value_t)]
    classifier: Method,
    /// What describes a stride; the published set depends on how the sensors are mounted
    #[arg(long, value_name = "SET", value_parser = OneOf(FeatureSet::ALL), default_value_t)]
    features: FeatureSet,
    /// The same seed gives the same model
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Print one line of JSON, with every feature's importance
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    page: ReportOption,
}

/// The line of `--json`.
#[derive(Serialize)]
struct Output<'a> {
    dataset: &'a str,
    placement: Placement,
    #[serde(flatten)]
    params: TrainingParams,
    #[serde(flatten)]
    report: &'a TrainingReport,
}

pub(crate) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let dataset = Dataset::open(&arguments.dataset).map_err(Failure::file)?;
    console::check_folder_of(&arguments.out)?;
    arguments.page.check(Some(&arguments.out))?;
    let mut params = TrainingParams::default();
    params.classifier = arguments.classifier;
    params.feature_set = arguments.features;
    params.seed = arguments.seed;
    let progress = console::progress(0, "steps");
    let trained = GaitClassifier::train(&dataset, params.clone(), |done, total| {
        progress.set_length(total as u64);
        progress.set_position(done as u64);
    });
    drop(progress);
    let (model, report) = trained.map_err(|error| Failure::in_file(&arguments.dataset, error))?;
    model.save(&arguments.out).map_err(Failure::file)?;

    for warning in &report.warnings {
        console::warning(&arguments.dataset, warning);
    }
    let (dataset, placement) = (&*arguments.dataset.to_string_lossy(), model.placement());
    let mut parameters = serde_json::json!(params);
    parameters["placement"] = placement.name().into();
    let written = arguments.page.write(|| classifier_page(dataset, &report, &parameters));
    written.and(print(arguments, &Output { dataset, placement, params, report: &report }))
}

fn print(arguments: &Arguments, output: &Output<'_>) -> Result<(), Failure> {
    if arguments.json {
        return console::print_json(output);
    }
    let Output { dataset, placement, params, report } = output;
    console::print(|out| {
        let (classifier, set, file) =
            (params.classifier, params.feature_set, arguments.out.display());
        writeln!(out, "{dataset} ({placement}, {classifier}, {set} features) -> {file}")?;
        write_report(out, report)
    })
}

fn write_report(out: &mut dyn Write, report: &TrainingReport) -> io::Result<()> {
    let TrainingReport { subjects, recordings, strides, subjects_left_out: left_out, .. } = report;
    writeln!(out, "{subjects} subjects, {recordings} recordings, {strides} pairs of strides")?;
    let folds = left_out.folds;
    writeln!(out, "\nSubjects left out ({folds} folds): what to expect for someone new")?;
    write!(out, "{}", scores(left_out))?;
    write_confusion(out, &left_out.strides)?;
    if let Some(same) = &report.same_subjects {
        writeln!(
            out,
            "\nSame people, other recordings ({} folds): the paper's protocol",
            same.folds
        )?;
        write!(out, "{}", scores(same))?;
    } else {
        writeln!(out, "\nSame people, other recordings: nobody has two recordings of one class")?;
    }
    let mut features = Table::new(["Most important features", "share"]);
    for feature in report.importances.iter().take(FEATURES_SHOWN) {
        features.push([feature.feature.clone(), number(feature.importance, 3)]);
    }
    write!(out, "{features}")
}

pub(crate) fn scores(ProtocolScores { strides, recordings, .. }: &ProtocolScores) -> Table<7> {
    let mut table =
        Table::new(["Class", "strides", "precision", "recall", "F1", "recordings", "vote F1"]);
    for (stride, vote) in strides.classes.iter().zip(&recordings.classes) {
        table.push([
            stride.class.clone(),
            stride.support.to_string(),
            number(stride.precision, 3),
            number(stride.recall, 3),
            number(stride.f1, 3),
            vote.support.to_string(),
            number(vote.f1, 3),
        ]);
    }
    for (name, stride, vote) in [
        ("macro F1", strides.macro_f1, recordings.macro_f1),
        ("accuracy", strides.accuracy, recordings.accuracy),
    ] {
        let blank = String::new;
        table.push([
            name.into(),
            blank(),
            blank(),
            blank(),
            number(stride, 3),
            blank(),
            number(vote, 3),
        ]);
    }
    table
}

/// The columns are numbered, as nine names side by side would not fit a terminal.
fn write_confusion(out: &mut dyn Write, confusion: &Confusion) -> io::Result<()> {
    let cells =
        |counts: &[usize]| counts.iter().map(|count| format!("{count:>6}")).collect::<String>();
    let numbers: Vec<usize> = (1..=confusion.classes.len()).collect();
    let mut table = Table::new(["Strides of \\ taken for", &cells(&numbers)]);
    for ((number, class), counts) in numbers.iter().zip(&confusion.classes).zip(&confusion.matrix) {
        table.push([format!("{number} {}", class.class), cells(counts)]);
    }
    write!(out, "{table}")
}
