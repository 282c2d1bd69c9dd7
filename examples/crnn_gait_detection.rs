//! Gait detection by a 1D-CRNN and step counting on the abdomen, after Steinmetzer and Michel.
//!
//! Run it with `cargo run --example crnn_gait_detection`.
#![allow(clippy::print_stdout)]

use gait_core::{Placement, Recording, Result, StepDetector, WalkingDetector};
use gait_detect::{BandPassParams, BandPassSteps};
use gait_features::{WindowFeatures, WindowParams};
use gait_ml::CrnnWalking;
use gait_ml::crnn::{Network, TrainingParams, Windows};
use gait_ml::validation::BinaryScores;
use gait_sim::{Activity, Simulation, Walker, WalkerParams};
use gait_spatiotemporal::Variability;
use std::ops::Range;

fn main() -> Result<()> {
    let features = WindowFeatures::new(WindowParams::published())?;
    let [training, validation, test] = [0..6, 6..8, 8..10].map(|people| windows(&features, people));
    let mut params = TrainingParams::default();
    (params.max_epochs, params.batch_windows) = (4, 16);
    println!("Training on the paper's 14 values, with six simulated people:");
    let network = Network::train(&training?, &validation?, &params, |epoch| {
        println!("  epoch {}: loss {:.3}", epoch.number, epoch.training_loss);
    })?;
    let test = test?;
    let scores = BinaryScores::new(test.labels(), &network.predict(test.values())?, 0.5)?;
    println!("Two others (Table 1): accuracy {:.3}, PR-AUC {:.3}", scores.accuracy, scores.pr_auc);

    // That network knows one mounting and no other movement. The one that ships takes any.
    let (walk, detector) = (person(10)?, CrnnWalking::shipped()?);
    let recording = as_the_shirt_gives(&walk)?;
    println!(
        "\nThe shipped model on a new person, who takes {} steps (Table 2):",
        walk.steps.len()
    );
    println!(
        "{:<16}start, s  end, s  duration, s  steps  steps/min  variability, s",
        "magnitude of"
    );
    let published = BandPassSteps::new(BandPassParams::published())?;
    let bouts = detector.detect(recording.span())?.bouts;
    for (name, counter) in [("Euler angles", published), ("acceleration", BandPassSteps::default())]
    {
        for bout in &bouts {
            let steps = counter.detect(recording.span().between(bout.start_s, bout.end_s))?;
            let (start_s, end_s, duration_s) = (bout.start_s, bout.end_s, bout.duration_s());
            let (count, rate_spm) = (steps.len(), 60.0 * steps.len() as f64 / duration_s);
            let sd =
                Variability::of_step_times(&steps).map_or("-".into(), |v| format!("{:.3}", v.sd));
            println!(
                "{name:<16}{start_s:>8.2}{end_s:>8.2}{duration_s:>13.2}{count:>7}{rate_spm:>11.1}{sd:>16}"
            );
        }
    }
    Ok(())
}

/// Someone who stands and walks in turn, each at a pace of their own.
fn person(number: u32) -> Result<Simulation> {
    let mut params = WalkerParams::default();
    (params.placement, params.rate_hz, params.seed) = (Placement::Abdomen, 80.0, number.into());
    params.cadence_spm = 85.0 + f64::from(number * 17 % 35);
    let (rest, walk) = (Activity::rest, Activity::walk);
    Walker::new(params)?.simulate(&[rest(10.0), walk(20.0), rest(12.0), walk(10.0), rest(8.0)])
}

/// The paper's sensor reports a quaternion, and acceleration without gravity.
fn as_the_shirt_gives(simulation: &Simulation) -> Result<Recording> {
    gait_orient::remove_gravity(simulation.recording.span())
}

/// As in the paper, only the windows that lie within one activity are used.
fn windows(features: &WindowFeatures, people: Range<u32>) -> Result<Windows> {
    let mut windows = Windows::new(features.samples(), WindowFeatures::NAMES.len())?;
    let half_s = features.params().length_s / 2.0;
    for number in people {
        let truth = person(number)?;
        let recording = as_the_shirt_gives(&truth)?;
        let motion = features.prepare(recording.span())?;
        let walks = |time_s| truth.bouts.iter().any(|bout| bout.contains(time_s));
        for middle_s in features.middles_s(recording.span()) {
            if walks(middle_s - half_s) == walks(middle_s + half_s) {
                windows
                    .push(features.window(&motion, middle_s)?.as_flattened(), walks(middle_s))?;
            }
        }
    }
    Ok(windows)
}
