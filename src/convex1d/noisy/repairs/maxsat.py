"""Core-guided MaxSAT (OLL: Morgado, Dodaro and Marques-Silva 2014) that can pause and grow.

Each core raises a lower bound that holds from then on. PySAT's RC2 is the same method, but it
cannot hand over control in the middle of a hard call.
"""

from collections.abc import Callable, Generator, Iterable
from typing import TypeAlias

from pysat.card import ITotalizer
from pysat.solvers import Glucose4

from convex1d.errors import VerificationError
from convex1d.noisy.repairs.search import Search, Turns

_PROPAGATIONS_A_TURN = 1_000_000
_CONFLICTS_TO_SHRINK = 1_000

Refine: TypeAlias = Callable[[set[int]], Iterable[list[int]]]
"""From the true variables of a model that is no repair, to valid clauses that it breaks."""


class MaxSat:
    """Clauses, and a price for each of some literals that is paid if the literal is true."""

    def __init__(self) -> None:
        self._solver = Glucose4()
        self.add_clause: Callable[[list[int]], None] = self._solver.add_clause
        self._top = 0
        self._prices: dict[int, int] = {}
        self._sums: dict[int, tuple[ITotalizer, int, int]] = {}
        self._paused_at = 0

    def variable(self) -> int:
        self._top += 1
        return self._top

    def charge(self, literal: int, price: int) -> None:
        self._prices[literal] = self._prices.get(literal, 0) + price
        self._solver.set_phases([-literal])

    def charge_each(self, literals: list[int], price: int, free: int = 0) -> None:
        """Charge for each true literal after the first `free`, so that cores speak of their sum."""
        if len(literals) > free:
            total = ITotalizer(literals, ubound=free, top_id=self._top)
            self._solver.append_formula(total.cnf.clauses)
            self._top = max(self._top, total.top_id)
            self._charge_above(total, free, price)

    def minimizing(self, search: Search, refine: Refine) -> Turns:
        """Raise the search's bound until a model that `refine` accepts meets it."""
        bound = 0
        floor = max(self._prices.values(), default=1)  # cheaper literals wait their turn
        cores: list[tuple[list[int], int]] = []
        while True:
            wishes = [-literal for literal, price in self._prices.items() if price >= floor]
            while (satisfied := (yield from self._attempt(wishes))) is None:
                pass
            if not satisfied:
                core = yield from self._shrunk_core()
                cores.append((core, price := self._pay(core)))
                search.prove(bound := bound + price)
            elif cores:
                for core, price in cores:
                    self.charge_each(core, price, free=1)
                cores.clear()
            elif waiting := [price for price in self._prices.values() if price < floor]:
                floor = (max(waiting) + 1) // 2
            elif not (yield from self._refined(refine)):
                return

    def _refined(self, refine: Refine) -> Generator[None, None, bool]:
        broken = False
        for clause in refine({literal for literal in self._solver.get_model() if literal > 0}):
            self.add_clause(clause)
            broken = True
            yield
        return broken

    def _attempt(
        self, wishes: list[int], conflicts: int | None = None
    ) -> Generator[None, None, bool | None]:
        """Whether the wishes can all come true; None if a short try does not tell."""
        done = self._solver.accum_stats()["propagations"]
        if done - self._paused_at >= _PROPAGATIONS_A_TURN:
            self._paused_at = done
            yield
        self._solver.conf_budget(-1)  # lifts both budgets
        self._solver.prop_budget(_PROPAGATIONS_A_TURN)
        if conflicts is not None:
            self._solver.conf_budget(conflicts)
        # Expecting an interrupt keeps PySAT from taking over Ctrl-C, which it would leave blocked.
        answer: bool | None = self._solver.solve_limited(wishes, expect_interrupt=True)
        return answer

    def _shrunk_core(self) -> Generator[None, None, list[int]]:
        """Priced literals of which at least one is true."""
        core = self._solver.get_core()
        if not core:
            raise VerificationError("the clauses allow no repair at all")
        for wish in sorted(core, key=lambda wish: self._prices[-wish]):
            rest = [other for other in core if other != wish]
            if 0 < len(rest) < len(core):
                satisfied = yield from self._attempt(rest, _CONFLICTS_TO_SHRINK)
                core = self._solver.get_core() if satisfied is False else core
        return [-wish for wish in core]

    def _pay(self, core: list[int]) -> int:
        price = min(self._prices[literal] for literal in core)
        for literal in core:
            self._prices[literal] -= price
            if not self._prices[literal]:
                del self._prices[literal]
            if literal in self._sums:
                total, level, each = self._sums.pop(literal)
                self._charge_above(total, level + 1, each)
        return price

    def _charge_above(self, total: ITotalizer, level: int, price: int) -> None:
        """Charge for a sum above `level`. The next level waits until this one is in a core."""
        if level >= len(total.lits):
            return
        if level > total.ubound:
            total.increase(ubound=level, top_id=self._top)
            self._top = max(self._top, total.top_id)
            if total.nof_new:
                self._solver.append_formula(total.cnf.clauses[-total.nof_new :])
        self.charge(total.rhs[level], price)
        self._sums[total.rhs[level]] = total, level, price
