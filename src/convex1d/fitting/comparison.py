"""Ring, line or neither: the verdict on a recording, with its scores and its checks."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from convex1d.core.regime import Space
from convex1d.support.choices import Choice

MORE_DATA = "a longer recording, or one with more tuned neurons, would help"
FULL_AGREEMENT = 0.99
SHORT_AGREEMENT = 0.9
"""Half of a short recording misses some places and misplaces their bins, but orders the neurons."""

_LEAST_BITS, _LEAST_ERROR = 1e-4, 1e-9  # less may be rounding
_ERRORS_ABOVE_CONTROLS = 2
# On a true line the circle does not tie but loses, for it leaks across the ends.
_ERRORS_ABOVE_LINE = 0.5

# Noise lowers the agreement on a true ring or line, and a plane with few neurons can reach a fair
# one. The plane then gives itself away by leaps.
_FAIR_AGREEMENT = 0.975
_FAIR_ON_A_LINE = 0.93  # fits to a plane agree only on a loop round its rim
_MOST_UNEVENNESS = 2.42
_REST = "the verdict leaves out {:.0%} of the time, in which the firing changed slowly, as at rest"
_SAVED_EARLIER = "it was saved by a release that kept too little evidence to settle it; fit again"


class Verdict(Choice):
    RING = "ring"
    LINE = "line"
    NEITHER = "neither"


class Reason(Choice):
    ONE_ORDER = "one order"
    ONE_WAY = "travelled one way"
    NO_SINGLE_ORDER = "structured, but no single order"
    NO_SHARED_VARIABLE = "no shared variable"


_EXPLANATIONS = {
    Reason.ONE_ORDER: "the fit beats the controls, and separate halves of the time agree on it",
    Reason.ONE_WAY: "this is a ring, or a track run out and back, which calibration can fold",
    Reason.NO_SINGLE_ORDER: (
        "the neurons share something that no one curve describes, as in an open field or a "
        "branching maze"
    ),
    Reason.NO_SHARED_VARIABLE: "the fits do not clearly beat the time-shifted controls",
}


class Score(NamedTuple):
    """How well a space predicts which neurons fire, in time bins that it was not fitted to.

    A `Comparison` holds three of these named tuples; the constructor is internal.

    Attributes:
        bits: The gain in log likelihood over constant firing rates, in bits for each spike. It is
            the mean over five splits of the time into halves.
        error: The standard error of `bits`, over blocks of time.
        controls: The same gain for copies of the recording in which each neuron is shifted in time
            by its own random amount. They score above 0, because a neuron's past predicts it.

    Examples:
        >>> angles = np.random.default_rng(0).normal(0.2, 0.2, (400, 1)).cumsum(axis=0)
        >>> counts = 3 * (np.cos(angles - np.arange(12) * np.pi / 6) > 0.6)
        >>> score = c1.fit(counts, controls=1).comparison.circle
        >>> score.bits > max(score.controls) + 2 * score.error
        True
    """

    bits: float
    error: float
    controls: tuple[float, ...]


class Check(NamedTuple):
    """One piece of evidence beside what a settled verdict requires of it.

    `Comparison.checks` holds these named tuples; the constructor is internal.

    Attributes:
        name: What was measured, in words.
        found: Its value.
        least: The least value that passes, or None.
        most: The greatest value that passes, or None.
        advice: What would help if it does not pass.

    Examples:
        >>> angles = np.random.default_rng(0).normal(0.2, 0.2, (400, 1)).cumsum(axis=0)
        >>> counts = 3 * (np.cos(angles - np.arange(12) * np.pi / 6) > 0.6)
        >>> check = c1.fit(counts, controls=1).comparison.checks[0]
        >>> check.name, check.least, check.passed
        ('lead over the controls, in errors', 2, True)
    """

    name: str
    found: float
    least: float | None
    most: float | None
    advice: str

    @property
    def passed(self) -> bool:
        """Whether the value is as required."""
        return (self.least is None or self.found >= self.least) and (
            self.most is None or self.found <= self.most
        )

    def row(self) -> tuple[str, str, str, str]:
        """Internal. A row under `CHECK_HEADER`."""
        required = (
            f"at most {self.most:.3g}" if self.least is None else f"at least {self.least:.3g}"
        )
        return self.name, f"{self.found:.3g}", required, "yes" if self.passed else "NO"


CHECK_HEADER = ("evidence", "found", "required", "met")


class Ruling(NamedTuple):
    """What was concluded from the evidence. It is saved, so that later rules cannot change it."""

    space: Space
    reason: Reason
    checks: tuple[Check, ...]


@dataclass(frozen=True)
class Comparison:
    """Whether a recording is a ring, a line or neither, and the evidence.

    Both spaces are fitted to each half of the time, and judged on the other half. `fit` puts the
    outcome in `Fit.comparison`; the constructor is internal. Quote the `verdict` only if it is
    `settled`.

    Attributes:
        circle: How well the circle predicts the held-out half.
        line: How well the line does.
        circle_over_line: The difference. Its error is small, because both spaces are scored on the
            same bins.
        one_way: Whether the position goes round the circle in one direction, as it also does on a
            track that is run out and back.
        agreement: How nearly the fits to the two halves put the bins in the same order, from 0 to
            1. It is low in a plane, through which many curves wind equally well. If travel is in
            one direction, bins of rest do not count.
        unevenness: The root mean square step of the position, divided by its mean step. Leaps
            across the space raise it.
        neuron_agreement: As `agreement`, but for the order of the neurons' fields. It is None
            unless the recording is short, with under 1,000 bins after pooling.
        rest: The share of the time that was taken for rest, and left out of all this evidence. Rest
            is looked for only if the whole time gives no settled ring or line.

    Examples:
        >>> angles = np.random.default_rng(0).normal(0.2, 0.2, (400, 1)).cumsum(axis=0)
        >>> counts = 3 * (np.cos(angles - np.arange(12) * np.pi / 6) > 0.6)
        >>> comparison = c1.fit(counts, controls=1).comparison
        >>> comparison.verdict, comparison.reason, comparison.settled
        ('ring', 'travelled one way', True)
    """

    circle: Score
    line: Score
    circle_over_line: Score
    one_way: bool = False
    agreement: float = 1.0
    unevenness: float = 1.0
    neuron_agreement: float | None = None
    rest: float = 0.0
    _ruling: Ruling | None = None
    """A file that was saved before verdicts were settled lacks it."""

    def __repr__(self) -> str:
        return f"<Comparison: {self.headline}>"

    @property
    def better_space(self) -> Space:
        """The space that suits the recording better, "line" or "circle".

        It is the circle if that is travelled one way. Otherwise the circle must be crossed at every
        place, and either lead the line by half a standard error or have fields that join the line's
        ends. `agreement` and `unevenness` are of this space.
        """
        return self._ruled.space

    @property
    def reason(self) -> Reason:
        """Why the verdict is what it is.

        - "one order" gives a ring or a line. Both halves of the time put the activity in the same
          order.
        - "travelled one way" gives a ring. The activity goes round a loop in one direction.
        - "structured, but no single order" gives neither. The neurons share something that no one
          curve describes, as in an open field or a branching maze.
        - "no shared variable" gives neither. The neurons predict one another no better than copies
          that are shifted in time.
        """
        return self._ruled.reason

    @property
    def verdict(self) -> Verdict:
        """One of "ring", "line" and "neither".

        It describes the path and not the room. Unless it is `settled`, it says only which way the
        evidence leans.
        """
        if self.reason not in (Reason.ONE_ORDER, Reason.ONE_WAY):
            return Verdict.NEITHER
        return Verdict.RING if self.better_space is Space.CIRCLE else Verdict.LINE

    @property
    def settled(self) -> bool:
        """Whether the verdict passes all of its `checks`, so that it can be quoted.

        "no shared variable" is never settled, since it is a mere lack of evidence. Nor is a
        comparison that was saved by a release without this attribute.
        """
        return self._ruling is not None and all(check.passed for check in self.checks)

    @property
    def checks(self) -> tuple[Check, ...]:
        """The evidence for this verdict, each piece beside what is required of it."""
        return self._ruled.checks

    @property
    def advice(self) -> tuple[str, ...]:
        """What would help to settle the verdict. It is empty if the verdict is settled."""
        if self._ruling is None:
            return (_SAVED_EARLIER,)
        return tuple(dict.fromkeys(check.advice for check in self.checks if not check.passed))

    @property
    def headline(self) -> str:
        """Internal. The verdict in a few words."""
        if self.settled:
            return f"{self.verdict}: {self.reason}"
        return f"not settled, leaning to {self.verdict}: {self.reason}"

    @property
    def remarks(self) -> tuple[str, ...]:
        """Internal. What a settled verdict means, or what would help another."""
        remarks = self.advice or (_EXPLANATIONS[self.reason],)
        return (*remarks, _REST.format(self.rest)) if self.rest else remarks

    @property
    def _ruled(self) -> Ruling:
        """Without a ruling, the scores and the agreement decide, as when such a file was saved."""
        space = Space.CIRCLE if self.one_way or circle_leads(self) else Space.LINE
        return self._ruling or by_agreement(self, space)

    def document(self) -> dict[str, object]:
        """Internal. Its part of a fit's JSON."""
        scores = {
            name: value._asdict() if isinstance(value, Score) else value
            for name, value in vars(self).items()
            if name != "_ruling"
        }
        checks = [{**check._asdict(), "passed": check.passed} for check in self.checks]
        return {
            "verdict": self.verdict,
            "reason": self.reason,
            "better_space": self.better_space,
            "settled": self.settled,
            "checks": self._ruling and checks,
            **scores,
        }


