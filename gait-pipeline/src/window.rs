//! Runs the stages on one window of the time grid, and joins what successive windows found.

use crate::{Pipeline, bounce, limb_swing, second_grid::SecondGrid, trace::CloseUps};
use gait_core::{Bout, Context, Error, Interval, Recording, Result, Second, Span, Step, Turn};
use gait_detect::NonWear;
use gait_spatiotemporal::Rhythm;
use std::ops::Range;

/// A bout is followed this far past a window's edge: two slow strides, which a step's side,
/// toe-off and length depend on.
const OVERHANG_S: f64 = 6.0;
/// Half of the longest turn, and the time that its filters need to settle.
const TURN_CONTEXT_S: f64 = 10.0;
/// Two windows may time one contact this far apart. Both report it, and the first report stays.
const SEAM_TOLERANCE_S: f64 = 0.1;

/// The events of one window, or of all so far.
#[derive(Debug, Default)]
pub(crate) struct Findings {
    pub(crate) bouts: Vec<Bout>,
    pub(crate) seconds: Vec<Second>,
    pub(crate) steps: Vec<Step>,
    /// One for each step: the distance from its contact to the next.
    pub(crate) lengths_m: Vec<Option<f64>>,
    pub(crate) rhythms: Vec<Rhythm>,
    /// Those with their middle in a bout; `None` if they cannot be measured.
    pub(crate) turns: Option<Vec<Turn>>,
    pub(crate) still: Vec<Interval>,
    /// The time in bouts in which a sensor on the trunk swings as a limb does.
    pub(crate) swinging_s: f64,
    pub(crate) close_ups: CloseUps,
}

/// The signal that a window needs on either side; infinite for the whole recording.
pub(crate) fn margin_s(pipeline: &Pipeline) -> f64 {
    let for_steps = pipeline.steps.as_ref().map(|steps| OVERHANG_S + seconds(steps.context()));
    let for_turns = pipeline.turns.as_ref().map(|_| TURN_CONTEXT_S);
    // Whole seconds, so that a detector that judges by the second keeps one grid in all windows.
    for_steps
        .into_iter()
        .chain(for_turns)
        .fold(seconds(pipeline.walking.context()), f64::max)
        .ceil()
}

fn seconds(context: Context) -> f64 {
    match context {
        Context::MarginS(margin_s) => margin_s.max(0.0),
        _ => f64::INFINITY,
    }
}

impl Findings {
    /// The events from `core.start` up to `core.end`, in a signal that holds the margin too.
    pub(crate) fn new(
        pipeline: &Pipeline,
        signal: Span<'_>,
        grid: SecondGrid,
        core: Range<f64>,
    ) -> Result<Self> {
        let still = NonWear::default().still(signal.between(core.start, core.end));
        if signal.duration_s() < pipeline.shortest_s {
            return Ok(Self { still, ..Self::default() });
        }
        let lacks_vertical = bounce::applies(signal, pipeline.settings.placement);
        let repaired = if lacks_vertical {
            Some(bounce::with_gravity(signal)?)
        } else {
            crate::quaternions::repaired(signal)?
        };
        let signal = repaired.as_ref().map_or(signal, Recording::span);
        let mut walking = pipeline.walking.detect(signal)?;
        grid.snap(&mut walking, signal);
        check_order(
            "a bout's start or end",
            walking.bouts.iter().flat_map(|bout| [bout.start_s, bout.end_s]),
        )?;
        let mut findings = Self { seconds: walking.seconds, still, ..Self::default() };
        findings.seconds.retain(|second| core.contains(&(second.start_s + 0.5)));
        findings.turns =
            pipeline.turns.as_ref().filter(|turns| turns.suits(signal)).map(|_| Vec::new());
        for bout in walking.bouts {
            let inside = Bout::new(bout.start_s.max(core.start), bout.end_s.min(core.end));
            if inside.duration_s() > 0.0 {
                findings.bouts.push(inside);
                findings.add_steps(pipeline, signal, bout, &core)?;
                findings.add_turns(pipeline, signal, inside, bout)?;
                if pipeline.settings.placement.is_trunk()
                    && limb_swing::swings(signal.between(inside.start_s, inside.end_s))
                {
                    findings.swinging_s += inside.duration_s();
                }
            }
        }
        if lacks_vertical {
            findings.steps.iter_mut().for_each(|step| *step = Step::new(step.time_s, None));
            findings.lengths_m.fill(None);
            findings.rhythms.clear();
        }
        if pipeline.keep_traces {
            findings.close_ups = CloseUps::new(signal, &findings.bouts)?;
        }
        Ok(findings)
    }

