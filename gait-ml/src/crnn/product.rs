//! Products of small matrices, read in place.
//!
//! Rows may overlap, which makes a convolution one product with no copy of its input. The matrices
//! are so small that packing them, as a general library does, would not pay.

use fearless_simd::{Level, dispatch, prelude::*};

/// The left factor, with the distance from one stored row to the next.
#[derive(Clone, Copy)]
pub(super) enum Left<'a> {
    Rows(&'a [f32], usize),
    Transposed(&'a [f32], usize),
}

/// `left` times `right`, whose rows are contiguous and `columns` long: a multiple of 32.
#[derive(Clone, Copy)]
pub(super) struct Product<'a> {
    pub(super) left: Left<'a>,
    pub(super) right: &'a [f32],
    pub(super) rows: usize,
    pub(super) columns: usize,
}

/// What the product is added to.
#[derive(Clone, Copy)]
pub(super) enum Onto<'a> {
    Zero,
    Bias(&'a [f32]),
    /// The output as it stands. Where its rows overlap, all of them count.
    Output,
}

impl Product<'_> {
    /// Writes rows that begin `stride` apart.
    pub(super) fn write(self, level: Level, onto: Onto, out: &mut [f32], stride: usize) {
        dispatch!(level, simd => self.write_with(simd, onto, out, stride));
    }

    #[inline(always)]
    fn write_with<S: Simd>(self, simd: S, onto: Onto, out: &mut [f32], stride: usize) {
        let lanes = S::f32s::LEN;
        for column in (0..self.columns).step_by(2 * lanes) {
            let mut row = 0;
            while row < self.rows {
                let (at, out) = ((row, column), &mut out[row * stride + column..]);
                // Only AVX-512 has the registers for eight rows. Six fill those of AVX2.
                row += match self.rows - row {
                    8.. if lanes == 16 => self.tile::<S, 8>(simd, at, onto, out, stride),
                    6 | 7 | 9.. if lanes == 8 => self.tile::<S, 6>(simd, at, onto, out, stride),
                    4.. => self.tile::<S, 4>(simd, at, onto, out, stride),
                    2.. => self.tile::<S, 2>(simd, at, onto, out, stride),
                    _ => self.tile::<S, 1>(simd, at, onto, out, stride),
                };
            }
        }
    }

    /// `ROWS` rows by two vectors, summed in registers. Returns `ROWS`.
    #[inline(always)]
    fn tile<S: Simd, const ROWS: usize>(
        self,
        simd: S,
        (row, column): (usize, usize),
        onto: Onto,
        out: &mut [f32],
        out_stride: usize,
    ) -> usize {
        let lanes = S::f32s::LEN;
        let depth = self.right.len() / self.columns;
        let zero = [S::f32s::splat(simd, 0.0); 2];
        let mut sums = [zero; ROWS];
        let right = (0..depth).zip(self.right.chunks_exact(self.columns));
        match self.left {
            Left::Rows(values, stride) => {
                let mut left = [&values[..depth]; ROWS];
                for (at, left) in left.iter_mut().enumerate() {
                    *left = &values[(row + at) * stride..][..depth];
                }
                for (step, right) in right {
                    let right = pair(simd, &right[column..]);
                    for at in 0..ROWS {
                        add_scaled(simd, &mut sums[at], right, left[at][step]);
                    }
                }
            }
            Left::Transposed(values, stride) => {
                for (step, right) in right {
                    let right = pair(simd, &right[column..]);
                    let left = &values[step * stride + row..][..ROWS];
                    for at in 0..ROWS {
                        add_scaled(simd, &mut sums[at], right, left[at]);
                    }
                }
            }
        }
        for (at, sum) in sums.into_iter().enumerate() {
            let out = &mut out[at * out_stride..][..2 * lanes];
            let base = match onto {
                Onto::Zero => zero,
                Onto::Bias(bias) => pair(simd, &bias[column..]),
                Onto::Output => pair(simd, out),
            };
            (sum[0] + base[0]).store_slice(&mut out[..lanes]);
            (sum[1] + base[1]).store_slice(&mut out[lanes..]);
        }
        ROWS
    }
}

#[inline(always)]
fn pair<S: Simd>(simd: S, values: &[f32]) -> [S::f32s; 2] {
    let (first, second) = values[..2 * S::f32s::LEN].split_at(S::f32s::LEN);
    [S::f32s::from_slice(simd, first), S::f32s::from_slice(simd, second)]
}

#[inline(always)]
fn add_scaled<S: Simd>(simd: S, sums: &mut [S::f32s; 2], values: [S::f32s; 2], factor: f32) {
    let factor = S::f32s::splat(simd, factor);
    *sums = [values[0].mul_add(factor, sums[0]), values[1].mul_add(factor, sums[1])];
}
