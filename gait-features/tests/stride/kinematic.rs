use crate::row;
use gait_core::{FeatureExtractor, Placement, Recording, Stride};
use gait_features::{Channels, FeatureSet, StrideFeatures};
use gait_orient::LegAxes;
use gait_sim::{Activity, Gait, Walker, WalkerParams};
use std::collections::BTreeMap;
use std::f64::consts::{SQRT_2, TAU};

const STRIDE_S: f64 = 1.25;
const LENGTH_M: f64 = 1.2;
const RISE_M: f64 = 0.15;

/// A sensor that swings by `swing_rad` each way, climbs a slope, and rests at a quarter of the cycle.
fn climber(rate_hz: f64, swing_rad: f64) -> Recording {
    let omega = TAU / STRIDE_S;
    let phases = || (0..(10.0 * rate_hz) as usize).map(|i| omega * i as f64 / rate_hz);
    let acc = |phase: f64| {
        // Each velocity is its mean times 1 - sin(phase).
        let [x, y] = [LENGTH_M, RISE_M].map(|metres| -metres / STRIDE_S * omega * phase.cos());
        let (sin, cos) = (swing_rad * phase.sin()).sin_cos();
        [cos * x + sin * (y + 9.81), cos * (y + 9.81) - sin * x, 0.0]
    };
    let gyr = |phase: f64| [0.0, 0.0, swing_rad * omega * phase.cos()];
    Recording::new(rate_hz, [0, 1, 2].map(|axis| phases().map(|at| acc(at)[axis]).collect()))
        .unwrap()
        .with_gyr_radps([0, 1, 2].map(|axis| phases().map(|at| gyr(at)[axis]).collect()))
        .unwrap()
}

#[test]
fn recovers_a_known_motion_from_legs_of_different_rates() {
    let legs = [climber(200.0, 0.3), climber(51.2, 0.5)];
    let [left, right] = legs.each_ref().map(Recording::span);
    let axes = [left, right].map(|leg| LegAxes::about(leg, [0.0, 0.0, 1.0]).ok());
    let features = StrideFeatures::new(FeatureSet::Kinematic, Channels::default()).unwrap();
    let prepared = features.prepare_with_axes(left, right, axes).unwrap();
    let stride = Stride::new(3.0 * STRIDE_S, 4.0 * STRIDE_S, None);
    let mut row = vec![0.0; features.names().len()];
    features.extract(&prepared.pair(stride, stride), &mut row).unwrap();
    for (name, expected) in [
        ("mean.stride.duration_s", STRIDE_S),
        ("mean.stride.length_m", LENGTH_M),
        ("mean.stride.rise_m", RISE_M),
        ("mean.stride.slope_rad", RISE_M.atan2(LENGTH_M)),
        ("mean.stride.rearmost_phase", 0.75),
        ("mean.swing_angle.max", 0.4),
        ("mean.swing_angle.kurtosis", -1.5),
        ("left_minus_right.swing_angle.sd", -0.2 / SQRT_2),
        ("asymmetry.swing_angle.sd", 0.2 / SQRT_2),
        ("mean.swing_rate.harmonic_1_sin", -SQRT_2),
        ("mean.swing_rate.impact_roughness", TAU / STRIDE_S),
        ("mean.swing_rate.context_max", 0.4 * TAU / STRIDE_S),
        ("mean.position_vertical.max", RISE_M / TAU),
    ] {
        let found = row[features.names().iter().position(|known| known == name).unwrap()];
        assert!((found / expected - 1.0).abs() < 0.04, "{name} is {found}, not {expected}");
    }
}

fn walk(mut params: WalkerParams, placement: Placement) -> BTreeMap<String, f64> {
    (params.placement, params.noise_mps2) = (placement, 0.0);
    let walk = Walker::new(params).unwrap().simulate_legs(&[Activity::steps(24)]).unwrap();
    let stride = |i: usize| Stride::new(walk.steps[i].time_s, walk.steps[i + 2].time_s, None);
    row(FeatureSet::Kinematic, [&walk.left, &walk.right], [stride(11), stride(12)]).unwrap()
}

#[test]
fn the_mounting_changes_nothing() {
    for placement in [Placement::Thigh, Placement::Shank, Placement::Foot] {
        let mut turned = WalkerParams::default();
        turned.mounting_wxyz = [0.1, 0.7, -0.5, 0.5];
        turned.right_mounting_wxyz = Some([0.0, 0.6, 0.0, 0.8]);
        let turned = walk(turned, placement);
        for (name, value) in walk(WalkerParams::default(), placement) {
            let change = (turned[&name] - value).abs();
            assert!(change < 1e-6 * (1.0 + value.abs()), "{placement} {name}: {change}");
        }
    }
}

#[test]
fn the_signed_contrast_names_the_affected_side() {
    let contrast = |gait| walk(WalkerParams::typical(gait), Placement::Shank)["left_minus_right.swing_angle.sd"];
    assert!(contrast(Gait::HemiplegicLeft) < -0.01);
    assert!(contrast(Gait::HemiplegicRight) > 0.01);
}
