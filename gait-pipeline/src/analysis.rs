//! The result of a recording.

use crate::{Warning, window::Findings};
use gait_core::{Bout, Result, Second, Side, Step, Stride};
use gait_spatiotemporal::{GaitCycle, StrideMeans, StrideParameters, Variability};
use std::collections::BTreeMap;

/// Everything found in one recording. Times are on the recording's clock, and lists are in order of time.
#[derive(Debug, Clone, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Analysis {
    /// The date and time at zero on the clock, if it was read from a file that tells them.
    #[cfg(feature = "dataset")]
    pub start_time: Option<gait_io::StartTime>,
    /// The whole recording in a few figures.
    pub summary: Summary,
    /// The means of each leg that has strides and a sensor of known side.
    pub legs: BTreeMap<Side, StrideMeans>,
    /// Each walking bout.
    pub bouts: Vec<BoutSummary>,
    /// Each contact; empty if the method gives only a cadence for each second.
    pub steps: Vec<Step>,
    /// Each stride of either foot.
    pub strides: Vec<StrideParameters>,
    /// Each second, if the method judges by the second.
    pub seconds: Vec<Second>,
    /// What to know before trusting the figures.
    pub warnings: Vec<Warning>,
    /// On the legs, the events behind each of `strides`.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) leg_strides: Vec<Stride>,
}

/// The figures of a whole recording. Means are over all its strides, or else its walking seconds.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Summary {
    /// From the first sample to the end of the last, gaps included.
    pub duration_s: f64,
    /// The part of that without samples.
    pub missing_s: f64,
    /// The time in bouts.
    pub walking_s: f64,
    /// The steps in all bouts.
    pub steps: usize,
    /// Mean steps a minute.
    pub cadence_spm: Option<f64>,
    /// Mean stride length.
    pub stride_length_m: Option<f64>,
    /// Mean speed.
    pub speed_mps: Option<f64>,
    /// Mean times and phases.
    pub cycle: GaitCycle,
}

/// The figures of one bout. Means are over its strides, or else its seconds.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct BoutSummary {
    /// When it begins.
    pub start_s: f64,
    /// When it ends.
    pub end_s: f64,
    /// How long it lasts.
    pub duration_s: f64,
    /// Its contacts, or else its cadence summed over its seconds and rounded. The steps of a leg that
    /// was not seen are inferred from the other's strides.
    pub steps: usize,
    /// Mean steps a minute.
    pub cadence_spm: Option<f64>,
    /// The standard deviation of its step times, if at least three are known. On the legs only the
    /// steps of its strides count, and both legs are needed.
    pub step_time_sd_s: Option<f64>,
    /// That as a percentage of the mean step time.
    pub step_time_cv_percent: Option<f64>,
    /// Mean stride length.
    pub stride_length_m: Option<f64>,
    /// Mean speed.
    pub speed_mps: Option<f64>,
    /// Mean times and phases.
    pub cycle: GaitCycle,
}

impl BoutSummary {
    /// Steps over duration, in steps a minute: the cadence of Steinmetzer and Michel's Table 2.
    /// Unlike `cadence_spm`, it depends on where the bout's edges fall. `None` without a duration.
    pub fn step_rate_spm(&self) -> Option<f64> {
        (self.duration_s > 0.0).then(|| 60.0 * self.steps as f64 / self.duration_s)
    }

    pub(crate) fn of_strides(
        bout: &Bout,
        steps: usize,
        strides: &[StrideParameters],
        step_time: Option<Variability>,
    ) -> Self {
        let StrideMeans { cadence_spm, stride_length_m, speed_mps, cycle, .. } =
            StrideMeans::new(strides);
        Self {
            start_s: bout.start_s,
            end_s: bout.end_s,
            duration_s: bout.duration_s(),
            steps,
            cadence_spm,
            step_time_sd_s: step_time.map(|spread| spread.sd),
            step_time_cv_percent: step_time.map(|spread| spread.cv_percent),
            stride_length_m,
            speed_mps,
            cycle,
        }
    }
}

impl Analysis {
    pub(crate) fn new(
        findings: Findings,
        has_contacts: bool,
        duration_s: f64,
        missing_s: f64,
        warnings: Vec<Warning>,
    ) -> Result<Self> {
        let mut analysis = Self { warnings, ..Self::default() };
        for bout in &findings.bouts {
            if has_contacts {
                analysis.add_bout_of_contacts(bout, &findings)?;
            } else {
                analysis.add_bout_of_seconds(bout, &findings.seconds);
            }
        }
        analysis.seconds = findings.seconds;
        Ok(analysis.summed_up(duration_s, missing_s))
    }

    /// The events of each stride that a sensor on the `side` leg measured, in order of time.
    pub fn strides_of(&self, side: Side) -> Vec<Stride> {
        self.leg_strides.iter().filter(|stride| stride.side == Some(side)).copied().collect()
    }

    /// Fills the summary from the bouts, strides and seconds.
    pub(crate) fn summed_up(mut self, duration_s: f64, missing_s: f64) -> Self {
        let StrideMeans { cadence_spm, stride_length_m, speed_mps, cycle, .. } =
            StrideMeans::new(&self.strides);
        self.summary = Summary {
            duration_s,
            missing_s,
            walking_s: self.bouts.iter().fold(0.0, |sum, bout| sum + (bout.end_s - bout.start_s)),
            steps: self.bouts.iter().map(|bout| bout.steps).sum(),
            cadence_spm: cadence_spm.or_else(|| gait_dsp::mean(&cadences_spm(&self.seconds))),
            stride_length_m,
            speed_mps,
            cycle,
        };
        self
    }

    fn add_bout_of_contacts(&mut self, bout: &Bout, findings: &Findings) -> Result<()> {
        let position = |time_s: f64| findings.steps.partition_point(|step| step.time_s < time_s);
        let steps = &findings.steps[position(bout.start_s)..position(bout.end_s)];
        let first_stride = self.strides.len();
        for stride in gait_detect::strides(steps) {
            let lengths_m =
                [0, 1].map(|step| *findings.lengths_m.get(position(stride.start_s) + step)?);
            self.strides.push(StrideParameters::new(&stride, lengths_m)?);
        }
        self.steps.extend(steps);
        let (strides, step_time) =
            (&self.strides[first_stride..], Variability::of_step_times(steps));
        self.bouts.push(BoutSummary::of_strides(bout, steps.len(), strides, step_time));
        Ok(())
    }

    fn add_bout_of_seconds(&mut self, bout: &Bout, seconds: &[Second]) {
        let position =
            |time_s: f64| seconds.partition_point(|second| second.start_s + 0.5 < time_s);
        let cadences_spm = cadences_spm(&seconds[position(bout.start_s)..position(bout.end_s)]);
        self.bouts.push(BoutSummary {
            start_s: bout.start_s,
            end_s: bout.end_s,
            duration_s: bout.duration_s(),
            steps: (cadences_spm.iter().sum::<f64>() / 60.0).round() as usize,
            cadence_spm: gait_dsp::mean(&cadences_spm),
            ..BoutSummary::default()
        });
    }
}

fn cadences_spm(seconds: &[Second]) -> Vec<f64> {
    seconds.iter().filter_map(|second| second.cadence_spm).collect()
}
