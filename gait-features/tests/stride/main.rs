//! Stride features against SciPy, against known motion, and on bad input. All data is simulated.
#![allow(clippy::unwrap_used)]

mod kinematic;
mod published;
mod refusals;

use gait_core::{FeatureExtractor, Recording, Result, Stride};
use gait_features::{Channels, FeatureSet, StrideFeatures};
use std::collections::BTreeMap;

fn row(
    set: FeatureSet,
    [left, right]: [&Recording; 2],
    strides: [Stride; 2],
) -> Result<BTreeMap<String, f64>> {
    let features = StrideFeatures::new(set, Channels::of(left.span()))?;
    let legs = features.prepare(left.span(), right.span())?;
    let mut row = vec![f64::NAN; features.names().len()];
    features.extract(&legs.pair(strides[0], strides[1]), &mut row)?;
    let named: BTreeMap<_, _> = features.names().iter().cloned().zip(row).collect();
    assert_eq!(named.len(), features.names().len(), "names are unique");
    Ok(named)
}
