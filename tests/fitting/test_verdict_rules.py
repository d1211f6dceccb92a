"""The statistics behind the verdict, and its rules, without the cost of a fit."""

from dataclasses import replace

import numpy as np
import pytest
from simulation import Scene
from stretches import unbroken

from convex1d import Comparison, Score, bin_spikes
from convex1d.core.regime import Space
from convex1d.fitting import activity, movement, patterns, same_order
from convex1d.fitting.grid import CELLS, CENTRES, cell_of
from convex1d.fitting.held_out import replaces
from convex1d.fitting.position_model import PositionModel
from convex1d.fitting.rest import find_rest
from convex1d.fitting.settling import ShapeEvidence, ruled
from convex1d.fitting.tuning import Curves

STRONG, WEAK = Score(0.5, 0.01, (0.1, 0.11)), Score(0.12, 0.01, (0.1, 0.11))
LEADS, TRAILS = Score(0.01, 0.001, (0, 0)), Score(-0.01, 0.001, (0, 0))


@pytest.mark.parametrize(
    ("score", "lead", "evidence", "verdict", "reason"),
    [
        (STRONG, LEADS, (False, 0.995, 4), "ring", "one order"),
        (STRONG, TRAILS, (False, 0.98, 1.8), "line", "one order"),
        (STRONG, LEADS, (False, 0.98, 2.7), "neither", "structured, but no single order"),
        (STRONG, LEADS, (False, 0.95, 1.5), "neither", "structured, but no single order"),
        (STRONG, TRAILS, (False, 0.95, 1.5), "line", "one order"),
        (STRONG, TRAILS, (False, 0.95, 2.7), "neither", "structured, but no single order"),
        (STRONG, LEADS, (False, 0.95, 2.7, 0.99), "ring", "one order"),
        (STRONG, LEADS, (False, 0.95, 2.7, 0.95), "neither", "structured, but no single order"),
        (STRONG, LEADS, (False, 0.85, 1.5, 1), "neither", "structured, but no single order"),
        (STRONG, TRAILS, (True, 0.8, 2.7), "ring", "travelled one way"),
        (WEAK, LEADS, (True, 1, 1), "neither", "no shared variable"),
    ],
)
def test_the_rules(score, lead, evidence, verdict, reason):
    compared = Comparison(score, score, lead, *evidence)
    assert (compared.verdict, compared.reason) == (verdict, reason)


def tuned_at(places):
    """Sixteen neurons round a ring, with a column for each place."""
    return 0.05 + 20 * np.exp(8 * (np.cos(2 * np.pi * (places - CENTRES[::4, None])) - 1))


def agreements(places, other_layout):
    counts = np.random.default_rng(0).poisson(tuned_at(places).T).astype(np.float32)
    pair = [PositionModel(Space.CIRCLE, tuned_at(layout)) for layout in (CENTRES, other_layout)]
    return same_order.on_bins(pair, unbroken(counts)), same_order.on_neurons(pair)


def test_agreement_forgives_a_warp_a_turn_and_a_mirror_but_not_a_twist():
    laps = np.arange(1000) / 97
    assert min(agreements(laps, 0.3 - CENTRES - 0.08 * np.sin(2 * np.pi * CENTRES))) > 0.99
    assert max(agreements(laps, np.where(CENTRES < 0.3, 0.3 - CENTRES, CENTRES))) < 0.9


def test_the_order_within_a_resting_place_hardly_counts():
    lap_and_rest = np.r_[np.arange(200) / 200, np.full(800, 0.5)]
    swapped = np.where(abs(CENTRES - 0.5) < 0.03, 1 - CENTRES, CENTRES)
    assert agreements(lap_and_rest, swapped)[0] > 0.975


def travel(positions, resumed=None):
    """The crossings of each place, and whether the travel is one way."""
    resumed = np.zeros(len(positions), bool) if resumed is None else resumed
    crossed, cells = movement.crossings(Space.CIRCLE, positions, resumed), cell_of(positions)
    moves = np.zeros((CELLS, CELLS))
    np.add.at(moves, (cells[:-1], cells[1:]), ~resumed[1:])
    return crossed.sum(axis=0), movement.flows_one_way(crossed, moves)


@pytest.mark.parametrize("bins_a_lap", [12, 400])
@pytest.mark.parametrize("way", [1, -1])
def test_laps_are_one_way_whatever_the_bin_size(bins_a_lap, way):
    jitter = np.random.default_rng(0).normal(0, 0.015, 4000)
    crossed, one_way = travel((way * np.arange(4000) / bins_a_lap + jitter) % 1)
    assert one_way
    assert crossed == pytest.approx(4000 / bins_a_lap, abs=1.5)


