"""Run gait-ml's extra trees and scikit-learn's on one simulated table; print scores and times.

Usage: python scripts/compare_trees.py [--threads N]

Fails if the macro F1 on rows left out, averaged over five seeds, differs by more than 0.01.
Each time is the best of ten samples.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np
import sklearn
from bench_timing import Job, best_python_s, best_rust_s
from sklearn.datasets import make_classification
from sklearn.ensemble import ExtraTreesClassifier
from sklearn.metrics import f1_score

# As in benches/trees.rs.
ROWS, FEATURES, CLASSES, SEEDS = 3500, 208, 6, 5
TEST_ROWS = 10_000
MAX_F1_DIFFERENCE = 0.01


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--threads", type=int, default=1, help="for both sides")
    threads = parser.parse_args().threads
    # Most stride features are combinations of a few traits.
    x, y = make_classification(
        ROWS + TEST_ROWS,
        FEATURES,
        n_informative=20,
        n_redundant=140,
        n_classes=CLASSES,
        class_sep=1.5,
        random_state=0,
    )
    with tempfile.TemporaryDirectory() as folder:
        rows = np.column_stack([x, y]).astype("<f8")
        rows[:ROWS].tofile(Path(folder, "train.f64"))
        rows[ROWS:].tofile(Path(folder, "test.f64"))
        rust_s = best_rust_s("trees", GAIT_TREES_FOLDER=folder, RAYON_NUM_THREADS=str(threads))
        probabilities = np.fromfile(Path(folder, "probabilities.f64"), "<f8")
    train = x[:ROWS].astype(np.float32)

    def fit(seed: int = 0) -> ExtraTreesClassifier:
        return ExtraTreesClassifier(100, random_state=seed, n_jobs=threads).fit(train, y[:ROWS])

    models = [fit(seed) for seed in range(SEEDS)]
    ours_f1, theirs_f1 = (
        np.mean([f1_score(y[ROWS:], classes, average="macro") for classes in seeds])
        for seeds in (
            probabilities.reshape(SEEDS, TEST_ROWS, CLASSES).argmax(axis=2),
            [model.predict(x[ROWS:]) for model in models],
        )
    )
    print(f"| {threads} thread(s) | gait-ml | scikit-learn {sklearn.__version__} | ratio |")
    print("|---|---|---|---|")
    print(f"| macro F1 | {ours_f1:.4f} | {theirs_f1:.4f} | |")
    jobs: dict[str, Job] = {"fit": fit, "predict": lambda: models[0].predict_proba(train)}
    for name, job in jobs.items():
        ours, theirs = 1e3 * rust_s[name], 1e3 * best_python_s(job)
        print(f"| {name}, ms | {ours:.4g} | {theirs:.4g} | {theirs / ours:.1f} |")
    if abs(ours_f1 - theirs_f1) > MAX_F1_DIFFERENCE:
        sys.exit(f"the scores differ by more than {MAX_F1_DIFFERENCE}")


if __name__ == "__main__":
    main()
