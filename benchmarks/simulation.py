"""Recordings whose true positions and fields are known, for tests and benchmarks."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

_TICK = 0.025  # seconds for which rates are held constant
_KINDS_OF_REST = 3


Shape = Literal["circle", "line", "independent", "plane", "track", "runs", "star", "eight", "maze"]


class Simulated(NamedTuple):
    spikes: list[NDArray[np.float64]]
    times: NDArray[np.float64]
    positions: NDArray[np.float64]
    centres: NDArray[np.float64]
    trials: NDArray[np.float64] | None = None
    """The start and stop of each, for "runs" and "star"."""

    def at(self, times: NDArray[np.float64]) -> NDArray[np.float64]:
        """The true positions at these times."""
        return self.positions[np.searchsorted(self.times[:-1] + _TICK / 2, times)]

    def joined(self, kept: NDArray[np.bool_]) -> list[NDArray[np.float64]]:
        """The spikes on a clock that runs only at those of `times` that are kept."""
        lost = _TICK * np.cumsum(~kept)
        ticks = [np.minimum(each // _TICK, len(kept) - 1).astype(int) for each in self.spikes]
        return [(each - lost[at])[kept[at]] for each, at in zip(self.spikes, ticks, strict=True)]


@dataclass(frozen=True)
class Scene:
    """An animal that runs and pauses, and cells that fire for where it is.

    In "independent" every cell follows an animal of its own, and in "plane" the animal has two
    coordinates. In "track" it runs from end to end and back, and each cell fires in one direction.
    "runs" go from one end of a line to the other, and a "star" has runs from its centre along a
    random arm; both are trials joined end to end. An "eight" is run one way through its crossing.
    In a "maze" the animal runs out along a random arm and back.

    Distances are shares of the space, and times are seconds.
    """

    shape: Shape = "circle"
    neurons: int = 30
    duration: float = 600
    peak_rate: float = 15
    background: float = 0.03
    """The rate outside the field, as a share of the peak."""
    width: float = 0.2
    """Of a field at half its height."""
    speed: float = 0.1
    variety: float = 0.3
    """How much cells differ: the spread of log width, and half that of log peak rate."""
    shared_gain: float = 0.0
    """The spread of the log of a factor that drifts and scales all rates."""
    own_gain: float = 0.0
    """The same for a factor that each cell has to itself."""
    bursts: float = 0.0
    """The mean number of further spikes that follow each spike at once."""
    untuned: int = 0
    """This many cells, the first, fire at a steady rate."""
    two_fields: int = 0
    """This many cells, the last, have a second field half the space away."""
    arms: int = 4
    """Of a star or a maze."""
    both_ways: float = 0.0
    """The share of cells that fire in both directions, on a track or in a maze."""
    rest: float = 0.0
    """The share of the time spent in long rests, in which cells fire whatever the place."""
    rests_at_ends: bool = False
    """Whether those rests are taken at the ends of a track, as for a reward, and not anywhere."""
    drift: float = 0.0
    """The spread of the log of the factor by which a cell's rate changes over the session."""
    barrier: float = 0.0
    """The chance that the animal turns back when it comes to the place 0 of a circle."""

    def record(self, seed: int = 0) -> Simulated:
        rng = np.random.default_rng(seed)
        times = np.arange(_TICK / 2, self.duration, _TICK)
        rests = self._rests(len(times), rng)
        travelled, across = self._travel(rests == 0, rng), self._travel(rests == 0, rng)
        if self.rests_at_ends:
            travelled, rests = self._with_pauses(travelled, rng)
        positions, laps = self._folded(travelled), np.floor(travelled).astype(int)
        centres = rng.permutation(np.arange(self.neurons) + rng.normal(0.5, 0.7, self.neurons))
        centres = centres / self.neurons % 1
        shared = _gain(len(times), self.shared_gain, rng)
        arm = rng.integers(self.arms, size=laps[-1] + 1)[laps] if self._has_arms else laps
        spikes = []
        for neuron, centre in enumerate(centres):
            path = positions
            if self.shape == "independent":
                path = self._folded(self._travel(rests == 0, rng))
            width = self.width * rng.lognormal(0, self.variety)
            tuning = self._tuning(path, arm, centre, width, rng)
            if self.shape == "plane":
                tuning *= self._bump(self._folded(across) - rng.random(), width)
            if neuron < self.untuned:
                tuning[:] = self.width
            elif neuron >= self.neurons - self.two_fields:
                tuning += self._tuning(path, arm, (centre + 0.5) % 1, width, rng)
            if self.rest:
                at_rest = self.width * rng.lognormal(-1.5, 1, _KINDS_OF_REST + 1)
                tuning = np.where(rests, 0.3 * tuning + at_rest[rests], tuning)
            rates = self.peak_rate * rng.lognormal(0, 2 * self.variety) * (tuning + self.background)
            rates *= shared * _gain(len(times), self.own_gain, rng)
            if self.drift:
                change = np.tanh((times / self.duration - rng.normal(0.5, 0.1)) * 6) / 2
                rates *= np.exp(rng.normal(0, self.drift) * change)
            spikes.append(self._spikes(times, rates, rng))
        if self.shape == "track":
            positions, centres = abs(2 * positions - 1), abs(2 * centres - 1)
        edges = np.r_[0, times[1:][np.diff(laps) > 0] - _TICK / 2, self.duration]
        trials = np.c_[edges[:-1], edges[1:]] if self.shape in ("runs", "star") else None
        return Simulated(spikes, times, positions, centres, trials)

    def _rests(self, ticks: int, rng: np.random.Generator) -> NDArray[np.intp]:
        """For each tick, 0 while the animal moves, and otherwise the kind of its rest."""
        if not self.rest or self.rests_at_ends:
            return np.zeros(ticks, np.intp)
        sleepiness = _drift(ticks, 15.0, rng)
        return _kinds_of_rest(ticks, rng) * (sleepiness < np.quantile(sleepiness, self.rest))

    def _with_pauses(
        self, travelled: NDArray[np.float64], rng: np.random.Generator
    ) -> tuple[NDArray[np.float64], NDArray[np.intp]]:
        """The same way with a pause after each half lap, and the kind of rest in each tick."""
        ticks, arrives = len(travelled), np.diff(np.floor(2 * travelled), append=np.inf) > 0
        usual_pause = self.rest / (1 - self.rest) * ticks / arrives.sum()
        stays = 1 + (arrives * rng.exponential(usual_pause, ticks)).astype(int)
        paused = np.repeat(np.arange(ticks), stays)[:ticks]
        return travelled[paused], _kinds_of_rest(ticks, rng) * arrives[paused]

    def _travel(self, moving: NDArray[np.bool_], rng: np.random.Generator) -> NDArray[np.float64]:
        velocity = _drift(len(moving), 1.0, rng) * np.exp(0.7 * _drift(len(moving), 3.0, rng))
        if self.shape not in ("circle", "line", "independent", "plane"):
            velocity = abs(velocity)
        steps = velocity * moving
        travelled = rng.random() + np.cumsum(steps) * _TICK * self.speed / abs(velocity).mean()
        if self.barrier:
            for at in np.flatnonzero(np.diff(np.floor(travelled))):
                if rng.random() < self.barrier:
                    wall = np.floor(travelled[at : at + 2].max())
                    travelled[at + 1 :] = 2 * wall - travelled[at + 1 :]
        return np.asarray(travelled)

    def _folded(self, travelled: NDArray[np.float64]) -> NDArray[np.float64]:
        return abs(travelled % 2 - 1) if self.shape in ("line", "plane") else travelled % 1

    def _tuning(
        self,
        path: NDArray[np.float64],
        arm: NDArray[np.intp],
        centre: float,
        width: float,
        rng: np.random.Generator,
    ) -> NDArray[np.float64]:
        if self.shape == "eight":
            return self._bump(abs(_on_an_eight(path) - _on_an_eight(centre)), width)
        own = rng.integers(self.arms) if self._has_arms else 0
        if self.shape == "star":  # the way to another arm leads through the centre
            return self._bump(np.where(arm == own, path - centre, path + centre), 2 * width)
        places = [centre]
        if self.both_ways and rng.random() < self.both_ways:
            places.append(1 - centre)
        if self.shape == "maze":  # each lap starts and ends at the centre
            elsewhere = np.minimum(path, 1 - path) + min(centre, 1 - centre)
            ways = [
                np.where(arm == own, path - place, np.minimum(elsewhere, 0.5)) for place in places
            ]
            return np.max([self._bump(way, min(1.5 * width, 0.4)) for way in ways], axis=0)
        return np.max([self._bump(path - place, width) for place in places], axis=0)

    def _bump(self, offsets: NDArray[np.float64], width: float) -> NDArray[np.float64]:
        if self._wraps:
            offsets = (offsets + 0.5) % 1 - 0.5
        return np.exp2(-((2 * offsets / width) ** 2))

    def _spikes(
        self, times: NDArray[np.float64], rates: NDArray[np.float64], rng: np.random.Generator
    ) -> NDArray[np.float64]:
        events = np.repeat(times, rng.poisson(rates * _TICK / (1 + self.bursts)))
        spikes = np.repeat(events, rng.geometric(1 / (1 + self.bursts), len(events)))
        return np.sort(spikes + rng.uniform(-_TICK / 2, _TICK / 2, len(spikes)))

    @property
    def _wraps(self) -> bool:
        return self.shape in ("circle", "independent", "track", "maze")

    @property
    def _has_arms(self) -> bool:
        return self.shape in ("star", "maze")


