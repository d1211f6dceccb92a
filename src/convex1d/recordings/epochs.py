"""Stretches of time, as sorted and disjoint rows of start and stop. The stop is not included."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from convex1d.errors import InputError
from convex1d.support import checks
from convex1d.support.wording import listed

Intervals: TypeAlias = NDArray[np.float64]
Epoch: TypeAlias = str | Sequence[float] | Sequence[Sequence[float]] | NDArray[Any]
"""A name, a start and a stop, or several such pairs."""
NamedIntervals: TypeAlias = Callable[[], Mapping[str, Intervals]]
"""Reads the intervals that a file names, if they are needed. Their rows are not merged."""

ALWAYS: Intervals = np.array([[-np.inf, np.inf]])


class EmptyEpoch(InputError):
    """Nothing was recorded in the time that is asked for."""


def merged(pairs: ArrayLike) -> Intervals:
    """Pairs may overlap and come in any order. Empty ones, and those with NaN, are passed over."""
    rows = np.asarray(pairs, float).reshape(-1, 2)
    rows = rows[rows[:, 0] < rows[:, 1]]
    if not len(rows):
        return rows
    starts, stops = np.sort(rows, axis=0).T
    apart = starts[1:] > stops[:-1]
    return np.column_stack([starts[np.append(True, apart)], stops[np.append(apart, True)]])


def closed(starts: ArrayLike, stops: ArrayLike) -> Intervals:
    """Files and pynapple include the stop, which is often the time of the last spike."""
    return merged(closed_rows(starts, stops))


def closed_rows(starts: ArrayLike, stops: ArrayLike) -> Intervals:
    """As `closed`, but rows that touch stay apart, as trials must."""
    return np.column_stack([starts, np.nextafter(np.asarray(stops, float), np.inf)])


def outside(intervals: Intervals) -> Intervals:
    return merged(np.concatenate([[-np.inf], intervals.ravel(), [np.inf]]))


def common(first: Intervals, second: Intervals) -> Intervals:
    return outside(merged(np.concatenate([outside(first), outside(second)])))


def contain(intervals: Intervals, times: NDArray[np.float64]) -> NDArray[np.bool_]:
    passed = np.searchsorted(intervals.ravel(), times, side="right")
    passed &= 1
    return passed.astype(bool)


def overlap(intervals: Intervals, centres: NDArray[np.float64], reach: float) -> NDArray[np.bool_]:
    """Whether any interval comes within reach of each centre."""
    begun = np.searchsorted(intervals[:, 0], centres + reach)
    return np.asarray(begun > np.searchsorted(intervals[:, 1], centres - reach, side="right"))


def duration(intervals: Intervals) -> float:
    return float(np.diff(intervals).sum())


def intervals_of(epoch: Any, named: NamedIntervals = dict, option: str = "epoch") -> Intervals:
    """What a user means by an `Epoch`, a pynapple IntervalSet, or None for all the time."""
    return ALWAYS if epoch is None else merged(rows_of(epoch, named, option))


def rows_of(epoch: Any, named: NamedIntervals, option: str) -> Intervals:
    """The starts and stops as they were given, before any are merged."""
    if isinstance(epoch, str):
        return _by_name(epoch, named(), option)
    if hasattr(epoch, "start") and hasattr(epoch, "end"):
        return closed_rows(epoch.start, epoch.end)
    try:
        pairs = np.atleast_2d(np.asarray(epoch, float))
    except (TypeError, ValueError, OverflowError):
        pairs = np.empty(0)
    are_pairs = pairs.shape[1:] == (2,)
    if are_pairs and (is_forward := pairs[:, 0] < pairs[:, 1]).all():
        return pairs
    if not are_pairs or len(pairs) == 1:
        raise checks.refusal(option, "a start and a later stop, or a name", epoch)
    at = int(is_forward.argmin())
    start, stop = pairs[at]
    raise InputError(f"{option}: in pair {at}, the stop {stop:g} is not after the start {start:g}")


def as_trials(rows: Intervals) -> Intervals:
    """In order, and apart even where they touch. A trial ends when the next one starts."""
    rows = rows[rows[:, 0] < rows[:, 1]]
    if not len(rows):
        raise InputError("trials=... holds no trial with a start and a later stop")
    rows = rows[np.lexsort(rows.T[::-1])]
    if (inside := (rows[1:, 0] > rows[:-1, 0]) & (rows[1:, 1] < rows[:-1, 1])).any():
        outer, inner = (
            f"{start:.10g} to {stop:.10g}" for start, stop in rows[inside.argmax() :][:2]
        )
        raise InputError(f"trials=...: the trial from {inner} lies within the one from {outer}")
    rows[:-1, 1] = np.minimum(rows[:-1, 1], rows[1:, 0])
    return rows[rows[:, 0] < rows[:, 1]]


def _by_name(name: str, named: Mapping[str, Intervals], option: str) -> Intervals:
    """Names are paths, such as epochs/wake, and their ending is enough where it is unique."""
    if not named:
        raise InputError(f"no interval has a name here, so {option} must be a start and a stop")
    found = (
        [key for key in named if key == name]
        or [key for key in named if key.endswith(f"/{name}")]
        or [key for key in named if f"/{key}".lower().endswith(f"/{name}".lower())]
    )
    if not found or any(
        not np.array_equal(merged(named[key]), merged(named[found[0]])) for key in found
    ):
        problem = "several intervals are" if found else "no interval is"
        names = found or sorted(named, key=lambda key: key.count("/"))
        choices = listed(list(map(repr, names)), " or ")
        raise InputError(f"{problem} named {name!r}; {option} must be one of {choices}")
    return named[found[0]]
