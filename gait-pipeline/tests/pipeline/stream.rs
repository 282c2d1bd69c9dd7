//! The pipeline on simulated walkers: blocks, windows, gaps and stages from outside.

use approx::assert_relative_eq;
use gait_core::{
    Body, Bout, Context, Placement, Result, Span, Step, StepDetector, Walking, WalkingDetector,
};
use gait_pipeline::{Pipeline, PipelineBuilder, Warning};
use gait_sim::{Activity, Simulation, Walker, WalkerParams};
use proptest::prelude::*;

fn two_walks(placement: Placement, rate_hz: f64) -> Simulation {
    let mut params = WalkerParams::default();
    (params.placement, params.rate_hz) = (placement, rate_hz);
    let plan = [
        Activity::rest(5.0),
        Activity::steps(150),
        Activity::rest(30.0),
        Activity::steps(40),
        Activity::rest(4.0),
    ];
    Walker::new(params).unwrap().simulate(&plan).unwrap()
}

fn lower_back() -> PipelineBuilder {
    Pipeline::builder(Placement::LowerBack).body(Body::new(Some(1.7), None).unwrap())
}

#[test]
fn no_step_is_lost_or_doubled_at_the_edges_of_windows() {
    let truth = two_walks(Placement::LowerBack, 50.0);
    for window_s in [1, 7, 300] {
        let analysis = lower_back()
            .window_s(window_s)
            .build()
            .unwrap()
            .analyze(truth.recording.span())
            .unwrap();
        assert_eq!(analysis.bouts.iter().map(|bout| bout.steps).collect::<Vec<_>>(), [150, 40]);
        assert_eq!(analysis.strides.len(), 148 + 38);
        assert!(analysis.strides.iter().all(|stride| stride.speed_mps.is_some()));
        assert_relative_eq!(
            analysis.summary.cadence_spm.unwrap(),
            WalkerParams::default().cadence_spm,
            max_relative = 0.01
        );
        assert_relative_eq!(
            analysis.summary.stride_length_m.unwrap(),
            2.0 * WalkerParams::default().step_length_m,
            max_relative = 0.15
        );
    }
}

#[test]
fn every_trunk_placement_and_the_pocket_count_the_steps() {
    for placement in [Placement::Hip, Placement::Abdomen, Placement::Chest, Placement::Pocket] {
        let pipeline = Pipeline::builder(placement).build().unwrap();
        let analysis = pipeline.analyze(two_walks(placement, 50.0).recording.span()).unwrap();
        assert!(
            analysis.summary.steps.abs_diff(190) <= 2,
            "{placement}: {}",
            analysis.summary.steps
        );
        assert_eq!(analysis.summary.speed_mps, None);
        assert_eq!(analysis.warnings.contains(&Warning::UnknownBodySize), placement.is_trunk());
        assert_eq!(analysis.steps[9].side.is_some(), placement.is_trunk());
    }
}

#[test]
fn a_gap_is_missing_time_and_ends_the_bout() {
    let recording = two_walks(Placement::LowerBack, 50.0).recording;
    let pipeline = lower_back().build().unwrap();
    let mut stream = pipeline.stream();
    stream.push(recording.span().between(0.0, 30.0)).unwrap();
    stream.push(recording.span().between(31.0, 60.0)).unwrap();
    assert!(stream.push(recording.span().between(59.0, 70.0)).is_err());
    let analysis = stream.finish().unwrap();
    assert_eq!((analysis.summary.duration_s, analysis.summary.missing_s), (60.0, 1.0));
    assert_eq!(analysis.bouts.len(), 2);
    assert!(analysis.strides.iter().all(|stride| stride.end_s <= 30.0 || stride.start_s >= 31.0));
    assert!(matches!(analysis.warnings[..], [Warning::Gaps { count: 1, .. }]));
    assert!(pipeline.stream().finish().is_err());
}

#[test]
fn gravity_is_restored_from_the_quaternion_or_else_only_steps_are_given() {
    let without =
        gait_orient::remove_gravity(two_walks(Placement::LowerBack, 50.0).recording.span())
            .unwrap();
    let pipeline = lower_back().build().unwrap();
    assert_eq!(pipeline.analyze(without.span()).unwrap().summary.steps, 190);
    let bare =
        gait_core::Recording::new(50.0, without.span().acc_mps2().map(<[f64]>::to_vec)).unwrap();
    let bare = bare.with_gravity(gait_core::Gravity::Removed);
    let analysis = pipeline.analyze(bare.span()).unwrap();
    assert!(analysis.summary.steps.abs_diff(190) <= 2 && analysis.summary.speed_mps.is_none());
    assert_eq!(analysis.warnings, [Warning::VerticalFromMotion]);
    let wrist = Pipeline::builder(Placement::Wrist).build().unwrap();
    let error = wrist.analyze(bare.span()).unwrap_err();
    assert!(error.to_string().contains("gravity"), "{error}");
}

/// Reports one contact, in one bout, whatever the signal.
struct OneContact(f64);

impl WalkingDetector for OneContact {
    fn context(&self) -> Context {
        Context::WholeRecording
    }

    fn detect(&self, _: Span<'_>) -> Result<Walking> {
        Ok(Walking::new(vec![Bout::new(1.0, 3.0)]))
    }
}

impl StepDetector for OneContact {
    fn context(&self) -> Context {
        Context::MarginS(0.0)
    }

    fn detect(&self, _: Span<'_>) -> Result<Vec<Step>> {
        Ok(vec![Step::new(self.0, None)])
    }
}

#[test]
fn a_bout_of_one_contact_has_no_cadence_and_a_broken_stage_is_an_error() {
    let recording = two_walks(Placement::LowerBack, 50.0).recording;
    let analyze = |time_s| {
        let builder =
            lower_back().walking_detector(OneContact(time_s)).step_detector(OneContact(time_s));
        builder.build().unwrap().analyze(recording.span())
    };
    let summary = analyze(2.0).unwrap().summary;
    assert_eq!((summary.walking_s, summary.steps, summary.cadence_spm), (2.0, 1, None));
    assert!(analyze(f64::NAN).is_err());
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(16))]

    #[test]
    fn any_cutting_into_blocks_gives_the_same_result(lengths in prop::collection::vec(prop_oneof![1..40usize, 1..4000usize], 1..8)) {
        let recording = two_walks(Placement::LowerBack, 31.25).recording;
        let pipeline = lower_back().window_s(20).build().unwrap();
        let (mut stream, mut start) = (pipeline.stream(), 0);
        for length in lengths.iter().cycle() {
            stream.push(recording.span().slice(start..start + length)).unwrap();
            start += length;
            if start >= recording.span().len() {
                break;
            }
        }
        prop_assert_eq!(stream.finish().unwrap(), pipeline.analyze(recording.span()).unwrap());
    }
}
