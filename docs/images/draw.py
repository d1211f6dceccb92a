"""Draws the manual's pictures anew."""

from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

import convex1d as c1

matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "convex1d"})


def save(name, results):
    figure = Figure((10, 4), layout="constrained")
    for ax, result in zip(figure.subplots(1, 2), results, strict=True):
        c1.plot(result, ax=ax)
    figure.savefig(Path(__file__).with_name(name), metadata={"Date": None})


six = c1.Code.parse("{∅, 1, 12, 123, 23, 3, 34, 345, 35, 5, 6}")
save("fields.svg", [c1.realize(six, space, "dense") for space in ("line", "circle")])
four = c1.Code.parse("1000 1110 0100 1101")
save("answer.svg", [c1.realize(four, space, "dense") for space in ("line", "circle")])
