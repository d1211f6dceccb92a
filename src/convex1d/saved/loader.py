"""`load`, and the table from each type of document to its reader."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from convex1d.certificates.document_checks import Checker, warn_of_unchecked
from convex1d.core.problem import Problem
from convex1d.errors import InputError
from convex1d.formats.documents.document_types import handler_of, open_document
from convex1d.formats.documents.json_values import JsonValue
from convex1d.formats.documents.results_reading import read_code, read_codes_in
from convex1d.formats.sources import naming
from convex1d.saved import saved_counts, saved_fits, saved_forms, saved_optima, saved_reports
from convex1d.solvers import tree_route
from convex1d.support.arrays import Ints
from convex1d.support.deadline import Deadline
from convex1d.support.files import FilePath
from convex1d.tree.arranging import Failure

Reader: TypeAlias = Callable[[Checker, JsonValue], Sequence[object]]
"""It checks a document, and returns the answers in it."""

TIME_LIMIT = 60

_MOST_WORDS_FOR_SAT = 200


def _no_answer(what: str) -> Reader:
    def refuse(checker: Checker, document: JsonValue) -> Sequence[object]:
        raise InputError(f"this document holds no answer, but {what}")

    return refuse


READERS: dict[str, Reader] = {
    "code": lambda _, document: [read_code(document)],
    "codes": lambda _, document: read_codes_in(document),
    "results": Checker.results,
    "search": lambda checker, document: [checker.found_code(document)],
    "search-count": _no_answer("the number of codes that `search` listed"),
    "files": Checker.files,
    "intervals": lambda checker, document: [checker.intervals(document)],
    "boxes": lambda checker, document: [checker.boxes(document)],
    "worst-case": saved_optima.read_worst_case,
    "repair": saved_optima.read_repair,
    "reordering": saved_optima.read_reordering,
    "fit": saved_fits.read_fit,
    "census": saved_counts.read_censuses,
    "obstructions": _no_answer("the minimal obstructions, which `minimal_obstructions` lists"),
    "code-count": saved_counts.read_code_counts,
    "interval-count": saved_counts.read_interval_counts,
    "counts": saved_counts.read_range_of_counts,
    "signature": saved_reports.read_signature,
    "canonical-form": saved_forms.read_canonical_form,
    "classification": saved_reports.read_classification,
    "crosscheck": saved_reports.read_crosscheck,
    "orders": saved_reports.read_orders,
    "examples": _no_answer("the list of the examples"),
    "verification": _no_answer("the outcome of `verify`; load the file that was verified"),
    "model": _no_answer("a model that `export` wrote for another solver"),
}


def load(path: FilePath, *, time_limit: float | None = TIME_LIMIT) -> Any:
    """Open a saved answer as the object that was saved, and check it.

    The claims that `verify` checks are checked here too. An answer without a certificate, such as a
    count, is checked for agreeing with itself. Words lose their spelling and the names of their
    rows, except in a reordering.

    A `Fit` comes back without its `recording`, and can decode and be calibrated. Files of release
    0.1.0 lack more: a fit has no model, positions or tuning, and a reordering has no table. Such an
    answer says so when it is printed, and raises an `InputError` when asked for what it lacks.

    Args:
        path: A file from `save`, or from a command's `--json`.
        time_limit: Seconds for the checks that need a search. None means no limit.

    Returns:
        The answer, or a list if the file holds several, such as one for each regime.

    Raises:
        VerificationError: If a claim is false.
        InputError: If the file is malformed, or holds no answer.
        OutOfTime: If the time limit passes.

    Warns:
        UserWarning: If a no came from `Model.add_clause`, and so rests on the solver alone.

    Examples:
        >>> c1.save(c1.repair(c1.Code.parse("{12, 23, 13}"), by="flip"), "repair.json")
        >>> c1.load("repair.json")
        <Repair: by flip, line sparse, cost 1, optimal>
    """
    checker = _CheckerWithTree(Deadline(time_limit))
    with naming(path):
        document = open_document(path)
        answers = handler_of(document, READERS)(checker, document)
    warn_of_unchecked(answers)
    return answers[0] if len(answers) == 1 else list(answers)


class _CheckerWithTree(Checker):
    """An obstruction that a time limit left large is beyond SAT, and its file must still open."""

    def search(self, problem: Problem) -> Ints | None:
        if problem.constraints or len(problem.code) <= _MOST_WORDS_FOR_SAT:
            return super().search(problem)
        found = tree_route.solve(problem, self.deadline)
        return None if isinstance(found, Failure) else found
