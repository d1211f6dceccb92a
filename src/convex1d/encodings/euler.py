"""Euler tours of a set of steps. exits[x] lists where the steps from x lead."""

from collections.abc import Iterator
from itertools import permutations
from typing import TypeAlias

Exits: TypeAlias = list[list[int]]


def components(exits: Exits) -> list[set[int]]:
    """The connected parts, given that every node is entered as often as it is left."""
    parts = []
    seen: set[int] = set()
    for start in range(len(exits)):
        if start not in seen:
            part, waiting = {start}, [start]
            while waiting:
                fresh = set(exits[waiting.pop()]) - part
                part |= fresh
                waiting += fresh
            parts.append(part)
            seen |= part
    return parts


def euler_tour(exits: Exits, start: int) -> list[int]:
    """A closed tour that takes each step once, by Hierholzer's method. It ends before `start`."""
    unused = [targets[:] for targets in exits]
    path, backwards = [start], []
    while path:
        if unused[path[-1]]:
            path.append(unused[path[-1]].pop())
        else:
            backwards.append(path.pop())
    return backwards[:0:-1]


def euler_tours(exits: Exits, start: int) -> Iterator[list[int]]:
    """Every such tour, up to rotation.

    Two words never alternate as x … y … x … y, since a neuron that tells them apart would turn on
    twice. So each word's last exit is forced, and its other exits may be taken in any order.
    """
    first = euler_tour(exits, start)
    taken: Exits = [[] for _ in exits]
    for node, target in zip(first, [*first[1:], start], strict=True):
        taken[node].append(target)
    forks = [node for node, targets in enumerate(taken) if len(targets) > 2]
    for orders in _orderings([taken[node][:-1] for node in forks]):
        for node, order in zip(forks, orders, strict=True):
            taken[node][:-1] = order
        onward, tour = [iter(targets) for targets in taken], [start]
        while len(tour) < len(first):
            tour.append(next(onward[tour[-1]]))
        yield tour


def _orderings(lists: list[list[int]]) -> Iterator[list[tuple[int, ...]]]:
    """Each way to permute every list. itertools.product would first store all permutations."""
    wheels = [permutations(items) for items in lists]
    shown = [next(wheel) for wheel in wheels]
    while True:
        yield shown
        for at, items in enumerate(lists):
            if order := next(wheels[at], None):
                shown[at] = order
                break
            wheels[at] = permutations(items)
            shown[at] = next(wheels[at])
        else:
            return
