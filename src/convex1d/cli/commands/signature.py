"""`convex1d signature`."""

import click

from convex1d.cli import options
from convex1d.cli.drawing import show_wrapped
from convex1d.cli.help_sections import Sectioned
from convex1d.cli.inputs import Reading, load_code, reading_options
from convex1d.cli.output import show, show_json
from convex1d.obstructions.incompatibility import signature


@click.command(
    "signature",
    cls=Sectioned,
    short_help="Two-colour the incompatibility graph, or find an odd cycle.",
)
@click.argument("source", metavar="FILE")
@click.option("--edges", "listing", is_flag=True, help="List the graph's edges too.")
@options.as_json
@reading_options
def command(source: str, listing: bool, as_json: bool, reading: Reading) -> None:
    """Decide the sparse line by the paper's algebraic signature.

    The vertex (a, b) reads "the word a comes before the word b", and an edge joins two such
    statements that cannot both hold. Some order is valid exactly when there is no odd cycle.

    \b
    Example:
      convex1d signature "1100 1010 0101 1111"
    """
    found = signature(load_code(source, reading))
    if as_json:
        show_json(found.document(with_edges=listing))
        return
    show_wrapped(str(found))
    if listing:
        for edge in found.graph.edges():
            show(" - ".join(map(found.graph.spell, edge)))
