//! Puts a walking detector of its own into the pipeline, which keeps its other stages.
//!
//! Run it with `cargo run --example own_detector`.
#![allow(clippy::print_stdout)]

use gait_core::{
    Body, Context, Placement, Result, Second, Span, Verdict, Walking, WalkingDetector,
};
use gait_pipeline::Pipeline;
use gait_sim::{Activity, Walker, WalkerParams};

/// Calls a second walking if the acceleration varies enough. It is too simple for real use.
struct Lively {
    min_variance_m2ps4: f64,
}

impl WalkingDetector for Lively {
    /// The pipeline cuts the stream, and adds this much on either side. A second needs no neighbours.
    fn context(&self) -> Context {
        Context::MarginS(0.0)
    }

    fn detect(&self, signal: Span<'_>) -> Result<Walking> {
        let judge = |second: u32| {
            let start_s = signal.start_s() + f64::from(second);
            let axes = signal.between(start_s, start_s + 1.0).acc_mps2();
            let deviations = axes.into_iter().filter_map(gait_dsp::standard_deviation);
            let is_lively = deviations.map(|sd| sd * sd).sum::<f64>() > self.min_variance_m2ps4;
            Second::new(start_s, None, if is_lively { Verdict::Walking } else { Verdict::TooQuiet })
        };
        Ok(Walking::from_seconds((0..signal.duration_s() as u32).map(judge).collect()))
    }
}

fn main() -> Result<()> {
    let rest = Activity::rest(10.0);
    let plan = [rest, Activity::steps(30), rest, Activity::steps(50), rest];
    let recording = Walker::new(WalkerParams::default())?.simulate(&plan)?.recording;
    println!("A simulated walker takes 30 steps, and then 50.");

    let pipeline = Pipeline::builder(Placement::LowerBack)
        .body(Body::new(Some(1.75), None)?)
        .walking_detector(Lively { min_variance_m2ps4: 0.1 })
        .build()?;
    for bout in pipeline.analyze(recording.span())?.bouts {
        let speed = bout.speed_mps.map_or("unknown".into(), |speed| format!("{speed:.2} m/s"));
        println!("{:.0} to {:.0} s: {} steps, speed {speed}", bout.start_s, bout.end_s, bout.steps);
    }
    Ok(())
}
