"""`convex1d census`: the realizable codes on K neurons."""

from collections.abc import Iterator, Sequence

import click

from convex1d.cli import options
from convex1d.cli.help_sections import Sectioned
from convex1d.cli.output import note, progress, show, show_json, show_table
from convex1d.cli.parallel_options import parallel_options
from convex1d.cli.paths import TARGET
from convex1d.core.code import Code
from convex1d.core.regime import Regime, chosen_regimes
from convex1d.enumeration.censuses import (
    Census,
    CensusRow,
    censuses_document,
    take_censuses,
    totals,
)
from convex1d.enumeration.growth import code_of_masks, sibling_groups
from convex1d.enumeration.minimal_obstructions import minimal_obstructions
from convex1d.enumeration.obstruction_counts import count_obstructions
from convex1d.errors import InputError
from convex1d.parallel.sweeps import Parallel
from convex1d.support.files import write_text
from convex1d.support.wording import braced, counted

_MOST_WITH_CENSUS = 6  # beyond that, the census would take far longer than the obstructions
_MOST_LISTED_NEURONS = 10**6
_HEADING = "minimal obstructions, up to renaming"


@click.command("census", cls=Sectioned, short_help="Count the realizable codes on K neurons.")
@click.argument("neurons", metavar="K", type=click.IntRange(min=0))
@options.space()
@options.sensors()
@click.option(
    "-o",
    "--output",
    type=TARGET,
    metavar="FILE",
    help="Write one code for each class here, one a line.",
)
@click.option("--obstructions", is_flag=True, help="List the minimal obstructions too.")
@click.option("--count-obstructions", "only_count", is_flag=True, help="Only count those.")
@parallel_options
@options.as_json
def command(
    neurons: int,
    space: str | None,
    sensors: str | None,
    output: str | None,
    obstructions: bool,
    only_count: bool,
    parallel: Parallel,
    as_json: bool,
) -> None:
    """Count the realizable codes on K neurons, labelled and up to renaming.

    For each number of words it also gives the longest fewest-copies sequence, and a code that needs
    it. In JSON, `results` holds each chosen regime, and the top level repeats the first.

    For K above 6, --obstructions gives the obstructions alone, without the census. If they have
    more than a million neurons in all, it only counts them.

    \b
    Example:
      convex1d census 5 --space circle --sensors dense
      convex1d census 100 --count-obstructions
    """
    regimes = chosen_regimes(space, sensors)
    if only_count or (obstructions and neurons > _MOST_WITH_CENSUS):
        if output is not None or parallel.checkpoint is not None:
            raise InputError(
                "--output and --checkpoint are for the census, which is not taken with "
                f"--count-obstructions, or with --obstructions for K above {_MOST_WITH_CENSUS}"
            )
        _report_obstructions(neurons, regimes, only_count, as_json)
        return
    if output is not None and len(regimes) > 1:
        raise InputError("--output writes the codes of one regime: give --space and --sensors")
    with progress("counting") as advance:
        censuses = take_censuses(neurons, regimes, parallel, advance)
    if output is not None:
        write_text(output, _class_lines(censuses[0]))
        note(f"wrote {counted(censuses[0].unlabelled, 'code')} to {output}")
    minimal = [_listed(neurons, regime) if obstructions else None for regime in regimes]
    if as_json:
        show_json(censuses_document(censuses, minimal))
        return
    for census, codes in zip(censuses, minimal, strict=True):
        if census is not censuses[0]:
            show()
        _show(census, codes)


def _listed(neurons: int, regime: Regime) -> list[Code]:
    return sorted(minimal_obstructions(neurons, *regime), key=len)


def _report_obstructions(
    neurons: int, regimes: Sequence[Regime], only_count: bool, as_json: bool
) -> None:
    results = []
    for regime in regimes:
        with progress("finding obstructions"):
            count = count_obstructions(neurons, *regime)
            too_many = count * neurons > _MOST_LISTED_NEURONS
            codes = None if only_count or too_many else _listed(neurons, regime)
        if too_many and not only_count:
            note(f"{regime}: too many to list here; minimal_obstructions in Python lists them")
        if as_json:
            words = None if codes is None else [code.words for code in codes]
            results.append({**regime._asdict(), "count": count, "obstructions": words})
        else:
            show(f"{regime}, K = {neurons}: {_HEADING}: {count}")
            for code in codes or ():
                show(_spelled(code))
    if as_json:
        show_json({"type": "obstructions", "neurons": neurons, **results[0], "results": results})


def _class_lines(census: Census) -> Iterator[str]:
    every_word = code_of_masks(range(2**census.neurons), census.neurons)
    spellings = list(map(every_word.spell, range(len(every_word))))
    written = 0
    with progress("writing") as advance:
        for siblings in sibling_groups(census.neurons, Regime(census.space, census.sensors)):
            for words in siblings.word_lists():
                yield braced(spellings[word] for word in words) + "\n"
            written += len(siblings.forms)
            advance(written, census.unlabelled)


def _spelled(code: Code) -> str:
    return braced(map(code.spell, range(len(code))))


def _show(census: Census, obstructions: list[Code] | None) -> None:
    def cells(rows: Sequence[CensusRow]) -> list[str]:
        every = totals(rows)
        parts = every, every["with_empty"], every["without_empty"]
        return [f"{part['labelled']} / {part['unlabelled']}" for part in parts]

    rows = list(census.by_words.values())
    show(f"{census.space} {census.sensors}, K = {census.neurons}: labelled / up to renaming")
    body = [[row.words, *cells([row]), row.longest, _spelled(row.example)] for row in rows]
    header = ["words", "codes", "with ∅", "without ∅", "longest", "needed by"]
    show_table(header, [*body, ["total", *cells(rows), "", ""]])
    if obstructions is not None:
        show(f"{_HEADING}: {len(obstructions)}")
        for code in obstructions:
            show(_spelled(code))
