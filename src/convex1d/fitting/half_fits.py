"""A recording split into halves, both spaces fitted to each, and what those fits show."""

from typing import NamedTuple

import numpy as np

from convex1d.core.regime import Space
from convex1d.fitting import activity, movement, patterns, same_order, tuning
from convex1d.fitting.activity import Stretches
from convex1d.fitting.chain import infer
from convex1d.fitting.grid import CELLS, Floats
from convex1d.fitting.position_model import PositionModel, mean_positions
from convex1d.fitting.starts import best_model
from convex1d.support.deadline import Deadline

# Scores ask which neurons fire, given how many do: a shared rise and fall of rates is no place.
_ANY_GAIN = 1e-3
_JOINT_ROUNDS = 5
_END_CELLS = 10
_INNER_CELLS = slice(3 * CELLS // 16, -3 * CELLS // 16 + 1)


class Split(NamedTuple):
    models: dict[Space, list[PositionModel]]
    """One for each half."""
    gains: Floats
    """For the circle and for the line, each block's gain over constant rates, when held out."""


class Findings(NamedTuple):
    """What the two fits of a split show. Each list has an entry for each half."""

    gains: Floats
    agreement: dict[Space, float]
    travel_agreement: dict[Space, float]
    neuron_agreement: dict[Space, float]
    unevenness: dict[Space, list[float]]
    one_way: list[bool]
    measures: dict[str, float]
    """Of each space's better fit, trained further on both halves, as in `ShapeEvidence`."""


class HalfFitter(NamedTuple):
    """How the halves are fitted."""

    directed: bool
    rng: np.random.Generator
    deadline: Deadline

    def fitted(self, bins: Stretches, space: Space = Space.LINE) -> dict[Space, PositionModel]:
        """The circle and, if the space is the line, also that. It may start from the circle."""
        given = bins, self.rng, self.deadline
        models = {Space.CIRCLE: best_model(Space.CIRCLE, *given, directed=self.directed)}
        if space is Space.LINE:
            ring = models[Space.CIRCLE]
            models[space] = best_model(space, *given, directed=self.directed, ring=ring)
        return models

    def split(self, bins: Stretches) -> Split:
        half = activity.random_half(len(bins), self.rng)
        fits, gains = [], np.empty((2, len(half[:: activity.BLOCK])))
        for is_seen in (half, ~half):
            seen, held_out = bins[is_seen], bins[~is_seen]
            fits.append(models := self.fitted(seen))
            spikes = seen.counts.sum(axis=0)[:, None]
            constant = tuning.mean_rates(spikes, np.full(1, len(seen), float)).rates
            baseline = tuning.log_likelihood(held_out.counts, constant, _ANY_GAIN)
            blocks = ~is_seen[:: activity.BLOCK]
            gains[:, blocks] = [_gain(model, held_out, baseline) for model in models.values()]
        return Split({space: [each[space] for each in fits] for space in Space}, gains)


def _gain(model: PositionModel, bins: Stretches, baseline: Floats) -> Floats:
    likelihood = tuning.log_likelihood(bins.counts, model.rates, _ANY_GAIN) - baseline
    found = infer(likelihood, model.transition, activity.BLOCK, bins.resumed)
    return activity.block_sums(found.evidence)


class FittedPath(NamedTuple):
    """The way that a model takes through all bins."""

    positions: Floats
    moves: Floats
    crossings: Floats
    """Of each place, in either direction."""
    one_way: bool
    curves: tuning.Curves
    revisited: float

    @classmethod
    def of(cls, model: PositionModel, bins: Stretches) -> "FittedPath":
        posterior, _, moves = model.infer(bins)
        positions = mean_positions(model.space, posterior)
        crossed = movement.crossings(model.space, positions, bins.resumed)
        curves = tuning.smooth_curves(model.space, bins.counts, posterior)
        one_way = movement.flows_one_way(crossed, moves)
        crossings = crossed.sum(axis=0, dtype=float)
        return cls(positions, moves, crossings, one_way, curves, movement.revisited(posterior))


def findings_of(split: Split, bins: Stretches, deadline: Deadline) -> Findings:
    pairs = split.models.items()
    paths = {space: [FittedPath.of(model, bins) for model in pair] for space, pair in pairs}
    # A half may miss a place, or its search may fail. Either would pass for a flaw of the shape.
    better = {space: max(pair, key=lambda it: it.log_evidence(bins)) for space, pair in pairs}
    joint = [better[it].trained(bins, _JOINT_ROUNDS, deadline) for it in (Space.CIRCLE, Space.LINE)]
    return Findings(
        split.gains,
        {space: same_order.on_bins(pair, bins) for space, pair in pairs},
        {space: same_order.on_travel(pair, bins) for space, pair in pairs},
        {space: same_order.on_neurons(pair) for space, pair in pairs},
        {space: [movement.unevenness(space, it.moves) for it in paths[space]] for space in Space},
        [path.one_way for path in paths[Space.CIRCLE]],
        _measures(joint, bins),
    )


def _measures(models: list[PositionModel], bins: Stretches) -> dict[str, float]:
    """Of a circle and a line."""
    circle, line = (FittedPath.of(model, bins) for model in models)
    on_circle, on_line = patterns.likeness(circle.curves), patterns.likeness(line.curves)
    round_circle, along_line = (model.free_moves(bins) for model in models)
    shortcuts = patterns.shortcuts(on_circle, round_circle), patterns.shortcuts(on_line, along_line)
    return {
        "circle_shortcuts": shortcuts[0].share,
        "line_shortcuts": shortcuts[1].share,
        "shortcuts_taken": min(each.taken for each in shortcuts),
        "crossings": circle.crossings.min(),
        "usual_crossings": float(np.median(circle.crossings)),
        "line_crossings": line.crossings[_INNER_CELLS].min(),
        "closings": (along_line + along_line.T)[:_END_CELLS, -_END_CELLS:].sum(),
        "ends_alike": on_line[1, -2],
        **patterns.contact(circle.curves)._asdict(),
        **patterns.seam(bins, circle.positions, on_circle)._asdict(),
        "revisited": circle.revisited,
        "neurons": patterns.informative_neurons(circle.curves),
    }
