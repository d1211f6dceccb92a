"""From numpy, scipy.sparse and pandas matrices to rows of ones. The caller's data is only read."""

from collections.abc import Callable, Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from convex1d.errors import InputError
from convex1d.rows import Rows, check_compressed, check_size


class LabelledOnes(NamedTuple):
    rows: Rows
    transposed: bool = False
    """Whether `rows` holds the matrix's columns, which spares a column-major input a pass."""
    row_labels: Sequence[Any] | None = None
    column_labels: Sequence[Any] | None = None


def ones_of(matrix: Any, threshold: float | None = None) -> LabelledOnes:
    """The ones of a 0/1 matrix, or with a threshold the entries that reach it."""
    if threshold is not None and not (isinstance(threshold, Real) and float(threshold) > 0):
        raise InputError(f"the threshold must be a number above 0, not {threshold!r}")
    if hasattr(matrix, "tocsr"):
        return _sparse_ones(matrix, threshold)
    if hasattr(matrix, "columns") and hasattr(matrix, "index"):
        rows, columns = matrix.index.tolist(), matrix.columns.tolist()
        ones = _dense_ones(
            matrix.to_numpy(), threshold, lambda r, c: f"row {rows[r]!r}, column {columns[c]!r}"
        )
        numbered = rows == list(range(len(rows)))
        return LabelledOnes(ones, False, None if numbered else rows, columns)
    return LabelledOnes(_dense_ones(matrix, threshold, _numbered_place))


def _numbered_place(row: int, column: int) -> str:
    return f"row {row + 1}, column {column + 1}"


def _dense_ones(matrix: Any, threshold: float | None, place: Callable[[int, int], str]) -> Rows:
    if np.ma.is_masked(matrix):
        matrix = np.ma.filled(matrix.astype(float), np.nan)
    try:
        values = np.asarray(matrix)
    except ValueError:
        raise InputError("the matrix is ragged: its rows differ in length") from None
    _check_two_dimensions(values.ndim)
    width = values.shape[1]
    ones = _firing(values.ravel(), threshold, lambda at: place(*divmod(at, width)))
    return Rows.from_dense(ones.reshape(values.shape))


def _sparse_ones(matrix: Any, threshold: float | None) -> LabelledOnes:
    _check_two_dimensions(matrix.ndim)
    check_size(matrix.shape[0], matrix.shape[1], matrix.nnz)
    if matrix.format not in ("csr", "csc"):
        matrix = matrix.tocsr(copy=True)
    by_column = matrix.format == "csc"
    width = matrix.shape[0 if by_column else 1]
    size = matrix.nnz
    if size and matrix.data[:size].min() == 1 == matrix.data[:size].max() and threshold is None:
        rows = Rows.from_arrays(matrix.indptr, matrix.indices[:size], width)
        if len(rows.members) == size:
            return LabelledOnes(rows, by_column)

    # Entries at one place add up, as they do in scipy, whose own loops need sound indices too.
    check_compressed(matrix.indptr, matrix.indices[:size], width)
    matrix = matrix.tocsr(copy=True)
    if matrix.dtype.kind in "iu":
        matrix.data = matrix.data.astype(np.int64)  # so that a sum cannot wrap round to 0 or 1
    matrix = type(matrix)((matrix.data, matrix.indices, matrix.indptr), shape=matrix.shape)
    matrix.sum_duplicates()

    def place(at: int) -> str:
        row = int(np.searchsorted(matrix.indptr, at, side="right")) - 1
        return _numbered_place(row, matrix.indices[at])

    ones = _firing(matrix.data, threshold, place)
    starts = np.concatenate([[0], np.cumsum(ones)])[matrix.indptr]
    return LabelledOnes(Rows.from_arrays(starts, matrix.indices[ones], matrix.shape[1]))


def _check_two_dimensions(dimensions: int) -> None:
    if dimensions != 2:
        raise InputError(f"a matrix has 2 dimensions, and this has {dimensions}")


def _firing(
    values: NDArray[Any], threshold: float | None, place: Callable[[int], str]
) -> NDArray[np.bool_]:
    if values.dtype.kind not in "biuf":
        values = np.array([_number(value, at, place) for at, value in enumerate(values.tolist())])
    ones: NDArray[np.bool_] = values == 1 if threshold is None else values >= threshold
    sound = ones | (values == 0) if threshold is None else np.isfinite(values)
    if not sound.all():
        at = int(np.argmin(sound))
        raise InputError(f"{place(at)}: {_fault(values[at].item())}")
    return ones


def _number(value: object, at: int, place: Callable[[int], str]) -> float:
    if isinstance(value, Real | np.bool_):
        return float(value)
    if value is None or repr(value) == "<NA>":
        return np.nan
    raise InputError(f"{place(at)}: {value!r} is not a number")


def _fault(value: float) -> str:
    if np.isnan(value):
        return "the value is missing"
    if np.isinf(value):
        return "the value is infinite"
    hint = "; for spike counts or rates, set a threshold (--threshold)" if value > 0 else ""
    return f"{value:.15g} is not 0 or 1{hint}"
