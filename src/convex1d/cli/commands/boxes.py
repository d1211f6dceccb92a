"""`convex1d boxes`: the least dimension in which axis-parallel boxes realize a code."""

from functools import partial

import click

from convex1d.boxes.least_dimension import MOST, TIME_LIMIT, box_dimension
from convex1d.cli import options
from convex1d.cli.drawing import show_wrapped
from convex1d.cli.help_sections import Sectioned
from convex1d.cli.inputs import Reading, load_code, reading_options
from convex1d.cli.optimizing import exit_if_unfinished, noting_progress
from convex1d.cli.output import followed_by, note, show, show_json, show_table
from convex1d.cli.paths import SOURCE
from convex1d.core.box_result import BoxResult
from convex1d.formats.documents.box_documents import box_document
from convex1d.plots.saving import is_tikz, save_picture

_MOST_ROWS = 50


@click.command(
    "boxes", cls=Sectioned, short_help="Realize a code with boxes, in the least dimension."
)
@click.argument("source", type=SOURCE, metavar="FILE")
@click.option(
    "--most",
    type=click.IntRange(min=1),
    default=MOST,
    show_default=True,
    metavar="D",
    help="The greatest dimension to try.",
)
@options.time_limit(TIME_LIMIT)
@options.plot
@options.as_json
@reading_options
def command(
    source: str, reading: Reading, most: int, time_limit: float, plot: str | None, as_json: bool
) -> None:
    """Find the least dimension in which axis-parallel boxes realize a code, and the boxes.

    Dimension 1 is the line with dense sensors. At the time limit (exit status 3) and on Ctrl-C
    (130), the best boxes so far and the proved lower bound are still printed.

    \b
    Examples:
      convex1d boxes "{∅, 1, 2, 3, 4, 12, 23, 34, 14}"
      convex1d boxes cells.csv --most 2 --plot rectangles.svg
    """
    code = load_code(source, reading)
    with noting_progress("dimension") as tell:
        found = box_dimension(code, most=most, time_limit=time_limit, progress=tell)
    with followed_by(partial(_draw, found, plot)):
        if as_json:
            show_json(box_document(found))
        else:
            _show(found)
    exit_if_unfinished("realization", found.standing, needs_proof=not found.exceeds_most)


def _show(found: BoxResult) -> None:
    show(str(found))
    if found.reason is not None:
        show()
        show_wrapped(found.reason)
    if found.axes is not None:
        show()
        show_table(*found.table(_MOST_ROWS))
        if found.code.neuron_count > _MOST_ROWS:
            show(f"{_MOST_ROWS} of {found.code.neuron_count:,} neurons shown; --json has all")


def _draw(found: BoxResult, plot: str | None) -> None:
    if plot is not None and is_tikz(plot) and not found.possible:
        note(f"{plot} is not written: there are no boxes")
    else:
        save_picture([found], plot)
