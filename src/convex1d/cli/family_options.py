"""The options that describe generated codes."""

import re

import click

from convex1d.cli.options import Decorator


def _neuron_range(_: click.Context, __: click.Parameter, text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]{1,18})(?:(?:-|\.\.)([0-9]{1,18}))?", text)
    if not match:
        raise click.BadParameter(f"{text!r} is neither a number nor a range such as 5-40")
    return int(match[1]), int(match[2] or match[1])


def neurons(default: str) -> Decorator:
    return click.option(
        "--neurons",
        default=default,
        show_default=True,
        callback=_neuron_range,
        metavar="K[-K]",
        help="The neurons of a generated code: a number or a range.",
    )


def count(default: int) -> Decorator:
    return click.option(
        "--count",
        type=click.IntRange(min=1),
        default=default,
        show_default=True,
        metavar="N",
        help="How many codes to generate.",
    )
