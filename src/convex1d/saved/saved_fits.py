"""A saved fit. Its file has the model and the positions, but not the recording."""

from dataclasses import fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from convex1d.certificates.document_checks import Checker
from convex1d.checker.obstruction_claims import require
from convex1d.core.problem import Problem
from convex1d.core.regime import Regime, Sensors, Space
from convex1d.errors import InputError
from convex1d.fitting import arcs
from convex1d.fitting.calibration import Calibration
from convex1d.fitting.comparison import Check, Comparison, Reason, Ruling, Score
from convex1d.fitting.decoder import Decoder
from convex1d.fitting.fit_result import Fit, Outline
from convex1d.fitting.grid import CELLS, CENTRES
from convex1d.fitting.neurons import Flag
from convex1d.fitting.position_model import PositionModel
from convex1d.formats.documents.field_records import read_fields
from convex1d.formats.documents.json_values import JsonValue
from convex1d.matrix.labels import Label
from convex1d.recordings.recording import Recording

Numbers = NDArray[np.float64]


def read_fit(checker: Checker, document: JsonValue) -> list[Fit]:
    results, space = checker.results(document), document.member("space").choice(Space)
    asked = [Problem(results[0].code, Regime(space, Sensors.SPARSE))]
    realized = [result.problem for result in results if result.realizable]
    require(len(results) == 1 and realized == asked, "the result does not realize the fitted code")
    records = document.member("fields")
    labels, table = read_fields(records, space)
    require(labels == results[0].code.neurons, "the fields are not those of the code's neurons")
    flags = records.column("flag").each(lambda node: node.or_none(lambda n: n.choice(Flag)))
    found = Fit.from_parts(
        space=space,
        fields=dict(zip(labels, table, strict=True)),
        quality=dict(zip(labels, records.column("quality").each(JsonValue.number), strict=True)),
        flags={label: flag for label, flag in zip(labels, flags, strict=True) if flag},
        result=results[0],
        comparison=document.member("comparison").or_none(_comparison),
        seed=document.member("seed").natural() if document.has("seed") else 0,
        calibration=document.optional("calibration", _calibration),
        _outline=Outline(
            document.member("bin").number(),
            document.member("bins").integer(),
            document.member("placed").number(),
        ),
    )
    if document.has("positions"):
        found = found.with_parts(**_parts_since_the_first_release(document, space, labels))
    if document.has("confidence"):
        bins = found.outline.bins
        found = found.with_parts(
            confidence=_numbers(document.member("confidence"), bins, nulls=True),
            _breaks=np.isin(np.arange(bins), document.member("breaks").indices()),
        )
    _check_code(found)
    return [found]


def _parts_since_the_first_release(
    document: JsonValue, space: Space, labels: tuple[Label, ...]
) -> dict[str, object]:
    bins = document.member("bins").integer()
    times = _numbers(document.member("times"), bins)
    observed = ~np.isin(np.arange(bins), document.member("unobserved").indices())
    return {
        "positions": _numbers(document.member("positions"), bins, nulls=True),
        "estimate": document.member("estimate").or_none(lambda n: _numbers(n, bins, nulls=True)),
        "tuning": _curves(document.member("tuning"), len(labels)),
        # Calibration needs the times of a recording, and none of its counts.
        "_clock": Recording(
            np.zeros((bins, 1), bool), times, (1,), observed, document.member("bin").number()
        ),
        "_decoder": _decoder(document.member("model"), space, labels),
    }


def _check_code(found: Fit) -> None:
    """The code is what the fields show at the positions, or at least somewhere."""
    positions = found.positions if found.has_part("positions") else np.empty(0)
    visited = positions[~np.isnan(positions)]
    require(((visited >= 0) & (visited <= 1)).all(), "a position lies outside the space")
    if len(visited):
        shows = arcs.code_at(visited, found.fields) == found.code
    else:
        shows = set(arcs.code_at(CENTRES, found.fields).words).issuperset(found.code.words)
    require(shows, "the fitted fields do not show the code")
    if len(positions):
        require(found.placed == len(visited) / len(positions), '"placed" is wrong')


