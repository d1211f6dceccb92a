"""The verdict that the shape of the fits gives, and what it must show before it is settled.

Each requirement answers one way in which a verdict can be wrong. The numbers were chosen on the
simulated scenes of benchmarks/fit.py.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from convex1d.core.regime import Space
from convex1d.fitting import comparison
from convex1d.fitting.comparison import MORE_DATA, Check, Comparison, Reason, Ruling, circle_lead

_TELL_OF_JOINS = (
    "if so, give trials=..., and if not, give measured=... to show that the position runs on"
)
JOINED = (
    "the activity seems to jump back to one state again and again, as when trials were joined end "
    f"to end; {_TELL_OF_JOINS}"
)
_ABRUPT = (
    "the activity changes abruptly at one place, as when the time spent beyond the ends of a line "
    f"was cut out and the rest joined; {_TELL_OF_JOINS}"
)
JUMPING_BACK = (
    "the measured position jumps back again and again, as when trials were joined end to end; give "
    "trials=..., or period=... if it is an angle"
)
_MORE_PASSES = "a recording in which the animal passes every place more often would help"
_MAY_BE_CLOSED = "this may be a ring that is seldom crossed at one place; " + _MORE_PASSES
_FEW_NEURONS = "so few neurons may leave part of the space blank; more tuned neurons would help"
_TOUCHING = (
    "two distant places fire alike, as on a figure of eight, or where the animal rests at both; "
    "fit the parts of the path separately, with epoch=..."
)
_MAY_BE_WIDER = (
    "the position sometimes leaves the curve, as on a wide track, on a side arm or at rest; leave "
    "that time out with epoch=... or min_speed=..."
)
_BRANCHING = (
    "the laps may not all take the same way, as where a path branches; fit each kind of lap by "
    "itself, with epoch=..., or leave out rest with min_speed=..."
)
_PARTLY_ONE_WAY = f"some fits find travel in one direction; {_BRANCHING}"
_LAPS_AS_TRIALS = (
    "the two ends fire alike, so the runs may be laps of a ring; if the animal ran on from each to "
    "the next, give only the true breaks in trials=..."
)
_NO_REST = (
    "the time that was taken for rest has fields of its own, and may be an arm of a maze; if it is "
    "rest, leave it out with min_speed=... or epoch=..."
)
_DRIFTING = (
    "early and late firing differ, as when rates drift or fields move; fit a shorter time with "
    "epoch=..., or record for longer if the animal is slow"
)

_FEW_SHORTCUTS = 0.008  # of the way; noise alone gives this much on a true ring or line
_MANY_SHORTCUTS = 0.1
_PINCHED = 0.3
_ENDS_MEET = 0.3  # the likeness of the ends of a line that is fitted to a ring


class ShapeEvidence(NamedTuple):
    """What the fits show besides their scores. Most are medians over the splits."""

    best_agreement: float
    """In whichever space it is higher."""
    one_way_fits: float
    """The share of the halves whose circle is travelled in one direction."""
    circle_shortcuts: float
    line_shortcuts: float
    shortcuts_taken: float
    """In whichever space they are fewer."""
    crossings: float
    """Of the circle, at the place where they are fewest."""
    usual_crossings: float
    line_crossings: float
    """Of the line, at the inner place where they are fewest."""
    closings: float
    """The moves from one end of the line to the other."""
    ends_alike: float
    clearance: float
    """This and the next five are described by `Contact` and `Seam`."""
    pinch: float
    overlap: float
    far_overlap: float
    usual_overlap: float
    continuity: float
    neurons: float
    revisited: float
    """How much of the first half of the time is spent at the same places as the second."""
    repeats: float = 1.0
    """The share of the splits that give the verdict by themselves."""
    rest_strength: float = 0.0
    """Of the patterns in the time that was left out as rest."""
    joined: bool | None = None
    """Whether trials were joined unannounced, if the trials or a measured position tell."""

    @property
    def flows_one_way(self) -> bool:
        return self.one_way_fits >= 0.5

    @property
    def is_folded_line(self) -> bool:
        """Whether the circle only follows a line out and back, so that its two sides touch."""
        sides_touch = self.clearance <= 0.15 or self.circle_shortcuts > _FEW_SHORTCUTS
        return sides_touch and self.line_shortcuts <= _FEW_SHORTCUTS


def better_space(compared: Comparison, evidence: ShapeEvidence) -> Space:
    ends_meet = comparison.circle_leads(compared) or evidence.ends_alike >= _ENDS_MEET
    is_closed = ends_meet and evidence.crossings >= 1 and not evidence.is_folded_line
    return Space.CIRCLE if compared.one_way or is_closed else Space.LINE


def ruled(compared: Comparison, evidence: ShapeEvidence) -> Comparison:
    """The same comparison with its verdict, and the checks of that verdict."""
    space, reason, checks = comparison.by_agreement(compared, better_space(compared, evidence))
    if reason is Reason.NO_SHARED_VARIABLE:
        return replace(compared, _ruling=Ruling(space, reason, checks))
    is_circle = space is Space.CIRCLE
    shortcuts = evidence.circle_shortcuts if is_circle else evidence.line_shortcuts
    crosses_itself = is_circle and evidence.pinch <= _PINCHED
    if crosses_itself:
        reason = Reason.NO_SINGLE_ORDER
    elif reason is not Reason.ONE_WAY:
        orders_neurons = (compared.neuron_agreement or 0) >= comparison.SHORT_AGREEMENT
        if shortcuts <= _FEW_SHORTCUTS or orders_neurons:
            reason = Reason.ONE_ORDER
        elif shortcuts > _MANY_SHORTCUTS:
            reason = Reason.NO_SINGLE_ORDER

    if reason is Reason.NO_SINGLE_ORDER:
        own = _of_a_crossing if crosses_itself and evidence.flows_one_way else _against_one_order
    elif reason is Reason.ONE_WAY:
        own = _of_laps
    else:
        own = _of_a_ring if is_circle else _of_a_line
    checks += (*own(compared, evidence), *_of_any(evidence))
    return replace(compared, _ruling=Ruling(space, reason, checks))


def _of_any(evidence: ShapeEvidence) -> Iterator[Check]:
    yield _at_least("share of the splits with this verdict", evidence.repeats, 0.6, MORE_DATA)
    yield _at_least("informative neurons", evidence.neurons, 4, _FEW_NEURONS)


def _of_a_ring(compared: Comparison, evidence: ShapeEvidence) -> Iterator[Check]:
    """Of one on which the position wanders both ways."""
    yield _agreement(compared, 0.98)
    yield _at_most("unevenness of the steps", compared.unevenness, 2.3, _MAY_BE_WIDER)
    yield _few_shortcuts(compared, evidence.circle_shortcuts, one_way=False)
    # Few crossings add little to the score, so fields that join the ends will do in its place.
    ends = _at_least("likeness of the line's ends", evidence.ends_alike, _ENDS_MEET, _MORE_PASSES)
    yield ends if ends.passed else _lead(compared, 1, _MORE_PASSES)
    yield from _of_a_circle(evidence)
    yield from _of_rest(compared, evidence)
    if evidence.joined is None:
        yield _at_least("continuity at the weakest place", evidence.continuity, 0.2, _ABRUPT)


def _of_laps(compared: Comparison, evidence: ShapeEvidence) -> Iterator[Check]:
    """Of a ring that is travelled one way. Its net flow shows the order, despite any shortcuts."""
    yield _agreement(compared, 0.94)
    share = evidence.crossings / max(evidence.usual_crossings, 1)
    yield _at_least("share of the laps that pass every place", share, 0.7, _BRANCHING)
    yield _lead(compared, 2, _BRANCHING)
    yield from _of_a_circle(evidence)
    if evidence.joined is None:
        yield _without_a_seam(evidence)


def _without_a_seam(evidence: ShapeEvidence) -> Check:
    """The first of three ways in which laps can differ from runs that were joined end to end."""
    ends_meet = evidence.ends_alike >= _ENDS_MEET
    least = 0.2 if ends_meet else 0.35
    overlap = _at_least("overlap of fields at the weakest place", evidence.overlap, least, JOINED)
    ways = [overlap]
    if ends_meet:  # with few spikes the overlap is noisy, and the tuning curves are less so
        ways.append(_at_least("continuity at the weakest place", evidence.continuity, 0.8, JOINED))
    # Joined runs have one break. A track whose turns were cut out, or are silent, has two.
    if evidence.usual_overlap >= 0.45:
        name = "overlap of fields at a second turn"
        ways.append(_at_most(name, evidence.far_overlap, 0.25, JOINED))
    return next((way for way in ways if way.passed), overlap)


def _of_a_circle(evidence: ShapeEvidence) -> Iterator[Check]:
    yield _at_least("crossings of the circle's weakest place", evidence.crossings, 2, _MORE_PASSES)
    yield _at_least("width of the circle at its narrowest", evidence.pinch, 0.35, _TOUCHING)
    if evidence.joined:
        yield _at_most("measured position jumps back (1 is yes)", 1, 0, JUMPING_BACK)


def _of_a_line(compared: Comparison, evidence: ShapeEvidence) -> Iterator[Check]:
    yield _agreement(compared, 0.94 if evidence.flows_one_way else 0.9)
    yield _few_shortcuts(compared, evidence.line_shortcuts, evidence.flows_one_way)
    passes = evidence.line_crossings
    yield _at_least("crossings of the line's weakest place", passes, 3, _MORE_PASSES)
    # Errors of decoding cross too, so a few are allowed if the line predicts clearly better.
    line_leads = circle_lead(compared) <= -2
    allowed = max(1, 0.2 * evidence.usual_crossings) if line_leads else 0.5
    closings = min(evidence.crossings, evidence.closings)
    yield _at_most("crossings from end to end", closings, allowed, _MAY_BE_CLOSED)
    most, advice = (
        (_ENDS_MEET, _LAPS_AS_TRIALS) if evidence.flows_one_way else (0.15, _MAY_BE_CLOSED)
    )
    yield _at_most("likeness of the two ends", evidence.ends_alike, most, advice)
    yield from _of_rest(compared, evidence)


def _of_rest(compared: Comparison, evidence: ShapeEvidence) -> Iterator[Check]:
    if compared.rest:
        yield _at_most("strength of the patterns left out", evidence.rest_strength, 0.5, _NO_REST)


def _of_a_crossing(compared: Comparison, evidence: ShapeEvidence) -> Iterator[Check]:
    """Of a loop that passes through one pattern twice, as a figure of eight does."""
    yield _agreement(compared, 0.94)
    yield _at_most("width of the circle at its narrowest", evidence.pinch, 0.22, _TOUCHING)


def _against_one_order(compared: Comparison, evidence: ShapeEvidence) -> Iterator[Check]:
    """The position must take shortcuts off any curve, and not through drift."""
    share = min(evidence.circle_shortcuts, evidence.line_shortcuts)
    yield _at_least("share of the way in shortcuts", share, 2 * _FEW_SHORTCUTS, MORE_DATA)
    yield _at_least("shortcuts taken", evidence.shortcuts_taken, 2, MORE_DATA)
    most = comparison.FULL_AGREEMENT if share > _MANY_SHORTCUTS else 0.975
    yield _at_most("agreement of the halves", evidence.best_agreement, most, _MAY_BE_WIDER)
    # Some fits to a maze flow one way by chance. A noisy loop would also favour the circle.
    most = 0.2 if comparison.circle_leads(compared) else 0.4
    name = "share of the fits travelled one way"
    yield _at_most(name, evidence.one_way_fits, most, _PARTLY_ONE_WAY)
    yield _at_least("places shared by early and late", evidence.revisited, 0.4, _DRIFTING)


def _agreement(compared: Comparison, least: float) -> Check:
    return _at_least("agreement of the halves", compared.agreement, least, MORE_DATA)


def _lead(compared: Comparison, least: float, advice: str) -> Check:
    return _at_least("lead of the circle, in errors", circle_lead(compared), least, advice)


def _few_shortcuts(compared: Comparison, share: float, one_way: bool) -> Check:
    """More are allowed if the net flow shows the order, or a fuller agreement than a plane's."""
    most = 0.02 if compared.agreement >= comparison.FULL_AGREEMENT else _FEW_SHORTCUTS
    name = "share of the way in shortcuts"
    return _at_most(name, share, _MANY_SHORTCUTS if one_way else most, _MAY_BE_WIDER)


def _at_least(name: str, found: float, least: float, advice: str) -> Check:
    return Check(name, found, least, None, advice)


def _at_most(name: str, found: float, most: float, advice: str) -> Check:
    return Check(name, found, None, most, advice)
