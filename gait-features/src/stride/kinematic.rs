//! The default features: what both legs' strides share, and how they differ.

use super::cycle::{Curve, Cycle, POINTS, centred, mean};
use super::frame::CHANNELS;
use super::intensity;
use super::measure::{FLAT, Legs, Sink, ratio};
use super::signals::Signals;
use super::trajectory::Trajectory;
use gait_core::{Error, Result, Stride};
use gait_dsp::{Complex64, Summary};
use std::array;
use std::f64::consts::TAU;
use std::fmt::Arguments;
use std::sync::LazyLock;

/// Harmonics of the stride that are described.
const HARMONICS: usize = 3;
/// A curve's shape is its mean over each of this many equal parts of the cycle.
const PARTS: usize = 12;
/// The leg counts as still below this share of its peak swing rate.
const STILL_SHARE: f64 = 0.15;
/// The curves whose size a one-sided gait changes most: the swing, and the lift of the leg.
const CONTRASTED_CURVES: [&str; 3] = ["swing_rate", "swing_angle", "position_vertical"];

/// The cosine and the sine of each harmonic.
static WAVES: LazyLock<[[Curve; 2]; HARMONICS]> = LazyLock::new(|| {
    array::from_fn(|harmonic| {
        let phase = |point| TAU * ((harmonic + 1) * point) as f64 / POINTS as f64;
        [f64::cos, f64::sin].map(|wave| array::from_fn(|point| wave(phase(point))))
    })
});

pub(super) fn names() -> Result<Vec<String>> {
    let mut names = Vec::new();
    let (rest, second) = (Signals::at_rest(2 * CHANNELS.len()), Stride::new(0.0, 1.0, None));
    measure(&rest, &second, &mut |name: Arguments<'_>, legs: Legs, _| {
        names.extend(legs.columns().iter().map(|column| format!("{column}.{name}")));
    })?;
    Ok(names)
}

/// `out` has one place for each of the [`names`].
pub(super) fn extract(legs: &[Signals; 2], strides: &[Stride; 2], out: &mut [f64]) -> Result<()> {
    let mut column = 0;
    measure(&legs[0], &strides[0], &mut |_: Arguments<'_>, legs: Legs, left| {
        out[column] = left;
        column += legs.columns().len();
    })?;
    column = 0;
    measure(&legs[1], &strides[1], &mut |_: Arguments<'_>, legs: Legs, right: f64| {
        let left = out[column];
        out[column] = left.midpoint(right);
        if legs == Legs::Contrasted {
            out[column + 1] = left - right;
            out[column + 2] = (left - right).abs();
        }
        column += legs.columns().len();
    })
}

fn measure(signals: &Signals, stride: &Stride, sink: &mut impl Sink) -> Result<()> {
    let cycle = Cycle::of(signals, stride)?;
    let path = Trajectory::of(&cycle);
    timing(&cycle, &path, sink);
    shapes(&cycle, &path, sink)?;
    // Out of the plane of the swing the shape differs more between people than between gaits.
    let sideways = [&cycle.outward_mps2, &cycle.roll_radps, &cycle.twist_radps];
    for (name, curve) in CHANNELS[2..].iter().zip(sideways.map(centred)) {
        sink(format_args!("{name}.sd"), Legs::Contrasted, mean_product(&curve, &curve).sqrt());
    }
    intensity::measure(signals, stride, sink)
}

