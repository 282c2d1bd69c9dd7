use crate::physics::{
    RATE_HZ, assert_gyroscope_follows_orientation, at, extreme_s, integrate, world,
};
use gait_core::{Placement, Side};
use gait_sim::{Activity, Gait, Simulation, Walker, WalkerParams};

const LEGS: [Placement; 4] =
    [Placement::Thigh, Placement::Shank, Placement::Ankle, Placement::Foot];

fn plan() -> [Activity; 3] {
    [Activity::rest(0.5), Activity::steps(14), Activity::rest(0.5)]
}

fn clean(mut params: WalkerParams, placement: Placement, side: Side) -> Simulation {
    (params.placement, params.side) = (placement, side);
    (params.rate_hz, params.noise_mps2) = (RATE_HZ, 0.0);
    Walker::new(params).unwrap().simulate(&plan()).unwrap()
}

fn steps_of(walk: &Simulation, side: Side) -> impl Iterator<Item = &gait_core::Step> {
    walk.steps[2..12].iter().filter(move |step| step.side == Some(side))
}

#[test]
fn every_leg_sensor_travels_with_its_foot_from_standing_to_standing() {
    for (person, &gait) in (0..).zip(Gait::ALL) {
        for placement in LEGS {
            // The left foot lands last: it passes every step but the first, and starts level with that.
            let params = WalkerParams::person(gait, person);
            let walk = clean(params.clone(), placement, Side::Left);
            assert_gyroscope_follows_orientation(&walk, 0.05);
            let walked_m = walk.step_lengths_m.iter().flatten().sum::<f64>();
            let expected_m = walked_m + 0.8 * params.step_length_m;
            for (axis, expected_m) in [expected_m, 0.0, 0.0].into_iter().enumerate() {
                let speed = integrate(&world(&walk, axis));
                let error_m = integrate(&speed).last().unwrap() - expected_m;
                assert!(speed.last().unwrap().abs() < 0.01, "{gait} {placement} {axis}");
                assert!(error_m.abs() < 0.04, "{gait} {placement} {axis}: {error_m}");
            }
        }
    }
}

#[test]
fn the_foot_is_still_in_stance_and_jolted_at_contact() {
    for &gait in Gait::ALL {
        for side in [Side::Left, Side::Right] {
            let walk = clean(WalkerParams::typical(gait), Placement::Foot, side);
            let (up, speed) = (world(&walk, 2), integrate(&world(&walk, 0)));
            for step in steps_of(&walk, side) {
                let flat_s = step.time_s + 0.4 * (step.toe_off_s.unwrap() - step.time_s);
                assert!(at(&speed, flat_s).abs() < 0.01 && at(&up, flat_s).abs() < 1e-9, "{gait}");
                let delay_s = extreme_s(&up, 1.0, step.time_s - 0.05, flat_s) - step.time_s;
                assert!((0.0..0.02).contains(&delay_s), "{gait} {side}: {delay_s}");
            }
        }
    }
}

#[test]
fn the_shank_swings_forward_between_two_troughs() {
    let walk = clean(WalkerParams::default(), Placement::Shank, Side::Right);
    let backward = walk.recording.span().gyr_radps().unwrap()[1];
    for step in steps_of(&walk, Side::Right) {
        let (contact_s, off_s) = (step.time_s, step.toe_off_s.unwrap());
        let after_s = extreme_s(backward, 1.0, contact_s - 0.2, contact_s + 0.2) - contact_s;
        assert!((0.02..0.07).contains(&after_s), "{after_s}");
        assert!((extreme_s(backward, 1.0, off_s - 0.2, off_s + 0.2) - off_s).abs() < 0.06);
        let peak_dps = -at(backward, extreme_s(backward, -1.0, off_s, off_s + 0.4)).to_degrees();
        assert!((280.0..450.0).contains(&peak_dps), "{peak_dps}");
    }
}

#[test]
fn both_legs_are_the_two_sides_of_one_walk() {
    let mut params = WalkerParams::person(Gait::HemiplegicLeft, 3);
    let both = Walker::new(params.clone()).unwrap().simulate_legs(&plan()).unwrap();
    for (side, recording) in [(Side::Left, &both.left), (Side::Right, &both.right)] {
        params.side = side;
        let one = Walker::new(params.clone()).unwrap().simulate(&plan()).unwrap();
        assert!(one.recording == *recording && one.steps == both.steps);
    }
    let error = Walker::new(WalkerParams::default()).unwrap().simulate_legs(&plan()).unwrap_err();
    assert!(error.to_string().contains("thigh, shank, ankle or foot"));
}

#[test]
fn only_runners_fly_and_every_person_can_be_simulated() {
    for &gait in Gait::ALL {
        assert_eq!(gait.name().parse::<Gait>().unwrap(), gait);
        for person in 0..100 {
            let mut params = WalkerParams::person(gait, person);
            params.rate_hz = 10.0;
            let walk = Walker::new(params).unwrap().simulate_legs(&plan()).unwrap();
            for steps in walk.steps.windows(3) {
                let off_s = steps[0].toe_off_s.unwrap();
                assert!(steps[0].mid_stance_s.unwrap() < off_s && off_s < steps[2].time_s);
                assert_eq!(off_s < steps[1].time_s, gait == Gait::Running);
            }
        }
    }
}

#[test]
fn one_person_keeps_size_and_mounting_in_every_gait() {
    let traits = |gait, person| {
        let params = WalkerParams::person(gait, person);
        (params.height_m, params.leg_ranges, params.mounting_wxyz, params.right_mounting_wxyz)
    };
    assert_eq!(traits(Gait::Normal, 1), traits(Gait::Equinus, 1));
    assert_ne!(traits(Gait::Normal, 1), traits(Gait::Normal, 2));
}
