//! Short decimals, eight digits at a time in one machine word.

const ZEROS: u64 = u64::from_ne_bytes([b'0'; 8]);
const POWERS: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];
/// Keeps the last so many bytes of a word.
const LAST_BYTES: [u64; 9] = {
    let (mut masks, mut count) = ([0; 9], 1);
    while count <= 8 {
        masks[count] = u64::MAX << (64 - 8 * count);
        count += 1;
    }
    masks
};

/// Reads `text[start..end]` if it is a minus or none, one to seven digits, and optionally one of
/// `marks` with up to eight more. `text[end]` must not be a digit.
///
/// The digits and the power of ten are both exact as floats, so their quotient is correctly
/// rounded (Clinger, 1990).
#[inline(always)]
pub(super) fn short(text: &[u8], start: usize, end: usize, marks: [u8; 2]) -> Option<f64> {
    let front = text.get(start..)?.first_chunk::<9>()?;
    let back = text.get(..end)?.last_chunk::<8>()?;
    let negative = usize::from(front[0] == b'-');
    let front = u64::from_le_bytes(*front[negative..].first_chunk()?) ^ ZEROS;
    let whole_digits = (not_digits(front).trailing_zeros() / 8) as usize;
    if !(1..8).contains(&whole_digits) {
        return None;
    }
    let after = (end - start).wrapping_sub(negative + whole_digits);
    let mark = (front >> (8 * whole_digits)) as u8 ^ b'0';
    let decimals = after.saturating_sub(1);
    let fraction = (u64::from_le_bytes(*back) ^ ZEROS) & LAST_BYTES.get(decimals)?;
    let is_marked = (decimals > 0) & ((mark == marks[0]) | (mark == marks[1]));
    if !((after == 0) | is_marked) | (not_digits(fraction) != 0) {
        return None;
    }
    let digits = value(front << (64 - 8 * whole_digits)) * POWERS[decimals] + value(fraction);
    let size = digits as i64 as f64 / POWERS[decimals] as i64 as f64;
    Some(f64::from_bits(size.to_bits() | (negative as u64) << 63))
}

/// The top bit of each byte above nine. It is exact up to the first such byte.
#[inline(always)]
fn not_digits(word: u64) -> u64 {
    (word.wrapping_add(0x7676_7676_7676_7676) | word) & 0x8080_8080_8080_8080
}

/// Joins eight digits into pairs, fours and then one number; the first is in the lowest byte.
#[inline(always)]
fn value(digits: u64) -> u64 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}
