//! `gait-dsp` on a day of one channel, and `gait-orient` on a million quaternions.

use crate::harness::{Harness, Outcome, save};
use crate::simulated::{self, HOUR_SAMPLES, RATE_HZ};
use gait_dsp::{
    Band, Cwt, Daubechies, Peak, PeakCriteria, Sos, Wavelet, Welch, find_peaks, resample,
};
use gait_orient::EulerSeries;
use std::cell::LazyCell;

const DAY_SAMPLES: usize = 24 * HOUR_SAMPLES;
const QUATERNIONS: usize = 1_000_000;

pub(crate) fn measure(harness: &mut Harness) -> Outcome<()> {
    let channel = LazyCell::new(|| simulated::channel(DAY_SAMPLES));
    let day = || save("channel", &channel).map(|()| channel.to_vec());
    filters(harness, &day)?;
    peaks(harness, &day)?;

    let (welch, db4) = (Welch::new(256, RATE_HZ)?, Daubechies::new(4)?);
    harness.time("welch", day, |day| welch.density(day), |_, density| density)?;
    harness.time("dwt", day, |day| db4.dwt(day), |_, (coarse, fine)| [coarse, fine].concat())?;
    harness.time("resample", day, |day| resample(day, RATE_HZ, 10.0), |_, slow| slow)?;
    let centres_hz: Vec<_> = (0..45).map(|at| 0.75 * (f64::from(at) / 24.0).exp2()).collect();
    let cwt = Cwt::new(Wavelet::Morse { gamma: 3.0, beta: 40.0 }, &centres_hz, 10.0)?;
    let slow_hour = || Ok(resample(&channel[..HOUR_SAMPLES], RATE_HZ, 10.0)?);
    harness.time("cwt_hour", slow_hour, |hour| cwt.mean_power(hour, 10), |_, _| Vec::new())?;

    let quaternions = || {
        let parts: Vec<_> = (0..4 * QUATERNIONS).map(simulated::noise).collect();
        save("quaternions", &parts).map(|()| parts)
    };
    harness.time(
        "euler",
        quaternions,
        |parts| {
            EulerSeries::from_wxyz([0, 1, 2, 3].map(|at| &parts[at * QUATERNIONS..][..QUATERNIONS]))
        },
        |_, angles| [angles.yaw_rad, angles.pitch_rad, angles.roll_rad].concat(),
    )
}

fn filters(harness: &mut Harness, day: &dyn Fn() -> Outcome<Vec<f64>>) -> Outcome<()> {
    let filter = Sos::butterworth(4, Band::BandPass(0.5, 3.0), RATE_HZ)?;
    harness.time("filtfilt", day, |day| filter.filtfilt(day), |_, result| result)?;
    let silence = || {
        let mut day = day()?;
        day[1000..].fill(0.0);
        Ok(day)
    };
    harness.time("filtfilt_silence", silence, |day| filter.filtfilt(day), |_, _| Vec::new())?;
    let six = || Ok([day()?, day()?, day()?, day()?, day()?, day()?]);
    harness.time(
        "filtfilt_six",
        six,
        |six| filter.filtfilt_channels(six.each_ref().map(Vec::as_slice)),
        |_, [.., last]| last,
    )?;
    harness.time(
        "filtfilt_six_into",
        || Ok((six()?, six()?)),
        |(six, outputs)| six.iter().zip(outputs).try_for_each(|(x, y)| filter.filtfilt_into(x, y)),
        |(_, outputs), ()| outputs[5].clone(),
    )
}

fn peaks(harness: &mut Harness, day: &dyn Fn() -> Outcome<Vec<f64>>) -> Outcome<()> {
    let steps = PeakCriteria::default().min_distance(25).min_prominence(0.5);
    let indices = |_: &Vec<f64>, peaks: Vec<Peak>| peaks.iter().map(|p| p.index as f64).collect();
    harness.time("find_peaks", day, |day| find_peaks(day, &steps), indices)?;
    // Each peak of a rising saw is the highest so far, so a plain search for its valley is quadratic.
    let saw: fn(usize) -> f64 = |at| at as f64 * 1e-3 + (at % 50) as f64;
    let plateaus: fn(usize) -> f64 = |at| (at / (DAY_SAMPLES / 5) % 2) as f64;
    for (name, shape) in [("find_peaks_ramp", saw), ("find_peaks_plateau", plateaus)] {
        let day = || Ok((0..DAY_SAMPLES).map(shape).collect());
        harness.time(name, day, |day| find_peaks(day, &steps), indices)?;
    }
    Ok(())
}
