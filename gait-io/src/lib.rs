#![doc = include_str!("../README.md")]

#[cfg(feature = "zip")]
mod archive;
#[cfg(any(feature = "cwa", feature = "geneactiv", feature = "gt3x"))]
mod binary;
mod clock;
mod columnar;
mod columns;
mod dataset;
mod delimited;
mod error;
mod frames;
mod gravity;
mod grid;
mod gyroscope;
mod input;
mod inspection;
mod join;
mod open;
mod options;
mod rate_watch;
mod reader;
mod reference;
mod repair;
mod row;
mod scan;
mod sensor_csv;
mod source;
mod start_time;
mod stored;
mod table;
mod text;
mod units;
mod warning;

pub use columns::Columns;
pub use dataset::{Dataset, Entry, Files};
pub use error::{Error, ErrorKind, Result};
pub use inspection::{Finding, Inspection, inspect};
pub use options::{AccUnit, DateOrder, GyrUnit, ReadOptions, TimeUnit};
pub use reader::{Reader, read};
pub use reference::{Label, ReferenceBout, ReferenceStride};
pub use sensor_csv::write_csv;
pub use start_time::StartTime;
pub use warning::Warning;

/// The shared types and traits, so that this crate can be the only dependency.
pub use gait_core;