def circle_lead(compared: Comparison) -> float:
    """Over the line, in errors."""
    return compared.circle_over_line.bits / max(compared.circle_over_line.error, _LEAST_ERROR)


def circle_leads(compared: Comparison) -> bool:
    return circle_lead(compared) > _ERRORS_ABOVE_LINE


def by_agreement(compared: Comparison, space: Space) -> Ruling:
    """What the scores and the agreement of the halves say, before the shape is looked at."""
    is_circle = space is Space.CIRCLE
    lead = _lead_over_controls(compared.circle if is_circle else compared.line)
    name = "lead over the controls, in errors"
    shared = Check(name, lead, _ERRORS_ABOVE_CONTROLS, None, MORE_DATA)
    fair = _FAIR_AGREEMENT if is_circle else _FAIR_ON_A_LINE
    needed = fair if compared.unevenness <= _MOST_UNEVENNESS else FULL_AGREEMENT
    if (compared.neuron_agreement or 0) >= _FAIR_AGREEMENT:
        needed = SHORT_AGREEMENT
    if not shared.passed:
        reason = Reason.NO_SHARED_VARIABLE
    elif compared.one_way:
        reason = Reason.ONE_WAY
    else:
        reason = Reason.ONE_ORDER if compared.agreement >= needed else Reason.NO_SINGLE_ORDER
    return Ruling(space, reason, (shared,))


def _lead_over_controls(score: Score) -> float:
    """In errors. It is at most 0 if the score does not beat every control."""
    noise = max(np.hypot(score.error, np.std(score.controls)), _LEAST_ERROR)
    lead = float((score.bits - np.mean(score.controls)) / noise)
    return lead if score.bits > max(_LEAST_BITS, *score.controls) else min(lead, 0.0)
