"""Both spaces are fitted to half of a recording, and judged on the other half.

Scores on the held-out half tell a ring from a line, and time-shifted controls tell both from
neurons that share nothing. A plane passes that test too, but any curve through it has shortcuts,
and the two halves choose different curves.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from statistics import fmean, median
from typing import Any, NamedTuple

import numpy as np

from convex1d.core.regime import Space
from convex1d.fitting import activity, movement
from convex1d.fitting.activity import Stretches
from convex1d.fitting.circulation import is_directed
from convex1d.fitting.comparison import Comparison, Score, Verdict
from convex1d.fitting.grid import Floats
from convex1d.fitting.half_fits import Findings, HalfFitter, findings_of
from convex1d.fitting.rest import find_rest
from convex1d.fitting.settling import ShapeEvidence, better_space, ruled

FEWEST_BINS = 8 * activity.BLOCK
SPLITS = 5

_MOST_BINS = 6000
_SHORT_BINS = 20 * activity.BLOCK
_LEAST_REST = 0.15  # of the time
_FEWEST_MOVING_BINS = 6 * activity.BLOCK


class Attempt(NamedTuple):
    """The findings of several splits of the same bins."""

    bins: Stretches
    spikes_a_bin: float
    joined: bool | None
    findings: list[Findings]
    rest: float = 0.0
    rest_strength: float = 0.0

    def weighed(self, by_chance: Sequence[Floats] = ()) -> Comparison:
        """The verdict of all splits, with the share of them that give it by themselves.

        `by_chance` holds the gains of the controls. Until they are fitted, they count as none.
        """
        controls = by_chance or [np.zeros_like(self.findings[0].gains)]
        compared, evidence = self._pooled(self.findings, controls)
        verdict = ruled(compared, evidence).verdict
        alone = (ruled(*self._pooled([each], controls)) for each in self.findings)
        repeats = fmean(each.verdict is verdict for each in alone)
        return ruled(compared, evidence._replace(repeats=repeats))

    def _pooled(
        self, findings: Sequence[Findings], by_chance: Sequence[Floats]
    ) -> tuple[Comparison, ShapeEvidence]:
        """Majorities and medians, because the search in a half now and then ends in a poor fit."""
        bins = min(len(self.bins), _MOST_BINS)
        gains = [np.mean([each.gains for each in findings], axis=0), *by_chance]
        on_circle, on_line = np.swapaxes(gains, 0, 1) / (self.spikes_a_bin * bins * np.log(2))
        medians: dict[str, Any] = {
            name: float(median(each.measures[name] for each in findings))
            for name in findings[0].measures
        }
        evidence = ShapeEvidence(
            best_agreement=max(median(it.agreement[space] for it in findings) for space in Space),
            one_way_fits=fmean(vote for each in findings for vote in each.one_way),
            rest_strength=self.rest_strength,
            joined=self.joined,
            **medians,
        )
        flows = evidence.flows_one_way
        is_closed = movement.is_closed(evidence.crossings, evidence.usual_crossings)
        scores = _score(on_circle), _score(on_line), _score(on_circle - on_line)
        scored = Comparison(*scores, one_way=flows and is_closed, rest=self.rest)
        space = better_space(scored, evidence)
        agreements = (each.travel_agreement if flows else each.agreement for each in findings)
        on_neurons = median(each.neuron_agreement[space] for each in findings)
        compared = replace(
            scored,
            agreement=median(each[space] for each in agreements),
            unevenness=median(value for each in findings for value in each.unevenness[space]),
            neuron_agreement=on_neurons if bins < _SHORT_BINS else None,
        )
        return compared, evidence


def compare_spaces(
    bins: Stretches,
    spikes_a_bin: float,
    joined: bool | None,
    controls: int,
    search: HalfFitter,
    advance: Callable[[], None],
) -> Comparison:
    """`advance` is called after each split of the whole recording and after each control."""
    attempt = Attempt(bins, spikes_a_bin, joined, _splits(bins, search, advance))
    first = attempt.weighed()
    if first.verdict is Verdict.NEITHER or not first.settled:
        second = _without_rest(attempt, search)
        if second is not None and replaces(second.weighed(), first):
            attempt = second
    by_chance = []
    for _ in range(controls):
        shifted = attempt.bins.with_counts(_shifted(attempt.bins.counts, search.rng))
        by_chance.append(search.split(activity.sample(shifted, _MOST_BINS)).gains)
        advance()
    return attempt.weighed(by_chance)


def replaces(without_rest: Comparison, first: Comparison) -> bool:
    """Rest can hide an order. But a place with few fields passes for rest too, and without it a
    ring may fall open, so a ring or a line is only ever confirmed."""
    confirms = without_rest.settled and without_rest.verdict is first.verdict
    return confirms or first.verdict is Verdict.NEITHER


def _splits(bins: Stretches, search: HalfFitter, advance: Callable[[], None]) -> list[Findings]:
    sample, findings = activity.sample(bins, _MOST_BINS), []
    for _ in range(SPLITS):
        findings.append(findings_of(search.split(sample), sample, search.deadline))
        advance()
    return findings


def _without_rest(first: Attempt, search: HalfFitter) -> Attempt | None:
    """None if there is too little rest to matter, or too little else."""
    search.deadline.check()
    resting, strength = find_rest(first.bins, search.rng)
    bins = first.bins.without_pauses(resting)
    if resting.mean() < _LEAST_REST or len(bins) < _FEWEST_MOVING_BINS or not bins.counts.any():
        return None
    directed = search.directed or is_directed(activity.sample(bins, _MOST_BINS), search.rng)
    findings = _splits(bins, search._replace(directed=directed), lambda: None)
    spikes_a_bin = first.spikes_a_bin * float(bins.counts.mean() / first.bins.counts.mean())
    return Attempt(bins, spikes_a_bin, first.joined, findings, float(resting.mean()), strength)


def _score(gains: Floats) -> Score:
    """From a row of blocks for the recording, and one for each control."""
    bits, *controls = gains.sum(axis=1).tolist()
    return Score(bits, float(activity.standard_error(gains[0])), tuple(controls))


def _shifted(counts: Floats, rng: np.random.Generator) -> Floats:
    """Each neuron keeps its own rhythm, and loses its timing relative to the others."""
    shifts = rng.integers(len(counts), size=len(counts.T))
    return np.column_stack([np.roll(*pair) for pair in zip(counts.T, shifts, strict=True)])
