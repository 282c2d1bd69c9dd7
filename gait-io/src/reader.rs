use crate::clock::Clock;
use crate::grid::Grid;
use crate::row::Row;
use crate::sensor_csv::SensorCsv;
use crate::{Error, ErrorKind, ReadOptions, Result, Warning, gravity};
use gait_core::Recording;
use std::iter::FusedIterator;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::{fmt, vec};

/// The rows from which the rate and the unit are judged: 11 minutes at 100 Hz, in 7 MB.
const LEAD_ROWS: usize = 1 << 16;

/// A file as evenly sampled blocks, in order, on one clock in seconds from the first sample.
///
/// A block carries straight on from the one before, unless the time column has a hole there; then it
/// starts at its own stamp. Uneven stamps and a few lost rows are interpolated. Both are reported by
/// [`warnings`](Self::warnings). After an error the iterator ends.
pub struct Reader {
    path: PathBuf,
    lead: vec::IntoIter<Row>,
    rest: SensorCsv,
    grid: Grid,
    block_samples: usize,
    ended: bool,
}

impl Reader {
    /// Opens a CSV file, plain or gzipped, and finds its rate from the first 65 536 rows.
    ///
    /// # Errors
    /// The file cannot be read, lacks a column, has fewer than two rows or a bad row among the first,
    /// or its acceleration is plainly not in m/s², or has neither gravity nor quaternions.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let path = path.as_ref();
        let mut rest = SensorCsv::open(path)?;
        let rows = std::iter::from_fn(|| rest.next_row().transpose());
        let lead: Vec<Row> = rows.take(LEAD_ROWS).collect::<Result<_>>()?;
        let stamps_s: Vec<f64> = lead.iter().map(|row| row.time_s).collect();
        let clock = Clock::fit(&stamps_s).map_err(|kind| Error::new(path, kind))?;
        let gravity =
            gravity::judge(&lead, clock.rate_hz).map_err(|kind| Error::new(path, kind))?;
        Ok(Self {
            path: path.into(),
            lead: lead.into_iter(),
            grid: Grid::new(clock, rest.channels(), gravity),
            rest,
            block_samples: options.block_samples.get(),
            ended: false,
        })
    }

    /// The time in the file's first row, which is zero on the clock of the blocks.
    pub fn first_stamp_s(&self) -> f64 {
        // `open` has refused a file without rows.
        self.rest.first_stamp_s().unwrap_or_default()
    }

    /// What was met or repaired so far, one warning of a kind. Complete once the last block is read.
    pub fn warnings(&self) -> Vec<Warning> {
        self.grid.warnings()
    }

    fn next_block(&mut self) -> Result<Option<Recording>> {
        let invalid = |error| Error::new(&self.path, ErrorKind::Invalid(error));
        while self.grid.len() < self.block_samples {
            let row = self.lead.next().map(Ok).or_else(|| self.rest.next_row().transpose());
            let Some(row) = row else { break };
            if let Some(before_hole) = self.grid.push(row?).map_err(invalid)? {
                return Ok(Some(before_hole));
            }
        }
        self.grid.take().map_err(invalid)
    }
}

impl Iterator for Reader {
    type Item = Result<Recording>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ended {
            return None;
        }
        let block = self.next_block().transpose();
        self.ended = !matches!(block, Some(Ok(_)));
        block
    }
}

impl FusedIterator for Reader {}

impl fmt::Debug for Reader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("path", &self.path).finish_non_exhaustive()
    }
}

/// A whole file in memory: one recording for each stretch between holes, on one clock.
///
/// To learn what was repaired, use a [`Reader`].
///
/// # Errors
/// As [`Reader::open`], or a bad row anywhere.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Vec<Recording>> {
    let mut unbroken = options.clone();
    unbroken.block_samples = NonZeroUsize::MAX;
    Reader::open(path, &unbroken)?.collect()
}
