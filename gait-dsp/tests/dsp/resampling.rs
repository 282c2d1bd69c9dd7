use gait_dsp::{resample, resample_uneven};
use proptest::prelude::*;

use crate::{assert_close, sine};

fn rate_hz() -> impl Strategy<Value = f64> {
    prop_oneof![prop::sample::select(vec![10.0, 20.0, 31.25, 80.0, 100.0, 128.0]), 10.0..500.0]
}

/// Compares the middle half, away from the mirrored ends.
#[track_caller]
fn assert_sine(found: &[f64], frequency_hz: f64, rate_hz: f64, tolerance: f64) {
    let middle = found.len() / 4..3 * found.len() / 4;
    let expected = sine(frequency_hz, rate_hz, found.len());
    assert_close(&found[middle.clone()], &expected[middle], tolerance);
}

proptest! {
    #[test]
    fn a_passed_sine_keeps_its_size_and_time(from in rate_hz(), to in rate_hz(), share in 0.0..0.4) {
        let frequency_hz = share * from.min(to);
        let output = resample(&sine(frequency_hz, from, 3000), from, to).unwrap();
        assert_sine(&output, frequency_hz, to, 5e-3);
    }

    #[test]
    fn nothing_aliases(to in 10.0..60.0, frequency_hz in 36.0..50.0) {
        assert_sine(&resample(&sine(frequency_hz, 100.0, 2000), 100.0, to).unwrap(), 0.0, to, 5e-3);
    }

    #[test]
    fn a_constant_holds_to_the_edges(from in rate_hz(), to in rate_hz(), len in 1..200_usize) {
        let expected_len = ((len - 1) as f64 * to / from + 1e-7) as usize + 1;
        let output = resample(&vec![9.81; len], from, to).unwrap();
        assert_close(&output, &vec![9.81; expected_len], 1e-12);
    }
}

#[test]
fn jittered_times_give_the_slow_sine_without_the_fast_one() {
    let elapsed_s = (0..2000).map(f64::from).map(|at| (at + 0.2 * (at * at).sin()) / 200.0);
    let wave = |hz: f64, time_s: f64| (std::f64::consts::TAU * hz * time_s).sin();
    let signal: Vec<f64> = elapsed_s.clone().map(|t| wave(1.5, t) + wave(18.0, t)).collect();
    let times_s: Vec<f64> = elapsed_s.map(|elapsed| 1000.0 + elapsed).collect();
    let output = resample_uneven(&times_s, &signal, 20.0).unwrap();
    assert_eq!(output.len(), 200);
    assert_sine(&output, 1.5, 20.0, 0.03);
}

#[test]
fn sparse_times_are_joined_by_straight_lines() {
    let output = resample_uneven(&[1.0, 2.0, 4.0], &[0.0, 2.0, -2.0], 2.0).unwrap();
    assert_close(&output, &[0.0, 1.0, 2.0, 1.0, 0.0, -1.0, -2.0], 1e-12);
}
