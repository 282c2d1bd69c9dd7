//! Turns a decoder of single blocks into a [`Source`], and keeps count of what was lost.

use crate::source::{Batch, Description, Source, StatedGravity};
use crate::{Error, ErrorKind, Result, StartTime, Warning};
use std::path::{Path, PathBuf};

/// Few enough to stay in the cache.
const BATCH_SAMPLES: usize = 4096;

pub(super) trait Decoder: Send {
    /// What the maker calls a block.
    const BLOCK: &str;

    /// Appends the next sound block of samples, and says whether there was one.
    fn decode(&mut self, batch: &mut Batch, tally: &mut Tally) -> Result<bool, ErrorKind>;

    /// The format, sensors, rate and findings, once a block has been decoded.
    fn describe(&self) -> Description;
}

/// How far the reading has come.
#[derive(Debug, Default)]
pub(super) struct Tally {
    /// Blocks passed, sound or not.
    blocks: u64,
    pub(super) damaged: u64,
    first_damaged: u64,
    /// The time of the first sample, in seconds since 1970 on the device's clock.
    pub(super) origin_s: Option<f64>,
    /// The file ends before it should.
    pub(super) cut_off: bool,
    /// A checksum over the whole file fails, so the damage has no known place.
    pub(super) suspect: bool,
}

impl Tally {
    pub(super) fn pass(&mut self) {
        self.blocks += 1;
    }

    pub(super) fn lose(&mut self, blocks: u64) {
        if self.damaged == 0 {
            self.first_damaged = self.blocks + 1;
        }
        self.damaged += blocks;
        self.blocks += blocks;
    }
}

/// Appends the times of `count` evenly spaced samples.
pub(super) fn push_times(batch: &mut Batch, first_s: f64, period_s: f64, count: usize) {
    batch.time_s.extend((0..count as u32).map(|index| first_s + f64::from(index) * period_s));
}

struct Blocks<D> {
    path: PathBuf,
    decoder: D,
    tally: Tally,
    description: Description,
    /// The first block, which was read for the description.
    first: Option<Batch>,
}

pub(super) fn open<D: Decoder + 'static>(path: &Path, decoder: D) -> Result<Box<dyn Source>> {
    let (tally, description) = Default::default();
    let mut source = Blocks { path: path.into(), decoder, tally, description, first: None };
    let mut first = Batch::default();
    if !source.decode(&mut first)? {
        let found = match source.tally.damaged {
            0 => "no samples".into(),
            count => format!("no samples outside {count} damaged {}s", D::BLOCK),
        };
        let expected = format!("a whole {} of raw acceleration", D::BLOCK);
        return Err(Error::new(path, ErrorKind::content(found, expected)).at_block(1));
    }
    let origin_s = source.tally.origin_s.unwrap_or_default();
    source.first = Some(first);
    source.description = Description {
        origin_s,
        origin_time: StartTime::from_wall_clock_s(origin_s),
        gravity: StatedGravity::Included,
        ..source.decoder.describe()
    };
    Ok(Box::new(source))
}

impl<D: Decoder> Blocks<D> {
    fn decode(&mut self, batch: &mut Batch) -> Result<bool> {
        let outcome = self.decoder.decode(batch, &mut self.tally);
        outcome.map_err(|kind| Error::new(&self.path, kind).at_block(self.tally.blocks + 1))
    }
}

impl<D: Decoder> Source for Blocks<D> {
    fn description(&self) -> &Description {
        &self.description
    }

    fn read(&mut self, batch: &mut Batch) -> Result<bool> {
        batch.time_s.clear();
        batch.channels.iter_mut().for_each(Vec::clear);
        if let Some(first) = self.first.take() {
            *batch = first;
        }
        while batch.time_s.len() < BATCH_SAMPLES && self.decode(batch)? {}
        Ok(!batch.time_s.is_empty())
    }

    fn warnings(&self) -> Vec<Warning> {
        let Tally { blocks, damaged, first_damaged, cut_off, suspect, .. } = self.tally;
        let damaged = (damaged > 0).then(|| Warning::Damaged {
            what: format!("damaged {}s", D::BLOCK),
            count: damaged,
            first: format!("{} {first_damaged}", D::BLOCK),
        });
        let cut_off = cut_off.then(|| Warning::Note {
            what: format!(
                "the file is cut off after {} {blocks}; it is read up to there",
                D::BLOCK
            ),
        });
        let suspect = suspect.then(|| Warning::Note {
            what: "the zip's checksum fails, so some samples may be wrong".into(),
        });
        [damaged, cut_off, suspect].into_iter().flatten().collect()
    }
}
