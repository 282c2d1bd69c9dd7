//! Winograd's convolution F(4, 5): four outputs from 8 products, where the plain one takes 20.
//!
//! Kernel and input are taken to the points 0, ±1, ±2, ±1/2 and infinity, multiplied there, and
//! brought back. Only prediction uses it, since there the kernel's transform is made once.

use super::activation::{LANES, load, store};
use super::buffer::Buffer;
use super::layout::{KERNEL, Layer};
use super::product::{Left, Onto, Product};
use fearless_simd::{Level, dispatch, prelude::*};

const OUTPUTS: usize = 4;
const POINTS: usize = OUTPUTS + KERNEL - 1;
const FINITE_POINTS: [f32; POINTS - 1] = [0.0, 1.0, -1.0, 2.0, -2.0, 0.5, -0.5];

/// One layer's convolution. Each buffer holds a matrix for each point.
pub(super) struct Winograd {
    rows: usize,
    channels: usize,
    bias: Vec<f32>,
    kernels: Buffer,
    inputs: Buffer,
    products: Buffer,
}

impl Winograd {
    /// For `rows` outputs; `None` if they do not fill a tile.
    pub(super) fn new(layer: Layer, weights: &[f32], rows: usize) -> Option<Self> {
        if rows < OUTPUTS {
            return None;
        }
        let (channels, tiles) = (layer.inputs / KERNEL, rows.div_ceil(OUTPUTS));
        let (kernel, size) = (&weights[layer.kernel()], channels * layer.outputs);
        let mut kernels = Buffer::zeros(POINTS * size);
        for (out, point) in kernels.chunks_exact_mut(size).zip(FINITE_POINTS) {
            let others = FINITE_POINTS.iter().filter(|&&other| other != point);
            let divisor: f32 = others.map(|other| point - other).product();
            for (taps, power) in kernel.chunks_exact(size).zip(0..) {
                let factor = point.powi(power) / divisor;
                out.iter_mut().zip(taps).for_each(|(out, tap)| *out += factor * tap);
            }
        }
        kernels[(POINTS - 1) * size..].copy_from_slice(&kernel[(KERNEL - 1) * size..]);
        let inputs = Buffer::zeros(POINTS * tiles * channels.next_multiple_of(LANES));
        let products = Buffer::zeros(POINTS * tiles * layer.outputs);
        Some(Self {
            rows,
            channels,
            bias: weights[layer.bias()].to_vec(),
            kernels,
            inputs,
            products,
        })
    }

    /// `input` must go on for a vector beyond its last row. What lies there has no effect.
    pub(super) fn apply(&mut self, level: Level, input: &[f32], out: &mut [f32]) {
        dispatch!(level, simd => self.evaluate(simd, input));
        let (rows, columns) = (self.rows.div_ceil(OUTPUTS), self.bias.len());
        let width = self.channels.next_multiple_of(LANES);
        let factors =
            self.inputs.chunks(rows * width).zip(self.kernels.chunks(self.channels * columns));
        for ((left, right), out) in factors.zip(self.products.chunks_mut(rows * columns)) {
            let product = Product { left: Left::Rows(left, width), right, rows, columns };
            product.write(level, Onto::Zero, out, columns);
        }
        dispatch!(level, simd => self.interpolate(simd, out));
    }

    /// The first row of each tile. The last tile may overlap the one before it.
    fn starts(&self) -> impl Iterator<Item = usize> + use<> {
        let last = self.rows - OUTPUTS;
        (0..self.rows).step_by(OUTPUTS).map(move |row| row.min(last))
    }

    #[inline(always)]
    fn evaluate<S: Simd>(&mut self, simd: S, input: &[f32]) {
        let (width, size) = (self.channels.next_multiple_of(LANES), self.inputs.len() / POINTS);
        let (starts, inputs) = (self.starts(), &mut *self.inputs);
        for (tile, start) in starts.enumerate() {
            for at in (0..width).step_by(LANES) {
                let mut d = [load(simd, input, 0); POINTS];
                for (row, d) in d.iter_mut().enumerate() {
                    *d = load(simd, input, (start + row) * self.channels + at);
                }
                let out = &mut inputs[tile * width + at..];
                store((d[2] - d[4]).mul_add(5.25, d[6] - d[0]), out, 0);
                for (index, point, a, b) in
                    [(1, 1.0_f32, -4.25_f32, 1.0_f32), (3, 2.0, -1.25, 0.25), (5, 0.5, -5.0, 4.0)]
                {
                    let even = d[2].mul_add(b, d[4].mul_add(a, d[6]));
                    let odd = d[1].mul_add(b, d[3].mul_add(a, d[5])) * point;
                    store(even + odd, out, index * size);
                    store(even - odd, out, (index + 1) * size);
                }
                store((d[3] - d[5]).mul_add(5.25, d[7] - d[1]), out, (POINTS - 1) * size);
            }
        }
    }

    #[inline(always)]
    fn interpolate<S: Simd>(&self, simd: S, out: &mut [f32]) {
        let (width, size, products) =
            (self.bias.len(), self.products.len() / POINTS, &*self.products);
        for (tile, start) in self.starts().enumerate() {
            for at in (0..width).step_by(LANES) {
                let bias = load(simd, &self.bias, at);
                let mut m = [bias; POINTS];
                for (point, m) in m.iter_mut().enumerate() {
                    *m = load(simd, products, point * size + tile * width + at);
                }
                let even = [m[1] + m[2] + bias, m[3] + m[4], m[5] + m[6]];
                let odd = [m[1] - m[2] + bias, m[3] - m[4], m[5] - m[6]];
                let rows = [
                    m[0] + even[0] + even[1] + even[2],
                    odd[2].mul_add(0.5, odd[1].mul_add(2.0, odd[0])),
                    even[2].mul_add(0.25, even[1].mul_add(4.0, even[0])),
                    odd[2].mul_add(0.125, odd[1].mul_add(8.0, odd[0] + m[7])),
                ];
                for (row, values) in rows.into_iter().enumerate() {
                    store(values, out, (start + row) * width + at);
                }
            }
        }
    }
}
