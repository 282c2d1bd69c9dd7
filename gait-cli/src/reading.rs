//! The options that say what a file does not say itself.

use crate::failure::Failure;
use gait_core::Gravity;
use gait_io::{AccUnit, Columns, DateOrder, GyrUnit, ReadOptions, TimeUnit};
use std::path::PathBuf;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Reading, where the file does not say")]
pub(crate) struct ReadArguments {
    /// The sampling rate of a file without time stamps
    #[arg(long, value_name = "HZ", value_parser = rate_hz)]
    rate_hz: Option<f64>,
    /// The unit of acceleration: m/s2, g, mg, or the counts in one g, such as 256/g
    #[arg(long, value_name = "UNIT")]
    acc_unit: Option<AccUnit>,
    /// The unit of angular rate: deg/s or rad/s
    #[arg(long, value_name = "UNIT")]
    gyr_unit: Option<GyrUnit>,
    /// The unit of time stamps: s, ms, us or ns
    #[arg(long, value_name = "UNIT")]
    time_unit: Option<TimeUnit>,
    /// The order of day, month and year: dmy, mdy or ymd
    #[arg(long, value_name = "ORDER")]
    date_order: Option<DateOrder>,
    /// Each column's role, by position (time,-,acc_x,acc_y,acc_z) or by name (acc_x=Ax,...)
    #[arg(long, value_name = "ROLES", allow_hyphen_values = true)]
    columns: Option<Columns>,
    /// Whether the acceleration holds gravity: included or removed
    #[arg(long, value_name = "STATE", value_parser = gravity)]
    gravity: Option<Gravity>,
}

impl ReadArguments {
    pub(crate) fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.rate_hz = self.rate_hz;
        options.acc_unit = self.acc_unit;
        options.gyr_unit = self.gyr_unit;
        options.time_unit = self.time_unit;
        options.date_order = self.date_order;
        options.columns.clone_from(&self.columns);
        options.gravity = self.gravity;
        options
    }
}

/// Standard input ends, so it can be one recording at most.
pub(crate) fn check_standard_input<'a>(
    paths: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<(), Failure> {
    match paths.into_iter().filter(|path| path.as_os_str() == "-").count() {
        0 | 1 => Ok(()),
        _ => Err(Failure::usage("standard input (-) can be given only once")),
    }
}

fn rate_hz(text: &str) -> Result<f64, &'static str> {
    let rate_hz = text.parse().ok().filter(|rate_hz: &f64| rate_hz.is_finite() && *rate_hz > 0.0);
    rate_hz.ok_or("it must be a number above zero")
}

fn gravity(text: &str) -> Result<Gravity, &'static str> {
    match text {
        "included" => Ok(Gravity::Included),
        "removed" => Ok(Gravity::Removed),
        _ => Err("it must be included or removed"),
    }
}
