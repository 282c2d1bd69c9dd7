//! Each placement's pipeline on a day in memory, and on a tenth of one.

use crate::harness::{Harness, Outcome, save};
use crate::simulated::{self, HOUR_SAMPLES};
use gait_core::{Body, Placement};
use gait_pipeline::Pipeline;
use std::cell::LazyCell;

const DAY_SAMPLES: usize = 24 * HOUR_SAMPLES;

pub(crate) fn measure(harness: &mut Harness) -> Outcome<()> {
    for (name, placement, walks_throughout) in [
        ("trunk", Placement::LowerBack, false),
        ("wrist", Placement::Wrist, false),
        ("leg", Placement::Shank, false),
        ("unbroken", Placement::LowerBack, true),
    ] {
        let pipeline = Pipeline::builder(placement).body(Body::new(Some(1.75), None)?).build()?;
        let hour = LazyCell::new(|| simulated::hour(placement, walks_throughout));
        for (length, len) in [("day", DAY_SAMPLES), ("tenth", DAY_SAMPLES / 10)] {
            let recording = || {
                let hour = hour.as_ref().map_err(ToString::to_string)?;
                save(&format!("{name}_hour"), &hour.concat())?;
                Ok(simulated::repeated(hour, len)?)
            };
            harness.time(
                &format!("{name}_{length}"),
                recording,
                |recording| pipeline.analyze(recording.span()),
                |_, found| vec![found.summary.walking_s, found.summary.steps as f64],
            )?;
        }
    }
    Ok(())
}
