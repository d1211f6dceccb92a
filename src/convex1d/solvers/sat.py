"""The SAT back end, on PySAT."""

from array import array
from collections.abc import Iterable

import numpy as np

from convex1d.encodings.cnf import sort, to_cnf
from convex1d.encodings.formula import FALSE, Clause, Formula, Values, values_of
from convex1d.errors import InputError
from convex1d.solvers.backend import Backend
from convex1d.solvers.sat_process import SatProcess

SOLVERS = {
    "cadical": "cadical195",
    "glucose": "glucose42",
    "kissat": "kissat404",
    "minisat": "minisat22",
}
"""Short names. PySAT's own names are taken too."""

_SINGLE_USE = {"kissat404"}  # these abort when asked twice, and take no assumptions


def pysat_name(solver: str | None) -> str:
    name = "cadical" if solver is None else str(solver).lower()
    if name in SOLVERS:
        return SOLVERS[name]
    from pysat.solvers import SolverNames

    known = {key: names for key, names in vars(SolverNames).items() if isinstance(names, tuple)}
    for key, names in known.items():
        if name == key or name in names:
            return names[-1]
    raise InputError(f"solver must be one of {', '.join([*SOLVERS, *known])}, not {solver!r}")


class Sat(Backend):
    """Minimizes from below: each set of costs that cannot all be false raises the bound by one."""

    def __init__(self, formula: Formula, costs: Clause, solver: str | None) -> None:
        self._name = pysat_name(solver)
        self._deadline = formula.deadline
        self._cnf = to_cnf(formula)
        self._assumptions = [-cost for cost in costs]
        self._sent = 0
        self._process = SatProcess.acquire()

    def add(self, clauses: Iterable[Clause]) -> None:
        for clause in clauses:
            self._cnf.add(*clause or [FALSE])

    def solve(self) -> Values | None:
        # Cores are gathered until none is left, and only then relaxed: that keeps them small.
        cores: list[array[int]] = []
        while True:
            satisfiable, literals = self._ask()
            if not satisfiable:
                if not literals:
                    return None
                cores.append(literals)
                failed = set(literals)
                self._assumptions = [a for a in self._assumptions if a not in failed]
            elif cores:
                self._allow_one_of_each(cores)
                cores = []
            else:
                model = np.asarray(literals)
                truths = np.zeros(self._cnf.variables, bool)
                truths[model[model > 0] - 1] = True
                return values_of(truths)

    def _allow_one_of_each(self, cores: list["array[int]"]) -> None:
        """One cost of each core is paid for. A second, a third and so on are new costs."""
        for core in cores:
            paid = sort(self._cnf, [-assumption for assumption in dict.fromkeys(core)])
            self._cnf.add(paid[0])
            self._assumptions += [-cost for cost in paid[1:]]

    def _ask(self) -> tuple[bool, "array[int]"]:
        ask, literals = self._process.ask, self._cnf.literals
        if self._name in _SINGLE_USE:
            units = array("i", [literal for a in self._assumptions for literal in (a, 0)])
            satisfiable, model = ask(self._deadline, "solve", self._name, literals + units, [])
            return satisfiable, model if satisfiable else array("i", self._assumptions)
        name, unsent = None if self._sent else self._name, literals[self._sent :]
        self._sent = len(literals)
        satisfiable, found = ask(self._deadline, "solve", name, unsent, self._assumptions)
        return satisfiable, found

    def close(self) -> None:
        self._process.release(len(self._cnf.literals))
