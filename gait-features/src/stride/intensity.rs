//! How hard the leg lands, and how vigorous the strides around this one are.

use super::frame::CHANNELS;
use super::measure::{Legs, Sink, ratio};
use super::signals::Signals;
use gait_core::{Error, Result, Stride};
use gait_dsp::Summary;

/// Two or three strides on either side: enough to carry a walker's usual gait into a turn.
const CONTEXT_S: f64 = 3.0;

pub(super) fn measure(signals: &Signals, stride: &Stride, sink: &mut impl Sink) -> Result<()> {
    let samples = signals.samples(stride)?;
    let (motion, impact) = signals.channels.split_at(CHANNELS.len());
    let jerk = |values: &[f64]| rms_difference(&values[1..], values) * signals.rate_hz;
    for ((name, motion), impact) in CHANNELS.iter().zip(motion).zip(impact) {
        let (motion, impact) = (&motion[samples.clone()], &impact[samples.clone()]);
        // As shares of the spread: the peaks themselves depend on the walker's build and strap.
        let sd = Summary::of(impact).map_err(Error::other)?.standard_deviation;
        let ringing = rms_difference(impact, motion);
        sink(format_args!("{name}.impact_roughness"), Legs::Mean, ratio(jerk(impact), sd));
        sink(format_args!("{name}.impact_ringing"), Legs::Mean, ratio(ringing, sd));
    }
    let margin = (CONTEXT_S * signals.rate_hz).round() as usize;
    for ((name, values), impact) in CHANNELS.iter().zip(motion).zip(impact) {
        let end = samples.end.saturating_add(margin).min(values.len());
        let window = samples.start.saturating_sub(margin)..end;
        let around = &values[window.clone()];
        let Summary { standard_deviation: sd, max, min, .. } =
            Summary::of(around).map_err(Error::other)?;
        let ringing = rms_difference(&impact[window], around);
        let measures = [
            ("sd", sd),
            ("max", max),
            ("min", min),
            ("roughness", ratio(jerk(around), sd)),
            ("ringing", ratio(ringing, sd)),
        ];
        for (measure, value) in measures {
            sink(format_args!("{name}.context_{measure}"), Legs::Mean, value);
        }
    }
    Ok(())
}

/// Over the length of `a`; `b` is at least as long.
fn rms_difference(a: &[f64], b: &[f64]) -> f64 {
    (a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>() / a.len() as f64).sqrt()
}
