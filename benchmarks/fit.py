"""The figures of docs/reference/performance.md.

usage: python benchmarks/fit.py [accuracy] [verdicts] [scale] [recordings] [--data FOLDER]
                                [--controls N] [--seeds N] [--scenes N] [--only TEXT]

Without a part it runs all; `recordings` needs the folder that holds those of RECORDINGS.
`--only` keeps the kinds of scene, or the recordings, whose names contain the text.
"""

import argparse
import time
import warnings
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
from simulation import Scene, order_error

import convex1d as c1

# For each kind of scene, its right verdict or None if the shape tells, and its shapes in turn.
KINDS = {
    "rings": ("ring", ["circle"]),
    "lines": ("line", ["line"]),
    "planes": ("neither", ["plane"]),
    "tracks": ("ring", ["track"]),
    "one-way trials": ("line", ["runs"]),
    "one-way trials, not given": ("line", ["runs"]),
    "rings with a part unobserved": ("line", ["circle"]),
    "rings seldom closed": ("ring", ["circle"]),
    "stars": ("neither", ["star"]),
    "mazes": ("neither", ["maze"]),
    "figures of eight": ("neither", ["eight"]),
    "long rests": (None, ["track", "circle", "line"]),
    "drifting rates": (None, ["track", "circle", "line"]),
    "independent cells": ("neither", ["independent"]),
    "few cells": (None, ["circle", "line", "track", "plane"]),
    "short sessions": (None, ["circle", "line", "track", "plane"]),
    "tracks with rest at the ends": ("ring", ["track"]),
    "tracks with the turns cut out": ("ring", ["track"]),
    "rings with a part cut out": ("line", ["circle"]),
}
# The activity cannot show the right verdict of these, so the best outcome is "not settled".
HIDDEN = ("one-way trials, not given", "rings with a part cut out", "independent cells")
TURN = 2 * np.pi
# The right verdict, and how to read the file.
RECORDINGS = {
    "head_direction/spikes.csv": ("ring", {}),
    "hd_heldout/spikes.csv": ("ring", {}),
    "hd_rem/spikes.csv": ("ring", {}),
    "native/neurosuite": ("ring", {"epoch": (600, 1200)}),
    "fly/traces.csv": ("ring", {}),
    "circular_track/spikes.csv": ("ring", {"bin_size": 0.1}),
    "track160/spikes.csv": ("ring", {"bin_size": 0.1}),
    "linear_track/spikes.csv": ("ring", {}),
    "long_track/spikes.csv": ("ring", {}),
    "drifting_track/spikes.csv": ("ring", {}),
    "one_way_runs/traces.csv": ("line", {"trials": "one_way_runs/trials.csv"}),
    "four_reaches/counts.csv": ("neither", {}),
    "open_field/spikes.csv": ("neither", {}),
    "open_field2/spikes.csv": ("neither", {}),
    "w_maze/spikes.csv": ("neither", {}),
}
# Of the position, where one coordinate was measured.
PERIODS = {
    **dict.fromkeys(["head_direction", "hd_heldout", "circular_track"], TURN),
    **dict.fromkeys(["track160", "linear_track", "long_track", "drifting_track", "one_way_runs"]),
}
# The model and the verdict's thresholds were chosen on the seeds below these.
FIRST_FIT_SEED, FIRST_VERDICT_SEED = 100, 5000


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


def recording_of_kind(kind, seed):
    """The right verdict, the spikes, and the options of `fit`."""
    verdict, shapes = KINDS[kind]
    shape = shapes[seed % len(shapes)]
    seed += 10_000 * list(KINDS).index(kind)
    scene, bin_size = random_scene(shape, seed)
    rng = np.random.default_rng(seed)
    scene = replace(scene, arms=int(rng.integers(3, 6)), both_ways=rng.uniform(0, 0.5))
    if shape not in ("track", "maze"):
        scene = replace(scene, both_ways=0)
    if kind == "long rests":
        scene = replace(scene, rest=rng.uniform(0.3, 0.6))
    elif kind == "tracks with rest at the ends":
        scene = replace(scene, rest=rng.uniform(0.3, 0.7), rests_at_ends=True)
    elif kind == "drifting rates" or (kind == "independent cells" and seed % 2):
        scene = replace(scene, drift=rng.uniform(0.7, 2))
    elif kind == "rings seldom closed":
        scene = replace(scene, barrier=rng.uniform(0.8, 0.97))
    elif kind == "few cells":
        scene = replace(scene, neurons=int(rng.integers(4, 10)), untuned=0, two_fields=0)
    elif kind == "short sessions":
        scene, bin_size = replace(scene, duration=rng.uniform(50, 120)), 0.1
    truth, options = scene.record(seed), {"bin_size": bin_size}
    spikes = truth.spikes
    if kind == "tracks with the turns cut out":
        spikes = truth.joined(abs(truth.positions - 0.5) < rng.uniform(0.35, 0.45))
    elif kind == "rings with a part cut out":
        spikes = truth.joined(truth.positions < 0.7)
    elif kind == "one-way trials" or (kind == "stars" and seed % 2):
        options["trials"] = truth.trials
    elif kind == "rings with a part unobserved":
        seen = np.r_[False, truth.positions < 0.7, False]
        edges = np.append(truth.times, scene.duration)[np.flatnonzero(np.diff(seen))]
        options["epoch"] = edges.reshape(-1, 2)
    return verdict or {"line": "line", "plane": "neither"}.get(shape, "ring"), spikes, options