    fn add_steps(
        &mut self,
        pipeline: &Pipeline,
        signal: Span<'_>,
        bout: Bout,
        core: &Range<f64>,
    ) -> Result<()> {
        let Some(detector) = &pipeline.steps else { return Ok(()) };
        let margin_s = seconds(detector.context());
        let start_s = bout.start_s.max(core.start - OVERHANG_S) - margin_s;
        let walking = signal.between(start_s, bout.end_s.min(core.end + OVERHANG_S) + margin_s);
        let mut steps = detector.detect(walking)?;
        check_order("a contact", steps.iter().map(|step| step.time_s))?;
        steps.retain(|step| bout.contains(step.time_s));
        let lengths_m = match &pipeline.step_length {
            Some(model) => model.lengths_m(walking, &steps, &pipeline.settings.body)?,
            None => vec![None; steps.len()],
        };
        if lengths_m.len() != steps.len() {
            let allowed = format!("{}, one for each step", steps.len());
            return Err(Error::parameter("the number of step lengths", lengths_m.len(), allowed));
        }
        if pipeline.settings.placement.is_trunk() && !pipeline.may_count_strides {
            let is_own = |rhythm: &Rhythm| core.contains(&rhythm.start_s.midpoint(rhythm.end_s));
            self.rhythms.extend(Rhythm::of_bout(walking, &steps)?.into_iter().filter(is_own));
        }
        let reported = with_seams(core);
        for (step, length_m) in steps.into_iter().zip(lengths_m) {
            if reported.contains(&step.time_s) {
                self.steps.push(step);
                self.lengths_m.push(length_m);
            }
        }
        Ok(())
    }

    /// Adds the turns whose middle lies in the part of `bout` that is `inside` this window.
    fn add_turns(
        &mut self,
        pipeline: &Pipeline,
        signal: Span<'_>,
        inside: Bout,
        bout: Bout,
    ) -> Result<()> {
        let (Some(detector), Some(turns)) = (&pipeline.turns, &mut self.turns) else {
            return Ok(());
        };
        let around = signal.between(inside.start_s - TURN_CONTEXT_S, inside.end_s + TURN_CONTEXT_S);
        let reported = with_seams(&(inside.start_s..inside.end_s));
        let is_own =
            |turn: &Turn| reported.contains(&middle_s(turn)) && bout.contains(middle_s(turn));
        extend_turns(turns, detector.detect(around)?.into_iter().filter(is_own));
        Ok(())
    }

    /// Adds the findings of the next window.
    pub(crate) fn append(&mut self, next: Self) {
        let mut bouts = next.bouts.into_iter().peekable();
        if let Some(last) = self.bouts.last_mut()
            && let Some(continued) = bouts.next_if(|first| first.start_s <= last.end_s)
        {
            last.end_s = continued.end_s;
        }
        self.bouts.extend(bouts);
        self.seconds.extend(next.seconds);
        let known_until_s = self
            .steps
            .last()
            .map_or(f64::NEG_INFINITY, |last| last.time_s + 2.0 * SEAM_TOLERANCE_S);
        let repeated = next.steps.partition_point(|step| step.time_s < known_until_s);
        self.steps.extend(&next.steps[repeated..]);
        self.lengths_m.extend(&next.lengths_m[repeated..]);
        self.rhythms.extend(next.rhythms);
        if let Some(more) = next.turns {
            extend_turns(self.turns.get_or_insert_default(), more.into_iter());
        }
        self.still.extend(next.still);
        self.swinging_s += next.swinging_s;
        self.close_ups.append(next.close_ups);
    }
}

fn with_seams(core: &Range<f64>) -> Range<f64> {
    core.start - SEAM_TOLERANCE_S..core.end + SEAM_TOLERANCE_S
}

pub(crate) fn middle_s(turn: &Turn) -> f64 {
    turn.start_s.midpoint(turn.end_s)
}

/// Adds the turns that are not the last one again.
fn extend_turns(turns: &mut Vec<Turn>, more: impl Iterator<Item = Turn>) {
    let known_until_s = turns.last().map_or(f64::NEG_INFINITY, |last| last.end_s);
    turns.extend(more.filter(|turn| middle_s(turn) > known_until_s));
}

/// A stage may come from another crate, so its promise of finite times in order is checked.
fn check_order(what: &str, times_s: impl Iterator<Item = f64>) -> Result<()> {
    let mut before_s = f64::MIN;
    for time_s in times_s {
        if !(before_s..=f64::MAX).contains(&time_s) {
            return Err(Error::parameter(
                what,
                format!("at {time_s} s"),
                "finite and in order of time",
            ));
        }
        before_s = time_s;
    }
    Ok(())
}
