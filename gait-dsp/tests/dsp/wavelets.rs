//! The wavelet transforms against known truth, across blocks, and on bad input.

use std::f64::consts::TAU;

use gait_dsp::*;
use proptest::prelude::*;

use crate::{MORSE, sine};

const RATE_HZ: f64 = 10.0;
const WAVELETS: [Wavelet; 4] = [
    MORSE,
    Wavelet::Morse { gamma: 1.0, beta: 12.0 },
    Wavelet::Morse { gamma: 10.0, beta: 5.0 },
    Wavelet::Morlet { omega: 8.0 },
];

/// Gravity and noise, with a rhythm that starts and stops abruptly.
fn bursts(len: usize) -> Vec<f64> {
    let sample = |(index, rhythm): (usize, f64)| {
        let noise = (index as u64).pow(3) % 100_003;
        1.0 + 0.3 * noise as f64 / 100_003.0 + if index % 700 < 300 { rhythm } else { 0.0 }
    };
    sine(1.7, RATE_HZ, len).into_iter().enumerate().map(sample).collect()
}

#[test]
fn a_sinusoid_keeps_its_amplitude_and_phase_across_blocks() {
    for wavelet in WAVELETS {
        let cwt = Cwt::new(wavelet, &[0.7], RATE_HZ).unwrap();
        let row = &cwt.transform(&sine(0.7, RATE_HZ, 50_000)).unwrap()[0];
        for (index, found) in row.iter().enumerate().take(45_000).skip(5000) {
            let expected = Complex64::cis(TAU * (0.07 * index as f64 - 0.25));
            assert!((found - expected).norm() < 1e-7, "{wavelet:?} at {index}: {found}");
        }
    }
}

