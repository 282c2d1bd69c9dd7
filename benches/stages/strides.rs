//! The features of 200 pairs of strides, from legs that are already filtered.

use crate::harness::{Harness, Outcome, save};
use crate::simulated::RATE_HZ;
use gait_core::{FeatureExtractor, Stride};
use gait_features::{Channels, FeatureSet, PreparedLegs, StrideFeatures};
use gait_sim::{Activity, Gait, Walker, WalkerParams};

const PAIRS: usize = 200;

struct Walk {
    features: StrideFeatures,
    legs: PreparedLegs,
    pairs: Vec<[Stride; 2]>,
}

fn walk(set: FeatureSet) -> Outcome<Walk> {
    let mut params = WalkerParams::person(Gait::Normal, 0);
    params.rate_hz = RATE_HZ;
    let plan = [Activity::rest(5.0), Activity::steps(2 * PAIRS + 3), Activity::rest(5.0)];
    let truth = Walker::new(params)?.simulate_legs(&plan)?;
    let stride = |first: usize| {
        let [start, end] = [first, first + 2].map(|at| truth.steps[at]);
        let mut stride = Stride::new(start.time_s, end.time_s, start.side);
        stride.toe_off_s = start.toe_off_s;
        stride
    };
    // The right foot lands first.
    let pairs: Vec<_> = (0..PAIRS).map(|pair| [1, 2].map(|foot| stride(2 * pair + foot))).collect();
    let spans = [truth.left.span(), truth.right.span()];
    let rates: Vec<_> = spans.iter().flat_map(|leg| leg.gyr_radps().unwrap_or_default()).collect();
    save("leg_rates", &rates.concat())?;
    let edges_s = pairs.as_flattened().iter().flat_map(|stride| [stride.start_s, stride.end_s]);
    save("stride_edges", &edges_s.map(|time_s| (time_s * RATE_HZ).round()).collect::<Vec<_>>())?;
    let features = StrideFeatures::new(set, Channels::of(spans[0]))?;
    Ok(Walk { legs: features.prepare(spans[0], spans[1])?, features, pairs })
}

fn table(Walk { features, legs, pairs }: &mut Walk) -> gait_core::Result<Vec<f64>> {
    let width = features.names().len();
    let mut table = vec![0.0; pairs.len() * width];
    for (&[left, right], row) in pairs.iter().zip(table.chunks_mut(width)) {
        features.extract(&legs.pair(left, right), row)?;
    }
    Ok(table)
}

pub(crate) fn measure(harness: &mut Harness) -> Outcome<()> {
    harness.time("features", || walk(FeatureSet::Published), table, |_, table| table)?;
    harness.time("features_kinematic", || walk(FeatureSet::Kinematic), table, |_, table| table)
}
