"""`convex1d fit`: fields and positions from a recording."""

import warnings
from functools import partial

import click

from convex1d.cli import options
from convex1d.cli.flags import with_flags
from convex1d.cli.inputs import noting_guesses
from convex1d.cli.output import followed_by, note, progress, show, show_json, show_prose, show_table
from convex1d.cli.paths import SOURCE, TARGET
from convex1d.cli.recording_inputs import TakingEpochs, epoch_option, load_epochs, recording_options
from convex1d.core.regime import Space, SpaceName
from convex1d.fitting.comparison import CHECK_HEADER, Comparison, Score, Verdict
from convex1d.fitting.fit_recording import DEFAULT_CONTROLS, Fit, fit
from convex1d.fitting.fit_tables import write_fields, write_positions, write_tuning
from convex1d.fitting.measurements import checked_period, measured_in_bins
from convex1d.formats.sources import naming
from convex1d.plots.bars import check_drawn_count
from convex1d.plots.saving import save_picture
from convex1d.recordings import binning
from convex1d.recordings.epochs import Epoch
from convex1d.recordings.recording_options import RecordingOptions
from convex1d.recordings.side_tables import read_measured
from convex1d.support.deadline import Deadline
from convex1d.support.wording import counted


@click.command(cls=TakingEpochs)
@click.argument("source", type=SOURCE, metavar="RECORDING")
@options.choice("--space", Space, None, "Where the fields lie. By default the comparison decides.")
@click.option(
    "--bin",
    "bin_size",
    type=float,
    metavar="SECONDS",
    help=f"The length of a time bin.  [default: {binning.DEFAULT_BIN_SIZE}, or a matrix's rows]",
)
@click.option("--positions", type=TARGET, metavar="FILE", help="Write time,position here.")
@click.option("--confidence", is_flag=True, help="Add each bin's confidence to --positions.")
@click.option(
    "--tuning", type=TARGET, metavar="FILE", help="Write each neuron's tuning curve here."
)
@click.option("--fields", type=TARGET, metavar="FILE", help="Write each neuron's field here.")
@click.option("--compare", is_flag=True, help="Ask: ring, line or neither? Even with --space.")
@click.option(
    "--controls",
    type=click.IntRange(min=1),
    metavar="N",
    help=f"Compare against N time-shifted copies.  [default: {DEFAULT_CONTROLS}]",
)
@click.option("--threshold", type=float, metavar="X", help="Fit words: X or more is firing.")
@click.option(
    "--measured",
    type=SOURCE,
    metavar="FILE",
    help="Columns time,value. After the fit, they turn places into an estimate in your unit.",
)
@click.option("--period", type=float, metavar="P", help="A full turn, if --measured is an angle.")
@click.option(
    "--min-speed",
    type=float,
    metavar="V",
    help="Leave out rest: where --measured changes by less than V a second.",
)
@epoch_option(
    "--trials",
    "Fit only these trials, with no movement between them. FILE has the columns start,stop.",
    "FILE|NAME|START STOP",
)
@epoch_option("--epoch", "Fit only this time: in seconds, or an interval of an NWB file.")
@epoch_option("--decode", "Leave this epoch out of the fit, and give its positions instead.")
@options.time_limit()
@recording_options
@options.seed
@options.plot
@options.as_json
def command(
    source: str,
    space: SpaceName | None,
    bin_size: float | None,
    positions: str | None,
    confidence: bool,
    tuning: str | None,
    fields: str | None,
    compare: bool,
    controls: int | None,
    measured: str | None,
    period: float | None,
    min_speed: float | None,
    trials: tuple[Epoch, ...],
    epoch: tuple[Epoch, ...],
    decode: tuple[Epoch, ...],
    time_limit: float | None,
    seed: int,
    plot: str | None,
    as_json: bool,
    reading: RecordingOptions,
) -> None:
    """Find fields and positions in a recording.

    RECORDING is a table with the columns neuron and time; a matrix of counts or calcium traces,
    with a row a time bin; a file of NWB, Matlab or pynapple; or a folder of Phy, Kilosort,
    Neurosuite or suite2p.

    \b
    Examples:
      convex1d fit spikes.csv --space circle --bin 0.25 --positions out.csv
      convex1d fit spikes.csv        (ring, line or neither?)
      convex1d fit spikes.csv --measured angles.csv --period 360 --positions out.csv
      convex1d fit runs.csv --trials trials.csv --tuning tuning.csv --fields fields.csv
      convex1d fit session.nwb --epoch wake --decode sleep
    """
    deadline = Deadline(time_limit)
    if period is not None and measured is None:
        raise click.UsageError("--period describes the values of --measured, which is not given")
    if min_speed is not None and measured is None:
        raise click.UsageError("--min-speed is the speed of --measured, which is not given")
    if confidence and positions is None:
        raise click.UsageError("--confidence adds a column to --positions, which is not given")
    period = checked_period(period)
    with noting_guesses(measured):
        series = None if measured is None else read_measured(measured)
    recording, other_epoch = load_epochs(source, reading, bin_size, epoch, decode, trials)
    if plot is not None:
        check_drawn_count(len(recording.neurons), "neurons")
    if measured is not None and series is not None:
        with naming(measured):  # a wrong clock is refused before the work
            measured_in_bins(recording, *series, period)
    with (
        warnings.catch_warnings(record=True, action="always", category=UserWarning) as remarks,
        progress("fitting") as report,
    ):
        found = fit(
            recording,
            space=space,
            measured=series,
            period=period,
            min_speed=min_speed,
            compare=compare or controls is not None,
            controls=controls or DEFAULT_CONTROLS,
            seed=seed,
            time_limit=deadline.remaining,
            progress=report,
        )
    shown_later = () if as_json or found.comparison is None else found.comparison.advice
    for remark in remarks or ():
        if str(remark.message) not in shown_later:
            note(f"warning: {with_flags(remark.message)}")
    if min_speed is not None:
        resting = recording.observed.sum() - found.recording.observed.sum()
        note(f"note: left out {counted(int(resting), 'bin')} of rest")
    decoded = None if other_epoch is None else found.decode(other_epoch)
    if positions is not None:
        write_positions(positions, decoded or found, confidence=confidence)
    if tuning is not None:
        write_tuning(tuning, found)
    if fields is not None:
        write_fields(fields, found)
    with followed_by(partial(save_picture, [decoded or found], plot)):
        if as_json:
            show_json(found.document() | _decoded_document(decoded))
        else:
            _show(found, decoded)
    if found.comparison is None:
        note(f"note: any recording gets a fit; --compare tests whether this one is a {space}")
    elif not found.comparison.settled:
        note("warning: the verdict is not settled, so do not quote it")
    elif found.comparison.verdict is Verdict.NEITHER:
        note("warning: the verdict is neither, so do not rely on these fields and positions")


