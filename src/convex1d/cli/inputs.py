"""How every command takes a code."""

import functools
from collections.abc import Callable
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

import click

from convex1d.cli.output import note
from convex1d.code import Code
from convex1d.formats.reading import Reading, read

__all__ = ["Reading", "load_code", "reading_options"]

_OPTIONS = (
    click.option("--words", type=click.Choice(["rows", "columns"]), default="rows"),
    click.option("--threshold", type=float),
    click.option("--add-empty", is_flag=True),
    click.option("--notation"),
)


def reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options for reading a code, and pass them on as one argument, `reading`."""

    @functools.wraps(command)
    def gathering(*args: Any, **options: Any) -> Any:
        reading = Reading(**{field.name: options.pop(field.name) for field in fields(Reading)})
        return command(*args, reading=reading, **options)

    return functools.reduce(lambda inner, option: option(inner), reversed(_OPTIONS), gathering)


def load_code(source: str, reading: Reading) -> Code:
    """The code in a file, on standard input for "-", or typed in place."""
    if source[:1] in "{[01" and not Path(source[:200]).exists():
        code = Code.parse(source, notation=reading.notation)
        code = code.with_empty_word() if reading.add_empty else code
    else:
        code = read(source, **asdict(reading))
    note(f"read {len(code):,} words on {code.neuron_count:,} neurons, as {code.notation}")
    return code
