use crate::activity::Activity;
use crate::motion::Motion;
use crate::params::WalkerParams;
use crate::rotation::Rotation;
use crate::segment::Segment;
use crate::sensor::Sensor;
use crate::timeline::{Timeline, Walk};
use crate::trunk::Trunk;
use gait_core::{Bout, Recording, Result, Step};

/// Small enough for a block's poses to stay in the cache.
const BLOCK_SAMPLES: usize = 2048;
/// No movement that belongs to a contact lies further from it than this many mean steps.
const REACH_STEPS: f64 = 3.0;

/// A simulated recording and the truth about it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Simulation {
    /// Acceleration with gravity, angular rate and the exact orientation, from time zero.
    pub recording: Recording,
    /// One for each walking activity: from the first foot's lift until the body is still again.
    pub bouts: Vec<Bout>,
    /// Every contact, in order. A bout's last has no mid-stance, and its last two have no toe-off.
    pub steps: Vec<Step>,
    /// For each of `steps`, how far ahead of it the next contact lands; `None` for a bout's last.
    pub step_lengths_m: Vec<Option<f64>>,
}

/// A simulated person who wears one sensor.
#[derive(Debug, Clone)]
pub struct Walker {
    params: WalkerParams,
    trunk: Trunk,
    segment: Segment,
    mounting: Rotation,
}

impl Walker {
    /// A walker with these parameters.
    ///
    /// # Errors
    /// A parameter is outside its range, or the placement is on a leg.
    pub fn new(params: WalkerParams) -> Result<Self> {
        params.check()?;
        Ok(Self {
            trunk: Trunk::new(&params)?,
            segment: Segment::new(&params)?,
            mounting: Rotation::normalised("mounting_wxyz", params.mounting_wxyz)?,
            params,
        })
    }

    /// Records the activities one after another. The same call always gives the same result.
    ///
    /// # Errors
    /// A duration is negative or not finite, a walk has no room for a contact, or the whole has no
    /// sample, or is longer than 50 million samples or 31 days.
    pub fn simulate(&self, activities: &[Activity]) -> Result<Simulation> {
        let timeline = Timeline::plan(&self.params, activities)?;
        let recording = self.record(&timeline)?;
        let (mut steps, mut step_lengths_m) = (Vec::new(), Vec::new());
        for walk in &timeline.walks {
            for (index, footfall) in walk.footfalls.iter().enumerate() {
                let mut step = Step::new(footfall.time_s, Some(footfall.side));
                step.mid_stance_s = self.trunk.mid_stance_s(walk, index);
                step.toe_off_s = walk.toe_off_s(index);
                steps.push(step);
                step_lengths_m.push(walk.footfalls.get(index + 1).map(|next| next.length_m));
            }
        }
        let bouts = timeline.walks.iter().map(|walk| walk.bout).collect();
        Ok(Simulation { recording, bouts, steps, step_lengths_m })
    }

    fn record(&self, timeline: &Timeline) -> Result<Recording> {
        let rate_hz = self.params.rate_hz;
        let samples = (timeline.duration_s * rate_hz).round() as usize;
        let mut sensor = Sensor::new(&self.params, self.segment.offset_m, self.mounting, samples)?;
        for first in (0..samples).step_by(BLOCK_SAMPLES) {
            let mut motion = Motion::still(rate_hz, first..samples.min(first + BLOCK_SAMPLES));
            let times_s = motion.times_s();
            let over = timeline.walks.partition_point(|walk| walk.bout.end_s < times_s.start);
            let walks = timeline.walks[over..].iter();
            for walk in walks.take_while(|walk| walk.bout.start_s < times_s.end) {
                self.add_walk(walk, &mut motion);
            }
            for pose in &motion.poses {
                sensor.measure(pose);
            }
        }
        sensor.into_recording(rate_hz)
    }

    fn add_walk(&self, walk: &Walk, motion: &mut Motion) {
        let (times_s, reach_s) = (motion.times_s(), REACH_STEPS * walk.step_s);
        let before = |time_s| walk.footfalls.partition_point(|footfall| footfall.time_s < time_s);
        self.trunk.add_start_and_stop(walk, motion);
        for index in before(times_s.start - reach_s)..before(times_s.end + reach_s) {
            self.trunk.add_step(walk, index, motion);
            self.segment.add_step(&self.trunk, walk, index, motion);
        }
    }
}
