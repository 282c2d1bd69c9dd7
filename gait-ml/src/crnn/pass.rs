//! A few windows through the network and back, in buffers that are used again and again.

use super::Network;
use super::activation::{cell, cell_back, pool, pool_back};
use super::buffer::Buffer;
use super::layout::{DENSE, FILTERS, GATES, JOINED, Shape, UNITS};
use super::panels::Panels;
use super::product::Onto;
use super::winograd::Winograd;
use fearless_simd::{Level, dispatch};

/// Windows in a pass: the rows of one tile of a product, and few enough to stay in the cache.
pub(super) const GROUP: usize = 8;

/// The activations of a group of windows. The convolutions' lie window by window, and the LSTM's
/// step by step. Going back overwrites them with their slopes.
pub(super) struct Pass {
    pub(super) level: Level,
    shape: Shape,
    count: usize,
    /// The faster convolutions of a pass that only predicts.
    fast: Option<(Winograd, Winograd)>,
    /// And its faster LSTM.
    panels: Option<Panels>,
    scaled: Buffer,
    convolved: [Buffer; 2],
    pooled: Buffer,
    joined: Buffer,
    gates: Buffer,
    cells: Buffer,
    /// The factor on each of the LSTM's last outputs: 1 unless dropout sets it.
    pub(super) kept: Buffer,
    summary: Buffer,
    dense: Buffer,
    logits: [f32; GROUP],
}

/// Where [`Pass::backward`] works, and the gradient that it leaves.
pub(super) struct Slopes {
    pub(super) gradient: Buffer,
    joined: Buffer,
    pooled: Buffer,
}

impl Slopes {
    pub(super) fn new(shape: Shape) -> Self {
        let [first, steps] = shape.pooled();
        Self {
            gradient: Buffer::zeros(shape.weights()),
            joined: Buffer::zeros((steps + 1) * GROUP * JOINED),
            pooled: Buffer::zeros(first * FILTERS[0]),
        }
    }
}

impl Pass {
    pub(super) fn new(shape: Shape) -> Self {
        let [first, steps] = shape.pooled();
        let each = |len| Buffer::zeros(GROUP * len);
        let mut kept = each(UNITS);
        kept.fill(1.0);
        Self {
            level: Level::new(),
            shape,
            count: 0,
            fast: None,
            panels: None,
            scaled: each(shape.values()),
            convolved: [each(2 * first * FILTERS[0]), each(2 * steps * FILTERS[1])],
            pooled: each(first * FILTERS[0]),
            // Nothing writes the state before the first step, so it stays zero.
            joined: each((steps + 1) * JOINED),
            gates: each(steps * GATES),
            cells: each((steps + 1) * UNITS),
            kept,
            summary: each(UNITS),
            dense: each(DENSE),
            logits: [0.0; GROUP],
        }
    }

    /// A faster pass that is bound to this network's weights, and cannot go back.
    pub(super) fn predicting(network: &Network) -> Self {
        let ([conv1, conv2, lstm, ..], [first, second]) =
            (network.shape.layers(), network.shape.pooled());
        let fast = |layer, steps| Winograd::new(layer, &network.weights, 2 * steps);
        Self {
            fast: fast(conv1, first).zip(fast(conv2, second)),
            panels: Some(Panels::new(lstm, &network.weights)),
            ..Self::new(network.shape)
        }
    }

