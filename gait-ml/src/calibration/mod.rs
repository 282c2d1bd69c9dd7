//! Fits the thresholds of a walking detector to labelled recordings, after Ray et al. (JMIR Form Res
//! 2025;9:e68669).
//!
//! 1. Each subject is left out in turn. That is one fold.
//! 2. A tree-structured Parzen estimator (TPE) searches the detector's parameters for the best F1 over the
//!    other subjects' whole seconds, each with the label at its middle.
//! 3. The best values are scored on the subject left out.
//! 4. The folds' values are averaged and rounded.
//!
//! The paper does not say how a fold's subjects make one F1; here their seconds are pooled. The deviations:
//! - The starting values are the first trial, so no fold ends worse on its own data than it began.
//! - Each parameter is rounded to its own precision, in every trial too. The paper's one decimal is as
//!   coarse as the amplitude threshold is large.
//! - A fold whose subjects only walk, or never do, has nothing to learn from. It keeps the starting
//!   values and stays out of the average.

mod calibrator;
mod labelled;
mod performance;
mod report;
mod search;

pub use calibrator::{CalibrationParams, Calibrator};
pub use labelled::LabelledRecording;
pub use performance::{Performance, Spread};
pub use report::{Comparison, Fold, Parameter, Report};
