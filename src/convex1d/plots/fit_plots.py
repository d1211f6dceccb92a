"""A fit: its recording, positions, tuning and fields, all in the places that are printed."""

import math

import numpy as np
from matplotlib.axes import Axes

from convex1d.core.regime import Space
from convex1d.fitting.calibration import Calibration
from convex1d.fitting.comparison import CHECK_HEADER, Comparison
from convex1d.fitting.fit_result import Fit
from convex1d.fitting.grid import Floats
from convex1d.plots import style
from convex1d.plots.arc_plots import draw_arcs
from convex1d.plots.dial import Dial
from convex1d.plots.fit_bars import MARKS, by_field, fitted_bars, mark_label
from convex1d.plots.sizes import Panel, dial_inches, grid_inches, panel

_MOST_COLUMNS = 1500
_ROW_INCHES = 0.17
_CHECK_COLUMNS = (0, 0.36, 0.46, 0.62)
_PART_DRAWN = {"recording": "recording", "position": "positions", "tuning": "tuning"}


def fit_panels(found: Fit) -> dict[str, Panel]:
    height = grid_inches(0, len(found.fields))[1]
    panels = {
        "recording": panel(draw_recording, found, (9.5, height)),
        "position": panel(draw_position, found, (9.5, 1.9)),
        "tuning": panel(draw_tuning, found, (6, height)),
        "fields": panel(draw_fitted_arcs, found, dial_inches(len(found.fields)))
        if found.space is Space.CIRCLE
        else panel(draw_fitted_intervals, found, (6, height)),
    }
    if found.calibration is not None and found.calibration.has_part("held_out"):
        panels["course"] = panel(draw_course, found.calibration, (9.5, 1.9))
        panels["estimate"] = panel(draw_estimate, found.calibration, (4, 4))
    if found.comparison is not None:
        height = _ROW_INCHES * (len(found.comparison.checks) + 1)
        panels["verdict"] = panel(draw_verdict, found.comparison, (9.5, height))
    for kind, part in _PART_DRAWN.items():
        if not found.has_part(part):  # a loaded fit lacks some
            del panels[kind]
    return panels


def page_of(found: Fit) -> list[Panel]:
    """The pictures as a file shows them, with the verdict and the measured position first."""
    panels = fit_panels(found)
    return [panels.pop(kind) for kind in ("verdict", "course") if kind in panels] + [
        *panels.values()
    ]


def draw_verdict(ax: Axes, compared: Comparison) -> None:
    ax.set_axis_off()
    style.set_title(
        ax, ". ".join(_sentence(it) for it in (compared.headline, *compared.remarks)) + "."
    )
    rows = [(CHECK_HEADER, style.GREY)]
    rows += [
        (check.row(), "black" if check.passed else style.VERMILION) for check in compared.checks
    ]
    ax.set(xlim=(0, 1), ylim=(len(rows) - 0.5, -0.5))
    for down, (cells, colour) in enumerate(rows):
        for across, cell in zip(_CHECK_COLUMNS, cells, strict=True):
            ax.text(across, down, cell, color=colour, va="center", **style.PLAIN)


def _sentence(text: str) -> str:
    return text[0].upper() + text[1:]


def draw_course(ax: Axes, calibration: Calibration) -> None:
    _dots(ax, calibration.times, calibration.measured, style.ORANGE, "measured", 2)
    _dots(ax, calibration.times, calibration.held_out, style.BLUE, "fitted")
    ax.margins(x=0)
    ax.legend(
        loc="lower right",
        bbox_to_anchor=(1, 1),
        ncols=2,
        frameon=False,
        fontsize=style.FONT_SIZE,
        markerscale=3,
        borderpad=0,
    )
    _label(ax, "time", "position in the measured unit; each half of the time calibrates the other")


