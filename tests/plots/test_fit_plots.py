"""A fit's pictures are in the places that it prints."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure
from simulation import Scene

import convex1d as c1
from convex1d.core.regime import Space
from convex1d.plots.figures import fill
from convex1d.plots.fit_plots import page_of
from convex1d.plots.saving import save_picture

SCENE = Scene(neurons=10, duration=100, speed=0.2, width=0.3)


@pytest.fixture(scope="module")
def ring():
    return c1.fit([*SCENE.record().spikes, []], space="circle")


def drawn(found, kind):
    ax = c1.plot(found, kind, ax=Figure((7, 7)).add_subplot())
    ax.figure.draw_without_rendering()
    return ax


def test_arcs_run_clockwise_from_the_top_between_the_printed_ends(ring):
    def place(x, y):
        return round(np.arctan2(x, y) / (2 * np.pi), 6) % 1

    arcs = [line.get_xydata() for line in drawn(ring, "fields").lines[1:]]
    ends = [(field.start, field.end % 1) for field in ring.fields.values() if not field.is_empty]
    shown = [(place(*arc[0]), place(*arc[-1])) for arc in arcs]
    np.testing.assert_allclose(sorted(shown), sorted(ends), atol=1e-5)
    assert all((place(*arc[1]) - place(*arc[0])) % 1 < 0.5 for arc in arcs)


def test_tikz_draws_the_printed_ends_too(ring, tmp_path):
    def drawing(space):
        fields = {"a": c1.Field(0.25, 0.5), "b": c1.Field.EMPTY}
        save_picture([replace(ring, space=space, fields=fields)], str(tmp_path / "fit.tex"))
        return (tmp_path / "fit.tex").read_text()

    assert re.findall(r"arc \((.*?):(.*?):", drawing(Space.CIRCLE)) == [("0.00", "-90.00")]
    line = drawing(Space.LINE)
    marks = {label: x for x, label in re.findall(r"\\draw \((.*?),.*\{(.*)\};", line)}
    assert re.findall(r"thick,-\] \((.*?),.*\((.*?),", line) == [(marks["0.25"], marks["0.5"])]


@pytest.mark.slow
def test_intervals_lie_between_the_printed_ends():
    found = c1.fit(replace(SCENE, shape="line").record().spikes, space="line")
    ax = drawn(found, "fields")
    fields = [found.fields[int(label.get_text())] for label in ax.get_yticklabels()]
    shown = [segment[:, 0].tolist() for segment in ax.collections[0].get_segments()]
    assert shown == [[field.start, field.end] for field in fields]


def test_tuning_is_sorted_by_field_with_the_silent_neuron_last(ring):
    ax = drawn(ring, "tuning")
    rows = [int(label.get_text()) - 1 for label in ax.get_yticklabels()]
    peaks = ax.images[0].get_array().argmax(axis=1)
    assert (rows[-1], peaks.tolist()) == (10, ring.tuning[rows].argmax(axis=1).tolist())
    assert (np.diff(peaks[:-1]) % 64).sum() < 64


def test_the_estimate_is_drawn_once_there_is_one(ring):
    with pytest.raises(c1.InputError, match="not 'estimate'"):
        c1.plot(ring, "estimate")
    truth = SCENE.record()
    found = ring.calibrated(truth.times, truth.positions, period=1)
    points = drawn(found, "estimate").lines[0].get_data()
    np.testing.assert_array_equal(points, [found.calibration.measured, found.calibration.held_out])


@pytest.mark.parametrize("field", [c1.Field.EMPTY, c1.Field.FULL])
def test_constant_fields_and_odd_labels(ring, field):
    ax = drawn(replace(ring, fields={r"$\nonsense{$": field}), "fields")
    assert len(ax.lines) == 1 + field.is_full


def test_the_verdict_and_the_measured_position_lead_the_page():
    found = c1.load(Path(__file__).parents[1] / "saved" / "typed-1" / "settled-fit.json")
    ruling = found.comparison._ruling
    failing = ruling._replace(checks=(*ruling.checks[:-1], ruling.checks[-1]._replace(found=3)))
    doubted = found.with_parts(comparison=replace(found.comparison, _ruling=failing))
    verdict, course = fill(Figure(), page_of(doubted)[:2])
    assert verdict.get_title("left").startswith("Not settled, leaning to line")
    assert [text.get_text() for text in verdict.texts[-4:]] == [
        "informative neurons",
        "3",
        "at least 4",
        "NO",
    ]
    measured, fitted = (line.get_ydata().tolist() for line in course.lines)
    assert (measured, fitted) == (
        found.calibration.measured.tolist(),
        found.calibration.held_out.tolist(),
    )
