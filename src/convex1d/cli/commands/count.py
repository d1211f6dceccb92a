"""`convex1d count`: discrete interval sets, and realizable codes."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import zip_longest
from typing import Any, TypeAlias

import click

from convex1d.cli import options
from convex1d.cli.family_options import number_range
from convex1d.cli.help_sections import Sectioned
from convex1d.cli.output import note, progress, screen_width, show, show_json, show_table
from convex1d.core.regime import Regime, chosen_regimes
from convex1d.enumeration.bijections import to_square_zero, to_subspace
from convex1d.enumeration.code_counts import MOST_COUNTED_NEURONS, code_counts_up_to
from convex1d.enumeration.interval_counts import ROWS_BY_DEFAULT, IntervalCount
from convex1d.enumeration.interval_lists import interval_sets
from convex1d.errors import InputError, TooLarge
from convex1d.support.wording import braced

MOST_LISTED = 1_000_000
MOST_DIGITS = 20  # in a column of a table

Entry: TypeAlias = dict[str, Any]  # the JSON of one size in one regime


def _sizes(_: click.Context, __: click.Parameter, text: str) -> int | range:
    with suppress(ValueError):
        return int(text)
    first, last = number_range(text)
    if first > last:
        raise click.BadParameter(f"the range {text} runs backwards")
    return range(first, last + 1)


@click.command(
    "count", cls=Sectioned, short_help="Count interval sets on N sensors, or codes on N neurons."
)
@click.argument("asked", metavar="N[-N]", callback=_sizes)
@options.space()
@options.sensors()
@click.option(
    "--codes",
    is_flag=True,
    help=f"Count the realizable codes on N ≤ {MOST_COUNTED_NEURONS} labelled neurons instead.",
)
@click.option(
    "--rows/--no-rows",
    default=None,
    help=f"Count by number of rows too; with --codes, of words. Default: N ≤ {ROWS_BY_DEFAULT}.",
)
@click.option("--list", "listing", is_flag=True, help="List the sets, if a million at most.")
@click.option(
    "--bijection",
    is_flag=True,
    help="List each dense set beside its subspace (line) or square-zero matrix (circle).",
)
@options.as_json
def command(
    asked: int | range,
    space: str | None,
    sensors: str | None,
    codes: bool,
    rows: bool | None,
    listing: bool,
    bijection: bool,
    as_json: bool,
) -> None:
    """Count the discrete interval sets on N sensors, or the realizable codes on N neurons.

    An interval set is a set of distinct non-zero 0/1 rows of length N that form a matrix of the
    regime. In JSON, `results` holds each chosen regime, and the top level repeats the first.
    A range such as 0-8 prints a table of totals; in JSON, `counts` holds the answer for each N.

    \b
    Examples:
      convex1d count 5 --space circle --sensors dense
      convex1d count 0-8 --codes
    """
    listing |= bijection
    if codes and listing:
        raise InputError("--codes only counts; `convex1d census K --output FILE` lists codes")
    if bijection and sensors == "sparse":
        raise InputError("--bijection needs dense sensors")
    regimes = chosen_regimes(space, "dense" if bijection else sensors)
    sizes = asked if isinstance(asked, range) else range(asked, asked + 1)
    totals_only = isinstance(asked, range) and not (rows or listing or as_json)
    rows = False if totals_only else rows
    if codes:
        entries = _code_entries(sizes, regimes, by_words=rows is not False)
    else:
        entries = _set_entries(sizes, regimes, rows, listing, bijection)
    size_name, part_name = ("neurons", "words") if codes else ("length", "rows")
    with _any_number_of_digits():
        if as_json:
            kind = "code-count" if codes else "interval-count"
            counts = [
                {"type": kind, size_name: n, **entries[n][0], "results": entries[n]} for n in sizes
            ]
            show_json(
                {"type": "counts", "counts": counts} if isinstance(asked, range) else counts[0]
            )
        elif totals_only:
            _show_totals(size_name, regimes, {n: entries[n] for n in sizes})
        else:
            for size in sizes:
                if size > sizes[0]:
                    show()
                if isinstance(asked, range):
                    show(f"N = {size}")
                _show_parts(part_name, regimes, entries[size])
                _show_sets(regimes, entries[size])


def _code_entries(
    sizes: range, regimes: Sequence[Regime], by_words: bool
) -> dict[int, list[Entry]]:
    entries: dict[int, list[Entry]] = {}
    for regime in regimes:
        with progress(f"counting, {regime}") as advance:
            counts = code_counts_up_to(sizes[-1], regime, advance)
        for count in counts[sizes[0] :]:
            parts = count.by_words if by_words else None
            entry = {**regime._asdict(), "total": count.total, "by_words": parts}
            entries.setdefault(count.neurons, []).append(entry)
    return entries


def _set_entries(
    sizes: range, regimes: Sequence[Regime], rows: bool | None, listing: bool, bijection: bool
) -> dict[int, list[Entry]]:
    entries: dict[int, list[Entry]] = {}
    with progress("counting") as advance:
        for length in reversed(sizes):  # the largest first, so that a limit is met before the work
            by_rows = length <= ROWS_BY_DEFAULT if rows is None else rows
            entries[length] = [_set_entry(length, r, by_rows, listing, bijection) for r in regimes]
            advance(len(entries), len(sizes))
    if rows is None and sizes[-1] > ROWS_BY_DEFAULT:
        note("totals only; --rows also counts by number of rows")
    return entries


def _set_entry(length: int, regime: Regime, by_rows: bool, listing: bool, bijection: bool) -> Entry:
    count = IntervalCount(length, regime)
    if listing and count.total > MOST_LISTED:
        raise TooLarge(f"{regime}: there are more than {MOST_LISTED:,} sets, too many to list")
    rows = count.by_rows if by_rows else None
    entry = {**regime._asdict(), "total": count.total, "by_rows": rows}
    if listing:
        sets = list(interval_sets(length, space=regime.space, sensors=regime.sensors))
        entry["sets"] = list(map(_digits, sets))
        if bijection and regime.circular:
            images = (to_square_zero(rows, length) for rows in sets)
            entry["square_zero"] = [{"matrix": _digits(m), "all_ones": bit} for m, bit in images]
        elif bijection:
            entry["subspaces"] = [_digits(to_subspace(rows, length)) for rows in sets]
    return entry


def _digits(matrix: Iterable[Iterable[int]]) -> list[str]:
    return ["".join(map(str, row)) for row in matrix]


def _fits(count: int, regimes: Sequence[Regime]) -> bool:
    """Whether a table with a column for each regime has room for this count."""
    room = (screen_width() - len("sensors")) // len(regimes) - 2
    return bool(count < 10 ** min(room, MOST_DIGITS))


def _show_totals(name: str, regimes: Sequence[Regime], entries: dict[int, list[Entry]]) -> None:
    totals = {size: [entry["total"] for entry in row] for size, row in entries.items()}
    if len(regimes) == 1 or _fits(max(map(max, totals.values())), regimes):
        show_table([name, *map(str, regimes)], ([size, *row] for size, row in totals.items()))
    else:
        for at, regime in enumerate(regimes):
            for size, row in totals.items():
                show(f"{regime}, {name} {size}: {row[at]}")


def _show_parts(name: str, regimes: Sequence[Regime], entries: Sequence[Entry]) -> None:
    parts = [entry[f"by_{name}"] or () for entry in entries]
    first = 1 if name == "words" else 0  # a code has a word, but an interval set may have no rows
    if parts[0] and all(_fits(entry["total"], regimes) for entry in entries):
        rows = [[size, *counts] for size, counts in enumerate(zip_longest(*parts, fillvalue=0))]
        totals = ["total", *(entry["total"] for entry in entries)]
        show_table([name, *map(str, regimes)], [*rows[first:], totals])
    else:
        for regime, counts, entry in zip(regimes, parts, entries, strict=True):
            for size, count in enumerate(counts[first:], first):
                show(f"{regime}, {name} {size}: {count}")
            show(f"{regime}, total: {entry['total']}")


def _show_sets(regimes: Sequence[Regime], entries: Sequence[Entry]) -> None:
    for regime, entry in zip(regimes, entries, strict=True):
        if "sets" not in entry:
            continue
        show(f"\n{regime}:")
        sets = list(map(braced, entry["sets"]))
        if "subspaces" in entry:
            show_table(["set", "basis"], zip(sets, map(" ".join, entry["subspaces"]), strict=True))
        elif "square_zero" in entry:
            pairs = zip(sets, entry["square_zero"], strict=True)
            rows = ([text, " ".join(to["matrix"]), int(to["all_ones"])] for text, to in pairs)
            show_table(["set", "matrix", "bit"], rows)
        else:
            for text in sets:
                show(text)


@contextmanager
def _any_number_of_digits() -> Iterator[None]:
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(limit)
