"""Fits of trials, rests and drifting rates."""

from dataclasses import replace

import numpy as np
import pytest
from fit import random_scene
from simulation import Scene, order_error
from stretches import unbroken

from convex1d import Field, InputError, bin_spikes, fit
from convex1d.core.regime import Space
from convex1d.fitting.activity import prepare
from convex1d.fitting.drift import find_drift
from convex1d.fitting.estimates import in_measured_unit
from convex1d.fitting.grid import CENTRES
from convex1d.fitting.measurements import Measurement
from convex1d.support.deadline import NEVER

SMALL = Scene(neurons=16, duration=120, speed=0.2)
RUNS = replace(SMALL, shape="runs").record()


@pytest.mark.large
@pytest.mark.slow
def test_runs_are_a_line_if_their_trials_are_given_and_otherwise_not_settled(monkeypatch):
    monkeypatch.setattr("convex1d.fitting.held_out.SPLITS", 1)
    compared = fit(RUNS.spikes, trials=RUNS.trials, controls=1).comparison
    assert (compared.verdict, compared.one_way, compared.settled) == ("line", False, True)
    with pytest.warns(UserWarning, match="jump back to one state.*trials=") as caught:
        assert not fit(RUNS.spikes, controls=1).comparison.settled
    assert caught[0].filename == __file__


@pytest.mark.large
@pytest.mark.slow
def test_a_ring_with_long_rests_is_settled_without_them(monkeypatch):
    monkeypatch.setattr("convex1d.fitting.held_out.SPLITS", 1)
    truth = replace(SMALL, neurons=24, duration=300, peak_rate=30, rest=0.4).record()
    compared = fit(truth.spikes, controls=1).comparison
    assert (compared.verdict, compared.settled) == ("ring", True)
    assert compared.rest == pytest.approx(0.4, abs=0.1)


def test_bursts_do_not_stop_short_bins_from_being_pooled():
    spikes = Scene(neurons=60, peak_rate=30, bursts=1, speed=0.05).record().spikes
    assert prepare(unbroken(bin_spikes(spikes, bin_size=0.02).counts)).pool >= 8


@pytest.mark.slow
def test_drift_is_divided_out_with_a_warning():
    truth = replace(SMALL, duration=250, drift=2).record()
    with pytest.warns(UserWarning, match="rates drift"):
        found = fit(truth.spikes, space="circle")
    assert order_error(found.positions, truth.at(found.times), "circle") < 0.03


@pytest.mark.slow
def test_a_slow_animal_is_no_drift():
    scene, bin_size = random_scene("line", 142)
    counts = bin_spikes(scene.record(142).spikes, bin_size=bin_size).counts
    bins = prepare(unbroken(counts.astype(np.float32))).bins
    assert find_drift(bins, np.random.default_rng(0).spawn(3)[2], NEVER).size < 0.18


def test_a_measured_position_shows_joined_trials():
    def jumps(recording, period=None, span=slice(None)):
        return Measurement.given((RUNS.times[span], RUNS.positions[span]), period, None).jumps_back(
            recording
        )

    recording = bin_spikes(RUNS.spikes)
    assert jumps(recording) is True
    assert jumps(recording.in_trials(RUNS.trials)) is False
    assert jumps(recording, period=1) is False
    assert jumps(recording, span=slice(1000)) is None


@pytest.mark.parametrize("period", [None, 360])
def test_a_position_that_skips_part_of_a_ring_does_not_show_that_it_runs_on(period):
    recording = bin_spikes(RUNS.spikes)
    angles = 135 + 200 * np.sin(recording.times / 3)
    assert Measurement.given((recording.times, angles), period, None).jumps_back(recording) is False
    skipping = Measurement.given((recording.times, angles % 270), period, None)
    assert skipping.jumps_back(recording) is None


def test_rest_is_left_out_only_where_it_was_measured():
    recording, times = bin_spikes(RUNS.spikes), np.arange(0, 100, 0.02)
    turning = times, (30 * np.minimum(times, 60)) % 360
    moving = Measurement.given(turning, 360, 10).without_rest(recording)
    resting = moving.times[~moving.observed]
    assert (resting[0], resting[-1], len(resting)) == pytest.approx((60, 100, 160), abs=1)
    with pytest.raises(InputError, match="leaves 0 measured bins; the median speed is 30"):
        Measurement.given(turning, 360, 50).without_rest(recording)


def test_fields_in_the_measured_unit_wrap_turn_round_and_fold():
    def ends(field, values, period):
        found = in_measured_unit(field, values, Space.CIRCLE, period)
        return pytest.approx((found.start, found.end), abs=2)

    assert ends(Field(0.875, 0.25), 360 * CENTRES, 360) == (315, 90)
    assert ends(Field(0.375, 0.75), 180 - 360 * CENTRES, 360) == (-90, 45)
    assert ends(Field(0.375, 0.75), 100 - abs(200 * CENTRES - 100), None) == (50, 100)
    assert in_measured_unit(Field.EMPTY, CENTRES, Space.LINE, None).is_empty


def test_a_reversed_trial_is_named():
    with pytest.raises(
        InputError, match="trials: in pair 1, the stop 50 is not after the start 60"
    ):
        fit(RUNS.spikes, trials=[(0, 40), (60, 50)])


def test_a_measured_position_may_be_a_data_frame():
    frame = pytest.importorskip("pandas").DataFrame({"x": [5.0, 7.0], "time": [1.0, 2.0]})
    times, values, *_ = Measurement.given(frame, None, None)
    assert (times.tolist(), values.tolist()) == ([1, 2], [5, 7])
