//! Text tables as people have them, from bytes to cells and numbers.

pub(crate) mod cells;
pub(crate) mod chunks;
mod decimal;
mod fast;
mod header;
mod layout;
pub(crate) mod number;
mod rows;
mod tally;
#[cfg(test)]
mod tests;

use crate::input::Input;
use crate::{Error, ErrorKind, Result, Warning};
use cells::Separator;
use chunks::Chunks;
use layout::{HEAD_LINES, HEADER_LIMIT_BYTES, Layout};
use number::{Cell, Mark};
#[cfg(feature = "parallel")]
use rayon::prelude::*;
use rows::{Reading, Rows};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use tally::Tally;

/// Chunks parsed in one go: enough that threads seldom wait for each other, in about 1 MB each.
#[cfg(feature = "parallel")]
const CHUNKS_PER_THREAD: usize = 4;
/// Beyond this the threads only wait for the file.
#[cfg(feature = "parallel")]
const CHUNKS_AT_MOST: usize = 32;

pub(crate) type StampParser = Box<dyn Fn(&[u8]) -> Option<f64> + Send + Sync>;

/// A column to read, by its position from zero. A position may be chosen more than once.
pub(crate) enum Column {
    /// Numbers. An empty cell is NaN; junk is NaN and counted if it is isolated, else an error.
    Number(usize),
    /// Cells for the caller to read, trimmed and unquoted. One that is a number comes in ASCII with
    /// a decimal point, as in [`Table::lead`]; other text as written. `None` is treated as junk is.
    Stamp(usize, StampParser),
}

impl Column {
    #[inline(always)]
    fn position(&self) -> usize {
        let (Self::Number(at) | Self::Stamp(at, _)) = self;
        *at
    }

    fn read(&self, cell: &[u8], mark: Mark, ascii: &mut Vec<u8>) -> Cell {
        match self {
            Self::Number(_) => mark.read(cell, ascii),
            Self::Stamp(_, parse) => mark.read_stamp(cell, ascii, parse),
        }
    }
}

/// A table of numbers, read from start to end.
pub(crate) struct Table {
    path: PathBuf,
    layout: Layout,
    encoding: &'static str,
    /// The text that the layout was found in, until reading begins.
    head: Vec<u8>,
    chunks: Chunks,
    /// Parsed chunks in the order of the file, of which `handed_on` are spent.
    parsed: Vec<Chunk>,
    handed_on: usize,
    tally: Tally,
}

#[derive(Default)]
struct Chunk {
    order: usize,
    text: Vec<u8>,
    ends: Vec<u32>,
    rows: Rows,
    failure: Option<ErrorKind>,
}

impl Table {
    pub(crate) fn open(input: Input) -> Result<Self> {
        let path = input.path().to_owned();
        let mut chunks = Chunks::new(input)?;
        let (mut head, mut chunk) = (Vec::new(), Vec::new());
        let is_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let lines = |text: &[u8]| {
            text.split(is_end).filter(|line| !line.is_empty()).take(HEAD_LINES).count()
        };
        while lines(&head) < HEAD_LINES && head.len() < HEADER_LIMIT_BYTES {
            chunks.fill(&mut chunk).map_err(|kind| {
                let lines_before = memchr::memchr_iter(b'\n', &head).count() as u64;
                Error::new(&path, kind).at_line(lines_before + 1)
            })?;
            if chunk.is_empty() {
                break;
            }
            head.extend_from_slice(&chunk);
        }
        let layout = Layout::detect(&path, &head)?;
        if layout.lead.is_empty() && head.len() >= HEADER_LIMIT_BYTES {
            let limit = format!("{} MiB", HEADER_LIMIT_BYTES >> 20);
            let found = format!("no row of numbers in the first {limit}");
            return Err(Error::new(&path, ErrorKind::limit(found, format!("a header of {limit}"))));
        }
        if layout.lead.is_empty() {
            let kind = ErrorKind::content("no row of numbers", "a table of samples");
            return Err(Error::new(&path, kind));
        }
        let encoding = match str::from_utf8(&head) {
            _ if chunks.is_utf16() => "UTF-16",
            Ok(_) => "UTF-8",
            Err(_) => "Windows-1252",
        };
        let (parsed, tally) = (Vec::new(), Tally::default());
        Ok(Self { path, layout, encoding, head, chunks, parsed, handed_on: 0, tally })
    }

    /// The name of the input, for errors.
    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// The lines above the header as written (separators and comment marks too), without empty ones.
    pub(crate) fn preamble(&self) -> &[String] {
        &self.layout.preamble
    }

    /// One for each column, trimmed and unquoted, in the file's letter case; none without a header.
    pub(crate) fn names(&self) -> &[String] {
        &self.layout.names
    }

    /// One for each column, or none without a row of units.
    pub(crate) fn units(&self) -> &[String] {
        &self.layout.units
    }

    /// The number of columns, without spare ones at the end.
    pub(crate) fn width(&self) -> usize {
        self.layout.marks.len()
    }

