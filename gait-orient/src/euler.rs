use crate::Quaternion;
use crate::arctangent::atan2;
use crate::quaternion::{require_finite, rescale};
use fearless_simd::{Level, dispatch};
use gait_core::{Error, Result};
use nalgebra::UnitQuaternion;

/// A pitch this close to ±90° is gimbal lock. The value is SciPy's.
const GIMBAL_LOCK_RAD: f64 = 1e-7;
const PART_NAMES: [&str; 4] = ["quat_w", "quat_x", "quat_y", "quat_z"];

/// A turn about z, then about the new y, then about the newest x: SciPy's `"ZYX"`.
///
/// At a pitch of ±90° (gimbal lock) yaw and roll turn about one axis; as in SciPy, the roll is then
/// zero and the yaw holds the whole turn. Half a turn may come out as π or as −π.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct EulerAngles {
    /// About z; from −π to π when computed.
    pub yaw_rad: f64,
    /// About y; from −π/2 to π/2 when computed.
    pub pitch_rad: f64,
    /// About x; from −π to π when computed.
    pub roll_rad: f64,
}

impl EulerAngles {
    /// Angles of any size.
    pub const fn new(yaw_rad: f64, pitch_rad: f64, roll_rad: f64) -> Self {
        Self { yaw_rad, pitch_rad, roll_rad }
    }

    /// The rotation that the angles describe.
    ///
    /// # Errors
    /// An angle is not finite.
    pub fn to_quaternion(self) -> Result<Quaternion> {
        require_finite("yaw, pitch, roll", &[self.yaw_rad, self.pitch_rad, self.roll_rad])?;
        let turn = UnitQuaternion::from_euler_angles(self.roll_rad, self.pitch_rad, self.yaw_rad);
        Quaternion::from_xyzw(turn.coords.into())
    }
}

impl Quaternion {
    /// Yaw, pitch and roll. For many quaternions, [`EulerSeries`] is faster.
    pub fn to_euler(self) -> EulerAngles {
        angles(self.to_wxyz())
    }
}

/// The [`EulerAngles`] of many quaternions, one channel an angle.
#[derive(Debug, Clone, PartialEq, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct EulerSeries {
    /// About z, from −π to π.
    pub yaw_rad: Vec<f64>,
    /// About y, from −π/2 to π/2.
    pub pitch_rad: Vec<f64>,
    /// About x, from −π to π.
    pub roll_rad: Vec<f64>,
}

impl EulerSeries {
    /// Converts channels of w, x, y and z. They need not be normalised, and zero is the identity.
    ///
    /// # Errors
    /// Channels of unequal length, or a part that is not finite.
    pub fn from_wxyz(wxyz: [&[f64]; 4]) -> Result<Self> {
        let mut series = Self::zeros(wxyz[0].len());
        series.refill_from_wxyz(wxyz)?;
        Ok(series)
    }

    /// As [`from_wxyz`](Self::from_wxyz), but replaces these angles and reuses their memory.
    ///
    /// # Errors
    /// Channels of unequal length, or a part that is not finite. The series is then left empty.
    pub fn refill_from_wxyz(&mut self, wxyz: [&[f64]; 4]) -> Result<()> {
        let outcome = require_equal_lengths(wxyz).and_then(|()| {
            if self.convert(wxyz) {
                return Ok(());
            }
            PART_NAMES
                .iter()
                .zip(wxyz)
                .try_for_each(|(name, part)| require_finite_samples(name, part))
        });
        outcome.inspect_err(|_| *self = Self::default())
    }

    /// As [`from_wxyz`](Self::from_wxyz), but scalar last.
    ///
    /// # Errors
    /// Channels of unequal length, or a part that is not finite.
    pub fn from_xyzw([x, y, z, w]: [&[f64]; 4]) -> Result<Self> {
        Self::from_wxyz([w, x, y, z])
    }

    pub(crate) fn zeros(len: usize) -> Self {
        Self { yaw_rad: vec![0.0; len], pitch_rad: vec![0.0; len], roll_rad: vec![0.0; len] }
    }

    /// Converts channels of one length, and tells whether all their parts were finite.
    pub(crate) fn convert(&mut self, wxyz: [&[f64]; 4]) -> bool {
        let Self { yaw_rad, pitch_rad, roll_rad } = self;
        for angles in [&mut *yaw_rad, &mut *pitch_rad, &mut *roll_rad] {
            angles.resize(wxyz[0].len(), 0.0);
        }
        dispatch!(Level::new(), _simd => fill(wxyz, yaw_rad, pitch_rad, roll_rad))
    }
}

fn require_equal_lengths(wxyz: [&[f64]; 4]) -> Result<()> {
    let expected = wxyz[0].len();
    for (part, name) in wxyz.iter().zip(PART_NAMES) {
        if part.len() != expected {
            let allowed = format!("{expected}, as for {}", PART_NAMES[0]);
            return Err(Error::parameter(&format!("the length of {name}"), part.len(), allowed));
        }
    }
    Ok(())
}

pub(crate) fn require_finite_samples(name: &str, samples: &[f64]) -> Result<()> {
    match samples.iter().position(|sample| !sample.is_finite()) {
        Some(at) => Err(Error::parameter(&format!("{name} at sample {at}"), samples[at], "finite")),
        None => Ok(()),
    }
}

#[inline(always)]
fn fill(wxyz: [&[f64]; 4], yaw: &mut [f64], pitch: &mut [f64], roll: &mut [f64]) -> bool {
    let len = yaw.len();
    let (w, x, y, z) = (&wxyz[0][..len], &wxyz[1][..len], &wxyz[2][..len], &wxyz[3][..len]);
    let (pitch, roll) = (&mut pitch[..len], &mut roll[..len]);
    let mut finite = true;
    for i in 0..len {
        let angles = angles(rescale([w[i], x[i], y[i], z[i]]));
        (yaw[i], pitch[i], roll[i]) = (angles.yaw_rad, angles.pitch_rad, angles.roll_rad);
        // Rescaling turns an infinite part into NaN, and any NaN reaches the pitch.
        finite &= !angles.pitch_rad.is_nan();
    }
    finite
}

/// The norm of the quaternion must be of the order of one.
///
/// The complex numbers `sum` and `difference` have the arguments (yaw ± roll) / 2, so their products
/// give yaw and roll. Unlike the entries of the rotation matrix, they stay accurate near gimbal lock,
/// where one of them vanishes and the other stands in for it, which makes the roll zero.
#[inline(always)]
fn angles([w, x, y, z]: [f64; 4]) -> EulerAngles {
    let (sum, difference) = ((w - y, z + x), (w + y, z - x));
    let square = |(re, im): (f64, f64)| re * re + im * im;
    let sin_pitch = 2.0 * (w * y - x * z);
    let cos_pitch = (square(sum) * square(difference)).sqrt();
    let (a, b) = if cos_pitch <= GIMBAL_LOCK_RAD * sin_pitch { difference } else { sum };
    let (c, d) = if cos_pitch <= -GIMBAL_LOCK_RAD * sin_pitch { sum } else { difference };
    EulerAngles {
        yaw_rad: atan2(b * c + a * d, a * c - b * d),
        pitch_rad: atan2(sin_pitch, cos_pitch),
        roll_rad: atan2(b * c - a * d, a * c + b * d),
    }
}
