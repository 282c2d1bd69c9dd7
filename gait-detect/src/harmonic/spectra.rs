//! What is kept of each second: its amplitude and the peaks of its spectrum.

use super::magnitude::Magnitude;
use gait_core::{Error, Result};
use std::ops::Range;

/// The spectrum runs from 0.5 to 4.45 Hz in steps of 0.05 Hz.
pub(super) const BINS: usize = 80;
pub(super) const BINS_A_HERTZ: f64 = 20.0;
const LOWEST_HZ: f64 = 0.5;

pub(super) fn bin_hz(bin: usize) -> f64 {
    (LOWEST_HZ * BINS_A_HERTZ + bin as f64) / BINS_A_HERTZ
}

pub(super) fn bin_spm(bin: usize) -> f64 {
    (60.0 * bin_hz(bin)).round()
}

pub(super) fn nearest_bin(frequency_hz: f64) -> usize {
    ((frequency_hz - LOWEST_HZ) * BINS_A_HERTZ).round() as usize
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Peak {
    pub(super) bin: usize,
    pub(super) power: f64,
}

/// The spectral peaks of a recording, which the harmonic detectors keep between the trials of a
/// calibration. See [`Tunable::prepare`](gait_core::Tunable::prepare).
#[derive(Debug, Clone)]
pub struct HarmonicSpectra {
    pub(super) start_s: f64,
    /// Only the seconds that reach this amplitude have peaks.
    pub(super) floor_g: f64,
    pub(super) method: Method,
    pub(super) amplitudes_g: Vec<f64>,
    /// Where each second's peaks lie in `peaks`.
    places: Vec<Range<usize>>,
    peaks: Vec<Peak>,
}

/// Whose spectra they are, and so whose rule judges them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    Published,
    Forest,
}

impl Method {
    fn name(self) -> &'static str {
        match self {
            Self::Published => "HarmonicWalking",
            Self::Forest => "ForestWalking",
        }
    }
}

impl HarmonicSpectra {
    /// The seconds of `magnitude`, as yet without peaks.
    pub(super) fn new(method: Method, magnitude: &Magnitude, floor_g: f64) -> Self {
        let amplitudes_g = magnitude.amplitudes_g();
        let places = vec![0..0; amplitudes_g.len()];
        Self {
            start_s: magnitude.start_s,
            floor_g,
            method,
            amplitudes_g,
            places,
            peaks: Vec::new(),
        }
    }

    pub(super) fn check_method(&self, method: Method) -> Result<()> {
        if self.method == method {
            return Ok(());
        }
        Err(Error::parameter("the maker of the spectra", self.method.name(), method.name()))
    }

    /// The seconds that need a spectrum, in order.
    pub(super) fn active_seconds(&self) -> Vec<usize> {
        let seconds = 0..self.amplitudes_g.len();
        seconds.filter(|&second| self.amplitudes_g[second] >= self.floor_g).collect()
    }

    /// Keeps the local maxima of a second's `power` that exceed `least`.
    pub(super) fn set_spectrum(&mut self, second: usize, power: &[f64], least: f64) {
        let first = self.peaks.len();
        for (bin, around) in (1..).zip(power.windows(3)) {
            if around[1] > around[0].max(around[2]).max(least) {
                self.peaks.push(Peak { bin, power: around[1] });
            }
        }
        self.places[second] = first..self.peaks.len();
    }

    pub(super) fn peaks(&self, second: usize) -> &[Peak] {
        &self.peaks[self.places[second].clone()]
    }
}
