"""The figures of docs/fit.md.

usage: python benchmarks/fit.py [accuracy] [verdicts] [scale] [recordings] [--data FOLDER]

Without a part it runs all; `recordings` needs the folder with head_direction and linear_track.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
from simulation import Scene, order_error

import convex1d as c1

SHAPES = {"circle": "ring", "line": "line", "independent": "neither", "plane": "neither"}
# The defaults were chosen on the seeds below this one.
FIRST_SEED = 100


def random_scene(shape, seed):
    """A scene and a bin size."""
    rng = np.random.default_rng(1000 + seed)

    def between(low, high):
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    neurons = int(between(10, 80))
    scene = Scene(
        shape,
        neurons,
        width=between(max(0.07, 1.8 / neurons), 0.4),
        duration=between(300, 1200),
        peak_rate=between(4, 40),
        background=between(0.01, 0.15),
        speed=between(0.03, 0.3),
        variety=rng.uniform(0.15, 0.5),
        shared_gain=rng.uniform(0, 0.5),
        own_gain=rng.uniform(0, 0.4),
        bursts=rng.uniform(0, 1),
        untuned=int(neurons * rng.uniform(0, 0.2)),
        two_fields=int(neurons * rng.uniform(0, 0.1)),
    )
    if shape == "plane":  # so that fields cover about as much of it
        scene = replace(scene, width=0.7 * scene.width**0.5)
    return scene, float(rng.choice([0.02, 0.1, 0.25, 0.25, 0.5]))


def accuracy(arguments):
    flags = Counter()
    for space in ("circle", "line"):
        errors, placed = [], []
        for seed in range(FIRST_SEED, FIRST_SEED + 50):
            scene, bin_size = random_scene(space, seed)
            truth = scene.record(seed)
            found = c1.fit(truth.spikes, space=space, bin_size=bin_size)
            errors.append(order_error(found.positions, truth.at(found.times), space))
            placed.append(found.placed)
            kinds = ["one field"] * (scene.neurons - scene.untuned - scene.two_fields)
            kinds = ["untuned"] * scene.untuned + kinds + ["two fields"] * scene.two_fields
            flags.update((kind, str(found.flags.get(at))) for at, kind in enumerate(kinds, 1))
        middle, high, worst = 100 * np.quantile(errors, [0.5, 0.9, 1])
        print(
            f"{space}, {len(errors)} scenes: error in % of the space: median {middle:.1f}, "
            f"90th percentile {high:.1f}, worst {worst:.1f}; fewest placed {min(placed):.0%}"
        )
    for (kind, flag), cells in sorted(flags.items()):
        print(f"cells with {kind}, flagged {flag}: {cells}")


def verdicts(arguments):
    for shape, right in SHAPES.items():
        given = Counter()
        for seed in range(FIRST_SEED, FIRST_SEED + (6 if shape == "plane" else 12)):
            scene, bin_size = random_scene(shape, seed)
            found = c1.fit(scene.record(seed).spikes, bin_size=bin_size, controls=2)
            given[str(found.comparison.verdict)] += 1
        print(f"{shape} (ideally {right}): {dict(given)}", flush=True)


def scale(arguments):
    truth = Scene(neurons=200, duration=25_000, peak_rate=8).record()
    for space in ("circle", None):
        began, cpu = time.perf_counter(), time.process_time()
        found = c1.fit(truth.spikes, space=space)
        seconds, cpu = time.perf_counter() - began, time.process_time() - cpu
        error = order_error(found.positions, truth.at(found.times), "circle")
        print(f"space={space}: {found}, {seconds:.1f} s ({cpu:.1f} of CPU), {360 * error:.1f}°")


def recordings(arguments):
    for name, space in (("head_direction", "circle"), ("linear_track", "line")):
        folder = arguments.data / name
        times, truth = np.loadtxt(folder / "position.csv", delimiter=",", skiprows=1).T
        command = [sys.executable, "-m", "convex1d", "fit", folder / "spikes.csv", "--space", space]
        with tempfile.TemporaryDirectory() as scratch:
            began = time.perf_counter()
            subprocess.run([*command, "--positions", f"{scratch}/out.csv"], check=True)
            seconds = time.perf_counter() - began
            centres, found = np.genfromtxt(f"{scratch}/out.csv", delimiter=",", skip_header=1).T
        if space == "circle":
            turns = np.interp(centres, times, np.unwrap(truth)) / (2 * np.pi) % 1
            error = f"{360 * order_error(found, turns, space):.1f}°"
        else:
            pixels = order_error(found, np.interp(centres, times, truth), space)
            error = f"{pixels:.0f} of {np.ptp(truth):.0f} pixels"
        print(f"{name}: median error {error}, {seconds:.1f} s", flush=True)
        began = time.perf_counter()
        compared = subprocess.run([*command, "--compare"], check=True, capture_output=True)
        print(*compared.stdout.decode().splitlines()[:7], sep="\n")
        print(f"with --compare: {time.perf_counter() - began:.1f} s", flush=True)


def main():
    parts = {part.__name__: part for part in (accuracy, verdicts, scale, recordings)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    parser.add_argument("--data", type=Path)
    arguments = parser.parse_args()
    chosen = arguments.parts or [name for name in parts if arguments.data or name != "recordings"]
    if not set(chosen) <= set(parts) or ("recordings" in chosen and not arguments.data):
        parser.error(f"the parts are {', '.join(parts)}, and the last needs --data")
    for name in chosen:
        parts[name](arguments)


if __name__ == "__main__":
    main()
