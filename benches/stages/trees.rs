//! Extra trees on a table of 3,500 rows and 208 features: scikit-learn's, if it left one.

use crate::harness::{Harness, Outcome, load, save};
use crate::simulated::noise;
use gait_ml::{Labels, Method, Model, Table};

const ROWS: usize = 3500;
const FEATURES: usize = 208;
const CLASSES: usize = 6;
const SEEDS: u64 = 5;

/// Rows that each end in their class. The classes overlap, so that the trees grow deep.
fn simulated() -> Vec<f64> {
    let row = |row: usize| {
        let class = row % CLASSES;
        let value =
            move |at| noise((row + CLASSES) * FEATURES + at) + 0.2 * noise(class * FEATURES + at);
        (0..FEATURES).map(value).chain([class as f64])
    };
    (0..ROWS).flat_map(row).collect()
}

fn labelled(name: &str) -> Outcome<(Table, Labels)> {
    let names: Vec<_> = (0..FEATURES).map(|at| at.to_string()).collect();
    let (mut table, mut classes) = (Table::new(&names, &[])?, Vec::new());
    for row in load(name)?.unwrap_or_else(simulated).chunks_exact(FEATURES + 1) {
        table.extend(&row[..FEATURES])?;
        classes.push(row[FEATURES].to_string());
    }
    Ok((table, Labels::new(&classes)?))
}

pub(crate) fn measure(harness: &mut Harness) -> Outcome<()> {
    let fit = |(table, labels): &(Table, Labels), seed| {
        Model::fit(table, labels, Method::ExtraTrees, seed)
    };
    let scored = || {
        let (train, (test, _)) = (labelled("train_rows")?, labelled("test_rows")?);
        let seeds = (0..SEEDS).map(|seed| fit(&train, seed)?.predict(&test));
        save("test_probabilities", &seeds.collect::<Result<Vec<_>, _>>()?.concat())?;
        Ok(train)
    };
    harness.time("trees_fit", scored, |train| fit(train, 0), |_, _| Vec::new())?;
    let fitted = || labelled("train_rows").and_then(|train| Ok((fit(&train, 0)?, train.0)));
    harness.time("trees_predict", fitted, |(model, table)| model.predict(table), |_, all| all)
}
