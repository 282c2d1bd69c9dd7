//! The fast path. Vector compares find the end of every cell in a chunk, and rows of the usual
//! shape are parsed from those ends, a column at a time. Any other line goes to the tolerant path.

use super::decimal::{RUN, Windows};
use super::number::{Cell, Mark, finite};
use super::rows::{Reading, Rows};
use super::{Column, cells};
use fearless_simd::{Level, dispatch, prelude::*, u8x64};

const BLOCK_BYTES: usize = 64;
/// Ends written for a block whether or not it has so many, which spares a branch for each.
const ENDS_AT_ONCE: usize = 8;

/// Parses `text` into `rows`. `ends` is room to work in.
pub(super) fn parse(
    reading: Reading,
    separator: u8,
    text: &[u8],
    ends: &mut Vec<u32>,
    rows: &mut Rows,
) {
    dispatch!(Level::new(), simd => {
        let count = find_ends(simd, separator, text, ends);
        parse_rows(reading, separator, text, &ends[..count], rows);
    });
}

/// Writes the place of each separator, line end and quote, and counts them.
#[inline(always)]
fn find_ends<S: Simd>(simd: S, separator: u8, text: &[u8], ends: &mut Vec<u32>) -> usize {
    let (blocks, tail) = text.as_chunks::<BLOCK_BYTES>();
    let mut last = [0; BLOCK_BYTES];
    last[..tail.len()].copy_from_slice(tail);
    let mut count = 0;
    for at in 0..=blocks.len() {
        let bytes = u8x64::from_slice(simd, blocks.get(at).unwrap_or(&last));
        let found = bytes.simd_eq(separator)
            | bytes.simd_eq(b'\n')
            | bytes.simd_eq(b'\r')
            | bytes.simd_eq(b'"');
        let mut bits = found.to_bitmask();
        if ends.len() < count + BLOCK_BYTES {
            ends.resize(2 * (count + BLOCK_BYTES), 0);
        }
        let room = &mut ends[count..count + BLOCK_BYTES];
        count += bits.count_ones() as usize;
        for group in room.as_chunks_mut::<ENDS_AT_ONCE>().0 {
            for end in group {
                *end = (at * BLOCK_BYTES) as u32 + bits.trailing_zeros();
                bits &= bits.wrapping_sub(1);
            }
            if bits == 0 {
                break;
            }
        }
    }
    count
}

/// Where a line begins: in the text, and among the ends.
#[derive(Clone, Copy, Default)]
struct Start {
    byte: usize,
    end: usize,
}

#[inline(always)]
fn parse_rows(reading: Reading, separator: u8, text: &[u8], ends: &[u32], rows: &mut Rows) {
    let (cells, width) = (reading.layout.usual_cells, reading.layout.marks.len());
    let (mut windows, mut starts) = (Windows::new(), [Start::default(); RUN + 1]);
    let (mut start, mut wanted) = (Start::default(), RUN);
    while start.byte < text.len() {
        let mut found = 0;
        starts[0] = start;
        while found < wanted
            && let Some(row) = ends.get(start.end..start.end + cells)
            && let Some(byte) = usual_row_end(text, start.byte, row, separator, width)
        {
            // Both bytes of a Windows line end are among the ends.
            start = Start { byte, end: start.end + cells + byte - row[cells - 1] as usize - 1 };
            found += 1;
            starts[found] = start;
        }
        let clean = push_run(reading, text, ends, &starts[..found], &mut windows, rows);
        start = starts[clean];
        if clean < wanted && start.byte < text.len() {
            start.byte = text.len() - rows.push_line(reading, &text[start.byte..]).len();
            start.end +=
                ends[start.end..].iter().take_while(|&&end| (end as usize) < start.byte).count();
        }
        // The rows after an odd one were parsed in vain, so runs are short where odd rows are many.
        wanted = RUN.min(2 * clean + 1);
    }
}

/// Where the next line begins, if `ends` are those of one line with nothing beyond `width` cells.
#[inline(always)]
fn usual_row_end(
    text: &[u8],
    start: usize,
    ends: &[u32],
    separator: u8,
    width: usize,
) -> Option<usize> {
    let (&last, inner) = ends.split_last()?;
    let last = last as usize;
    let spare = ends.len().saturating_sub(width);
    let is_usual = inner.iter().all(|&end| text.get(end as usize) == Some(&separator))
        && (spare == 0 || ends[ends.len().checked_sub(spare + 1)?] as usize + spare == last)
        && (text[start] >= b'0' && text[start].is_ascii()
            || cells::comment(&text[start..last]).is_none());
    match text.get(last..)? {
        [b'\n', ..] if is_usual => Some(last + 1),
        [b'\r', b'\n', ..] if is_usual => Some(last + 2),
        [b'\r', ..] if is_usual => Some(last + 1),
        _ => None,
    }
}

/// Adds rows up to the first with an odd cell or no number in the chosen columns, and counts them.
#[inline(always)]
fn push_run(
    Reading { layout, columns }: Reading,
    text: &[u8],
    ends: &[u32],
    mut starts: &[Start],
    windows: &mut Windows,
    rows: &mut Rows,
) -> usize {
    for (column, values) in columns.iter().zip(&mut rows.values) {
        let (position, mark) = (column.position(), layout.marks[column.position()]);
        values.resize(rows.count + starts.len(), f64::NAN);
        if position >= layout.usual_cells {
            continue;
        }
        let values = &mut values[rows.count..];
        let bounds = |row: &Start| {
            let at = row.end + position;
            (if position == 0 { row.byte } else { ends[at - 1] as usize + 1 }, ends[at] as usize)
        };
        if let Column::Number(_) = column {
            for (at, (start, end)) in starts.iter().map(bounds).take(RUN).enumerate() {
                windows.set(at, text, start, end);
            }
            let marks = match mark {
                Mark::Point => *b"..",
                Mark::Comma => *b",,",
                Mark::Either => *b".,",
            };
            windows.convert(marks, values);
            if !values.iter().fold(false, |any, value| any | value.is_nan()) {
                continue;
            }
        }
        for (at, value) in values.iter_mut().enumerate().filter(|(_, value)| value.is_nan()) {
            let (start, end) = bounds(&starts[at]);
            *value = match other_cell(&text[start..end], column, mark, &mut rows.ascii) {
                Cell::Number(number) => number,
                Cell::Missing => f64::NAN,
                Cell::Ambiguous | Cell::Text => {
                    starts = &starts[..at];
                    break;
                }
            };
        }
    }
    let has_number =
        |at: &usize| rows.values.iter().any(|values| !values[rows.count + at].is_nan());
    let clean = (0..starts.len()).take_while(has_number).count();
    rows.count += clean;
    rows.lines += clean as u64;
    rows.values.iter_mut().for_each(|values| values.truncate(rows.count));
    clean
}

#[inline(never)]
fn other_cell(cell: &[u8], column: &Column, mark: Mark, ascii: &mut Vec<u8>) -> Cell {
    if let (Column::Number(_), Mark::Point | Mark::Either) = (column, mark)
        && let Some(number) = finite(cell.trim_ascii_start())
    {
        return Cell::Number(number);
    }
    column.read(cells::trimmed(cell), mark, ascii)
}