def fluorescence(
    counts: NDArray[np.int32], decay: float, noise: float, seed: int = 0
) -> NDArray[np.float64]:
    """Traces of which the share `decay` is left after each frame, with a gain for each cell.

    The noise is Gaussian, and its deviation is given in the heights of one spike.
    """
    rng = np.random.default_rng(seed)
    glow = counts.astype(float)
    for frame in range(1, len(glow)):
        glow[frame] += decay * glow[frame - 1]
    return (5 + glow + rng.normal(0, noise, glow.shape)) * rng.lognormal(0, 0.5, glow.shape[1])


def order_error(found: NDArray[np.float64], truth: NDArray[np.float64], space: str) -> float:
    """The median distance from the truth over the placed bins. A circle has length 1.

    A fit has no scale, origin or direction, so its k-th smallest position stands for the k-th
    smallest true one, under the best reflection and, on a circle, the best of 360 rotations.
    """
    placed = ~np.isnan(found)
    truth = truth[placed][np.argsort(found[placed])]
    ordered = np.sort(truth)
    shifts = np.arange(360) * len(truth) // 360 if space == "circle" else [0]
    errors = []
    for guess in (np.roll(way, shift) for way in (ordered, ordered[::-1]) for shift in shifts):
        off = abs(guess - truth)
        errors.append(np.median(np.minimum(off, 1 - off) if space == "circle" else off))
    return float(min(errors))