def _decoded_document(decoded: Fit | None) -> dict[str, object]:
    return {"decoded": {"bins": len(decoded.times), "placed": decoded.placed}} if decoded else {}


def _show(found: Fit, decoded: Fit | None) -> None:
    if found.comparison is not None:
        _show_comparison(found.comparison)
    show(f"{found.space}: {found.placed:.0%} of {len(found.times):,} bins placed")
    if (calibration := found.calibration) is not None:
        show_prose(
            f"calibrated: median error {calibration.median_error:.3g} in {len(calibration.times):,}"
            f" held-out bins; {calibration.chance_error:.3g} by chance"
        )
    if decoded is not None:
        show(f"decoded: {decoded.placed:.0%} of {len(decoded.times):,} bins placed")
    show(f"the fields form a realizable code of {len(found.code):,} words\n")
    show_table(*found.field_table(), named=True)


def _show_comparison(compared: Comparison) -> None:
    show_prose("\n".join([compared.headline, *map(with_flags, compared.remarks)]) + "\n")
    show_table(CHECK_HEADER, (check.row() for check in compared.checks))
    show("")
    show_table(
        ("model", "held-out bits a spike", "time-shifted controls"),
        (
            (
                name.replace("_", " "),
                f"{score.bits:.4f} +/- {score.error:.4f}",
                f"{min(score.controls):.4f} to {max(score.controls):.4f}",
            )
            for name, score in vars(compared).items()
            if isinstance(score, Score)
        ),
    )
    show("")
