"""Exhaustive search from the definitions. A word is an int whose bits are its neurons."""

from collections import Counter
from functools import cache
from itertools import pairwise, permutations

import convex1d as c1

REGIMES = [(space, sensors) for space in ("line", "circle") for sensors in ("sparse", "dense")]


def harmonious(x, y):
    return x & y in (x, y)


def is_valid(sequence, space, sensors):
    """Whether each neuron turns on at most once, and dense neighbours are harmonious."""
    before = sequence[-1] if space == "circle" else 0
    turned_on = 0
    for x, y in pairwise([before, *sequence]):
        if turned_on & y & ~x or (sensors == "dense" and not harmonious(x, y)):
            return False
        turned_on |= y & ~x
    return True


def sequences(words, space, sensors):
    """Every realizing sequence without equal neighbours; on the circle, those from words[0]."""
    circle, dense = space == "circle", sensors == "dense"

    def extend(sequence, turned_on, turned_off, missing):
        last = sequence[-1]
        closes = len(sequence) == 1 or not circle or last != sequence[0]
        if not missing and closes and is_valid(sequence, space, sensors):
            yield tuple(sequence)
        for word in words:
            on, off = word & ~last, last & ~word
            if word == last or on & turned_on or off & turned_off or (dense and on and off):
                continue
            frozen = (turned_on | on) & (turned_off | off)
            if not any((other ^ word) & frozen for other in missing):
                rest = missing - {word}
                yield from extend([*sequence, word], turned_on | on, turned_off | off, rest)

    for first in words[:1] if circle else words:
        yield from extend([first], 0 if circle else first, 0, frozenset(words) - {first})


def realizable(words, space, sensors):
    return next(sequences(list(words), space, sensors), None) is not None


@cache
def least_copies(words, space, sensors):
    """The vectors of copies that no realization undercuts; empty if there is no realization."""
    found = set()
    for sequence in sequences(words, space, sensors):
        copies = Counter(sequence)
        found.add(tuple(copies[word] for word in words))
        if len(sequence) == len(words):
            break
    return {a for a in found if not any(b != a and all(map(int.__le__, b, a)) for b in found)}


def multiset_realizable(words, counts, space, sensors):
    needs = least_copies(tuple(words), space, sensors)
    return any(all(map(int.__le__, need, counts)) for need in needs)


def all_codes(neurons):
    """Every non-empty code on so many neurons."""
    size = 2**neurons
    for members in range(1, 2**size):
        yield tuple(word for word in range(size) if members >> word & 1)


@cache
def _renamings(neurons):
    return [
        [sum((word >> i & 1) << j for i, j in enumerate(order)) for word in range(2**neurons)]
        for order in permutations(range(neurons))
    ]


def renamed(words, neurons):
    """Each distinct code that renaming gives, with its words in step with `words`."""
    images = (tuple(new[word] for word in words) for new in _renamings(neurons))
    return list({frozenset(image): image for image in images}.values())


@cache
def codes_up_to_renaming(neurons):
    seen, chosen = set(), []
    for words in all_codes(neurons):
        if words not in seen:
            chosen.append(words)
            seen.update(tuple(sorted(image)) for image in renamed(words, neurons))
    return chosen


def to_code(words, neurons=None, counts=None):
    """Bit i is the neuron i + 1."""
    size = max(words).bit_length() if neurons is None else neurons
    sets = [[i + 1 for i in range(size) if word >> i & 1] for word in words]
    return c1.Code.from_sets(sets, neurons=range(1, size + 1), counts=counts)


def to_words(code):
    bit = {label: 1 << i for i, label in enumerate(code.neurons)}
    return tuple(sum(bit[label] for label in word) for word in code.words)
