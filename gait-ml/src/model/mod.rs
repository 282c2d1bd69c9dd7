//! Classifiers for a table of features.

#[cfg(feature = "smartcore")]
mod comparison;
mod extra_trees;
mod grow;
mod linear;
mod method;
mod tree;

pub use extra_trees::{ClassWeights, ExtraTreesParams};
pub use method::Method;

use crate::table::{check_names, check_values};
use crate::validation::Folds;
use crate::{Labels, ModelFile, Table};
use gait_core::{Classifier, Error, Result};
use rayon::prelude::*;
use serde::{Deserialize, Deserializer, Serialize};
use std::path::Path;
use tree::BLOCK_ROWS;

const FILE: ModelFile = ModelFile::new("gait-table-model", 1);
/// Rows, splits and leaves are numbered in 31 bits.
const MAX_ROWS: f64 = 1e9;

/// A fitted classifier of any [`Method`]. It is checked whenever it is deserialised.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Model(Parts);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Parts {
    method: Method,
    classes: Vec<String>,
    features: Vec<String>,
    importances: Vec<f64>,
    predictor: Predictor,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Predictor {
    Trees(Vec<tree::Tree>),
    Linear(linear::Linear),
}

impl Model {
    /// Fits `method` with its default parameters. The same seed gives the same model.
    ///
    /// # Errors
    /// There is not one label for each row, or the method needs a feature that is off.
    pub fn fit(table: &Table, labels: &Labels, method: Method, seed: u64) -> Result<Self> {
        match method {
            Method::ExtraTrees => {
                let params = ExtraTreesParams { seed, ..ExtraTreesParams::default() };
                Self::fit_extra_trees(table, labels, &params)
            }
            #[cfg(feature = "smartcore")]
            Method::RandomForest => comparison::random_forest(table, labels, seed),
            #[cfg(feature = "smartcore")]
            Method::LogisticRegression => comparison::logistic_regression(table, labels),
            #[cfg(not(feature = "smartcore"))]
            _ => Err(Error::other(format!("{method} needs gait-ml's feature `smartcore`"))),
        }
    }

    /// Each row's probabilities of the classes of `labels`, from a model that `fit` made of the other
    /// folds.
    ///
    /// # Errors
    /// The table, the labels and the folds differ in length, or `fit` fails.
    pub fn cross_predict(
        table: &Table,
        labels: &Labels,
        folds: &Folds,
        fit: impl Fn(&Table, &Labels) -> Result<Self> + Sync,
    ) -> Result<Vec<f64>> {
        labels.check_rows("rows", table.rows())?;
        labels.check_rows("rows in the folds", folds.of_rows().len())?;
        let classes = labels.classes();
        let mut all = vec![0.0; table.rows() * classes.len()];
        let splits: Vec<_> = folds.splits().collect();
        let fit_fold = |(train, _): &(Vec<usize>, Vec<usize>)| {
            let names: Vec<_> = train.iter().map(|&row| &classes[labels.indices()[row]]).collect();
            fit(&table.select(train)?, &Labels::new(&names)?)
        };
        // In parallel, since a regression is fitted on one thread.
        let models: Vec<_> = splits.par_iter().map(fit_fold).collect();
        for (model, (_, test)) in models.into_iter().zip(&splits) {
            let model = model?;
            let predicted = model.predict(&table.select(test)?)?;
            // The training rows may lack a class, which then keeps a probability of zero.
            for (known, name) in model.classes().iter().enumerate() {
                let unknown = |_| Error::other(format!("the labels have no class {name:?}"));
                let class = classes.binary_search(name).map_err(unknown)?;
                for (row, found) in test.iter().zip(predicted.chunks_exact(model.classes().len())) {
                    all[row * classes.len() + class] = found[known];
                }
            }
        }
        Ok(all)
    }