def _decoder(node: JsonValue, space: Space, labels: tuple[Label, ...]) -> Decoder:
    firing = node.member("neurons").word()
    if not firing or not set(labels).issuperset(firing):
        raise node.member("neurons").fault("expected some of the fit's neurons")
    model = PositionModel(
        space,
        _curves(node.member("rates"), len(firing)),
        _numbers(node.member("steps")),
        node.member("gain_shape").number(),
    )
    dispersions = _numbers(node.member("dispersions"), len(firing)).astype(np.float32)
    sizes = model.rates, model.steps, np.array(model.gain_shape), dispersions
    plain = PositionModel(space, model.rates)
    known = len(plain.steps), len(plain.drifting().steps)
    if len(model.steps) not in known or not all((each > 0).all() for each in sizes):
        raise node.fault("a rate, a step or a dispersion is missing, or is not above 0")
    # Of the fitted recording, decoding needs only what one bin with its highest count shows.
    highest = node.member("highest").of_type("a count", bool, int, float)
    try:
        counts = np.full((1, len(labels)), highest)
        fitted = Recording(
            counts, np.zeros(1), labels, np.ones(1, bool), node.member("bin").number()
        )
    except InputError as error:
        raise node.fault(error) from None
    threshold = node.member("threshold").or_none(JsonValue.number)
    traces = node.member("traces").or_none(JsonValue.truth)
    return Decoder(model, fitted, firing, dispersions, threshold, traces)


def _comparison(node: JsonValue) -> Comparison:
    """What an older file lacks keeps its default."""

    def evidence(value: JsonValue) -> Any:
        return value.value if isinstance(value.value, bool) else value.number()

    scores: dict[str, Any] = {
        name: _score(node.member(name)) for name in ("circle", "line", "circle_over_line")
    }
    others = {
        field.name: value
        for field in fields(Comparison)
        if field.name not in (*scores, "_ruling")
        and (value := node.optional(field.name, evidence)) is not None
    }
    if not (checks := node.optional("checks", lambda each: each.each(_check))):
        return Comparison(**scores, **others)
    space, reason = node.member("better_space").choice(Space), node.member("reason").choice(Reason)
    return Comparison(**scores, **others, _ruling=Ruling(space, reason, tuple(checks)))


def _check(node: JsonValue) -> Check:
    least, most = (node.member(name).or_none(JsonValue.number) for name in ("least", "most"))
    if (least is None) == (most is None):
        raise node.fault("a check has either a least or a most value")
    name, advice = (node.member(key).text() for key in ("name", "advice"))
    return Check(name, node.member("found").number(), least, most, advice)


def _score(node: JsonValue) -> Score:
    if not (controls := node.member("controls").each(JsonValue.number)):
        raise node.fault("a score has at least one control")
    return Score(node.member("bits").number(), node.member("error").number(), controls)


def _calibration(node: JsonValue) -> Calibration:
    bins = node.member("bins").integer()
    series = ("times", "measured", "held_out") if node.has("times") else ()
    return Calibration.from_parts(
        median_error=node.member("median_error").number(),
        chance_error=node.member("chance_error").number(),
        period=node.member("period").or_none(JsonValue.number),
        values=_numbers(node.member("values"), CELLS),
        _saved_bins=bins,
        **{name: _numbers(node.member(name), bins) for name in series},
    )


def _curves(node: JsonValue, neurons: int) -> Numbers:
    curves = node.each(lambda curve: _numbers(curve, CELLS))
    if len(curves) != neurons:
        raise node.fault(f"expected a curve for each of {neurons:,} neurons")
    return np.array(curves)


def _numbers(node: JsonValue, length: int | None = None, *, nulls: bool = False) -> Numbers:
    numbers = node.numbers_or_nulls()
    if length not in (None, len(numbers)):
        raise node.fault(f"expected {length:,} numbers")
    if not nulls and np.isnan(numbers).any():
        raise node.fault("expected numbers, and no null")
    return numbers
