"""Ring, line or neither: models compete on bins that they were not trained on."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from convex1d.noisy.fits import activity, tuning
from convex1d.noisy.fits.chain import infer
from convex1d.noisy.fits.grid import Floats
from convex1d.noisy.fits.search import best_model
from convex1d.noisy.fits.states import learn_states
from convex1d.regime import Choice, Space

FEWEST_BINS = 8 * activity.BLOCK

_MOST_BINS = 6000
_STATE_ROUNDS = 15
_SIGNIFICANT = 3  # standard errors
_LEAST_SHARE_OF_FREE = 0.8
# Scores ask which neurons fire, given how many do: a shared rise and fall of rates is no place.
_ANY_GAIN = 1e-3


class Verdict(Choice):
    RING = "ring"
    LINE = "line"
    NEITHER = "neither"


class Score(NamedTuple):
    """Held-out log likelihood above that of constant rates, in bits a spike."""

    bits: float
    error: float
    """One standard error."""
    controls: tuple[float, ...] = ()
    """The same score with each neuron's spikes shifted in time."""


@dataclass(frozen=True)
class Comparison:
    verdict: Verdict
    reason: str
    circle: Score
    line: Score
    circle_over_line: Score
    """The difference, whose error is small because both are scored on the same bins."""
    free: Score
    """The score of states with no geometry."""


def compare_spaces(
    counts: Floats,
    spikes_a_bin: float,
    controls: int,
    rng: np.random.Generator,
    advance: Callable[[], None],
) -> Comparison:
    """`advance` is called after the recording and after each control."""

    def score(gains: Floats, shifted: Floats) -> Score:
        spikes = spikes_a_bin * len(gains) * np.log(2)
        error = activity.standard_error(activity.block_sums(gains))
        bits = shifted.sum(axis=1) / spikes
        return Score(float(gains.sum() / spikes), float(error / spikes), tuple(bits.tolist()))

    runs = []
    for run in range(1 + controls):
        recording = _shifted(counts, rng) if run else counts
        runs.append(_held_out_gains(activity.sample(recording, _MOST_BINS), rng))
        advance()
    circle, line, free = np.swapaxes(runs, 0, 1)
    scores = [score(gains[0], gains[1:]) for gains in (circle, line, circle - line, free)]
    return Comparison(*_judge(*scores), *scores)


def _judge(circle: Score, line: Score, lead: Score, free: Score) -> tuple[Verdict, str]:
    best = max(circle, line)
    chance = float(np.mean(best.controls))
    noise = np.hypot(best.error, np.std(best.controls))
    if best.bits <= max(0, *best.controls, chance + _SIGNIFICANT * noise):
        return Verdict.NEITHER, "no fit clearly beats the time-shifted controls"
    if best.bits - chance < _LEAST_SHARE_OF_FREE * (free.bits - chance):
        return Verdict.NEITHER, "the neurons share much that one dimension does not explain"
    if lead.bits > _SIGNIFICANT * lead.error:
        return Verdict.RING, "the circle beats the controls, and clearly beats the line"
    return Verdict.LINE, "the line beats the controls, and joining its ends does not clearly help"


def _shifted(counts: Floats, rng: np.random.Generator) -> Floats:
    """Each neuron keeps its own rhythm, and loses its timing relative to the others."""
    shifts = rng.integers(len(counts), size=counts.shape[1])
    return np.column_stack([np.roll(*pair) for pair in zip(counts.T, shifts, strict=True)])


def _held_out_gains(counts: Floats, rng: np.random.Generator) -> Floats:
    """For the circle, the line and free states, each bin's gain over constant rates.

    Each half of the blocks is scored by models that saw only the other half, from the start on.
    """
    gains = np.empty((3, len(counts)))
    for held_out in activity.halves(len(counts)):
        seen, unseen = counts[~held_out], counts[held_out]
        circle = best_model(Space.CIRCLE, seen, rng)
        line = best_model(Space.LINE, seen, rng, circle)
        free = learn_states(seen, 1.0, _STATE_ROUNDS, rng)
        constant = tuning.mean_rates(seen.sum(axis=0)[:, None], np.array([float(len(seen))])).rates
        baseline = tuning.log_likelihood(unseen, constant, _ANY_GAIN)
        for row, model in zip(gains, (circle, line, free), strict=True):
            likelihood = tuning.log_likelihood(unseen, model.rates, _ANY_GAIN) - baseline
            row[held_out] = infer(likelihood, model.transition, activity.BLOCK).evidence
    return gains
