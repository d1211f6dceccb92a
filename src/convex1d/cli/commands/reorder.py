"""`convex1d reorder`: a table in, the table in order out."""

from functools import partial
from typing import get_args

import click
import numpy as np

from convex1d.cli import options
from convex1d.cli.drawing import neuron_names, show_wrapped
from convex1d.cli.help_sections import Sectioned
from convex1d.cli.inputs import (
    Reading,
    load_entries,
    noting_guesses,
    reading_options,
    weights_option,
)
from convex1d.cli.optimizing import exit_if_unfinished, noting_progress
from convex1d.cli.output import (
    followed_by,
    note,
    screen_width,
    show,
    show_json,
    show_prose,
    show_table,
)
from convex1d.cli.paths import SOURCE, TARGET
from convex1d.core.regime import Space
from convex1d.errors import InputError
from convex1d.formats import permuting
from convex1d.plots.bars import check_drawn_count
from convex1d.plots.saving import is_tikz, save_picture
from convex1d.reordering.free_moves import FreeMove
from convex1d.reordering.order_task import OrderObjective, checked_known_order
from convex1d.reordering.reorder_result import Reordering
from convex1d.reordering.reorder_table import TIME_LIMIT, Asked, reorder_entries
from convex1d.support.clipping import shortened
from convex1d.support.deadline import Deadline
from convex1d.support.wording import counted, joined, listed

_MOST_ROWS, _MOST_NAMES, _MOST_LETTERS, _MOST_MOVES = 60, 100, 32, 20


@click.command(
    "reorder", cls=Sectioned, short_help="Put a table in order: consecutive ones, or few gaps."
)
@click.argument("source", type=SOURCE, metavar="FILE")
@options.space("line")
@click.option(
    "--objective",
    type=click.Choice(get_args(OrderObjective)),
    default="gaps",
    show_default=True,
    help="What is to be fewest: zeros between ones, or runs of ones.",
)
@click.option(
    "--before",
    nargs=2,
    multiple=True,
    metavar="A B",
    help="The row A comes earlier than the row B.",
)
@click.option("--first", metavar="A", help="The order begins with this row.")
@click.option(
    "--resamples",
    type=click.IntRange(min=0),
    default=0,
    metavar="N",
    help="Give each row's range of places in so many resamples of the columns.",
)
@click.option(
    "-o", "--output", type=TARGET, metavar="FILE", help="Save the table (.csv, .tsv, .txt, .npy)."
)
@options.time_limit(TIME_LIMIT)
@options.seed
@options.plot
@options.as_json
@reading_options
@weights_option
def command(
    source: str,
    space: str,
    objective: OrderObjective,
    before: tuple[tuple[str, str], ...],
    first: str | None,
    resamples: int,
    output: str | None,
    time_limit: float,
    seed: int,
    plot: str | None,
    as_json: bool,
    reading: Reading,
) -> None:
    """Order the rows of a 0/1 table so that each column's ones are consecutive.

    If no order does that, find the one with the fewest gaps: zeros between two ones of a column.
    Unknown entries (?, NA, NaN) are neither ones nor gaps. At the time limit the best order so far
    is the answer, and the exit status is 0. Rows without names are numbered from 1.

    \b
    Examples:
      convex1d reorder graves.csv -o ordered.csv --plot ordered.png
      convex1d reorder graves.csv --first E --before C F --resamples 100
    """
    if reading.add_empty:
        raise InputError("--add-empty does not apply: reordering adds no row")
    if plot is not None and is_tikz(plot):
        raise InputError(f"{plot}: TikZ is for fields; draw a table as .svg, .png or .pdf")
    if output is not None:
        permuting.check_suffix(output)
    entries = load_entries(source, reading)
    height, width = len(entries.ones), entries.ones.width
    if entries.transposed:
        height, width = width, height
    unknown = "" if entries.missing is None else f"; {len(entries.unknown.members):,} unknown"
    size = f"{counted(height, 'row')} and {counted(width, 'column')}"
    note(f"read {size}, as {entries.form}{unknown}")
    if plot is not None:
        check_drawn_count(max(height, width), "rows or columns")
    known = checked_known_order(before, first, entries, range(1, len(entries.ones) + 1))
    with noting_guesses(None), noting_progress(objective) as tell:
        asked = Asked(Space(space), objective, resamples, Deadline(time_limit), seed, tell)
        found = reorder_entries(entries, asked, known)
    if found.resamples < resamples and not found.interrupted:
        note(
            f"only {found.resamples:,} of {resamples:,} resamples ended in time; raise --time-limit"
        )
    with followed_by(partial(_write_files, found, output, plot)):
        if as_json:
            show_json(found.document())
        else:
            _show(found)
    exit_if_unfinished("order", found.standing, needs_proof=False)


