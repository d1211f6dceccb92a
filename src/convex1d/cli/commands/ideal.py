"""`convex1d ideal`."""

from collections.abc import Iterator
from decimal import Decimal

import click

from convex1d.algebra.canonical import (
    MOST_HELD,
    TIME_LIMIT,
    CanonicalForm,
    form_for_listing,
)
from convex1d.algebra.ideal_texts import FORMS
from convex1d.algebra.pseudo_monomials import PseudoMonomial
from convex1d.cli import options
from convex1d.cli.help_sections import Sectioned
from convex1d.cli.inputs import Reading, load_code, reading_options
from convex1d.cli.output import note, show, show_json
from convex1d.errors import OutOfTime
from convex1d.support.deadline import Deadline


@click.command("ideal", cls=Sectioned, short_help="The canonical form of the neural ideal.")
@click.argument("source", metavar="FILE")
@click.option(
    "--form",
    type=click.Choice(list(FORMS)),
    default="polynomials",
    show_default=True,
    help="How to print the elements.",
)
@click.option("--count", "counting", is_flag=True, help="Print only the number of elements.")
@click.option(
    "--limit", type=click.IntRange(0, 2**62), metavar="N", help="List at most N elements."
)
@options.time_limit(TIME_LIMIT)
@options.as_json
@reading_options
def command(
    source: str,
    form: str,
    counting: bool,
    limit: int | None,
    time_limit: float,
    as_json: bool,
    reading: Reading,
) -> None:
    """List the minimal pseudo-monomials that vanish on a code.

    The element x1*x2*(1-x3) says that the fields 1 and 2 meet only within the field 3. A list that
    lacks any element ends with dots or with a comment. To go from an ideal to its code, give
    --notation ideal to any command.

    \b
    Examples:
      convex1d ideal "{∅, 1, 12, 2, 23}"
      convex1d ideal "{∅, 12, 13}" --form fields
    """
    code = load_code(source, reading)
    deadline = Deadline(time_limit)
    found = form_for_listing(code, None if as_json or counting else limit, time_limit)
    if as_json:
        in_time = _show_document(found, 0 if counting else limit, deadline)
    elif counting:
        if in_time := found.count is not None:
            show(str(Decimal(found.count or 0)))  # str refuses a number of over 4,300 digits
    else:
        in_time = _show_elements(found, form, limit, deadline)
    if not in_time:
        raise OutOfTime


def _show_document(found: CanonicalForm, limit: int | None, deadline: Deadline) -> bool:
    document = found.document(limit, deadline)
    show_json(document)
    if document["complete"]:
        return True
    if document["count"] is None or deadline.passed:
        return False
    if limit is None:
        note(f"note: only the first {MOST_HELD:,} elements are listed; --limit allows more")
    return True


def _show_elements(found: CanonicalForm, form: str, limit: int | None, deadline: Deadline) -> bool:
    in_time = True

    def elements() -> Iterator[PseudoMonomial | None]:
        nonlocal in_time
        for shown, element in enumerate(found.listing(limit, deadline)):
            in_time = element is not None or shown == limit
            yield element

    for line in FORMS[form](found.code.neurons, elements()):
        show(line)
    return in_time
