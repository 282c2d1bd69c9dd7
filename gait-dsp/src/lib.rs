#![doc = include_str!("../README.md")]

mod autocorrelation;
mod block_kernel;
mod butterworth;
mod causal;
mod error;
mod local_maxima;
mod long_buffer;
mod peak_spacing;
mod peaks;
mod range_tree;
mod resample;
mod section;
mod smoothing;
mod sos;
mod statistics;
mod trend;
mod vector;
mod zero_phase;

pub use autocorrelation::autocorrelation;
pub use butterworth::Band;
pub use causal::CausalFilter;
pub use error::{Error, Result};
pub use num_complex::Complex64;
pub use peaks::{Peak, PeakCriteria, find_peaks};
pub use resample::{resample, resample_uneven};
pub use smoothing::{gaussian_smooth, moving_average};
pub use sos::Sos;
pub use statistics::{mean, median, quantile, standard_deviation};
pub use trend::{cumulative_trapezoid, detrend};
pub use zero_phase::Padding;
