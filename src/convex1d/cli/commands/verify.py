"""`convex1d verify`."""

import click

from convex1d.certificates.document_checks import SOLVER_ALONE, rests_on_the_solver
from convex1d.certificates.verifying import Verified, check_document
from convex1d.checker.answers import minimality
from convex1d.cli import options
from convex1d.cli.output import show_json, show_prose, show_table
from convex1d.core.box_result import BoxResult
from convex1d.core.interval_result import IntervalResult
from convex1d.core.regime import Status
from convex1d.core.result import Result
from convex1d.core.search_result import SearchResult
from convex1d.errors import VerificationError
from convex1d.formats.documents.document_types import open_document, type_of
from convex1d.formats.sources import naming
from convex1d.support.deadline import Deadline

_NOTE_ON_TYPE = {
    "repair": "The changes lead from the original to this code, at the cost that the file gives.",
    "fit": "The fitted code is realizable. The positions and the comparison are not checked.",
    "reordering": "The order is verified: it has the value that the file gives.",
}
_UNCHECKED_BOUND = (
    "The lower bound is not checked: this value is reached, but a lower one might be."
)


@click.command("verify")
@click.argument("file", metavar="RESULT.json")
@options.time_limit()
@options.as_json
def command(file: str, time_limit: float | None, as_json: bool) -> None:
    """Check a saved answer, yes or no, from that file alone.

    Exits with 1 if a claim is false, and with 2 if the file is malformed. The column "minimal"
    says whether an obstruction's minimality was checked too. Of an answer of `repair`, `reorder`,
    `intervals` or `boxes`, the value is checked, but not the lower bound.

    \b
    Example:
      convex1d solve "{∅, 12, 23, 13}" --json > result.json
      convex1d verify result.json
    """
    deadline = Deadline(time_limit)
    try:
        with naming(file):
            document = open_document(file)
            results = check_document(document, deadline)
    except VerificationError as error:
        if as_json:
            _show_outcome(str(error), [], [])
        raise
    name, claims = type_of(document), document.value
    has_bound = name != "search" and (claims.get("lower_bound") or document.has("witnesses"))
    if name == "boxes" and claims["value"] is None:
        has_bound = False  # the note speaks of a value, and the table says "not checked"
    notes = _notes(name, results, bool(has_bound))
    if name == "search" and claims["value"] is not None:
        notes.append("The value is that of this code. The bound on it has no certificate.")
    if as_json:
        _show_outcome(None, results, notes)
        return
    if results:
        _show_results(results)
    for text in notes:
        show_prose(text)


def _show_outcome(fault: str | None, results: Verified, notes: list[str]) -> None:
    outcome = {"verified": fault is None, "fault": fault, "results": list(map(_checked, results))}
    show_json({"type": "verification", **outcome, "notes": notes})


def _show_results(results: Verified) -> None:
    header = ["space", "sensors", "verdict", "check"]
    rows = [[*_regime(result).values(), *_verdict_and_check(result)] for result in results]
    if any(minimal := list(map(_minimality, results))):
        header.append("minimal")
        rows = [[*row, said or ""] for row, said in zip(rows, minimal, strict=True)]
    show_table(header, rows)


def _notes(document_type: str, results: Verified, has_bound: bool) -> list[str]:
    """What else was checked, and what was not."""
    notes = []
    if document_type in _NOTE_ON_TYPE and all(
        isinstance(r, Result) and r.realizable for r in results
    ):
        notes.append(_NOTE_ON_TYPE[document_type])
    if has_bound:
        notes.append(_UNCHECKED_BOUND)
    if any(map(rests_on_the_solver, results)):
        notes.append(f"{SOLVER_ALONE.capitalize()}.")
    return notes


def _regime(result: Result | IntervalResult | SearchResult | BoxResult) -> dict[str, str]:
    if isinstance(result, BoxResult):
        return {"space": "boxes", "sensors": "dense"}
    return {"space": result.space, "sensors": result.sensors}


def _minimality(result: Result | IntervalResult | SearchResult | BoxResult) -> str | None:
    if isinstance(result, SearchResult) and result.conflict is not None:
        return "checked" if result.minimal else "not claimed"
    return minimality(result) if isinstance(result, Result) else None


def _checked(result: Result | IntervalResult | SearchResult | BoxResult) -> dict[str, object]:
    regime = _regime(result)
    if isinstance(result, BoxResult):
        return dict(regime, possible=result.possible, value=result.value, bound_checked=False)
    if not isinstance(result, IntervalResult):
        checks = {"minimality": _minimality(result), "solver_alone": rests_on_the_solver(result)}
        return {**regime, "status": result.status, **checks}
    claims = {"objective": result.objective, "possible": result.possible, "value": result.value}
    return {**regime, **claims, "bound_checked": False}


def _verdict_and_check(
    result: Result | IntervalResult | SearchResult | BoxResult,
) -> tuple[str, str]:
    if isinstance(result, BoxResult):
        return result.verdict, "not checked" if result.possible is None else "verified"
    if isinstance(result, IntervalResult):
        return result.verdict, "verified"
    if rests_on_the_solver(result):
        return result.status, "solver alone"
    return result.status, "no claim" if result.status is Status.UNKNOWN else "verified"
