//! The vertical and the body's axes, on a simulated trunk.

use approx::assert_abs_diff_eq;
use gait_core::{Error, Gravity, Recording};
use gait_orient::{Quaternion, Upright};
use proptest::prelude::*;
use std::array::from_fn;
use std::f64::consts::TAU;

const RATE_HZ: f64 = 50.0;
const STEP_TIME_S: f64 = 0.6;

/// Forward, leftward and upward acceleration. The limp is in time with the sway, which misleads.
fn trunk_mps2(sample: usize, limp_mps2: f64) -> [f64; 3] {
    let step = TAU * sample as f64 / RATE_HZ / STEP_TIME_S;
    let stride = step / 2.0;
    [-step.sin(), stride.sin(), 9.81 + 2.0 * step.cos() + limp_mps2 * stride.cos()]
}

fn walk(len: usize, limp_mps2: f64, mounting: Quaternion) -> Recording {
    let acc = from_fn(|axis| {
        (0..len).map(|sample| mounting.rotate(trunk_mps2(sample, limp_mps2))[axis]).collect()
    });
    Recording::new(RATE_HZ, acc).unwrap()
}

fn split(recording: &Recording) -> Upright<'_> {
    Upright::new(recording.span()).unwrap()
}

fn horizontal_mps2(upright: &Upright<'_>) -> [Vec<f64>; 3] {
    from_fn(|axis| upright.along(from_fn(|at| f64::from(at == axis)), 0..usize::MAX))
}

fn constant(rate_hz: f64, len: usize, acc_mps2: [f64; 3]) -> Recording {
    Recording::new(rate_hz, acc_mps2.map(|value| vec![value; len])).unwrap()
}

proptest! {
    #[test]
    fn results_turn_with_the_sensor(parts in prop::array::uniform4(-1.0..1.0), len in 100..700usize) {
        let mounting = Quaternion::from_wxyz(parts)?;
        let (level, turned) = (walk(len, 1.0, Quaternion::IDENTITY), walk(len, 1.0, mounting));
        let (level, turned) = (split(&level), split(&turned));
        assert_abs_diff_eq!(level.vertical_mps2(), turned.vertical_mps2(), epsilon = 1e-9);
        let vectors = |upright: &Upright<'_>| {
            let axes = upright.body_axes(0..len, STEP_TIME_S).unwrap();
            let [x, y, z] = horizontal_mps2(upright);
            let gravity = |at| upright.gravity_mps2(at..at + 1).unwrap();
            let samples = (0..len).flat_map(|at| [gravity(at), [x[at], y[at], z[at]]]);
            samples.chain([axes.up, axes.forward, axes.left]).collect::<Vec<_>>()
        };
        for (level, turned) in vectors(&level).into_iter().zip(vectors(&turned)) {
            assert_abs_diff_eq!(mounting.rotate(level)[..], turned[..], epsilon = 1e-9);
        }
    }
}

#[test]
fn finds_the_true_axes_despite_a_limp() {
    for limp_mps2 in [0.0, 2.0] {
        let recording = walk(1500, limp_mps2, Quaternion::IDENTITY);
        let upright = split(&recording);
        let axes = upright.body_axes(600..900, STEP_TIME_S).unwrap();
        let found = [axes.forward, axes.left, axes.up];
        let truth = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        assert_abs_diff_eq!(
            found.as_flattened(),
            truth.as_flattened(),
            epsilon = 4f64.to_radians()
        );
        let forward: Vec<f64> = (600..900).map(|sample| trunk_mps2(sample, 0.0)[0]).collect();
        assert_abs_diff_eq!(upright.along(axes.forward, 600..900)[..], forward[..], epsilon = 0.1);
    }
}

#[test]
fn gravity_holds_to_the_ends_of_a_short_walk() {
    for len in [61, 121, 300, 301] {
        let recording = walk(len, 0.0, Quaternion::IDENTITY);
        let upright = split(&recording);
        for at in 0..len {
            assert_abs_diff_eq!(upright.gravity_mps2(at..at + 1).unwrap()[2], 9.81, epsilon = 0.05);
        }
    }
}

#[test]
fn rest_and_free_fall_of_any_length_and_rate_have_no_motion_and_no_axes() {
    for (rate_hz, len) in [(100.0, 1), (100.0, 2), (31.25, 3), (500.0, 4000), (0.001, 9)] {
        for acc_mps2 in [[0.0; 3], [1e-200; 3], [3.0, -9.0, 2.0]] {
            let recording = constant(rate_hz, len, acc_mps2);
            let upright = split(&recording);
            for motion in
                horizontal_mps2(&upright).iter().map(Vec::as_slice).chain([upright.vertical_mps2()])
            {
                assert_abs_diff_eq!(motion, &vec![0.0; len][..], epsilon = 1e-8);
            }
            assert_eq!(upright.body_axes(0..len, STEP_TIME_S), None);
        }
    }
}

#[test]
fn ranges_are_clamped_and_step_times_checked() {
    let recording = walk(500, 0.0, Quaternion::IDENTITY);
    let upright = split(&recording);
    assert_eq!(upright.along([1.0, 0.0, 0.0], 490..9999), horizontal_mps2(&upright)[0][490..]);
    assert!(upright.along([1.0, 0.0, 0.0], 600..700).is_empty());
    assert_eq!(upright.body_axes(600..700, STEP_TIME_S), None);
    assert_eq!(upright.body_axes(7..8, STEP_TIME_S), None);
    assert!(upright.body_axes(0..usize::MAX, f64::MAX).is_some());
    for step_time_s in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(upright.body_axes(0..500, step_time_s), None);
    }
}

#[test]
fn needs_samples_and_gravity() {
    let recording = constant(RATE_HZ, 10, [0.0; 3]);
    assert!(matches!(Upright::new(recording.span().slice(0..0)), Err(Error::Empty)));
    let error = Upright::new(recording.with_gravity(Gravity::Removed).span()).unwrap_err();
    assert!(error.to_string().ends_with("has had gravity removed"));
}
