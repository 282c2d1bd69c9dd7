//! One TPE search of a detector's parameters.

use gait_core::{Dimension, Error, Result, Tunable};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use tpe::TpeOptimizer;

/// The trials drawn at random before the estimator has enough to go on: hyperopt's default.
const RANDOM_TRIALS: usize = 20;
/// The score of values that contradict each other: below any F1.
const FAILED_SCORE: f64 = -1.0;

/// Values for each dimension, and how well they did.
pub(super) struct Trial {
    pub(super) values: Vec<f64>,
    pub(super) score: f64,
}

/// The best of `trials` trials, of which `start` is the first. The earliest wins a tie.
pub(super) fn maximise<T: Tunable>(
    start: &T,
    trials: usize,
    seed: u64,
    score: impl Fn(&T) -> Result<f64>,
    on_trial: impl Fn(),
) -> Result<Trial> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut axes = start.search_space().into_iter().map(Axis::new).collect::<Result<Vec<_>>>()?;
    let record = |axes: &mut [Axis], trial: &Trial| {
        on_trial();
        axes.iter_mut().zip(&trial.values).try_for_each(|(axis, &at)| axis.tell(at, trial.score))
    };
    let mut best = Trial { values: start.values(), score: score(start)? };
    record(&mut axes, &best)?;
    for number in 1..trials {
        let propose = |axis: &mut Axis| axis.propose(number <= RANDOM_TRIALS, &mut random);
        let values = axes.iter_mut().map(propose).collect::<Result<Vec<_>>>()?;
        let score = start.with_values(&values).map_or(Ok(FAILED_SCORE), |tried| score(&tried))?;
        let trial = Trial { values, score };
        record(&mut axes, &trial)?;
        if trial.score > best.score {
            best = trial;
        }
    }
    Ok(best)
}

/// The estimator of one dimension.
struct Axis {
    dimension: Dimension,
    range: tpe::range::Range,
    estimator: TpeOptimizer,
}

impl Axis {
    fn new(dimension: Dimension) -> Result<Self> {
        let (low, high) = (*dimension.range.start(), *dimension.range.end());
        // With half a step to spare, rounding makes the ends as likely as any other value.
        let margin = 0.5 / 10f64.powi(dimension.decimals.into());
        let range = tpe::range(low - margin, (high + margin).next_up());
        let range = range.ok().filter(|_| low <= high).ok_or_else(|| {
            let name = format!("the range of {}", dimension.name);
            Error::parameter(&name, format!("{low} to {high}"), "finite and in order")
        })?;
        Ok(Self { dimension, range, estimator: TpeOptimizer::new(tpe::parzen_estimator(), range) })
    }

    fn propose(&mut self, at_random: bool, random: &mut Xoshiro256PlusPlus) -> Result<f64> {
        let value = if at_random {
            self.range.start() + self.range.width() * random.random::<f64>()
        } else {
            self.estimator.ask(random).map_err(Error::other)?
        };
        Ok(self.dimension.round(value))
    }

    /// A starting value may lie outside the range; it then speaks for the nearest end.
    fn tell(&mut self, value: f64, score: f64) -> Result<()> {
        self.estimator.tell(self.dimension.round(value), -score).map_err(Error::other)
    }
}