    /// The first few hundred rows, `width` cells each. Numbers are in ASCII with a decimal point.
    pub(crate) fn lead(&self) -> &[Vec<String>] {
        &self.layout.lead
    }

    /// Drops the first rows, from the lead too. Only before the first `read`.
    pub(crate) fn skip_rows(&mut self, rows: usize) {
        let rows = rows.min(self.layout.lead.len());
        self.layout.lead.drain(..rows);
        self.layout.places.drain(..rows);
    }

    /// What was understood and skipped so far, by topic.
    pub(crate) fn findings(&self) -> Vec<(String, String)> {
        let has_commas = self.layout.marks.contains(&Mark::Comma);
        let above = self.preamble().len();
        let findings = [
            ("encoding", Some(self.encoding.into())),
            ("separator", Some(self.layout.separator.name())),
            ("decimal mark", has_commas.then(|| "comma".into())),
            ("lines above the table", (above > 0).then(|| above.to_string())),
            ("header", self.names().is_empty().then(|| "none".into())),
            ("row of units", (!self.units().is_empty()).then(|| self.units().join(", "))),
        ];
        let stated = findings.into_iter().filter_map(|(topic, value)| Some((topic.into(), value?)));
        stated.chain(self.tally.findings()).collect()
    }

    pub(crate) fn warnings(&self) -> Vec<Warning> {
        self.tally.warnings(self.chunks.is_cut_short())
    }

    /// A finite number from the preamble or the lead, with either decimal mark.
    pub(crate) fn number(&self, cell: &str) -> Option<f64> {
        match Mark::Either.reads(cells::trimmed(cell.as_bytes())) {
            Cell::Number(number) => Some(number),
            _ => None,
        }
    }

    /// Replaces the contents of `values[i]` with the next rows of `columns[i]`; false at the end.
    /// Every call must give the same columns. The vectors are taken for reuse.
    pub(crate) fn read(&mut self, columns: &[Column], values: &mut [Vec<f64>]) -> Result<bool> {
        values.iter_mut().for_each(Vec::clear);
        loop {
            if self.handed_on == self.parsed.len() {
                self.parse_ahead(columns)?;
            }
            let chunk = &mut self.parsed[self.handed_on];
            self.handed_on += 1;
            if let Some(kind) = chunk.failure.take() {
                return Err(Error::new(&self.path, kind).at_line(self.tally.lines + 1));
            }
            if chunk.text.is_empty() {
                return Ok(false);
            }
            self.tally.add(&self.path, &self.layout, &chunk.rows)?;
            if chunk.rows.count > 0 {
                values
                    .iter_mut()
                    .zip(&mut chunk.rows.values)
                    .for_each(|(a, b)| std::mem::swap(a, b));
                return Ok(true);
            }
        }
    }

    /// Each thread reads a chunk and then parses it, so unpacking overlaps with parsing.
    fn parse_ahead(&mut self, columns: &[Column]) -> Result<()> {
        if let Some(beyond) = columns.iter().map(Column::position).find(|&at| at >= self.width()) {
            let kind = ErrorKind::content(
                format!("{} columns", self.width()),
                format!("at least {}", beyond + 1),
            );
            return Err(Error::new(&self.path, kind));
        }
        if self.parsed.is_empty() {
            let start = self.layout.places[0];
            self.chunks.put_back(&std::mem::take(&mut self.head)[start.byte..]);
            self.tally.lines = start.lines_before;
            #[cfg(feature = "parallel")]
            let count = CHUNKS_AT_MOST.min(CHUNKS_PER_THREAD * rayon::current_num_threads());
            #[cfg(not(feature = "parallel"))]
            let count = 1;
            self.parsed.resize_with(count, Chunk::default);
        }
        let reading = Reading { layout: &self.layout, columns };
        let source = Mutex::new((0, &mut self.chunks));
        let fill_and_parse = |chunk: &mut Chunk| {
            {
                let mut source = source.lock().unwrap_or_else(PoisonError::into_inner);
                source.0 += 1;
                chunk.order = source.0;
                chunk.failure = source.1.fill(&mut chunk.text).err();
            }
            if chunk.failure.is_none() {
                chunk.parse(reading);
            }
        };
        #[cfg(feature = "parallel")]
        self.parsed.par_iter_mut().with_max_len(1).for_each(fill_and_parse);
        #[cfg(not(feature = "parallel"))]
        self.parsed.iter_mut().for_each(fill_and_parse);
        self.parsed.sort_unstable_by_key(|chunk| chunk.order);
        self.handed_on = 0;
        Ok(())
    }
}

impl Chunk {
    fn parse(&mut self, reading: Reading) {
        self.rows.reset(reading.columns.len());
        if let Separator::Byte(separator) = reading.layout.separator {
            return fast::parse(reading, separator, &self.text, &mut self.ends, &mut self.rows);
        }
        let mut rest = &self.text[..];
        while !rest.is_empty() {
            rest = self.rows.push_line(reading, rest);
        }
    }
}
