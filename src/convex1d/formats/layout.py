"""The parts of a table: its title, its header, its row names and its entries."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from convex1d.arrays import Ints
from convex1d.errors import InputError
from convex1d.formats import headings
from convex1d.formats.cells import Cells, Texts, values_of
from convex1d.formats.escaping import NAME_HEADINGS, WORD_HEADINGS
from convex1d.formats.settings import Reading
from convex1d.notation.pieces import Places

_TEXT_HEADINGS = NAME_HEADINGS - WORD_HEADINGS | {"note", "notes", "comment", "comments", "remarks"}


class Axis(NamedTuple):
    unit: str
    """What the file calls a step along this axis: "line" or "column"."""
    places: Places
    names: Sequence[str] | None


@dataclass(frozen=True)
class Table:
    entries: Ints
    """The number of each entry's spelling."""
    spellings: list[str]
    rows: Axis
    columns: Axis
    header_line: int | None
    title_lines: int
    notes: bool = False

    def transposed(self) -> "Table":
        return replace(self, entries=self.entries.T, rows=self.columns, columns=self.rows)

    def column(self, index: int) -> Texts:
        return Texts(self.entries[:, index], self.spellings)

    def without_column(self, index: int) -> "Table":
        unit, places, names = self.columns
        others = None if names is None else [*names[:index], *names[index + 1 :]]
        columns = Axis(unit, np.delete(places, index), others)
        return replace(self, entries=np.delete(self.entries, index, axis=1), columns=columns)

    def place(self, row: int, column: int) -> str:
        place = {
            self.rows.unit: self.rows.places[row],
            self.columns.unit: self.columns.places[column],
        }
        return f"line {place['line']}, column {place['column']}"


def lay_out(cells: Cells, reading: Reading) -> Table:
    if not len(cells):
        raise InputError("there are no words: the file holds only comments and empty rows")
    counting = reading.threshold is not None
    width = _usual_width(cells)
    top = int(np.argmax(cells.sizes == width))
    headed = reading.header is not False and _opens_with_header(cells.below(top), reading)
    short = reading.header is not False and not headed and _has_short_header(cells, top, width)
    top -= short
    titles = (
        headings.is_title(cells.row(at, headings.SAMPLE), headed or short) for at in range(top)
    )
    title_lines = next((at for at, is_title in enumerate(titles) if not is_title), top)
    body = cells.below(title_lines)
    if title_lines < top:  # a row that is no title is ragged, or lacks its last values
        width, short = max(width, int(body.sizes[0])), False
        headed = reading.header is not False and _opens_with_header(body, reading)
    body.below(short).check_width(width)

    header, header_line = headings.header_in_comment(body, width), int(body.lines[0]) - 1
    if headed or short or reading.header:
        header, header_line = [""] * short + body.row(0), int(body.lines[0])
        header += [""] * (width - len(header))
        body = body.below(1)
    elif reading.header is False:
        header = None
    if not len(body):
        raise InputError(f"line {header_line}: there is a header, but no row of 0 and 1 below it")

    named = reading.row_names
    if named is None:
        named = width > 1 and headings.are_row_names(body, header[0] if header else None, counting)
    rows = Axis("line", body.lines, body.column(0) if named else None)
    columns = Axis("column", np.arange(named, width) + body.margin + 1, header and header[named:])
    entries = body.grid(width)[:, int(named) :]
    table = Table(entries, body.pieces.spellings, rows, columns, header_line, title_lines)
    return _without_text_columns(table)


def _without_text_columns(table: Table) -> Table:
    """Names and notes may stand anywhere, if their heading says what they are."""
    names = [name.lower() for name in table.columns.names or ()]
    for at in sorted((names.index(name) for name in _TEXT_HEADINGS & set(names)), reverse=True):
        cells = table.column(at)
        if np.isfinite(values_of(cells)).any():
            continue
        if table.rows.names is None and names[at] in NAME_HEADINGS:
            table = replace(table, rows=table.rows._replace(names=cells))
        else:
            table = replace(table, notes=True)
        table = table.without_column(at)
    return table


def _usual_width(cells: Cells) -> int:
    """The commonest length among the first rows. Titles come first, so the last wins a tie."""
    sizes: list[int] = cells.sizes[: headings.SAMPLE].tolist()[::-1]
    if set(sizes[: len(sizes) // 2 + 1]) == {1}:
        return 1
    return Counter(size for size in sizes if size > 1).most_common(1)[0][0]


def _opens_with_header(cells: Cells, reading: Reading) -> bool:
    """What the cells show. A user who said that there is a header is not asked again."""
    return headings.is_header(cells, reading.threshold is not None and reading.header is None)


def _has_short_header(cells: Cells, top: int, width: int) -> bool:
    if top == 0 or cells.sizes[top - 1] != width - 1:
        return False
    return headings.is_short_header(cells.row(top - 1, headings.SAMPLE), cells.below(top))
