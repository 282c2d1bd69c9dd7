use crate::truth::simulate;
use gait_core::{Placement, STANDARD_GRAVITY_MPS2, Side};
use gait_sim::{Activity, Simulation, WalkerParams};

pub(crate) const RATE_HZ: f64 = 500.0;

/// Twenty even steps without noise, between two rests.
fn clean(change: impl FnOnce(&mut WalkerParams)) -> Simulation {
    simulate(&[Activity::rest(1.0), Activity::steps(20), Activity::rest(1.0)], |p| {
        (p.rate_hz, p.noise_mps2, p.step_time_cv) = (RATE_HZ, 0.0, 0.0);
        change(p);
    })
}

/// The rotation matrix from sensor to world.
pub(crate) fn orientation(walk: &Simulation, sample: usize) -> [[f64; 3]; 3] {
    let [w, x, y, z] = walk.recording.span().quat_wxyz().unwrap().map(|part| part[sample]);
    [
        [1.0 - 2.0 * (y * y + z * z), 2.0 * (x * y - w * z), 2.0 * (x * z + w * y)],
        [2.0 * (x * y + w * z), 1.0 - 2.0 * (x * x + z * z), 2.0 * (y * z - w * x)],
        [2.0 * (x * z - w * y), 2.0 * (y * z + w * x), 1.0 - 2.0 * (x * x + y * y)],
    ]
}

/// Acceleration along a world axis, without gravity.
pub(crate) fn world(walk: &Simulation, axis: usize) -> Vec<f64> {
    let acc = walk.recording.span().acc_mps2();
    let along = |i| orientation(walk, i)[axis].iter().zip(acc).map(|(r, a)| r * a[i]).sum::<f64>();
    (0..acc[0].len()).map(|i| along(i) - [0.0, 0.0, STANDARD_GRAVITY_MPS2][axis]).collect()
}

pub(crate) fn integrate(signal: &[f64]) -> Vec<f64> {
    let running = signal.iter().scan(0.0, |sum, value| {
        *sum += value / RATE_HZ;
        Some(*sum)
    });
    running.collect()
}

pub(crate) fn at(signal: &[f64], time_s: f64) -> f64 {
    signal[(time_s * RATE_HZ).round() as usize]
}

/// When `sign` × the signal is greatest between two times.
pub(crate) fn extreme_s(signal: &[f64], sign: f64, from_s: f64, to_s: f64) -> f64 {
    let samples = (from_s * RATE_HZ) as usize..(to_s * RATE_HZ) as usize;
    samples.max_by(|&a, &b| (sign * signal[a]).total_cmp(&(sign * signal[b]))).unwrap() as f64
        / RATE_HZ
}

pub(crate) fn assert_gyroscope_follows_orientation(walk: &Simulation, within_radps: f64) {
    let gyr = walk.recording.span().gyr_radps().unwrap();
    for i in 1..gyr[0].len() - 1 {
        let (before, after) = (orientation(walk, i - 1), orientation(walk, i + 1));
        for (axis, rates) in gyr.iter().enumerate() {
            let (a, b) = ((axis + 1) % 3, (axis + 2) % 3);
            let turn = |k: usize| before[k][b] * after[k][a] - before[k][a] * after[k][b];
            let rate = (0..3).map(turn).sum::<f64>() * RATE_HZ / 4.0;
            assert!((rate - rates[i]).abs() < within_radps, "{rate} at {i}");
        }
    }
}

#[test]
fn the_three_channels_describe_one_walk_from_standing_to_standing() {
    for &placement in Placement::ALL.iter().filter(|placement| !placement.is_leg()) {
        let walk = clean(|p| {
            (p.placement, p.mounting_wxyz) = (placement, [0.3, -0.5, 0.7, 0.2]);
            (p.weak_step_amplitude, p.left_step_time_share, p.step_time_cv) = (0.4, 0.4, 0.05);
        });
        assert_gyroscope_follows_orientation(&walk, 1e-3);
        let walked_m: f64 = walk.step_lengths_m.iter().flatten().sum();
        for (axis, expected_m, within_m) in [(0, walked_m, 0.7), (1, 0.0, 0.005), (2, 0.0, 0.005)] {
            let speed = integrate(&world(&walk, axis));
            let moved_m = *integrate(&speed).last().unwrap();
            assert!(speed.last().unwrap().abs() < 1e-3, "{placement}, axis {axis}");
            assert!((moved_m - expected_m).abs() < within_m, "{placement}, {axis}: {moved_m}");
        }
    }
}

