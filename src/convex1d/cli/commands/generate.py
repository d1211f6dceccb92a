"""`convex1d generate`: seeded codes to experiment on."""

from collections.abc import Iterable
from itertools import tee
from pathlib import Path
from typing import Any

import click

from convex1d.cli import family_options, options
from convex1d.cli.help_sections import Sectioned
from convex1d.cli.output import note, show, show_json
from convex1d.core.code import Code
from convex1d.crosschecking.generators import Family, FamilyName, generate
from convex1d.errors import InputError
from convex1d.formats.writing import Form, FormName, form_of, to_text, write
from convex1d.support.files import check_writable
from convex1d.support.wording import counted

_SUFFIXES = {Form.PAPER: ".txt", Form.LATEX: ".tex", Form.CSV: ".csv", Form.JSON: ".json"}


@click.command("generate", cls=Sectioned)
@click.argument(
    "family",
    type=click.Choice(list(map(str, Family))),
    default="planted",
    metavar=f"[{'|'.join(Family)}]",  # older releases of click would double the brackets
)
@family_options.neurons("8")
@family_options.count(1)
@options.seed
@click.option(
    "--start", type=click.IntRange(min=0), default=0, metavar="I", help="The first code's index."
)
@options.space("circle")
@options.sensors("dense")
@click.option(
    "--width", type=click.IntRange(min=1), metavar="WORDS", help="About so many in a planted field."
)
@click.option(
    "--word-count", type=click.IntRange(min=1), metavar="N", help="The words of a uniform code."
)
@click.option(
    "-o", "--output", metavar="PATH", help="A file for one code, or a folder for several."
)
@options.choice("--form", Form, None, "As the file's suffix says by default, or else paper.")
@options.as_json
def command(
    family: FamilyName, output: str | None, form: FormName | None, as_json: bool, **shape: Any
) -> None:
    """Write seeded codes of a family, one a line or one a file.

    `solve --each` reads the lines back.

    \b
    planted    random fields, so realizable in the regime chosen
    near-miss  a planted code with one word left out or one bit flipped
    nested     deeply nested fields, some complemented, with words left out
    stars      words that differ from a centre in one neuron each
    mixed      those four in turn
    uniform    each realizable code of the regime with the same probability

    \b
    Example:
      convex1d generate nested --neurons 6 --seed 1 | convex1d solve -
    """
    codes = generate(family, **shape)
    if as_json:
        codes, kept = tee(codes)
    if output is not None and shape["count"] == 1 and not Path(output).is_dir():
        check_writable(output)
        chosen = form or form_of(output)
        write(next(codes), output, form=chosen)
        note(f"wrote {output}")
    elif output is not None:
        _write_folder(codes, Path(output), family, Form(form or Form.PAPER), shape)
    elif not as_json:
        for code in codes:
            show(to_text(code, form or Form.PAPER).removesuffix("\n"))
    if as_json:
        documents = [{"neurons": code.neurons, "words": code.words} for code in kept]
        single = documents[0] if len(documents) == 1 else {}  # so that one code can be read back
        show_json(
            {"type": "codes", "family": family, "seed": shape["seed"], **single, "codes": documents}
        )


def _write_folder(
    codes: Iterable[Code], folder: Path, family: str, form: Form, shape: dict[str, Any]
) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: several codes need a folder, and this is a file")
    folder.mkdir(parents=True, exist_ok=True)
    digits = len(str(shape["start"] + shape["count"] - 1))
    for index, code in enumerate(codes, shape["start"]):
        write(code, folder / f"{family}-{shape['seed']}-{index:0{digits}}{_SUFFIXES[form]}")
    note(f"wrote {counted(shape['count'], 'file')} to {folder}")
