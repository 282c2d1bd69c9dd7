use gait_core::{Placement, Side};
use gait_sim::{Activity, Simulation, Walker, WalkerParams};

type Change = fn(&mut WalkerParams);

pub(crate) fn simulate(plan: &[Activity], change: impl FnOnce(&mut WalkerParams)) -> Simulation {
    let mut params = WalkerParams::default();
    change(&mut params);
    Walker::new(params).unwrap().simulate(plan).unwrap()
}

fn mean_and_deviation(values: &[f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    (mean, (values.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / count).sqrt())
}

#[test]
fn the_steps_have_the_cadence_share_spread_and_length_asked_for() {
    let walk = simulate(&[Activity::steps(2001)], |p| {
        (p.rate_hz, p.cadence_spm, p.left_step_time_share, p.step_time_cv) =
            (10.0, 60.0, 0.35, 0.05);
    });
    for (side, expected_s) in [(Side::Left, 0.7), (Side::Right, 1.3)] {
        let pairs = walk.steps.windows(2).filter(|pair| pair[1].side == Some(side));
        let times_s: Vec<_> = pairs.map(|pair| pair[1].time_s - pair[0].time_s).collect();
        let (mean, deviation) = mean_and_deviation(&times_s);
        assert_eq!(times_s.len(), 1000);
        assert!((mean - expected_s).abs() < 0.01 && (deviation / mean - 0.05).abs() < 0.005);
    }
    let lengths_m: Vec<_> = walk.step_lengths_m.iter().flatten().copied().collect();
    assert_eq!(lengths_m.len(), 2000);
    assert!((mean_and_deviation(&lengths_m).0 - 0.7).abs() < 0.005);
    let stances_s: Vec<_> =
        walk.steps.iter().filter_map(|s| Some(s.toe_off_s? - s.time_s)).collect();
    assert!((mean_and_deviation(&stances_s).0 / 2.0 - 0.6).abs() < 0.005);
}

#[test]
fn events_stay_in_order_at_the_ends_of_every_range() {
    for corner in 0..32 {
        let pick = |bit: usize, ends: [f64; 2]| ends[(corner >> bit) & 1];
        let walk = simulate(&[Activity::steps(60)], |p| {
            p.cadence_spm = pick(0, [30.0, 180.0]);
            p.left_step_time_share = pick(1, [0.3, 0.7]);
            p.weak_step_amplitude = pick(2, [0.0, 1.0]);
            p.step_length_m = pick(3, [0.05, 1.39]);
            p.rate_hz = pick(4, [1.0, 500.0]);
            p.step_time_cv = 0.2;
        });
        for s in walk.steps.windows(3) {
            let (toe_off_s, mid_s) = (s[0].toe_off_s.unwrap(), s[1].mid_stance_s.unwrap());
            let times_s = [s[1].time_s, toe_off_s, mid_s, s[2].time_s];
            assert!(times_s.is_sorted_by(|a, b| a < b), "{corner}: {times_s:?}");
        }
    }
}

#[test]
fn activities_follow_each_other() {
    let plan = [Activity::rest(2.0), Activity::walk(10.0), Activity::rest(3.0)];
    assert_eq!(simulate(&plan, |_| {}).recording.span().len(), 1500);
    let walk = simulate(&[&plan[..], &[Activity::steps(1)]].concat(), |_| {});
    let [long, short] = walk.bouts[..] else { panic!("{:?}", walk.bouts) };
    assert_eq!((long.start_s, short.start_s), (2.0, 15.0));
    assert!((11.4..=12.0).contains(&long.end_s));
    let (last, others) = walk.steps.split_last().unwrap();
    assert!(short.contains(last.time_s) && others.iter().all(|step| long.contains(step.time_s)));
    assert_eq!(walk.step_lengths_m[others.len() - 1..], [None, None]);
}

#[test]
fn the_seed_fixes_the_result_and_the_sensor_does_not_change_the_steps() {
    let run = |change: Change| simulate(&[Activity::walk(10.0)], change);
    let plain = run(|_| {});
    assert_eq!(plain, run(|_| {}));
    assert_ne!(plain.steps, run(|p| p.seed = 1).steps);
    assert_eq!(plain.steps, run(|p| (p.rate_hz, p.placement) = (31.25, Placement::Wrist)).steps);
}

#[test]
fn rest_is_gravity_along_the_mounted_axis_with_the_noise_asked_for() {
    // A quarter turn about y points the sensor's x down.
    let rest = simulate(&[Activity::rest(200.0)], |p| {
        (p.mounting_wxyz, p.noise_mps2) = ([2.0, 0.0, 2.0, 0.0], 0.2);
    });
    assert!(rest.steps.is_empty() && rest.bouts.is_empty());
    for (axis, expected) in rest.recording.span().acc_mps2().into_iter().zip([-9.807, 0.0, 0.0]) {
        let (mean, deviation) = mean_and_deviation(axis);
        assert!((mean - expected).abs() < 0.01 && (deviation - 0.2).abs() < 0.01);
    }
}

#[test]
fn bad_parameters_are_named() {
    let cases: [(Change, &str); 11] = [
        (|p| p.side = Side::Right, "placement is lower-back"),
        (|p| p.height_m = 172.0, "give 1.72"),
        (|p| p.rate_hz = 0.0, "rate_hz"),
        (|p| p.cadence_spm = f64::NAN, "cadence_spm"),
        (|p| p.step_length_m = 70.0, "step_length_m"),
        (|p| p.weak_step_amplitude = 15.0, "weak_step_amplitude"),
        (|p| p.left_step_time_share = 35.0, "left_step_time_share"),
        (|p| p.step_time_cv = -0.1, "step_time_cv"),
        (|p| p.noise_mps2 = f64::INFINITY, "noise_mps2"),
        (|p| p.mounting_wxyz = [0.0; 4], "mounting_wxyz"),
        (|p| p.mounting_wxyz[2] = f64::NAN, "mounting_wxyz"),
    ];
    for (change, expected) in cases {
        let mut params = WalkerParams::default();
        change(&mut params);
        let message = Walker::new(params).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn bad_activities_are_named() {
    let walker = Walker::new(WalkerParams::default()).unwrap();
    for (activity, expected) in [
        (Activity::rest(0.0), "no samples"),
        (Activity::rest(-1.0), "a rest"),
        (Activity::walk(f64::NAN), "a walk"),
        (Activity::walk(0.2), "a walk"),
        (Activity::walk(1e12), "a walk"),
        (Activity::steps(0), "number of steps"),
        (Activity::steps(usize::MAX), "number of steps"),
    ] {
        let message = walker.simulate(&[activity]).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
