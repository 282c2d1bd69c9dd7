"""Run the gait-dsp benchmark, SciPy and PyWavelets on one signal, and print the ratios.

Usage: python scripts/compare_filtfilt.py [REGEX]

Each figure is the best of ten samples, which is the least disturbed by other load.
"""

import argparse

import numpy as np
import pywt
import scipy
from bench_timing import Job, best_python_s, best_rust_s
from numpy.typing import NDArray
from scipy import ndimage, signal, stats

RATE_HZ = 100.0
DAY_SAMPLES = 8_640_000


def simulated_day() -> NDArray[np.float64]:
    """The signal of benches/dsp.rs."""
    index = np.arange(DAY_SAMPLES, dtype=np.int64)
    phase = 2 * np.pi * index / RATE_HZ
    rhythm = (1 + 0.3 * np.sin(0.013 * phase)) * np.sin(1.8 * phase)
    noise = index**2 % 10_007 / 10_007 - 0.5
    return np.asarray(rhythm + 0.4 * np.sin(3.6 * phase) + 0.2 * noise)


def scipy_jobs() -> dict[str, Job]:
    day = simulated_day()
    bout = day[:30_000]
    stride = day[:110]
    six = np.tile(day, (6, 1))
    silence = np.concatenate([day[:1000], np.zeros(DAY_SAMPLES - 1000)])
    band_pass = signal.butter(4, [0.5, 3.0], "bandpass", fs=RATE_HZ, output="sos")
    low_pass = signal.butter(2, 3.0, fs=RATE_HZ, output="sos")
    return {
        "filtfilt_day": lambda: signal.sosfiltfilt(band_pass, day),
        "filtfilt_into_day": lambda: signal.sosfiltfilt(band_pass, day),
        "filtfilt_silent_day": lambda: signal.sosfiltfilt(band_pass, silence),
        "filtfilt_six_days": lambda: signal.sosfiltfilt(band_pass, six),
        "filtfilt_500": lambda: signal.sosfiltfilt(low_pass, day[:500]),
        "filtfilt_30000": lambda: signal.sosfiltfilt(low_pass, bout),
        "find_peaks_day": lambda: signal.find_peaks(day, height=0.2, distance=25, prominence=0.5),
        "gaussian_30000": lambda: ndimage.gaussian_filter1d(bout, 5.0),
        "moving_average_30000": lambda: ndimage.uniform_filter1d(bout, 101),
        "resample_20_hz_30000": lambda: signal.resample_poly(bout, 1, 5),
        "resample_80_hz_30000": lambda: signal.resample_poly(bout, 4, 5),
        "autocorrelation_30000": lambda: signal.correlate(bout, bout, method="fft"),
        "welch_day": lambda: signal.welch(day, RATE_HZ, nperseg=256),
        "dwt_day": lambda: pywt.dwt(day, "db4"),
        "dwt_into_day": lambda: pywt.dwt(day, "db4"),
        "stride_fft_110": lambda: np.abs(np.fft.rfft(stride)),
        "stride_welch_110": lambda: signal.welch(stride, RATE_HZ, nperseg=len(stride)),
        "stride_dwt_110": lambda: pywt.dwt(stride, "db4"),
        "stride_summary_110": lambda: stats.describe(stride),
        "stride_iqr_110": lambda: stats.iqr(stride),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("regex", nargs="?", default=".", help="benchmarks to run")
    rust_s = best_rust_s("dsp", parser.parse_args().regex)
    if not rust_s:
        parser.error("no benchmark matches")
    print(f"| benchmark | gait-dsp, ms | SciPy {scipy.__version__} or PyWavelets, ms | ratio |")
    print("|---|---|---|---|")
    for name, job in scipy_jobs().items():
        if name in rust_s:
            ours, theirs = 1e3 * rust_s[name], 1e3 * best_python_s(job)
            print(f"| {name} | {ours:.4g} | {theirs:.4g} | {theirs / ours:.1f} |")


if __name__ == "__main__":
    main()
