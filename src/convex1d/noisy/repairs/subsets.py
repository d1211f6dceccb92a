"""Large sets of items that pass a test, and small sets that fail it."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

import numpy as np

from convex1d.noisy.repairs.search import Bits, Costs, Search, Turns

Test: TypeAlias = Callable[[list[int]], bool]

_SECONDS_A_TEST, _SECONDS_A_REBUILD = 2e-4, 5e-3


def grow(kept: list[int], extras: list[int], passes: Test) -> list[int]:
    """Add each extra, in order, that the test allows. Long stretches go in with one test."""
    at, stride = 0, 1
    while at < len(extras):
        if passes(larger := kept + extras[at : at + stride]):
            kept, at, stride = larger, at + stride, 2 * stride
        elif stride == 1:
            at += 1
        else:
            stride //= 2
    return kept


def _minimal_failure(items: list[int], passes: Test) -> list[int]:
    """A failing subset of failing items, from which none can go. Early items are preferred."""
    needed: list[int] = []
    while passes(needed):
        passing, failing = 0, len(items)
        while failing - passing > 1:
            middle = (passing + failing) // 2
            if passes(needed + items[:middle]):
                passing = middle
            else:
                failing = middle
        needed.append(items[passing])
        items = items[:passing]
    return needed


def disjoint_failures(items: list[int], passes: Test) -> Iterator[list[int]]:
    """Minimal failures that share no item, until what is left passes."""
    while not passes(items):
        failure = _minimal_failure(items, passes)
        yield failure
        items = [item for item in items if item not in failure]


def as_plan(kept: list[int], size: int) -> Bits:
    plan = np.zeros(size, bool)
    plan[kept] = True
    return plan


def exchanging(search: Search, weights: Costs, passes: Test) -> Turns:
    """Greedy by weight, and then local search: force one item in and rebuild round it."""
    random = np.random.default_rng(search.seed)

    def heavy_first(items: Bits) -> list[int]:
        chosen = np.flatnonzero(items)
        jittered = weights[chosen] * random.uniform(1, 2, len(chosen))
        return list(chosen[np.argsort(-jittered)].tolist())

    def rebuilt(first: list[int], extras: list[int]) -> Bits:
        # Once time is up every test fails, and what has been kept so far stands.
        plan = as_plan(grow(first, extras, lambda kept: search.open and passes(kept)), len(weights))
        if plan.any():
            search.offer(plan)
        return plan

    plan = rebuilt([], heavy_first(np.ones(len(weights), bool)))
    while not plan.all():
        if weights[plan].sum() < weights[search.best.plan].sum():
            plan = search.best.plan
        dropped = heavy_first(~plan)
        forced = dropped.pop(random.integers(len(dropped)))
        other = rebuilt([forced], heavy_first(plan) + dropped)
        if weights[other].sum() >= weights[plan].sum():
            plan = other
        yield len(dropped) * _SECONDS_A_TEST + _SECONDS_A_REBUILD
