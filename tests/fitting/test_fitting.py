import subprocess
import sys
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from simulation import Scene, order_error
from threadpoolctl import threadpool_info, threadpool_limits

from convex1d import Field, InputError, OutOfTime, bin_spikes, code_from_fields, fit

SMALL = Scene(neurons=16, duration=200, speed=0.15)


def error(found, truth):
    return order_error(found.positions, truth.at(found.times), found.space)


@pytest.fixture(scope="module", params=["circle", "line"])
def mixed(request):
    """Neurons 1 and 2 are untuned, 24 has two fields, 25 is silent and 26 fires twice."""
    scene = Scene(request.param, neurons=24, shared_gain=0.3, bursts=0.5, untuned=2, two_fields=1)
    truth = scene.record(1)
    return truth, fit([*truth.spikes, [], [3.0, 200.0]], space=request.param)


@pytest.mark.slow
def test_positions_follow_the_truth(mixed):
    truth, found = mixed
    assert error(found, truth) < 0.025
    assert found.placed > 0.95
    assert 0 <= np.nanmin(found.positions) < np.nanmax(found.positions) < 1


@pytest.mark.slow
def test_a_field_holds_the_positions_at_its_true_centre(mixed):
    truth, found = mixed
    for neuron in range(3, 24):
        at_centre = abs(truth.at(found.times) - truth.centres[neuron - 1]) < 0.02
        assert np.mean([x in found.fields[neuron] for x in found.positions[at_centre]]) > 0.75
        assert np.mean([x in found.fields[neuron] for x in found.positions]) < 0.5


def test_cells_that_fit_no_single_field_are_flagged(mixed):
    _, found = mixed
    doubts = {24: "several fields", 25: "silent", 26: "uncertain"}
    assert found.flags == {1: "untuned", 2: "untuned", **doubts}
    assert found.fields[25] == Field.EMPTY
    assert max(found.quality[n] for n in (1, 2, 25)) < 0.02
    assert min(found.quality[n] for n in range(3, 24)) > 0.1


def test_the_code_is_what_the_fields_show_at_the_positions(mixed):
    _, found = mixed
    placed = found.positions[~np.isnan(found.positions)]
    around = 1 if found.space == "circle" else None
    assert found.code == code_from_fields(found.fields, circumference=around, at=placed)
    assert (found.result.status, found.result.space) == ("realizable", found.space)


def test_tuning_is_in_spikes_a_bin(mixed):
    _, found = mixed
    cells = (found.positions[~np.isnan(found.positions)] * 64).astype(int)
    means = found.recording.counts.mean(axis=0)
    assert found.tuning[:, cells].mean(axis=1) == pytest.approx(means, rel=0.15, abs=0.001)


@pytest.mark.slow
def test_a_seed_repeats_the_fit_whatever_the_form_of_the_input():
    spikes = SMALL.record().spikes
    first = fit(spikes, space="circle", seed=3)
    for same in ([train[::-1] for train in spikes], bin_spikes(spikes), first.recording.counts):
        again = fit(same, space="circle", seed=3)
        np.testing.assert_array_equal(again.positions, first.positions)
        assert again.fields == first.fields


@pytest.mark.parametrize(
    ("changes", "bin_size"),
    [
        ({"neurons": 50, "width": 0.05}, 0.25),
        ({"width": 0.5, "peak_rate": 40}, 0.25),
        ({"shared_gain": 0.9, "peak_rate": 30}, 0.25),
        ({"neurons": 30, "two_fields": 4}, 0.25),
        ({}, 0.005),
    ],
)
@pytest.mark.slow
def test_hard_rings_come_out_unfolded(changes, bin_size):
    truth = replace(SMALL, **changes).record(2)
    assert error(fit(truth.spikes, space="circle", bin_size=bin_size), truth) < 0.03


def test_a_gap_stays_unplaced_and_both_sides_share_one_ring():
    truth = SMALL.record()
    found = fit([np.where(t < 100, t - 1000, t) for t in truth.spikes], space="circle")
    in_gap = (found.times > -900) & (found.times < 100)
    assert np.isnan(found.positions[in_gap]).all()
    assert np.isnan(found.positions[~in_gap]).mean() < 0.05
    assert order_error(found.positions, truth.at(found.times % 1000), "circle") < 0.025


@pytest.mark.slow
def test_words_and_graded_signals():
    truth = SMALL.record()
    counts = bin_spikes(truth.spikes).counts
    signal = counts - np.random.default_rng(0).normal(1, 0.2, counts.shape)
    for found in (
        fit(truth.spikes, space="circle", threshold=2),
        fit(signal, space="circle", bin_size=0.25, traces=False),
    ):
        assert found.recording.counts.dtype == bool
        assert error(found, truth) < 0.035
    assert error(fit(signal, space="circle", bin_size=0.25), truth) < 0.035


