"""Fields and positions from a recording alone."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from itertools import compress, count
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from convex1d.core.regime import Space, SpaceName
from convex1d.errors import InputError
from convex1d.fitting import activity, arcs, circulation, held_out, movement, tuning
from convex1d.fitting.activity import Stretches
from convex1d.fitting.decoder import Decoder
from convex1d.fitting.drift import NOTABLE, Drift, find_drift
from convex1d.fitting.fit_result import Fit
from convex1d.fitting.grid import CELLS
from convex1d.fitting.half_fits import FittedPath, HalfFitter
from convex1d.fitting.measurements import Measurement
from convex1d.fitting.neurons import Flag, judge_neurons
from convex1d.fitting.position_model import PositionModel
from convex1d.fitting.settling import JOINED, JUMPING_BACK
from convex1d.recordings.epochs import Epoch
from convex1d.recordings.loading import as_recording
from convex1d.recordings.recording import Recording
from convex1d.recordings.side_tables import Trials
from convex1d.solvers.realize import realize
from convex1d.support import checks
from convex1d.support.blas import one_blas_thread
from convex1d.support.deadline import Deadline
from convex1d.support.files import FilePath

__all__ = ["DEFAULT_CONTROLS", "Fit", "fit"]

DEFAULT_CONTROLS = 5

_FEWEST_NEURONS = 3
_FEWEST_BINS = 2 * activity.BLOCK
_MOST_NEURONS_A_BIN = 10
_MOST_BREAKS = 0.5  # of the bins
_SEARCH_BINS = 5000
_POLISHING_ROUNDS = 10
_LINE_ON_A_LOOP = (
    "the activity goes round a loop in one direction, as on a ring or a track run out and back, so "
    'positions on a line may be no better than chance; give space="circle", and let a measured '
    "position fold the loop, or give trials=... if runs were joined end to end"
)
_DRIFT = (
    "the firing rates drift over the recording, typically by a factor of {:.2g}; the fit divides "
    "the drift out, but cannot follow fields that move"
)


@one_blas_thread
def fit(
    recording: Any,
    space: SpaceName | None = None,
    *,
    bin_size: float | None = None,
    threshold: float | None = None,
    epoch: Epoch | None = None,
    transpose: bool | None = None,
    traces: bool | None = None,
    trials: Trials | None = None,
    measured: tuple[ArrayLike, ArrayLike] | FilePath | None = None,
    period: float | None = None,
    min_speed: float | None = None,
    compare: bool = False,
    controls: int = DEFAULT_CONTROLS,
    seed: int = 0,
    time_limit: float | None = None,
    progress: Callable[[float, float], None] | None = None,
) -> Fit:
    """Find one field for each neuron and a position for each time bin, from the activity alone.

    The model is a hidden Markov chain on 64 places, in which each neuron's firing rate has one
    peak. It is trained by expectation-maximization from several starts. This is a local search, so
    the fit is not proved best, though its code is verified to be realizable.

    Args:
        recording: A path that `read_recording` takes, spike times as `bin_spikes` takes them, or a
            `Recording`. It may also be a matrix from numpy, scipy.sparse, pandas or pynapple, with
            a row for each time bin and a column for each neuron. Calcium traces are deconvolved,
            amplitudes of inferred spikes count as they are, and any other values are binarized.
        space: "circle" or "line". Without it, the two are compared and the better one is fitted.
        bin_size: The length of a bin, in the unit of the times. By default it is 0.25 for spikes,
            and one row for a matrix. If a matrix has times, a larger size adds its rows up; if it
            has none, this is the length of a row.
        threshold: Fits words in place of counts. A neuron fires in a bin if it reaches this value.
        epoch: The time to fit, as for `read_recording`. By default it is all of the recording.
        transpose: Whether a matrix has a row for each neuron, and not for each time bin.
        traces: Whether a matrix is fluorescence, to be deconvolved. By default its values tell.
        trials: The start and stop of each trial, as for `read_recording`. No movement is inferred
            from one to the next.
        measured: The times and values of a measured position, or a file or data frame of them. The
            fit is `calibrated` by it, and it tells the comparison whether trials were joined.
        period: A full turn, if the measured position is an angle.
        min_speed: Bins in which the measured position moves more slowly than this are left out. It
            is in the measured unit for each unit of time.
        compare: Whether to ask "ring, line or neither?" although the space is given.
        controls: How many time-shifted copies of the recording the comparison must beat.
        seed: The same seed repeats the fit on the same machine.
        time_limit: Seconds after which to give up. It does not interrupt the reading of a file.
        progress: A function that is called with the steps done and the steps in all.

    Returns:
        The fields, the positions, and the comparison if it ran.

    Raises:
        InputError: If fewer than 3 neurons fire, or there are too few bins. A fit needs 100 bins
            and one for every 10 neurons, and the comparison needs 400. Also if the activity is the
            same in all of more than 5,000 bins.
        OutOfTime: If the time limit passes.

    Warns:
        UserWarning: If a line is asked for, and the activity goes round a loop one way. Also if the
            rates drift, or trials seem to have been joined end to end.

    Examples:
        >>> counts = 3 * (np.cos(np.arange(200)[:, None] / 5 - np.arange(12) / 2) > 0.7)
        >>> c1.fit(counts, space="circle")
        <Fit: circle, 12 neurons, 100% of 200 bins placed>
    """
    deadline = Deadline(time_limit)
    chosen = None if space is None else Space(space)
    compare = compare or chosen is None
    controls, seed = checks.whole_number(controls, "controls", 1), checks.whole_number(seed, "seed")
    report = checks.function(progress, "progress")
    measurement = Measurement.given(measured, period, min_speed)
    binned = as_recording(
        recording,
        bin_size,
        threshold,
        epoch=epoch,
        trials=trials,
        transpose=transpose,
        traces=traces,
    )
    if measurement is not None:
        binned = measurement.without_rest(binned)
    joined = None if measurement is None else measurement.jumps_back(binned)
    data, active, spikes = _prepared(binned, compare)
    done = count(1)
    steps = 1 + held_out.SPLITS + controls if compare else 1

    def advance() -> None:
        report(next(done), steps)

    # Separate streams, so that asking for the comparison does not change the fit.
    for_comparing, for_fitting, for_preparing = np.random.default_rng(seed).spawn(3)
    deadline.check()
    drift = find_drift(data.bins, for_preparing, deadline)
    data = data._replace(bins=drift.removed_from(data.bins))
    sample = activity.sample(data.bins, _SEARCH_BINS)
    directed = circulation.is_directed(sample, for_preparing)
    compared = None
    if compare:
        search = HalfFitter(directed, for_comparing, deadline)
        # Trials that are given are taken to be all the joins that there are.
        known = joined if binned.trials is None else bool(joined)
        compared = held_out.compare_spaces(data.bins, spikes, known, controls, search, advance)
        chosen = chosen or compared.better_space
    assert chosen is not None
    models = HalfFitter(directed, for_fitting, deadline).fitted(sample, chosen)
    model = models[chosen].trained(data.bins, _POLISHING_ROUNDS, deadline)
    firing = tuple(compress(binned.neurons, active))
    decoder = Decoder(model.split(data.pool), binned, firing, data.dispersions, threshold, traces)
    found = _described(model, decoder, data, drift, active, deadline)
    found = replace(found, comparison=compared, seed=seed)
    advance()
    if drift.size >= NOTABLE:
        _warn(_DRIFT.format(np.exp(drift.size)))
    if joined or (compared and JOINED in compared.advice):
        _warn(JUMPING_BACK if joined else JOINED)
    ring = models[Space.CIRCLE]
    if chosen is Space.LINE and (compared.one_way if compared else _is_loop(ring, sample)):
        _warn(_LINE_ON_A_LOOP)
    if measurement is None:
        return found
    return found.calibrated(measurement.times, measurement.values, measurement.period)


def _warn(message: str) -> None:
    warnings.warn(message, UserWarning, stacklevel=4)


def _prepared(
    binned: Recording, compare: bool
) -> tuple[activity.Activity, NDArray[np.bool_], float]:
    """The activity to learn from, which neurons fire in it, and the spikes in each of its bins."""
    # A bin with the end of one trial and the start of the next would join the two.
    bins = Stretches(binned.counts[binned.observed], binned.resumed)[~binned.mixed]
    active = np.asarray(bins.counts.any(axis=0))
    counts = bins.counts[:, active].astype(np.float32)
    if binned.trials is not None and binned.resumed.mean() > _MOST_BREAKS:
        raise InputError("the trials are mostly shorter than two bins; choose a smaller bin size")
    _check_size(len(counts), int(active.sum()), compare)
    # A short recording without any change gets its verdict, but a long one is not worth the wait.
    if len(counts) > _SEARCH_BINS and (counts.min(axis=0) == counts.max(axis=0)).all():
        raise InputError(f"the activity is the same in all {len(counts):,} bins")
    data = activity.prepare(bins.with_counts(counts))
    return data, active, float(counts.sum(dtype=float)) / len(data.bins)


def _check_size(bins: int, neurons: int, compare: bool) -> None:
    if neurons < _FEWEST_NEURONS:
        raise InputError(f"a fit needs {_FEWEST_NEURONS} neurons that fire, and found {neurons}")
    if bins < (fewest := max(_FEWEST_BINS, neurons // _MOST_NEURONS_A_BIN)):
        advice = "choose a smaller bin size"
        if neurons > bins:
            advice += ", or give transpose=True if a matrix has its neurons in rows"
        raise InputError(
            f"a fit of {neurons:,} neurons needs {fewest:,} time bins, and found {bins:,}; {advice}"
        )
    if compare and bins < held_out.FEWEST_BINS:
        raise InputError(
            f"comparing ring and line needs {held_out.FEWEST_BINS} time bins, and found {bins}; "
            "choose a smaller bin size, or name a space and do not compare"
        )


def _is_loop(ring: PositionModel, bins: Stretches) -> bool:
    path = FittedPath.of(ring, bins)
    return path.one_way and movement.is_closed(
        path.crossings.min(), float(np.median(path.crossings))
    )


def _described(
    model: PositionModel,
    decoder: Decoder,
    data: activity.Activity,
    drift: Drift,
    active: NDArray[np.bool_],
    deadline: Deadline,
) -> Fit:
    binned = decoder.fitted
    positions, confidence, visited = decoder.place(binned, drift, deadline)
    curves = tuning.smooth_curves(model.space, data.bins.counts, model.infer(data.bins).posterior)
    rates = np.zeros((len(active), CELLS))
    rates[active] = curves.rates * data.dispersions[:, None] / data.pool
    quality, flags = np.zeros(len(active)), np.full(len(active), Flag.SILENT, object)
    quality[active], flags[active] = judge_neurons(model, data.bins, deadline)
    cells = np.zeros(rates.shape, bool)
    cells[active] = arcs.above_half_height(tuning.one_peak(model.space, curves))
    # Half the height of a flat curve is noise, so an untuned neuron gets the nearer constant.
    untuned = flags == Flag.UNTUNED
    cells[untuned] = (binned.counts[:, untuned][binned.observed] > 0).mean(axis=0)[:, None] > 0.5

    labels = binned.neurons
    fields = dict(zip(labels, map(arcs.field_of, cells), strict=True))
    return Fit(
        model.space,
        binned,
        positions,
        fields,
        tuning=rates,
        quality=dict(zip(labels, quality.tolist(), strict=True)),
        flags={label: Flag(flag) for label, flag in zip(labels, flags, strict=True) if flag},
        result=realize(arcs.code_at(visited, fields), space=model.space),
        confidence=confidence,
        _decoder=decoder,
    )
