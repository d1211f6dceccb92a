"""The numerical parts of `fit`, each against a slow method that shares nothing with it."""

import itertools
import math
from contextlib import ExitStack

import numpy as np
import pytest
from simulation import order_error
from stretches import unbroken
from threadpoolctl import threadpool_info, threadpool_limits

from convex1d.core.regime import Space
from convex1d.fitting import activity, arcs, embeddings, tuning
from convex1d.fitting.chain import infer
from convex1d.fitting.grid import CELLS, CENTRES, blur
from convex1d.fitting.peak_kernels import keep_one_peak
from convex1d.fitting.position_model import PositionModel, mean_positions
from convex1d.fitting.states import smoothed
from convex1d.support.blas import one_blas_thread


def by_listing_paths(likelihood, transition):
    bins, states = likelihood.shape
    posterior, moves, total = np.zeros((bins, states)), np.zeros((states, states)), 0
    for path in itertools.product(range(states), repeat=bins):
        steps = list(itertools.pairwise(path))
        weight = likelihood[range(bins), path].prod() * math.prod(transition[s] for s in steps)
        total += weight
        posterior[range(bins), path] += weight
        for step in steps:
            moves[step] += weight
    return posterior / total, math.log(total / states), moves / total


@pytest.mark.parametrize("bins", [4, 8, 10])
def test_inference_agrees_with_listing_every_path(bins):
    rng = np.random.default_rng(bins)
    logs, transition = rng.normal(-3, 2, (bins, 3)), rng.dirichlet(np.ones(3), 3)
    found = infer(logs, transition, 4, np.zeros(bins, bool))
    pieces = [by_listing_paths(np.exp(logs[at : at + 4]), transition) for at in range(0, bins, 4)]
    posteriors, evidence, moves = zip(*pieces, strict=True)
    assert found.posterior == pytest.approx(np.vstack(posteriors), abs=1e-5)
    assert found.evidence.sum() == pytest.approx(sum(evidence), abs=1e-4)
    if bins % 4 == 0:
        assert found.moves == pytest.approx(sum(moves), abs=1e-4)


def test_no_move_leads_to_a_bin_that_is_resumed():
    rng = np.random.default_rng(0)
    logs, transition = rng.normal(-3, 2, (10, 3)), rng.dirichlet(np.ones(3), 3)
    found = infer(logs, transition, 5, np.isin(np.arange(10), (2, 8, 9)))
    parts = [by_listing_paths(np.exp(part), transition) for part in np.split(logs, (2, 5, 8, 9))]
    posteriors, evidence, moves = zip(*parts, strict=True)
    assert found.posterior == pytest.approx(np.vstack(posteriors), abs=1e-5)
    assert found.evidence.sum() == pytest.approx(sum(evidence), abs=1e-4)
    assert found.moves == pytest.approx(sum(moves), abs=1e-4)


def test_neither_pooling_nor_smoothing_nor_choosing_bins_joins_two_stretches():
    bins = activity.Stretches(np.array([[1.0], [1], [1], [7], [7], [7]]), np.arange(6) % 3 == 0)
    pooled = bins.in_pairs()
    assert (pooled.counts.ravel().tolist(), pooled.resumed.tolist()) == (
        [2, 1, 14, 7],
        [1, 0, 1, 0],
    )
    assert smoothed(bins, 2) == pytest.approx(bins.counts)
    assert bins[np.array([0, 2, 3, 4])].resumed.tolist() == [1, 1, 1, 0]


def test_inference_survives_bins_that_contradict_one_another():
    logs = np.full((200, CELLS), -1e5)
    logs[range(200), np.arange(200) % 2 * 32] = 0
    transition = PositionModel(Space.CIRCLE, None).transition
    posterior = infer(logs, transition, 200, np.zeros(200, bool)).posterior
    assert posterior.argmax(axis=1).tolist() == [0, 32] * 100


def least_error_with_one_peak(values, weights):
    """The best fit is constant on stretches, at their means, so try every way to cut."""
    errors = []
    for cuts in itertools.product([0, 1], repeat=len(values) - 1):
        stretch = np.cumsum([0, *cuts])
        curve = (np.bincount(stretch, values * weights) / np.bincount(stretch, weights))[stretch]
        if has_one_peak(curve):
            errors.append(weights @ (curve - values) ** 2)
    return min(errors)


