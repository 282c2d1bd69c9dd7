//! Times each contact, and weighs which foot made it.

use super::rhythm::Footfall;
use crate::signal::{clamped, highest, low_pass, refined};
use gait_core::Result;
use gait_dsp::{mean, median};
use gait_orient::Upright;

/// Keeps the push of a step and removes the ringing of the heel's impact.
const PUSH_CUTOFF_HZ: f64 = 2.75;
/// The signal filtered on either side of a stretch: the longest step.
const PADDING_S: f64 = 1.5;
/// Single support before and after a contact, in steps from it.
const SWAY_BEFORE: (f64, f64) = (-0.6, -0.1);
const SWAY_AFTER: (f64, f64) = (0.4, 0.9);

#[derive(Debug, Clone, Copy)]
pub(super) struct Contact {
    /// In samples, and between them.
    pub(super) position: f64,
    /// The usual step time around it, in samples.
    pub(super) step: f64,
    /// Positive for a left foot: the trunk accelerates away from the foot that it stands on.
    pub(super) sway_mps2: Option<f64>,
}

/// The contacts of one stretch, over which the axes of the body are taken as fixed.
pub(super) fn locate(
    stretch: &[Footfall],
    upright: &Upright<'_>,
    rate_hz: f64,
) -> Result<Vec<Contact>> {
    let (Some(first), Some(last)) = (stretch.first(), stretch.last()) else {
        return Ok(Vec::new());
    };
    let strides: Vec<f64> = stretch.array_windows().map(|[a, _, b]| b.latest - a.latest).collect();
    let step = median(&strides).map(|stride| stride / 2.0);
    let len = upright.vertical_mps2().len();
    let axes = step.and_then(|step| {
        upright.body_axes(clamped(first.earliest, last.latest, len), step / rate_hz)
    });
    let step = step.unwrap_or(last.latest - first.latest);

    let padded =
        clamped(first.earliest - PADDING_S * rate_hz, last.latest + PADDING_S * rate_hz, len);
    let offset = padded.start as f64;
    let mut push = upright.vertical_mps2()[padded.clone()].to_vec();
    if let Some(axes) = &axes {
        // At contact the trunk is pushed up and braked.
        let forward = upright.along(axes.forward, padded.clone());
        push.iter_mut().zip(forward).for_each(|(push, forward)| *push -= forward);
    }
    let push = low_pass(&push, PUSH_CUTOFF_HZ, rate_hz)?;
    let rise: Vec<f64> = push.array_windows().map(|[before, after]| after - before).collect();
    let leftward = axes.map(|axes| upright.along(axes.left, padded));

    let contact = |footfall: &Footfall| {
        let window = clamped(footfall.earliest - offset, footfall.latest - offset, rise.len());
        let position = refined(&rise, highest(window, |index| rise[index])?) + 0.5;
        let sway_mps2 = leftward.as_ref().and_then(|leftward| {
            let over = |(from, to): (f64, f64)| {
                mean(
                    &leftward
                        [clamped(position + from * step, position + to * step, leftward.len())],
                )
            };
            Some(over(SWAY_BEFORE)? - over(SWAY_AFTER)?)
        });
        Some(Contact { position: offset + position, step, sway_mps2 })
    };
    Ok(stretch.iter().filter_map(contact).collect())
}
