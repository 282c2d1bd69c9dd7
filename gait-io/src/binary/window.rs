//! A sliding view of a byte stream, so that blocks are decoded where they lie.

use std::io::{self, ErrorKind, Read};

/// Above the longest block of any format, an ActiGraph record of 65,544 bytes, and small enough for the cache.
const CAPACITY: usize = 1 << 17;

pub(super) struct Window<R> {
    pub(super) stream: R,
    buffer: Box<[u8]>,
    start: usize,
    end: usize,
    ended: bool,
    /// Bytes consumed so far.
    pub(super) position: u64,
    /// Whether the stream is packed and broke off before its end.
    pub(super) broken: bool,
}

impl<R: Read> Window<R> {
    pub(super) fn new(stream: R) -> Self {
        let buffer = vec![0; CAPACITY].into();
        Self { stream, buffer, start: 0, end: 0, ended: false, position: 0, broken: false }
    }

    /// The bytes ahead: at least `wanted` of them, unless the stream ends sooner.
    pub(super) fn ahead(&mut self, wanted: usize) -> io::Result<&[u8]> {
        let wanted = wanted.min(CAPACITY);
        if self.end - self.start < wanted && !self.ended {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
            while self.end < wanted && !self.ended {
                match self.stream.read(&mut self.buffer[self.end..]) {
                    Ok(count) => (self.end, self.ended) = (self.end + count, count == 0),
                    Err(error) => match error.kind() {
                        ErrorKind::Interrupted => {}
                        ErrorKind::UnexpectedEof => (self.ended, self.broken) = (true, true),
                        _ => return Err(error),
                    },
                }
            }
        }
        Ok(&self.buffer[self.start..self.end])
    }

    /// Moves past bytes that [`Self::ahead`] has shown.
    pub(super) fn consume(&mut self, count: usize) {
        let count = count.min(self.end - self.start);
        self.start += count;
        self.position += count as u64;
    }
}
