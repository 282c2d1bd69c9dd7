//! The pipeline from outside, on simulated walkers.
#![allow(clippy::unwrap_used)]

mod crnn;
mod legs;
mod outcomes;
mod preset_file;
mod quaternions;
mod stream;
mod wrist;
