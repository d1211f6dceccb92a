"""`convex1d intervals`: a realization with the fewest intervals, and the worst case."""

from collections.abc import Collection
from functools import partial
from typing import Any, get_args

import click
from click.core import ParameterSource

from convex1d.cli import options
from convex1d.cli.drawing import show_intervals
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
from convex1d.cli.output import followed_by, note, progress, show, show_json, show_table
from convex1d.cli.parallel_options import parallel_options
from convex1d.cli.paths import SOURCE
from convex1d.core.interval_result import IntervalResult, Objective
from convex1d.errors import InputError
from convex1d.formats.documents.results_writing import interval_document
from convex1d.intervals.fewest import TIME_LIMIT, IntervalMethod, fewest_intervals
from convex1d.intervals.worst_cases import WorstCase, worst_case_intervals
from convex1d.parallel.sweeps import Parallel
from convex1d.plots.bars import check_drawn_count
from convex1d.plots.saving import is_tikz, save_picture
from convex1d.support.wording import braced

_QUESTION = ("space", "sensors", "objective")
_FOR_THE_WORST_CASE = ("jobs", "scheduler", "checkpoint")


@click.command("intervals", cls=Sectioned, short_help="Realize a code with the fewest intervals.")
@click.argument("source", type=SOURCE, metavar="[FILE]", required=False)
@options.choice(
    "--objective", Objective, "total", "Count all intervals, or those of the busiest neuron."
)
@options.space("line")
@options.sensors("sparse")
@click.option(
    "--method",
    type=click.Choice(get_args(IntervalMethod)),
    default="search",
    show_default=True,
    help="sat is an independent check, for small codes.",
)
@options.time_limit(TIME_LIMIT)
@options.seed
@options.plot
@options.as_json
@weights_option
@reading_options
@click.option(
    "--worst-case",
    type=click.IntRange(min=0),
    metavar="K",
    help="In place of FILE: try every code on K ≤ 4 neurons, and show those that need the most.",
)
@parallel_options
def command(
    source: str | None,
    reading: Reading,
    worst_case: int | None,
    parallel: Parallel,
    plot: str | None,
    as_json: bool,
    **asked: Any,
) -> None:
    """Let a neuron have several intervals, use as few as can be, and prove a lower bound.

    At the time limit (exit status 3) and on Ctrl-C (130), the best realization so far is still
    printed. With dense sensors there may be none at all, and the answer says why.

    \b
    Examples:
      convex1d intervals "{∅, 12, 23, 13}"
      convex1d intervals cells.csv --space circle --objective per-neuron --plot fields.svg
      convex1d intervals --worst-case 3 --sensors dense
    """
    if source is not None and worst_case is None:
        _refuse(_given() & {*_FOR_THE_WORST_CASE}, "applies to --worst-case only")
        _solve(source, reading, plot, as_json, asked)
    elif source is None and worst_case is not None:
        allowed = {*_QUESTION, *_FOR_THE_WORST_CASE, "worst_case", "as_json"}
        _refuse(_given() - allowed, "does not apply to --worst-case")
        question = {name: asked[name] for name in _QUESTION}
        with progress("trying every code") as advance:
            worst = worst_case_intervals(worst_case, **question, **vars(parallel), progress=advance)
        if as_json:
            show_json(worst.document())
        else:
            _show_table(worst)
    else:
        raise click.UsageError("Give either FILE or --worst-case K.")


def _given() -> set[str | None]:
    context = click.get_current_context()
    names = (option.name or "" for option in context.command.params)
    return {n for n in names if context.get_parameter_source(n) is ParameterSource.COMMANDLINE}


def _refuse(names: Collection[str | None], reason: str) -> None:
    for option in click.get_current_context().command.params:
        if option.name in names:
            raise InputError(f"{max(option.opts, key=len)} {reason}")


def _solve(
    source: str, reading: Reading, plot: str | None, as_json: bool, asked: dict[str, Any]
) -> None:
    entries = load_entries(source, reading, cells=False)
    code = code_in(entries, source, reading)
    if plot is not None:
        check_drawn_count(code.neuron_count, "neurons")
        check_drawn_count(len(code), "words")
    with noting_guesses(None), noting_progress("value") as tell:
        found = fewest_intervals(code, weights=entries.weights, progress=tell, **asked)
    with followed_by(partial(_draw, found, plot)):
        if as_json:
            show_json(interval_document(found))
        else:
            show(f"{found}\n")
            show_intervals(found)
    exit_if_unfinished("realization", found.standing)


def _draw(found: IntervalResult, plot: str | None) -> None:
    if plot is not None and is_tikz(plot) and not found.possible:
        note(f"{plot} is not written: there are no fields")
    else:
        save_picture([found], plot)


def _show_table(worst: WorstCase) -> None:
    busiest = max(worst.witnesses.values(), key=lambda witness: witness.value or 0)
    show(f"{busiest.regime}, K = {worst.neurons}: at worst {busiest.verdict}\n")
    show_table(
        ["words", "intervals", "needed by"],
        (
            [words, found.value, braced(map(found.code.spell, range(words)))]
            for words, found in worst.witnesses.items()
        ),
    )
