//! The sizes of the layers, and where their weights lie in one flat array.

use super::product::{Left, Onto, Product};
use fearless_simd::{Level, dispatch};
use gait_core::{Error, Result};
use std::ops::Range;

// The sizes of Steinmetzer et al.
pub(super) const KERNEL: usize = 5;
pub(super) const FILTERS: [usize; 2] = [32, 64];
pub(super) const UNITS: usize = 64;
pub(super) const DENSE: usize = 32;
/// The LSTM's input, forget, candidate and output gates, side by side.
pub(super) const GATES: usize = 4 * UNITS;
/// What the LSTM reads in a step: the pooled filters, then its own last output.
pub(super) const JOINED: usize = FILTERS[1] + UNITS;

/// The shortest window that leaves the LSTM one step.
const MIN_SAMPLES: f64 = 16.0;
/// Far beyond any use. They keep a wrong model file from asking for all memory.
const MAX_SAMPLES: f64 = 16_384.0;
const MAX_CHANNELS: f64 = 1024.0;

/// The size of a window, from which all else follows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Shape {
    pub(super) samples: usize,
    pub(super) channels: usize,
}

impl Shape {
    pub(super) fn new(samples: usize, channels: usize) -> Result<Self> {
        Error::check_range(
            "the number of samples in a window",
            samples as f64,
            MIN_SAMPLES..=MAX_SAMPLES,
        )?;
        Error::check_range("the number of channels", channels as f64, 1.0..=MAX_CHANNELS)?;
        Ok(Self { samples, channels })
    }

    pub(super) fn values(self) -> usize {
        self.samples * self.channels
    }

    /// The steps left after each convolution and its pooling.
    pub(super) fn pooled(self) -> [usize; 2] {
        let after = |steps: usize| (steps + 1 - KERNEL) / 2;
        [after(self.samples), after(after(self.samples))]
    }

    /// The two convolutions, the LSTM, the dense layer and the output.
    pub(super) fn layers(self) -> [Layer; 5] {
        let mut start = 0;
        let sizes = [
            (KERNEL * self.channels, FILTERS[0]),
            (KERNEL * FILTERS[0], FILTERS[1]),
            (JOINED, GATES),
            (UNITS, DENSE),
            (DENSE, 1),
        ];
        sizes.map(|(inputs, outputs)| {
            let layer = Layer { start, inputs, outputs };
            start = layer.bias().end;
            layer
        })
    }

    pub(super) fn weights(self) -> usize {
        let [.., output] = self.layers();
        output.bias().end
    }

    /// The name and dimensions of each tensor of weights, in their order in the flat array.
    pub(super) fn tensors(self) -> [(&'static str, Vec<usize>); 11] {
        [
            ("conv1.kernel", vec![KERNEL, self.channels, FILTERS[0]]),
            ("conv1.bias", vec![FILTERS[0]]),
            ("conv2.kernel", vec![KERNEL, FILTERS[0], FILTERS[1]]),
            ("conv2.bias", vec![FILTERS[1]]),
            ("lstm.kernel", vec![FILTERS[1], GATES]),
            ("lstm.recurrent_kernel", vec![UNITS, GATES]),
            ("lstm.bias", vec![GATES]),
            ("dense.kernel", vec![UNITS, DENSE]),
            ("dense.bias", vec![DENSE]),
            ("output.kernel", vec![DENSE, 1]),
            ("output.bias", vec![1]),
        ]
    }
}

/// An affine map: a kernel of `inputs` rows and `outputs` columns, then a bias.
#[derive(Debug, Clone, Copy)]
pub(super) struct Layer {
    start: usize,
    pub(super) inputs: usize,
    pub(super) outputs: usize,
}

/// Rows of a layer's input: the values, and the distance from one row to the next.
pub(super) type Rows<'a> = (&'a [f32], usize);

impl Layer {
    pub(super) fn kernel(self) -> Range<usize> {
        self.start..self.start + self.inputs * self.outputs
    }

    pub(super) fn bias(self) -> Range<usize> {
        self.kernel().end..self.kernel().end + self.outputs
    }

    /// Maps as many rows as fill `out`.
    pub(super) fn apply(
        self,
        level: Level,
        weights: &[f32],
        (input, stride): Rows,
        out: &mut [f32],
    ) {
        let (left, right) = (Left::Rows(input, stride), &weights[self.kernel()]);
        let product =
            Product { left, right, rows: out.len() / self.outputs, columns: self.outputs };
        product.write(level, Onto::Bias(&weights[self.bias()]), out, self.outputs);
    }

    /// Adds to the gradient of the weights, given the `slopes` of the loss at the outputs.
    pub(super) fn add_gradient(
        self,
        level: Level,
        (input, stride): Rows,
        slopes: &[f32],
        gradient: &mut [f32],
    ) {
        let left = Left::Transposed(input, stride);
        let product = Product { left, right: slopes, rows: self.inputs, columns: self.outputs };
        product.write(level, Onto::Output, &mut gradient[self.kernel()], self.outputs);
        let bias = &mut gradient[self.bias()];
        dispatch!(level, _simd => for row in slopes.chunks_exact(self.outputs) {
            bias.iter_mut().zip(row).for_each(|(sum, slope)| *sum += slope);
        });
    }

    /// The slopes at the inputs, from those at the outputs and the kernels that `transpose` wrote.
    pub(super) fn back<'a>(self, transposed: &'a [f32], slopes: &'a [f32]) -> Product<'a> {
        let (left, right) = (Left::Rows(slopes, self.outputs), &transposed[self.kernel()]);
        Product { left, right, rows: slopes.len() / self.outputs, columns: self.inputs }
    }

    pub(super) fn transpose(self, weights: &[f32], transposed: &mut [f32]) {
        /// Rows read at a time, so that each write fills a cache line.
        const BAND: usize = 16;
        let bands = weights[self.kernel()].chunks(BAND * self.outputs);
        for (band, rows) in bands.enumerate() {
            let columns = transposed[self.kernel()].chunks_exact_mut(self.inputs);
            for (output, column) in columns.enumerate() {
                for (to, row) in
                    column[band * BAND..].iter_mut().zip(rows.chunks_exact(self.outputs))
                {
                    *to = row[output];
                }
            }
        }
    }
}
