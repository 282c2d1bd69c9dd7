use std::{ops::RangeInclusive, path::Path};

/// The result of a stage.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a recording could not be built, or a stage could not run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter has a value that makes no sense. Built by [`Error::parameter`].
    #[error("{name} is {found}, but must be {allowed}")]
    #[non_exhaustive]
    Parameter {
        /// The parameter.
        name: String,
        /// Its value.
        found: String,
        /// The values that are allowed.
        allowed: String,
    },
    /// A recording has no samples.
    #[error("the recording has no samples")]
    Empty,
    /// A channel is longer or shorter than the others.
    #[error("{channel} has {found} samples, but {expected} are expected")]
    #[non_exhaustive]
    Length {
        /// The channel.
        channel: &'static str,
        /// Its length.
        found: usize,
        /// The length of the first axis of acceleration.
        expected: usize,
    },
    /// A sample is NaN, infinite, or far beyond the range of any sensor.
    #[error("{channel} is {found:?} at sample {index}, but must be finite and within ±{limit:e}")]
    #[non_exhaustive]
    Sample {
        /// The channel.
        channel: &'static str,
        /// The position of the sample.
        index: usize,
        /// Its value.
        found: f64,
        /// The largest magnitude allowed.
        limit: f64,
    },
    /// The recording lacks something that a stage needs. Built by [`Error::unsuitable`].
    #[error("{stage} needs {needs}, but the recording {found}")]
    #[non_exhaustive]
    Unsuitable {
        /// The stage.
        stage: String,
        /// What it needs, and why.
        needs: String,
        /// What the recording has or is.
        found: String,
    },
    /// Any other cause. Built by [`Error::other`].
    #[error(transparent)]
    Other(Box<dyn std::error::Error + Send + Sync>),
}

impl Error {
    /// Reads "`name` is `found`, but must be `allowed`".
    pub fn parameter(name: &str, found: impl ToString, allowed: impl ToString) -> Self {
        Self::Parameter {
            name: name.into(),
            found: found.to_string(),
            allowed: allowed.to_string(),
        }
    }

    /// Reads "`stage` needs `needs`, but the recording `found`".
    pub fn unsuitable(stage: &str, needs: impl ToString, found: impl ToString) -> Self {
        Self::Unsuitable { stage: stage.into(), needs: needs.to_string(), found: found.to_string() }
    }

    /// Wraps another error, or a message.
    pub fn other(source: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::Other(source.into())
    }

    /// The same message, after the path of the file that it concerns.
    #[must_use]
    pub fn in_file(self, path: impl AsRef<Path>) -> Self {
        Self::other(format!("{}: {self}", path.as_ref().display()))
    }

    /// Checks a parameter against its range.
    ///
    /// # Errors
    /// [`Error::Parameter`] if `value` is outside `allowed`, or NaN.
    pub fn check_range(name: &str, value: f64, allowed: RangeInclusive<f64>) -> Result<()> {
        if allowed.contains(&value) {
            return Ok(());
        }
        Err(Self::parameter(name, value, format!("from {} to {}", allowed.start(), allowed.end())))
    }
}
