//! Comma-separated text with a header, a line at a time.

use crate::{Error, ErrorKind, Result};
use flate2::bufread::MultiGzDecoder;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

/// Thousands of times a real row; it keeps a file that is not text from filling the memory.
const LINE_LIMIT_BYTES: u64 = 1 << 20;
const BUFFER_BYTES: usize = 1 << 16;
const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];
const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
/// How much of a header or a cell a message repeats.
const EXCERPT_CHARS: usize = 120;
/// Above Unix time in seconds and any sensor's range, and far from overflow.
const NUMBER_LIMIT: f64 = 1e10;

pub(crate) struct Table {
    path: PathBuf,
    input: BufReader<Box<dyn Read + Send + Sync>>,
    names: Vec<String>,
    line_number: u64,
    line: Vec<u8>,
    cells: Vec<Range<usize>>,
}

impl Table {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let input = unpacked(path).map_err(|error| Error::new(path, ErrorKind::Io(error)))?;
        let mut table = Self {
            path: path.into(),
            input: BufReader::with_capacity(BUFFER_BYTES, input),
            names: Vec::new(),
            line_number: 0,
            line: Vec::new(),
            cells: Vec::new(),
        };
        if !table.next_line()? {
            return Err(Error::new(path, ErrorKind::content("an empty file", "a header")));
        }
        table.split()?;
        let name = |column| table.text(column).unwrap_or_default().to_lowercase();
        table.names = (0..table.cells.len()).map(name).collect();
        Ok(table)
    }

    pub(crate) fn optional_column(&self, name: &str) -> Result<Option<usize>> {
        let mut matches = (0..self.names.len()).filter(|&column| self.names[column] == name);
        let first = matches.next();
        match matches.next() {
            Some(second) => Err(self.cell_error(second, ErrorKind::content("it twice", "it once"))),
            None => Ok(first),
        }
    }

    pub(crate) fn column(&self, name: &str) -> Result<usize> {
        self.optional_column(name)?.ok_or_else(|| {
            let header = excerpt(&self.names.join(","));
            Error::new(&self.path, ErrorKind::MissingColumn { name: name.into(), header })
        })
    }

    /// Moves to the next row; false at the end of the file.
    pub(crate) fn next_row(&mut self) -> Result<bool> {
        if !self.next_line()? {
            return Ok(false);
        }
        self.split()?;
        if self.cells.len() != self.names.len() {
            let found = format!("{} cells", self.cells.len());
            let expected = format!("{} as in the header", self.names.len());
            return Err(self.row_error(ErrorKind::content(found, expected)));
        }
        Ok(true)
    }

    /// Every remaining row, as `parse` reads it.
    pub(crate) fn rows<T>(mut self, mut parse: impl FnMut(&Self) -> Result<T>) -> Result<Vec<T>> {
        let mut rows = Vec::new();
        while self.next_row()? {
            rows.push(parse(&self)?);
        }
        Ok(rows)
    }

    /// `None` for an empty cell.
    pub(crate) fn text(&self, column: usize) -> Option<String> {
        let cell = self.cell(column);
        (!cell.is_empty()).then(|| String::from_utf8_lossy(cell).replace("\"\"", "\""))
    }

    pub(crate) fn number(&self, column: usize) -> Result<f64> {
        match fast_float2::parse::<f64, _>(self.cell(column)) {
            Ok(number) if number.abs() <= NUMBER_LIMIT => Ok(number),
            _ => Err(self.unexpected(column, &format!("a number within ±{NUMBER_LIMIT:e}"))),
        }
    }

    pub(crate) fn count(&self, column: usize) -> Result<usize> {
        let number = self.number(column)?;
        if number < 0.0 || number.fract() != 0.0 {
            return Err(self.unexpected(column, "a whole number, zero or more"));
        }
        Ok(number as usize)
    }

    /// What `parse` makes of a cell, or `None` if it is empty or its column is absent.
    pub(crate) fn optional<T>(
        &self,
        column: Option<usize>,
        parse: impl FnOnce(&Self, usize) -> Result<T>,
    ) -> Result<Option<T>> {
        column.filter(|&at| !self.cell(at).is_empty()).map(|at| parse(self, at)).transpose()
    }

    #[cold]
    pub(crate) fn unexpected(&self, column: usize, expected: &str) -> Error {
        let quoted = |text: String| format!("{:?}", excerpt(&text));
        let found = self.text(column).map_or("an empty cell".into(), quoted);
        self.cell_error(column, ErrorKind::content(found, expected))
    }

    pub(crate) fn cell_error(&self, column: usize, kind: ErrorKind) -> Error {
        self.row_error(kind).in_column(&self.names[column])
    }

    pub(crate) fn row_error(&self, kind: ErrorKind) -> Error {
        Error::new(&self.path, kind).at_line(self.line_number)
    }

    fn cell(&self, column: usize) -> &[u8] {
        match self.line[self.cells[column].clone()].trim_ascii() {
            [b'"', inner @ .., b'"'] => inner.trim_ascii(),
            cell => cell,
        }
    }

    /// Reads the next line that is not blank.
    fn next_line(&mut self) -> Result<bool> {
        loop {
            self.line.clear();
            self.line_number += 1;
            let read = (&mut self.input).take(LINE_LIMIT_BYTES).read_until(b'\n', &mut self.line);
            let bytes = read.map_err(|error| self.row_error(ErrorKind::Io(error)))?;
            if bytes as u64 == LINE_LIMIT_BYTES {
                let kind = ErrorKind::content("a line of 1 MiB or more", "rows of CSV text");
                return Err(self.row_error(kind));
            }
            if self.line_number == 1 && self.line.starts_with(BYTE_ORDER_MARK) {
                self.line.drain(..BYTE_ORDER_MARK.len());
            }
            if bytes == 0 || !self.line.trim_ascii_start().is_empty() {
                return Ok(bytes > 0);
            }
        }
    }

    fn split(&mut self) -> Result<()> {
        self.cells.clear();
        let (mut start, mut quoted) = (0, false);
        for (at, &byte) in self.line.iter().enumerate() {
            if byte == b',' && !quoted {
                self.cells.push(start..at);
                start = at + 1;
            }
            quoted ^= byte == b'"';
        }
        self.cells.push(start..self.line.len());
        if quoted {
            let kind = ErrorKind::content("an open quote", "CSV text with one row a line");
            return Err(self.row_error(kind));
        }
        Ok(())
    }
}

/// Gzip is told by its first bytes, as names mislead. Nothing seeks, so a pipe works too.
fn unpacked(path: &Path) -> io::Result<Box<dyn Read + Send + Sync>> {
    let mut file = File::open(path)?;
    let mut head = Vec::new();
    (&mut file).take(GZIP_MAGIC.len() as u64).read_to_end(&mut head)?;
    let is_gzip = head == GZIP_MAGIC;
    let whole = Cursor::new(head).chain(file);
    Ok(if is_gzip {
        Box::new(MultiGzDecoder::new(BufReader::with_capacity(BUFFER_BYTES, whole)))
    } else {
        Box::new(whole)
    })
}

fn excerpt(text: &str) -> String {
    text.chars().take(EXCERPT_CHARS).collect()
}
