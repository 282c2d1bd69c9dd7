//! The band-pass step counter on signals whose peaks are known.

use gait_core::{Recording, StepDetector};
use gait_detect::{BandPassParams, BandPassSteps};
use gait_orient::EulerAngles;
use std::f64::consts::TAU;

/// 20 s of a trunk that bounces twice a second, nods with each bounce, and turns once a stride.
fn walk(rate_hz: f64, heading_rad: f64) -> Recording {
    let times_s = || (0..(20.0 * rate_hz) as u32).map(|at| f64::from(at) / rate_hz);
    let bounce = |time_s: f64| (2.0 * TAU * time_s).sin();
    let orientation = |time_s: f64| {
        let yaw_rad = heading_rad + 0.1 * (TAU * time_s).sin();
        EulerAngles::new(yaw_rad, 0.5 + 0.03 * bounce(time_s), 0.0).to_quaternion().unwrap()
    };
    let acc = [0.0, 0.0, 1.0].map(|up| times_s().map(|t| up * (9.8 + 2.0 * bounce(t))).collect());
    let wxyz = [0, 1, 2, 3].map(|part| times_s().map(|t| orientation(t).to_wxyz()[part]).collect());
    Recording::new(rate_hz, acc).unwrap().with_quat_wxyz(wxyz).unwrap()
}

fn peaks_s(params: BandPassParams, recording: &Recording) -> Vec<f64> {
    let steps = BandPassSteps::new(params).unwrap().detect(recording.span()).unwrap();
    steps.iter().map(|step| step.time_s).filter(|time_s| (5.0..15.0).contains(time_s)).collect()
}

#[test]
fn the_acceleration_peaks_once_a_step_without_delay() {
    for rate_hz in [20.0, 80.0, 100.0] {
        let found_s = peaks_s(BandPassParams::default(), &walk(rate_hz, 2.0));
        assert_eq!(found_s.len(), 20);
        for (step, time_s) in (0..).zip(found_s) {
            assert!((time_s - 5.125 - 0.5 * f64::from(step)).abs() < 0.51 / rate_hz);
        }
    }
}

#[test]
fn the_published_input_counts_steps_or_strides_by_the_heading() {
    let count = |heading_rad| peaks_s(BandPassParams::published(), &walk(80.0, heading_rad)).len();
    assert_eq!([0.0, 2.0].map(count), [20, 10]);
}

#[test]
fn thresholds_apply_and_are_checked() {
    let mut params = BandPassParams::default();
    // A sine reaches √2 deviations.
    for (height_sd, count) in [(1.3, 20), (1.6, 0)] {
        params.min_height_sd = Some(height_sd);
        assert_eq!(peaks_s(params.clone(), &walk(80.0, 0.0)).len(), count);
    }
    params.min_height_sd = Some(f64::NAN);
    assert!(BandPassSteps::new(params).is_err());
}

#[test]
fn stillness_has_no_steps_and_angles_need_a_source() {
    for len in [1, 5, 800] {
        let still = Recording::new(80.0, [0.0, 0.0, 9.8].map(|acc| vec![acc; len])).unwrap();
        assert_eq!(BandPassSteps::default().detect(still.span()).unwrap(), []);
        let error = BandPassSteps::new(BandPassParams::published()).unwrap().detect(still.span());
        assert!(error.unwrap_err().to_string().contains("quaternions or a gyroscope"));
    }
}
