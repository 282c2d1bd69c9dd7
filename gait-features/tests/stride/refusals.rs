use crate::{published::nine_axes, row};
use gait_core::{FeatureExtractor, Gravity, Recording, Result, Side, Stride};
use gait_features::{Channels, FeatureSet, StrideFeatures};

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T>, cause: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn strides_that_do_not_fit() {
    let (leg, good) = (nine_axes(), Stride::new(1.0, 2.0, None));
    for [start_s, end_s] in [[-1.0, 1.0], [7.0, 9.0], [2.0, 1.0], [1.0, 1.02], [f64::NAN, 1.0]] {
        let strides = [good, Stride::new(start_s, end_s, None)];
        assert_refused(row(FeatureSet::Published, [&leg; 2], strides), "at least 4 samples");
    }
    let swapped = [Stride::new(1.0, 2.0, Some(Side::Right)), good];
    assert_refused(row(FeatureSet::Published, [&leg; 2], swapped), "side");
}

#[test]
fn recordings_that_lack_something() {
    let still = |rate_hz| Recording::new(rate_hz, [0.0, 0.0, 9.8].map(|g| vec![g; 200])).unwrap();
    let with_gyroscope = still(50.0).with_gyr_radps([0.0; 3].map(|w| vec![w; 200])).unwrap();
    let weightless = nine_axes().with_gravity(Gravity::Removed);
    for (set, legs, cause) in [
        (FeatureSet::Kinematic, [&still(50.0); 2], "gyroscope"),
        (FeatureSet::Kinematic, [&with_gyroscope; 2], "at rest"),
        (FeatureSet::Kinematic, [&weightless; 2], "gravity"),
        (FeatureSet::Published, [&nine_axes(), &with_gyroscope], "magnetometer"),
        (FeatureSet::Published, [&still(5.0); 2], "10 Hz"),
    ] {
        assert_refused(row(set, legs, [Stride::new(1.0, 2.0, None); 2]), cause);
    }
}

#[test]
fn a_row_or_legs_meant_for_another_extractor() {
    let [kinematic, published] = [FeatureSet::Kinematic, FeatureSet::Published]
        .map(|set| StrideFeatures::new(set, Channels::default()).unwrap());
    let (leg, stride) = (nine_axes(), Stride::new(1.0, 2.0, None));
    let legs = published.prepare(leg.span(), leg.span()).unwrap();
    let pair = legs.pair(stride, stride);
    assert_refused(published.extract(&pair, &mut [0.0; 3]), "must be 208");
    assert_refused(kinematic.extract(&pair, &mut vec![0.0; kinematic.names().len()]), "published");
}
