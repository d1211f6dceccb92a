"""DIMACS CNF, with a variable map in its comments."""

import json
from collections.abc import Iterator

from convex1d.encodings.base import Encoding
from convex1d.encodings.formula import Formula


def variable_map(encoded: Encoding) -> dict[str, int]:
    """The variable of each choice, by its name."""
    names = {}
    for key, variable in encoded.choices():
        encoded.formula.deadline.check()
        names[encoded.label(key)] = variable
    return names


def dimacs_lines(encoded: Encoding, cnf: Formula) -> Iterator[str]:
    """`cnf` is the encoding's complete formula, in clauses alone."""
    problem = encoded.problem
    yield f"c convex1d: {problem.regime}, copies {problem.copies}, encoding {encoded.name}\n"
    for index, word in enumerate(problem.code.words):
        yield f"c word {index} {json.dumps(word, default=str)}\n"
    for name, variable in variable_map(encoded).items():
        yield f"c variable {variable} {name}\n"
    if encoded.costs:
        yield f"c minimize {' '.join(map(str, encoded.costs))}\n"
    yield f"p cnf {cnf.variables} {cnf.clause_count}\n"
    for clause in cnf.clauses():
        yield f"{' '.join(map(str, clause))} 0\n"
