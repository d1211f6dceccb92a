"""`convex1d search`: questions about codes that are not given."""

import re
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from itertools import islice
from typing import Any

import click

from convex1d.backends.anytime import was_interrupted
from convex1d.cli import options
from convex1d.cli.constraint_texts import TermText, constraints_in, text_option, where
from convex1d.cli.drawing import show_realization, show_wrapped
from convex1d.cli.help_sections import Sectioned
from convex1d.cli.optimizing import exit_if_unfinished, noting_progress
from convex1d.cli.output import Exit, followed_by, note, show, show_json, show_prose
from convex1d.cli.paths import TARGET, claim
from convex1d.cli.questions import SECONDS_TO_SHRINK
from convex1d.cli.solver_options import proof_option, proof_stem
from convex1d.constraints.term_texts import Names, parse_quantity
from convex1d.core.code import Code
from convex1d.core.fields import Ends, EndsName
from convex1d.core.problem import OpenProblem, checked_open_problem
from convex1d.core.search_result import SearchResult
from convex1d.encodings.open_codes import OPEN_ENCODINGS, OpenEncoding
from convex1d.errors import InputError
from convex1d.formats.documents.results_writing import search_document
from convex1d.formats.writing import Form, form_of, to_text, write
from convex1d.matrix.labels import Label
from convex1d.plots.saving import save_picture
from convex1d.searching.every_code import search_codes
from convex1d.searching.one_code import search
from convex1d.support.deadline import Deadline
from convex1d.support.files import write_text
from convex1d.support.wording import counted, listed
from convex1d.tables.escaping import csv_label

_MOST_SHOWN = 40  # constraints of a conflict
_TASKS = {  # each with the flags that only it takes
    "one code": ("--minimize", "--maximize", "--plot", "--proof", "--ends"),
    "a list": ("--list", "--count", "--limit", "--distinct", "--up-to-renaming"),
    "an export": ("--export",),
}


@click.command(
    "search", cls=Sectioned, short_help="Find a code with some properties, the best one, or all."
)
@click.argument("neurons", nargs=-1, required=True)
@where
@options.space("line")
@options.sensors("sparse")
@text_option("--minimize", "A quantity: word_count(), depth() or count(...).")
@text_option("--maximize", "A quantity to make as large as possible.")
@click.option("--list", "listing", is_flag=True, help="List every such code, one a line.")
@click.option("--count", is_flag=True, help="Count them, by listing them.")
@click.option("--limit", type=click.IntRange(0, 2**62), metavar="N", help="List at most N codes.")
@text_option("--distinct", "One code for each way these can be true and false.", multiple=True)
@click.option("--up-to-renaming", is_flag=True, help="One code for all its renamings.")
@click.option(
    "--method",
    type=click.Choice(["sat", "cp"]),
    default="sat",
    show_default=True,
    help="The solver's kind.",
)
@click.option("--encoding", type=click.Choice(OPEN_ENCODINGS), help="ends by default.")
@click.option(
    "--solver", metavar="NAME", help="For --method sat: as for solve; glucose4 by default."
)
@proof_option
@click.option(
    "--export", type=TARGET, metavar="FILE", help="Only write the model: DIMACS, or .pb for CP-SAT."
)
@click.option(
    "-o", "--output", type=TARGET, metavar="FILE", help="Also write the code, or the list."
)
@options.choice("--ends", Ends, None, "Of the fields. By default open if dense, else half-open.")
@options.time_limit()
@options.plot
@options.as_json
def command(
    neurons: Sequence[str],
    where: Sequence[TermText],
    space: str,
    sensors: str,
    method: str,
    encoding: str | None,
    solver: str | None,
    time_limit: float | None,
    as_json: bool,
    **task: Any,
) -> None:
    """Find any code whose fields meet some constraints, or a minimal conflict among them.

    NEURONS is a number K, for the labels 1 to K, or the labels themselves, as in a,b,c.

    \b
    Examples:
      convex1d search 3 --where "meet(1,2) & meet(2,3) & ~meet(1,3)" --sensors dense
      convex1d search 4 --where "depth() <= 2" --maximize "word_count()"
      convex1d search a,b,c --where "shows(ab); shows(bc); ~shows(abc)" --count
    """
    problem = checked_open_problem(_neurons_typed(neurons), space, sensors)
    names = Names(problem.neurons)
    problem = checked_open_problem(problem.neurons, space, sensors, constraints_in(where, names))
    asked: dict[str, Any] = {"neurons": problem.neurons, "constraints": problem.constraints}
    asked |= {"space": space, "sensors": sensors, "method": method, "encoding": encoding}
    asked |= {"solver": solver, "time_limit": time_limit}
    chosen = _chosen_task()
    if chosen == "an export":
        _export(problem, encoding, time_limit, task["export"], as_json)
    elif chosen == "a list":
        distinct = constraints_in(task["distinct"], names) if task["distinct"] else None
        codes = search_codes(**asked, distinct=distinct, up_to_renaming=task["up_to_renaming"])
        _list(problem, codes, task["count"], task["limit"], task["output"], as_json)
    else:
        goals = {key: task[key] for key in ("minimize", "maximize") if task[key] is not None}
        goals = {key: text.parsed(parse_quantity, names) for key, text in goals.items()}
        _find(problem, asked | goals, task, as_json)


