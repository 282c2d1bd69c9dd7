//! One stamped sample, as any file format hands it on.

use std::ops::Range;

pub(crate) const CHANNEL_NAMES: [&str; 13] = [
    "acc_x", "acc_y", "acc_z", "gyr_x", "gyr_y", "gyr_z", "mag_x", "mag_y", "mag_z", "quat_w",
    "quat_x", "quat_y", "quat_z",
];
pub(crate) const CHANNELS: usize = CHANNEL_NAMES.len();
pub(crate) const ACC: Range<usize> = 0..3;
pub(crate) const GYR: Range<usize> = 3..6;
pub(crate) const MAG: Range<usize> = 6..9;
pub(crate) const QUAT: Range<usize> = 9..13;

/// A value for each channel, in m/s² and rad/s; zero where the file lacks the channel.
pub(crate) type Values = [f64; CHANNELS];

#[derive(Debug, Clone, Copy)]
pub(crate) struct Row {
    /// Since the first row. It rises from row to row.
    pub(crate) time_s: f64,
    pub(crate) values: Values,
}

/// The straight line from `from` (at a share of 0) to `to` (at 1).
pub(crate) fn interpolate(from: &Values, mut to: Values, share: f64) -> Values {
    // q and -q are one orientation, and halfway between them lies none.
    if QUAT.map(|part| from[part] * to[part]).sum::<f64>() < 0.0 {
        to[QUAT].iter_mut().for_each(|part| *part = -*part);
    }
    std::array::from_fn(|channel| from[channel] + share * (to[channel] - from[channel]))
}
