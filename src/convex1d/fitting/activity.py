"""The counts that models are fitted to: pooled in time, and weighted by how reliable they are."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from convex1d.fitting.grid import Floats

BLOCK = 50
"""Bins that stay together when a recording is sampled or split."""

_FEWEST_TO_POOL = 2000
_MANY_BINS = 6000
_SHORTEST_TO_POOL = 12  # bins in the mean stretch
_FEWEST_SPIKES_A_BIN = 2
_STEADY = 0.9
_LEAST_DISPERSION = 0.5


@dataclass(frozen=True)
class Stretches:
    """Counts in bins that follow one another in time, except where a new stretch begins."""

    counts: Floats
    resumed: NDArray[np.bool_]
    """For each bin, whether it begins a stretch. Nothing is known of the move that led to it."""

    def __len__(self) -> int:
        return len(self.counts)

    def __getitem__(self, chosen: NDArray[Any] | slice) -> "Stretches":
        """Some of the bins. A new stretch begins wherever others were left out."""
        rows = np.arange(len(self))[chosen]
        skipped = np.diff(rows, prepend=-2) != 1
        return Stretches(self.counts[chosen], self.resumed[chosen] | skipped)

    def without_pauses(self, paused: NDArray[np.bool_]) -> "Stretches":
        """The other bins. The animal stays where it is in a pause, so no stretch ends there."""
        return Stretches(
            self.counts[~paused], np.diff(self.resumed.cumsum()[~paused], prepend=0) > 0
        )

    def with_counts(self, counts: Floats) -> "Stretches":
        return Stretches(counts, self.resumed)

    def in_pairs(self) -> "Stretches":
        """Each two bins of a stretch added up."""
        rows = np.arange(len(self))
        firsts = rows[(rows - np.maximum.accumulate(rows * self.resumed)) % 2 == 0]
        return Stretches(np.add.reduceat(self.counts, firsts), self.resumed[firsts])


class Activity(NamedTuple):
    bins: Stretches
    """A row for each `pool` bins of the recording, each neuron divided by its dispersion."""
    dispersions: Floats
    pool: int


def prepare(bins: Stretches) -> Activity:
    """Pool bins until they matter, so that short bins cost neither time nor accuracy."""
    pool = 1
    while len(bins) >= _FEWEST_TO_POOL and _is_too_fine(bins.counts):
        if len(bins) < _SHORTEST_TO_POOL * np.count_nonzero(bins.resumed):
            break
        bins, pool = bins.in_pairs(), 2 * pool
    # Variance over mean, which is 1 for Poisson counts and more for a cell that fires in bursts.
    variances = np.mean(np.diff(bins.counts, axis=0) ** 2, axis=0, dtype=float) / 2
    means = bins.counts.mean(axis=0, dtype=float)
    dispersions = np.maximum(variances / means, _LEAST_DISPERSION).astype(np.float32)
    return Activity(bins.with_counts(bins.counts / dispersions), dispersions, pool)


def _is_too_fine(counts: Floats) -> bool:
    """Whether bins are nearly empty, or the pattern of firing barely changes between them."""
    if counts.sum(dtype=float) < _FEWEST_SPIKES_A_BIN * len(counts):
        return True
    scale = np.sqrt(counts.mean(axis=0))
    pattern = counts / scale - np.outer(counts.sum(axis=1), scale / (scale @ scale))
    alike = {lag: np.vdot(pattern[:-lag], pattern[lag:]) for lag in range(1, 6)}
    if alike[2] > _STEADY * alike[1] > 0:
        return True
    # A burst spills into the next of many short bins, so these are also compared further apart.
    near, far = alike[2] + alike[3], alike[4] + alike[5]
    return bool(len(counts) > _MANY_BINS and far > _STEADY**2 * near > 0)


def sample(bins: Stretches, most: int) -> Stretches:
    """Evenly spread blocks with at most this many bins in all."""
    if len(bins) <= most:
        return bins
    chosen = np.linspace(0, len(bins) // BLOCK - 1, most // BLOCK).astype(int)
    return bins[(chosen[:, None] * BLOCK + np.arange(BLOCK)).ravel()]


def halves(bins: int) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """The bins of the even blocks, and those of the odd blocks."""
    even = np.arange(bins) // BLOCK % 2 == 0
    return even, ~even


def random_half(bins: int, rng: np.random.Generator) -> NDArray[np.bool_]:
    """The bins of one block from each pair of neighbours, so that both halves span the time."""
    blocks = np.arange(bins) // BLOCK
    return np.asarray(blocks % 2 == rng.integers(2, size=blocks[-1] // 2 + 1)[blocks // 2])


def ranks(values: Floats) -> NDArray[np.intp]:
    return np.argsort(np.argsort(values, kind="stable"))


def laid_in_order(places: Floats, widths: Floats) -> Floats:
    """Where each item lies if they are laid from 0 to 1 in the order of their places."""
    order = np.argsort(places, kind="stable")
    centres = np.empty(len(places))
    centres[order] = (np.cumsum(widths[order]) - widths[order] / 2) / widths.sum()
    return centres


def block_sums(values: Floats) -> Floats:
    return np.add.reduceat(values, np.arange(0, len(values), BLOCK))


def standard_error(sums: Floats) -> Floats:
    """Of the total over blocks, which unlike neighbouring bins are nearly independent."""
    return np.asarray(np.sqrt(len(sums)) * sums.std(axis=0, ddof=1))
