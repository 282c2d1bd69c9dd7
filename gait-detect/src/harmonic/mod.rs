//! Walking from the peaks of a wavelet spectrum, after Straczkiewicz, Huang and Onnela
//! (npj Digital Medicine 6:29, 2023) and Ray et al. (JMIR Formative Research 9:e68669, 2025).

mod forest;
mod judgement;
mod magnitude;
mod params;
mod published;
mod spectra;
mod squeezed;

pub use forest::ForestWalking;
pub use params::HarmonicParams;
pub use published::HarmonicWalking;
pub use spectra::HarmonicSpectra;

use gait_dsp::Wavelet;

/// The method works at 10 Hz, whatever the device's rate.
const SAMPLES_A_SECOND: usize = 10;
const RATE_HZ: f64 = SAMPLES_A_SECOND as f64;
/// Forest's wavelet.
const WAVELET: Wavelet = Wavelet::Morse { gamma: 3.0, beta: 90.0 };
