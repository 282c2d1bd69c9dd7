//! Finds the unit of an angular rate that names none. Degrees and radians differ 57 times.

use crate::GyrUnit;
use crate::clock::quantile;
use crate::gravity::windows;
use crate::row::{ACC, GYR};
use crate::source::Batch;

/// Seconds in which the acceleration varies by this much hold movement, as of slow walking.
const MOVING_MPS2: f64 = 0.7;
/// The rate is judged in the liveliest of those seconds, but for a few that may be garbage.
const LIVELY_SHARE: f64 = 0.9;
/// A walker's trunk turns at 10 deg/s or more, a foot at some hundreds. More than that is counts.
const DEGPS: std::ops::Range<f64> = 9.0..700.0;
/// The same movements in rad/s. A sprinter's foot lies between the two ranges.
const RADPS: std::ops::Range<f64> = 0.05..6.0;

/// The unit and the size that shows it, if the rows hold enough movement to tell.
pub(crate) fn guess_unit(rows: &Batch, rate_hz: f64, acc_scale: f64) -> Option<(GyrUnit, f64)> {
    let seconds = windows(rows, ACC, rate_hz).into_iter().zip(windows(rows, GYR, rate_hz));
    let mut sizes: Vec<f64> = seconds
        .filter(|(acc, _)| acc_scale * (acc.rms.powi(2) - acc.mean.powi(2)).sqrt() >= MOVING_MPS2)
        .map(|(_, gyr)| gyr.rms)
        .collect();
    let size = quantile(&mut sizes, LIVELY_SHARE)?;
    let units = [(GyrUnit::Degps, DEGPS), (GyrUnit::Radps, RADPS)];
    units.into_iter().find(|(_, range)| range.contains(&size)).map(|(unit, _)| (unit, size))
}
