"""Draws the manual's pictures anew."""

from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from PIL import Image

import convex1d as c1
from convex1d.checker.tucker import pattern
from convex1d.plots import style
from convex1d.plots.matrix_plots import draw_cells

HERE = Path(__file__).resolve().parent

# In shares of the space. The third field wraps round the circle, and is cut short on the line.
FIELDS = {"1": (0.08, 0.42), "2": (0.28, 0.68), "3": (0.55, 1.18)}
LINE_END = 0.88
SENSORS = (0.13, 0.35, 0.61, 0.8)

matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "convex1d"})


def save(figure, name):
    """On white, so that the black text also shows on a dark page."""
    figure.savefig(HERE / name, facecolor="white", bbox_inches="tight", metadata={"Date": None})


def both_spaces(text):
    figure = Figure((9, 3.8))
    line, circle = figure.add_axes((0, 0.1, 0.5, 0.8)), figure.add_axes((0.66, 0, 0.38, 0.9))
    for ax, space in ((line, "line"), (circle, "circle")):
        c1.plot(c1.realize(c1.Code.parse(text), space, "dense"), ax=ax)
    return figure


def regime(ax, space, sensors):
    circular = space == "circle"
    fields = {name: (a, b if circular else min(b, LINE_END)) for name, (a, b) in FIELDS.items()}

    def point(place, height):
        if not circular:
            return np.broadcast_arrays(place, height)
        return (5 + height) * np.array([np.sin(2 * np.pi * place), np.cos(2 * np.pi * place)])

    def word(place):
        return "".join(name for name, (a, b) in fields.items() if (place - a) % 1 < b - a) or "∅"

    for row, (name, ends) in enumerate(fields.items()):
        colour = style.colour(row)
        ax.plot(*point(np.linspace(*ends), row + 1), color=colour, lw=4, solid_capstyle="butt")
        ax.text(*point(ends[0] - 0.02, row + 1), name, color=colour, ha="center", va="center")
    space_drawn = point(np.linspace(0, 1, 100), 0)
    borders = sorted(end % 1 for ends in fields.values() for end in ends)
    if sensors == "dense":
        ax.plot(*space_drawn, color="black", lw=4, solid_capstyle="butt")
        stops = np.array([*borders, borders[0] + 1] if circular else [0, *borders, 1])
        read, guides = (stops[:-1] + stops[1:]) / 2, borders
    else:
        ax.plot(*space_drawn, color=style.GREY, lw=0.8)
        ax.plot(*point(np.array(SENSORS), 0), "o", color="black", ms=7)
        read = guides = SENSORS
    for place in guides:
        ax.plot(*point(np.full(2, place), np.array([0, 3.4])), ":", color=style.GREY, lw=0.8)
    for place in read:
        ax.text(*point(place, -1.2), word(place), ha="center", va="center")
    code = ", ".join(dict.fromkeys(map(word, read)))
    where = "a sensor at every point" if sensors == "dense" else "sensors at a few points"
    ax.set_title(f"{space} {sensors}: {where}", fontsize=10, weight="bold")
    ax.text(0.5, -0.03, f"words read: {{{code}}}", ha="center", va="top", transform=ax.transAxes)
    ax.set_axis_off()
    if circular:
        ax.set(xlim=(-8.5, 8.5), ylim=(-8.5, 8.5), aspect="equal")
    else:
        ax.set(xlim=(-0.02, 1.02), ylim=(-1.8, 3.8))


def regimes():
    figure = Figure((9, 5.4))
    axes = figure.subplots(2, 2, height_ratios=(1, 2.5), gridspec_kw={"hspace": 0.45})
    for row, space in zip(axes, ("line", "circle"), strict=True):
        for ax, sensors in zip(row, ("sparse", "dense"), strict=True):
            regime(ax, space, sensors)
    for height, part in ((2, "fields"), (0, "sensors"), (-1.2, "words")):
        axes[0, 0].text(-0.04, height, part, color=style.GREY, ha="right", va="center")
    return figure


def tucker():
    """The first three families have matrices of other sizes too."""
    figure, left, cell = Figure((9, 1.5)), 0, 0.24
    for family, neurons in (("I", 5), ("II", 5), ("III", 5), ("IV", 4), ("V", 4)):
        ones = pattern(family, neurons).rows.to_dense()
        words = ones.shape[1]
        place = (left / 9, 1 - cell * neurons / 1.5, cell * words / 9, cell * neurons / 1.5)
        ax = figure.add_axes(place)
        draw_cells(ax, ones, range(1, neurons + 1), "abcdef"[:words])
        ax.set_title(f"family {family}", fontsize=10)
        ax.set_xlabel("words", fontsize=style.FONT_SIZE)
        ax.set_ylabel("" if left else "neurons", fontsize=style.FONT_SIZE)
        left += cell * words + 0.45
    return figure


def seriation():
    figure = Figure((6.5, 2.4))
    c1.plot(c1.reorder("example:graves"), ax=figure.add_subplot())
    return figure


def save_recording(name):
    found = c1.fit("example:ring-spikes")
    angles = np.loadtxt(c1.examples()["ring-angles"], delimiter=",", skiprows=2)
    found = found.calibrated(*angles.T, period=360)
    figure = Figure((10, 11.5), dpi=100)
    for kind, place in (
        ("verdict", (0.04, 0.845, 0.94, 0.13)),
        ("course", (0.04, 0.725, 0.94, 0.085)),
        ("recording", (0.04, 0.5, 0.94, 0.165)),
        ("position", (0.04, 0.37, 0.94, 0.07)),
        ("tuning", (0.04, 0.045, 0.25, 0.25)),
        ("fields", (0.31, 0.0, 0.281, 0.3)),
        ("estimate", (0.77, 0.045, 0.22, 0.25)),
    ):
        c1.plot(found, kind, ax=figure.add_axes(place))
    figure.savefig(HERE / name, facecolor="white")
    Image.open(HERE / name).convert("RGB").quantize(128).save(HERE / name, optimize=True)


save(both_spaces("{∅, 1, 12, 123, 23, 3, 34, 345, 35, 5, 6}"), "fields.svg")
save(both_spaces("1000 1110 0100 1101"), "answer.svg")
save(regimes(), "regimes.svg")
save(tucker(), "tucker.svg")
save(seriation(), "seriation.svg")
save_recording("recording.png")
