"""The reasons that a code can fail."""

from dataclasses import dataclass
from typing import NamedTuple


class Shortfall(NamedTuple):
    """The word with index `word` has the count `given`, and every realization needs `needed`."""

    word: int
    given: int
    needed: int


@dataclass(frozen=True)
class Obstruction:
    """A set of neurons that already fails."""
