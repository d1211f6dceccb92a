"""How a fitted position moves: which places it passes, in which direction, and whether by leaps."""

import numpy as np
from numpy.typing import NDArray

from convex1d.core.regime import Space
from convex1d.fitting import circulation
from convex1d.fitting.grid import CELLS, CENTRES, Floats, offsets, wrapped

LONGEST_STEP = 1 / 4
"""A longer one may have gone either way round."""

_JITTER = 1 / 16
_FAR_SIDE = 3 / 8
_LEAST_NET_SHARE = 0.5
_FEWEST_LAPS = 2
_SECTORS = 8
_LEAST_ROTATION = 0.78
_LEAST_CLOSURE = 0.25


def crossings(space: Space, positions: Floats, resumed: NDArray[np.bool_]) -> NDArray[np.intp]:
    """How often the lower edge of each cell is crossed upwards (first row) and downwards.

    A crossing leads from well before the edge to well beyond it, without a leap or a break. So
    neither jitter counts, nor the guess that the model makes in the last bins of a trial.
    """
    steps = np.diff(positions, prepend=positions[0])
    broken = resumed | (abs(wrapped(steps) if space is Space.CIRCLE else steps) > LONGEST_STEP)
    found = np.empty((2, CELLS), np.intp)
    for edge, ways in enumerate(offsets(space, np.arange(CELLS) / CELLS, positions)):
        is_far = abs(ways) > _FAR_SIDE
        is_clear = (abs(ways) > _JITTER) & ~is_far
        visit = np.cumsum(broken | is_far)[is_clear]
        changes = np.diff(np.sign(ways[is_clear]))[np.diff(visit) == 0]
        found[:, edge] = np.count_nonzero(changes > 0), np.count_nonzero(changes < 0)
    return found


def flows_one_way(crossed: NDArray[np.intp], moves: Floats) -> bool:
    """Whether a circle is travelled in one direction, be it all the way round or in trials.

    Each arm of a star is travelled in one direction too. But the flow then splits between the
    arms, so that a walk along it soon loses its phase.
    """
    net = crossed[0] - crossed[1]
    if abs(net.sum()) < _LEAST_NET_SHARE * crossed.sum() or abs(np.median(net)) < _FEWEST_LAPS:
        return False
    between_sectors = moves.reshape(_SECTORS, -1, _SECTORS, CELLS // _SECTORS).sum(axis=(1, 3))
    return abs(circulation.rotation(between_sectors)[0]) >= _LEAST_ROTATION


def is_closed(fewest_crossings: float, usual_crossings: float) -> bool:
    """A loop that is travelled one way is crossed about as often at one place as at another."""
    return bool(fewest_crossings >= _LEAST_CLOSURE * usual_crossings)


def revisited(posterior: Floats) -> float:
    """The overlap of where the first half of the time is spent and where the second is.

    Drift that was not removed gives each place an early and a late copy, with shortcuts between.
    """
    early, late = (half.mean(axis=0) for half in np.array_split(posterior, 2))
    return float(np.minimum(early, late).sum())


def unevenness(space: Space, moves: Floats) -> float:
    """The root mean square step over the mean step: 1 for equal steps, and more for rare leaps."""
    if not moves.any():  # every bin stands alone between gaps
        return 1.0
    lengths, shares = abs(offsets(space, CENTRES, CENTRES)), moves / moves.sum()
    return float(np.sqrt(np.vdot(shares, lengths**2)) / np.vdot(shares, lengths))
