//! Decimals of up to 16 characters, many at once. There is no branch and no table, so the compiler
//! gives each number a lane of a vector.

/// How many cells are converted in one go. Their words fit in the first-level cache.
pub(super) const RUN: usize = 256;
const WINDOW_BYTES: usize = 16;
/// A one in every byte.
const BYTES: u64 = u64::from_ne_bytes([1; 8]);

/// Cells as pairs of words: the 16 bytes up to the end of each.
pub(super) struct Windows {
    fronts: [u64; RUN],
    backs: [u64; RUN],
    /// Without the minus. Zero where the cell is too near the start of the text to have a window.
    lengths: [u64; RUN],
    signs: [u64; RUN],
}

impl Windows {
    pub(super) fn new() -> Self {
        Self { fronts: [0; RUN], backs: [0; RUN], lengths: [0; RUN], signs: [0; RUN] }
    }

    /// Makes `text[start..end]` the cell numbered `at`.
    #[inline(always)]
    pub(super) fn set(&mut self, at: usize, text: &[u8], start: usize, end: usize) {
        let negative = usize::from(text.get(start) == Some(&b'-'));
        let Some(window) = text[..end].last_chunk::<WINDOW_BYTES>() else {
            self.lengths[at] = 0;
            return;
        };
        let window = u128::from_le_bytes(*window);
        (self.fronts[at], self.backs[at]) = (window as u64, (window >> 64) as u64);
        self.lengths[at] = (end - start).wrapping_sub(negative) as u64;
        self.signs[at] = (negative as u64) << 63;
    }

    /// Reads the first cells into `numbers`: digits, with at most one of `marks` before the last.
    /// Any other cell gives NaN.
    #[inline(always)]
    pub(super) fn convert(&self, marks: [u8; 2], numbers: &mut [f64]) {
        let marks = marks.map(|mark| u64::from(mark ^ b'0') * BYTES);
        for (at, number) in numbers.iter_mut().take(RUN).enumerate() {
            let size = size(self.fronts[at], self.backs[at], self.lengths[at], marks);
            *number = f64::from_bits(size.to_bits() | self.signs[at]);
        }
    }
}

/// With a mark there are at most 15 digits. They and the power of ten are then exact as floats, so
/// their quotient is correctly rounded (Clinger, 1990).
#[inline(always)]
fn size(front: u64, back: u64, length: u64, marks: [u64; 2]) -> f64 {
    let front = last_digits(front, length.saturating_sub(8));
    let back = last_digits(back, length);
    let (front_mark, back_mark) = (not_digits(front), not_digits(back));
    let either = front_mark | back_mark;
    let (front_byte, back_byte) = (spread(front_mark), spread(back_mark));
    let found = (front & front_byte) | (back & back_byte);
    let is_valid = (length.wrapping_sub(1) < WINDOW_BYTES as u64)
        & ((front_mark == 0) | (back_mark == 0))
        & (either & either.wrapping_sub(1) == 0)
        & (back_mark >> 56 == 0)
        & ((found == marks[0] & spread(either)) | (found == marks[1] & spread(either)));

    // The digits before the mark move up over it.
    let back_before = if back_mark == 0 { 0 } else { back_mark.wrapping_sub(1) };
    let front_before = if either == 0 { 0 } else { front_mark.wrapping_sub(1) };
    let moved = front & front_before;
    let front = moved << 8 | (front & !(front_before | front_byte));
    let back = moved >> 56 | (back & back_before) << 8 | (back & !(back_before | back_byte));
    // A one in the place of the mark spells the power of ten.
    let place = value(either | if either == 0 { 1 << 56 } else { 0 });
    let power = if front_mark == 0 { place } else { place * 1e8 };
    (value(front) * 1e8 + value(back)) / if is_valid { power } else { f64::NAN }
}

/// The last `count` characters of a word as digits, with zeros before them.
#[inline(always)]
fn last_digits(word: u64, count: u64) -> u64 {
    let before = if count < 8 { u64::MAX >> (count << 3 & 63) } else { 0 };
    (word ^ (u64::from(b'0') * BYTES)) & !before
}

/// A one in each byte that is above nine.
#[inline(always)]
fn not_digits(word: u64) -> u64 {
    ((word & (0x7f * BYTES)).wrapping_add(0x76 * BYTES) | word) >> 7 & BYTES
}

/// Fills each byte that holds a one.
#[inline(always)]
fn spread(ones: u64) -> u64 {
    (ones << 8).wrapping_sub(ones)
}

/// Joins eight digits into pairs, fours and then one number; the first is in the lowest byte.
#[inline(always)]
fn value(digits: u64) -> f64 {
    let pairs = digits.wrapping_mul(10).wrapping_add(digits >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100).wrapping_add(pairs >> 16) & 0x0000_ffff_0000_ffff;
    f64::from(((fours & 0xffff) * 10_000 + (fours >> 32)) as i32)
}
