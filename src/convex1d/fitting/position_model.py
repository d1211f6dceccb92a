"""A position that wanders over the grid, learnt with the tuning by expectation-maximization."""

from functools import cache
from typing import NamedTuple

import numpy as np

from convex1d.core.regime import Space
from convex1d.fitting import tuning
from convex1d.fitting.activity import BLOCK, Stretches, ranks
from convex1d.fitting.chain import Inference, infer
from convex1d.fitting.grid import CELLS, CENTRES, Floats, blur, cell_of, offsets
from convex1d.support.deadline import NEVER, Deadline

# From one bin to the next the position stays, takes a Gaussian step of one of these widths, or
# jumps anywhere. Such a mixture cannot favour long steps, which would join the ends of a line.
_STEP_CELLS = (0.1, 0.5, 1, 2, 4, 8, 16)
_FIRST_STEPS = np.array([0.1, 0.1, 0.25, 0.25, 0.2, 0.07, 0.02, 0.01])
_RAREST_STEP = 1e-4
# Where travel has a direction, further steps have these means.
_DRIFT_CELLS = (-8, -4, -2, -1, 1, 2, 4, 8)
_FIRST_DRIFT = 0.4
_PACE_ROUNDS = 10
_FREE_ROUNDS, _PRIOR_MOVES = 3, 0.3

_LONG_PIECE = 2000
_BINS_AT_ONCE = 50 * _LONG_PIECE
_NEAR = 1 / 8


class PositionModel(NamedTuple):
    space: Space
    rates: Floats
    steps: Floats = _FIRST_STEPS
    """The probability of each kind of step."""
    gain_shape: float = tuning.GAIN_SHAPE

    @classmethod
    def from_positions(cls, space: Space, counts: Floats, positions: Floats) -> "PositionModel":
        """A first model from rough positions, of which only the order counts."""
        return cls.from_places(space, counts, (ranks(positions) + 0.5) / len(positions))

    @classmethod
    def from_places(cls, space: Space, counts: Floats, places: Floats) -> "PositionModel":
        """A first model from a rough place in [0, 1) for each bin."""
        posterior = blur(space, 2).astype(np.float32)[cell_of(places)]
        curves = tuning.smooth_curves(space, counts, posterior)
        return cls(space, tuning.mostly_one_peak(space, curves))

    @property
    def transition(self) -> Floats:
        return np.tensordot(self.steps, self._kinds_of_step, 1)

    @property
    def _kinds_of_step(self) -> Floats:
        return _step_matrices(self.space)[: len(self.steps)]

    def infer(self, bins: Stretches, piece: int = BLOCK) -> Inference:
        likelihood = tuning.log_likelihood(bins.counts, self.rates, self.gain_shape)
        return infer(likelihood, self.transition, piece, bins.resumed)

    def log_evidence(self, bins: Stretches) -> float:
        """The log likelihood of all bins, up to a term of the bins alone."""
        return float(self.infer(bins).evidence.sum())

    def trained(self, bins: Stretches, rounds: int, deadline: Deadline) -> "PositionModel":
        model = self
        for _ in range(rounds):
            deadline.check()
            model = model._improved(bins)
        return model

    def _improved(self, bins: Stretches) -> "PositionModel":
        posterior, _, moves = self.infer(bins)
        exposure = tuning.exposure_with_gain(bins.counts, posterior, self.rates)
        curves = tuning.smooth_curves(self.space, bins.counts, posterior, exposure)
        rates = tuning.mostly_one_peak(self.space, curves)
        return PositionModel(self.space, rates, self._steps_in(moves))

    def _steps_in(self, moves: Floats) -> Floats:
        taken = self.steps * np.tensordot(self._kinds_of_step, moves / self.transition, 2)
        steps = taken / (taken.sum() or 1) + _RAREST_STEP  # a single bin has no moves
        return np.asarray(steps / steps.sum())

    def drifting(self) -> "PositionModel":
        """The same model, free to learn that it is travelled one way."""
        drifts = np.full(len(_DRIFT_CELLS), _FIRST_DRIFT / len(_DRIFT_CELLS))
        return self._replace(steps=np.r_[(1 - _FIRST_DRIFT) * self.steps, drifts])

    def with_pace_of(self, bins: Stretches) -> "PositionModel":
        """The same tuning, with the steps learnt afresh: sleep does not move as waking does."""
        model = self._replace(steps=(self.steps + 1 / len(self.steps)) / 2)
        for _ in range(_PACE_ROUNDS):
            model = model._replace(steps=model._steps_in(model.infer(bins).moves))
        return model

    def free_moves(self, bins: Stretches) -> Floats:
        """The moves between places if each may be learnt by itself, as a shortcut must be."""
        likelihood = tuning.log_likelihood(bins.counts, self.rates, self.gain_shape)
        smoothing, moves = blur(self.space, 1), self.infer(bins).moves
        for _ in range(_FREE_ROUNDS):
            transition = smoothing @ moves @ smoothing + _PRIOR_MOVES * self.transition
            transition /= transition.sum(axis=1, keepdims=True)
            moves = infer(likelihood, transition, BLOCK, bins.resumed).moves
        return moves

    def split(self, parts: int) -> "PositionModel":
        """The same model for bins that are this many times shorter."""
        steps = self.steps / parts
        steps[0] += 1 - 1 / parts
        return PositionModel(self.space, self.rates / parts, steps, self.gain_shape / parts)

    def locate(self, bins: Stretches, deadline: Deadline = NEVER) -> tuple[Floats, Floats]:
        """Each bin's position, and the probability that the truth is within 1/8 of it."""
        found = []
        for first in range(0, len(bins), _BINS_AT_ONCE):
            deadline.check()
            slab = bins[first : first + _BINS_AT_ONCE]
            found.append(_summary(self.space, self.infer(slab, _LONG_PIECE).posterior))
        positions, confidence = np.concatenate(found, axis=1)
        return positions, confidence


def mean_positions(space: Space, posterior: Floats) -> Floats:
    if space is Space.LINE:
        return posterior @ CENTRES
    angles = 2 * np.pi * CENTRES
    turns = np.arctan2(posterior @ np.sin(angles), posterior @ np.cos(angles)) / (2 * np.pi)
    return np.asarray((turns + 1) % 1)  # a tiny negative number modulo 1 would round to 1


def _summary(space: Space, posterior: Floats) -> tuple[Floats, Floats]:
    positions = mean_positions(space, posterior)
    near = abs(offsets(space, CENTRES, CENTRES)) <= _NEAR
    return positions, np.sum(posterior, axis=1, where=near[cell_of(positions)])


@cache
def _step_matrices(space: Space) -> Floats:
    jump = np.full((CELLS, CELLS), 1 / CELLS)
    drifts = [_drift(space, by) for by in _DRIFT_CELLS]
    return np.array([*(blur(space, cells) for cells in _STEP_CELLS), jump, *drifts])


def _drift(space: Space, by: int) -> Floats:
    """A step of this many cells on average. It stops at the end of a line."""
    targets = np.arange(CELLS) + by
    return blur(space, abs(by) / 2).take(targets, 0, mode="clip" if space is Space.LINE else "wrap")
