"""`convex1d orders`."""

import math
from collections.abc import Iterable
from functools import partial
from itertools import chain, islice
from typing import Any

import click

from convex1d.cli import options
from convex1d.cli.drawing import obstruction_lines
from convex1d.cli.help_sections import Sectioned
from convex1d.cli.inputs import Reading, load_code, reading_options
from convex1d.cli.output import WIDTH, followed_by, show, show_json, show_prose
from convex1d.cli.paths import SOURCE
from convex1d.cli.questions import SECONDS_TO_SHRINK
from convex1d.core.code import Code
from convex1d.core.regime import Sensors, Space, SpaceName
from convex1d.errors import InputError, TooLarge
from convex1d.formats.documents.json_writer import code_document
from convex1d.plots.bars import check_drawn_count
from convex1d.plots.saving import is_tikz, save_picture
from convex1d.solvers.listing import shortest_sequences
from convex1d.solvers.realize import realize
from convex1d.support.clipping import clipped
from convex1d.support.wording import counted
from convex1d.tree.pc_tree import PCTree
from convex1d.tree.pq_view import PQNode, bracketed, count_orders, factorials, inner_nodes

_MOST_DIGITS = 4000  # Python's JSON reader refuses whole numbers much longer than this
_MOST_LISTED_IN_JSON = 10**8
_MOST_COUNTED = 10_000
_MOST_LETTERS = 20 * WIDTH  # of a tree
_TOO_MANY = "there are too many orders for one JSON document: set --limit"


@click.command(
    "orders", cls=Sectioned, short_help="Show, count or list the valid orders of the words."
)
@click.argument("source", type=SOURCE, metavar="FILE")
@options.space("line")
@options.sensors("sparse")
@click.option("--list", "listing", is_flag=True, help="List the orders, one a line.")
@click.option("--limit", type=click.IntRange(0, 2**62), metavar="N", help="List at most N orders.")
@options.plot
@options.as_json
@reading_options
def command(
    source: str,
    space: SpaceName,
    sensors: str,
    listing: bool,
    limit: int | None,
    plot: str | None,
    as_json: bool,
    reading: Reading,
) -> None:
    """Show the PQ- or PC-tree of a code, and count or list the valid orders of its words.

    The words in (…) may come in any order, and those in […] as they are or reversed. A reflection
    counts as another order; on the circle, a rotation does not. With --sensors dense there is no
    tree: a SAT solver lists the shortest harmonious sequences, in which words may repeat.

    \b
    Example:
      convex1d orders "{1, 12, 2, 3}" --list
    """
    if plot is not None and is_tikz(plot):
        raise InputError(f"{plot}: TikZ is for fields; draw a tree as .svg, .png or .pdf")
    if plot is not None and sensors == Sensors.DENSE:
        raise InputError("--plot draws the tree of orders, and --sensors dense has none")
    code = load_code(source, reading)
    if sensors == Sensors.DENSE:
        _report_dense(code, space, listing, limit, as_json)
        return
    tree = PCTree.from_code(code, space)
    if plot is not None and tree is not None:
        check_drawn_count(len(code), "leaves")
    orders: Iterable[Any] | None = None
    if listing or limit is not None:
        orders = islice(tree.orders(), limit) if tree else ()
    reason = None if tree else realize(code, space).shrinking_within(SECONDS_TO_SHRINK)
    with followed_by(partial(save_picture, [tree or reason], plot, code)):
        if as_json:
            show_json(
                {
                    "type": "orders",
                    **code_document(code),
                    "space": space,
                    "sensors": sensors,
                    **_document(tree, orders, limit),
                }
            )
        elif tree is not None:
            _show(tree, code, orders)
        elif reason is not None and reason.obstruction is not None:
            show("\n".join(["0 orders", *obstruction_lines(reason.obstruction)]))


def _report_dense(
    code: Code, space: SpaceName, listing: bool, limit: int | None, as_json: bool
) -> None:
    """Orders are counted by listing them, so unless all are wanted the count stops early."""
    verdict = realize(code, space, "dense").shrinking_within(SECONDS_TO_SHRINK)
    rest = shortest_sequences(code, space) if verdict.realizable else iter(())
    first = list(islice(rest, _MOST_COUNTED + 1))
    count = len(first) if len(first) <= _MOST_COUNTED else None
    orders = islice(chain(first, rest), limit) if listing or limit is not None else None
    if as_json:
        if count is None and listing and limit is None:
            raise TooLarge(_TOO_MANY)
        question = {"type": "orders", **code_document(code), "space": space, "sensors": "dense"}
        counts = {"count": count, "count_formula": None if count is None else str(count)}
        show_json({**question, **counts, "tree": None, "orders": orders and list(orders)})
        return
    show(f"more than {_MOST_COUNTED:,} orders" if count is None else counted(count, "order"))
    if verdict.obstruction is not None:
        show("\n".join(obstruction_lines(verdict.obstruction)))
    for order in orders or ():
        show(" ".join(map(code.spell, order)))


def _show(tree: PCTree, code: Code, orders: Iterable[list[int]] | None) -> None:
    spelled = code.spell_within(range(len(code))) if len(code) <= _MOST_LETTERS else None

    def spell(word: Any) -> str:
        return spelled[word] if spelled else code.spell(word, brief=True)

    name = "PC-tree" if tree.space is Space.CIRCLE else "PQ-tree"
    show_prose(f"{name}: {clipped(bracketed(tree.whole_tree(), spell), _MOST_LETTERS)}")
    count, formula, log10 = _count(tree.pq_tree())
    if count is None or log10 > 30:
        show_prose(f"{clipped(formula, 2 * WIDTH)} orders, about 10^{log10:.1f}")
    else:
        show(counted(count, "order"))
    for order in orders or ():
        show(" ".join(map(code.spell, order)))


def _count(root: PQNode) -> tuple[int | None, str, float]:
    """The number of orders if it can be printed, the same as a product, and its logarithm."""
    powers = sorted(item for item in factorials(root).items() if item[0] > 1)
    log10 = sum(power * math.lgamma(size + 1) for size, power in powers) / math.log(10)
    formula = " * ".join(f"{size}!^{power}" if power > 1 else f"{size}!" for size, power in powers)
    count = count_orders(root) if log10 < _MOST_DIGITS else None
    return count, formula or "1", log10


def _document(
    tree: PCTree | None, orders: Iterable[list[int]] | None, limit: int | None
) -> dict[str, object]:
    count, formula, _ = _count(tree.pq_tree()) if tree else (0, "0", 0)
    if tree and orders is not None:
        wanted = min(math.inf if count is None else count, math.inf if limit is None else limit)
        if wanted > _MOST_LISTED_IN_JSON // len(tree.leaves):
            raise TooLarge(_TOO_MANY)
    return {
        "count": count,
        "count_formula": formula,
        "tree": tree and _nodes(tree.whole_tree()),
        "orders": None if orders is None else list(orders),
    }


def _nodes(root: PQNode) -> list[dict[str, object]]:
    """A flat list, root first, since JSON readers cannot follow deep nesting."""
    number = {node: at for at, node in enumerate(inner_nodes(root))}
    return [
        {
            "kind": node.kind,
            "children": [
                {"node": number[child]} if isinstance(child, PQNode) else {"word": child}
                for child in node.children
            ],
        }
        for node in number
    ]
