//! `gait simulate`: the recording of a simulated walker, written as CSV.

use crate::{choice::OneOf, failure::Failure};
use flate2::{Compression, write::GzEncoder};
use gait_core::{Placement, Side, Span};
use gait_sim::{Activity, Gait, Walker, WalkerParams};
use std::path::{Path, PathBuf};
use std::{fs::File, io};

#[derive(Debug, clap::Args)]
#[command(allow_negative_numbers = true)]
pub(crate) struct Arguments {
    /// Where the sensor is worn
    #[arg(long, value_name = "P", value_parser = OneOf(Placement::ALL))]
    placement: Placement,
    /// The leg that wears it; the same seed with the other side gives the same walk's other leg
    #[arg(long, value_name = "SIDE", default_value = "left", ignore_case = true)]
    side: Leg,
    /// How the legs move; it also sets the usual cadence, step length and rhythm
    #[arg(long, value_name = "G", value_parser = OneOf(Gait::ALL), default_value_t)]
    gait: Gait,
    /// The CSV file to write or replace; gzipped if its name ends in .gz
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Seconds of walking
    #[arg(long, value_name = "S", default_value_t = 30.0)]
    walk_s: f64,
    /// Seconds of standing before the walk, and again after it
    #[arg(long, value_name = "S", default_value_t = 5.0)]
    rest_s: f64,
    /// Samples a second
    #[arg(long, value_name = "R", default_value_t = WalkerParams::default().rate_hz)]
    rate_hz: f64,
    /// The walker's height in metres
    #[arg(long, value_name = "H", default_value_t = WalkerParams::default().height_m)]
    height_m: f64,
    /// Steps a minute [default: the gait's, 110 for normal]
    #[arg(long, value_name = "C")]
    cadence_spm: Option<f64>,
    /// The mean step length in metres [default: the gait's, 0.7 for normal]
    #[arg(long, value_name = "L")]
    step_length_m: Option<f64>,
    /// The same seed gives the same recording
    #[arg(long, value_name = "N", default_value_t = WalkerParams::default().seed)]
    seed: u64,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Leg {
    Left,
    Right,
}

pub(crate) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let mut params = WalkerParams::typical(arguments.gait);
    params.side = match arguments.side {
        Leg::Left => Side::Left,
        Leg::Right => Side::Right,
    };
    params.placement = arguments.placement;
    params.rate_hz = arguments.rate_hz;
    params.height_m = arguments.height_m;
    params.cadence_spm = arguments.cadence_spm.unwrap_or(params.cadence_spm);
    params.step_length_m = arguments.step_length_m.unwrap_or(params.step_length_m);
    params.seed = arguments.seed;

    let rest = Activity::rest(arguments.rest_s);
    let mut activities = vec![rest, rest];
    if arguments.walk_s != 0.0 {
        activities.insert(1, Activity::walk(arguments.walk_s));
    }
    let walker = Walker::new(params).map_err(Failure::usage)?;
    let simulation = walker.simulate(&activities).map_err(Failure::usage)?;
    write(&arguments.out, simulation.recording.span()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::in_file(&arguments.out, error),
    })
}

fn write(path: &Path, span: Span<'_>) -> io::Result<()> {
    let file = File::create(path)?;
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz")) {
        let mut packed = GzEncoder::new(file, Compression::default());
        gait_io::write_csv(&mut packed, span)?;
        return packed.try_finish();
    }
    gait_io::write_csv(file, span)
}
