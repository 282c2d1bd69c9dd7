use crate::physics::{
    RATE_HZ, assert_gyroscope_follows_orientation, integrate, orientation, world,
};
use crate::truth::simulate;
use gait_core::Placement;
use gait_sim::{Activity, Walker, WalkerParams};

#[test]
fn a_turn_bends_the_path_of_every_sensor_without_a_stop() {
    let (rest, straight) = (Activity::rest(1.0), Activity::walk(6.0));
    for &placement in Placement::ALL {
        for angle_deg in [90.0, -180.0] {
            let plan = [rest, straight, Activity::turn(2.5, angle_deg), straight, rest];
            let walk = simulate(&plan, |p| {
                (p.placement, p.rate_hz, p.noise_mps2) = (placement, RATE_HZ, 0.0)
            });
            assert_eq!((walk.bouts.len(), walk.turns.len()), (1, 1));
            let turn = walk.turns[0];
            assert_eq!((turn.start_s, turn.end_s, turn.angle_deg), (7.0, 9.5, angle_deg));
            assert_gyroscope_follows_orientation(&walk, 0.05);

            let (sin, cos) = angle_deg.to_radians().sin_cos();
            let facing = orientation(&walk, (16.4 * RATE_HZ) as usize);
            assert!((facing[0][0] - cos).hypot(facing[1][0] - sin) < 1e-9, "{placement}");
            let [x, y] = [0, 1].map(|axis| integrate(&world(&walk, axis)));
            assert!(x.last().unwrap().hypot(*y.last().unwrap()) < 0.01, "{placement}");
            // Two strides at 110 steps of 0.7 m a minute.
            let later = (11.0 * RATE_HZ) as usize..((11.0 + 240.0 / 110.0) * RATE_HZ) as usize;
            let [dx, dy] = [x, y].map(|speed| speed[later.clone()].iter().sum::<f64>() / RATE_HZ);
            assert!((dx - 2.8 * cos).hypot(dy - 2.8 * sin) < 0.3, "{placement}: {dx}, {dy}");
        }
    }
}

#[test]
fn a_turn_alone_is_a_bout() {
    let plan = [Activity::turn(3.0, 120.0), Activity::rest(1.0)];
    let walk = simulate(&plan, |p| {
        (p.placement, p.rate_hz, p.noise_mps2) = (Placement::Foot, RATE_HZ, 0.0)
    });
    assert_eq!((walk.bouts[0].start_s, walk.bouts[0].end_s), (0.0, 3.0));
    assert_gyroscope_follows_orientation(&walk, 0.05);
}

#[test]
fn impossible_turns_are_named() {
    let walker = Walker::new(WalkerParams::default()).unwrap();
    for (seconds, angle_deg, said) in [
        (f64::NAN, 90.0, "a turn in seconds"),
        (2.0, f64::NAN, "a turn in degrees"),
        (2.0, 900.0, "a turn in degrees"),
        (0.5, 90.0, "a bout with a turn"),
    ] {
        let error = walker.simulate(&[Activity::turn(seconds, angle_deg)]).unwrap_err();
        assert!(error.to_string().contains(said), "{error}");
    }
}
