"""`convex1d classify`."""

import click

from convex1d.checker.classifying import classify
from convex1d.cli import options
from convex1d.cli.help_sections import Sectioned
from convex1d.cli.inputs import Reading, load_code, reading_options
from convex1d.cli.output import show_json, show_table
from convex1d.core.regime import REGIMES


@click.command(
    "classify", cls=Sectioned, short_help="Is this matrix CO, HCO, CCO or HCCO as it stands?"
)
@click.argument("source", metavar="FILE")
@options.as_json
@reading_options
def command(source: str, as_json: bool, reading: Reading) -> None:
    """Check a matrix, or a list of words, in the order given.

    CO: each neuron's ones are consecutive. CCO: they are if the end joins the beginning. HCO and
    HCCO: also, of two neighbouring words one contains the other. `solve` looks for such an order.

    \b
    Example:
      convex1d classify "1000 1110 0100 1101"
    """
    found = classify(load_code(source, reading))
    if as_json:
        show_json(found.document())
        return
    rows = []
    for regime in REGIMES:
        violation = found.violations.get(regime.matrix_property)
        rows.append([regime.matrix_property, regime, f"no: {violation}" if violation else "yes"])
    show_table(["matrix", "regime", "holds"], rows)
