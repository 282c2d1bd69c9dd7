//! The built program, run as a user runs it, on simulated files.
#![cfg(test)]

mod analyze;
mod calibrate;
mod classify;
mod crnn;
mod evaluate;
mod folder;
mod gravity_free;
mod inspect;
mod legs;
mod report;
mod rewritten;
mod simulate;
mod usage;
mod wrist;
