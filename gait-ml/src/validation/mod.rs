//! Scoring a classifier on people it has not seen: folds, metrics, and the vote over a recording.

mod confusion;
mod folds;
mod vote;

pub use confusion::{ClassScores, Confusion};
pub use folds::Folds;
pub use vote::{Vote, most_probable};
