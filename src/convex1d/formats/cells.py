"""Delimited text as rows of cells."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from convex1d.arrays import Ints
from convex1d.errors import InputError


@dataclass(frozen=True)
class Cells:
    """The rows of a table, without comments and empty rows. Rows may differ in length."""

    _rows: list[list[str]]
    lines: Ints
    """The line of the file on which each row begins, from 1."""

    def __len__(self) -> int:
        return len(self.lines)

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        """Each row's line and cells."""
        return zip(self.lines.tolist(), self._rows, strict=True)

    @property
    def sizes(self) -> Ints:
        return np.array([len(row) for row in self._rows], np.int32)

    def row(self, index: int) -> list[str]:
        return self._rows[index]

    def below(self, count: int) -> "Cells":
        """The rows that follow the first `count`."""
        return Cells(self._rows[count:], self.lines[count:])

    def check_width(self, width: int) -> None:
        """Refuse a row that has more or fewer cells."""
        for line, row in self:
            if len(row) != width:
                raise InputError(f"line {line}: the row has {len(row)} cells, not {width}")

    def texts(self, column: int) -> list[str]:
        """A column of rows that are equally long."""
        return [row[column] for row in self._rows]

    def numbers(self, column: int) -> NDArray[np.float64]:
        """A column of rows that are equally long. Refuses a cell that is no finite number."""
        values = np.array([number(text) for text in self.texts(column)], float)
        if not np.isfinite(values).all():
            at = int(np.argmin(np.isfinite(values)))
            cell = self._rows[at][column]
            raise InputError(
                f"line {self.lines[at]}, column {column + 1}: {cell!r} is not a number"
            )
        return values


def split_cells(text: str, *, delimiter: str | None = None) -> Cells:
    """Split at the delimiter given, or else at the one that the text shows."""
    text = re.sub(r"(?m)^#.*$", "", text)
    delimiter = delimiter or next((mark for mark in "\t;," if mark in text), " ")
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    found = [(reader.line_num, [cell.strip() for cell in row]) for row in reader if any(row)]
    return Cells([row for _, row in found], np.array([line for line, _ in found], np.int32))


def number(cell: str) -> float | None:
    """The value of a cell such as 1, 1.0, 1,0 or TRUE, and None for other text."""
    try:
        return float({"true": "1", "false": "0"}.get(cell.lower(), cell.replace(",", ".")))
    except ValueError:
        return None
