//! The spectrum of a short signal by Clenshaw's recurrence, with a bin in each vector lane.
//!
//! An FFT of a real signal is several times slower at an odd length, or at one with a large prime
//! factor, than at its neighbours, and strides come in every length. The work here grows with the
//! square of the length, but it fills the vector units and needs no table of that size.

use std::f64::consts::TAU;

use fearless_simd::{Level, dispatch, f64x8, prelude::*};
use num_complex::Complex64;

use crate::vector::{LANES, load};

/// Both the time and the rounding error grow with the square of the length.
const MAX_LEN: usize = 255;
/// The largest prime for which the FFT has a kernel of its own.
const MAX_FFT_PRIME: usize = 31;
/// Vectors of bins in flight, to hide the latency of a multiply-add.
const CHAINS: usize = 4;
const GROUP: usize = CHAINS * LANES;

/// The cosine and sine of each bin's angle, in whole groups.
#[derive(Debug, Clone)]
pub(crate) struct ShortDft {
    cosines: Vec<f64>,
    sines: Vec<f64>,
}

impl ShortDft {
    /// `None` at the lengths that suit an FFT.
    pub(crate) fn new(len: usize) -> Option<Self> {
        let is_prime = |n: usize| (2..n).all(|divisor| !n.is_multiple_of(divisor));
        let suits = len <= MAX_LEN
            && (len % 2 == 1
                || (MAX_FFT_PRIME + 1..len).any(|n| len.is_multiple_of(n) && is_prime(n)));
        suits.then(|| {
            let bins = 0..(len / 2 + 1).next_multiple_of(GROUP);
            let (sines, cosines) = bins.map(|k| (TAU * k as f64 / len as f64).sin_cos()).unzip();
            Self { cosines, sines }
        })
    }

    /// Writes the spectrum of `signal`, which is overwritten.
    pub(crate) fn transform(&self, signal: &mut [f64], spectrum: &mut [Complex64]) {
        dispatch!(Level::new(), simd => self.transform_with(simd, signal, spectrum));
    }

    #[inline(always)]
    fn transform_with<S: Simd>(&self, simd: S, signal: &mut [f64], spectrum: &mut [Complex64]) {
        // The recurrence rounds an offset worst, and an offset belongs to bin 0 alone.
        let (len, offset) = (signal.len(), signal[0]);
        // Samples j and len - j share a cosine, and a sine but for its sign: half the steps do.
        let (sums, rest) = signal[1..].split_at_mut((len - 1) / 2);
        let (middle, differences) = rest.split_at_mut(1 - len % 2);
        let middle = middle.first().map_or(0.0, |sample| sample - offset);
        for (early, late) in sums.iter_mut().zip(differences.iter_mut().rev()) {
            (*early, *late) = ((*early - offset) + (*late - offset), *late - *early);
        }
        let zero = f64x8::splat(simd, 0.0);
        for (group, bins) in spectrum.chunks_mut(GROUP).enumerate() {
            let mut twice_cosine = [zero; CHAINS];
            for (chain, twice) in twice_cosine.iter_mut().enumerate() {
                *twice = load(simd, &self.cosines, group * GROUP + chain * LANES) * 2.0;
            }
            let mut even = [(f64x8::splat(simd, middle), zero); CHAINS];
            let mut odd = [(zero, zero); CHAINS];
            for (&sum, &difference) in sums.iter().rev().zip(&*differences) {
                let (sum, difference) = (f64x8::splat(simd, sum), f64x8::splat(simd, difference));
                for (chain, twice) in twice_cosine.iter().enumerate() {
                    let (e, o) = (even[chain], odd[chain]);
                    even[chain] = (twice.mul_add(e.0, sum - e.1), e.0);
                    odd[chain] = (twice.mul_add(o.0, difference - o.1), o.0);
                }
            }
            let (mut real, mut imaginary) = ([0.0; GROUP], [0.0; GROUP]);
            for (chain, twice) in twice_cosine.into_iter().enumerate() {
                let at = chain * LANES;
                let re = twice * 0.5 * even[chain].0 - even[chain].1;
                let im = load(simd, &self.sines, group * GROUP + at) * odd[chain].0;
                real[at..at + LANES].copy_from_slice(re.as_slice());
                imaginary[at..at + LANES].copy_from_slice(im.as_slice());
            }
            for (bin, (&re, &im)) in bins.iter_mut().zip(real.iter().zip(&imaginary)) {
                *bin = Complex64::new(re, im);
            }
        }
        spectrum[0].re += offset * len as f64;
    }
}