def _neurons_typed(arguments: Sequence[str]) -> int | list[Label]:
    if len(arguments) == 1 and re.fullmatch(r"[0-9]{1,18}", arguments[0]):
        return int(arguments[0])
    names = (name.strip() for argument in arguments for name in argument.strip("{}[]").split(","))
    return [csv_label(name) for name in names if name]


def _chosen_task() -> str:
    context = click.get_current_context()
    given = [
        max(option.opts, key=len)
        for option in context.command.params
        if context.get_parameter_source(option.name or "") is click.core.ParameterSource.COMMANDLINE
    ]
    asked = {task: flag for flag in given for task, flags in _TASKS.items() if flag in flags}
    if len(asked) > 1 or ("an export" in asked and "--output" in given):
        raise InputError(f"{listed([*asked.values(), '--output'][:2])} cannot be given together")
    return next(iter(asked), "one code")


def _find(problem: OpenProblem, asked: dict[str, Any], task: dict[str, Any], as_json: bool) -> None:
    stem = task["proof"] and proof_stem(task["proof"], problem.regime)
    for suffix in (".cnf", ".drat") if stem else ():
        claim(stem + suffix, "--proof")
    if task["output"] is not None:
        form_of(task["output"])
    deadline = Deadline(asked["time_limit"])
    optimizing = "minimize" in asked or "maximize" in asked
    with (
        noting_progress("value", maximizing="maximize" in asked)
        if optimizing
        else nullcontext() as tell
    ):
        found = search(**asked, progress=tell)
    found = found.shrinking_within(
        SECONDS_TO_SHRINK if asked["time_limit"] is None else deadline.remaining
    )

    def write_files() -> None:
        if task["output"] is not None:
            if found.code is None:
                note(f"{task['output']} is not written: no code was found")
            else:
                write(found.code, task["output"])
        save_picture([found], task["plot"])
        if stem and found.realizable is False:
            from convex1d.certificates.proofs import save_proof

            limit = deadline.remaining
            paths = save_proof(found, stem, encoding=asked["encoding"], time_limit=limit)
            note(f"wrote {listed(paths)}")

    with followed_by(write_files):
        if as_json:
            show_json(search_document(found, task["ends"]))
        else:
            _show(found, task["ends"])
    if optimizing:
        exit_if_unfinished("code", found.standing)
    if found.realizable is None:
        raise click.exceptions.Exit(Exit.OUT_OF_TIME)


def _show(found: SearchResult, ends: EndsName | None) -> None:
    show_prose(str(found))
    if found.result is not None:
        if length := found.result.circumference:
            show(f"circumference {length:,}")
        show_realization(found.result, ends)
    elif conflict := found.conflict:
        show_wrapped(found.conflict_in_words)
        for constraint in conflict[:_MOST_SHOWN]:
            show(f"    {constraint.briefly}")
        if len(conflict) > _MOST_SHOWN:
            show(f"  {_MOST_SHOWN} of {len(conflict):,} constraints shown; --json has all")


def _list(
    problem: OpenProblem,
    codes: Iterator[Code],
    counting: bool,
    limit: int | None,
    output: str | None,
    as_json: bool,
) -> None:
    """A list that time or Ctrl-C cut short is shown as such, and is written to no file."""
    if output is not None and form_of(output) is not Form.PAPER:
        raise InputError(f"{output}: a list is written as text, in a .txt file; or give --json")
    kept: list[Code] = []
    count, ended, complete = 0, False, False

    def work() -> None:
        nonlocal count, ended, complete
        for code in islice(codes, limit):
            count += 1
            if output is not None or (as_json and not counting):
                kept.append(code)
            if not (as_json or counting):
                show(_line(code).rstrip())
        ended, complete = True, count != limit

    interrupted = was_interrupted(work)
    total = ("" if complete else "at least ") + counted(count, "code")

    def write_list() -> None:
        if output is not None and ended:
            write_text(output, map(_line, kept))
        elif output is not None:
            note(f"{output} is not written: the list is not whole")

    with followed_by(write_list):
        if as_json:
            question = {**problem.regime._asdict(), "count": count, "complete": complete}
            records = [{"neurons": code.neurons, "words": code.words} for code in kept]
            body = {"type": "search-count"} if counting else {"type": "codes", "codes": records}
            show_json({**body, **question})
        else:
            (show if counting else note)(total)
    if not ended:
        note(f"{'interrupted' if interrupted else 'out of time'}: there may be more")
        raise click.exceptions.Exit(Exit.INTERRUPTED if interrupted else Exit.OUT_OF_TIME)


def _line(code: Code) -> str:
    return to_text(code, Form.PAPER)


def _export(
    problem: OpenProblem, encoding: str | None, time_limit: float | None, path: str, as_json: bool
) -> None:
    from convex1d.cli.exporting import export

    encoded = OpenEncoding(problem, encoding, Deadline(time_limit))
    exported = export(encoded, None, path)
    if as_json:
        question = {**problem.regime._asdict(), "neurons": problem.neurons}
        show_json({"type": "model", **question, **exported.document(encoded)})
