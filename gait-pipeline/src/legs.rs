//! Joins what the sensors on one or two legs found into the gait of one person.

use crate::{Analysis, BoutSummary, Warning, track, track::Track};
use gait_core::{Bout, Result, Side, Step, Stride};
use gait_spatiotemporal::{StrideMeans, StrideParameters, Variability};
use std::ops::{Range, RangeInclusive};

/// Turns and stops leave a few strides without the other foot's contact; more is a sensor's fault.
const MAX_LONE_SHARE: f64 = 0.2;
/// Where in a stride the other foot lands. Even a severe limp stays within this share of the cycle.
const OPPOSITE_PHASE: RangeInclusive<f64> = 0.25..=0.75;

/// A stride is gated against this many on either side, so that a long bout may change its pace.
const GATE_NEIGHBOURS: usize = 5;

/// The events of one leg.
#[derive(Default)]
struct Leg {
    bouts: Vec<Bout>,
    steps: Vec<Step>,
    strides: Vec<Stride>,
}

impl Leg {
    /// A leg without a single stride has no events: lone swings are not walking.
    fn new(track: &Track) -> Self {
        let mut leg = Self { bouts: track.findings.bouts.clone(), ..Self::default() };
        for bout in &track.findings.bouts {
            let mut steps = within(&track.findings.steps, bout, |step| step.time_s).to_vec();
            steps.iter_mut().for_each(|step| step.side = track.side);
            leg.strides.extend(regular(&gait_detect::leg_strides(&steps, track.side)));
            leg.steps.extend(steps);
        }
        if leg.strides.is_empty() { Self::default() } else { leg }
    }
}

/// The strides that pass the length gate. One that spans a missed contact would halve the cadence.
fn regular(strides: &[Stride]) -> Vec<Stride> {
    let passes = |&(at, stride): &(usize, &Stride)| {
        let around =
            at.saturating_sub(GATE_NEIGHBOURS)..strides.len().min(at + GATE_NEIGHBOURS + 1);
        gait_detect::gate_strides(&strides[around]).contains(stride)
    };
    strides.iter().enumerate().filter(passes).map(|(_, stride)| *stride).collect()
}

/// The analysis of one leg's track, or of the left and the right one's.
pub(crate) fn analysis(tracks: &[Track], mut warnings: Vec<Warning>) -> Result<Analysis> {
    let mut legs: Vec<_> = tracks.iter().map(Leg::new).collect();
    for track in tracks {
        let of_leg = |warning| Warning::of_leg(track.side.filter(|_| tracks.len() > 1), warning);
        warnings.extend(track.warnings().map(of_leg));
    }
    if let [left, right] = &mut legs[..] {
        add_opposite_events(&mut left.strides, &right.steps);
        add_opposite_events(&mut right.strides, &left.steps);
        warnings.extend(unseen(Side::Left, left, right));
        warnings.extend(unseen(Side::Right, right, left));
        if let Some(phase) = opposite_phase(left).filter(|phase| !OPPOSITE_PHASE.contains(phase)) {
            warnings.push(Warning::LegsOutOfStep { phase });
            add_opposite_events(&mut left.strides, &[]);
            add_opposite_events(&mut right.strides, &[]);
        }
    }

    let mut analysis = Analysis { warnings, ..Analysis::default() };
    analysis.steps = legs.iter().flat_map(|leg| &leg.steps).copied().collect();
    analysis.steps.sort_by(|a, b| a.time_s.total_cmp(&b.time_s));
    analysis.leg_strides = legs.iter().flat_map(|leg| &leg.strides).copied().collect();
    analysis.leg_strides.sort_by(|a, b| a.start_s.total_cmp(&b.start_s));
    let measure = |stride| StrideParameters::new(stride, [None; 2]);
    analysis.strides = analysis.leg_strides.iter().map(measure).collect::<Result<_>>()?;
    for side in [Side::Left, Side::Right] {
        let own: Vec<_> =
            analysis.strides.iter().filter(|s| s.side == Some(side)).copied().collect();
        if !own.is_empty() {
            analysis.legs.insert(side, StrideMeans::new(&own));
        }
    }
    for extent in union(legs.iter().flat_map(|leg| &leg.bouts).map(|b| b.start_s..b.end_s)) {
        let bout = Bout::new(extent.start, extent.end);
        let steps = count_steps(within(&analysis.steps, &bout, |step| step.time_s));
        let strides = within(&analysis.strides, &bout, |stride| stride.start_s);
        let step_times_s: Vec<_> = strides.iter().filter_map(|stride| stride.step_s).collect();
        let step_time = Variability::new(&step_times_s);
        analysis.bouts.push(BoutSummary::of_strides(&bout, steps, strides, step_time));
    }

    let recorded = union(tracks.iter().flat_map(|track| track.pieces.iter().cloned()));
    let duration_s = recorded.first().zip(recorded.last()).map_or(0.0, |(a, z)| z.end - a.start);
    Ok(analysis.summed_up(duration_s, track::missing_s(&recorded)))
}

