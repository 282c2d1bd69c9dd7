//! When and where the feet land. Nothing here knows how the body or a sensor moves.

use crate::activity::{Activity, Kind};
use crate::params::WalkerParams;
use crate::random::{Normal, Stream};
use gait_core::{Bout, Error, Result, Side};

/// Both feet are down for this share of a mean step, which makes stance 60% of the stride.
const DOUBLE_SUPPORT_STEPS: f64 = 0.2;
/// A bout begins one swing before its first contact, and the body settles as long after its last.
const MARGIN_STEPS: f64 = 1.0 - DOUBLE_SUPPORT_STEPS;
/// The step out of standing and the step into it are this much of a full one.
const END_STEP_SHARE: f64 = 0.8;
/// Keeps the events of the shortest step in order.
const LARGEST_DEVIATION: f64 = 0.3;
/// 4 GB of samples: more than a day at 500 Hz.
const MOST_SAMPLES: f64 = 5e7;
/// 31 days; it bounds the number of steps at low rates.
const LONGEST_S: f64 = 31.0 * 86_400.0;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Footfall {
    pub(crate) time_s: f64,
    pub(crate) side: Side,
    /// How far this foot lands ahead of the other.
    pub(crate) length_m: f64,
}

/// One bout and its contacts, of which there is at least one.
#[derive(Debug)]
pub(crate) struct Walk {
    pub(crate) bout: Bout,
    pub(crate) footfalls: Vec<Footfall>,
    /// The mean time from one contact to the next.
    pub(crate) step_s: f64,
}

impl Walk {
    /// The time from the contact before to this one; a mean step for the first.
    pub(crate) fn before_s(&self, index: usize) -> f64 {
        index.checked_sub(1).map_or(self.step_s, |previous| self.after_s(previous))
    }

    /// The time from this contact to the next; a mean step for the last.
    pub(crate) fn after_s(&self, index: usize) -> f64 {
        let next = self.footfalls.get(index + 1);
        next.map_or(self.step_s, |next| next.time_s - self.footfalls[index].time_s)
    }

    /// When the foot that lands at `index` lifts again. The last two stay down.
    pub(crate) fn toe_off_s(&self, index: usize) -> Option<f64> {
        (index + 2 < self.footfalls.len())
            .then(|| self.footfalls[index + 1].time_s + DOUBLE_SUPPORT_STEPS * self.step_s)
    }
}

#[derive(Debug)]
pub(crate) struct Timeline {
    pub(crate) walks: Vec<Walk>,
    pub(crate) duration_s: f64,
}

impl Timeline {
    pub(crate) fn plan(params: &WalkerParams, activities: &[Activity]) -> Result<Self> {
        let mut chance = Normal::new(params.seed, Stream::Steps);
        let longest_s = (MOST_SAMPLES / params.rate_hz).min(LONGEST_S);
        let shortest_walk_s = 2.0 * MARGIN_STEPS * params.step_s();
        let (mut walks, mut now_s) = (Vec::new(), 0.0);
        for activity in activities {
            let left_s = (longest_s - now_s).max(0.0);
            match activity.0 {
                Kind::Rest { seconds } => {
                    Error::check_range("a rest in seconds", seconds, 0.0..=left_s)?;
                    now_s += seconds;
                }
                Kind::Walk { seconds } => {
                    Error::check_range("a walk in seconds", seconds, shortest_walk_s..=left_s)?;
                    walks.push(walk(params, &mut chance, now_s, now_s + seconds, usize::MAX));
                    now_s += seconds;
                }
                Kind::Steps { count } => {
                    let most = (left_s / params.step_s()).floor();
                    Error::check_range("the number of steps", count as f64, 1.0..=most)?;
                    let walk = walk(params, &mut chance, now_s, f64::INFINITY, count);
                    now_s = walk.bout.end_s;
                    walks.push(walk);
                }
            }
        }
        Ok(Self { walks, duration_s: now_s })
    }
}

/// Walks from `start_s` until either limit is reached.
fn walk(params: &WalkerParams, chance: &mut Normal, start_s: f64, end_s: f64, most: usize) -> Walk {
    let step_s = params.step_s();
    let margin_s = MARGIN_STEPS * step_s;
    let end_length_m = END_STEP_SHARE * params.step_length_m;
    let mut last =
        Footfall { time_s: start_s + margin_s, side: Side::Right, length_m: end_length_m };
    let mut footfalls = Vec::new();
    while footfalls.len() + 1 < most {
        let side = last.side.opposite();
        let share = match side {
            Side::Left => params.left_step_time_share,
            Side::Right => 1.0 - params.left_step_time_share,
        };
        // A step that takes longer also reaches further, so the speed holds.
        let deviation = params.step_time_cv * chance.draw();
        let stretch = 1.0 + deviation.clamp(-LARGEST_DEVIATION, LARGEST_DEVIATION);
        let time_s = last.time_s + 2.0 * share * step_s * stretch;
        if time_s + margin_s > end_s {
            break;
        }
        footfalls.push(last);
        last = Footfall { time_s, side, length_m: params.step_length_m * stretch };
    }
    footfalls.push(Footfall { length_m: end_length_m, ..last });
    Walk { bout: Bout::new(start_s, (last.time_s + margin_s).min(end_s)), footfalls, step_s }
}
