#![doc = include_str!("../README.md")]

#[cfg(feature = "calibration")]
pub mod calibration;
