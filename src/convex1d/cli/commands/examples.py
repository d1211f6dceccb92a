"""`convex1d examples`."""

import click

from convex1d.cli import options
from convex1d.cli.output import show_json, show_table
from convex1d.formats.example_files import PREFIX, description, examples


@click.command("examples")
@options.as_json
def command(as_json: bool) -> None:
    """List the example files that come with convex1d.

    Give example:NAME wherever a command reads a file. With --json, each has its path too.

    \b
    Examples:
      convex1d examples --json
      convex1d solve example:paper-six-words
    """
    if as_json:
        listed = [
            {"name": name, "path": str(path), "description": description(path)}
            for name, path in examples().items()
        ]
        show_json({"type": "examples", "examples": listed})
        return
    rows = ([PREFIX + name, description(path)] for name, path in examples().items())
    show_table(["file", "holds"], rows, named=True)
