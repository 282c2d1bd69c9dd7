//! A wide layer's kernel cut into narrow panels, for prediction.
//!
//! The rows of the LSTM's kernel lie a kilobyte apart, so a few of its columns fall on the same few sets of
//! the first-level cache, and push each other out. A panel is contiguous, and stays there.

use super::buffer::Buffer;
use super::layout::Layer;
use super::product::{Left, Onto, Product};
use fearless_simd::Level;

/// The fewest that a [`Product`] takes.
const COLUMNS: usize = 32;

pub(super) struct Panels {
    inputs: usize,
    kernels: Buffer,
    bias: Vec<f32>,
}

impl Panels {
    pub(super) fn new(layer: Layer, weights: &[f32]) -> Self {
        let kernel = &weights[layer.kernel()];
        let mut kernels = Buffer::zeros(kernel.len());
        for (at, part) in kernels.chunks_exact_mut(COLUMNS).enumerate() {
            let (panel, row) = (at / layer.inputs, at % layer.inputs);
            part.copy_from_slice(&kernel[row * layer.outputs + panel * COLUMNS..][..COLUMNS]);
        }
        Self { inputs: layer.inputs, kernels, bias: weights[layer.bias()].to_vec() }
    }

    /// As [`Layer::apply`], for rows of input that lie side by side.
    pub(super) fn apply(&self, level: Level, input: &[f32], out: &mut [f32]) {
        let (left, outputs) = (Left::Rows(input, self.inputs), self.bias.len());
        for (panel, right) in self.kernels.chunks_exact(self.inputs * COLUMNS).enumerate() {
            let product = Product { left, right, rows: out.len() / outputs, columns: COLUMNS };
            let first = panel * COLUMNS;
            product.write(level, Onto::Bias(&self.bias[first..]), &mut out[first..], outputs);
        }
    }
}