/// The size and the shape of each curve in the plane of the swing.
fn shapes(cycle: &Cycle, path: &Trajectory, sink: &mut impl Sink) -> Result<()> {
    let curves = [
        ("swing_rate", &cycle.swing_radps),
        ("swing_angle", &path.angle_rad),
        ("acc_horizontal", &path.acceleration_mps2[0]),
        ("acc_vertical", &path.acceleration_mps2[1]),
        ("velocity_horizontal", &path.velocity_mps[0]),
        ("velocity_vertical", &path.velocity_mps[1]),
        ("position_horizontal", &path.position_m[0]),
        ("position_vertical", &path.position_m[1]),
    ];
    let swing = harmonic(&path.angle_rad, 0);
    // Harmonics are timed from the swing, which is surer than the contact.
    let delay = swing.conj() / swing.norm().max(FLAT);
    for (name, curve) in curves {
        let summary = Summary::of(curve).map_err(Error::other)?;
        let sd = summary.standard_deviation;
        let scale = ratio(1.0, sd);
        let shape = curve.map(|value| (value - summary.mean) * scale);
        let legs = if CONTRASTED_CURVES.contains(&name) { Legs::Contrasted } else { Legs::Mean };
        sink(format_args!("{name}.sd"), legs, sd);
        sink(format_args!("{name}.max"), Legs::Mean, summary.max);
        sink(format_args!("{name}.min"), Legs::Mean, summary.min);
        sink(format_args!("{name}.skew"), Legs::Mean, summary.skewness.unwrap_or(0.0));
        sink(format_args!("{name}.kurtosis"), Legs::Mean, summary.kurtosis.unwrap_or(0.0));
        let steps: Curve = array::from_fn(|point| shape[(point + 1) % POINTS] - shape[point]);
        sink(format_args!("{name}.roughness"), Legs::Mean, mean_product(&steps, &steps).sqrt());
        for (part, values) in shape.chunks(POINTS / PARTS).enumerate() {
            sink(format_args!("{name}.part_{}", part + 1), Legs::Mean, mean(values));
        }
        let mut turn = Complex64::ONE;
        for order in 0..HARMONICS {
            turn *= delay;
            let Complex64 { re, im } = harmonic(&shape, order) * turn;
            sink(format_args!("{name}.harmonic_{}_cos", order + 1), Legs::Mean, re);
            sink(format_args!("{name}.harmonic_{}_sin", order + 1), Legs::Mean, -im);
        }
    }
    Ok(())
}

fn timing(cycle: &Cycle, path: &Trajectory, sink: &mut impl Sink) {
    let rate = &cycle.swing_radps;
    let peak = highest(rate);
    let still_radps = STILL_SHARE * rate[peak];
    let share = |count: usize| count as f64 / POINTS as f64;
    let forward = rate.iter().filter(|&&rate| rate > still_radps).count();
    let still = rate.iter().filter(|rate| rate.abs() < still_radps).count();
    let [speed_mps, climb_mps] = path.travel_mps;
    let [along, up] = &path.position_m;
    let slope_rad = mean_product(along, up).atan2(mean_product(along, along).max(FLAT));
    let rearmost = highest(&path.angle_rad.map(|angle| -angle));
    let measures = [
        ("duration_s", Legs::Mean, cycle.duration_s),
        ("swing_share", Legs::Contrasted, share(forward)),
        ("still_share", Legs::Mean, share(still)),
        ("peak_swing_phase", Legs::Mean, share(peak)),
        ("rearmost_phase", Legs::Contrasted, share(rearmost)),
        ("speed_mps", Legs::Mean, speed_mps),
        ("length_m", Legs::Mean, speed_mps * cycle.duration_s),
        ("rise_m", Legs::Mean, climb_mps * cycle.duration_s),
        ("slope_rad", Legs::Mean, slope_rad),
    ];
    for (name, legs, value) in measures {
        sink(format_args!("stride.{name}"), legs, value);
    }
}

fn highest(curve: &Curve) -> usize {
    curve.iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1)).map_or(0, |(point, _)| point)
}

/// Four running sums, which the compiler can keep in vectors.
fn mean_product(a: &Curve, b: &Curve) -> f64 {
    let mut sums = [0.0; 4];
    for (a, b) in a.as_chunks::<4>().0.iter().zip(b.as_chunks::<4>().0) {
        sums = array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() / POINTS as f64
}

/// The complex amplitude at `index + 1` times the stride's frequency.
fn harmonic(curve: &Curve, index: usize) -> Complex64 {
    let [cos, sin] = &WAVES[index];
    2.0 * Complex64::new(mean_product(curve, cos), -mean_product(curve, sin))
}
