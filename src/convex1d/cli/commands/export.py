"""`convex1d export`: the model, for a solver of your own."""

import sys

import click

from convex1d.cli import options
from convex1d.cli.exporting import export
from convex1d.cli.help_sections import Sectioned
from convex1d.cli.inputs import Reading, load_code, reading_options
from convex1d.cli.output import show_json
from convex1d.cli.paths import SOURCE, TARGET
from convex1d.cli.solver_options import Solving, model_options
from convex1d.core.problem import checked_problem
from convex1d.encodings.base import Use
from convex1d.encodings.encode import encode
from convex1d.support.deadline import Deadline


@click.command(
    "export", cls=Sectioned, short_help="Write the problem as DIMACS CNF, or for CP-SAT."
)
@click.argument("file", type=SOURCE)
@options.space("line")
@options.sensors("sparse")
@options.copies
@click.option(
    "--format",
    "form",
    type=click.Choice(["dimacs", "cp-sat"]),
    help="dimacs by default, and cp-sat for an output named .pb (binary) or .pbtxt.",
)
@click.option(
    "-o", "--output", type=TARGET, metavar="FILE", help="Write here instead of to stdout."
)
@model_options
@options.time_limit()
@reading_options
@options.as_json
def command(
    file: str,
    space: str,
    sensors: str,
    copies: str,
    form: str | None,
    output: str | None,
    solving: Solving,
    time_limit: float | None,
    reading: Reading,
    as_json: bool,
) -> None:
    """Write a complete model: it has a solution exactly when the code is realizable.

    DIMACS comments and CP-SAT variable names say what the variables mean, and so does --json.

    \b
    Example:
      convex1d export "{∅, 1, 2, 3}" --space circle --sensors dense -o star.cnf
    """
    deadline = Deadline(time_limit)
    code = load_code(file, reading)
    problem = checked_problem(code, space, sensors, copies, solving.constraints(code))
    encoded = encode(problem, Use.SHARE, solving.encoding, deadline)
    exported = export(encoded, form, output)
    if as_json:
        question = {"space": space, "sensors": sensors, "copies": copies, "words": code.words}
        show_json({"type": "model", **question, **exported.document(encoded)})
    else:
        sys.stdout.writelines(exported.lines)
