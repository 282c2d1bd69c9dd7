//! The loss of a batch and its gradient, the same on any number of threads.

use super::buffer::Buffer;
use super::layout::{Shape, UNITS};
use super::network::{Network, cross_entropy, probability};
use super::pass::{GROUP, Pass, Slopes};
use super::windows::Windows;
use rand::{Rng, RngExt};
use rayon::prelude::*;

/// Buffers for each group of a batch. Groups are cut and summed in a fixed order, whoever runs them.
pub(super) struct Batch {
    groups: Vec<(Pass, Slopes)>,
    transposed: Buffer,
}

impl Batch {
    pub(super) fn new(shape: Shape) -> Self {
        Self { groups: Vec::new(), transposed: Buffer::zeros(shape.weights()) }
    }

    /// The mean weighted cross-entropy of the `chosen` windows (at least one), and its gradient.
    pub(super) fn gradient(
        &mut self,
        network: &Network,
        (windows, chosen): (&Windows, &[usize]),
        class_weights: [f32; 2],
        dropout: f32,
        random: &mut impl Rng,
    ) -> (f64, &[f32]) {
        let (shape, used) = (network.shape, chosen.len().div_ceil(GROUP));
        let enough = used.max(self.groups.len());
        self.groups.resize_with(enough, || (Pass::new(shape), Slopes::new(shape)));
        let groups = &mut self.groups[..used];
        let factors = groups.iter_mut().flat_map(|(pass, _)| pass.kept.iter_mut());
        for kept in factors.take(chosen.len() * UNITS) {
            *kept = f32::from(random.random::<f32>() >= dropout) / (1.0 - dropout);
        }
        let [_, conv2, lstm, dense, _] = shape.layers();
        for layer in [conv2, lstm, dense] {
            layer.transpose(&network.weights, &mut self.transposed);
        }
        let shares = class_weights.map(|weight| weight / chosen.len() as f32);
        let run = |((pass, slopes), chosen): (&mut (Pass, Slopes), &[usize])| {
            let logits = pass.forward(network, chosen.iter().map(|&at| windows.window(at)));
            let (mut loss, mut at_logits) = (0.0, [0.0; GROUP]);
            for ((slope, &logit), &at) in at_logits.iter_mut().zip(logits).zip(chosen) {
                let positive = windows.labels()[at];
                let share = shares[usize::from(positive)];
                loss += f64::from(share) * cross_entropy(logit, positive);
                *slope = share * (probability(logit) - f32::from(positive));
            }
            pass.backward(&network.weights, &self.transposed, &at_logits, slopes);
            loss
        };
        let losses: Vec<f64> =
            groups.par_iter_mut().zip(chosen.par_chunks(GROUP)).map(run).collect();
        let (first, others) = groups.split_at_mut(1);
        let total = &mut *first[0].1.gradient;
        for (_, slopes) in others {
            total.iter_mut().zip(&*slopes.gradient).for_each(|(total, part)| *total += part);
        }
        (losses.iter().sum(), total)
    }
}
