#![doc = include_str!("../README.md")]

mod clock;
mod columns;
mod dataset;
mod error;
mod gravity;
mod grid;
mod options;
mod reader;
mod reference;
mod row;
mod sensor_csv;
mod source;
mod start_time;
mod table;
mod warning;

pub use columns::Columns;
pub use dataset::{Dataset, Entry, Files};
pub use error::{Error, ErrorKind, Result};
pub use options::{AccUnit, DateOrder, GyrUnit, ReadOptions, TimeUnit};
pub use reader::{Reader, read};
pub use reference::{Label, ReferenceBout, ReferenceStride};
pub use sensor_csv::write_csv;
pub use start_time::StartTime;
pub use warning::Warning;
