//! The date and time at which a recording starts.

use jiff::SignedDuration;
use jiff::civil::DateTime;
use std::fmt;

const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);
/// Every zone in use lies within 14 hours of UTC.
const OFFSET_LIMIT_S: u32 = 24 * 3600;

/// A reading of the wall clock, with its offset from UTC if the file tells it.
///
/// It prints as ISO 8601, to the millisecond: `2021-08-20T20:21:13.804+08:00`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct StartTime {
    wall: DateTime,
    utc_offset_s: Option<i32>,
}

impl StartTime {
    /// The moment `unix_s` seconds after 1970 began, in UTC. `None` beyond the years ±9999.
    pub fn from_unix_s(unix_s: f64) -> Option<Self> {
        Self::from_wall_clock_s(unix_s)?.with_utc_offset_s(0)
    }

    /// Seconds since 1970 began on a wall clock in an unknown zone. `None` beyond the years ±9999.
    pub fn from_wall_clock_s(wall_clock_s: f64) -> Option<Self> {
        Self { wall: EPOCH, utc_offset_s: None }.plus_s(wall_clock_s)
    }

    /// A reading of a wall clock in an unknown zone. `None` if the calendar has no such time.
    pub fn from_civil(
        year: i32,
        month: u32,
        day: u32,
        hour: u32,
        minute: u32,
        second: f64,
    ) -> Option<Self> {
        let [month, day, hour, minute] = [month, day, hour, minute].map(|n| i8::try_from(n).ok());
        let wall = DateTime::new(year.try_into().ok()?, month?, day?, hour?, minute?, 0, 0).ok()?;
        // A minute may end in a leap second.
        Self { wall, utc_offset_s: None }.plus_s(second).filter(|_| (0.0..61.0).contains(&second))
    }

    /// The same reading, on a clock that is `utc_offset_s` ahead of UTC. `None` for a day or more.
    pub fn with_utc_offset_s(self, utc_offset_s: i32) -> Option<Self> {
        (utc_offset_s.unsigned_abs() < OFFSET_LIMIT_S)
            .then_some(Self { utc_offset_s: Some(utc_offset_s), ..self })
    }

    /// The time `seconds` later on the same clock. `None` beyond the years ±9999.
    pub fn plus_s(self, seconds: f64) -> Option<Self> {
        let wall = self.wall.checked_add(SignedDuration::try_from_secs_f64(seconds).ok()?).ok()?;
        Some(Self { wall, ..self })
    }

    /// Seconds since 1970 began on the wall clock. Every multiple of 86 400 is a midnight.
    pub fn wall_clock_s(self) -> f64 {
        self.wall.duration_since(EPOCH).as_secs_f64()
    }

    /// Seconds since 1970 began in UTC, if the zone is known.
    pub fn unix_s(self) -> Option<f64> {
        Some(self.wall_clock_s() - f64::from(self.utc_offset_s?))
    }

    /// How far the wall clock is ahead of UTC, if that is known.
    pub fn utc_offset_s(self) -> Option<i32> {
        self.utc_offset_s
    }

    /// The year, month and day on the wall clock.
    pub fn date(self) -> (i32, u32, u32) {
        let [month, day] = [self.wall.month(), self.wall.day()].map(|n| n.unsigned_abs().into());
        (self.wall.year().into(), month, day)
    }
}

impl fmt::Display for StartTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Printing cuts digits off, so half of the last is added first.
        write!(f, "{:.3}", self.plus_s(0.0005).unwrap_or(*self).wall)?;
        match self.utc_offset_s {
            None => Ok(()),
            Some(0) => f.write_str("Z"),
            Some(offset_s) => {
                let (sign, minutes) = (if offset_s < 0 { '-' } else { '+' }, offset_s.abs() / 60);
                write!(f, "{sign}{:02}:{:02}", minutes / 60, minutes % 60)
            }
        }
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for StartTime {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_prints_as_iso_8601() {
        let utc = StartTime::from_unix_s(1_582_654_711.262).unwrap();
        assert_eq!(utc.to_string(), "2020-02-25T18:18:31.262Z");
        let late = StartTime::from_civil(2020, 2, 28, 23, 59, 59.5).unwrap().plus_s(0.5).unwrap();
        assert_eq!((late.date(), late.unix_s()), ((2020, 2, 29), None));
        let zoned = late.with_utc_offset_s(-12_600).unwrap();
        assert_eq!(zoned.to_string(), "2020-02-29T00:00:00.000-03:30");
        assert_eq!(StartTime::from_civil(2021, 2, 29, 0, 0, 0.0), None);
        assert_eq!(StartTime::from_unix_s(f64::NAN), None);
    }
}
