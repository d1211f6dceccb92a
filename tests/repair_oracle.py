"""The least cost of each kind of repair, by trying everything. Words are ints, as in oracle.py."""

import math
from functools import cache
from itertools import combinations

from oracle import realizable


@cache
def _works(words, space, sensors):
    return realizable(sorted(words), space, sensors)


def _subsets(items):
    return (chosen for size in range(len(items) + 1) for chosen in combinations(items, size))


def drop_words(words, counts, regime):
    count = dict(zip(words, counts, strict=True))
    kept = (kept for kept in _subsets(words) if kept and _works(frozenset(kept), *regime))
    return sum(counts) - max(sum(map(count.get, chosen)) for chosen in kept)


def drop_neurons(words, neurons, regime):
    return min(
        dropped.bit_count()
        for dropped in range(2**neurons)
        if _works(frozenset(word & ~dropped for word in words), *regime)
    )


def add_words(words, neurons, regime):
    """None if no words help. A realizable code has room for 2k + 1 words at most."""
    others = [word for word in range(2**neurons) if word not in words]
    for size in range(2 * neurons + 2 - len(words)):
        if any(_works(frozenset(words + more), *regime) for more in combinations(others, size)):
            return size
    return None


def flip(words, counts, neurons, regime, to_one=1, to_zero=1):
    """Depth first over what each word becomes, under a rising limit on the cost."""

    def price(old, new):
        raised, lowered = (new & ~old).bit_count(), (old & ~new).bit_count()
        return (raised and raised * to_one) + (lowered and lowered * to_zero)

    options = [
        sorted((count * price(old, new), new) for new in range(2**neurons))
        for old, count in zip(words, counts, strict=True)
    ]

    def within(limit, at, image):
        if at == len(words):
            return _works(image, *regime)
        return any(
            within(limit - cost, at + 1, image | {new})
            for cost, new in options[at]
            if cost <= limit and cost < math.inf
        )

    limit = 0
    while not within(limit, 0, frozenset()):
        limit += 1
    return limit
