//! Leite's statistics of each channel in the sensor's own axes.

use super::selection::Channels;
use super::signals::{Signals, require};
use gait_core::{Error, Result, Span, Stride};
use gait_dsp::{Band, Daubechies, FftScratch, RealFft, Summary, Welch, interquartile_range};
use gait_orient::{Orientation, unwrap_angles};
use std::cell::RefCell;
use std::f64::consts::TAU;

/// The paper's band-pass for the acceleration.
const ACC_ORDER: usize = 4;
const ACC_BAND_HZ: [f64; 2] = [0.7, 35.0];
/// The paper's low-pass for the magnetic field and the Euler angles.
const SMOOTHING_ORDER: usize = 1;
const SMOOTHING_HZ: f64 = 10.0;
/// The paper's wavelet is db4.
const WAVELET_ORDER: usize = 4;
/// SciPy's default; the paper gives none. Most strides are shorter, and so are one segment.
const WELCH_SEGMENT: usize = 256;

const STATISTICS: [&str; 13] = [
    "sd",
    "max",
    "min",
    "skew",
    "kurtosis",
    "range",
    "iqr",
    "mad",
    "area",
    "fft_sd",
    "psd_sd",
    "dwt_approximation_sd",
    "dwt_detail_sd",
];

thread_local! {
    /// `extract` takes `&self`, so this is where its buffers outlive a stride.
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

#[derive(Default)]
struct Scratch {
    angle: Vec<f64>,
    transforms: Buffers,
}

#[derive(Default)]
struct Buffers {
    fft: FftScratch,
    first: Vec<f64>,
    second: Vec<f64>,
}

/// Without a magnetometer the yaw is arbitrary and drifts, so it is left out.
fn angle_names(channels: Channels) -> &'static [&'static str] {
    if channels.magnetometer { &["roll", "pitch", "yaw"] } else { &["roll", "pitch"] }
}

pub(super) fn names(channels: Channels) -> Vec<String> {
    let sensors = [("acc", true), ("gyr", channels.gyroscope), ("mag", channels.magnetometer)];
    let signals: Vec<_> = sensors
        .iter()
        .filter(|(_, present)| *present)
        .flat_map(|(sensor, _)| ["x", "y", "z"].map(|axis| format!("{sensor}_{axis}")))
        .chain(angle_names(channels).iter().map(ToString::to_string))
        .collect();
    ["left", "right"]
        .iter()
        .flat_map(|side| signals.iter().map(move |signal| format!("{side}.{signal}")))
        .flat_map(|channel| STATISTICS.map(|statistic| format!("{channel}.{statistic}")))
        .collect()
}

pub(super) fn prepare(span: Span<'_>, channels: Channels) -> Result<Signals> {
    let mut signals = Signals::on_clock_of(span)?;
    let band = Band::BandPass(ACC_BAND_HZ[0], signals.capped_hz(ACC_BAND_HZ[1]));
    let smoothing = Band::LowPass(signals.capped_hz(SMOOTHING_HZ));
    signals.push_filtered(ACC_ORDER, band, &span.acc_mps2())?;
    if channels.gyroscope {
        signals.channels.extend(require(span.gyr_radps(), "gyroscope")?.map(<[f64]>::to_vec));
    }
    if channels.magnetometer {
        signals.push_filtered(SMOOTHING_ORDER, smoothing, &require(span.mag(), "magnetometer")?)?;
    }
    let euler = Orientation::best(span)?.to_euler();
    for angle in &[euler.roll_rad, euler.pitch_rad, euler.yaw_rad][..angle_names(channels).len()] {
        signals.push_filtered(SMOOTHING_ORDER, smoothing, &[unwrap_angles(angle)?])?;
    }
    Ok(signals)
}

/// Fills one leg's half of the row.
pub(super) fn extract(
    signals: &Signals,
    channels: Channels,
    stride: &Stride,
    out: &mut [f64],
) -> Result<()> {
    let samples = signals.samples(stride)?;
    let transforms = Transforms::new(samples.len(), signals.rate_hz).map_err(Error::other)?;
    let first_angle = signals.channels.len() - angle_names(channels).len();
    SCRATCH.with_borrow_mut(|scratch| {
        let rows = signals.channels.iter().zip(out.as_chunks_mut().0);
        for (index, (channel, row)) in rows.enumerate() {
            let mut values = &channel[samples.clone()];
            if index >= first_angle {
                values = without_whole_turns(values, &mut scratch.angle);
            }
            *row = transforms.statistics(values, &mut scratch.transforms).map_err(Error::other)?;
        }
        Ok(())
    })
}

/// Unwrapping counts every turn since the recording began, which says nothing of this stride.
fn without_whole_turns<'a>(angle_rad: &'a [f64], buffer: &'a mut Vec<f64>) -> &'a [f64] {
    let turns = (angle_rad[0] / TAU).round();
    if turns == 0.0 {
        return angle_rad;
    }
    buffer.clear();
    buffer.extend(angle_rad.iter().map(|angle| angle - turns * TAU));
    buffer
}

/// The plans for one stride's length, which `gait-dsp` keeps between strides.
struct Transforms {
    fft: RealFft,
    welch: Welch,
    wavelet: Daubechies,
    rate_hz: f64,
}

impl Transforms {
    fn new(len: usize, rate_hz: f64) -> gait_dsp::Result<Self> {
        Ok(Self {
            fft: RealFft::new(len)?,
            welch: Welch::new(len.min(WELCH_SEGMENT), rate_hz)?,
            wavelet: Daubechies::new(WAVELET_ORDER)?,
            rate_hz,
        })
    }

    /// In the order of [`STATISTICS`].
    fn statistics(
        &self,
        values: &[f64],
        Buffers { fft, first, second }: &mut Buffers,
    ) -> gait_dsp::Result<[f64; STATISTICS.len()]> {
        let spread = |values: &[f64]| Summary::of(values).map(|all| all.standard_deviation);
        let summary = Summary::of(values)?;
        self.fft.magnitudes_into(values, first, fft)?;
        self.welch.density_into(values, second, fft)?;
        let (fft_sd, psd_sd) = (spread(first)?, spread(second)?);
        self.wavelet.dwt_into(values, first, second)?;
        Ok([
            summary.standard_deviation,
            summary.max,
            summary.min,
            // A constant channel has no shape.
            summary.skewness.unwrap_or(0.0),
            summary.kurtosis.unwrap_or(0.0),
            summary.max - summary.min,
            interquartile_range(values).ok_or(gait_dsp::Error::Overflow)?,
            summary.mean_absolute_deviation,
            summary.absolute_area / self.rate_hz,
            fft_sd,
            psd_sd,
            spread(first)?,
            spread(second)?,
        ])
    }
}
