//! The built program, run as a user runs it, on simulated files.
#![cfg(test)]

mod analyze;
mod calibrate;
mod classify;
mod evaluate;
mod folder;
mod legs;
mod simulate;
mod usage;
mod wrist;
