use crate::body_axes::{self, BodyAxes};
use crate::trend;
use fearless_simd::{Level, dispatch};
use gait_core::{Result, Span};
use std::ops::Range;

/// Far below any sensor's resolution: gravity weaker than this has no direction.
pub(crate) const MIN_GRAVITY_MPS2: f64 = 1e-6;

/// Acceleration split into gravity, vertical and horizontal parts, for a sensor mounted any way.
///
/// Gravity g is the acceleration a after a second-order Butterworth low-pass at 0.25 Hz, run forward
/// and backward. The vertical part is a·g/|g| − |g|, and the horizontal part is the rest of a − g.
/// Where there is no gravity, as in free fall, the vertical part is zero.
///
/// The signal is mirrored for 6 s at each end; further in, it does not matter where it was cut.
#[derive(Debug, Clone, PartialEq)]
pub struct Upright {
    rate_hz: f64,
    gravity_mps2: [Vec<f64>; 3],
    vertical_mps2: Vec<f64>,
    horizontal_mps2: [Vec<f64>; 3],
}

impl Upright {
    /// Splits the acceleration of a span.
    ///
    /// # Errors
    /// The span is empty, or its gravity was removed (see [`restore_gravity`](crate::restore_gravity)).
    pub fn new(span: Span<'_>) -> Result<Self> {
        let gravity_mps2 = trend::gravity_mps2(span, "finding the vertical")?;
        let [mut vertical_mps2, mut x, mut y, mut z] = [(); 4].map(|()| vec![0.0; span.len()]);
        let (acc, gravity) = (span.acc_mps2(), gravity_mps2.each_ref().map(Vec::as_slice));
        dispatch!(Level::new(), _simd => split(acc, gravity, &mut vertical_mps2, &mut x, &mut y, &mut z));
        Ok(Self {
            rate_hz: span.rate_hz(),
            gravity_mps2,
            vertical_mps2,
            horizontal_mps2: [x, y, z],
        })
    }

    /// Upward acceleration, without gravity.
    pub fn vertical_mps2(&self) -> &[f64] {
        &self.vertical_mps2
    }

    /// The acceleration normal to gravity, along the sensor's x, y and z.
    pub fn horizontal_mps2(&self) -> [&[f64]; 3] {
        self.horizontal_mps2.each_ref().map(Vec::as_slice)
    }

    /// Gravity along the sensor's x, y and z. As in an accelerometer's reading, it points up.
    pub fn gravity_mps2(&self) -> [&[f64]; 3] {
        self.gravity_mps2.each_ref().map(Vec::as_slice)
    }

    /// The horizontal acceleration in m/s² along a unit `axis` of the sensor's frame, for as many of
    /// `samples` as there are.
    pub fn along(&self, axis: [f64; 3], samples: Range<usize>) -> Vec<f64> {
        let samples = self.clamp(samples);
        let [x, y, z] = self.horizontal_mps2().map(|channel| &channel[samples.clone()]);
        x.iter().zip(y).zip(z).map(|((x, y), z)| x * axis[0] + y * axis[1] + z * axis[2]).collect()
    }

    /// The axes of someone who walks during `samples`, taking a step every `step_time_s`.
    ///
    /// Up is the mean direction of gravity. The trunk vaults over the stance leg and slows as it rises,
    /// so forward is the horizontal direction whose acceleration most opposes the vertical velocity.
    /// That velocity is averaged with its values one step earlier and later, which cancels a limp.
    /// In a short, irregular bout forward can come out reversed.
    ///
    /// `None` if there are no such samples, no gravity, no horizontal motion in time with the vertical
    /// motion, or the step time is not a positive number. Whether the motion is walking is not checked.
    pub fn body_axes(&self, samples: Range<usize>, step_time_s: f64) -> Option<BodyAxes> {
        let samples = self.clamp(samples);
        body_axes::estimate(
            self.gravity_mps2().map(|channel| &channel[samples.clone()]),
            &self.vertical_mps2[samples.clone()],
            self.horizontal_mps2().map(|channel| &channel[samples.clone()]),
            self.rate_hz,
            step_time_s,
        )
    }

    fn clamp(&self, samples: Range<usize>) -> Range<usize> {
        let end = samples.end.min(self.vertical_mps2.len());
        samples.start.min(end)..end
    }
}

// The outputs are separate arguments so that the compiler knows they do not overlap, and vectorises.
#[inline(always)]
fn split(
    acc: [&[f64]; 3],
    gravity: [&[f64]; 3],
    vertical: &mut [f64],
    x: &mut [f64],
    y: &mut [f64],
    z: &mut [f64],
) {
    let len = vertical.len();
    let (ax, ay, az) = (&acc[0][..len], &acc[1][..len], &acc[2][..len]);
    let (gx, gy, gz) = (&gravity[0][..len], &gravity[1][..len], &gravity[2][..len]);
    let (x, y, z) = (&mut x[..len], &mut y[..len], &mut z[..len]);
    for i in 0..len {
        let (gx, gy, gz) = (gx[i], gy[i], gz[i]);
        let (dx, dy, dz) = (ax[i] - gx, ay[i] - gy, az[i] - gz);
        let square = gx * gx + gy * gy + gz * gz;
        let share = (dx * gx + dy * gy + dz * gz) / square;
        let share = if square > MIN_GRAVITY_MPS2 * MIN_GRAVITY_MPS2 { share } else { 0.0 };
        vertical[i] = share * square.sqrt();
        (x[i], y[i], z[i]) = (dx - share * gx, dy - share * gy, dz - share * gz);
    }
}
