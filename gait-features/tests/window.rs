//! Window features against hand-derived values, and their invariance on simulated walkers.
#![allow(clippy::unwrap_used)]

use gait_core::{Gravity, Recording};
use gait_features::{Variation, WindowFeatures, WindowParams};
use gait_orient::{EulerAngles, Quaternion};
use gait_sim::{Activity, Walker, WalkerParams};

fn walk(mounting_wxyz: [f64; 4]) -> Recording {
    let mut params = WalkerParams::default();
    (params.mounting_wxyz, params.noise_mps2) = (mounting_wxyz, 0.0);
    Walker::new(params).unwrap().simulate(&[Activity::walk(20.0)]).unwrap().recording
}

fn with_quaternions(
    recording: &Recording,
    change: impl Fn(usize, [f64; 4]) -> [f64; 4],
) -> Recording {
    let (span, parts) = (recording.span(), recording.span().quat_wxyz().unwrap());
    let rows: Vec<_> = (0..span.len()).map(|at| change(at, parts.map(|part| part[at]))).collect();
    let channels = [0, 1, 2, 3].map(|part| rows.iter().map(|row| row[part]).collect());
    recording.clone().with_quat_wxyz(channels).unwrap()
}

fn window(params: WindowParams, recording: &Recording) -> Vec<[f32; 14]> {
    let features = WindowFeatures::new(params).unwrap();
    features.window(&features.prepare(recording.span()).unwrap(), 10.0).unwrap()
}

fn relative_difference(a: &Recording, b: &Recording) -> f32 {
    let [a, b] = [a, b].map(|recording| window(WindowParams::default(), recording));
    a.as_flattened().iter().zip(b.as_flattened()).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max)
}

#[test]
fn published_values_are_the_angles_the_accelerations_their_differences_and_norms() {
    let times_s = || (0..1600).map(|sample| f64::from(sample) / 80.0);
    let turn =
        |time_s| EulerAngles::new(0.04 * time_s, 0.3, 0.0).to_quaternion().unwrap().to_wxyz();
    let quaternions = [0, 1, 2, 3].map(|part| times_s().map(|time_s| turn(time_s)[part]).collect());
    let acc = [times_s().map(|time_s| 0.3 * time_s).collect(), vec![4.0; 1600], vec![0.0; 1600]];
    let recording = Recording::new(80.0, acc).unwrap().with_quat_wxyz(quaternions).unwrap();
    let rows = window(WindowParams::published(), &recording.with_gravity(Gravity::Removed));
    let expected = [0.4, 0.3, 0.0, 3.0, 4.0, 0.0, 5e-4, 0.0, 0.0, 0.00375, 0.0, 0.0, 5.0, 0.5];
    assert_eq!((rows.len(), &rows[0][6..12]), (150, &[0.0; 6][..]));
    assert!(rows[75].iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-5), "{:?}", rows[75]);
}

#[test]
fn relative_values_ignore_the_mounting_with_any_source_of_orientation() {
    let tilt = |walk: &Recording| {
        Recording::new(100.0, walk.span().acc_mps2().map(<[f64]>::to_vec)).unwrap()
    };
    let fusion = |walk: &Recording| {
        tilt(walk).with_gyr_radps(walk.span().gyr_radps().unwrap().map(<[f64]>::to_vec)).unwrap()
    };
    let level = walk([1.0, 0.0, 0.0, 0.0]);
    // The first has x up, where Euler angles lock.
    for mounting in [[1.0, 0.0, -1.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.3, -0.5, 0.7, 0.2]] {
        let turned = walk(mounting);
        assert!(relative_difference(&level, &turned) < 1e-4);
        assert!(relative_difference(&fusion(&level), &fusion(&turned)) < 1e-2);
        assert!(relative_difference(&tilt(&level), &tilt(&turned)) < 1e-4);
    }
}

#[test]
fn relative_values_ignore_heading_gravity_and_flawed_quaternions() {
    let walk = walk([0.3, -0.5, 0.7, 0.2]);
    let heading = Quaternion::from_axis_angle([0.0, 0.0, 1.0], 3.1).unwrap();
    let turned =
        with_quaternions(&walk, |_, q| (heading * Quaternion::from_wxyz(q).unwrap()).to_wxyz());
    let scaled = with_quaternions(&walk, |at, q| q.map(|part| part * [-3.0, 0.5][at % 2]));
    for same in [turned, scaled, gait_orient::remove_gravity(walk.span()).unwrap()] {
        assert!(relative_difference(&walk, &same) < 1e-4);
    }
    let zeros = with_quaternions(&walk, |at, q| if at % 50 == 0 { [0.0; 4] } else { q });
    assert!(relative_difference(&walk, &zeros) < 0.02);
}

#[test]
fn a_variation_changes_speed_and_size() {
    let features = WindowFeatures::new(WindowParams::published()).unwrap();
    let motion = features.prepare(walk([1.0, 0.0, 0.0, 0.0]).span()).unwrap();
    let mut variation = Variation::default();
    (variation.speed, variation.acc_gain) = (2.0, 3.0);
    let varied = features.varied_window(&motion, 10.0, variation).unwrap();
    let plain = features.window(&motion, 10.0).unwrap();
    assert!((varied[85][5] - 3.0 * plain[95][5]).abs() < 1e-4);
}

#[test]
fn windows_slide_on_a_grid_and_a_short_recording_is_refused() {
    let (features, walk) = (WindowFeatures::new(WindowParams::default()).unwrap(), walk([1.0; 4]));
    assert_eq!(features.middles_s(walk.span().between(1.0, 5.2)), [2.5, 3.0, 3.5]);
    let short = walk.span().between(0.0, 2.0);
    assert!(features.middles_s(short).is_empty());
    let message = features.prepare(short).unwrap_err().to_string();
    assert!(message.contains("3 s") && message.contains("2.00 s"), "{message}");
}