def accuracy(arguments):
    flags = Counter()
    for space in ("circle", "line"):
        errors, placed = [], []
        for seed in range(FIRST_FIT_SEED, FIRST_FIT_SEED + 50):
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


def outcome(compared, right):
    if compared.settled:
        return "settled" if compared.verdict == right else "SETTLED AND WRONG"
    return "leans right" if compared.verdict == right else "leans wrong"


def failed(compared):
    return [f"{check.name} {check.found:.3g}" for check in compared.checks if not check.passed]


def verdicts(arguments):
    given = {kind: Counter() for kind in KINDS if arguments.only in kind}
    for seed in range(FIRST_VERDICT_SEED, FIRST_VERDICT_SEED + arguments.scenes):
        for kind, tally in given.items():
            right, spikes, options = recording_of_kind(kind, seed)
            compared = c1.fit(spikes, controls=arguments.controls, **options).comparison
            tally[outcome(compared, right)] += 1
            print(f"{kind}, {seed}: {outcome(compared, right)}", failed(compared), flush=True)
    for kind, tally in given.items():
        print(f"{kind}: {dict(tally)}")
    shown = (tally for kind, tally in given.items() if kind not in HIDDEN)
    print("all that can be settled:", dict(sum(shown, Counter())))
    print("all:", dict(sum(given.values(), Counter())))


def scale(arguments):
    truth = Scene(neurons=200, duration=25_000, peak_rate=8).record()
    for space in ("circle", None):
        began, cpu = time.perf_counter(), time.process_time()
        found = c1.fit(truth.spikes, space=space)
        seconds, cpu = time.perf_counter() - began, time.process_time() - cpu
        error = order_error(found.positions, truth.at(found.times), "circle")
        print(f"space={space}: {found}, {seconds:.1f} s ({cpu:.1f} of CPU), {360 * error:.1f}°")


def recordings(arguments):
    for name, (right, options) in RECORDINGS.items():
        if arguments.only not in name:
            continue
        trials = {"trials": arguments.data / options["trials"]} if "trials" in options else {}
        recording = c1.read_recording(arguments.data / name, **options | trials)
        fits = compare_over_seeds(name, right, recording, arguments)
        folder = (arguments.data / name).parent
        if folder.name not in PERIODS:
            continue
        period = PERIODS[folder.name]
        times, values = np.loadtxt(folder / "position.csv", delimiter=",", skiprows=1).T[:2]
        unit = 1 if period is None else 360 / period
        calibrations = [found.calibrated(times, values, period).calibration for found in fits]
        print("  calibrated error", spread(unit * each.median_error for each in calibrations))
        print("  chance", spread(unit * each.chance_error for each in calibrations))
        if folder.name == "linear_track":
            with warnings.catch_warnings(record=True, action="always") as remarks:
                lines = [
                    c1.fit(recording, space="line", seed=seed) for seed in range(arguments.seeds)
                ]
            loops = sum("round a loop" in str(remark.message) for remark in remarks)
            truth = np.interp(recording.times, times, values)
            errors = (order_error(found.positions, truth, "line") for found in lines)
            print(f"  forced onto a line, {loops} warnings; by rank", spread(errors))


def compare_over_seeds(name, right, recording, arguments):
    began = time.process_time()
    fits = [
        c1.fit(recording, controls=arguments.controls, seed=seed) for seed in range(arguments.seeds)
    ]
    seconds = (time.process_time() - began) / len(fits)
    compared = [found.comparison for found in fits]
    given = Counter(f"{outcome(each, right)}, {each.verdict} ({each.reason})" for each in compared)
    print(f"{name}: {dict(given)}, {seconds:.1f} s of CPU each")
    print("  not met:", [failed(each) for each in compared])
    print("  agreement", spread(each.agreement for each in compared))
    print("  unevenness", spread(each.unevenness for each in compared))
    print("  placed", spread(found.placed for found in fits), flush=True)
    return fits


def spread(values):
    values = list(values)
    return f"{min(values):.3f} to {max(values):.3f}"


def main():
    parts = {part.__name__: part for part in (accuracy, verdicts, scale, recordings)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    parser.add_argument("--data", type=Path)
    parser.add_argument("--controls", type=int, default=1)
    parser.add_argument("--scenes", type=int, default=12, help="of each kind")
    parser.add_argument("--seeds", type=int, default=5, help="for each recording")
    parser.add_argument("--only", default="")
    arguments = parser.parse_args()
    chosen = arguments.parts or [name for name in parts if arguments.data or name != "recordings"]
    if not set(chosen) <= set(parts) or ("recordings" in chosen and not arguments.data):
        parser.error(f"the parts are {', '.join(parts)}, and the last needs --data")
    warnings.simplefilter("ignore", UserWarning)
    for name in chosen:
        parts[name](arguments)


if __name__ == "__main__":
    main()
