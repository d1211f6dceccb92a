"""What the patterns of firing say of a fitted curve: whether it has a seam, or touches itself.

The curve is taken for a circle. A line is a circle that is not crossed at one place.
"""

from typing import NamedTuple

import numpy as np

from convex1d.core.regime import Space
from convex1d.fitting.activity import Stretches
from convex1d.fitting.grid import CELLS, CENTRES, Floats, blur, cell_of, wrapped
from convex1d.fitting.tuning import Curves

_TINY = 1e-9
_LONGEST_STEP = 3 * CELLS // 8
_WAYS = abs(wrapped(CENTRES - CENTRES[0]))[1:]
"""From a place to each other one, in the order of `_onwards`."""
_LEAST_RISE = 0.1  # of the likeness
_GENTLE = 0.7  # a quantile of the likeness
_UNLIKE, _BLUR = 0.6, 0.03  # squared distances of patterns
_FAR_SIDE = 1 / 3


class Seam(NamedTuple):
    """The worst place of a circle, by how the firing changes in the one step that crosses it."""

    overlap: float
    """The least correlation of the patterns before and after, as a share of the median one."""
    far_overlap: float
    """As `overlap`, within the third of the circle that lies opposite the worst place."""
    usual_overlap: float
    """The correlation that three quarters of the places reach. Noise lowers it."""
    continuity: float
    """The least likeness of the places before and after, in the gentler steps across a place."""


class Contact(NamedTuple):
    """How near a circle comes to itself, at two places that have unlike places between them."""

    clearance: float
    """The least squared distance of their patterns, where 1 is the median for any two places."""
    pinch: float
    """That distance as a share of the greatest on the way to where the two meet. It is small at a
    crossing, and near 1 between the ways out and back along a track."""


class Shortcuts(NamedTuple):
    """Moves between places that fire alike, but lie apart on the curve."""

    share: float
    """Of the whole way that the position travels."""
    taken: float


def likeness(curves: Curves) -> Floats:
    """The correlation of the patterns of each two places."""
    patterns = np.sqrt(curves.rates / curves.rates.sum(axis=0))
    patterns -= patterns.mean(axis=1, keepdims=True)
    patterns /= np.linalg.norm(patterns, axis=0) + _TINY
    return np.asarray(patterns.T @ patterns)


def contact(curves: Curves) -> Contact:
    patterns = np.sqrt(curves.rates / curves.rates.sum(axis=0))
    apart = np.maximum(1 - patterns.T @ patterns, 0)
    apart /= np.median(apart) + _TINY
    # How far apart the patterns of two places must get, as these slide along until they meet.
    widest = np.where(np.eye(CELLS, dtype=bool), 0, np.inf)
    for _ in range(CELLS):
        for axis in (0, 1):
            widest = np.min([np.roll(widest, by, axis) for by in (-1, 0, 1)], axis=0)
        widest = np.maximum(widest, apart)
    is_distant = -_valleys(_onwards(-apart)) > _UNLIKE
    pinches = (apart + _BLUR) / (widest + _BLUR)
    return Contact(*(float(_onwards(it)[is_distant].min(initial=1)) for it in (apart, pinches)))


def shortcuts(alike: Floats, moves: Floats) -> Shortcuts:
    """On a true curve, both the likeness and the number of moves fall with distance. A curve that
    winds through a plane or a maze comes back near to itself, and there both rise again."""
    smoothing = blur(Space.CIRCLE, 1)
    traffic, onwards = _onwards(smoothing @ (moves + moves.T) @ smoothing), _onwards(alike)
    beyond = (traffic - _valleys(traffic)) * (onwards - _valleys(onwards) > _LEAST_RISE)
    share = np.sum(beyond * _WAYS) / (np.sum(traffic * _WAYS) + _TINY)
    return Shortcuts(float(share), float(beyond.sum() / 2))


def _onwards(pairs: Floats) -> Floats:
    """For each place, its values with the places 1, 2, ... further round."""
    cells = np.arange(CELLS)
    return pairs[cells[:, None], (cells[:, None] + cells[1:]) % CELLS]


def _valleys(onwards: Floats) -> Floats:
    """The least value on the way to each place, for the way round on which that is higher."""
    one_way_round = np.minimum.accumulate(onwards, axis=1)
    other_way_round = np.minimum.accumulate(onwards[:, ::-1], axis=1)[:, ::-1]
    return np.asarray(np.maximum(one_way_round, other_way_round))


def informative_neurons(curves: Curves) -> float:
    """How many equally informative neurons would share the information as evenly as these do."""
    rates, exposure = curves
    means = rates @ exposure / exposure.sum()
    information = rates * np.log(rates / means[:, None]) @ exposure
    return float(information.sum() ** 2 / (information @ information + _TINY))


def seam(bins: Stretches, positions: Floats, alike: Floats) -> Seam:
    """Where trials were joined, all neurons change at once and no field spans the join."""
    patterns, cells = departures(bins.counts, bins), cell_of(positions)
    later = np.flatnonzero(~bins.resumed)
    steps = (cells[later] - cells[later - 1] + CELLS // 2) % CELLS - CELLS // 2
    kept = (steps != 0) & (abs(steps) <= _LONGEST_STEP)
    later, steps = later[kept], steps[kept]
    lower, upper = later - (steps > 0), later - (steps < 0)
    crosses = ((np.arange(CELLS)[:, None] - cells[lower] - 1) % CELLS < abs(steps)).astype(
        np.float32
    )

    def product(one: Floats, other: Floats) -> Floats:
        """Summed over pairs of different crossings, so that noise adds nothing to it."""
        every_pair = np.sum((crosses @ one) * (crosses @ other), axis=1)
        return np.asarray(every_pair - crosses @ np.sum(one * other, axis=1))

    below, above = patterns[lower], patterns[upper]
    # With few crossings the length of a pattern is mostly noise, and must not come out near 0.
    sizes = [
        np.maximum(product(it, it), np.sum((crosses @ it) ** 2, axis=1) / 2)
        for it in (below, above)
    ]
    overlaps = product(below, above) / np.sqrt(sizes[0] * sizes[1] + _TINY)
    usual = float(np.median(overlaps))
    relative = overlaps / usual if usual > 0 else np.zeros(CELLS)
    is_opposite = abs(wrapped(CENTRES - CENTRES[overlaps.argmin()])) > _FAR_SIDE
    # A quick turn skips places too, but a true place is sometimes passed slowly.
    stepped = alike[cells[lower], cells[upper]]
    gentle = (float(np.quantile(stepped[it > 0], _GENTLE)) for it in crosses if it.any())
    return Seam(
        float(relative.min()),
        float(relative[is_opposite].min()),
        float(np.quantile(overlaps, 0.25)),
        min(gentle, default=1.0),
    )


def departures(counts: Floats, bins: Stretches) -> Floats:
    """How each row's spikes depart from the neurons' usual shares, in units of spiking noise."""
    shares = bins.counts.sum(axis=0) / bins.counts.sum() + _TINY
    return np.asarray((counts - counts.sum(axis=1, keepdims=True) * shares) / np.sqrt(shares))
