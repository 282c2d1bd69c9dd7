use approx::assert_relative_eq;
use gait_core::{Placement, Recording, Side};
use gait_spatiotemporal::{TurnDetector, TurnParams};

fn at_the_back() -> TurnDetector {
    TurnDetector::new(Placement::LowerBack, TurnParams::default()).unwrap()
}

/// A minute of a sensor whose y points down, with a bias of 1°/s and these (start, end, degrees).
fn turning(turns: &[(f64, f64, f64)]) -> Recording {
    let rate_radps = |sample: u32| {
        let now =
            turns.iter().filter(|turn| (turn.0..turn.1).contains(&(f64::from(sample) / 50.0)));
        -now.fold(1.0, |sum, (start_s, end_s, deg)| sum + deg / (end_s - start_s)).to_radians()
    };
    let level = |value| vec![value; 3000];
    let recording = Recording::new(50.0, [level(0.0), level(-9.81), level(0.0)]).unwrap();
    recording.with_gyr_radps([level(0.0), (0..3000).map(rate_radps).collect(), level(0.0)]).unwrap()
}

#[test]
fn turns_are_measured_and_a_glance_or_a_long_curve_is_none() {
    let signal =
        turning(&[(5.0, 8.0, 180.0), (15.0, 16.0, 30.0), (22.0, 24.0, -90.0), (35.0, 55.0, 360.0)]);
    let turns = at_the_back().detect(signal.span()).unwrap();
    assert_eq!(turns.iter().map(|t| t.direction).collect::<Vec<_>>(), [Side::Left, Side::Right]);
    for (turn, (middle_s, angle_deg)) in turns.iter().zip([(6.5, 180.0), (23.0, -90.0)]) {
        assert_relative_eq!(turn.start_s.midpoint(turn.end_s), middle_s, epsilon = 0.1);
        assert_relative_eq!(turn.angle_deg, angle_deg, max_relative = 0.05);
    }
}

#[test]
fn no_gyroscope_is_an_error_and_a_few_samples_are_no_turn() {
    let bare = Recording::new(50.0, [(); 3].map(|()| vec![9.8; 100])).unwrap();
    assert!(at_the_back().detect(bare.span()).is_err());
    for len in 0..12 {
        assert_eq!(at_the_back().detect(turning(&[]).span().slice(0..len)).unwrap(), []);
    }
}
