"""Codes as people type them."""

import json
import re
from typing import NamedTuple

from convex1d.errors import InputError
from convex1d.labels import Label, Notation, natural_order
from convex1d.rows import Rows


class Typed(NamedTuple):
    rows: Rows
    neurons: list[Label] | None
    notation: Notation


def parse(text: str, notation: str | None = None) -> Typed:
    body = re.sub(r"(?m)#.*$", "", text).split("=")[-1].strip()
    if re.match(r"\[\s*\[", body):
        try:
            return _labelled(json.loads(body), Notation.LISTS)
        except ValueError as error:
            raise InputError(str(error)) from None
    inner = body[1:-1] if body[:1] in "{[" else body
    if re.search(r"\{\s*\w", inner):
        sets = [re.findall(r"\w+", word) for word in re.findall(r"\{[^{}]*\}|∅", inner)]
        return _labelled([[int(x) if x.isdigit() else x for x in s] for s in sets], Notation.SETS)
    atoms = re.findall(r"[^\s,'\"]+", inner.replace("{}", "∅"))
    if not atoms or not all(re.fullmatch("[0-9]+|∅", atom) for atom in atoms):
        raise InputError("this is not a code")
    if notation != "digits" and all(re.fullmatch(f"[01]{{{len(atoms[0])}}}", a) for a in atoms):
        ones = [[at for at, bit in enumerate(atom) if bit == "1"] for atom in atoms]
        return Typed(Rows.from_lists(ones, len(atoms[0])), None, Notation.BITS)
    return _labelled([[] if a in "∅0" else list(map(int, a)) for a in atoms], Notation.DIGITS)


def _labelled(words: list[list[Label]], notation: Notation) -> Typed:
    neurons = natural_order({label for word in words for label in word})
    column = {label: at for at, label in enumerate(neurons)}
    rows = Rows.from_lists([[column[label] for label in word] for word in words], len(neurons))
    return Typed(rows, neurons, notation)
