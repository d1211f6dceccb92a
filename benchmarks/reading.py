"""Time and peak memory of `convex1d.read` on large text files, each in a fresh process.

python benchmarks/reading.py                              # every form at 10 and 100 MB: 4 min
python benchmarks/reading.py --megabytes 1000 --form csv  # a part
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from itertools import count
from pathlib import Path
from typing import NamedTuple

import numpy as np

NEURONS = 50
BLOCK = 10_000
BYTES_A_LABEL = 140  # long lists name each neuron about 20 times

_READER = """
import json, sys, time
started = time.perf_counter()
import convex1d
code = convex1d.read(sys.argv[1], threshold=json.loads(sys.argv[2]))
seconds = time.perf_counter() - started
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM"))
sizes = len(code.input_words), code.neuron_count
print(json.dumps([seconds, time.process_time(), int(peak.split()[1]), *sizes]))
"""

Words = Callable[[np.random.Generator, int], Iterator[str]]


class Form(NamedTuple):
    words: Words
    """Given chance and the file's size, the text of one word after another."""
    opening: str = ""
    separator: str = "\n"
    closing: str = "\n"
    threshold: float | None = None


def rows(delimiter: str, zero: str = "0", one: str = "1", width: int = NEURONS) -> Words:
    def words(chance: np.random.Generator, size: int) -> Iterator[str]:
        while True:
            yield from map(
                delimiter.join, np.where(chance.random((BLOCK, width)) < 0.2, one, zero).tolist()
            )

    return words


def named(pattern: str, words: Words) -> Words:
    return lambda chance, size: map(pattern.format, count(1), words(chance, size))


def rates(chance: np.random.Generator, size: int) -> Iterator[str]:
    while True:
        for row in chance.random((BLOCK, NEURONS)).tolist():
            yield ",".join(map("{:.6f}".format, row))


def digits(chance: np.random.Generator, size: int) -> Iterator[str]:
    while True:
        for row in np.where(chance.random((BLOCK, 9)) < 0.4, list("123456789"), "").tolist():
            yield "".join(row) or "∅"


def lists(pattern: str, label: str = "{}", neurons: int | None = None) -> Words:
    """Ten neurons a word, in no order, out of a number that grows with the file."""

    def words(chance: np.random.Generator, size: int) -> Iterator[str]:
        total = neurons or size // BYTES_A_LABEL
        labels = np.array([label.format(at + 1) for at in chance.permutation(total)], object)
        while True:
            chosen = chance.integers(total - 9, size=(BLOCK, 1)) + np.arange(10)
            yield from (pattern.format(",".join(word)) for word in labels[chosen].tolist())

    return words


def header(pattern: str, width: int = NEURONS) -> str:
    return ",".join(pattern.format(at + 1) for at in range(width)) + "\n"


FORMS = {
    "csv": Form(rows(",")),
    "csv-pandas": Form(named("{},{}", rows(",")), "," + header("cell{}")),
    "csv-narrow-r": Form(named('"{}",{}', rows(",", width=5)), '"",' + header('"V{}"', 5)),
    "csv-truths": Form(rows(";", "FALSE", "TRUE"), separator="\r\n"),
    "csv-rates": Form(rates, threshold=0.8),
    "savetxt": Form(rows(" ", f"{0:.18e}", f"{1:.18e}")),
    "bits": Form(rows("")),
    "sage": Form(rows("", width=20), "['", "','", "']"),
    "matlab": Form(rows(" "), "[", ";\n", "]"),
    "json-matrix": Form(rows(","), "[[", "],[", "]]"),
    "json-lists": Form(lists("[{}]"), "[", ",", "]"),
    "json-few-neurons": Form(lists("[{}]", neurons=NEURONS), "[", ",", "]"),
    "json-names": Form(lists("[{}]", '"cell{}"'), '{"words": [', ", ", "]}"),
    "paper-sets": Form(lists("{{{}}}"), "C = {∅, ", ", ", "}"),
    "paper-digits": Form(digits, "C = {", ", ", "}"),
    "latex": Form(lists(r"\{{{}\}}"), r"$\{\emptyset, ", ", ", r"\}$"),
}


def write_file(path: Path, form: Form, size: int) -> None:
    words = form.words(np.random.default_rng(0), size)
    with path.open("w", encoding="utf-8", newline="") as file:
        written = file.write(form.opening + next(words))
        while written < size:
            written += file.write(form.separator + next(words))
        file.write(form.closing)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--megabytes", type=int, nargs="+", default=[10, 100])
    parser.add_argument("--form", choices=FORMS, nargs="+", default=list(FORMS))
    options = parser.parse_args()
    print("form                  MB        words    neurons  seconds    CPU  peak MB")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "code.txt")
        for name in options.form:
            for megabytes in options.megabytes:
                write_file(path, FORMS[name], megabytes * 10**6)
                command = [sys.executable, "-c", _READER, path, json.dumps(FORMS[name].threshold)]
                report = subprocess.check_output(command)
                seconds, cpu, peak, words, neurons = json.loads(report)
                print(
                    f"{name:18}{megabytes:6}{words:13,}{neurons:11,}{seconds:9.2f}"
                    f"{cpu:7.2f}{peak * 1024 / 10**6:9.0f}",
                    flush=True,
                )


if __name__ == "__main__":
    main()
