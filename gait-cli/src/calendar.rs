//! The options that cut a recording into days, and the warnings about wear.

use crate::table::counted;
use gait_io::StartTime;
use gait_pipeline::Analysis;
use gait_spatiotemporal::{Day, DayParams};
use std::ops::RangeInclusive;

pub(crate) const HOUR_S: f64 = 3600.0;
/// A longer recording is one of daily life; a shorter one is a visit, even across midnight.
const DAILY_LIFE_S: f64 = 12.0 * HOUR_S;
/// The zones in use, from Baker Island to Kiribati.
const UTC_OFFSETS_H: RangeInclusive<f64> = -12.0..=14.0;
/// How many days a warning names.
const LISTED_DAYS: usize = 8;

#[derive(Debug, Clone, Copy, clap::Args, serde::Serialize)]
#[command(next_help_heading = "Days")]
pub(crate) struct DayArguments {
    /// The hours of wear that a day needs; one with less is flagged
    #[arg(long, value_name = "H", value_parser = min_wear_h)]
    #[arg(default_value_t = DayParams::default().min_wear_s / HOUR_S)]
    min_wear_h: f64,
    /// How far the wearer's clock is ahead of UTC, for files stamped in UTC or Unix time
    #[arg(long, value_name = "H", value_parser = utc_offset_h)]
    pub(crate) utc_offset_h: Option<f64>,
}

impl DayArguments {
    /// Moves the start time onto the wearer's clock, and cuts the days at its midnights.
    pub(crate) fn days(
        &self,
        analysis: &mut Analysis,
        warnings: &mut Vec<String>,
    ) -> gait_core::Result<Vec<Day>> {
        warnings.extend(non_wear(analysis));
        let is_daily_life = analysis.summary.duration_s > DAILY_LIFE_S;
        warnings.extend(self.set_clock(&mut analysis.start_time, is_daily_life).map(String::from));
        let mut params = DayParams::default();
        params.min_wear_s = self.min_wear_h * HOUR_S;
        let days = analysis.days(&params)?;
        if is_daily_life {
            warnings.extend(self.too_little_wear(&days));
        }
        Ok(days)
    }

    fn set_clock(&self, start: &mut Option<StartTime>, is_daily_life: bool) -> Option<&str> {
        let own_s = start.and_then(StartTime::utc_offset_s);
        let Some(given_s) = self.utc_offset_h.map(|hours| (hours * 60.0).round() as i32 * 60)
        else {
            return (is_daily_life && own_s == Some(0)).then_some(
                "the stamps are in UTC, so days are cut at midnight UTC; give --utc-offset-h for \
                 the wearer's own days",
            );
        };
        match own_s {
            Some(0) => {
                *start =
                    start.and_then(|utc| utc.plus_s(given_s.into())?.with_utc_offset_s(given_s));
                None
            }
            Some(own_s) if own_s == given_s => None,
            Some(_) => Some("the UTC offset is not used: the file tells another zone"),
            None => Some("the UTC offset is not used: the file is not stamped in UTC"),
        }
    }

    fn too_little_wear(&self, days: &[Day]) -> Option<String> {
        let name = |day: &Day| day.date.clone().unwrap_or_else(|| format!("day {}", day.day));
        let mut names: Vec<_> = days.iter().filter(|day| !day.enough_wear).map(name).collect();
        let count = names.len();
        if count > LISTED_DAYS {
            names.splice(LISTED_DAYS.., ["...".into()]);
        }
        (count > 0).then(|| {
            format!(
                "under {} h of wear on {count} of {} ({}); such a day's totals are not those of \
                 a whole day",
                self.min_wear_h,
                counted(days.len(), "day"),
                names.join(", ")
            )
        })
    }
}

fn non_wear(Analysis { non_wear, summary, .. }: &Analysis) -> Option<String> {
    let first_h = non_wear.first()?.start_s / HOUR_S;
    let periods = counted(non_wear.len(), "period");
    Some(format!(
        "the sensor seems not worn for {:.1} h in {periods}, from {first_h:.1} h after the start; \
         that time counts as neither walking nor rest",
        summary.non_wear_s / HOUR_S
    ))
}

fn min_wear_h(text: &str) -> Result<f64, &'static str> {
    let hours = text.parse().ok().filter(|hours| (0.0..=24.0).contains(hours));
    hours.ok_or("it must be a number of hours from 0 to 24")
}

pub(crate) fn utc_offset_h(text: &str) -> Result<f64, &'static str> {
    let hours = text.parse().ok().filter(|hours| UTC_OFFSETS_H.contains(hours));
    hours.ok_or("it must be a number of hours from -12 to 14, such as 5.5")
}