#[test]
fn the_signal_is_zero_beyond_its_ends() {
    let cwt = Cwt::new(MORSE, &[0.4, 2.0], RATE_HZ).unwrap();
    // Steps shorter than the wavelet put the end at every distance from a block's edge.
    for len in [1, 100, 4096].into_iter().chain((3000..9000).step_by(50)) {
        let signal = bursts(len);
        let padded = cwt.transform(&[&[0.0; 777], &signal[..], &[0.0; 777]].concat()).unwrap();
        for (row, padded) in cwt.transform(&signal).unwrap().iter().zip(padded) {
            assert!(row.iter().zip(&padded[777..]).all(|(a, b)| (a - b).norm() < 1e-8));
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn mean_power_is_the_mean_of_the_coefficients(
        wavelet in prop::sample::select(&WAVELETS),
        frequencies_hz in prop::collection::vec(0.3..1.0, 1..6),
        len in prop_oneof![1..200usize, 200..12_000usize],
        frame_len in prop_oneof![Just(10), 1..30usize, 30..6000usize],
        unit in prop::sample::select(&[1e-40, 1.0, 1e40]),
    ) {
        // Only a narrow wavelet stays clear of the Nyquist frequency when centred higher.
        let stretch = if wavelet == MORSE { 3.0 } else { 1.0 };
        let frequencies_hz: Vec<f64> = frequencies_hz.iter().map(|hz| hz * stretch).collect();
        let signal: Vec<f64> = bursts(len).iter().map(|sample| sample * unit).collect();
        let cwt = Cwt::new(wavelet, &frequencies_hz, RATE_HZ)?;
        let power = cwt.mean_power(&signal, frame_len)?;
        prop_assert_eq!(power.frames(), len / frame_len);
        prop_assert!(power.frame(power.frames()).is_empty());
        for (band, row) in cwt.transform(&signal)?.iter().enumerate() {
            for (index, frame) in row.chunks_exact(frame_len).enumerate() {
                let plain = frame.iter().map(Complex64::norm_sqr).sum::<f64>() / frame_len as f64;
                let found = power.frame(index)[band];
                // The rhythm has a power of one unit squared; 1% holds to a thousandth of it.
                let allowed = 0.01 * plain.max(1e-3 * unit * unit);
                prop_assert!(found >= 0.0 && (found - plain).abs() < allowed, "{found}, {plain}");
            }
        }
    }
}

#[test]
fn a_wavelet_cut_at_nyquist_still_gives_the_power_of_a_sinusoid() {
    let cwt = Cwt::new(MORSE, &[4.5], RATE_HZ).unwrap();
    for frame_len in [1, 7, 10] {
        let power = cwt.mean_power(&sine(4.5, RATE_HZ, 20_000), frame_len).unwrap();
        let mut inner = 1000 / frame_len..19_000 / frame_len;
        assert!(inner.all(|index| (power.frame(index)[0] - 1.0).abs() < 0.01));
    }
}

#[test]
fn squeezing_gathers_a_sinusoid_in_one_bin() {
    let (omega, log_step) = (20.0, 0.01);
    let scales: Vec<_> = (-60..90).map(|i| ((f64::from(i) * log_step).exp(), log_step)).collect();
    let bins = LogBins::new(0.25, 4.0, 41).unwrap();
    assert!((bins.frequencies_hz()[20] - 1.0).abs() < 1e-12);
    let squeezer = Synchrosqueezer::new(Wavelet::Morlet { omega }, &scales, bins, 1e-6, RATE_HZ);
    let power = squeezer.unwrap().summed_power(&sine(1.0, RATE_HZ, 12_000), 10).unwrap();
    // Half the integral of the gain over ln u, by Laplace's method: half of a sinusoid is at
    // the positive frequency.
    let amplitude = TAU.sqrt() / omega * (1.0 + omega.powi(-2) + 3.0 * omega.powi(-4));
    for frame in (50..1150).map(|index| power.frame(index)) {
        assert!((frame[20] / (10.0 * amplitude * amplitude) - 1.0).abs() < 1e-5);
        assert_eq!(frame.iter().sum::<f64>(), frame[20]);
    }
}

#[test]
fn one_transform_serves_many_threads() {
    let cwt = Cwt::new(MORSE, &[1.0, 2.0], RATE_HZ).unwrap();
    let run = || cwt.mean_power(&bursts(900), 10).unwrap();
    std::thread::scope(|scope| assert_eq!(scope.spawn(run).join().unwrap(), run()));
}

#[test]
fn bad_parameters_are_refused() {
    let bins = LogBins::new(1.0, 2.0, 2).unwrap();
    let squeezer = |scale, least| Synchrosqueezer::new(MORSE, &[scale], bins, least, RATE_HZ).err();
    for bad in [-1.0, f64::NAN, f64::INFINITY] {
        for error in [
            Cwt::new(Wavelet::Morse { gamma: bad, beta: 40.0 }, &[1.0], RATE_HZ).err(),
            Cwt::new(Wavelet::Morse { gamma: 3.0, beta: bad }, &[1.0], RATE_HZ).err(),
            Cwt::new(Wavelet::Morlet { omega: bad }, &[1.0], RATE_HZ).err(),
            Cwt::new(MORSE, &[bad], RATE_HZ).err(),
            Cwt::new(MORSE, &[1.0], bad).err(),
            LogBins::new(bad, 2.0, 2).err(),
            LogBins::new(1.0, bad, 2).err(),
            squeezer((bad, 1.0), 0.0),
            squeezer((1.0, bad), 0.0),
            squeezer((1.0, 1.0), bad),
            tukey(9, bad).err(),
        ] {
            assert!(matches!(error, Some(Error::Parameter { .. })), "{bad}: {error:?}");
        }
    }
    for frequencies_hz in [&[][..], &[5.0], &[1e-9]] {
        assert!(Cwt::new(MORSE, frequencies_hz, RATE_HZ).is_err());
    }
    assert!(LogBins::new(1.0, 2.0, 1).is_err());
    assert!(matches!(tukey(usize::MAX, 0.5), Err(Error::TooLarge { .. })));
}

#[test]
fn bad_signals_are_refused_and_silence_is_not() {
    let cwt = Cwt::new(MORSE, &[1.0], RATE_HZ).unwrap();
    let bins = LogBins::new(1.0, 2.0, 2).unwrap();
    let squeezer = Synchrosqueezer::new(MORSE, &[(1.0, 1.0)], bins, 0.0, RATE_HZ).unwrap();
    for signal in [&[][..], &[0.0, f64::NAN], &[f64::MAX; 50]] {
        assert!(cwt.transform(signal).is_err());
        assert!(cwt.mean_power(signal, 1).is_err());
        assert!(squeezer.summed_power(signal, 1).is_err());
    }
    assert!(cwt.mean_power(&[1.0], 0).is_err());
    assert_eq!(cwt.mean_power(&[1.0], usize::MAX).unwrap().frames(), 0);
    assert_eq!(cwt.mean_power(&[0.0; 10], 10).unwrap().frame(0), [0.0]);
    assert_eq!(squeezer.summed_power(&[0.0; 10], 10).unwrap().frame(0), [0.0; 2]);
}