def has_one_peak(curve):
    top = curve.argmax()
    return (np.diff(curve[: top + 1]) >= 0).all() and (np.diff(curve[top:]) <= 0).all()


def test_one_peak_is_the_least_squares_fit():
    rng = np.random.default_rng(0)
    values, weights = rng.integers(0, 5, (60, 7)).astype(float), rng.uniform(0.1, 3, (60, 7))
    fitted = values.copy()
    keep_one_peak(fitted, weights)
    for curve, row, weight in zip(fitted, values, weights, strict=True):
        assert has_one_peak(curve)
        assert weight @ (curve - row) ** 2 == pytest.approx(least_error_with_one_peak(row, weight))


def test_a_peak_may_wrap_round_the_circle_but_not_the_line():
    curves = tuning.Curves(2 + np.cos(2 * np.pi * CENTRES)[None], np.ones(CELLS))
    assert tuning.one_peak(Space.CIRCLE, curves) == pytest.approx(curves.rates)
    assert has_one_peak(tuning.one_peak(Space.LINE, curves)[0])
    field = arcs.field_of(arcs.above_half_height(curves.rates)[0])
    assert (field.start, field.end) == (0.75, 0.25)


def test_the_likelihood_sums_out_the_gain():
    counts, rates = np.array([[3.0, 0, 1]]), np.array([[2.0, 0.1], [0.5, 4], [1, 1]])
    gains, shape = np.linspace(1e-6, 30, 100_000), tuning.GAIN_SHAPE
    prior = gains ** (shape - 1) * np.exp(-shape * gains)
    means = gains[:, None, None] * rates
    summed = prior @ (means**counts.T * np.exp(-means)).prod(axis=1)
    found = tuning.log_likelihood(counts, rates)[0]
    assert found[0] - found[1] == pytest.approx(math.log(summed[0] / summed[1]), abs=1e-4)


@pytest.mark.parametrize("space", Space)
def test_steps_keep_an_even_spread_and_only_the_circle_joins_its_ends(space):
    step = blur(space, 2)
    assert step.sum(axis=0) == pytest.approx(np.ones(CELLS))
    assert (step[0, -1] > 0.1) == (space is Space.CIRCLE)


def test_a_position_at_the_join_stays_below_1():
    posterior = np.zeros((1, CELLS))
    posterior[0, [0, -1]] = 0.5
    assert 0 <= mean_positions(Space.CIRCLE, posterior)[0] < 1


@pytest.mark.parametrize("space", Space)
def test_each_layout_orders_points_on_a_curve(space):
    rng = np.random.default_rng(0)
    truth = rng.permutation(24) / 24
    points = np.exp(2j * np.pi * truth * (1 if space is Space.CIRCLE else 0.8))
    distances = abs(points[:, None] - points)
    for found in (
        embeddings.by_spectrum(space, np.exp(-((distances / 0.3) ** 2))),
        embeddings.by_geodesics(space, distances),
        embeddings.by_tour(space, distances, rng),
    ):
        assert order_error(found, truth, space) == 0


def test_the_error_measure_forgives_a_warp_but_not_a_fold():
    truth = np.random.default_rng(0).random(720)
    assert order_error((0.3 - truth**2) % 1, truth, "circle") < 0.003
    assert order_error(abs(truth - 0.5), truth, "circle") > 0.1


def test_a_cell_that_fires_in_triplets_weighs_a_third():
    counts = np.random.default_rng(0).poisson(2, (1900, 2)) * [1, 3]
    assert activity.prepare(unbroken(counts)).dispersions == pytest.approx([1, 3], rel=0.1)


def test_overlapping_fits_leave_blas_as_they_found_it():
    def threads():
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    with threadpool_limits(limits=2, user_api="blas"):
        before = threads()
        with ExitStack() as first, ExitStack() as second:
            first.enter_context(one_blas_thread)
            second.enter_context(one_blas_thread)
            first.close()
            assert threads() == {1}
        assert threads() == before
