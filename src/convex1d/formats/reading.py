"""Read a code from a file."""

import json
from dataclasses import dataclass

import numpy as np

from convex1d.code import Code
from convex1d.formats.array_files import is_array_file, load_array
from convex1d.formats.cells import number, split_cells
from convex1d.formats.decoding import Source, naming, read_text
from convex1d.labels import Notation
from convex1d.matrices import ones_of


@dataclass(frozen=True)
class Reading:
    words: str = "rows"
    threshold: float | None = None
    add_empty: bool = False
    notation: str | None = None


def read(
    path: Source,
    *,
    words: str = "rows",
    threshold: float | None = None,
    add_empty: bool = False,
    notation: str | None = None,
) -> Code:
    with naming(path):
        code = _read(path, Reading(words, threshold, add_empty, notation))
    return code.with_empty_word() if add_empty else code


def _read(path: Source, reading: Reading) -> Code:
    if is_array_file(path):
        return Code.from_matrix(load_array(path), reading.words, threshold=reading.threshold)
    text = read_text(path)
    if text.startswith("{") and '"words"' in text:
        found = json.loads(text)
        return Code.from_sets(found["words"], neurons=found["neurons"], counts=found["counts"])
    cells = split_cells(text)
    if "{" in text or "[" in text or not len(cells) or cells.sizes.max() == 1:
        return Code.parse(text, notation=reading.notation)
    head = cells.row(0)
    body = cells.below(int(any(number(cell) is None for cell in head)))
    body.check_width(len(head))
    first = int(head[0] in ("", "row", "word") or number(body.row(0)[0]) is None)
    stop = len(head) - (head[-1] == "count")
    matrix = np.array([body.numbers(column) for column in range(first, stop)]).T
    labels = [int(name) if name.isdigit() else name for name in head[first:stop]]
    neurons, names = labels if len(body) < len(cells) else None, body.texts(0) if first else None
    if reading.words == "columns":
        return Code.from_matrix(matrix, "columns", neurons=names, threshold=reading.threshold)
    counts = body.numbers(stop) if stop < len(head) else None
    shown = Notation.SETS if neurons else Notation.BITS
    rows = ones_of(matrix, reading.threshold).rows
    return Code(rows, neurons, counts, notation=shown, row_names=names)
