"""The small files that come with the package, which every reader knows as example:NAME."""

import os
from pathlib import Path

from convex1d.errors import InputError
from convex1d.support.files import FilePath

PREFIX = "example:"

_PACKAGE = Path(__file__).parents[1]
_INDEX = "paper-index"  # a list of some examples, and not one of them


def examples() -> dict[str, Path]:
    """The example files that come with the package, by name.

    Wherever convex1d reads a file, "example:NAME" stands for one of them. Each opens with a comment
    that says what it holds.

    Returns:
        The path of each, which other libraries can open.

    Examples:
        >>> c1.examples()["cemetery"].name
        'cemetery.csv'
        >>> len(c1.read("example:paper-six-words"))
        6
    """
    folder = _PACKAGE / "instances"
    if not folder.is_dir():  # only a build copies it there, so an editable install has none
        folder = _PACKAGE.parents[1] / "instances"
    return {path.stem: path for path in sorted(folder.iterdir()) if path.stem != _INDEX}


def description(example: Path) -> str:
    with example.open(encoding="utf-8") as lines:
        return next(lines).removeprefix("#").strip()


def located(path: FilePath) -> FilePath:
    """The file that a name stands for. One that really has such a name comes first."""
    if not isinstance(path, str) or not path.startswith(PREFIX) or os.path.lexists(path):
        return path
    name, known = path.removeprefix(PREFIX), examples()
    if name in known:
        return known[name]
    from difflib import get_close_matches  # every command imports this module

    nearest = "".join(f"the nearest is {it}, and " for it in get_close_matches(name, known, 1))
    raise InputError(f"no example has this name; {nearest}`convex1d examples` lists them all")