    /// The probability of each class, for one row after another. Runs in parallel.
    ///
    /// # Errors
    /// The table has other columns than the model was fitted to, or has them in another order.
    pub fn predict(&self, table: &Table) -> Result<Vec<f64>> {
        let (width, classes) = (self.0.features.len(), self.0.classes.len());
        check_length("the number of features", table.names().len(), width)?;
        if let Some((found, own)) = table.names().iter().zip(&self.0.features).find(|(a, b)| a != b)
        {
            let allowed = format!("{own:?}, as in training");
            return Err(Error::parameter("a column", format!("{found:?}"), allowed));
        }
        let mut out = vec![0.0; table.rows() * classes];
        (table.values().par_chunks(BLOCK_ROWS * width))
            .zip(out.par_chunks_mut(BLOCK_ROWS * classes))
            .for_each(|(rows, out)| self.predict_block(rows, out));
        Ok(out)
    }

    /// How it was fitted.
    pub fn method(&self) -> Method {
        self.0.method
    }

    /// The name of each feature, in the order it takes them.
    pub fn features(&self) -> &[String] {
        &self.0.features
    }

    /// Each feature's importance, as its [`Method`] defines it. They add up to one, or are all zero
    /// if no feature was of use.
    pub fn importances(&self) -> &[f64] {
        &self.0.importances
    }

    /// Writes the model as JSON.
    ///
    /// # Errors
    /// As for [`ModelFile::save`].
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        FILE.save(path.as_ref(), self)
    }

    /// Reads a file that [`save`](Self::save) wrote, in this release or an earlier one.
    ///
    /// # Errors
    /// As for [`ModelFile::load`].
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        FILE.load(path.as_ref())
    }

    fn new(
        method: Method,
        table: &Table,
        labels: &Labels,
        importances: Vec<f64>,
        predictor: Predictor,
    ) -> Result<Self> {
        let (classes, features) = (labels.classes().to_vec(), table.names().to_vec());
        let importances = normalised(importances);
        Self::checked(Parts { method, classes, features, importances, predictor })
    }

    fn checked(parts: Parts) -> Result<Self> {
        check_names("classes", &parts.classes)?;
        check_names("features", &parts.features)?;
        let (features, classes) = (parts.features.len(), parts.classes.len());
        require(classes > 1, "a model must have at least two classes")?;
        check_length("the number of importances", parts.importances.len(), features)?;
        let shares = parts.importances.iter().all(|share| (0.0..=1.0).contains(share));
        require(shares, "an importance must be from 0 to 1")?;
        match &parts.predictor {
            Predictor::Trees(trees) => {
                require(!trees.is_empty(), "a forest must have a tree")?;
                trees.iter().try_for_each(|tree| tree.check(features, classes))?;
            }
            Predictor::Linear(linear) => linear.check(features, classes)?,
        }
        Ok(Self(parts))
    }

    fn predict_block(&self, rows: &[f32], out: &mut [f64]) {
        match &self.0.predictor {
            Predictor::Trees(trees) => tree::predict(trees, rows, self.0.features.len(), out),
            Predictor::Linear(linear) => linear.predict(rows, out),
        }
    }
}

impl<'de> Deserialize<'de> for Model {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::checked(Parts::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}

impl Classifier for Model {
    fn classes(&self) -> &[String] {
        &self.0.classes
    }

    fn probabilities(&self, features: &[f64], out: &mut [f64]) -> Result<()> {
        check_length("the number of features", features.len(), self.0.features.len())?;
        check_length("the room for probabilities", out.len(), self.0.classes.len())?;
        check_values(&self.0.features, features, 0)?;
        let row: Vec<f32> = features.iter().map(|&value| value as f32).collect();
        self.predict_block(&row, out);
        Ok(())
    }
}

fn check_training(table: &Table, labels: &Labels) -> Result<()> {
    labels.check_rows("rows", table.rows())?;
    Error::check_range("the number of rows", table.rows() as f64, 2.0..=MAX_ROWS)
}

fn check_length(what: &str, found: usize, expected: usize) -> Result<()> {
    if found == expected { Ok(()) } else { Err(Error::parameter(what, found, expected)) }
}

fn require(holds: bool, rule: &'static str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::other(rule)) }
}

/// Scaled to add up to one, unless all are zero.
fn normalised(mut values: Vec<f64>) -> Vec<f64> {
    let total: f64 = values.iter().sum();
    if total > 0.0 {
        values.iter_mut().for_each(|value| *value /= total);
    }
    values
}
