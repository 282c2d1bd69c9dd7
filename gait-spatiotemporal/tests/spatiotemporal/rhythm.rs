//! A trunk whose acceleration is a sum of known harmonics of a stride of 1.2 s.

use approx::assert_relative_eq;
use gait_core::{Recording, Step};
use gait_spatiotemporal::Rhythm;
use std::f64::consts::TAU;

fn trunk(rate_hz: f64) -> Recording {
    let axis = |level: f64, waves: [(f64, f64, f64); 2]| {
        let at = |sample: usize| {
            let phase = TAU * sample as f64 / rate_hz / 1.2;
            level + waves.iter().map(|(k, size, lag)| size * (k * phase - lag).cos()).sum::<f64>()
        };
        (0..60 * rate_hz as usize).map(at).collect()
    };
    // Forward acceleration opposes the vertical velocity, which lags its acceleration by a quarter.
    let forward = axis(0.0, [(2.0, -1.2, TAU / 4.0), (3.0, 0.4, 0.0)]);
    let sideways = axis(0.0, [(1.0, 1.0, 0.0), (4.0, 0.5, 0.0)]);
    let up = axis(9.81, [(2.0, 2.0, 0.0), (1.0, 0.5, 0.0)]);
    Recording::new(rate_hz, [up, forward, sideways]).unwrap()
}

fn contacts(first_s: f64, count: u32) -> Vec<Step> {
    (0..count).map(|step| Step::new(first_s + 0.6 * f64::from(step), None)).collect()
}

#[test]
fn ratios_are_those_of_the_amplitudes_and_regularity_that_of_the_powers() {
    for rate_hz in [25.0, 100.0] {
        let found = Rhythm::of_bout(trunk(rate_hz).span(), &contacts(12.0, 61)).unwrap();
        assert_eq!(found.len(), 2);
        for rhythm in found {
            assert_relative_eq!(rhythm.harmonic_ratio_vertical.unwrap(), 4.0, max_relative = 0.03);
            assert_relative_eq!(rhythm.harmonic_ratio_forward.unwrap(), 3.0, max_relative = 0.03);
            assert_relative_eq!(rhythm.harmonic_ratio_sideways.unwrap(), 2.0, max_relative = 0.03);
            assert_relative_eq!(rhythm.step_regularity.unwrap(), 3.75 / 4.25, epsilon = 0.01);
            assert_relative_eq!(rhythm.stride_regularity.unwrap(), 1.0, epsilon = 0.001);
        }
    }
}

#[test]
fn short_runs_contacts_outside_the_signal_and_stillness_give_no_figure() {
    let split = [contacts(10.0, 6), contacts(20.0, 6), contacts(58.0, 20)].concat();
    assert_eq!(Rhythm::of_bout(trunk(50.0).span(), &split).unwrap(), []);
    let weightless = Recording::new(50.0, [(); 3].map(|()| vec![0.0; 1000])).unwrap();
    let still = Rhythm::of_bout(weightless.span(), &contacts(2.0, 10)).unwrap()[0];
    assert_eq!((still.step_regularity, still.harmonic_ratio_vertical), (None, None));
}
