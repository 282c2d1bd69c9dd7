//! Orientation and gravity, on a simulated sensor that swings about a horizontal axis.

use approx::assert_abs_diff_eq;
use gait_core::{Gravity, Recording, STANDARD_GRAVITY_MPS2};
use gait_orient::{
    EulerAngles, Orientation, OrientationSource, Quaternion, QuaternionCensus, remove_gravity,
    restore_gravity,
};
use std::array::from_fn;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

const RATE_HZ: f64 = 100.0;
const LEN: usize = 1000;
const UP_MPS2: [f64; 3] = [0.0, 0.0, STANDARD_GRAVITY_MPS2];
/// Level, upside down, x up, and askew.
const MOUNTINGS: [EulerAngles; 4] = [
    EulerAngles::new(0.0, 0.0, 0.0),
    EulerAngles::new(0.0, 0.0, PI),
    EulerAngles::new(0.0, -FRAC_PI_2, 0.0),
    EulerAngles::new(2.0, 0.7, -1.9),
];

struct Swing {
    mounting: Quaternion,
    amplitude_rad: f64,
}

impl Swing {
    fn new(mounting: EulerAngles, amplitude_rad: f64) -> Self {
        Self { mounting: mounting.to_quaternion().unwrap(), amplitude_rad }
    }

    fn angle_rad(&self, sample: f64) -> f64 {
        self.amplitude_rad * (TAU * sample / RATE_HZ).sin()
    }

    fn truth(&self, sample: usize) -> Quaternion {
        let angle_rad = self.angle_rad(sample as f64);
        Quaternion::from_axis_angle([0.0, 1.0, 0.0], angle_rad).unwrap() * self.mounting
    }

    fn sensed(&self, world: impl Fn(f64) -> [f64; 3]) -> [Vec<f64>; 3] {
        channels(|sample| self.truth(sample).inverse().rotate(world(sample as f64)))
    }

    fn acc_only(&self) -> Recording {
        Recording::new(RATE_HZ, self.sensed(|_| UP_MPS2)).unwrap()
    }

    fn with_gyr(&self) -> Recording {
        let rate = |at| [0.0, (self.angle_rad(at) - self.angle_rad(at - 1.0)) * RATE_HZ, 0.0];
        self.acc_only().with_gyr_radps(self.sensed(rate)).unwrap()
    }

    fn with_quat(&self) -> Recording {
        let unnormalised = |sample| self.truth(sample).to_wxyz().map(|part| 3.0 * part);
        self.with_gyr().with_quat_wxyz(channels(unnormalised)).unwrap()
    }
}

fn channels<const N: usize>(sample: impl Fn(usize) -> [f64; N]) -> [Vec<f64>; N] {
    from_fn(|part| (0..LEN).map(|index| sample(index)[part]).collect())
}

#[test]
fn each_source_is_chosen_in_turn_and_removes_gravity() {
    for mounting in MOUNTINGS {
        let swing = Swing::new(mounting, 0.5);
        let zeros = swing.with_gyr().with_quat_wxyz(channels(|_| [0.0; 4])).unwrap();
        for (recording, source) in [
            (swing.with_quat(), OrientationSource::Device),
            (swing.with_gyr(), OrientationSource::Fusion),
            (zeros, OrientationSource::Fusion),
            (Swing::new(mounting, 0.0).acc_only(), OrientationSource::Tilt),
        ] {
            assert_eq!(Orientation::best(recording.span()).unwrap().source(), source);
            let removed = remove_gravity(recording.span()).unwrap();
            assert_eq!(removed.span().gravity(), Gravity::Removed);
            for axis in removed.span().acc_mps2() {
                assert_abs_diff_eq!(axis, &[0.0; LEN][..], epsilon = 0.01);
            }
        }
    }
}

