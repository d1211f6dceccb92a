"""The options of commands whose work splits into pieces."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from convex1d.research.sweeps import Parallel


def parallel_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add --jobs, --scheduler and --checkpoint, and pass them on as one argument, `parallel`."""

    @click.option(
        "--jobs",
        type=click.IntRange(min=1),
        metavar="N",
        help="Use at most this many local processes. One a core by default.",
    )
    @click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead.")
    @click.option(
        "--checkpoint", metavar="FILE", help="Keep finished pieces here, and resume from them."
    )
    @wraps(command)
    def gathered(
        *args: Any, jobs: int | None, scheduler: str | None, checkpoint: str | None, **options: Any
    ) -> Any:
        parallel = Parallel(jobs=jobs, scheduler=scheduler, checkpoint=checkpoint)
        return command(*args, parallel=parallel, **options)

    return gathered
