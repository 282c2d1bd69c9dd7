//! The fast path. Vector compares find the end of every cell in a chunk, and rows of the usual
//! shape are parsed from those ends. Any other line goes to the tolerant path.

use super::number::{Cell, Mark, finite};
use super::rows::{Reading, Rows};
use super::{Column, cells, decimal};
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

#[inline(always)]
fn parse_rows(reading: Reading, separator: u8, text: &[u8], mut ends: &[u32], rows: &mut Rows) {
    let Reading { layout, columns } = reading;
    let marks: Vec<_> = columns.iter().map(|column| layout.marks[column.position()]).collect();
    let mut start = 0;
    while start < text.len() {
        if let Some(row) = ends.get(..layout.usual_cells)
            && let Some(next) = usual_row_end(text, start, row, separator, layout.marks.len())
            && push_row(text, start, row, columns, &marks, rows)
        {
            ends = &ends[row.len() + next - row[row.len() - 1] as usize - 1..];
            start = next;
        } else {
            start = text.len() - rows.push_line(reading, &text[start..]).len();
            ends = &ends[ends.iter().take_while(|&&end| (end as usize) < start).count()..];
        }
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

/// Adds the row if it has a number and nothing odd in the chosen columns.
#[inline(always)]
fn push_row(
    text: &[u8],
    start: usize,
    ends: &[u32],
    columns: &[Column],
    marks: &[Mark],
    rows: &mut Rows,
) -> bool {
    let (mut has_number, mut is_clean) = (false, true);
    for ((column, &mark), values) in columns.iter().zip(marks).zip(&mut rows.values) {
        let at = column.position();
        let Some(&end) = ends.get(at) else {
            values.push(f64::NAN);
            continue;
        };
        let (start, end) = (if at == 0 { start } else { ends[at - 1] as usize + 1 }, end as usize);
        let accepted = match mark {
            Mark::Point => *b"..",
            Mark::Comma => *b",,",
            Mark::Either => *b".,",
        };
        if let Column::Number(_) = column
            && let Some(number) = decimal::short(text, start, end, accepted)
        {
            values.push(number);
            has_number = true;
            continue;
        }
        let cell = other_cell(&text[start..end], column, mark, &mut rows.ascii);
        values.push(if let Cell::Number(number) = cell { number } else { f64::NAN });
        has_number |= matches!(cell, Cell::Number(_));
        is_clean &= matches!(cell, Cell::Number(_) | Cell::Missing);
    }
    if has_number && is_clean {
        rows.count += 1;
        rows.lines += 1;
    } else {
        rows.values.iter_mut().for_each(|values| values.truncate(rows.count));
    }
    has_number && is_clean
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
