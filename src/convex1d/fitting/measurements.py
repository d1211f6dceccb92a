"""A user's measured positions, brought to the bins of a recording."""

import os
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from convex1d.errors import InputError
from convex1d.fitting.grid import Floats, wrapped
from convex1d.recordings.recording import Recording
from convex1d.recordings.side_tables import measured_in, read_measured
from convex1d.support import checks
from convex1d.support.wording import counted
from convex1d.tables.frames import frame_table, is_frame

FEWEST_BINS = 40

_LEAST_TURN = 1 / 32
_SPEED_SAMPLES = 4
_MOSTLY_MEASURED = 0.5
_SHORTEST_JUMP, _JUMP_IN_STEPS = 1 / 8, 2.5
_GLITCHED_SHARE = 0.05
_JUMPED_SHARE = 0.15  # of the way; it is a half if every run along a line ends in a jump


def measured_in_bins(
    recording: Recording, times: Any, values: Any, period: float | None
) -> NDArray[np.float64]:
    """The value at each bin's centre, or NaN if no measurement lies within a bin's length of it."""
    times, values = _checked_series(times, values)
    centres = recording.times
    later = np.minimum(np.searchsorted(times, centres), len(times) - 1)
    distance = np.minimum(abs(times[later] - centres), abs(times[later - 1] - centres))
    is_measured = (distance <= recording.bin_size) & recording.observed
    if is_measured.sum() < FEWEST_BINS:
        raise InputError(
            f"calibration needs measurements in {FEWEST_BINS} time bins, and found them in "
            f"{is_measured.sum()}; they run from {times[0]:.10g} to {times[-1]:.10g}, and the "
            f"fitted bins from {centres[0]:.10g} to {centres[-1]:.10g}"
        )
    if period is not None and np.ptp(values) < _LEAST_TURN * period:
        raise InputError(
            f"the values span {np.ptp(values):.3g}, but a full turn is given as {period:g}; "
            "the period must be in their unit, which for radians is 6.283"
        )
    return np.where(is_measured, interpolated(centres, times, values, period), np.nan)


class Measurement(NamedTuple):
    """A position that is given to `fit` itself, which then knows of rest and of joined trials."""

    times: Floats
    values: Floats
    period: float | None
    min_speed: float | None

    @classmethod
    def given(cls, measured: Any, period: object, min_speed: object) -> "Measurement | None":
        turn = checked_period(period)
        speed = None if min_speed is None else checks.number(min_speed, "min_speed", above=0)
        if measured is None:
            if turn or speed:
                name = "period" if turn else "min_speed"
                raise InputError(f"{name}=... describes measured=..., which is not given")
            return None
        if isinstance(measured, str | os.PathLike):
            measured = read_measured(measured)
        elif is_frame(measured):
            measured = measured_in(frame_table(measured))
        if not isinstance(measured, tuple | list) or len(measured) != 2:
            raise checks.refusal(
                "measured", "a pair of times and values, a data frame or a file", measured
            )
        return cls(*_checked_series(*measured), turn, speed)

    def without_rest(self, recording: Recording) -> Recording:
        """A bin that was not measured stays, since nothing shows that the animal rested in it."""
        times, values, period, min_speed = self
        if min_speed is None:
            return recording
        is_measured = ~np.isnan(measured_in_bins(recording, times, values, period))
        # From one sample to the next, a tracker's jitter would pass for speed.
        reach = max(recording.bin_size, _SPEED_SAMPLES * float(np.median(np.diff(times))))
        path = values if period is None else np.unwrap(values, period=period)
        before, at, after = (
            np.interp(recording.times + by, times, path) for by in (-reach, 0, reach)
        )
        speeds = (abs(at - before) + abs(after - at)) / (2 * reach)
        moving = recording.without_rest(is_measured & (speeds < min_speed))
        if (kept := int(np.count_nonzero(moving.observed & is_measured))) < FEWEST_BINS:
            raise InputError(
                f"min_speed=... leaves {counted(kept, 'measured bin')}; the median speed is "
                f"{np.median(speeds[is_measured]):.3g}, in the measured unit for each unit of time"
            )
        return moving

    def jumps_back(self, recording: Recording) -> bool | None:
        """Whether it does so again and again within stretches. None if the values cannot tell."""
        period = self.period
        values = measured_in_bins(recording, self.times, self.values, period)[recording.observed]
        steps = np.diff(values)[~recording.resumed[1:]]
        if np.count_nonzero(~np.isnan(steps)) <= _MOSTLY_MEASURED * len(steps):
            return None
        span = period or np.nanmax(values) - np.nanmin(values)
        known = steps[~np.isnan(steps)]
        moves = known if period is None else wrapped(known / period) * period
        # Interpolation may spread a jump over two steps, so the pace is taken from further off.
        pace = np.maximum(abs(np.roll(moves, 2)), abs(np.roll(moves, -2)))
        jumps = moves[abs(moves) > np.maximum(_SHORTEST_JUMP * span, _JUMP_IN_STEPS * pace)]
        # A glitch of the tracker jumps away and back, so it adds nothing to the sum.
        way = abs(moves).sum()
        if abs(jumps.sum()) > max(_JUMPED_SHARE * way, span):
            return True
        # Where a part of a ring was cut out, the position jumps over it in both directions.
        if period is None:
            return False if abs(jumps).sum() <= _GLITCHED_SHARE * way else None
        angles = np.sort(values[~np.isnan(values)])
        is_covered = np.diff(angles, append=angles[0] + period).max() < _SHORTEST_JUMP * period
        return False if is_covered else None


def interpolated(
    wanted: Floats, known: Floats, values: Floats, period: float | None
) -> NDArray[np.float64]:
    """As `np.interp`, except that angles take the shorter way round."""
    if period is None:
        return np.asarray(np.interp(wanted, known, values))
    origin = lowest_angle(values, period)
    turning = np.interp(wanted, known, np.unwrap(values, period=period))
    return np.asarray((turning - origin) % period + origin)


def lowest_angle(angles: Floats, period: float) -> float:
    """Where a turn begins in the user's convention, such as 0 or -180."""
    return -period / 2 if angles.min() < 0 else 0


def checked_period(period: object) -> float | None:
    return None if period is None else checks.number(period, "period", above=0)


def _checked_series(times: Any, values: Any) -> tuple[Floats, Floats]:
    """In order of time, and without the missing values."""
    times, values = _numbers(times, "times"), _numbers(values, "values")
    if len(times) != len(values):
        raise InputError(f"there are {len(times):,} times, but {len(values):,} values")
    known = np.flatnonzero(~np.isnan(times) & ~np.isnan(values))
    if not len(known) or np.ptp(values[known]) == 0:
        raise InputError("calibration needs measured values that differ from one another")
    known = known[np.argsort(times[known], kind="stable")]
    return times[known], values[known]


def _numbers(given: Any, name: str) -> Floats:
    refusal = checks.refusal(name, "a flat list of numbers, with NaN for a missing one", given)
    try:
        array = np.ma.asarray(given)
        if array.ndim != 1 or array.dtype.kind not in "biufO":
            raise refusal
        numbers: Floats = np.ma.filled(array.astype(float), np.nan)
    except (TypeError, ValueError, OverflowError):
        raise refusal from None
    if np.isinf(numbers).any():
        raise InputError(f"{name}: entry {np.isinf(numbers).argmax()} is infinite")
    return np.asarray(numbers)
