"""Ring, line or neither: the two models compete on bins that they were not trained on."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from convex1d.noisy.fits import activity, tuning
from convex1d.noisy.fits.chain import infer
from convex1d.noisy.fits.cofiring import unexplained_cofiring
from convex1d.noisy.fits.grid import Floats
from convex1d.noisy.fits.model import Model
from convex1d.noisy.fits.search import best_model
from convex1d.regime import Choice, Space

FEWEST_BINS = 8 * activity.BLOCK

_MOST_BINS = 6000
_ERRORS_ABOVE_CONTROLS = 3
_MOST_UNEXPLAINED = 0.01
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
    controls: tuple[float, ...]
    """The same score with each neuron's spikes shifted in time."""


@dataclass(frozen=True)
class Comparison:
    verdict: Verdict
    reason: str
    circle: Score
    line: Score
    circle_over_line: Score
    """The difference, whose error is small because both are scored on the same bins."""
    unexplained: float
    """The share of the neurons' co-firing that neither model accounts for."""

    @property
    def better_space(self) -> Space:
        """Whatever the verdict: the line, unless the circle beats it."""
        return Space.CIRCLE if _joining_helps(self.circle_over_line) else Space.LINE


class _Fold(NamedTuple):
    held_out: Floats
    circle: Model
    line: Model


def compare_spaces(
    counts: Floats,
    spikes_a_bin: float,
    controls: int,
    rng: np.random.Generator,
    advance: Callable[[], None],
) -> Comparison:
    """`advance` is called after the recording and after each control."""
    gains = []
    for run in range(1 + controls):
        sample = activity.sample(_shifted(counts, rng) if run else counts, _MOST_BINS)
        folds = [_fold(sample[~half], sample[half], rng) for half in activity.halves(len(sample))]
        gains.append(_gains(folds) / (spikes_a_bin * len(sample) * np.log(2)))
        if not run:
            unexplained = min(
                unexplained_cofiring([(fold.circle, fold.held_out) for fold in folds]),
                unexplained_cofiring([(fold.line, fold.held_out) for fold in folds]),
            )
        advance()
    on_circle, on_line = np.swapaxes(gains, 0, 1)
    circle, line, lead = map(_score, (on_circle, on_line, on_circle - on_line))
    return Comparison(
        *_judge(max(circle, line), lead, unexplained), circle, line, lead, unexplained
    )


def _judge(best: Score, lead: Score, unexplained: float) -> tuple[Verdict, str]:
    noise = np.hypot(best.error, np.std(best.controls))
    clear_of_chance = float(np.mean(best.controls) + _ERRORS_ABOVE_CONTROLS * noise)
    if best.bits <= max(0, clear_of_chance, *best.controls):
        return Verdict.NEITHER, "no fit clearly beats the time-shifted controls"
    if unexplained > _MOST_UNEXPLAINED:
        return Verdict.NEITHER, "neurons fire together in ways that one dimension does not explain"
    if _joining_helps(lead):
        return Verdict.RING, "the circle beats both the controls and the line"
    return Verdict.LINE, "the line beats the controls, and joining its ends gains little or nothing"


def _joining_helps(lead: Score) -> bool:
    """The one-standard-error rule of cross-validation, which favours the simpler model."""
    return lead.bits > lead.error


def _score(gains: Floats) -> Score:
    """From a row of blocks for the recording, and one for each control."""
    bits, *controls = gains.sum(axis=1).tolist()
    return Score(bits, float(activity.standard_error(gains[0])), tuple(controls))


def _shifted(counts: Floats, rng: np.random.Generator) -> Floats:
    """Each neuron keeps its own rhythm, and loses its timing relative to the others."""
    shifts = rng.integers(len(counts), size=counts.shape[1])
    return np.column_stack([np.roll(*pair) for pair in zip(counts.T, shifts, strict=True)])


def _fold(seen: Floats, held_out: Floats, rng: np.random.Generator) -> _Fold:
    circle = best_model(Space.CIRCLE, seen, rng)
    return _Fold(held_out, circle, best_model(Space.LINE, seen, rng, circle))


def _gains(folds: list[_Fold]) -> Floats:
    """For the circle and for the line, each held-out block's gain over constant rates."""
    gains = []
    for (counts, *models), (seen, *_) in zip(folds, folds[::-1], strict=True):
        constant = tuning.mean_rates(seen.sum(axis=0)[:, None], np.full(1, len(seen), float)).rates
        baseline = tuning.log_likelihood(counts, constant, _ANY_GAIN)
        gains.append([_gain(model, counts, baseline) for model in models])
    return np.hstack(gains)


def _gain(model: Model, counts: Floats, baseline: Floats) -> Floats:
    likelihood = tuning.log_likelihood(counts, model.rates, _ANY_GAIN) - baseline
    return activity.block_sums(infer(likelihood, model.transition, activity.BLOCK).evidence)