def test_neither_wandering_nor_one_slow_lap_nor_a_star_is_one_way():
    rng = np.random.default_rng(0)
    assert not any(travel(walk)[1] for walk in rng.normal(0, 0.06, (10, 4000)).cumsum(axis=1) % 1)
    assert not travel(np.linspace(0, 1, 4000, endpoint=False))[1]
    assert not travel((rng.integers(3, size=(90, 1)) + np.arange(20) / 20).ravel() / 3)[1]


def test_a_break_between_trials_is_no_crossing():
    crossed, one_way = travel(np.arange(400) % 40 / 40, np.arange(400) % 40 == 0)
    assert (crossed[0], crossed[32], one_way) == (0, 10, True)


RING = ShapeEvidence(
    best_agreement=0.995,
    one_way_fits=0,
    circle_shortcuts=0,
    line_shortcuts=0,
    shortcuts_taken=0,
    crossings=20,
    usual_crossings=30,
    line_crossings=20,
    closings=20,
    ends_alike=0.1,
    clearance=0.6,
    pinch=0.9,
    overlap=0.7,
    far_overlap=0.8,
    usual_overlap=0.7,
    continuity=0.7,
    neurons=15,
    revisited=0.8,
)
LAPS = RING._replace(one_way_fits=1, crossings=29, circle_shortcuts=0.15, line_shortcuts=0.15)
LINE = RING._replace(crossings=0, closings=0, ends_alike=-0.1)
PLANE = RING._replace(
    best_agreement=0.85, circle_shortcuts=0.12, line_shortcuts=0.12, shortcuts_taken=30
)
SETTLED = {
    "ring": (Comparison(STRONG, STRONG, LEADS, False, 0.98, 1.6), RING),
    "laps": (Comparison(STRONG, STRONG, LEADS, True, 0.96, 2.4), LAPS),
    "line": (Comparison(STRONG, STRONG, TRAILS, False, 0.98, 1.6), LINE),
    "runs": (Comparison(STRONG, STRONG, TRAILS, False, 1, 1.6), LINE._replace(one_way_fits=1)),
    "plane": (Comparison(STRONG, STRONG, LEADS, False, 0.85, 2.7), PLANE),
    "eight": (
        Comparison(STRONG, STRONG, LEADS, True, 0.99, 1.6),
        LAPS._replace(clearance=0.05, pinch=0.1),
    ),
}


def changed(kind, **change):
    compared, evidence = SETTLED[kind]
    return ruled(compared, evidence._replace(**change))


@pytest.mark.parametrize(
    ("kind", "change", "verdict", "advice"),
    [
        ("ring", {"repeats": 0.4}, "ring", "longer recording"),
        ("ring", {"neurons": 3}, "ring", "few neurons"),
        ("ring", {"crossings": 1}, "ring", "more often"),
        ("ring", {"crossings": 0, "ends_alike": 0.5}, "line", "seldom crossed"),
        ("ring", {"continuity": 0}, "ring", "trials="),
        ("ring", {"circle_shortcuts": 0.02, "line_shortcuts": 0.02}, "ring", "leaves the curve"),
        ("laps", {"overlap": 0.1}, "ring", "trials="),
        ("laps", {"overlap": 0, "far_overlap": 0.1, "usual_overlap": 0.3}, "ring", "trials="),
        ("laps", {"crossings": 15}, "ring", "path branches"),
        ("runs", {"ends_alike": 0.6}, "line", "laps of a ring"),
        ("laps", {"joined": True}, "ring", "measured position jumps"),
        ("laps", {"pinch": 0.33}, "ring", "figure of eight"),
        ("line", {"ends_alike": 0.2}, "line", "seldom crossed"),
        ("line", {"crossings": 12, "closings": 12}, "line", "seldom crossed"),
        ("line", {"line_crossings": 0}, "line", "more often"),
        ("runs", {"line_shortcuts": 0.2, "circle_shortcuts": 0.2}, "neither", "one direction"),
        ("plane", {"shortcuts_taken": 1}, "neither", "longer recording"),
        ("plane", {"line_shortcuts": 0.01}, "neither", "longer recording"),
        ("plane", {"best_agreement": 0.995}, "neither", "leaves the curve"),
        ("plane", {"one_way_fits": 0.4}, "neither", "one direction"),
        ("plane", {"revisited": 0.2}, "neither", "rates drift"),
        ("eight", {"pinch": 0.25}, "neither", "figure of eight"),
    ],
)
def test_each_doubt_unsettles_a_verdict_and_says_what_would_help(kind, change, verdict, advice):
    assert (changed(kind).settled, changed(kind).advice) == (True, ())
    doubted = changed(kind, **change)
    assert (doubted.verdict, doubted.settled) == (verdict, False)
    assert advice in " ".join(doubted.advice)
    assert doubted.headline.startswith(f"not settled, leaning to {verdict}")