/// The person's steps, from the contacts that were seen in one bout.
///
/// Between two contacts of one foot lies a step of the other. A leg seen alone takes half the steps.
fn count_steps(contacts: &[Step]) -> usize {
    let repeats = contacts.array_windows().filter(|[a, b]| a.side == b.side).count();
    let is_alone = repeats > 0 && repeats + 1 == contacts.len();
    if is_alone { 2 * contacts.len() } else { contacts.len() + repeats }
}

/// Sets the other foot's contact and toe-off in each stride in which it lands exactly once.
fn add_opposite_events(strides: &mut [Stride], other: &[Step]) {
    for stride in strides {
        let position = |time_s| other.partition_point(|step| step.time_s < time_s);
        let (before, inside) = other[..position(stride.end_s)].split_at(position(stride.start_s));
        let contact_s = if let [only] = inside { Some(only.time_s) } else { None };
        let in_order =
            |time_s: &f64| contact_s.is_some_and(|s| (stride.start_s..s).contains(time_s));
        stride.opposite_toe_off_s = before.last().and_then(|step| step.toe_off_s).filter(in_order);
        stride.opposite_contact_s = contact_s;
    }
}

/// A warning if `leg` is silent while the `other` walks.
fn unseen(side: Side, leg: &Leg, other: &Leg) -> Option<Warning> {
    let is_lone = |stride: &&Stride| {
        within(&leg.steps, &Bout::new(stride.start_s, stride.end_s), |step| step.time_s).is_empty()
    };
    let (lone, strides) = (other.strides.iter().filter(is_lone).count(), other.strides.len());
    if leg.strides.is_empty() && strides > 0 {
        return Some(Warning::LegWithoutStrides(side));
    }
    (lone as f64 > MAX_LONE_SHARE * strides as f64).then_some(Warning::LegPartlyUnseen {
        side,
        lone,
        strides,
    })
}

/// The median share of a stride that has passed when the other foot lands.
fn opposite_phase(leg: &Leg) -> Option<f64> {
    let phase = |s: &Stride| Some((s.opposite_contact_s? - s.start_s) / s.duration_s());
    let mut phases: Vec<_> = leg.strides.iter().filter_map(phase).collect();
    phases.sort_by(f64::total_cmp);
    phases.get(phases.len() / 2).copied()
}

/// Those of `events`, which are in order of time, that lie in `bout`.
fn within<'a, T>(events: &'a [T], bout: &Bout, time_s: fn(&T) -> f64) -> &'a [T] {
    let position = |edge_s| events.partition_point(|event| time_s(event) < edge_s);
    &events[position(bout.start_s)..position(bout.end_s)]
}

/// The time that any of `stretches` covers, in order and without overlap.
fn union(stretches: impl Iterator<Item = Range<f64>>) -> Vec<Range<f64>> {
    let mut stretches: Vec<_> = stretches.collect();
    stretches.sort_by(|a, b| a.start.total_cmp(&b.start));
    stretches.dedup_by(|next, kept| {
        let joins = next.start <= kept.end;
        if joins {
            kept.end = kept.end.max(next.end);
        }
        joins
    });
    stretches
}
