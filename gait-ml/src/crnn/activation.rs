//! What lies between the products: rectified pooling and the LSTM's cell, forwards and backwards.

use super::layout::{GATES, UNITS};
use fearless_simd::{Simd, f32x16, prelude::*, u32x16};
use std::f32::consts::{LN_2, LOG2_E};

pub(super) const LANES: usize = 16;

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, values: &[f32], at: usize) -> f32x16<S> {
    f32x16::from_slice(simd, &values[at..at + LANES])
}

#[inline(always)]
pub(super) fn store<S: Simd>(vector: f32x16<S>, values: &mut [f32], at: usize) {
    vector.store_slice(&mut values[at..at + LANES]);
}

/// Within 2e-7, from `exp(-x) = 2^n exp(r)` with a whole `n` and Taylor's series for the small `r`.
#[inline(always)]
fn sigmoid<S: Simd>(simd: S, x: f32x16<S>) -> f32x16<S> {
    /// The sigmoid is within 1e-13 of 0 or 1 here, and its products are not yet subnormal.
    const SATURATED: f32 = 30.0;
    /// Adding 1.5 * 2^23 rounds to a whole number in the low bits; 127 is the exponent's bias.
    const ROUNDER: f32 = 12_582_912.0 + 127.0;
    let x = (-x).max(-SATURATED).min(SATURATED);
    let rounded = x.mul_add(LOG2_E, ROUNDER);
    let r = (rounded - ROUNDER).mul_add(-LN_2, x);
    let series = r.mul_add(1.0 / 720.0, 1.0 / 120.0).mul_add(r, 1.0 / 24.0).mul_add(r, 1.0 / 6.0);
    let series = series.mul_add(r, 0.5).mul_add(r, 1.0).mul_add(r, 1.0);
    let power: f32x16<S> = (rounded.bitcast::<u32x16<S>>() << 23).bitcast();
    f32x16::splat(simd, 1.0) / series.mul_add(power, 1.0)
}

#[inline(always)]
fn tanh<S: Simd>(simd: S, x: f32x16<S>) -> f32x16<S> {
    sigmoid(simd, x + x).mul_add(2.0, -1.0)
}

/// The largest of zero and each two rows of `width` values. Output rows begin `stride` apart.
#[inline(always)]
pub(super) fn pool<S: Simd>(simd: S, rows: &[f32], width: usize, out: &mut [f32], stride: usize) {
    for (pair, out) in rows.chunks_exact(2 * width).zip(out.chunks_mut(stride)) {
        for at in (0..width).step_by(LANES) {
            store(load(simd, pair, at).max(load(simd, pair, width + at)).max(0.0), out, at);
        }
    }
}

/// Replaces the input of [`pool`] by its slopes, given those of the output.
#[inline(always)]
pub(super) fn pool_back<S: Simd>(
    simd: S,
    rows: &mut [f32],
    width: usize,
    slopes: &[f32],
    stride: usize,
) {
    let zero = f32x16::splat(simd, 0.0);
    for (pair, slopes) in rows.chunks_exact_mut(2 * width).zip(slopes.chunks(stride)) {
        for at in (0..width).step_by(LANES) {
            let (first, second) = (load(simd, pair, at), load(simd, pair, width + at));
            let slope = first.max(second).simd_gt(zero).select(load(simd, slopes, at), zero);
            let first_won = first.simd_ge(second);
            store(first_won.select(slope, zero), pair, at);
            store(first_won.select(zero, slope), pair, width + at);
        }
    }
}

/// One LSTM step of one window. Activates `gates` in place, and writes the new cell and output.
#[inline(always)]
pub(super) fn cell<S: Simd>(
    simd: S,
    gates: &mut [f32],
    before: &[f32],
    after: &mut [f32],
    out: &mut [f32],
) {
    let gates = &mut gates[..GATES];
    for at in (0..UNITS).step_by(LANES) {
        let input = sigmoid(simd, load(simd, gates, at));
        let forget = sigmoid(simd, load(simd, gates, UNITS + at));
        let candidate = tanh(simd, load(simd, gates, 2 * UNITS + at));
        let output = sigmoid(simd, load(simd, gates, 3 * UNITS + at));
        store_gates([input, forget, candidate, output], gates, at);
        let state = forget.mul_add(load(simd, before, at), input * candidate);
        store(state, after, at);
        store(output * tanh(simd, state), out, at);
    }
}

/// Replaces the activated `gates` by the slopes before activation, and takes the slopes of the
/// cell one step back.
#[inline(always)]
pub(super) fn cell_back<S: Simd>(
    simd: S,
    gates: &mut [f32],
    [before, after]: [&[f32]; 2],
    out_slopes: &[f32],
    cell_slopes: &mut [f32],
) {
    let (gates, one) = (&mut gates[..GATES], f32x16::splat(simd, 1.0));
    for at in (0..UNITS).step_by(LANES) {
        let (input, forget) = (load(simd, gates, at), load(simd, gates, UNITS + at));
        let candidate = load(simd, gates, 2 * UNITS + at);
        let output = load(simd, gates, 3 * UNITS + at);
        let squashed = tanh(simd, load(simd, after, at));
        let through = load(simd, out_slopes, at) * output;
        let state = through.mul_add(one - squashed * squashed, load(simd, cell_slopes, at));
        store(state * forget, cell_slopes, at);
        let slopes = [
            state * candidate * input * (one - input),
            state * load(simd, before, at) * forget * (one - forget),
            state * input * (one - candidate * candidate),
            through * squashed * (one - output),
        ];
        store_gates(slopes, gates, at);
    }
}

#[inline(always)]
fn store_gates<S: Simd>(vectors: [f32x16<S>; 4], gates: &mut [f32], at: usize) {
    for (gate, vector) in vectors.into_iter().enumerate() {
        store(vector, gates, gate * UNITS + at);
    }
}
