//! Extra trees on a table of 3,500 rows and 208 features. `scripts/compare_trees.py` runs
//! scikit-learn beside it, and hands over its table through the folder in `GAIT_TREES_FOLDER`.

use criterion::Criterion;
use gait_ml::{Labels, Method, Model, Table};
use std::{env, error::Error, fs, path::Path, time::Duration};

const ROWS: usize = 3500;
const FEATURES: usize = 208;
const CLASSES: usize = 6;
const SEEDS: u64 = 5;

type Outcome<T> = Result<T, Box<dyn Error>>;

/// Rows that each end in their class. The classes overlap, so that the trees grow deep.
fn simulated() -> Vec<f64> {
    let noise = |at: usize| ((at as f64 * 12.9898).sin() * 43_758.545).fract();
    let row = |row: usize| {
        let class = row % CLASSES;
        let value =
            move |at| noise((row + CLASSES) * FEATURES + at) + 0.2 * noise(class * FEATURES + at);
        (0..FEATURES).map(value).chain([class as f64])
    };
    (0..ROWS).flat_map(row).collect()
}

fn read(path: &Path) -> Outcome<Vec<f64>> {
    Ok(fs::read(path)?.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect())
}

fn labelled(values: &[f64]) -> Outcome<(Table, Labels)> {
    let names: Vec<_> = (0..FEATURES).map(|at| at.to_string()).collect();
    let (mut table, mut classes) = (Table::new(&names, &[])?, Vec::new());
    for row in values.chunks_exact(FEATURES + 1) {
        table.extend(&row[..FEATURES])?;
        classes.push(row[FEATURES].to_string());
    }
    Ok((table, Labels::new(&classes)?))
}

/// Writes each seed's probabilities for the folder's test rows.
fn answer(folder: &Path, table: &Table, labels: &Labels) -> Outcome<()> {
    let (test, _) = labelled(&read(&folder.join("test.f64"))?)?;
    let mut bytes = Vec::new();
    for seed in 0..SEEDS {
        let probabilities = Model::fit(table, labels, Method::ExtraTrees, seed)?.predict(&test)?;
        bytes.extend(probabilities.into_iter().flat_map(f64::to_le_bytes));
    }
    Ok(fs::write(folder.join("probabilities.f64"), bytes)?)
}

fn main() -> Outcome<()> {
    let folder = env::var_os("GAIT_TREES_FOLDER");
    let (table, labels) = match folder.as_ref().map(Path::new) {
        Some(folder) => {
            let (table, labels) = labelled(&read(&folder.join("train.f64"))?)?;
            answer(folder, &table, &labels)?;
            (table, labels)
        }
        None => labelled(&simulated())?,
    };
    let fit = || Model::fit(&table, &labels, Method::ExtraTrees, 0);
    let model = fit()?;
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    let mut group = criterion.benchmark_group("trees");
    group.bench_function("fit", |bencher| bencher.iter(fit));
    group.bench_function("predict", |bencher| bencher.iter(|| model.predict(&table)));
    group.finish();
    Ok(())
}
