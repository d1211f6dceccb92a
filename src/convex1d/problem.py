"""One question about one code."""

from typing import NamedTuple

from convex1d.code import Code
from convex1d.constraints import Constraint
from convex1d.regime import Copies, Regime


class Problem(NamedTuple):
    code: Code
    regime: Regime
    copies: Copies = Copies.ANY
    constraints: tuple[Constraint, ...] = ()

    def without_objective(self) -> "Problem":
        """The same question, but for any solution in place of one with the fewest copies."""
        return self._replace(copies=Copies.ANY) if self.copies is Copies.FEWEST else self
