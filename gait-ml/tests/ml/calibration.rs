//! Calibration of a toy detector whose best values are known.
#![cfg(feature = "calibration")]

use gait_core::{Bout, Dimension, Error, Recording, Result, Span, Tunable, Walking};
use gait_ml::calibration::{CalibrationParams, Calibrator, Report};
use std::sync::atomic::{AtomicUsize, Ordering};

/// A second is walking when its level lies between two bounds.
#[derive(Debug, Clone, Copy)]
struct Band<'a> {
    low: f64,
    high: f64,
    preparations: &'a AtomicUsize,
}

impl Tunable for Band<'_> {
    type Prepared = Vec<f64>;

    fn search_space(&self) -> Vec<Dimension> {
        vec![Dimension::new("low", 0.0..=10.0, 1), Dimension::new("high", 0.0..=10.0, 0)]
    }

    fn values(&self) -> Vec<f64> {
        vec![self.low, self.high]
    }

    fn with_values(&self, values: &[f64]) -> Result<Self> {
        Error::check_range("low", values[0], 0.0..=values[1])?;
        Ok(Self { low: values[0], high: values[1], ..*self })
    }

    fn prepare(&self, signal: Span<'_>) -> Result<Vec<f64>> {
        self.preparations.fetch_add(1, Ordering::Relaxed);
        Ok(signal.acc_mps2()[0].iter().copied().step_by(10).collect())
    }

    fn detect_prepared(&self, levels: &Vec<f64>) -> Result<Walking> {
        let inside = (0..).zip(levels).filter(|(_, level)| (self.low..=self.high).contains(level));
        let bouts = inside.map(|(at, _)| Bout::new(f64::from(at), f64::from(at + 1)));
        Ok(Walking::new(bouts.collect()))
    }
}

/// The name, and the level and label of each second. The name's first letter is the group.
type Subject<'a> = (&'a str, &'a [(f64, bool)]);

/// Only a band from 2.6..=3.5 to 6 is right.
const MIXED: &[(f64, bool)] = &[(2.55, false), (3.55, true), (5.5, true), (6.5, false)];
const WALKS: &[(f64, bool)] = &[(4.0, true)];
const SITS: &[(f64, bool)] = &[(1.0, false)];

fn calibrate(start: [f64; 2], subjects: &[Subject], trials: usize, seed: u64) -> Result<Report> {
    let (preparations, most_done) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let mut params = CalibrationParams::default();
    (params.trials, params.seed) = (trials, seed);
    let start = Band { low: start[0], high: start[1], preparations: &preparations };
    let calibrator = Calibrator::new(start, params)?;
    let mut recordings = Vec::new();
    for (name, seconds) in subjects {
        let levels: Vec<_> = seconds.iter().flat_map(|&(level, _)| [level; 10]).collect();
        let recording = Recording::new(10.0, [levels.clone(), levels.clone(), levels])?;
        let label = |(at, &(_, is))| (Bout::new(f64::from(at), f64::from(at + 1)), is);
        let labels: Vec<_> = (0_i32..).zip(*seconds).map(label).collect();
        recordings.push(calibrator.prepare(name, name.get(..1), recording.span(), &labels)?);
    }
    let progress = |done, _| _ = most_done.fetch_max(done, Ordering::Relaxed);
    let (detector, report) = calibrator.run(&recordings, progress)?;
    assert_eq!(detector.low, report.parameters[0].calibrated);
    assert_eq!(preparations.load(Ordering::Relaxed), subjects.len());
    assert_eq!(most_done.into_inner(), trials * report.folds.len());
    Ok(report)
}

#[test]
fn the_best_band_is_found_among_contradictory_trials() {
    let subjects = [("a1", MIXED), ("b1", MIXED), ("a2", MIXED), ("a1", MIXED)];
    let report = calibrate([11.0, 12.0], &subjects, 300, 0).unwrap();
    assert!((2.6..=3.5).contains(&report.parameters[0].calibrated), "{report:?}");
    assert_eq!(report.parameters[1].calibrated, 6.0);
    let overall = &report.overall;
    let f1 = [overall.default, overall.left_out, overall.calibrated].map(|row| row.pooled_f1);
    assert_eq!(f1, [0.0, 1.0, 1.0].map(Some));
    assert_eq!([overall, &report.groups["a"], &report.groups["b"]].map(|c| c.subjects), [3, 2, 1]);
}

#[test]
fn a_fold_never_sees_its_subject() {
    let low: &[_] = &[(2.0, true), (8.0, false)];
    let high: &[_] = &[(2.0, false), (8.0, true)];
    for fold in calibrate([0.0, 10.0], &[("a", low), ("b", high)], 100, 0).unwrap().folds {
        assert_eq!((fold.training_f1, fold.left_out_f1), (Some(1.0), Some(0.0)));
    }
}

#[test]
fn the_start_is_the_first_trial_and_wins_a_tie() {
    for trials in [1, 100] {
        let report = calibrate([3.12, 6.2], &[("a", MIXED), ("b", MIXED)], trials, 0).unwrap();
        assert!(report.folds.iter().all(|fold| fold.values == [3.12, 6.2]));
        assert_eq!([0, 1].map(|index| report.parameters[index].calibrated), [3.1, 6.0]);
    }
}

#[test]
fn the_seed_fixes_the_result_on_any_number_of_threads() {
    let subjects = ["a", "b", "c", "d", "e"].map(|name| (name, MIXED));
    let run = |threads, seed| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| calibrate([0.0, 1.0], &subjects, 60, seed).unwrap())
    };
    assert_eq!(run(1, 7), run(4, 7));
    assert_ne!(run(1, 7), run(1, 8));
}

#[test]
fn a_fold_with_nothing_to_learn_stays_out_of_the_average() {
    let report = calibrate([0.0, 0.0], &[("a", MIXED), ("b", SITS)], 100, 0).unwrap();
    assert_eq!((report.folds[0].training_f1, &*report.folds[0].values), (None, &[0.0, 0.0][..]));
    assert_eq!(report.parameters[1].calibrated, report.folds[1].values[1]);
    assert_eq!(report.overall.calibrated.f1.unwrap().subjects, 1);
}

#[test]
fn what_cannot_be_calibrated_is_a_clear_error() {
    let cases: [(&[Subject], usize, &str); 6] = [
        (&[], 5, "subjects with labelled seconds is 0"),
        (&[("a", MIXED), ("a", MIXED)], 5, "subjects with labelled seconds is 1"),
        (&[("a", SITS), ("b", SITS)], 5, "labelled as walking is 0 s"),
        (&[("a", WALKS), ("b", WALKS)], 5, "labelled as not walking is 0 s"),
        (&[("a", WALKS), ("b", SITS)], 5, "one subject only walks"),
        (&[("a", MIXED), ("b", MIXED)], 0, "trials is 0"),
    ];
    for (subjects, trials, expected) in cases {
        let message = calibrate([0.0, 1.0], subjects, trials, 0).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
