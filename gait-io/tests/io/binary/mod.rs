//! Device files, written here after the makers' descriptions.

mod cwa;
mod geneactiv;
mod gt3x;

use gait_core::{Recording, STANDARD_GRAVITY_MPS2};
use gait_io::{ReadOptions, Reader, Result};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};

struct Read {
    stretches: Vec<Recording>,
    warnings: String,
    start: String,
}

fn read(bytes: &[u8]) -> Result<Read> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    let mut reader = Reader::open(&file, &ReadOptions::default())?;
    let stretches = reader.by_ref().collect::<Result<_>>()?;
    let warnings = reader.warnings().iter().map(|warning| format!("{warning}\n")).collect();
    let start = reader.start_time().unwrap().to_string();
    Ok(Read { stretches, warnings, start })
}

fn refusal(bytes: &[u8]) -> String {
    read(bytes).err().unwrap().to_string()
}

impl Read {
    fn lengths(&self) -> Vec<usize> {
        self.stretches.iter().map(|stretch| stretch.span().len()).collect()
    }

    /// Each sample's time, and its acceleration in g.
    fn samples(&self) -> impl Iterator<Item = (f64, [f64; 3])> {
        self.stretches.iter().map(Recording::span).flat_map(|span| {
            (0..span.len()).map(move |index| {
                let acc_g = span.acc_mps2().map(|axis| axis[index] / STANDARD_GRAVITY_MPS2);
                (span.time_s(index as f64), acc_g)
            })
        })
    }

    /// Every sample is that of [`counts`] at its time, to within `tolerance` counts.
    #[track_caller]
    fn assert_true(&self, rate_hz: f64, in_g: impl Fn(usize, f64) -> f64, tolerance: f64) {
        for (time_s, acc_g) in self.samples() {
            let expected = counts((time_s * rate_hz).round() as usize);
            for axis in 0..3 {
                let error = (acc_g[axis] - in_g(axis, expected[axis].into())).abs();
                assert!(error <= tolerance / 256.0 + 1e-9, "{acc_g:?} at {time_s} s");
            }
        }
    }

    #[track_caller]
    fn assert_warns(&self, text: &str) {
        assert!(self.warnings.contains(text), "{}", self.warnings);
    }
}

/// About one g. The x axis is a triangle wave, so that a sample at a wrong time shows.
fn counts(sample: usize) -> [i16; 3] {
    [((sample % 400) as i16 - 200).abs() - 100, 40, -280]
}

/// Overwrites, removes and cuts bytes. `mend` repairs checksums, so that the damage reaches the decoder.
fn survives_damage(valid: &[u8], mend: impl Fn(&mut [u8])) {
    let cases = std::env::var("PROPTEST_CASES").map_or(64, |cases| cases.parse().unwrap());
    let (rng_seed, failure_persistence) = (RngSeed::Fixed(1), None);
    let config = Config { cases, rng_seed, failure_persistence, ..Config::default() };
    let edits = prop::collection::vec((any::<Index>(), any::<u8>(), 0..8u8), 1..12);
    let outcome = TestRunner::new(config).run(&(edits, any::<bool>()), |(edits, is_mended)| {
        let mut bytes = valid.to_vec();
        for (place, byte, kind) in edits {
            let at = place.index(bytes.len());
            match kind {
                0 if byte < 64 => bytes.truncate(at + 1),
                1 if byte < 64 && at > 0 => drop(bytes.remove(at)),
                2 => bytes[at..].iter_mut().take(40).for_each(|old| *old = byte),
                _ => bytes[at] = byte,
            }
        }
        if is_mended {
            mend(&mut bytes);
        }
        if let Ok(read) = read(&bytes) {
            prop_assert!(read.samples().count() <= 16 * valid.len());
            prop_assert!(read.samples().all(|(t, [x, y, z])| (t + x + y + z).is_finite()));
        }
        Ok(())
    });
    outcome.unwrap();
}
