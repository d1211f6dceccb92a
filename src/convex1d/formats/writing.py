"""Write a code so that it reads back the same."""

import csv
import io
import json
from pathlib import Path

from convex1d.code import Code
from convex1d.formats.decoding import Source
from convex1d.formats.escaping import csv_safe
from convex1d.formats.files import write_text
from convex1d.labels import Notation
from convex1d.regime import Choice


class Form(Choice):
    PAPER = "paper"
    LATEX = "latex"
    CSV = "csv"
    JSON = "json"


_FORM_OF_SUFFIX = {".txt": Form.PAPER, ".tex": Form.LATEX, ".csv": Form.CSV, ".json": Form.JSON}


def write(code: Code, path: Source, *, form: str | None = None) -> None:
    """Save a code as "paper", "latex", "csv" or "json"; by default, as the suffix says."""
    write_text(path, to_text(code, form or _FORM_OF_SUFFIX.get(Path(path).suffix, Form.PAPER)))


def to_text(code: Code, form: str) -> str:
    """The text that `write` saves. It ends with a line feed."""
    if Form(form) is Form.JSON:
        document = {"neurons": code.neurons, "words": code.words, "counts": code.counts}
        return json.dumps({"format": 1, **document}) + "\n"
    if form == Form.CSV:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(["word", *map(csv_safe, code.neurons), "count"])
        for at, row in enumerate(code.to_matrix().astype(int).tolist()):
            writer.writerow([at + 1, *row, code.counts[at]])
        return text.getvalue()
    words = [Notation.SETS.spell(word, code.neurons) for word in code.words]
    paper = ", ".join(w for w, count in zip(words, code.counts, strict=True) for _ in range(count))
    paper = f"{{{paper}}}\n"
    if form == Form.PAPER:
        return paper
    return paper.replace("{", r"\{").replace("}", r"\}").replace("∅", r"\emptyset")
