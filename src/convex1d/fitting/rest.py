"""Rest, found from the activity alone.

A resting animal's neurons may fire in ways of their own, whatever the place. A curve must then leap
to those patterns and back, as it would in a plane. Rest shows by how slowly the pattern changes.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from convex1d.fitting.activity import Stretches
from convex1d.fitting.grid import Floats
from convex1d.fitting.patterns import departures
from convex1d.fitting.states import learn_states

_SPREAD = 1.0  # bins
_SCALES = (2, 4, 8, 16, 32, 64)  # bins
_FEWEST_WINDOWS = 60
_USUAL_QUANTILE = 0.6
_SLOW = 0.7  # of the usual pace


class Rest(NamedTuple):
    bins: NDArray[np.bool_]
    strength: float
    """The mean square of its patterns, over that of the other bins. Rest has faint patterns, and
    the end of an arm, where the pattern also changes slowly, has strong ones."""


def find_rest(bins: Stretches, rng: np.random.Generator) -> Rest:
    """The bins among states in which the pattern of firing changes slowly.

    The pace of one moment is mostly noise, so each state gets its mean over all visits.
    """
    states = learn_states(bins, _SPREAD, rng)
    path = states.likeliest
    # These keep the distances between the states, in no more dimensions than there are states.
    directions, lengths, _ = np.linalg.svd(departures(states.rates.T, bins), full_matrices=False)
    patterns = (directions * lengths)[path]
    sums = np.cumsum(patterns, axis=0)
    scales = [scale for scale in _SCALES if scale * _FEWEST_WINDOWS <= len(bins)]
    changes = {scale: _changes(sums, scale) for scale in scales}
    scale = max(scales, key=lambda scale: np.mean(changes[scale] ** 2))
    pace = np.bincount(path, changes[scale])[path] / np.bincount(path)[path]
    # Weighted by the way travelled, so that the usual pace is that of travel even if most is rest.
    ordered = np.sort(pace)
    usual = ordered[np.searchsorted(ordered.cumsum(), _USUAL_QUANTILE * ordered.sum())]
    resting = np.convolve(pace - _SLOW * usual, np.ones(scale + 1), "same") < 0
    if resting.all() or not resting.any():
        return Rest(np.zeros_like(resting), 0.0)
    squares = np.sum(patterns**2, axis=1)
    return Rest(resting, float(squares[resting].mean() / squares[~resting].mean()))


def _changes(sums: Floats, scale: int) -> Floats:
    """From the mean of this many bins before each bin to the mean of as many after it."""
    rows = np.arange(len(sums))
    before, after = np.maximum(rows - scale, 0), np.minimum(rows + scale, rows[-1])
    return np.asarray(np.linalg.norm(sums[after] - 2 * sums + sums[before], axis=1) / scale)
