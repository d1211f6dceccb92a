"""The evidence for a no, on demand."""

from typing import NamedTuple

import numpy as np

from convex1d.deadline import NEVER
from convex1d.obstruction import Obstruction, Shortfall
from convex1d.ordering.route import arrange
from convex1d.problem import Problem
from convex1d.regime import Copies, Method


class LazyReasons(NamedTuple):
    problem: Problem
    method: Method
    time_limit: float | None

    def obstruction(self) -> Obstruction:
        raise NotImplementedError

    def shortfalls(self) -> tuple[Shortfall, ...]:
        code = self.problem.code
        if self.problem.copies is not Copies.GIVEN:
            return ()
        fewest = arrange(code.by_neuron, self.problem.regime, NEVER)
        if not isinstance(fewest, np.ndarray):
            return ()
        given, needed = code.count_array, np.bincount(fewest)
        short = np.flatnonzero(needed > given).tolist()
        return tuple(Shortfall(word, given.item(word), needed.item(word)) for word in short)
