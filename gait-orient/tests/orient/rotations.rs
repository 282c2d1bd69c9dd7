//! Properties and edge cases of quaternions and angles.

use approx::assert_abs_diff_eq;
use gait_orient::{EulerAngles, EulerSeries, Quaternion, unwrap_angles};
use proptest::prelude::*;
use std::f64::consts::FRAC_PI_2;

proptest! {
    #[test]
    fn angles_survive_a_round_trip(yaw in -3.1..3.1, pitch in -1.57..1.57, roll in -3.1..3.1) {
        let back = EulerAngles::new(yaw, pitch, roll).to_quaternion()?.to_euler();
        let found = [back.yaw_rad, back.pitch_rad, back.roll_rad];
        assert_abs_diff_eq!(found[..], [yaw, pitch, roll][..], epsilon = 1e-11);
    }

    #[test]
    fn rotations_survive_gimbal_lock(
        yaw in -7.0..7.0,
        roll in -7.0..7.0,
        exponent in -17..0,
        sign in prop::sample::select(&[-1.0, 1.0][..]),
    ) {
        let pitch = sign * (FRAC_PI_2 - 10f64.powi(exponent));
        let rotation = EulerAngles::new(yaw, pitch, roll).to_quaternion()?;
        prop_assert!(rotation.to_euler().to_quaternion()?.angle_to_rad(rotation) < 3e-7);
    }

    #[test]
    fn any_finite_parts_give_the_same_rotation_singly_and_in_bulk(parts in any::<[f64; 4]>()) {
        let bulk = EulerSeries::from_wxyz(parts.each_ref().map(std::slice::from_ref))?;
        let angles = EulerAngles::new(bulk.yaw_rad[0], bulk.pitch_rad[0], bulk.roll_rad[0]);
        prop_assert!(angles.to_quaternion()?.angle_to_rad(Quaternion::from_wxyz(parts)?) < 3e-7);
    }
}

#[test]
fn scale_does_not_matter_and_zero_is_the_identity() {
    for scale in [1e-300, 1.0, f64::MAX] {
        let found = Quaternion::from_wxyz([scale; 4]).unwrap().to_wxyz();
        assert_abs_diff_eq!(found[..], [0.5; 4][..], epsilon = 1e-15);
    }
    assert_eq!(Quaternion::from_wxyz([0.0; 4]).unwrap(), Quaternion::IDENTITY);
    assert_eq!(Quaternion::default().to_axis_angle(), ([1.0, 0.0, 0.0], 0.0));
    let zero = EulerSeries::from_wxyz([&[0.0]; 4]).unwrap();
    assert_eq!([zero.yaw_rad, zero.pitch_rad, zero.roll_rad], [[0.0]; 3]);
}

#[test]
fn bad_values_are_named() {
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        for (part, name) in ["w", "x", "y", "z"].into_iter().enumerate() {
            let mut channels = [[0.0; 40]; 4];
            channels[part][17] = bad;
            let error = EulerSeries::from_wxyz(channels.each_ref().map(|part| &part[..]));
            let expected = format!("quat_{name} at sample 17 is {bad}, but must be finite");
            assert_eq!(error.unwrap_err().to_string(), expected);
        }
        assert!(Quaternion::from_xyzw([0.0, bad, 0.0, 1.0]).is_err());
        assert!(Quaternion::from_axis_angle([1.0; 3], bad).is_err());
        assert!(EulerAngles::new(0.0, bad, 0.0).to_quaternion().is_err());
        assert!(unwrap_angles(&[0.0, bad]).is_err());
    }
    assert!(Quaternion::from_axis_angle([0.0; 3], 1.0).is_err());
    assert!(EulerSeries::from_wxyz([&[1.0], &[0.0], &[], &[0.0]]).is_err());
    assert!(unwrap_angles(&[f64::MAX, f64::MIN]).is_err());
}

#[test]
fn refilling_leaves_nothing_of_the_old_angles() {
    let mut series = EulerSeries::from_wxyz([&[0.5; 9]; 4]).unwrap();
    for len in [3, 20] {
        let (ones, zeros) = (vec![1.0; len], vec![0.0; len]);
        series.refill_from_wxyz([&ones, &zeros, &zeros, &zeros]).unwrap();
        assert_eq!([&series.yaw_rad, &series.pitch_rad, &series.roll_rad], [&zeros; 3]);
    }
    assert!(series.refill_from_wxyz([&[f64::NAN]; 4]).is_err());
    assert_eq!(series, EulerSeries::default());
}

#[test]
fn empty_input_gives_empty_output() {
    assert_eq!(EulerSeries::from_wxyz([&[]; 4]).unwrap(), EulerSeries::default());
    assert!(unwrap_angles(&[]).unwrap().is_empty());
}

#[cfg(feature = "serde")]
#[test]
fn stored_scalar_first_and_normalised_on_loading() {
    let loaded: Quaternion = serde_json::from_str("[0, 2, 0, 0]").unwrap();
    assert_eq!(loaded.to_xyzw(), [1.0, 0.0, 0.0, 0.0]);
    assert_eq!(serde_json::to_string(&loaded).unwrap(), "[0.0,1.0,0.0,0.0]");
}

#[cfg(feature = "nalgebra-0_35")]
#[test]
fn converts_to_and_from_nalgebra() {
    let theirs = nalgebra::UnitQuaternion::from_euler_angles(0.1, 0.2, 0.3);
    let ours = Quaternion::try_from(theirs).unwrap();
    assert_abs_diff_eq!(ours.to_euler().yaw_rad, 0.3, epsilon = 1e-12);
    assert_abs_diff_eq!(nalgebra::UnitQuaternion::from(ours), theirs, epsilon = 1e-12);
}
