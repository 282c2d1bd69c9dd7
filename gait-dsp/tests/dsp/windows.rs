//! Smoothing and correlation on signals longer than one internal block.

use gait_dsp::{autocorrelation, gaussian_smooth, moving_average};

use crate::{assert_close, sine};

#[test]
fn centred_windows_keep_a_ramp() {
    let ramp: Vec<f64> = (0..10_000).map(f64::from).collect();
    let inner = 1500..8500;
    for output in
        [gaussian_smooth(&ramp, 7.0), moving_average(&ramp, 33), moving_average(&ramp, 2501)]
    {
        assert_close(&output.unwrap()[inner.clone()], &ramp[inner.clone()], 1e-9);
    }
}

#[test]
fn a_spike_leaves_no_residue_in_the_moving_average() {
    let mut signal = vec![1.0; 100];
    signal[10] = 1e20;
    assert_eq!(moving_average(&signal, 4).unwrap()[13..], [1.0; 87]);
}

#[test]
fn short_and_long_autocorrelations_agree() {
    let signal = sine(2.0, 100.0, 5000);
    let (short, long) = (autocorrelation(&signal, 100), autocorrelation(&signal, 4000).unwrap());
    assert_close(&short.unwrap(), &long[..=100], 1e-12);
    assert_close(&[long[0], long[25], long[4000]], &[1.0, -0.995, 0.2], 1e-12);
}

#[test]
fn a_constant_has_no_autocorrelation() {
    assert_eq!(autocorrelation(&[0.1; 77], 3).unwrap(), [0.0; 4]);
}
