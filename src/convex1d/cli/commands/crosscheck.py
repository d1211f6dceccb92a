"""`convex1d crosscheck`: do all routes give the same answers?"""

from hashlib import sha256
from itertools import count as naturals
from pathlib import Path
from typing import Any

import click

from convex1d.cli import family_options, options
from convex1d.cli.help_sections import Sectioned
from convex1d.cli.inputs import Reading, load_code, reading_options
from convex1d.cli.output import Exit, note, progress, show, show_json, show_table
from convex1d.cli.parallel_options import parallel_options
from convex1d.cli.paths import SOURCE, TARGET
from convex1d.cli.solver_options import ENCODING_NAMES
from convex1d.core.code import words_on_neurons
from convex1d.core.regime import Method, Status
from convex1d.crosschecking import many_codes
from convex1d.crosschecking.comparing import Disagreement, Report
from convex1d.crosschecking.generators import Family, FamilyName
from convex1d.crosschecking.routes import ROUTE_NAMES
from convex1d.errors import InputError
from convex1d.formats.documents.json_writer import code_document, to_json
from convex1d.formats.writing import form_of, to_text, write
from convex1d.parallel.sweeps import Parallel
from convex1d.support.wording import counted


@click.command("crosscheck", cls=Sectioned)
@click.argument("files", type=SOURCE, metavar="[FILE]...", nargs=-1)
@click.option(
    "--all",
    "most_neurons",
    type=click.IntRange(min=1),
    metavar="K",
    help="Every code on 1 to K neurons, up to renaming (K ≤ 4).",
)
@click.option("--labelled", is_flag=True, help="With --all, every renaming too.")
@click.option(
    "--family",
    "families",
    type=click.Choice(list(map(str, Family))),
    multiple=True,
    help="Generated codes; mixed, if no codes are named at all. Repeatable.",
)
@family_options.neurons("5-20")
@family_options.count(100)
@options.seed
@options.space()
@options.sensors()
@options.copies
@click.option(
    "--method",
    "methods",
    type=click.Choice(ROUTE_NAMES),
    multiple=True,
    default=list(map(str, Method)),
    help="Compare these; by default all but search. Repeatable.",
)
@click.option(
    "--encoding",
    "encodings",
    type=click.Choice(ENCODING_NAMES),
    multiple=True,
    help="Give the solvers each of these, instead of the default. Repeatable.",
)
@options.time_limit(60)
@click.option(
    "--save",
    type=TARGET,
    metavar="FILE",
    help="For a disagreement; disagreement-N.json by default.",
)
@reading_options
@parallel_options
@options.as_json
def command(
    files: tuple[str, ...],
    most_neurons: int | None,
    labelled: bool,
    families: tuple[FamilyName, ...],
    neurons: tuple[int, int],
    count: int,
    seed: int,
    save: str | None,
    reading: Reading,
    parallel: Parallel,
    as_json: bool,
    **checking: Any,
) -> None:
    """Run every method on the same codes, and compare the answers.

    The first disagreement is shrunk to a small code and saved, and the exit status is 1. The time
    limit is for each answer; if any is missed, the exit status is 3.

    \b
    Example:
      convex1d crosscheck --all 3
      convex1d crosscheck --family nested --neurons 5-40 --count 1000
    """
    if labelled and most_neurons is None:
        raise InputError("--labelled goes with --all")
    if len(set(checking["methods"])) < 2 and len(set(checking["encodings"])) < 2:
        raise InputError("there is nothing to compare: choose two methods or two encodings")
    if save is not None:
        form_of(save)
    codes = [load_code(file, reading) for file in files]
    pieces = many_codes.given_pieces(codes)
    pieces |= many_codes.exhaustive_pieces(most_neurons or 0, labelled=labelled)
    for family in families or ([] if pieces else [Family.MIXED]):
        pieces |= many_codes.generated_pieces(family, count, neurons=neurons, seed=seed)
    digests = [sha256(to_json(code_document(code)).encode()).hexdigest() for code in codes]
    source = {"files": digests, "labelled": labelled, "neurons": neurons, "seed": seed}
    try:
        with progress("checking") as advance:
            report = many_codes.check_pieces(
                pieces, checking, source=source, parallel=parallel, progress=advance
            )
    except many_codes.Disagreed as found:
        _report_disagreement(found.disagreement, save, as_json)
        raise click.exceptions.Exit(Exit.CHECK_FAILED) from None
    _report_agreement(report, as_json)
    if missed := sum(tally[Status.UNKNOWN] for tally in report.verdicts.values()):
        note(f"{counted(missed, 'question')} not answered by every method: out of time or memory")
        raise click.exceptions.Exit(Exit.OUT_OF_TIME)


def _report_agreement(report: Report, as_json: bool) -> None:
    tallies = report.verdicts.items()
    if as_json:
        show_json(report.document())
        return
    rows = [[regime, *(f"{count:,}" for count in tally.values())] for regime, tally in tallies]
    show_table(["regime", *Status], rows)
    show(f"no disagreement on {counted(report.codes, 'code')}")


def _report_disagreement(found: Disagreement, save: str | None, as_json: bool) -> None:
    names = (f"disagreement-{number}.json" for number in naturals(1))
    path: str | None = save or next(name for name in names if not Path(name).exists())
    try:
        write(found.code, str(path))
    except InputError as error:  # the finding matters more than the file
        note(f"error: {error}")
        path = None
    if as_json:
        record = {**found.record(), "saved": path}
        show_json({"type": "crosscheck", "agreed": False, "disagreement": record})
        return
    show(f"disagreement, {found.space} {found.sensors}: {to_text(found.code, 'paper').strip()}")
    show_table(["route", "says"], found.opinions.items())
    size = words_on_neurons(len(found.original), found.original.neuron_count)
    show(f"shrunk from {size}" + (f", and saved in {path}" if path else ""))
