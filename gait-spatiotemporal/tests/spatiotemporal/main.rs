//! Each figure on a case whose answer is worked out in the test.
#![allow(clippy::unwrap_used)]

mod bout;
mod days;
mod rhythm;
mod step_length;
mod turns;
