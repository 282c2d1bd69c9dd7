//! The CRNN as a stage of the pipeline.
#![cfg(feature = "crnn")]

use gait_core::Placement;
use gait_pipeline::{Methods, Pipeline, PipelineBuilder, WalkingMethod};
use gait_sim::{Activity, Simulation, Walker, WalkerParams};

fn builder(placement: Placement) -> PipelineBuilder {
    let mut methods = Methods::default();
    methods.walking = Some(WalkingMethod::Crnn);
    Pipeline::builder(placement).methods(methods)
}

fn walks() -> Simulation {
    let plan =
        [Activity::rest(9.0), Activity::walk(25.0), Activity::rest(25.0), Activity::walk(12.0)];
    Walker::new(WalkerParams::default()).unwrap().simulate(&plan).unwrap()
}

#[test]
fn bouts_depend_neither_on_blocks_nor_on_windows() {
    let truth = walks();
    let span = truth.recording.span();
    let whole = builder(Placement::LowerBack).build().unwrap().analyze(span).unwrap();
    let pipeline = builder(Placement::LowerBack).window_s(10).build().unwrap();
    let mut stream = pipeline.stream();
    for start in (0..span.len()).step_by(333) {
        stream.push(span.slice(start..start + 333)).unwrap();
    }
    let streamed = stream.finish().unwrap();
    assert_eq!(streamed, pipeline.analyze(span).unwrap());
    assert_eq!((whole.bouts.len(), streamed.bouts.len()), (2, 2));
    for (a, b) in whole.bouts.iter().zip(&streamed.bouts) {
        assert!((a.start_s - b.start_s).abs() < 1e-3 && (a.end_s - b.end_s).abs() < 1e-3);
    }
}

#[test]
fn a_short_piece_is_passed_over_but_a_short_recording_is_an_error() {
    let (truth, pipeline) = (walks(), builder(Placement::LowerBack).build().unwrap());
    let span = truth.recording.span();
    let mut stream = pipeline.stream();
    stream.push(span.between(0.0, 1.0)).unwrap();
    stream.push(span.between(5.0, 40.0)).unwrap();
    assert_eq!(stream.finish().unwrap().bouts.len(), 1);

    assert!(pipeline.analyze(span.between(12.1, 15.1)).is_ok());
    let message = pipeline.analyze(span.between(12.0, 14.5)).unwrap_err().to_string();
    assert!(message.contains("3.00 s") && message.contains("2.50 s"), "{message}");
}

#[test]
fn the_shipped_model_is_not_for_the_limbs() {
    for placement in [Placement::Wrist, Placement::Foot] {
        assert!(builder(placement).build().unwrap_err().to_string().contains("crnn"));
    }
}
