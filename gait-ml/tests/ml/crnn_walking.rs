//! The shipped detector on simulated walkers that it was not trained on, and its model file.
#![cfg(feature = "crnn")]

use gait_core::{Gravity, Recording, WalkingDetector};
use gait_features::WindowParams;
use gait_ml::CrnnWalking;
use gait_sim::{Activity, Simulation, Walker, WalkerParams};

fn walk(change: impl FnOnce(&mut WalkerParams)) -> Simulation {
    let mut params = WalkerParams::default();
    change(&mut params);
    let plan = [Activity::rest(20.0), Activity::walk(20.0), Activity::rest(20.0)];
    Walker::new(params).unwrap().simulate(&plan).unwrap()
}

fn acceleration_of(recording: &Recording) -> Recording {
    let span = recording.span();
    Recording::new(span.rate_hz(), span.acc_mps2().map(<[f64]>::to_vec)).unwrap()
}

#[test]
fn slow_and_lopsided_walks_are_found_with_any_sensor_rate_and_mounting() {
    let detector = CrnnWalking::shipped().unwrap();
    for (cadence_spm, step_m, weak, rate_hz) in [
        (110.0, 0.7, 1.0, 100.0),
        (55.0, 0.4, 1.0, 80.0),
        (75.0, 0.45, 0.2, 50.0),
        (95.0, 0.6, 0.6, 12.5),
    ] {
        let truth = walk(|params| {
            (params.cadence_spm, params.step_length_m) = (cadence_spm, step_m);
            (params.weak_step_amplitude, params.rate_hz) = (weak, rate_hz);
            params.mounting_wxyz = [1.0, weak, -1.0, step_m];
        });
        let tilt = acceleration_of(&truth.recording);
        let gyr = truth.recording.span().gyr_radps().unwrap().map(<[f64]>::to_vec);
        let fusion = tilt.clone().with_gyr_radps(gyr).unwrap();
        for recording in [&truth.recording, &fusion, &tilt] {
            let bouts = detector.detect(recording.span()).unwrap().bouts;
            let ([found], expected) = (&bouts[..], truth.bouts[0]) else {
                unreachable!("{cadence_spm} steps/min: {bouts:?}")
            };
            let error_s =
                (found.start_s - expected.start_s).abs().max((found.end_s - expected.end_s).abs());
            assert!(error_s < 1.0, "{cadence_spm} steps/min: {found:?} for {expected:?}");
        }
    }
}

#[test]
fn shaking_and_a_single_rise_are_not_walking() {
    use std::f64::consts::TAU;
    let shaking = |time_s: f64| (TAU * 9.0 * time_s).sin();
    let rise = |time_s: f64| 2.0 * (TAU * ((time_s - 9.0) / 1.5).clamp(0.0, 1.0)).sin();
    for movement in [shaking, rise] {
        let z = (0..1000).map(|at| 9.81 + movement(f64::from(at) / 50.0)).collect();
        let recording = Recording::new(50.0, [vec![0.0; 1000], vec![0.0; 1000], z]).unwrap();
        assert_eq!(CrnnWalking::shipped().unwrap().detect(recording.span()).unwrap().bouts, []);
    }
}

#[test]
fn unsuitable_recordings_are_refused_even_when_quiet() {
    let (detector, recording) = (CrnnWalking::shipped().unwrap(), walk(|_| ()).recording);
    let slow = walk(|params| params.rate_hz = 5.0).recording;
    let blind = acceleration_of(&recording).with_gravity(Gravity::Removed);
    for (span, cause) in [
        (recording.span().between(0.0, 2.0), "3 s"),
        (slow.span().between(0.0, 10.0), "10 Hz"),
        (blind.span().between(0.0, 10.0), "gravity or quaternions"),
    ] {
        let message = detector.detect(span).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_model_file_describes_its_features() {
    let (detector, folder) = (CrnnWalking::shipped().unwrap(), tempfile::tempdir().unwrap());
    let path = folder.path().join("model");
    detector.save(&path).unwrap();
    assert_eq!(CrnnWalking::load(&path).unwrap(), detector);
    assert!(path.metadata().unwrap().len() < 500_000);

    let mut network = detector.network().clone();
    let wrong =
        CrnnWalking::new(network.clone(), WindowParams::published()).unwrap_err().to_string();
    assert!(wrong.contains("96 samples") && wrong.contains("150 samples"), "{wrong}");
    network.metadata_mut().remove("features");
    network.save(&path).unwrap();
    assert!(CrnnWalking::load(&path).unwrap_err().to_string().contains("\"features\""));
}
