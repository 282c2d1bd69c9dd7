use gait_core::{Error, Gravity, Result, STANDARD_GRAVITY_MPS2, Span};
use gait_orient::{Orientation, OrientationSource, Quaternion};

/// Below this, the second harmonic of a brisk walk is lost.
const MIN_RATE_HZ: f64 = 10.0;
const UP: [f64; 3] = [0.0, 0.0, 1.0];

/// Orientation and gravity-free acceleration at one instant.
#[derive(Debug, Clone, Copy)]
pub(super) struct Pose {
    pub(super) orientation: Quaternion,
    /// Along the sensor's axes.
    pub(super) acc_mps2: [f64; 3],
}

/// A span's orientation and gravity-free acceleration, resampled once for all its windows.
///
/// It comes from [`WindowFeatures::prepare`](super::WindowFeatures::prepare).
#[derive(Debug, Clone)]
pub struct Motion {
    pub(super) start_s: f64,
    pub(super) duration_s: f64,
    rate_hz: f64,
    /// The quaternion's four parts, then the acceleration. Never empty.
    channels: [Vec<f64>; 7],
}

impl Motion {
    pub(super) fn check(span: Span<'_>) -> Result<()> {
        if span.rate_hz() < MIN_RATE_HZ {
            let needs = format!("a rate of at least {MIN_RATE_HZ} Hz");
            let found = format!("has {} Hz", span.rate_hz());
            return Err(Error::unsuitable("a window of features", needs, found));
        }
        if span.gravity() == Gravity::Removed && span.quat_wxyz().is_none() {
            return Err(Error::unsuitable(
                "a window of features",
                "gravity or quaternions",
                "has neither",
            ));
        }
        Ok(())
    }

    pub(super) fn new(span: Span<'_>, rate_hz: f64) -> Result<Self> {
        let mut channels = [(); 7].map(|()| Vec::with_capacity(span.len()));
        let gravity = if span.gravity() == Gravity::Removed { 0.0 } else { STANDARD_GRAVITY_MPS2 };
        let (acc, mut before) = (span.acc_mps2(), [0.0; 4]);
        for (index, orientation) in orientations(span)?.into_iter().enumerate() {
            // q and −q are one rotation, but a change of sign cannot be interpolated.
            before = same_sign(orientation.to_wxyz(), before);
            let up = orientation.inverse().rotate(UP);
            let free = [0, 1, 2].map(|axis| acc[axis][index] - gravity * up[axis]);
            for (channel, value) in channels.iter_mut().zip(before.into_iter().chain(free)) {
                channel.push(value);
            }
        }
        for channel in &mut channels {
            *channel =
                gait_dsp::resample(channel, span.rate_hz(), rate_hz).map_err(Error::other)?;
        }
        Ok(Self { start_s: span.start_s(), duration_s: span.duration_s(), rate_hz, channels })
    }

    /// Interpolated between samples, and held beyond the ends.
    pub(super) fn pose_at(&self, time_s: f64) -> Result<Pose> {
        let last = self.channels[0].len().saturating_sub(1);
        let position = ((time_s - self.start_s) * self.rate_hz).clamp(0.0, last as f64);
        let (index, share) = (position as usize, position.fract());
        let [w, x, y, z, acc_mps2 @ ..] = (self.channels.each_ref())
            .map(|values| values[index] + share * (values[last.min(index + 1)] - values[index]));
        Ok(Pose { orientation: Quaternion::from_wxyz([w, x, y, z])?, acc_mps2 })
    }
}

/// Of `wxyz` and its negative, the one nearer to `other`.
fn same_sign(wxyz: [f64; 4], other: [f64; 4]) -> [f64; 4] {
    let agreement: f64 = wxyz.iter().zip(other).map(|(a, b)| a * b).sum();
    if agreement < 0.0 { wxyz.map(|part| -part) } else { wxyz }
}

fn orientations(span: Span<'_>) -> Result<Vec<Quaternion>> {
    let best = Orientation::best(span)?;
    let mut rotations: Vec<_> = best.quaternions().collect();
    match (best.source(), span.quat_wxyz()) {
        (OrientationSource::Tilt, _) => remove_twist(&mut rotations)?,
        (OrientationSource::Device, Some(wxyz)) => bridge_zeros(&mut rotations, wxyz),
        _ => {}
    }
    Ok(rotations)
}

/// A device writes zeros for a lost reading. The identity in their place would look like a jolt.
fn bridge_zeros(rotations: &mut [Quaternion], wxyz: [&[f64]; 4]) {
    let is_read = |index: &usize| wxyz.iter().any(|part| part[*index] != 0.0);
    let mut latest = (0..rotations.len()).find(is_read).unwrap_or_default();
    for index in 0..rotations.len() {
        if is_read(&index) {
            latest = index;
        }
        rotations[index] = rotations[latest];
    }
}

/// Tilt has a yaw of zero, which spins the heading when the sensor's x is near the vertical. Taking
/// the shortest turn from each vertical to the next does not depend on the mounting.
fn remove_twist(rotations: &mut [Quaternion]) -> Result<()> {
    for index in 1..rotations.len() {
        let before = rotations[index - 1];
        let [x, y, z] = before.rotate(rotations[index].inverse().rotate(UP));
        rotations[index] = Quaternion::from_wxyz([1.0 + z, y, -x, 0.0])? * before;
    }
    Ok(())
}
