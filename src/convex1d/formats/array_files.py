"""Files that hold arrays."""

from pathlib import Path
from typing import Any

import numpy as np

from convex1d.errors import InputError
from convex1d.formats.decoding import Source


def is_array_file(path: Source) -> bool:
    """Whether the name is that of a .npy, .npz, .mat or Matrix Market file."""
    return Path(str(path).lower().removesuffix(".gz")).suffix in (".npy", ".npz", ".mat", ".mtx")


def load_array(path: Source, *, name: str | None = None) -> Any:
    """The file's numpy array or scipy.sparse matrix. `name` picks one of several."""
    try:
        loaded = np.load(path, allow_pickle=False)
        return loaded if isinstance(loaded, np.ndarray) else loaded[name or loaded.files[0]]
    except (OSError, ValueError, KeyError) as error:
        raise InputError(f"cannot be read: {error}") from None
