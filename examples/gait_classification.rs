//! Nine gaits told apart from a sensor on each shank, after Leite's gait rehabilitation monitor.
//!
//! Run it with `cargo run --example gait_classification`.
#![allow(clippy::print_stdout)]

use gait_core::{FeatureExtractor, Placement, Result, Side, Span, StepDetector, Stride};
use gait_detect::{LegParams, LegSteps, gate_strides, leg_strides, pair_strides};
use gait_features::{Channels, FeatureSet, StrideFeatures};
use gait_ml::validation::{Confusion, Folds, Vote, most_probable};
use gait_ml::{Labels, Method, Model, Table};
use gait_sim::{Activity, Gait, Walker, WalkerParams};

const PEOPLE: u64 = 10;
const WALK_S: f64 = 20.0;

fn main() -> Result<()> {
    println!("{PEOPLE} simulated people walk in each gait. The scores say nothing about patients.");
    let features = StrideFeatures::new(FeatureSet::default(), Channels::default())?;
    let mut table = Table::new(features.names(), &[])?;
    let (mut classes, mut subjects) = (Vec::new(), Vec::new());
    for person in 0..PEOPLE {
        for &gait in Gait::ALL {
            table.extend(&stride_rows(&features, gait, person)?)?;
            classes.resize(table.rows(), gait.name());
            subjects.resize(table.rows(), person.to_string());
        }
    }
    let labels = Labels::new(&classes)?;
    let names = labels.classes();

    let fit = |table: &Table, labels: &Labels| Model::fit(table, labels, Method::ExtraTrees, 0);
    let folds = Folds::by_subject(&subjects, &labels, 5)?;
    let left_out = Model::cross_predict(&table, &labels, &folds, fit)?;
    let predicted = left_out.chunks(names.len()).map(most_probable);
    let scores = Confusion::new(names, labels.indices().iter().copied().zip(predicted))?;
    println!("\n{:<24}precision  recall    F1", "People left out");
    for class in &scores.classes {
        let [precision, recall, f1] = [class.precision, class.recall, class.f1]
            .map(|score| score.map_or("-".into(), |score| format!("{score:.2}")));
        println!("{:<24}{precision:>9}{recall:>8}{f1:>6}", class.class);
    }
    println!("macro F1 {:.2} over {} pairs of strides", scores.macro_f1, table.rows());

    let gait = Gait::HemiplegicLeft;
    let walk = Table::new(features.names(), &stride_rows(&features, gait, PEOPLE)?)?;
    let vote = Vote::new(&fit(&table, &labels)?.predict(&walk)?, names.len())?;
    let (class, probability) = (&names[vote.class], vote.probabilities[vote.class]);
    println!(
        "\nSomeone new, whose gait is {gait}: {class}, with a probability of {probability:.2}"
    );
    Ok(())
}

/// Simulates one walk, and describes each of its pairs of strides.
fn stride_rows(features: &StrideFeatures, gait: Gait, person: u64) -> Result<Vec<f64>> {
    let mut params = WalkerParams::person(gait, person);
    params.placement = Placement::Shank;
    let activities = [Activity::rest(2.0), Activity::walk(WALK_S), Activity::rest(2.0)];
    let legs = Walker::new(params)?.simulate_legs(&activities)?;
    let (left, right) = (legs.left.span(), legs.right.span());

    let pairs = pair_strides(&strides(left, Side::Left)?, &strides(right, Side::Right)?);
    let prepared = features.prepare(left, right)?;
    let width = features.names().len();
    let mut rows = vec![0.0; pairs.len() * width];
    for (&(left, right), row) in pairs.iter().zip(rows.chunks_mut(width)) {
        features.extract(&prepared.pair(left, right), row)?;
    }
    Ok(rows)
}

fn strides(leg: Span<'_>, side: Side) -> Result<Vec<Stride>> {
    let heel_strikes = LegSteps::new(Placement::Shank, LegParams::default())?.detect(leg)?;
    Ok(gate_strides(&leg_strides(&heel_strikes, side)))
}
