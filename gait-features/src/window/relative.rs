//! A window's movement, seen from a frame that the movement itself defines.

use super::motion::Pose;
use gait_core::Result;
use gait_orient::Quaternion;
use std::f64::consts::PI;

/// Replaces each orientation with its turn away from the window's mean, and each acceleration with
/// its departure from the mean. Both are in the window's frame, turned further by `turn`.
pub(super) fn make_relative(poses: &mut [Pose], turn: Quaternion) -> Result<()> {
    let (mut sum_wxyz, mut sum_mps2) = ([0.0; 4], [0.0; 3]);
    for pose in poses.iter_mut() {
        pose.acc_mps2 = pose.orientation.rotate(pose.acc_mps2);
        // The signs are continuous, so the sum points to the mean rotation.
        add(&mut sum_wxyz, pose.orientation.to_wxyz());
        add(&mut sum_mps2, pose.acc_mps2);
    }
    // What is left of gravity after a calibration error is constant, and goes with the mean.
    let offset_mps2 = sum_mps2.map(|sum| -sum / poses.len() as f64);
    poses.iter_mut().for_each(|pose| add(&mut pose.acc_mps2, offset_mps2));

    let to_frame = turn * Quaternion::from_axis_angle([0.0, 0.0, 1.0], -heading_rad(poses))?;
    let from_mean = (to_frame * Quaternion::from_wxyz(sum_wxyz)?).inverse();
    for pose in poses {
        pose.orientation = to_frame * pose.orientation * from_mean;
        pose.acc_mps2 = to_frame.rotate(pose.acc_mps2);
    }
    Ok(())
}

/// The principal axis of the horizontal acceleration, pointing to the side of its longer tail.
fn heading_rad(poses: &[Pose]) -> f64 {
    let sum = |term: &dyn Fn(f64, f64) -> f64| -> f64 {
        poses.iter().map(|pose| term(pose.acc_mps2[0], pose.acc_mps2[1])).sum()
    };
    let axis_rad = 0.5 * sum(&|x, y| 2.0 * x * y).atan2(sum(&|x, y| x * x - y * y));
    let (sin, cos) = axis_rad.sin_cos();
    if sum(&|x, y| (x * cos + y * sin).powi(3)) < 0.0 { axis_rad + PI } else { axis_rad }
}

fn add<const N: usize>(sum: &mut [f64; N], more: [f64; N]) {
    sum.iter_mut().zip(more).for_each(|(sum, more)| *sum += more);
}