@pytest.mark.parametrize(
    ("scene", "verdict", "reason"),
    [
        (SMALL, "ring", "one order"),
        (replace(SMALL, shape="line"), "line", "one order"),
        (replace(SMALL, shape="independent", shared_gain=0.6), "neither", "no shared variable"),
        (
            replace(SMALL, shape="plane", neurons=30, width=0.3),
            "neither",
            "structured, but no single order",
        ),
        (replace(SMALL, shape="track"), "ring", "travelled one way"),
    ],
)
@pytest.mark.large
@pytest.mark.slow
def test_ring_line_or_neither(scene, verdict, reason):
    steps = []
    found = fit(scene.record().spikes, controls=1, progress=lambda *step: steps.append(step))
    assert (found.comparison.verdict, found.comparison.reason) == (verdict, reason)
    assert found.comparison.settled == (reason != "no shared variable")
    assert found.comparison.one_way == (scene.shape == "track")
    assert verdict == "neither" or found.space == {"ring": "circle", "line": "line"}[verdict]
    assert len(found.comparison.circle.controls) == 1
    assert steps == [(done, 7) for done in range(1, 8)]


@pytest.mark.slow
def test_a_line_forced_on_a_loop_warns_and_a_true_line_does_not(recwarn):
    fit(replace(SMALL, shape="line").record().spikes, space="line")
    assert not recwarn
    with pytest.warns(UserWarning, match="out and back") as caught:
        fit(replace(SMALL, shape="track").record().spikes, space="line")
    assert caught[0].filename == __file__


@pytest.mark.slow
def test_the_time_limit_stops_a_comparison_midway(monkeypatch):
    steps = []
    clock = SimpleNamespace(monotonic=lambda: 100 * len(steps))
    monkeypatch.setattr("convex1d.support.deadline.time", clock)
    with pytest.raises(OutOfTime):
        fit(np.ones((400, 3)), time_limit=50, progress=lambda *step: steps.append(step))
    assert len(steps) == 1


@pytest.mark.parametrize(
    "matrix",
    [
        np.ones((400, 3), int),
        np.eye(400, 3, dtype=int) + np.eye(400, 1),
        np.eye(4)[[0, 1, 2] * 140],
        np.where(np.arange(800)[:, None] % 2, np.nan, np.eye(3)[np.arange(800) % 3]),
    ],
)
@pytest.mark.filterwarnings("error")
@pytest.mark.slow
def test_degenerate_recordings_end_without_nonsense(matrix, monkeypatch):
    monkeypatch.setattr("convex1d.fitting.held_out.SPLITS", 1)
    matrix = matrix + np.eye(1, matrix.shape[1])
    found = fit(matrix, controls=1)
    assert found.result.status == "realizable"
    compared = found.comparison
    figures = [*compared.circle[:2], compared.agreement, compared.unevenness]
    assert np.isfinite([*found.quality.values(), *figures]).all()


@pytest.mark.parametrize(
    ("shape", "options", "message"),
    [
        ((500, 2), {}, "3 neurons that fire, and found 2"),
        ((20, 500), {"space": "line"}, "needs 100 time bins, and found 20"),
        ((150, 9000), {"space": "line"}, "transpose=True if a matrix"),
        ((200, 5), {}, "comparing ring and line needs 400"),
        ((500, 5), {"space": "torus"}, "space must be one of"),
        ((500, 5), {"controls": 0}, "controls must be"),
        ((500, 5), {"time_limit": -1}, "time_limit must be"),
        ((500, 5), {"min_speed": 2}, "min_speed=... describes measured="),
        ((500, 5), {"measured": [1, 2, 3]}, "measured must be a pair"),
        ((500, 5), {"trials": [(n, n + 1) for n in range(500)]}, "shorter than two bins"),
        ((500, 5), {"seed": -1}, "seed must be"),
        ((500, 5), {"threshold": np.nan}, "threshold must be"),
    ],
)
def test_refusals(shape, options, message):
    with pytest.raises(InputError, match=message):
        fit(np.ones(shape), **options)


def test_a_fit_uses_one_blas_thread_and_gives_the_others_back():
    def threads():
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    during = []
    with threadpool_limits(limits=2, user_api="blas"):
        before = threads()
        fit(np.ones((100, 3)), space="line", progress=lambda *_: during.append(threads()))
        assert (during, threads()) == ([{1}], before)


@pytest.mark.slow
def test_no_optional_library_is_needed():
    script = (
        "import sys; sys.modules.update(scipy=None, pandas=None, sklearn=None)\n"
        "import convex1d, numpy\n"
        "print(convex1d.fit(numpy.eye(5)[numpy.arange(120) // 3 % 5], space='circle').placed)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert float(done.stdout) == 1
