"""The small tables that come with a recording: its trials, and a measured position."""

import os
import re
from typing import Any, TypeAlias

import numpy as np

from convex1d.errors import InputError
from convex1d.formats.array_files import array_in
from convex1d.formats.sources import FileKind, Source, naming
from convex1d.notation.values import is_missing
from convex1d.recordings import epochs
from convex1d.recordings.epochs import Epoch, Intervals, NamedIntervals
from convex1d.support.files import FilePath
from convex1d.tables.cells import split_cells
from convex1d.tables.frames import frame_table, is_frame, table_of
from convex1d.tables.header_rows import Content
from convex1d.tables.headings import TIME_HEADING
from convex1d.tables.layout import lay_out
from convex1d.tables.spellings import Floats
from convex1d.tables.spike_columns import headed
from convex1d.tables.table import Table

Trials: TypeAlias = Epoch | FilePath
"""Pairs of a start and a stop, a file of them, or the name of an NWB table."""

_TIME_AND_VALUE = "a measured position needs two columns, time and value"
_START_AND_STOP = "trials need two columns, start and stop"
_START_HEADING = re.compile(r"start([ _.]?time)?s?", re.IGNORECASE)
_STOP_HEADING = re.compile(r"(stop|end)([ _.]?time)?s?", re.IGNORECASE)


def trials_of(trials: Any, named: NamedIntervals = dict) -> Intervals:
    """What a user means by `Trials`, a data frame or a pynapple IntervalSet."""
    is_name = isinstance(trials, str) and not is_file(trials) and named()
    if isinstance(trials, str | os.PathLike) and not is_name:
        with naming(trials):
            rows = _trials_in(_read(trials, _START_AND_STOP, "give the name of its table"))
    elif is_frame(trials):
        with naming("trials"):
            rows = _trials_in(frame_table(trials))
    else:
        rows = epochs.rows_of(trials, named, "trials")
    return epochs.as_trials(rows)


def is_file(name: str) -> bool:
    """A file is preferred to a table of the same name."""
    return os.path.isfile(name)  # noqa: PTH113 (a Path raises an error if the name is too long)


def _trials_in(table: Table) -> Intervals:
    columns = [*headed(table, _START_HEADING), *headed(table, _STOP_HEADING)]
    if not columns and table.width == 2:
        columns = [0, 1]
    if len(columns) != 2:
        raise InputError(f"{_START_AND_STOP}, with those headings or with no other columns")
    starts, stops = map(table.numbers, columns)
    if (backwards := stops <= starts).any():
        at = int(backwards.argmax())
        raise InputError(
            f"{table.rows.place(at)}: the stop {stops[at]:g} is not after the start {starts[at]:g}"
        )
    return np.column_stack([starts, stops]).astype(float)


def read_measured(path: FilePath) -> tuple[Floats, Floats]:
    """Times and values from two columns, perhaps with headings. A missing value becomes NaN."""
    with naming(path):
        return measured_in(_read(path, _TIME_AND_VALUE, "save them as a table"))


def measured_in(table: Table) -> tuple[Floats, Floats]:
    if table.width != 2:
        cause = f"{_TIME_AND_VALUE}, and this has {table.width}"
        if table.width > 2:
            cause += "; keep the one coordinate along the track, or the angle"
        raise InputError(cause)
    time, value = (1, 0) if headed(table, TIME_HEADING) == [1] else (0, 1)
    values = table.column(value)
    is_gap = table.spellings.spelled(is_missing, table.cells()[:, value])
    if (stray := ~np.isfinite(values) & ~is_gap).any():
        raise table.not_a_number(int(stray.argmax()), value)
    return table.numbers(time), values


def _read(path: FilePath, needed: str, in_place_of_nwb: str) -> Table:
    source = Source.at(path)
    if source.kind is FileKind.HDF5:
        raise InputError(f"{needed}, which are not read from NWB; {in_place_of_nwb}")
    with source.allowance():
        if source.kind is not FileKind.TEXT:
            array, _ = array_in(source, None)
            if not isinstance(array, np.ndarray) or array.ndim != 2 or not array.size:
                raise InputError(needed)
            return table_of(list(array.T), len(array))
        cells = split_cells(source.take_text())
        if not len(cells) or not (table := lay_out(cells, None, Content.RECORDING)).height:
            raise InputError(f"{needed}, and there are no rows")
    is_numbered = table.width == 3 and table.columns.heading(0) == ""  # as by pandas or R
    return table.without([0]) if is_numbered else table
