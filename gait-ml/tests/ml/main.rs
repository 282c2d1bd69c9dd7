//! Learning and its scores, on simulated data.
#![cfg(test)]

mod binary_scores;
mod calibration;
mod crnn_network;
mod crnn_walking;
mod models;
mod validation;
