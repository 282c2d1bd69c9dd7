"""Time gait-ml's 1D-CRNN and PyTorch's on simulated windows; print windows a second.

Usage: python scripts/compare_crnn.py [--threads N]

Fails unless inference is twice as fast as PyTorch's at its best batch size, and an epoch no slower.
Each time is the best of ten samples.
"""

import argparse
import sys
from functools import partial

import torch
from bench_timing import best_python_s, best_rust_s
from crnn_vectors import layers, logits, step

# As in benches/crnn.rs.
WINDOWS, SAMPLES, CHANNELS, BATCH = 1024, 100, 14, 64
INFERENCE_BATCHES = (32, 64, 128, 256, 1024)
MIN_RATIOS = {"predict": 2.0, "epoch": 1.0}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--threads", type=int, default=1, help="for both sides")
    threads = parser.parse_args().threads
    rust_s = best_rust_s("crnn", RAYON_NUM_THREADS=str(threads))
    torch.set_num_threads(threads)
    torch.set_flush_denormal(True)
    network = layers(CHANNELS)
    adam = torch.optim.Adam(network.parameters(), fused=True)
    windows = torch.randn(WINDOWS, SAMPLES, CHANNELS)
    labels = (torch.arange(WINDOWS) % 2).float()

    def predict(batch: int) -> None:
        network.eval()
        with torch.inference_mode():
            for part in windows.split(batch):
                logits(network, part).sigmoid()

    def epoch() -> None:
        network.train()
        for chosen in torch.randperm(WINDOWS).chunk(WINDOWS // BATCH):
            step(network, adam, windows[chosen], labels[chosen])

    torch_s = {
        "predict": min(best_python_s(partial(predict, batch)) for batch in INFERENCE_BATCHES),
        "epoch": best_python_s(epoch),
    }
    print(f"| windows/s, {threads} thread(s) | gait-ml | PyTorch {torch.__version__} | ratio |")
    print("|---|---|---|---|")
    for name, theirs in torch_s.items():
        ours = rust_s[name]
        print(f"| {name} | {WINDOWS / ours:,.0f} | {WINDOWS / theirs:,.0f} | {theirs / ours:.1f} |")
    for name, least in MIN_RATIOS.items():
        if torch_s[name] < least * rust_s[name]:
            sys.exit(f"{name} is less than {least} times as fast as PyTorch's")


if __name__ == "__main__":
    main()
