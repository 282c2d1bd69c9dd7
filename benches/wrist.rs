//! The wrist default on a simulated day that is already in memory.
//!
//! With `WRIST_HOUR_FILE` set, the hour that the day repeats is also written there, for
//! `scripts/compare_forest.py`: all of x, then y, then z, as little-endian `f64` in m/s².

use std::error::Error;
use std::f64::consts::TAU;
use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, SamplingMode};
use gait_core::{Placement, Recording};
use gait_pipeline::Pipeline;
use gait_sim::{Activity, Walker, WalkerParams};
use rayon::ThreadPoolBuilder;

const RATE_HZ: f64 = 100.0;
const HOURS: usize = 24;
/// Each quarter of an hour is 60% rest, 30% arm activity and 10% walking, in this order.
const REST_S: f64 = 540.0;
const ARM_S: f64 = 270.0;
const WALK_S: f64 = 90.0;
/// Each quarter's cadence in steps/min and step length in metres.
const WALKS: [(f64, f64); 4] = [(112.0, 0.74), (96.0, 0.64), (104.0, 0.7), (84.0, 0.58)];
/// Enough to pass the detectors' tests of amplitude, so that these seconds cost a transform.
const ARM_MPS2: f64 = 2.5;

/// Three wandering rhythms with no common period, different on each axis.
fn arm_mps2(axis: usize, time_s: f64) -> f64 {
    let rhythm = |hz: f64| {
        let phase = TAU * hz * (1.0 + 0.17 * axis as f64) * time_s;
        (phase + 4.0 * (0.19 * phase).sin()).sin()
    };
    ARM_MPS2 * (rhythm(0.43) + 0.7 * rhythm(1.13) + 0.4 * rhythm(2.71))
}

fn simulated_hour() -> gait_core::Result<[Vec<f64>; 3]> {
    let mut hour: [Vec<f64>; 3] = Default::default();
    let [rest_len, arm_len, quarter_len] =
        [REST_S, ARM_S, REST_S + ARM_S + WALK_S].map(|seconds| (seconds * RATE_HZ) as usize);
    for (seed, walk) in (0..).zip(WALKS) {
        let mut params = WalkerParams::default();
        (params.placement, params.rate_hz, params.seed) = (Placement::Wrist, RATE_HZ, seed);
        (params.cadence_spm, params.step_length_m) = walk;
        // The last rest is cut off: it only makes sure that the quarter is full.
        let plan = [Activity::rest(REST_S + ARM_S), Activity::walk(WALK_S), Activity::rest(5.0)];
        let recording = Walker::new(params)?.simulate(&plan)?.recording;
        for (axis, samples) in recording.span().acc_mps2().into_iter().enumerate() {
            let mut quarter = samples[..quarter_len].to_vec();
            for (index, sample) in quarter[rest_len..][..arm_len].iter_mut().enumerate() {
                *sample += arm_mps2(axis, index as f64 / RATE_HZ);
            }
            hour[axis].extend(quarter);
        }
    }
    Ok(hour)
}

/// The seconds truly walked from the start of the day to `time_s`.
fn walked_by_s(time_s: f64) -> f64 {
    let quarter_s = REST_S + ARM_S + WALK_S;
    (time_s / quarter_s).floor() * WALK_S + (time_s % quarter_s - REST_S - ARM_S).max(0.0)
}

fn main() -> Result<(), Box<dyn Error>> {
    let hour = simulated_hour()?;
    if let Some(path) = std::env::var_os("WRIST_HOUR_FILE") {
        let bytes = hour.iter().flatten().flat_map(|sample| sample.to_le_bytes());
        std::fs::write(path, bytes.collect::<Vec<_>>())?;
    }
    let day = Recording::new(RATE_HZ, hour.map(|axis| axis.repeat(HOURS)))?;
    let pipeline = Pipeline::builder(Placement::Wrist).build()?;
    // An analysis that fails or misses the walks must not be what gets timed.
    let bouts = pipeline.analyze(day.span())?.bouts;
    let found_s: f64 = bouts.iter().map(|b| walked_by_s(b.end_s) - walked_by_s(b.start_s)).sum();
    let walked_s = walked_by_s(day.span().end_s());
    if found_s < 0.8 * walked_s {
        return Err(format!("found {found_s} s of the {walked_s} s walked, under 80%").into());
    }

    let mut criterion = Criterion::default()
        .sample_size(10)
        .nresamples(2000)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    let mut group = criterion.benchmark_group("wrist");
    group.sampling_mode(SamplingMode::Flat);
    // Rayon takes zero to mean all threads.
    for (name, threads) in [("day_one_thread", 1), ("day_all_threads", 0)] {
        let pool = ThreadPoolBuilder::new().num_threads(threads).build()?;
        group.bench_function(name, |bencher| {
            bencher.iter(|| pool.install(|| black_box(pipeline.analyze(day.span()))));
        });
    }
    group.finish();
    criterion.final_summary();
    Ok(())
}
