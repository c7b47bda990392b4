"""The fatigue damage of spans as surveys saw them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pipespan import intervals
from pipespan.arrays import YEAR
from pipespan.codes.f105.factors import ALLOWED_DAMAGE
from pipespan.model.phase import Phase
from pipespan.model.surveys import Interval, SeenDamage
from pipespan.results.fatigue import DamageRates
from pipespan.results.span import SpanResult


def seen_damage(span: SpanResult, shift: float, label: str) -> SeenDamage:
    """The damage of a span in the survey with a label, moved along the pipe by a shift."""
    life, check = span.deciding.fatigue, span.deciding.checks.get("fatigue")
    if life is None or check is None:
        ends = np.array([span.kp_start, span.kp_end]) + shift
        return SeenDamage(ends, None, doubt=f"its damage is not known, since a span there in {label} has no life")
    doubt = life.doubt or check.reason
    rates = life.along.rates if life.along.causes else None
    return SeenDamage(life.along.kp + shift, rates, life.unseen, doubt and f"as it was in {label}, {doubt}")


def damage_rate(span: SpanResult) -> float:
    """A bound on the damage a second at a span's worst point. With no flow to go by there is none."""
    life, bound = span.deciding.fatigue, span.deciding.checks.get("fatigue_bound")
    if life and not life.doubt:
        return float(life.along.rates.max()) + sum(rate for _, rate in life.unseen)
    if span.fe.response is None:
        return np.inf
    return sum(bound.value(name) or 0.0 for name in ("D_waves", "D_VIV")) / YEAR if bound else 0.0


def is_allowed(damage: float, phase: Phase) -> bool:
    """Whether a damage is within what the phase's safety class allows."""
    return damage <= ALLOWED_DAMAGE[phase.safety_class]


class BetweenSurveys:
    """The time from one survey to the next, as a part of the pipe's past."""

    def __init__(self, interval: Interval) -> None:
        self.duration: float | None = interval.duration
        self._spans = interval.spans
        self._ends = np.array([one.kp[[0, -1]] for one in interval.spans]).reshape(-1, 2)

    def damaged(self, start: float, end: float) -> list[DamageRates]:
        """The damage of the spans that did some within a stretch."""
        return [DamageRates(one.kp, one.rates) for one in self._within(start, end) if one.rates is not None]

    def doubt(self, start: float, end: float) -> str | None:
        """Why the damage within a stretch is not known in full."""
        return next((one.doubt for one in self._within(start, end) if one.doubt), None)

    def unseen(self, start: float, end: float) -> list[tuple[str, float]]:
        """The bounds on damage that was left out within a stretch."""
        bounds = sorted(bound for one in self._within(start, end) for bound in one.unseen)
        return [(reason, rate * (self.duration or 0.0)) for reason, rate in dict(bounds).items()]

    def _within(self, start: float, end: float) -> list[SeenDamage]:
        return [self._spans[index] for index in intervals.reaching(self._ends, start, end)]


def between_surveys(periods: Sequence[Interval], latest: Sequence[SpanResult]) -> list[BetweenSurveys]:
    """The times between the surveys. The spans of the `latest` may have had their shapes all through the last."""
    own = [replace(seen_damage(span, 0.0, "the latest survey"), doubt=None) for span in latest]
    last = [replace(one, spans=(*one.spans, *own)) for one in periods[-1:]]
    return [BetweenSurveys(one) for one in (*periods[:-1], *last)]
