use gait_dsp::{Band, Padding, Sos};
use proptest::{collection::vec, prelude::*};

use crate::{assert_close, sine};

fn filters() -> impl Strategy<Value = Sos> {
    (1..=9_usize, 0..4_usize, 1.0..20.0, 2.0..25.0).prop_map(|(order, kind, low, width)| {
        let high: f64 = low + width;
        let bands = [
            Band::LowPass(low),
            Band::HighPass(low),
            Band::BandPass(low, high),
            Band::BandStop(low, high),
        ];
        Sos::butterworth(order, bands[kind], 100.0).unwrap().with_padding(Padding::Odd(30))
    })
}

proptest! {
    #[test]
    fn a_sine_keeps_its_phase(sos in filters(), frequency_hz in 0.5..49.0) {
        let signal = sine(frequency_hz, 100.0, 12_000);
        let gain = sos.frequency_response(frequency_hz).unwrap().norm_sqr();
        let expected: Vec<f64> = signal[5800..6200].iter().map(|sample| gain * sample).collect();
        assert_close(&sos.filtfilt(&signal).unwrap()[5800..6200], &expected, 1e-8);
    }

    #[test]
    fn filtering_is_linear(
        sos in filters(), pairs in vec((-1.0..1.0, -1.0..1.0), 1..300), scale in -9.0..9.0_f64,
    ) {
        let mix = |a: &[f64], b: &[f64]| -> Vec<f64> {
            a.iter().zip(b).map(|(a, b)| scale * a + b).collect()
        };
        let (a, b): (Vec<f64>, Vec<f64>) = pairs.into_iter().unzip();
        let [of_a, of_b, of_mix] = sos.filtfilt_channels([&a, &b, &mix(&a, &b)]).unwrap();
        assert_close(&of_mix, &mix(&of_a, &of_b), 1e-9);
    }

    #[test]
    fn a_constant_stays_constant(sos in filters(), level in -20.0..20.0, len in 1..5000_usize) {
        let gain = sos.frequency_response(0.0).unwrap().norm().round();
        let mut output = vec![f64::NAN; len];
        sos.filtfilt_into(&vec![level; len], &mut output).unwrap();
        assert_close(&output, &vec![gain * level; len], 1e-9);
    }

    #[test]
    fn a_stream_may_be_cut_anywhere(
        sos in filters(), mut whole in vec(-1.0..1.0, 0..400), block in 1..50_usize,
    ) {
        let (mut cut, mut filter) = (whole.clone(), sos.causal());
        sos.causal().process(&mut whole).unwrap();
        cut.chunks_mut(block).for_each(|block| filter.process(block).unwrap());
        assert_close(&cut, &whole, 1e-9);
    }
}

#[test]
fn a_narrow_band_at_a_tenth_of_a_hertz_passes_its_centre() {
    let sos = Sos::butterworth(4, Band::BandPass(0.08, 0.125), 500.0).unwrap();
    let signal = sine(0.1, 500.0, 600_000);
    let raised: Vec<f64> = signal.iter().map(|sample| sample + 9.81).collect();
    let middle = 290_000..310_000;
    assert_close(&sos.filtfilt(&raised).unwrap()[middle.clone()], &signal[middle], 1e-7);
}

#[test]
fn the_highest_order_passes_its_band() {
    let signal = sine(10.0, 100.0, 40_000);
    let middle = 19_000..21_000;
    for band in [
        Band::LowPass(20.0),
        Band::HighPass(2.0),
        Band::BandPass(2.0, 30.0),
        Band::BandStop(20.0, 30.0),
        Band::BandStop(1.0, 5.0),
    ] {
        let output = Sos::butterworth(64, band, 100.0).unwrap().filtfilt(&signal).unwrap();
        assert_close(&output[middle.clone()], &signal[middle.clone()], 1e-6);
    }
}

#[test]
fn silence_decays_to_zero_and_not_to_subnormals() {
    let mut signal = vec![0.0; 200_000];
    signal[100] = 1.0;
    let sos = Sos::butterworth(4, Band::BandPass(0.5, 3.0), 100.0).unwrap();
    assert!(sos.filtfilt(&signal).unwrap()[100_000..].iter().all(|&sample| sample == 0.0));
}
