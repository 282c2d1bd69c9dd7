use crate::orientation::rows;
use crate::quaternion::is_zero;
use gait_core::Span;

/// Rounding each part to two decimals, as some exports do, moves the norm by up to this much.
const NORM_TOLERANCE: f64 = 0.01;

/// How many of a device's quaternions are not rotations as they stand.
///
/// This crate repairs them as it reads them, so count them first if the user should be warned.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct QuaternionCensus {
    /// All quaternions.
    pub total: usize,
    /// Those that are zero, and are read as the identity.
    pub zero: usize,
    /// The others whose norm is more than 1% from one. They are normalised.
    pub unnormalised: usize,
}

impl QuaternionCensus {
    /// Counts the quaternions of a span. If it has none, every count is zero.
    pub fn of(span: Span<'_>) -> Self {
        let Some(wxyz) = span.quat_wxyz() else { return Self::default() };
        let mut census = Self { total: span.len(), ..Self::default() };
        for parts in rows(wxyz) {
            let norm = parts.iter().map(|part| part * part).sum::<f64>().sqrt();
            if is_zero(parts) {
                census.zero += 1;
            } else if (norm - 1.0).abs() > NORM_TOLERANCE {
                census.unnormalised += 1;
            }
        }
        census
    }
}