    /// The logit of each of up to [`GROUP`] windows.
    pub(super) fn forward<'a>(
        &mut self,
        network: &Network,
        windows: impl Iterator<Item = &'a [f32]>,
    ) -> &[f32] {
        self.count = 0;
        for window in windows {
            self.convolve(network, window);
            self.count += 1;
        }
        self.recur(&network.weights);
        self.decide(&network.weights);
        &self.logits[..self.count]
    }

    fn convolve(&mut self, network: &Network, window: &[f32]) {
        let (level, at, weights) = (self.level, self.count, &*network.weights);
        let [conv1, conv2, ..] = self.shape.layers();
        // Prediction keeps nothing, so all windows use the first one's place.
        let slot = if self.fast.is_some() { 0 } else { at };
        let [first, second] = self.convolved.each_mut().map(|all| part(all, slot));
        let (scaled, pooled) = (part(&mut self.scaled, slot), part(&mut self.pooled, slot));
        network.scaling.apply(level, window, scaled);
        match &mut self.fast {
            Some((fast, _)) => fast.apply(level, &self.scaled, first),
            None => conv1.apply(level, weights, (scaled, self.shape.channels), first),
        }
        dispatch!(level, simd => pool(simd, first, FILTERS[0], pooled, FILTERS[0]));
        match &mut self.fast {
            Some((_, fast)) => fast.apply(level, pooled, second),
            None => conv2.apply(level, weights, (pooled, FILTERS[0]), second),
        }
        let joined = &mut self.joined[at * JOINED..];
        dispatch!(level, simd => pool(simd, second, FILTERS[1], joined, GROUP * JOINED));
    }

    fn recur(&mut self, weights: &[f32]) {
        let ([_, _, lstm, ..], count) = (self.shape.layers(), self.count);
        for (step, gates) in self.gates.chunks_exact_mut(GROUP * GATES).enumerate() {
            let (joined, next) = self.joined[step * GROUP * JOINED..].split_at_mut(GROUP * JOINED);
            let (before, after) = self.cells[step * GROUP * UNITS..].split_at_mut(GROUP * UNITS);
            let gates = &mut gates[..count * GATES];
            match &self.panels {
                Some(panels) => panels.apply(self.level, joined, gates),
                None => lstm.apply(self.level, weights, (joined, JOINED), gates),
            }
            dispatch!(self.level, simd => for at in 0..count {
                let (before, after) = (&before[at * UNITS..], &mut after[at * UNITS..]);
                let out = &mut next[at * JOINED + FILTERS[1]..];
                cell(simd, &mut gates[at * GATES..], before, after, out);
            });
        }
    }

    fn decide(&mut self, weights: &[f32]) {
        let [.., dense, output] = self.shape.layers();
        let last = self.joined[self.shape.pooled()[1] * GROUP * JOINED..].chunks_exact(JOINED);
        let outputs = last.flat_map(|row| &row[FILTERS[1]..]);
        for ((summary, kept), value) in self.summary.iter_mut().zip(&*self.kept).zip(outputs) {
            *summary = kept * value;
        }
        let hidden = &mut self.dense[..self.count * DENSE];
        dense.apply(self.level, weights, (&self.summary, UNITS), hidden);
        for (logit, row) in self.logits.iter_mut().zip(hidden.chunks_exact(DENSE)) {
            // Unlike `max`, `clamp` lets a NaN through to where it is reported.
            let terms = row
                .iter()
                .zip(&weights[output.kernel()])
                .map(|(x, w)| x.clamp(0.0, f32::INFINITY) * w);
            *logit = terms.sum::<f32>() + weights[output.bias().start];
        }
    }

    /// The gradient of the last forward pass, given the slope of the loss at each logit.
    pub(super) fn backward(
        &mut self,
        weights: &[f32],
        transposed: &[f32],
        at_logits: &[f32],
        slopes: &mut Slopes,
    ) {
        slopes.gradient.fill(0.0);
        self.decide_back(weights, transposed, at_logits, slopes);
        self.recur_back(transposed, slopes);
        (0..self.count).for_each(|at| self.convolve_back(transposed, at, slopes));
    }

    fn decide_back(
        &mut self,
        weights: &[f32],
        transposed: &[f32],
        at_logits: &[f32],
        slopes: &mut Slopes,
    ) {
        let [.., dense, output] = self.shape.layers();
        let hidden = &mut self.dense[..self.count * DENSE];
        for (row, slope) in hidden.chunks_exact_mut(DENSE).zip(at_logits) {
            slopes.gradient[output.bias().start] += slope;
            for (value, at) in row.iter_mut().zip(output.kernel()) {
                slopes.gradient[at] += slope * value.max(0.0);
                *value = if *value > 0.0 { slope * weights[at] } else { 0.0 };
            }
        }
        dense.add_gradient(self.level, (&self.summary, UNITS), hidden, &mut slopes.gradient);
        let last = &mut slopes.joined[self.shape.pooled()[1] * GROUP * JOINED + FILTERS[1]..];
        dense.back(transposed, hidden).write(self.level, Onto::Zero, last, JOINED);
        for (row, kept) in last.chunks_mut(JOINED).zip(self.kept.chunks_exact(UNITS)) {
            row.iter_mut().zip(kept).for_each(|(slope, kept)| *slope *= kept);
        }
    }

    fn recur_back(&mut self, transposed: &[f32], slopes: &mut Slopes) {
        let ([_, _, lstm, ..], count) = (self.shape.layers(), self.count);
        let mut cell_slopes = [[0.0; UNITS]; GROUP];
        for (step, gates) in self.gates.chunks_exact_mut(GROUP * GATES).enumerate().rev() {
            let (joined, next) =
                slopes.joined[step * GROUP * JOINED..].split_at_mut(GROUP * JOINED);
            let (before, after) = self.cells[step * GROUP * UNITS..].split_at(GROUP * UNITS);
            let (gates, unused) = gates.split_at_mut(count * GATES);
            // A short group's spare rows must add nothing to the gradient.
            unused.fill(0.0);
            dispatch!(self.level, simd => for (at, cell_slopes) in cell_slopes[..count].iter_mut().enumerate() {
                let cells = [&before[at * UNITS..], &after[at * UNITS..]];
                let out = &next[at * JOINED + FILTERS[1]..];
                cell_back(simd, &mut gates[at * GATES..], cells, out, cell_slopes);
            });
            lstm.back(transposed, gates).write(self.level, Onto::Zero, joined, JOINED);
        }
        lstm.add_gradient(self.level, (&self.joined, JOINED), &self.gates, &mut slopes.gradient);
    }

    fn convolve_back(&mut self, transposed: &[f32], at: usize, slopes: &mut Slopes) {
        let (level, [conv1, conv2, ..]) = (self.level, self.shape.layers());
        let (scaled, pooled) = (part(&mut self.scaled, at), part(&mut self.pooled, at));
        let [first, second] = self.convolved.each_mut().map(|all| part(all, at));
        let joined = &slopes.joined[at * JOINED..];
        dispatch!(level, simd => pool_back(simd, second, FILTERS[1], joined, GROUP * JOINED));
        conv2.add_gradient(level, (pooled, FILTERS[0]), second, &mut slopes.gradient);
        slopes.pooled.fill(0.0);
        conv2.back(transposed, second).write(level, Onto::Output, &mut slopes.pooled, FILTERS[0]);
        dispatch!(level, simd => pool_back(simd, first, FILTERS[0], &slopes.pooled, FILTERS[0]));
        conv1.add_gradient(level, (scaled, self.shape.channels), first, &mut slopes.gradient);
    }
}

/// One window's share of a buffer that lies window by window.
fn part(all: &mut [f32], window: usize) -> &mut [f32] {
    let len = all.len() / GROUP;
    &mut all[window * len..][..len]
}