def _write_files(found: Reordering, output: str | None, plot: str | None) -> None:
    if output is not None:
        found.write(output)
    save_picture([found], plot)


def _show(found: Reordering) -> None:
    _show_verdict(found)
    _show_table(found)
    names = permuting.names(found.entries, found.entry_order, numbered=True)
    ordered = shortened(names[found.entries.transposed], _MOST_LETTERS)
    if found.free_moves is not None:
        _show_free_moves(found, found.free_moves, ordered)
    if found.ranges is not None:
        _show_ranges(found, found.ranges, ordered)


def _show_verdict(found: Reordering) -> None:
    if found.exact:
        blocks = f" and {found.amount(found.value)}" if found.objective == "blocks" else ""
        show(f"{found.space}: this order is exact, with no gaps{blocks}")
        return
    verdict = "time ran out before an exact order was found or ruled out"
    if (reason := found.obstruction) is not None:
        blamed = reason.before or reason.first is not None
        verdict = "no exact order respects the known order" if blamed else "no order is exact"
    show_prose(f"{found.space}: {verdict}")
    if reason is not None:
        show_wrapped(str(reason))
    show(f"the best order found has {found.verdict}")
    if found.entries.counts is not None and found.objective == "gaps":
        show(f"each gap counts as many times as its {_noun(found)}")


def _noun(found: Reordering) -> str:
    return "column" if found.entries.transposed else "row"


def _show_free_moves(found: Reordering, moves: list[FreeMove], names: list[str]) -> None:
    # Other ways to fill the unknown entries, or to move the rows of a known pair, are not tried.
    has_all = found.entries.missing is None and not found.known.pairs
    if not moves and has_all and len(names) > 2:
        apart = "" if found.known else ", apart from its direction"
        apart += " and start" * (found.space is Space.CIRCLE and not found.known)
        show(f"\nthe table fixes this order{apart}")
    elif moves:
        show(f"\nthese changes{'' if has_all else ', and perhaps others,'} add no gap:")
    for move in moves[:_MOST_MOVES]:
        parts = [names[a] if a == b else f"({names[a]} to {names[b]})" for a, b in move.stretches]
        show_wrapped(f"{move.kind} {listed(parts)}")
    if len(moves) > _MOST_MOVES:
        show(f"  {_MOST_MOVES} of {len(moves):,} changes shown; --json has all")


def _show_ranges(found: Reordering, ranges: list[tuple[int, int]], names: list[str]) -> None:
    show(f"\nplaces in nine tenths of {counted(found.resamples, 'resample')} of the table:")
    lines = ([names[at], at + 1, a + 1, b + 1] for at, (a, b) in enumerate(ranges[:_MOST_ROWS]))
    show_table([_noun(found), "place", "earliest", "latest"], lines, named=True)
    if len(ranges) > _MOST_ROWS:
        show(f"{_MOST_ROWS} of {len(ranges):,} shown; --json has all")


def _show_table(found: Reordering) -> None:
    rows, columns = permuting.names(found.entries, found.entry_order, numbered=True)
    show()
    headings = [*shortened(columns[:_MOST_NAMES], _MOST_LETTERS), *columns[_MOST_NAMES:]]
    show_wrapped(f"columns: {joined(headings, ', ', _MOST_NAMES)}")
    names = neuron_names(rows[:_MOST_ROWS])
    margin = max(map(len, names))
    cells = permuting.grid(
        found.entries, found.entry_order, np.s_[:_MOST_ROWS, : screen_width() - margin - 4]
    )
    for name, row in zip(names, np.array(["·", "█", "?"])[cells].tolist(), strict=True):
        show(f"  {name:>{margin}}  {''.join(row)}")
    if cells.shape != (len(rows), len(columns)):
        show(f"  a corner of {len(rows):,} by {len(columns):,}; --output and --json have all")
