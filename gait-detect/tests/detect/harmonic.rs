//! The harmonic detectors against simulated signals with known spectra.

use gait_core::{Context, Gravity, Recording, Result, Tunable, Verdict, Walking, WalkingDetector};
use gait_detect::{ForestWalking, HarmonicParams, HarmonicWalking};
use proptest::prelude::*;
use std::f64::consts::TAU;

/// A recording whose magnitude is 1 g and `excess_g` of the time.
fn record(rate_hz: f64, duration_s: f64, excess_g: impl Fn(f64) -> f64) -> Recording {
    let times_s = (0..(duration_s * rate_hz).ceil() as usize).map(|index| index as f64 / rate_hz);
    let magnitude: Vec<f64> = times_s.map(|time_s| 9.80665 * (1.0 + excess_g(time_s))).collect();
    let axes = [0.6, 0.0, -0.8].map(|share| magnitude.iter().map(|value| share * value).collect());
    Recording::new(rate_hz, axes).unwrap()
}

fn tone(frequency_hz: f64, amplitude_g: f64, time_s: f64) -> f64 {
    amplitude_g * (TAU * frequency_hz * time_s).sin()
}

/// Bursts of changing length, strength and cadence, between rests.
fn restless(rate_hz: f64, duration_s: f64) -> Recording {
    record(rate_hz, duration_s, |time_s| {
        let strength = (tone(0.004, 0.3, time_s) + tone(0.047, 0.2, time_s)).max(0.0);
        tone(1.8, strength, time_s + tone(0.02, 2.0, time_s))
            + tone(0.9, 0.3 * strength, time_s)
            + tone(3.1, tone(0.013, 0.4, time_s) * strength, time_s)
    })
}

fn watch(change: impl FnOnce(&mut HarmonicParams)) -> HarmonicParams {
    let mut params = HarmonicParams::watch();
    change(&mut params);
    params
}

/// What the published and the Forest detector find.
fn both(params: &HarmonicParams, recording: &Recording) -> [Result<Walking>; 2] {
    [
        HarmonicWalking::new(params.clone()).unwrap().detect(recording.span()),
        ForestWalking::new(params.clone()).unwrap().detect(recording.span()),
    ]
}

/// The verdicts of both on the middle of a minute.
fn verdicts(params: &HarmonicParams, excess_g: impl Fn(f64) -> f64) -> [Verdict; 2] {
    both(params, &record(50.0, 60.0, excess_g)).map(|found| found.unwrap().seconds[30].verdict)
}

#[test]
fn a_steady_walk_has_its_cadence_at_every_rate() {
    for rate_hz in [9.95, 10.0, 12.5, 32.0, 49.35, 100.0] {
        let walk =
            |time_s| if (20.0..50.0).contains(&time_s) { tone(1.8, 0.3, time_s) } else { 0.0 };
        let recording = record(rate_hz, 70.3, walk).with_start_s(1000.25).unwrap();
        for found in both(&HarmonicParams::watch(), &recording).map(Result::unwrap) {
            assert_eq!(found.seconds.len(), 70, "{rate_hz} Hz");
            let bouts: Vec<_> = found.bouts.iter().map(|bout| (bout.start_s, bout.end_s)).collect();
            assert_eq!(bouts, [(1020.25, 1050.25)], "{rate_hz} Hz");
            assert!(found.seconds[23..47].iter().all(|second| second.cadence_spm == Some(108.0)));
            let rest = found.seconds[5];
            assert_eq!((rest.cadence_spm, rest.verdict), (None, Verdict::TooQuiet));
        }
    }
}

#[test]
fn slow_soft_steps_need_the_preset_for_older_adults() {
    let steps = |time_s| tone(1.0, 0.08, time_s);
    assert_eq!(verdicts(&HarmonicParams::watch(), steps), [Verdict::TooQuiet; 2]);
    assert_eq!(verdicts(&HarmonicParams::older_adults(), steps), [Verdict::Walking; 2]);
}

#[test]
fn the_paper_requires_both_harmonic_tests_and_forest_either() {
    let phone = HarmonicParams::phone();
    let mix = |below_g, above_g| {
        move |time_s| {
            tone(0.9, below_g, time_s) + tone(1.8, 0.2, time_s) + tone(3.6, above_g, time_s)
        }
    };
    assert_eq!(verdicts(&phone, mix(0.14, 0.3)), [Verdict::Walking; 2]);
    assert_eq!(verdicts(&phone, mix(0.17, 0.0)), [Verdict::Subharmonic, Verdict::Walking]);
    assert_eq!(verdicts(&phone, mix(0.0, 0.34)), [Verdict::Superharmonic, Verdict::Walking]);
    let strict = watch(|p| (p.max_subharmonic_ratio, p.max_superharmonic_ratio) = (0.0, 0.0));
    assert_eq!(verdicts(&strict, mix(0.17, 0.34)), [Verdict::Subharmonic; 2]);
}

#[test]
fn only_forest_takes_a_fast_shake_for_steps() {
    let shake = record(50.0, 60.0, |time_s| tone(8.2, 0.5, time_s));
    let [published, forest] = both(&HarmonicParams::watch(), &shake).map(Result::unwrap);
    assert_eq!(published.bouts, []);
    assert_eq!(forest.seconds[30].cadence_spm, Some(108.0));
}

