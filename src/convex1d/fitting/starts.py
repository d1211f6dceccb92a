"""The best model from many starts. From a single start, a ring often ends up folded or twisted."""

from collections.abc import Iterable, Iterator
from itertools import chain
from operator import methodcaller

import numpy as np

from convex1d.core.regime import Space
from convex1d.fitting import circulation, embeddings, movement
from convex1d.fitting.activity import Stretches
from convex1d.fitting.grid import CELLS, CENTRES, Floats, offsets
from convex1d.fitting.position_model import PositionModel, mean_positions
from convex1d.fitting.states import States, busiest, learn_states, shares, smoothed
from convex1d.support.deadline import Deadline

_SPREADS = (0.7, 2.0)  # bins
_HEAT_ROUNDS = 5
_FINALISTS = 3
_FINAL_ROUNDS = 10
_MOST_TOURED = 80
_FIELD_SPREAD = 0.08


def best_model(
    space: Space,
    bins: Stretches,
    rng: np.random.Generator,
    deadline: Deadline,
    *,
    directed: bool,
    ring: PositionModel | None = None,
) -> PositionModel:
    """A line may start from a `ring` too.

    If travel is `directed`, the steps may drift, which a stretch fitted backwards cannot follow.
    """
    models = _first_models(space, bins, rng, directed)
    if ring is not None:
        opened = PositionModel.from_positions(space, bins.counts, _opened(ring, bins))
        models = chain(models, [opened])
    return _winner(map(PositionModel.drifting, models) if directed else models, bins, deadline)


def _winner(models: Iterable[PositionModel], bins: Stretches, deadline: Deadline) -> PositionModel:
    """Train every start a little and the best few further."""
    evidence = methodcaller("log_evidence", bins)
    heats = [model.trained(bins, _HEAT_ROUNDS, deadline) for model in models]
    finalists = sorted(heats, key=evidence)[-_FINALISTS:]
    return max((each.trained(bins, _FINAL_ROUNDS, deadline) for each in finalists), key=evidence)


def _first_models(
    space: Space, bins: Stretches, rng: np.random.Generator, directed: bool
) -> Iterator[PositionModel]:
    for spread in _SPREADS:
        states = learn_states(bins, spread, rng)
        for positions in (
            *_from_states(space, states, rng),
            _from_neurons(space, bins, spread, rng),
        ):
            yield PositionModel.from_positions(space, bins.counts, positions)
        if directed and space is Space.CIRCLE:
            places = circulation.rotation(states.moves)[1]
            yield PositionModel.from_places(space, bins.counts, places[states.likeliest])


def _from_states(space: Space, states: States, rng: np.random.Generator) -> Iterator[Floats]:
    """Rough positions of the bins."""
    rates, moves, likeliest = states
    patterns = np.sqrt(rates / rates.sum(axis=0)).T
    distances = np.linalg.norm(patterns[:, None] - patterns, axis=2)
    yield embeddings.by_spectrum(space, moves + moves.T - 2 * np.diag(moves.diagonal()))[likeliest]
    yield embeddings.by_geodesics(space, distances)[likeliest]
    yield embeddings.by_tour(space, distances, rng)[likeliest]


def _from_neurons(space: Space, bins: Stretches, spread: float, rng: np.random.Generator) -> Floats:
    """Give neurons that fire together neighbouring fields."""
    bins = busiest(bins, _MOST_TOURED)
    signals = shares(smoothed(bins, spread)).astype(float)
    signals -= signals.mean(axis=0)
    signals /= np.linalg.norm(signals, axis=0) + 1e-9
    centres = embeddings.by_tour(space, 1 - signals.T @ signals, rng)
    bumps = np.exp(-((offsets(space, centres, CENTRES) / _FIELD_SPREAD) ** 2) / 2) + 0.1
    rates = bumps * ((bins.counts.mean(axis=0) + 1e-6) / bumps.mean(axis=1))[:, None]
    return mean_positions(space, PositionModel(space, rates).infer(bins).posterior)


def _opened(ring: PositionModel, bins: Stretches) -> Floats:
    """Positions on the ring, counted from the place that is crossed least."""
    posterior, _, moves = ring.infer(bins)
    positions, cells = mean_positions(Space.CIRCLE, posterior), np.arange(CELLS)
    crossed = movement.crossings(Space.CIRCLE, positions, bins.resumed).sum(axis=0)
    cut = np.lexsort([(moves + moves.T)[cells, cells - 1], crossed])[0] / CELLS
    return np.asarray((positions - cut) % 1)