#[test]
fn a_magnetic_field_gives_the_heading() {
    for mounting in MOUNTINGS {
        let swing = Swing::new(mounting, 0.5);
        let recording = swing.with_gyr().with_mag(swing.sensed(|_| [0.0, 20.0, -40.0])).unwrap();
        let fused = Orientation::from_fusion(recording.span()).unwrap();
        for (sample, found) in fused.quaternions().enumerate() {
            assert!(found.angle_to_rad(swing.truth(sample)) < 0.1f64.to_radians());
        }
    }
}

#[test]
fn tilt_has_the_true_pitch_and_roll_and_no_yaw() {
    let recording = Swing::new(EulerAngles::new(2.0, 0.7, -1.9), 0.0).acc_only();
    let euler = Orientation::from_tilt(recording.span()).unwrap().to_euler();
    let found = [euler.yaw_rad[9], euler.pitch_rad[9], euler.roll_rad[9]];
    assert_abs_diff_eq!(found[..], [0.0, 0.7, -1.9][..], epsilon = 1e-9);
}

#[test]
fn restoring_undoes_removing_and_neither_acts_twice() {
    let recording = Swing::new(MOUNTINGS[3], 0.5).with_quat();
    let span = recording.span().slice(100..400);
    let removed = remove_gravity(span).unwrap();
    assert_eq!(remove_gravity(removed.span()).unwrap(), removed);
    let restored = restore_gravity(removed.span()).unwrap();
    assert_eq!(restore_gravity(restored.span()).unwrap(), restored);
    assert_eq!(restored.span().start_s(), 1.0);
    let found = restored.span().acc_mps2().concat();
    assert_abs_diff_eq!(found[..], span.acc_mps2().concat()[..], epsilon = 1e-12);
}

#[test]
fn what_is_missing_is_named() {
    let swing = Swing::new(MOUNTINGS[0], 0.5);
    let removed = swing.with_gyr().with_gravity(Gravity::Removed);
    assert_eq!(
        restore_gravity(removed.span()).unwrap_err().to_string(),
        "restoring gravity needs the device's quaternions, but the recording has none"
    );
    let error = Orientation::best(removed.span()).unwrap_err();
    assert!(error.to_string().contains("includes gravity"));
    let zeros = removed.with_quat_wxyz(channels(|_| [0.0; 4])).unwrap();
    assert!(restore_gravity(zeros.span()).unwrap_err().to_string().ends_with("only zeros"));
    let error = Orientation::from_fusion(swing.acc_only().span()).unwrap_err();
    assert!(error.to_string().contains("gyroscope"));
    assert!(Orientation::best(swing.with_quat().span().slice(0..0)).is_err());
}

#[test]
fn a_dead_sensor_is_level_and_a_slow_one_is_not_fused() {
    let zeros = || channels(|_| [0.0; 3]);
    for (rate_hz, source) in [(10.0, OrientationSource::Fusion), (5.0, OrientationSource::Tilt)] {
        let recording = Recording::new(rate_hz, zeros()).unwrap().with_gyr_radps(zeros()).unwrap();
        let orientation = Orientation::best(recording.span()).unwrap();
        assert_eq!(orientation.source(), source);
        assert!(orientation.quaternions().all(|rotation| rotation == Quaternion::IDENTITY));
        assert_eq!(Orientation::from_fusion(recording.span()).is_ok(), rate_hz == 10.0);
    }
}

#[test]
fn zero_and_unnormalised_quaternions_are_counted() {
    let recording = Swing::new(MOUNTINGS[0], 0.0).acc_only();
    assert_eq!(QuaternionCensus::of(recording.span()), QuaternionCensus::default());
    let parts = channels(|sample| [[0.0, 1.0, 0.995, 0.9, 16384.0][sample % 5], 0.0, 0.0, 0.0]);
    let census = QuaternionCensus::of(recording.with_quat_wxyz(parts).unwrap().span());
    assert_eq!((census.total, census.zero, census.unnormalised), (1000, 200, 400));
}
