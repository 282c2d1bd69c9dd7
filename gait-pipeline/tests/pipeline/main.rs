//! The pipeline from outside, on simulated walkers.
#![cfg(test)]

mod contracts;
mod crnn;
mod legs;
mod outcomes;
mod preset_file;
mod quaternions;
mod stream;
mod wrist;
