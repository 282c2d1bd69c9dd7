//! What holds for spectra, the discrete wavelet transform and statistics on any signal.

use std::f64::consts::TAU;

use gait_dsp::{
    Complex64, Daubechies, Error, RealFft, Summary, Welch, interquartile_range, quantiles,
};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{assert_close, sine};

proptest! {
    #[test]
    fn the_inverse_restores_the_signal(
        signal in vec(-10.0..10.0, 1..300), order in 1..=20_usize, levels in 1..6_usize,
    ) {
        let wavelet = Daubechies::new(order).unwrap();
        let parts = wavelet.decompose(&signal, levels).unwrap();
        assert_close(&wavelet.reconstruct(&parts).unwrap(), &signal, 1e-9);
    }

    #[test]
    fn the_spectrum_keeps_the_energy(signal in vec(-1.0..1.0_f64, 1..600)) {
        let len = signal.len();
        let magnitudes = RealFft::new(len).unwrap().magnitudes(&signal).unwrap();
        let both_sides: f64 = (0..len).map(|bin| magnitudes[bin.min(len - bin)].powi(2)).sum();
        assert_close(&[both_sides / len as f64], &[signal.iter().map(|x| x * x).sum()], 1e-9);
    }

    #[test]
    fn quantiles_are_those_of_the_sorted_values(
        steps in vec(-40..40, 1..300), fractions in [0.0..=1.0_f64, 0.0..=1.0, 0.0..=1.0],
    ) {
        let mut values: Vec<_> = steps.into_iter().map(f64::from).collect();
        let found = quantiles(&values, fractions).unwrap();
        values.sort_by(f64::total_cmp);
        let expected = fractions.map(|fraction| {
            let rank = fraction * (values.len() - 1) as f64;
            let (below, above) = (values[rank as usize], values[rank.ceil() as usize]);
            below + rank.fract() * (above - below)
        });
        assert_close(&found, &expected, 1e-12);
    }
}

#[test]
fn every_short_length_gives_the_fourier_sum_and_the_sorted_values() {
    for len in 1..=260_usize {
        let mut signal: Vec<_> = (0..len).map(|i| 9.81 + 20.0 * ((i * i) as f64).sin()).collect();
        let sum = |bin: usize| {
            let angle = |index: usize| TAU * (bin * index % len) as f64 / len as f64;
            let terms = signal.iter().enumerate().map(|(i, &x)| Complex64::from_polar(x, angle(i)));
            terms.sum::<Complex64>().norm()
        };
        let expected: Vec<_> = (0..=len / 2).map(sum).collect();
        assert_close(&RealFft::new(len).unwrap().magnitudes(&signal).unwrap(), &expected, 1e-9);

        let at = |rank| quantiles(&signal, [rank as f64 / (len - 1).max(1) as f64]).unwrap()[0];
        let found: Vec<_> = (0..len).map(at).collect();
        signal.sort_by(f64::total_cmp);
        assert_close(&found, &signal, 1e-9);
    }
}

#[test]
fn a_constant_has_no_spread_and_no_shape() {
    for (len, level) in [(1, 9.81), (7, 0.1), (53, -9.81), (300, 0.0), (110, 1e300)] {
        let signal = vec![level; len];
        let summary = Summary::of(&signal).unwrap();
        assert_eq!((summary.mean, summary.standard_deviation), (level, 0.0));
        assert_eq!((summary.skewness, summary.kurtosis), (None, None));
        assert_eq!(interquartile_range(&signal), Some(0.0));
        let density = Welch::new(64, 100.0).unwrap().density(&signal).unwrap();
        assert!(density.iter().all(|&power| power == 0.0));
    }
}

#[test]
fn the_kurtosis_of_a_sine_holds_at_any_scale_and_offset() {
    for (scale, offset) in [(1e-200, 0.0), (1e200, 0.0), (1e-6, 9.81)] {
        let signal: Vec<_> = sine(2.0, 100.0, 100).iter().map(|x| x * scale + offset).collect();
        assert_close(&[Summary::of(&signal).unwrap().kurtosis.unwrap()], &[-1.5], 1e-7);
    }
}

#[test]
fn a_bad_sample_is_named_wherever_it_is() {
    for len in [1, 6, 43, 64, 203] {
        for (at, bad) in (0..len).flat_map(|at| [(at, f64::NAN), (at, f64::INFINITY)]) {
            let mut signal = sine(2.0, 100.0, len);
            signal[at] = bad;
            for error in [
                RealFft::new(len).unwrap().magnitudes(&signal).err(),
                Welch::new(16, 100.0).unwrap().density(&signal).err(),
                Daubechies::new(4).unwrap().dwt(&signal).err(),
                Summary::of(&signal).err(),
            ] {
                assert!(matches!(error, Some(Error::NonFinite { index, .. }) if index == at));
            }
            assert_eq!(interquartile_range(&signal), None);
        }
    }
}

#[test]
fn bad_sizes_and_overflow_are_refused() {
    let (db4, welch) = (Daubechies::new(4).unwrap(), Welch::new(8, 100.0).unwrap());
    assert!(RealFft::new(0).is_err() && RealFft::new(usize::MAX).is_err());
    assert!(Welch::new(0, 100.0).is_err() && Welch::new(8, 0.0).is_err());
    assert!(Daubechies::new(0).is_err() && Daubechies::new(21).is_err());
    assert!(RealFft::new(4).unwrap().magnitudes(&[1.0; 5]).is_err());
    assert!(db4.idwt(&[1.0; 3], &[1.0; 3]).is_err() && db4.idwt(&[1.0; 5], &[1.0; 4]).is_err());
    assert!(db4.decompose(&[1.0; 9], 0).is_err());
    let parts = db4.decompose(&[1.0; 40], 2).unwrap();
    assert!(Daubechies::new(2).unwrap().reconstruct(&parts).is_err());
    for (signal, error) in [(&[][..], Error::Empty), (&[f64::MAX, f64::MIN], Error::Overflow)] {
        for found in [db4.dwt(signal).err(), welch.density(signal).err(), Summary::of(signal).err()]
        {
            assert_eq!(found, Some(error.clone()));
        }
    }
}
