"""The `convex1d` command: finds the subcommand, and turns every failure into a message."""

import os
import sys
from importlib import import_module
from typing import Any, NoReturn

import click

from convex1d import __version__
from convex1d.cli.flags import with_flags
from convex1d.cli.output import Exit, note, prepare_streams
from convex1d.errors import InputError, OutOfTime, VerificationError
from convex1d.matrix.row_kernels import COMPILED

_SECTIONS = {
    "Decide a code": ("solve", "orders", "classify", "signature", "verify"),
    "Ask a question": ("search", "repair", "intervals", "boxes", "ideal"),
    "Work on a table or a recording": ("reorder", "fit"),
    "Count and make codes": ("count", "census", "generate", "examples"),
    "Work with other solvers": ("export", "crosscheck"),
}
COMMANDS = tuple(name for names in _SECTIONS.values() for name in names)


class _Commands(click.Group):
    """Imports only the command that runs, which keeps start-up short."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return _command(cmd_name) if cmd_name in COMMANDS else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, COMMANDS))
        room = formatter.width - width - 4  # the indent, and the space between the columns
        for heading, names in _SECTIONS.items():
            summaries = (_command(name).get_short_help_str(room) for name in names)
            with formatter.section(heading):
                formatter.write_dl(
                    list(zip((it.ljust(width) for it in names), summaries, strict=True))
                )

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except InputError as error:
            command = self.get_command(ctx, ctx.invoked_subcommand or "")
            _fail(Exit.BAD_INPUT, f"error: {with_flags(error, command)}")
        except MemoryError:
            _fail(Exit.BAD_INPUT, "error: the input needs more memory than this machine has")
        except VerificationError as error:
            _fail(Exit.CHECK_FAILED, f"check failed: {error}")
        except OutOfTime:
            _fail(Exit.OUT_OF_TIME, "out of time")
        except KeyboardInterrupt:
            _fail(Exit.INTERRUPTED, "interrupted")
        except BrokenPipeError:
            _drop_stdout()
            raise click.exceptions.Exit(Exit.PIPE_CLOSED) from None
        except OSError as error:
            _drop_stdout()
            _fail(Exit.BAD_INPUT, f"error: {error.filename or 'output'}: {error.strerror or error}")


def _command(name: str) -> click.Command:
    command: click.Command = import_module(f"convex1d.cli.commands.{name}").command
    return command


def _fail(status: Exit, message: str) -> NoReturn:
    note(message)
    raise click.exceptions.Exit(status)


def _drop_stdout() -> None:
    """Python flushes stdout once more at exit, and would report the same failure again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(
    __version__, message=f"convex1d %(version)s ({'compiled' if COMPILED else 'uncompiled'})"
)
def convex1d() -> None:
    """Can these neurons be place fields on a line or a circle?

    \b
    Example:
      convex1d solve "{∅, 1, 12, 2}"

    Exit status: 0 answered, yes or no; 1 a check failed; 2 bad input or usage; 3 out of time;
    130 interrupted.
    """


def run() -> None:
    prepare_streams()
    convex1d(prog_name="convex1d")
