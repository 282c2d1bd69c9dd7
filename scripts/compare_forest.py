"""Run the wrist benchmark and Forest on the same simulated signal, and print the ratios.

Needs `pip install beiwe-forest`. The benchmark's day is one hour repeated 24 times. Forest is timed
on that hour, with its default parameters, and its time is multiplied by 24. Each figure is the
best of its samples: ten of ours, three of Forest's. Fails if a ratio is below the required one.
"""

import argparse
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

import numpy as np
from bench_timing import best_python_s, best_rust_s
from forest.oak.base import find_walking, preprocess_bout

RATE_HZ = 100.0
DAY_SAMPLES = 8_640_000
STANDARD_GRAVITY_MPS2 = 9.80665
FOREST_SAMPLES = 3
LEAST_RATIO = 30


def main() -> int:
    argparse.ArgumentParser(description=__doc__).parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "hour.f64"
        rust_s = best_rust_s("wrist", WRIST_HOUR_FILE=str(path))
        hour_g = np.fromfile(path, dtype="<f8").reshape(3, -1) / STANDARD_GRAVITY_MPS2
    time_s = np.arange(hour_g.shape[1]) / RATE_HZ
    hour_s = best_python_s(
        lambda: find_walking(preprocess_bout(time_s, *hour_g)[1]), FOREST_SAMPLES
    )
    repeats = DAY_SAMPLES / len(time_s)
    forest_s = hour_s * repeats

    print(f"Forest took {hour_s:.3g} s for one hour, which is multiplied by {repeats:g}.\n")
    print(f"| benchmark | gait-pipeline, s | Forest {version('beiwe-forest')}, s | ratio |")
    print("|---|---|---|---|")
    for name, ours_s in sorted(rust_s.items()):
        print(f"| {name} | {ours_s:.3g} | {forest_s:.3g} | {forest_s / ours_s:.1f} |")
    if forest_s < LEAST_RATIO * max(rust_s.values()):
        print(f"A ratio is below the required {LEAST_RATIO}.", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
