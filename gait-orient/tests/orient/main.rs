//! Rotations and axes, against SciPy and on simulated sensors.
#![cfg(test)]

mod orientation;
mod rotations;
mod scipy;
mod upright;
