"""Run the gait-dsp benchmark and SciPy on the same signal, and print the ratios.

Usage: python scripts/compare_filtfilt.py [REGEX]

Each figure is the best of ten samples, which is the least disturbed by other load.
"""

import argparse
import json
import os
import subprocess
import tempfile
import timeit
from collections.abc import Callable
from pathlib import Path

import numpy as np
import scipy
from numpy.typing import NDArray
from scipy import ndimage, signal

ROOT = Path(__file__).resolve().parent.parent
RATE_HZ = 100.0
DAY_SAMPLES = 8_640_000
SAMPLES = 10
SAMPLE_S = 0.02

Job = Callable[[], object]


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
    }


def best_scipy_s(job: Job) -> float:
    calls = max(1, int(SAMPLE_S / timeit.timeit(job, number=1)))
    return min(timeit.repeat(job, number=calls, repeat=SAMPLES)) / calls


def best_rust_s(pattern: str) -> dict[str, float]:
    best = {}
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            ["cargo", "bench", "-p", "gait-benches", "--bench", "dsp", "--", pattern],
            cwd=ROOT,
            env={**os.environ, "CRITERION_HOME": folder},
            stdout=subprocess.DEVNULL,
            check=True,
        )
        for path in Path(folder).glob("dsp/*/new/sample.json"):
            sample = json.loads(path.read_text())
            best_ns = np.min(np.divide(sample["times"], sample["iters"]))
            best[path.parent.parent.name] = float(best_ns) / 1e9
    return best


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("regex", nargs="?", default=".", help="benchmarks to run")
    rust_s = best_rust_s(parser.parse_args().regex)
    if not rust_s:
        parser.error("no benchmark matches")
    print(f"| benchmark | gait-dsp, ms | SciPy {scipy.__version__}, ms | ratio |")
    print("|---|---|---|---|")
    for name, job in scipy_jobs().items():
        if name in rust_s:
            ours, theirs = 1e3 * rust_s[name], 1e3 * best_scipy_s(job)
            print(f"| {name} | {ours:.4g} | {theirs:.4g} | {theirs / ours:.1f} |")


if __name__ == "__main__":
    main()
