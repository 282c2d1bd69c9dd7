//! ActiGraph `.gt3x` files, after the maker's GT3X-File-Format and NHANES-GT3X-File-Format.

mod activity;
mod archive;
mod log;
mod packing;

use super::blocks;
use super::fields::Fields;
use crate::archive::{Seekable, hold, reopen};
use crate::input::Input;
use crate::row::ACC;
use crate::source::{Description, Source};
use crate::{Error, ErrorKind, Result};
use archive::Archive;
use std::io;
use std::ops::RangeInclusive;
use std::path::Path;

/// Devices record at 30 to 256 Hz.
const RATES_HZ: RangeInclusive<f64> = 1.0..=4096.0;
/// Devices have 256 or 341.
const COUNTS_PER_G: RangeInclusive<f64> = 16.0..=32768.0;

/// A zip that starts with one of the maker's members.
pub(crate) fn recognises(head: &[u8]) -> bool {
    let is_own = |name: &[u8]| {
        matches!(name, b"log.bin" | b"activity.bin" | b"epoch.bin" | b"lux.bin" | b"eeprom.bin")
    };
    // Short members with ordinary names, such as info.txt, may come first.
    archive::member_name(head).is_some()
        && memchr::memmem::find_iter(head, b"PK\x03\x04")
            .any(|at| archive::member_name(&head[at..]).is_some_and(is_own))
}

pub(crate) fn open(mut input: Input) -> Result<Box<dyn Source>> {
    let held = hold(&mut input)?;
    open_zip(input.path(), reopen(input.path(), held.as_ref()))
}

pub(crate) fn open_zip(
    path: &Path,
    bytes: io::Result<Box<dyn Seekable>>,
) -> Result<Box<dyn Source>> {
    let error = |kind| Error::new(path, kind);
    let mut archive = bytes.and_then(Archive::open).map_err(ErrorKind::Io).map_err(error)?;
    let device = Device::of(&mut archive).map_err(error)?;
    if let Some(member) = archive.find("log.bin") {
        let contents = archive.into_contents(&member).map_err(error)?;
        blocks::open(path, log::Log::new(contents, device))
    } else if let Some(member) = archive.find("activity.bin") {
        let contents = archive.into_contents(&member).map_err(error)?;
        blocks::open(path, activity::Activity::new(contents, device).map_err(error)?)
    } else {
        Err(error(ErrorKind::content("a zip without raw samples", "log.bin or activity.bin in it")))
    }
}

/// What `info.txt` and the record of parameters say. Either can stand in for the other.
struct Device {
    info: Fields,
    rate_hz: Option<f64>,
    counts_per_g: Option<f64>,
    may_sleep: Option<bool>,
    is_cut_off: bool,
}

impl Device {
    fn of(archive: &mut Archive) -> Result<Self, ErrorKind> {
        let mut calibration = archive.text("calibration.json").unwrap_or_default();
        calibration.retain(|byte| !byte.is_ascii_whitespace());
        if memchr::memmem::find(&calibration, b"\"isCalibrated\":false").is_some() {
            let expected = "calibrated ones; export the recording as raw CSV";
            return Err(ErrorKind::content("samples that await calibration.json", expected));
        }
        let info = Fields::new(&archive.text("info.txt").unwrap_or_default());
        let stated = |key, allowed| info.text(key).map(|_| info.number(key, allowed)).transpose();
        let rate_hz = stated("Sample Rate", RATES_HZ)?;
        let counts_per_g = stated("Acceleration Scale", COUNTS_PER_G)?;
        let is_cut_off = !archive.has_directory;
        Ok(Self { info, rate_hz, counts_per_g, may_sleep: None, is_cut_off })
    }

    /// Pairs of a key (an address space and a number) and a value.
    fn take_parameters(&mut self, payload: &[u8]) {
        for &[space, s1, number, n1, v0, v1, v2, v3] in payload.as_chunks().0 {
            match (space, number, s1 | n1) {
                // A signed 24-bit fraction and a signed power of two.
                (0, 55, 0) => {
                    let fraction = f64::from(i32::from_le_bytes([0, v0, v1, v2])) / 2f64.powi(31);
                    let scale = fraction * 2f64.powi(v3.cast_signed().into());
                    let scale = Some(scale).filter(|scale| COUNTS_PER_G.contains(scale));
                    self.counts_per_g = self.counts_per_g.or(scale);
                }
                (1, 2, 0) => self.may_sleep = Some(v0 & 4 != 0),
                (1, 10, 0) => {
                    let rate_hz = Some(u32::from_le_bytes([v0, v1, v2, v3]).into());
                    self.rate_hz = self.rate_hz.or(rate_hz.filter(|rate| RATES_HZ.contains(rate)));
                }
                _ => {}
            }
        }
    }

    /// The rate in Hz, and the counts in one g.
    fn rate_and_scale(&self) -> Result<(f64, f64), ErrorKind> {
        let by_model = || match self.info.text("Serial Number")?.get(..3)? {
            "NEO" | "CLE" | "MRA" => Some(341.0),
            "MOS" | "TAS" => Some(256.0),
            _ => None,
        };
        let lacking =
            |what| ErrorKind::content(what, "one in info.txt or the record of parameters");
        let rate_hz = self.rate_hz.ok_or_else(|| lacking("no sample rate"))?;
        let scale = self.counts_per_g.or_else(by_model);
        Ok((rate_hz, scale.ok_or_else(|| lacking("no scale of acceleration"))?))
    }

    fn describe(&self) -> Description {
        let mut findings = self.info.findings(&[
            ("device", "Device Type"),
            ("serial number", "Serial Number"),
            ("time zone", "TimeZone"),
            ("worn at", "Limb"),
        ]);
        if let Ok((_, counts_per_g)) = self.rate_and_scale() {
            findings.push(("scale".into(), format!("{counts_per_g} counts in one g")));
        }
        if self.may_sleep == Some(true) {
            findings
                .push(("idle sleep".into(), "on: the device stores nothing while still".into()));
        }
        Description {
            format: "actigraph-gt3x".into(),
            sensors: [ACC].into(),
            stated_rate_hz: self.rate_hz,
            findings,
            ..Description::default()
        }
    }
}