#[test]
fn the_trunk_vaults_like_a_pendulum_and_shows_each_event() {
    for (cadence_spm, length_m) in [(45.0, 0.45), (80.0, 0.55), (110.0, 0.7), (140.0, 0.85)] {
        let walk = clean(|p| (p.cadence_spm, p.step_length_m) = (cadence_spm, length_m));
        let [forward, left, up] = [0, 1, 2].map(|axis| world(&walk, axis));
        let (height, speed) = (integrate(&integrate(&up)), integrate(&forward));
        let jerk: Vec<_> = up.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let (leg_m, step_s) = (0.53 * 1.75, 60.0 / cadence_spm);
        for pair in walk.steps[4..16].windows(2) {
            let (contact_s, mid_s) = (pair[1].time_s, pair[1].mid_stance_s.unwrap());
            let check =
                |name: &str, signal: &[f64], sign, truth_s: f64, reach: f64, within: f64| {
                    let found_s =
                        extreme_s(signal, sign, truth_s - reach * step_s, truth_s + reach * step_s);
                    let error = (found_s - truth_s) / step_s;
                    assert!(error.abs() < within, "{name} at {cadence_spm}: {error} steps");
                };
            check("steepest rise", &jerk, 1.0, contact_s, 0.5, 0.02);
            let delay_s = extreme_s(&up, 1.0, contact_s - step_s / 2.0, mid_s) - contact_s;
            assert!((0.02..0.05).contains(&delay_s), "loading peak at {cadence_spm}: {delay_s} s");
            check("toe-off dip", &up, -1.0, pair[0].toe_off_s.unwrap(), 0.09, 0.04);
            check("highest", &height, 1.0, mid_s, 0.5, 0.03);
            check("slowest", &speed, -1.0, mid_s, 0.5, 0.1);
            assert!(at(&forward, contact_s + 0.04) < 0.0);
            assert_eq!(at(&left, mid_s) < 0.0, pair[1].side == Some(Side::Left));
            let rise_m =
                at(&height, mid_s) - at(&height, extreme_s(&height, -1.0, contact_s, mid_s));
            let pendulum_m = 1.25 * 2.0 * (2.0 * leg_m * rise_m - rise_m * rise_m).sqrt();
            assert!((pendulum_m / length_m - 1.0).abs() < 0.05, "{cadence_spm}: {pendulum_m}");
        }
    }
}

#[test]
fn the_weak_step_has_the_share_of_the_peak_asked_for() {
    for cadence_spm in [45.0, 90.0, 140.0] {
        for share in [0.35, 0.5, 0.65] {
            let walk = clean(|p| {
                (p.cadence_spm, p.left_step_time_share) = (cadence_spm, share);
                p.weak_step_amplitude = 0.15;
            });
            let up = world(&walk, 2);
            let [right, left] = [10, 11].map(|index| {
                let contact_s = walk.steps[index].time_s;
                at(&up, extreme_s(&up, 1.0, contact_s, contact_s + 0.1))
            });
            assert!((left / right - 0.15).abs() < 0.02, "{cadence_spm}, {share}: {}", left / right);
        }
    }
}

#[test]
fn arm_and_thigh_swing_once_a_stride_against_each_other() {
    for (placement, forward_at) in
        [(Placement::Pocket, Side::Left), (Placement::Wrist, Side::Right)]
    {
        let walk = clean(|p| p.placement = placement);
        for step in &walk.steps[2..18] {
            let up_axis_forward = orientation(&walk, (step.time_s * RATE_HZ) as usize)[0][2];
            let sign = if step.side == Some(forward_at) { -1.0 } else { 1.0 };
            assert!((sign * up_axis_forward.asin().to_degrees() - 18.0).abs() < 2.0);
        }
    }
}

#[test]
fn a_low_rate_keeps_the_impulse_of_each_step() {
    let walk = clean(|p| (p.rate_hz, p.cadence_spm) = (10.0, 140.0));
    let final_speed_mps = world(&walk, 2).iter().sum::<f64>() / 10.0;
    assert!(final_speed_mps.abs() < 0.02, "{final_speed_mps}");
}
