#![doc = include_str!("../README.md")]

mod clock;
mod dataset;
mod error;
mod gravity;
mod grid;
mod reader;
mod reference;
mod row;
mod sensor_csv;
mod table;
mod warning;

pub use dataset::{Dataset, Entry, Files};
pub use error::{Error, ErrorKind, Result};
pub use reader::{ReadOptions, Reader, read};
pub use reference::{Label, ReferenceBout, ReferenceStride};
pub use sensor_csv::write_csv;
pub use warning::Warning;