@pytest.mark.parametrize(
    "change", [{"joined": False}, {"far_overlap": 0.1}, {"ends_alike": 0.5, "continuity": 0.9}]
)
def test_a_low_overlap_is_no_doubt_if_other_evidence_shows_that_the_laps_run_on(change):
    assert changed("laps", overlap=0.1, **change).settled


def test_a_circle_that_follows_a_line_out_and_back_is_a_line():
    assert changed("ring", clearance=0.05).better_space == "line"
    assert changed("ring", circle_shortcuts=0.1).better_space == "line"


def test_a_lack_of_evidence_is_never_settled():
    compared = ruled(Comparison(WEAK, WEAK, LEADS, False, 0.3, 3), PLANE)
    assert (compared.reason, compared.settled) == ("no shared variable", False)


def test_leaving_out_rest_may_show_an_order_but_never_opens_a_ring():
    doubted = changed("ring", crossings=1)
    assert replaces(changed("line"), changed("plane"))
    assert replaces(changed("ring"), doubted)
    assert not replaces(changed("line"), doubted)
    assert not replaces(changed("plane"), doubted)


def likeness(rates):
    return patterns.likeness(Curves(rates, np.ones(CELLS)))


def test_a_crossing_pinches_the_circle_and_the_way_back_along_a_track_does_not():
    def contact(places):
        return patterns.contact(Curves(tuned_at(places), np.ones(CELLS)))

    crossing = contact(np.where(abs(CENTRES - 0.5) < 0.03, 0, CENTRES))
    out_and_back = contact(0.5 * abs(2 * CENTRES - 1))
    assert max(crossing.clearance, out_and_back.clearance) < 0.05 < 0.5 < contact(CENTRES).clearance
    assert crossing.pinch < 0.1 < 0.9 < out_and_back.pinch


def test_a_shortcut_is_a_move_between_distant_places_that_fire_alike():
    steps = 10 * np.roll(np.eye(CELLS), 1, axis=1)
    leaping = steps.copy()
    leaping[0, 32] = 5
    touching = likeness(tuned_at(np.where(abs(CENTRES - 0.5) < 0.05, 0, CENTRES)))
    assert patterns.shortcuts(touching, leaping) == pytest.approx((0.15, 5), rel=0.2)
    assert patterns.shortcuts(touching, steps).taken < 0.01
    assert patterns.shortcuts(likeness(tuned_at(CENTRES)), leaping).taken < 0.01


def test_rest_is_found_although_its_patterns_flicker():
    truth = Scene(neurons=20, duration=400, speed=0.2, rest=0.4).record()
    recording = bin_spikes(truth.spikes)
    is_still = truth.at(recording.times - 0.1) == truth.at(recording.times + 0.1)
    found = find_rest(unbroken(recording.counts), np.random.default_rng(0))
    assert np.mean(found.bins == is_still) > 0.9
    assert found.strength < 0.5


def test_a_slow_place_with_fields_of_its_own_settles_nothing_as_rest():
    places = 0.3 * np.sin(np.arange(2000) / 40)  # slow at the two ends
    counts = np.random.default_rng(0).poisson(tuned_at(places).T)
    found = find_rest(unbroken(counts), np.random.default_rng(0))
    assert found.bins.mean() > 0.1
    compared, evidence = SETTLED["line"]
    doubted = ruled(replace(compared, rest=0.3), evidence._replace(rest_strength=found.strength))
    assert "arm of a maze" in doubted.advice[0]


def test_a_pause_is_no_break():
    bins = activity.Stretches(np.arange(6), np.array([1, 0, 0, 1, 0, 0], bool))
    kept = bins.without_pauses(np.array([0, 1, 0, 1, 0, 0], bool))
    assert (kept.counts.tolist(), kept.resumed.tolist()) == ([0, 2, 4, 5], [1, 0, 1, 0])


def test_places_that_only_the_early_or_the_late_time_visits_are_not_revisited():
    early, late = np.eye(4)[[0, 0, 1, 2]], np.eye(4)[[2, 2, 3, 1]]
    assert movement.revisited(np.r_[early, late]) == 0.5


def test_rare_leaps_are_uneven():
    steady = np.roll(np.eye(CELLS), 1, axis=1)
    assert movement.unevenness(Space.CIRCLE, steady) == pytest.approx(1)
    leaping = 99 * steady + np.roll(np.eye(CELLS), 31, axis=1)
    assert movement.unevenness(Space.CIRCLE, leaping) == pytest.approx(10.6**0.5 / 1.3)


def test_a_random_half_takes_one_whole_block_of_each_pair():
    half = activity.random_half(40 * activity.BLOCK, np.random.default_rng(0))
    shares = half.reshape(20, 2, -1).mean(axis=2).tolist()
    assert {tuple(pair) for pair in shares} == {(0, 1), (1, 0)}
