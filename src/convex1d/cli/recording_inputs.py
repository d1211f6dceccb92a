"""How a command takes a recording, and the epochs of it."""

import re
from collections.abc import Sequence

import click
import numpy as np

from convex1d.cli.help_sections import Sectioned
from convex1d.cli.inputs import FILE_OPTIONS, noting_guesses
from convex1d.cli.options import Decorator, gathered
from convex1d.cli.output import note
from convex1d.cli.paths import claim
from convex1d.errors import InputError
from convex1d.formats.sources import naming
from convex1d.recordings import epochs
from convex1d.recordings.activity_matrices import Matrix
from convex1d.recordings.epochs import EmptyEpoch, Epoch, Intervals, NamedIntervals
from convex1d.recordings.loading import binner
from convex1d.recordings.recording import Recording
from convex1d.recordings.recording_files import read_contents
from convex1d.recordings.recording_options import RecordingOptions
from convex1d.recordings.side_tables import is_file, trials_of
from convex1d.support.wording import counted

_TIME = r"[-+]?(?:\d+\.?\d*|\.\d+|inf)(?:e[-+]?\d+)?"
_PAIR = re.compile(rf"({_TIME}) ({_TIME})", re.IGNORECASE)
_FEWEST_SPIKES_A_BIN = 0.002  # of one neuron

recording_options = gathered(
    "reading",
    RecordingOptions,
    click.option(
        "--transpose/--no-transpose", default=None, help="Whether a matrix has a row a neuron."
    ),
    click.option(
        "--traces/--no-traces", default=None, help="Whether a matrix is calcium, to deconvolve."
    ),
    click.option(
        "--units",
        metavar="LABEL,...",
        help="The curation labels to keep, such as good or all.  [default: all but noise]",
    ),
    click.option(
        "--sample-rate",
        type=float,
        metavar="HZ",
        help="Samples or frames a second, where the file counts them.",
    ),
    click.option(
        "--spike-columns",
        metavar="A,B,...",
        multiple=True,
        help="The columns that name a spike's neuron, and then that of its time.",
    ),
    *FILE_OPTIONS,
)


class _Epoch(click.ParamType):  # type: ignore[type-arg]
    name = "epoch"

    def convert(
        self, value: str, param: click.Parameter | None, ctx: click.Context | None
    ) -> Epoch:
        pair = _PAIR.fullmatch(value)
        return (float(pair[1]), float(pair[2])) if pair else value


def epoch_option(name: str, help_text: str, metavar: str = "START STOP|NAME") -> Decorator:
    """For a command of the class `TakingEpochs`."""
    return click.option(name, type=_Epoch(), multiple=True, metavar=metavar, help=help_text)


class TakingEpochs(Sectioned):
    """An epoch is one name or two numbers, and click's options take a fixed number of values."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        flags = [flag for it in self.params if isinstance(it.type, _Epoch) for flag in it.opts]
        joined: list[str] = []
        for argument in args:
            before, last = ["", "", *joined][-2:]
            flag, _, start = last.rpartition("=")
            if (flag or before) in flags and _PAIR.fullmatch(f"{start} {argument}"):
                joined[-1] += f" {argument}"
            else:
                joined.append(argument)
        return super().parse_args(ctx, joined)

    def heading_of(self, option: click.Option) -> str:
        return "Reading a recording" if option.name == "threshold" else super().heading_of(option)


def _joined(parts: Sequence[Epoch], named: NamedIntervals, option: str) -> Intervals:
    return epochs.merged(np.concatenate([epochs.intervals_of(it, named, option) for it in parts]))


def _trials(parts: Sequence[Epoch], named: NamedIntervals) -> Intervals | None:
    rows = []
    for part in parts:
        if isinstance(part, str) and is_file(part):
            claim(part, None)
        with noting_guesses(part if isinstance(part, str) else None):
            rows.append(trials_of(part, named))
    return trials_of(np.concatenate(rows)) if rows else None


def _trials_read(rows: Intervals, recording: Recording) -> str:
    times, reach = recording.times[recording.observed], recording.bin_size / 2
    used = np.count_nonzero(
        np.searchsorted(times, rows[:, 1] + reach)
        > np.searchsorted(times, rows[:, 0] - reach, "right")
    )
    return ("" if used == len(rows) else f"{used:,} of ") + counted(len(rows), "trial")


def load_epochs(
    source: str,
    reading: RecordingOptions,
    bin_size: float | None,
    epoch: Sequence[Epoch],
    decode: Sequence[Epoch],
    trials: Sequence[Epoch],
) -> tuple[Recording, Recording | None]:
    """The epoch to fit, and the one to decode, which is left out of it. Says what it read."""
    with noting_guesses(source):
        contents = read_contents(source, reading)
    for file in contents.files:
        claim(str(file), None)
    rows = _trials(trials, contents.named)
    with naming(source), noting_guesses(source):
        fitted = _joined(epoch, contents.named, "epoch") if epoch else epochs.ALWAYS
        fitted = epochs.common(fitted, epochs.intervals_of(rows))
        either = fitted
        if decode:
            decoded = _joined(decode, contents.named, "decode")
            either = epochs.merged(np.concatenate([fitted, decoded]))
            fitted = epochs.common(fitted, epochs.outside(decoded))
        contents = contents.observed_together(either)
        binned = binner(contents, bin_size, reading)
        try:
            other = binned(decoded) if decode else None
        except EmptyEpoch as error:
            raise InputError(f"decode=...: {error}") from None
        try:
            recording, what = binned(fitted)
        except EmptyEpoch as error:
            if decode:
                raise InputError("decode=... leaves no bins to fit") from None
            if rows is None:
                raise
            span = f"{rows[0, 0]:.10g} to {rows[-1, 1]:.10g}"
            raise InputError(f"trials=... run from {span}, and {error}") from None
    bins, neurons = recording.counts.shape
    gaps = bins - np.count_nonzero(recording.observed)
    fitted_trials = "" if rows is None else f"; {_trials_read(rows, recording)}"
    note(
        f"read {what}: {neurons:,} neurons in {bins:,} bins of {recording.bin_size:g}"
        + (f", {gaps:,} of them in gaps" if gaps else "")
        + fitted_trials
    )
    if contents.notes:
        note(f"note: read with {'; '.join(contents.notes)}")
    data = contents.data
    if isinstance(data, Matrix) and data.are_traces and data.times is None and bin_size is None:
        note("note: times count frames; --sample-rate turns them into seconds")
    if not isinstance(data, Matrix) and recording.counts.mean() < _FEWEST_SPIKES_A_BIN:
        note("note: the bins are nearly empty; if the times are not seconds, give --sample-rate")
    return recording.in_trials(rows), None if other is None else other.recording.in_trials(rows)
