//! `find_peaks` against its definition, written the slow way.

use gait_dsp::{PeakCriteria, find_peaks};
use proptest::{collection::vec, prelude::*};

fn maxima(signal: &[f64]) -> Vec<usize> {
    let middle = |first: usize| {
        let end = (first..signal.len()).find(|&index| signal[index] != signal[first])?;
        (signal[first - 1].max(signal[end]) < signal[first]).then_some((first + end - 1) / 2)
    };
    (1..signal.len()).filter_map(middle).collect()
}

fn valley<'a>(outward: impl Iterator<Item = &'a f64>, top: f64, window: usize) -> f64 {
    outward.take(window / 2 + 1).take_while(|&&sample| sample <= top).fold(top, |a, &b| a.min(b))
}

proptest! {
    #[test]
    fn a_random_walk_with_ties(
        moves in vec(-2..=2, 1..10_000), distance in 0..80_usize, window in 2..20_000_usize,
    ) {
        let mut level = 0;
        let signal: Vec<f64> = moves.iter().map(|by| { level += by; f64::from(level) }).collect();
        let mut by_height = maxima(&signal);
        by_height.sort_by(|&a, &b| signal[a].total_cmp(&signal[b]));
        let mut expected: Vec<(usize, Option<f64>)> = Vec::new();
        for &peak in by_height.iter().rev() {
            if expected.iter().all(|(other, _)| other.abs_diff(peak) >= distance) {
                let left = valley(signal[..=peak].iter().rev(), signal[peak], window);
                let right = valley(signal[peak..].iter(), signal[peak], window);
                expected.push((peak, Some(signal[peak] - left.max(right))));
            }
        }
        expected.sort_by_key(|&(peak, _)| peak);
        let criteria =
            PeakCriteria::default().min_distance(distance).min_width(0.0).prominence_window(window);
        let peaks = find_peaks(&signal, &criteria).unwrap();
        let found: Vec<_> = peaks.iter().map(|peak| (peak.index, peak.prominence)).collect();
        prop_assert_eq!(found, expected);
    }
}

/// A quadratic search would need some 1e11 steps for each of these.
#[test]
fn ramps_and_plateaus_of_a_million_samples() {
    const LEN: u32 = 1_000_001;
    let measured = PeakCriteria::default().min_width(0.0);
    for slope in [-1e-6, 0.0, 1e-6] {
        let teeth: Vec<f64> =
            (0..LEN).map(|at| f64::from(at % 2) + slope * f64::from(at)).collect();
        assert_eq!(find_peaks(&teeth, &measured).unwrap().len(), 500_000);
        assert_eq!(find_peaks(&teeth, &measured.min_distance(100_000)).unwrap().len(), 10);
    }
    let table: Vec<f64> = (0..LEN).map(|at| f64::from(at % (LEN - 1) != 0)).collect();
    let peaks = find_peaks(&table, &measured).unwrap();
    assert_eq!((peaks.len(), peaks[0].index, peaks[0].width), (1, 500_000, Some(999_999.0)));
}
