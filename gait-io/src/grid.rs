//! Puts stamped rows on an even clock.
//!
//! Every row is placed by its own stamp, never by counting, so the clock cannot drift from the file's.

use crate::Warning;
use crate::clock::Clock;
use crate::row::{self, ACC, CHANNELS, GYR, MAG, QUAT, Row, Values};
use gait_core::{Gravity, Recording};
use std::{array, mem};

pub(crate) struct Grid {
    clock: Clock,
    channels: Vec<usize>,
    gravity: Gravity,
    /// The stamp of the first row after the latest hole, from which ticks are counted.
    origin_s: f64,
    next_tick: u64,
    /// The latest row, and its position in ticks.
    previous: Option<(Row, f64)>,
    samples: [Vec<f64>; CHANNELS],
    interpolated: u64,
    holes: Option<Warning>,
}

impl Grid {
    pub(crate) fn new(clock: Clock, channels: Vec<usize>, gravity: Gravity) -> Self {
        Self {
            clock,
            channels,
            gravity,
            origin_s: 0.0,
            next_tick: 0,
            previous: None,
            samples: Default::default(),
            interpolated: 0,
            holes: None,
        }
    }

    /// The number of samples waiting to be taken.
    pub(crate) fn len(&self) -> usize {
        self.samples[ACC.start].len()
    }

    /// Adds the samples up to `row`. If a hole lies before it, returns what came before the hole.
    pub(crate) fn push(&mut self, row: Row) -> gait_core::Result<Option<Recording>> {
        let mut before_hole = None;
        if self.previous.is_some_and(|(last, _)| row.time_s - last.time_s > self.clock.hole_s) {
            before_hole = self.take()?;
            self.skip_to(row.time_s);
        }
        let exact = (row.time_s - self.origin_s) * self.clock.rate_hz;
        let on_tick = (exact - exact.round()).abs() <= self.clock.tolerance_periods;
        let position = if on_tick { exact.round() } else { exact };
        if let Some((last, last_position)) = self.previous {
            while (self.next_tick as f64) < position {
                let share = (self.next_tick as f64 - last_position) / (position - last_position);
                self.add(&row::interpolate(&last.values, row.values, share));
                self.interpolated += 1;
            }
        }
        if self.next_tick as f64 == position {
            self.add(&row.values);
        }
        self.previous = Some((row, position));
        Ok(before_hole)
    }

    /// The waiting samples, if there are any.
    pub(crate) fn take(&mut self) -> gait_core::Result<Option<Recording>> {
        if self.len() == 0 {
            return Ok(None);
        }
        let start_s = self.time_s(self.next_tick - self.len() as u64);
        let mut block = Recording::new(self.clock.rate_hz, self.take_channels(ACC.start))?;
        if self.channels.contains(&GYR.start) {
            block = block.with_gyr_radps(self.take_channels(GYR.start))?;
        }
        if self.channels.contains(&MAG.start) {
            block = block.with_mag(self.take_channels(MAG.start))?;
        }
        if self.channels.contains(&QUAT.start) {
            block = block.with_quat_wxyz(self.take_channels(QUAT.start))?;
        }
        block.with_gravity(self.gravity).with_start_s(start_s).map(Some)
    }

    pub(crate) fn warnings(&self) -> Vec<Warning> {
        let (samples, rate_hz) = (self.interpolated, self.clock.rate_hz);
        let interpolated = (samples > 0).then_some(Warning::Interpolated { samples, rate_hz });
        let gravity_free = (self.gravity == Gravity::Removed).then_some(Warning::GravityFree);
        self.holes.clone().into_iter().chain(interpolated).chain(gravity_free).collect()
    }

    fn skip_to(&mut self, time_s: f64) {
        let start_s = self.time_s(self.next_tick);
        if let Some(Warning::Holes { count, missing_s, .. }) = &mut self.holes {
            *count += 1;
            *missing_s += time_s - start_s;
        } else {
            let missing_s = time_s - start_s;
            self.holes = Some(Warning::Holes { count: 1, missing_s, first_s: start_s });
        }
        (self.origin_s, self.next_tick, self.previous) = (time_s, 0, None);
    }

    fn time_s(&self, tick: u64) -> f64 {
        self.origin_s + tick as f64 / self.clock.rate_hz
    }

    fn add(&mut self, values: &Values) {
        for &channel in &self.channels {
            self.samples[channel].push(values[channel]);
        }
        self.next_tick += 1;
    }

    fn take_channels<const N: usize>(&mut self, first: usize) -> [Vec<f64>; N] {
        array::from_fn(|offset| mem::take(&mut self.samples[first + offset]))
    }
}
