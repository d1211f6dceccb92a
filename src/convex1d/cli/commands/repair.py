"""`convex1d repair`: the nearest realizable code."""

from collections.abc import Callable
from functools import partial
from typing import Any

import click

from convex1d.cli import options
from convex1d.cli.drawing import obstruction_lines, show_realization
from convex1d.cli.help_sections import Sectioned
from convex1d.cli.inputs import (
    Reading,
    code_in,
    load_entries,
    noting_guesses,
    reading_options,
    weights_option,
)
from convex1d.cli.optimizing import exit_if_unfinished, noting_progress
from convex1d.cli.output import followed_by, note, show, show_json, show_prose, show_table
from convex1d.cli.paths import SOURCE, TARGET
from convex1d.core.code import Code
from convex1d.formats.permuting import write_cells
from convex1d.formats.sources import suffix_of
from convex1d.formats.writing import form_of, to_text, write
from convex1d.plots.bars import check_drawn_count
from convex1d.plots.saving import is_tikz, save_picture
from convex1d.repairing.changes import By, described
from convex1d.repairing.repair_code import TIME_LIMIT, Repair, repair
from convex1d.repairing.repaired_tables import can_keep_table, repaired_cells, repaired_sets
from convex1d.solvers.realize import realize
from convex1d.tables.entries import Entries

_MOST_CHANGES = 200


def _flip_cost(old: int, new: int) -> options.Decorator:
    return click.option(
        f"--cost-{old}-to-{new}",
        type=float,
        default=1,
        metavar="N|inf",
        show_default=True,
        help=f"For flip: what turning a {old} into a {new} costs; inf forbids it.",
    )


@click.command("repair", cls=Sectioned, short_help="Find the nearest realizable code.")
@click.argument("source", type=SOURCE, metavar="FILE")
@click.option(
    "--by", type=click.Choice([str(by) for by in By]), required=True, help="The kind of change."
)
@options.space("line")
@options.sensors("sparse")
@_flip_cost(0, 1)
@_flip_cost(1, 0)
@options.time_limit(TIME_LIMIT)
@options.seed
@click.option(
    "-o",
    "--output",
    type=TARGET,
    metavar="FILE",
    help="Save the repaired table (.csv, .tsv) or code (.json, .txt).",
)
@options.plot
@options.as_json
@weights_option
@reading_options
def command(
    source: str, reading: Reading, output: str | None, plot: str | None, as_json: bool, **asked: Any
) -> None:
    """Make a code realizable at the least cost, and prove a lower bound on that cost.

    Dropping a word costs its count, and flipping a bit costs its word's count. Dropping a neuron
    or adding a word costs 1. With --weights, a neuron's weight multiplies the cost of dropping it
    or flipping its bits. At the time limit (exit status 3) and on Ctrl-C (130), the best repair so
    far is still printed.

    \b
    Examples:
      convex1d repair "{12, 23, 13}" --by flip
      convex1d repair cells.csv --by drop-neurons --space circle -o kept.csv
    """
    as_table = output is not None and suffix_of(output) in (".csv", ".tsv")
    entries = load_entries(source, reading, cells=as_table)
    code = code_in(entries, source, reading)
    save: Callable[[Repair, str], None] = _write_code
    if as_table and can_keep_table(entries):
        save = partial(_write_table, entries, reading)
    elif as_table and entries.transposed and reading.notation in ("sets", "lists", "digits"):
        save = _write_sets
    elif output is not None:
        to_text(code, form_of(output))  # refuses labels that this form cannot hold
    if plot is not None:
        _check_drawable(code, plot, asked)
    with noting_guesses(None), noting_progress("cost") as progress:
        found = repair(code, weights=entries.weights, progress=progress, **asked)
    with followed_by(partial(_write_files, found, save, output, plot)):
        if as_json:
            show_json(found.document())
        else:
            _show(found)
    exit_if_unfinished("repair", found.standing)


def _check_drawable(code: Code, plot: str, asked: dict[str, Any]) -> None:
    if asked["by"] == By.ADD_WORDS and not realize(code, asked["space"]).realizable:
        return  # no repair is possible, and the picture is of the obstruction
    if not (is_tikz(plot) and asked["by"] == By.DROP_NEURONS):
        check_drawn_count(code.neuron_count, "neurons")
    if not is_tikz(plot):
        check_drawn_count(len(code), "words")


def _write_files(
    found: Repair, save: Callable[[Repair, str], None], output: str | None, plot: str | None
) -> None:
    if output is not None and found.possible:
        save(found, output)
    elif output is not None:
        note(f"{output} is not written: there is no repaired code")
    save_picture([found], plot)


def _write_code(found: Repair, output: str) -> None:
    write(found.result.code, output)


def _write_table(entries: Entries, reading: Reading, found: Repair, output: str) -> None:
    write_cells(repaired_cells(found, entries, as_bits=reading.threshold is not None), output)


def _write_sets(found: Repair, output: str) -> None:
    write_cells(repaired_sets(found), output)


def _show(found: Repair) -> None:
    regime = found.result.problem.regime
    if (obstruction := found.result.obstruction) is not None:
        show_prose(f"no added words can help: this part of the code is not even {regime}")
        show("\n".join(obstruction_lines(obstruction)))
        return
    if found.changes:
        show_prose(f"{regime}, by {found.by}: {found.verdict}\n")
        shown = found.changes[:_MOST_CHANGES]
        show_table(["change", "cost"], described(shown, found.original))
        if len(shown) < len(found.changes):
            show(f"{len(shown)} of {len(found.changes):,} changes shown; --json has all")
    else:
        show(f"{regime}: realizable as it is, so the cost is 0")
    show()
    show_realization(found.result, between=", ")