def draw_recording(ax: Axes, found: Fit) -> None:
    """Each neuron is scaled to its own high rate, or a few busy ones would hide the rest."""
    recording = found.recording
    neurons = recording.neurons
    order = by_field([found.fields[neuron] for neuron in neurons])
    starts = np.arange(0, len(found.times), math.ceil(len(found.times) / _MOST_COLUMNS))
    rates = np.add.reduceat(recording.counts, starts, axis=0, dtype=float).T[order]
    high = np.quantile(rates, 0.98, axis=1, keepdims=True)
    _shade(ax, rates, high, _time_span(found))
    style.label_rows(ax, [neurons[at] for at in order])
    _label(ax, "time", "activity, with the neurons sorted by field")


def draw_position(ax: Axes, found: Fit) -> None:
    _dots(ax, found.times, found.positions)
    ax.set(xlim=_time_span(found), ylim=(1, 0))  # downwards, like the neurons of the recording
    _label(ax, "time", f"position on the {found.space}, {found.placed:.0%} of the bins placed")


def draw_tuning(ax: Axes, found: Fit) -> None:
    neurons, order = list(found.fields), by_field(list(found.fields.values()))
    curves = found.tuning[order]
    _shade(ax, curves, curves.max(axis=1, keepdims=True), (0, 1))
    style.label_rows(ax, [neurons[at] for at in order])
    _label_places(ax, found, "tuning curves, sorted by field; black is each neuron's peak rate")


def draw_fitted_intervals(ax: Axes, found: Fit) -> None:
    bars = fitted_bars(found.fields, 1)
    ax.hlines(
        range(len(bars)),
        [bar.start for bar in bars],
        [bar.end for bar in bars],
        colors=[style.colour(row) for row in range(len(bars))],
        linewidth=min(3, 0.7 * style.size_in_points(ax)[1] / len(bars)),
    )
    style.label_rows(ax, [bar.neuron for bar in bars])
    ax.grid(axis="x", color=style.PALE, linewidth=0.5)
    ax.set_axisbelow(True)
    _label_places(ax, found, "fields")


def draw_fitted_arcs(ax: Axes, found: Fit) -> None:
    dial = Dial(ax, [mark_label(mark) for mark in range(MARKS)])
    dial.write_labels()
    bars = [bar for bar in fitted_bars(found.fields, MARKS) if not bar.field.is_empty]
    draw_arcs(dial, bars, list(found.fields))
    style.set_title(ax, "fields on the circle")


def draw_estimate(ax: Axes, calibration: Calibration) -> None:
    _dots(ax, calibration.measured, calibration.held_out)
    ends = calibration.measured.min(), calibration.measured.max()
    ax.plot(ends, ends, color=style.VERMILION, linewidth=0.8)
    ax.set_aspect("equal")
    ax.set_ylabel("estimate, calibrated on the\nother half of the time", fontsize=style.FONT_SIZE)
    _label(ax, "measured position", f"median error {calibration.median_error:.3g}")


def _time_span(found: Fit) -> tuple[float, float]:
    half = found.outline.bin_size / 2
    return found.times[0] - half, found.times[-1] + half


def _shade(ax: Axes, rows: Floats, black: Floats, span: tuple[float, float]) -> None:
    shades, extent = rows / np.where(black > 0, black, 1), (*span, len(rows) - 0.5, -0.5)
    ax.imshow(
        shades, cmap="Greys", vmin=0, vmax=1, aspect="auto", extent=extent, interpolation="nearest"
    )


def _dots(
    ax: Axes, across: Floats, up: Floats, colour: str = style.BLUE, label: str = "", scale: int = 1
) -> None:
    size = scale * (3 if len(across) < 2000 else 1.5)
    ax.plot(across, up, ".", ms=size, mew=0, color=colour, label=label, rasterized=True)


def _label_places(ax: Axes, found: Fit, title: str) -> None:
    ax.set(xlim=(0, 1), xticks=np.linspace(0, 1, 11))
    _label(ax, f"place on the {found.space}", title)


def _label(ax: Axes, across: str, title: str) -> None:
    ax.set_xlabel(across, fontsize=style.FONT_SIZE)
    ax.tick_params(labelsize=style.FONT_SIZE)
    style.set_title(ax, title)
