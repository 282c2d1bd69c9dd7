use crate::{bump::Bump, rotation::Vector};
use std::ops::Range;

pub(crate) const FORWARD: usize = 0;
pub(crate) const LEFT: usize = 1;
pub(crate) const UP: usize = 2;

/// The state of a body segment at one sample.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Pose {
    /// Of the segment's pivot, along the world's axes and without gravity.
    pub(crate) acc_mps2: Vector,
    /// The angle about each axis in radians, with its first and second derivative.
    pub(crate) angles: [[f64; 3]; 3],
}

/// A block of samples on which bumps of movement are summed.
#[derive(Debug)]
pub(crate) struct Motion {
    rate_hz: f64,
    samples: Range<usize>,
    pub(crate) poses: Vec<Pose>,
}

impl Motion {
    pub(crate) fn still(rate_hz: f64, samples: Range<usize>) -> Self {
        Self { rate_hz, poses: vec![Pose::default(); samples.len()], samples }
    }

    /// The times that the samples cover.
    pub(crate) fn times_s(&self) -> Range<f64> {
        let edge_s = |sample: usize| (sample as f64 - 0.5) / self.rate_hz;
        edge_s(self.samples.start)..edge_s(self.samples.end)
    }

    /// Adds a bump of acceleration. Each sample takes the mean over its period, as a sensor's
    /// filter would, so a brief impact keeps its impulse at any rate.
    pub(crate) fn push(&mut self, axis: usize, bump: Bump) {
        let (rate_hz, half_s) = (self.rate_hz, 0.5 / self.rate_hz);
        for (time_s, pose) in self.under(bump) {
            let impulse = bump.integral(time_s + half_s) - bump.integral(time_s - half_s);
            pose.acc_mps2[axis] += impulse * rate_hz;
        }
    }

    /// Adds a bump of position.
    pub(crate) fn shift(&mut self, axis: usize, bump: Bump) {
        for (time_s, pose) in self.under(bump) {
            pose.acc_mps2[axis] += bump.derivatives(time_s)[2];
        }
    }

    /// Adds a bump of position so quick that, as in [`push`](Self::push), samples take its mean.
    pub(crate) fn displace(&mut self, axis: usize, bump: Bump) {
        let (rate_hz, half_s) = (self.rate_hz, 0.5 / self.rate_hz);
        for (time_s, pose) in self.under(bump) {
            let gain = bump.derivatives(time_s + half_s)[1] - bump.derivatives(time_s - half_s)[1];
            pose.acc_mps2[axis] += gain * rate_hz;
        }
    }

    /// Adds a bump of angle.
    pub(crate) fn turn(&mut self, axis: usize, bump: Bump) {
        for (time_s, pose) in self.under(bump) {
            pose.angles[axis] = crate::rotation::add(pose.angles[axis], bump.derivatives(time_s));
        }
    }

    /// The samples in a stretch of time.
    pub(crate) fn during(&mut self, times_s: Range<f64>) -> impl Iterator<Item = (f64, &mut Pose)> {
        let rate_hz = self.rate_hz;
        let all = self.samples.clone().map(move |sample| sample as f64 / rate_hz);
        all.zip(&mut self.poses).filter(move |(time_s, _)| times_s.contains(time_s))
    }

    fn under(&mut self, bump: Bump) -> impl Iterator<Item = (f64, &mut Pose)> {
        let (rate_hz, Range { start, end }) = (self.rate_hz, self.samples.clone());
        let nearest = |time_s: f64| (time_s * rate_hz).round() as usize;
        let first = nearest(bump.centre_s - bump.half_width_s).clamp(start, end);
        let past = (nearest(bump.centre_s + bump.half_width_s) + 1).clamp(first, end);
        let times_s = (first..past).map(move |sample| sample as f64 / rate_hz);
        times_s.zip(&mut self.poses[first - start..past - start])
    }
}
