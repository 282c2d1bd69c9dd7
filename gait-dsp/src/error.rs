//! What can go wrong, and the checks that find it.

use crate::vector::all_finite;

/// The result of a signal-processing operation.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a signal or a parameter was refused.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The signal has no samples.
    #[error("the signal is empty; at least one sample is needed")]
    Empty,
    /// A sample is NaN or infinite.
    #[error("sample {index} is {value}; every sample must be finite")]
    #[non_exhaustive]
    NonFinite {
        /// Position of the first such sample.
        index: usize,
        /// Its value.
        value: f64,
    },
    /// The signal is no longer than the default padding of a zero-phase filter.
    #[error("the signal has {len} samples; it must be longer than the padding of {padding}")]
    #[non_exhaustive]
    TooShort {
        /// Samples in the signal.
        len: usize,
        /// Samples of padding at each end.
        padding: usize,
    },
    /// A cut-off is not between zero and half the sampling rate.
    #[error(
        "the cut-off is {cutoff_hz} Hz; it must be above 0 and below the Nyquist frequency of {nyquist_hz} Hz"
    )]
    #[non_exhaustive]
    Cutoff {
        /// The cut-off asked for.
        cutoff_hz: f64,
        /// Half the sampling rate.
        nyquist_hz: f64,
    },
    /// A parameter is outside its range.
    #[error("{name} is {value}; it must be {allowed}")]
    #[non_exhaustive]
    Parameter {
        /// Which parameter.
        name: &'static str,
        /// The value given.
        value: f64,
        /// The values allowed.
        allowed: &'static str,
    },
    /// Two slices that belong together differ in length.
    #[error("{name} has {found} samples; it must have {expected}, as the signal does")]
    #[non_exhaustive]
    LengthMismatch {
        /// Which slice.
        name: &'static str,
        /// Its length.
        found: usize,
        /// The length of the signal.
        expected: usize,
    },
    /// A time stamp is not finite, or not later than the one before it.
    #[error("time {index} is {time_s} s; times must be finite and strictly increasing")]
    #[non_exhaustive]
    TimeOrder {
        /// Position of the time stamp.
        index: usize,
        /// Its value.
        time_s: f64,
    },
    /// The result would not fit in memory.
    #[error("the result would have {samples:e} samples, more than can be allocated")]
    #[non_exhaustive]
    TooLarge {
        /// Length of the result.
        samples: f64,
    },
    /// The input is finite, but the result is not.
    #[error("the result is beyond the range of f64 (1.8e308); scale the signal down")]
    Overflow,
}

pub(crate) fn require(
    holds: bool,
    name: &'static str,
    value: f64,
    allowed: &'static str,
) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::Parameter { name, value, allowed }) }
}

pub(crate) fn check_positive(name: &'static str, value: f64) -> Result<()> {
    require(value.is_finite() && value > 0.0, name, value, "finite and above 0")
}

pub(crate) fn check_length(name: &'static str, found: usize, expected: usize) -> Result<()> {
    if found == expected { Ok(()) } else { Err(Error::LengthMismatch { name, found, expected }) }
}

pub(crate) fn check_signal(signal: &[f64]) -> Result<()> {
    if signal.is_empty() {
        return Err(Error::Empty);
    }
    if all_finite(signal) { Ok(()) } else { Err(non_finite_cause(signal)) }
}

/// Explains why a computation on `signal` met a value that is not finite.
pub(crate) fn non_finite_cause(signal: &[f64]) -> Error {
    match signal.iter().position(|value| !value.is_finite()) {
        Some(index) => Error::NonFinite { index, value: signal[index] },
        None => Error::Overflow,
    }
}

pub(crate) fn finite_result(result: Vec<f64>) -> Result<Vec<f64>> {
    if all_finite(&result) { Ok(result) } else { Err(Error::Overflow) }
}

/// Empties a `result` that is not finite, and looks for the cause in the `signal` it came from.
pub(crate) fn check_result(result: &mut Vec<f64>, signal: &[f64]) -> Result<()> {
    if all_finite(result) {
        return Ok(());
    }
    result.clear();
    Err(non_finite_cause(signal))
}