def _on_an_eight(turns: NDArray[np.float64] | float) -> NDArray[np.complex128]:
    """Points of the plane, on a figure of eight whose length is about 1."""
    angles = 2 * np.pi * turns
    return np.asarray((np.sin(angles) + 0.5j * np.sin(2 * angles)) / 6.1)


def _drift(ticks: int, seconds: float, rng: np.random.Generator) -> NDArray[np.float64]:
    """Noise of unit size that takes about this long to change."""
    knots = np.arange(ticks) * _TICK / seconds + rng.random()
    drift = np.interp(knots, np.arange(int(knots[-1]) + 2), rng.normal(size=int(knots[-1]) + 2))
    return np.asarray(drift / np.sqrt(2 / 3))


def _kinds_of_rest(ticks: int, rng: np.random.Generator) -> NDArray[np.intp]:
    """For each tick a kind, from 1 up, that changes about once a second."""
    return np.asarray(np.argmax([_drift(ticks, 1.0, rng) for _ in range(_KINDS_OF_REST)], 0) + 1)


def _gain(ticks: int, spread: float, rng: np.random.Generator) -> NDArray[np.float64]:
    if not spread:
        return np.ones(ticks)
    drift = (_drift(ticks, 0.5, rng) + _drift(ticks, 10.0, rng)) / np.sqrt(2)
    return np.asarray(np.exp(spread * drift - spread**2 / 2))
