//! The Adam optimiser (Kingma and Ba, 2015), with that paper's constants.

use fearless_simd::{Level, dispatch};

const MEAN_DECAY: f32 = 0.9;
const SQUARE_DECAY: f32 = 0.999;
const EPSILON: f32 = 1e-8;
/// The moments of an idle weight are dropped here, before they turn subnormal and slow.
const NEGLIGIBLE: f32 = 1e-30;

pub(super) struct Adam {
    /// The running mean of each weight's gradient, and of its square.
    means: Vec<f32>,
    squares: Vec<f32>,
    steps: i32,
}

impl Adam {
    pub(super) fn new(weights: usize) -> Self {
        Self { means: vec![0.0; weights], squares: vec![0.0; weights], steps: 0 }
    }

    pub(super) fn step(&mut self, weights: &mut [f32], gradient: &[f32], rate: f32) {
        self.steps = self.steps.saturating_add(1);
        let rate = rate / (1.0 - MEAN_DECAY.powi(self.steps));
        let unbias = (1.0 - SQUARE_DECAY.powi(self.steps)).recip();
        let flush = |moment: f32| if moment.abs() < NEGLIGIBLE { 0.0 } else { moment };
        let moments = self.means.iter_mut().zip(&mut self.squares);
        let all = weights.iter_mut().zip(gradient).zip(moments);
        dispatch!(Level::new(), _simd => for ((weight, slope), (mean, square)) in all {
            *mean = flush(MEAN_DECAY * *mean + (1.0 - MEAN_DECAY) * slope);
            *square = flush(SQUARE_DECAY * *square + (1.0 - SQUARE_DECAY) * slope * slope);
            *weight -= rate * *mean / ((*square * unbias).sqrt() + EPSILON);
        });
    }
}
