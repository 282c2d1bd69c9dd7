use approx::assert_relative_eq;
use gait_core::{Bout, Side, Stride};
use gait_spatiotemporal::{BoutSummary, StrideParameters};

/// Strides of 1 s. The left step takes 0.6 s and 0.4 m, and the right 0.4 s and 0.6 m.
fn limp(count: u32) -> Vec<StrideParameters> {
    let stride = |number: u32| {
        let (side, offset_s, step_s, stance_s, lengths_m) = match number % 2 {
            0 => (Side::Left, 0.0, 0.6, 0.55, [0.6, 0.4]),
            _ => (Side::Right, 0.4, 0.4, 0.7, [0.4, 0.6]),
        };
        let start_s = f64::from(number / 2) + offset_s;
        let mut stride = Stride::new(start_s, start_s + 1.0, Some(side));
        stride.opposite_contact_s = Some(stride.end_s - step_s);
        stride.toe_off_s = Some(start_s + stance_s);
        StrideParameters::new(&stride, lengths_m.map(Some)).unwrap()
    };
    (0..count).map(stride).collect()
}

#[test]
fn a_steady_limp_has_uneven_steps_and_even_strides() {
    let bout = BoutSummary::of_strides(&Bout::new(0.0, 5.0), 10, &limp(8));
    for (found, expected) in [
        (bout.step_time_sd_s, 0.1),
        (bout.step_time_cv_percent, 20.0),
        (bout.step_length_sd_m, 0.1),
        (bout.step_length_cv_percent, 20.0),
        (bout.stride_time_cv_percent, 0.0),
        (bout.stride_length_sd_m, 0.0),
        (bout.step_time_asymmetry_percent, 40.0),
        (bout.step_length_asymmetry_percent, -40.0),
        (bout.stance_asymmetry_percent, -24.0),
    ] {
        assert_relative_eq!(found.unwrap(), expected, epsilon = 1e-9);
    }
}

#[test]
fn strides_of_one_two_and_three_units() {
    let stride = |size: f64| {
        StrideParameters::new(&Stride::new(0.0, size, None), [Some(size / 4.0); 2]).unwrap()
    };
    let bout = BoutSummary::of_strides(&Bout::new(0.0, 6.0), 6, &[1.0, 2.0, 3.0].map(stride));
    let sd = (2.0_f64 / 3.0).sqrt();
    assert_relative_eq!(bout.stride_time_sd_s.unwrap(), sd);
    assert_relative_eq!(bout.stride_length_sd_m.unwrap(), sd / 2.0);
    assert_relative_eq!(bout.stride_length_cv_percent.unwrap(), 50.0 * sd);
    assert_eq!(bout.step_length_asymmetry_percent, None);
}

#[test]
fn too_few_strides_leave_spread_and_asymmetry_unknown() {
    let of = |count| BoutSummary::of_strides(&Bout::new(0.0, 5.0), 0, &limp(count));
    assert_eq!((of(5).step_time_asymmetry_percent, of(2).stride_time_sd_s), (None, None));
}
