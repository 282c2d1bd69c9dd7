//! Speed of `gait-dsp` on one thread. `scripts/compare_filtfilt.py` times SciPy on the same
//! signal under the same names.

use std::f64::consts::TAU;
use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, SamplingMode};
use gait_dsp::{
    Band, Cwt, Daubechies, FftScratch, PeakCriteria, RealFft, Result, Sos, Summary, Wavelet, Welch,
    autocorrelation, find_peaks, gaussian_smooth, interquartile_range, moving_average, resample,
};

const RATE_HZ: f64 = 100.0;
const DAY_SAMPLES: usize = 8_640_000;

/// A simulated step rhythm with a harmonic, a slow swell, and a fast chirp that acts as noise.
fn simulated_day() -> Vec<f64> {
    let sample = |index: usize| {
        let phase = TAU * index as f64 / RATE_HZ;
        let noise = (index as u64).pow(2) % 10_007;
        (1.0 + 0.3 * (0.013 * phase).sin()) * (1.8 * phase).sin()
            + 0.4 * (3.6 * phase).sin()
            + 0.2 * (noise as f64 / 10_007.0 - 0.5)
    };
    (0..DAY_SAMPLES).map(sample).collect()
}

/// Runs `job` once first, so that an error ends the benchmark and is not what gets timed.
fn measure<T>(
    criterion: &mut Criterion,
    name: &str,
    mut job: impl FnMut() -> Result<T>,
) -> Result<()> {
    job()?;
    let mut group = criterion.benchmark_group("dsp");
    group.sampling_mode(SamplingMode::Flat);
    group.bench_function(name, |bencher| bencher.iter(|| black_box(job())));
    group.finish();
    Ok(())
}

/// What a stride's features call, planning included, at an even, an odd and a prime length.
fn measure_strides(criterion: &mut Criterion, day: &[f64]) -> Result<()> {
    let (output, detail, scratch) = (&mut Vec::new(), &mut Vec::new(), &mut FftScratch::default());
    for len in [110, 111, 107] {
        // A new stride for each call, or the processor would learn the branches of one.
        let mut strides = day[..200_000].chunks_exact(len).cycle();
        let mut next = || strides.next().unwrap_or_default();
        measure(criterion, &format!("stride_fft_{len}"), || {
            RealFft::new(len)?.magnitudes_into(next(), output, scratch)
        })?;
        measure(criterion, &format!("stride_welch_{len}"), || {
            Welch::new(256, RATE_HZ)?.density_into(next(), output, scratch)
        })?;
        if len == 110 {
            measure(criterion, "stride_dwt_110", || {
                Daubechies::new(4)?.dwt_into(next(), output, detail)
            })?;
            measure(criterion, "stride_summary_110", || Summary::of(next()))?;
            measure(criterion, "stride_iqr_110", || Ok(interquartile_range(next())))?;
        }
    }
    Ok(())
}

fn main() -> Result<()> {
    let criterion = &mut Criterion::default()
        .sample_size(10)
        .nresamples(2000)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(500))
        .configure_from_args();
    let day = simulated_day();
    let band_pass = Sos::butterworth(4, Band::BandPass(0.5, 3.0), RATE_HZ)?;
    let low_pass = Sos::butterworth(2, Band::LowPass(3.0), RATE_HZ)?;
    let mut buffer = vec![0.0; DAY_SAMPLES];

    measure(criterion, "filtfilt_day", || band_pass.filtfilt(&day))?;
    measure(criterion, "filtfilt_into_day", || band_pass.filtfilt_into(&day, &mut buffer))?;
    let mut silence = vec![0.0; DAY_SAMPLES];
    silence[..1000].copy_from_slice(&day[..1000]);
    measure(criterion, "filtfilt_silent_day", || band_pass.filtfilt(&silence))?;
    let channels: [Vec<f64>; 6] = std::array::from_fn(|_| day.clone());
    let channels = channels.each_ref().map(Vec::as_slice);
    measure(criterion, "filtfilt_six_days", || band_pass.filtfilt_channels(channels))?;
    for len in [500, 30_000] {
        measure(criterion, &format!("filtfilt_{len}"), || low_pass.filtfilt(&day[..len]))?;
    }

    let steps = PeakCriteria::default().min_height(0.2).min_distance(25).min_prominence(0.5);
    measure(criterion, "find_peaks_day", || find_peaks(&day, &steps))?;
    let bout = &day[..30_000];
    measure(criterion, "gaussian_30000", || gaussian_smooth(bout, 5.0))?;
    measure(criterion, "moving_average_30000", || moving_average(bout, 101))?;
    measure(criterion, "resample_20_hz_30000", || resample(bout, RATE_HZ, 20.0))?;
    measure(criterion, "resample_80_hz_30000", || resample(bout, RATE_HZ, 80.0))?;
    for from_hz in [100.0, 80.0, 50.0, 32.0, 25.0, 12.5] {
        let name = format!("resample_{from_hz}_to_10_hz_30000");
        measure(criterion, &name, || resample(bout, from_hz, 10.0))?;
    }
    let slow = resample(&day[..35_000], RATE_HZ, 10.0)?;
    for (band, lowest_hz) in [("step", 0.75), ("stride", 0.375)] {
        let centres_hz: Vec<_> =
            (0..45).map(|i| lowest_hz * (f64::from(i) / 24.0).exp2()).collect();
        let cwt = Cwt::new(Wavelet::Morse { gamma: 3.0, beta: 40.0 }, &centres_hz, 10.0)?;
        for len in [100, 3500] {
            let name = format!("mean_power_{band}_{len}");
            measure(criterion, &name, || cwt.mean_power(&slow[..len], 10))?;
        }
    }
    measure(criterion, "autocorrelation_30000", || autocorrelation(bout, 300))?;

    let (welch, db4) = (Welch::new(256, RATE_HZ)?, Daubechies::new(4)?);
    measure(criterion, "welch_day", || welch.density(&day))?;
    measure(criterion, "dwt_day", || db4.dwt(&day))?;
    measure(criterion, "dwt_into_day", || db4.dwt_into(&day, &mut buffer, &mut silence))?;
    measure_strides(criterion, &day)?;
    criterion.final_summary();
    Ok(())
}
