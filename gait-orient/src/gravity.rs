use crate::Orientation;
use gait_core::{Gravity, Recording, Result, STANDARD_GRAVITY_MPS2, Span};

/// A copy of the span with one g subtracted along the vertical of [`Orientation::best`].
///
/// The axes stay the sensor's, and the other channels are kept. A span without gravity is copied as it is.
///
/// # Errors
/// The span is empty.
pub fn remove_gravity(span: Span<'_>) -> Result<Recording> {
    if span.gravity() == Gravity::Removed {
        return span.to_recording();
    }
    let removed = add_upward(span, &Orientation::best(span)?, -STANDARD_GRAVITY_MPS2)?;
    Ok(removed.with_gravity(Gravity::Removed))
}

/// A copy of the span with one g added along the vertical of the device's quaternions.
///
/// A span with gravity is copied as it is. A zero quaternion puts gravity along the sensor's z;
/// [`QuaternionCensus`](crate::QuaternionCensus) tells how often that happens.
///
/// # Errors
/// The span is empty, or has no quaternion other than zero: nothing else tells where gravity pointed.
pub fn restore_gravity(span: Span<'_>) -> Result<Recording> {
    if span.gravity() == Gravity::Included {
        return span.to_recording();
    }
    let orientation = Orientation::from_device_for(span, "restoring gravity")?;
    Ok(add_upward(span, &orientation, STANDARD_GRAVITY_MPS2)?.with_gravity(Gravity::Included))
}

fn add_upward(span: Span<'_>, orientation: &Orientation, upward_mps2: f64) -> Result<Recording> {
    let mut acc_mps2 = span.acc_mps2().map(<[f64]>::to_vec);
    for (index, rotation) in orientation.quaternions().enumerate() {
        let in_sensor_frame = rotation.inverse().rotate([0.0, 0.0, upward_mps2]);
        for (axis, part) in acc_mps2.iter_mut().zip(in_sensor_frame) {
            axis[index] += part;
        }
    }
    span.to_recording()?.with_acc_mps2(acc_mps2)
}
