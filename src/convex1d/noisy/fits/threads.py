"""One thread for numpy's matrix products.

A fit makes thousands of small ones. On a busy machine OpenBLAS's threads wait for one another at
each, which makes the fit several times slower than one thread does.
"""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any

# As numpy's wheels name them, and as a system's OpenBLAS does.
_NAMES = ("scipy_openblas_{}_num_threads64_", "openblas_{}_num_threads")


def thread_controls() -> tuple[Any, Any] | None:
    """The functions that get and set the number, if numpy's BLAS is an OpenBLAS within reach."""
    for name in _NAMES:
        with suppress(ImportError, OSError, AttributeError):
            library = ctypes.CDLL(import_module("numpy.linalg._umath_linalg").__file__)
            return library[name.format("get")], library[name.format("set")]
    return None


@contextmanager
def one_blas_thread() -> Iterator[None]:
    get_threads, set_threads = thread_controls() or (lambda: 1, lambda _: None)
    before = get_threads()
    set_threads(1)
    try:
        yield
    finally:
        set_threads(before)
