"""Which words may stand next to each other, and which can trade places."""

from collections.abc import Iterator
from itertools import combinations, pairwise

import numpy as np

from convex1d.deadline import Deadline
from convex1d.rows import Rows


def nested_pairs(
    words: list[frozenset[int]], by_neuron: Rows, deadline: Deadline
) -> Iterator[list[tuple[int, int]]]:
    """For each word in turn, its pairs with the words that properly contain it."""
    sizes = by_neuron.sizes.tolist()
    for small, word in enumerate(words):
        deadline.check()
        rarest = min(word, key=sizes.__getitem__, default=None)
        candidates = range(len(words)) if rarest is None else by_neuron[rarest].tolist()
        yield [(small, large) for large in candidates if word < words[large]]


def all_pairs(words: int) -> Iterator[tuple[int, int]]:
    return combinations(range(words), 2)


def twins(
    words: list[frozenset[int]], by_neuron: Rows, kinds: list[object]
) -> Iterator[tuple[int, int]]:
    """Chains of words of one kind whose exchange, with their private neurons, keeps the code.

    A neuron is private to a word if it is on, or off, in that word alone. Neurons must differ.
    """
    if len(words) < 3:  # then a neuron can be private to two words
        return
    only_on = frozenset(np.flatnonzero(by_neuron.sizes == 1).tolist())
    only_off = frozenset(np.flatnonzero(by_neuron.sizes == len(words) - 1).tolist())
    alike: dict[object, list[int]] = {}
    for at, word in enumerate(words):
        shared = word - only_on - only_off
        alike.setdefault(
            (shared, word.isdisjoint(only_on), only_off <= word, kinds[at]), []
        ).append(at)
    for chain in alike.values():
        yield from pairwise(chain)