#[test]
fn a_movement_outside_the_band_has_no_step_peak() {
    for frequency_hz in [0.4, 3.5, 4.6] {
        let [published, _] = verdicts(&watch(|_| ()), |time_s| tone(frequency_hz, 0.6, time_s));
        assert_eq!(published, Verdict::NoStepPeak, "{frequency_hz} Hz");
    }
}

#[test]
fn one_second_is_a_bout_only_if_t_allows_it() {
    let burst = |time_s| if (30.0..31.0).contains(&time_s) { tone(2.0, 0.4, time_s) } else { 0.0 };
    assert_eq!(verdicts(&watch(|p| p.min_duration_s = 1), burst), [Verdict::Walking; 2]);
    assert_eq!(verdicts(&watch(|p| p.min_duration_s = 2), burst), [Verdict::TooShort; 2]);
}

#[test]
fn the_answer_does_not_depend_on_the_window() {
    let recording = restless(25.0, 2400.0);
    for params in [HarmonicParams::watch(), HarmonicParams::older_adults()] {
        let detector = HarmonicWalking::new(params).unwrap();
        let Context::MarginS(margin_s) = detector.context() else { unreachable!() };
        let whole = detector.detect(recording.span()).unwrap();
        assert!(whole.bouts.len() > 10);
        for start in (100..2300).step_by(70) {
            let window =
                recording.span().between(start as f64 - margin_s, start as f64 + 70.0 + margin_s);
            let seconds = detector.detect(window).unwrap().seconds;
            assert_eq!(seconds[margin_s as usize..][..70], whole.seconds[start..][..70]);
        }
    }
}

fn check_trials<D: Tunable + WalkingDetector>(detector: &D) {
    let recording = restless(25.0, 400.0);
    let prepared = detector.prepare(recording.span()).unwrap();
    for share in [0.0, 0.2, 0.6, 1.0] {
        let values: Vec<f64> = (detector.search_space().iter())
            .map(|it| it.round(it.range.start() + share * (it.range.end() - it.range.start())))
            .collect();
        let trial = detector.with_values(&values).unwrap();
        assert_eq!(trial.values(), values);
        let found = trial.detect_prepared(&prepared).unwrap();
        assert_eq!(found, trial.detect(recording.span()).unwrap());
        assert!(detector.with_values(&values[1..]).is_err());
        assert!(detector.with_values(&vec![f64::NAN; values.len()]).is_err());
    }
}

#[test]
fn a_trial_on_prepared_spectra_equals_a_fresh_detection() {
    check_trials(&HarmonicWalking::default());
    check_trials(&ForestWalking::default());
}

#[test]
fn spectra_that_do_not_fit_are_refused() {
    let recording = restless(25.0, 30.0);
    let plain = HarmonicWalking::default().prepare(recording.span()).unwrap();
    let spliced = ForestWalking::default().prepare(recording.span()).unwrap();
    let faint = watch(|params| params.min_amplitude_g = 0.01);
    assert!(HarmonicWalking::default().detect_prepared(&spliced).is_err());
    assert!(ForestWalking::default().detect_prepared(&plain).is_err());
    assert!(HarmonicWalking::new(faint.clone()).unwrap().detect_prepared(&plain).is_err());
    assert!(ForestWalking::new(faint).unwrap().detect_prepared(&spliced).is_err());
}

#[test]
fn bad_thresholds_and_unsuitable_signals_are_named() {
    let upside_down = HarmonicWalking::new(watch(|params| params.min_step_hz = 2.5)).unwrap_err();
    assert_eq!(
        upside_down.to_string(),
        "min_step_hz is 2.5, but must be from 0.5 to max_step_hz, 2.3"
    );
    assert!(ForestWalking::new(watch(|params| params.min_duration_s = 0)).is_err());
    assert!(ForestWalking::new(watch(|params| params.min_amplitude_g = f64::NAN)).is_err());
    let weightless = restless(50.0, 5.0).with_gravity(Gravity::Removed);
    for (recording, cause) in [(weightless, "gravity removed"), (restless(5.0, 5.0), "has 5 Hz")] {
        for result in both(&HarmonicParams::watch(), &recording) {
            assert!(result.unwrap_err().to_string().contains(cause));
        }
    }
}

#[test]
fn less_than_a_second_has_no_seconds() {
    let one_sample = record(50.0, 0.01, |_| 0.0);
    for found in both(&HarmonicParams::watch(), &one_sample) {
        assert_eq!(found.unwrap(), Walking::default());
    }
    let empty = one_sample.span().slice(0..0);
    assert_eq!(HarmonicWalking::default().detect(empty).unwrap(), Walking::default());
    assert_eq!(ForestWalking::default().detect(empty).unwrap(), Walking::default());
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]
    #[test]
    fn any_signal_gives_cadences_within_the_band(
        samples in prop::collection::vec(-1.0..1.0f64, 1..400),
        scale in prop::sample::select(vec![0.0, 1e-9, 20.0, 1e9]),
        rate_hz in 10.0..60.0f64,
    ) {
        let axis: Vec<f64> = samples.iter().map(|sample| sample * scale).collect();
        let recording = Recording::new(rate_hz, [axis.clone(), axis.clone(), axis]).unwrap();
        for found in both(&watch(|params| params.min_duration_s = 1), &recording) {
            for second in found.unwrap().seconds {
                prop_assert_eq!(second.cadence_spm.is_some(), second.verdict == Verdict::Walking);
                prop_assert!(second.cadence_spm.is_none_or(|spm| (84.0..=138.0).contains(&spm)));
            }
        }
    }
}
