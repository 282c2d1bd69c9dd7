use std::path::{Path, PathBuf};
use std::{fmt, io};

/// The result of reading.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a file could not be read, and where in it. The message includes the cause.
#[derive(Debug)]
pub struct Error {
    path: PathBuf,
    line: Option<u64>,
    column: Option<Box<str>>,
    kind: Box<ErrorKind>,
}

/// The cause of an [`Error`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The file cannot be opened, read or unpacked.
    #[error("{0}")]
    Io(io::Error),
    /// The header lacks a column.
    #[error("there is no column {name}; the header is {header:?}")]
    #[non_exhaustive]
    MissingColumn {
        /// The column.
        name: String,
        /// The beginning of the header.
        header: String,
    },
    /// The file holds something other than its layout allows.
    #[error("found {found}, but expected {expected}")]
    #[non_exhaustive]
    Content {
        /// What it holds.
        found: String,
        /// What is allowed.
        expected: String,
    },
    /// The acceleration is in another unit, or gravity was removed and there are no quaternions.
    #[error(
        "gravity reads {found:.2}, but must be near 9.81: acceleration has to be in m/s² \
         (multiply values in g by 9.80665), and may lack gravity only in a file with quaternions"
    )]
    #[non_exhaustive]
    Gravity {
        /// The size of the steady part of the acceleration, in the file's unit.
        found: f64,
    },
    /// The values do not make a recording, a body or a placement.
    #[error("{0}")]
    Invalid(gait_core::Error),
}

impl ErrorKind {
    pub(crate) fn content(found: impl ToString, expected: impl ToString) -> Self {
        Self::Content { found: found.to_string(), expected: expected.to_string() }
    }
}

impl Error {
    pub(crate) fn new(path: &Path, kind: ErrorKind) -> Self {
        Self { path: path.into(), line: None, column: None, kind: Box::new(kind) }
    }

    pub(crate) fn at_line(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }

    pub(crate) fn in_column(self, column: &str) -> Self {
        Self { column: Some(column.into()), ..self }
    }

    /// The file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The line, counted from 1, if the fault lies in one.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// The name of the column, if the fault lies in one.
    pub fn column(&self) -> Option<&str> {
        self.column.as_deref()
    }

    /// The cause.
    pub fn kind(&self) -> &ErrorKind {
        &self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.path.display())?;
        if let Some(line) = self.line {
            write!(f, ", line {line}")?;
        }
        if let Some(column) = &self.column {
            write!(f, ", column {column}")?;
        }
        write!(f, ": {}", self.kind)
    }
}

impl std::error::Error for Error {}
