//! The gated wrist detector on simulated walkers, and on movements that are not walking.

use gait_core::{
    Placement, Recording, STANDARD_GRAVITY_MPS2, Tunable, Verdict, Walking, WalkingDetector,
};
use gait_detect::{GatedParams, GatedWalking};
use gait_sim::{Activity, Walker, WalkerParams};
use std::f64::consts::TAU;

/// 40 s of rest, `walk_s` of walking, 40 s of rest.
fn wrist(walk_s: f64, change: impl FnOnce(&mut WalkerParams)) -> Recording {
    let mut params = WalkerParams::default();
    params.placement = Placement::Wrist;
    change(&mut params);
    let plan = [Activity::rest(40.0), Activity::walk(walk_s), Activity::rest(40.0)];
    Walker::new(params).unwrap().simulate(&plan).unwrap().recording
}

fn detect(recording: &Recording) -> Walking {
    GatedWalking::default().detect(recording.span()).unwrap()
}

/// A minute of vertical shaking, from pairs of frequency and amplitude in g.
fn shake(parts: &[(f64, f64)]) -> Recording {
    let vertical = |at: i32| {
        let waves = parts.iter().map(|(hz, g)| g * (TAU * hz * f64::from(at) / 50.0).sin());
        STANDARD_GRAVITY_MPS2 * (1.0 + waves.sum::<f64>())
    };
    Recording::new(50.0, [vec![0.0; 3000], vec![0.0; 3000], (0..3000).map(vertical).collect()])
        .unwrap()
}

#[test]
fn the_cadence_is_found_from_50_to_125_steps_a_minute_at_every_rate() {
    for (cadence_spm, rate_hz) in
        [(50.0, 100.0), (60.0, 10.0), (72.0, 12.5), (90.0, 31.25), (110.0, 49.35), (125.0, 25.0)]
    {
        let walking = detect(&wrist(60.0, |params| {
            (params.cadence_spm, params.rate_hz) = (cadence_spm, rate_hz);
            // At this pace, only long steps move the simulated wrist by more than the floor.
            if cadence_spm < 55.0 {
                params.step_length_m = 0.95;
            }
        }));
        let [bout] = walking.bouts[..] else {
            panic!("{cadence_spm}: {:?}", &walking.seconds[60..64])
        };
        assert!(
            (bout.start_s - 40.0).abs() <= 4.0 && (bout.end_s - 100.0).abs() <= 4.0,
            "{cadence_spm}: {bout:?}"
        );
        for second in &walking.seconds[46..94] {
            assert!(
                (second.cadence_spm.unwrap() / cadence_spm - 1.0).abs() < 0.04,
                "{cadence_spm}: {second:?}"
            );
        }
    }
}

#[test]
fn the_slow_preset_finds_a_slow_bout_that_is_too_short_for_the_default() {
    let recording = wrist(12.0, |params| params.cadence_spm = 60.0);
    assert_eq!(detect(&recording).seconds[45].verdict, Verdict::TooShort);
    assert_eq!(
        GatedWalking::new(GatedParams::slow())
            .unwrap()
            .detect(recording.span())
            .unwrap()
            .bouts
            .len(),
        1
    );
}

#[test]
fn noise_shaking_brushing_and_running_are_not_walking() {
    for seed in 0..20 {
        let mut params = WalkerParams::default();
        (params.seed, params.rate_hz, params.noise_mps2) = (seed, 50.0, 0.5 + 0.125 * seed as f64);
        let noise =
            Walker::new(params).unwrap().simulate(&[Activity::rest(60.0)]).unwrap().recording;
        assert_eq!(detect(&noise).bouts, [], "seed {seed}");
    }
    assert_eq!(detect(&shake(&[(8.2, 0.5)])).bouts, []);
    assert_eq!(detect(&shake(&[(1.8, 0.1), (6.5, 0.4)])).seconds[30].verdict, Verdict::Vibration);
    assert_eq!(detect(&shake(&[(2.3, 0.95)])).seconds[30].verdict, Verdict::TooVigorous);
}

#[test]
fn mounting_and_skipping_the_quiet_stretches_change_no_bout() {
    let quiet = |params: &mut WalkerParams| params.noise_mps2 = 0.01;
    let recording = wrist(30.0, quiet);
    let turned = wrist(30.0, |params| {
        quiet(params);
        params.mounting_wxyz = [0.3, -0.7, 0.2, 0.6];
    });
    let detector = GatedWalking::default();
    let unskipped = detector.detect_prepared(&detector.prepare(recording.span()).unwrap()).unwrap();
    assert_eq!(detect(&recording).bouts, unskipped.bouts);
    assert_eq!(detect(&turned).bouts, unskipped.bouts);
}

#[test]
fn tiny_input_gives_a_result_and_bad_input_an_error() {
    let (recording, detector) = (wrist(10.0, |_| {}), GatedWalking::default());
    for len in [0, 1, 2, 99, 100, 101, 250] {
        let walking = detector.detect(recording.span().slice(4500..4500 + len)).unwrap();
        assert_eq!((walking.bouts.len(), walking.seconds.len()), (0, len / 100));
    }
    let error = detector.detect(wrist(10.0, |params| params.rate_hz = 5.0).span()).unwrap_err();
    assert!(error.to_string().contains("at least 10 Hz"), "{error}");
    assert!(detector.with_values(&[0.1]).is_err() && detector.with_values(&[f64::NAN; 9]).is_err());
    assert_eq!(detector.with_values(&detector.values()).unwrap().params(), detector.params());
}
