"""The surveys of a pipeline over the years, and the fatigue damage that it took in the shapes that they saw."""

from dataclasses import dataclass, field
from typing import NamedTuple

from pipespan.arrays import Floats
from pipespan.model.layout import Route, Span


class SurveyDate(NamedTuple):
    """`year` has a fraction, and `label` says no more than was given: a year, a month or a day."""

    year: float
    label: str


@dataclass(frozen=True, eq=False)
class Survey:
    """What one survey saw: a list of spans, or a route. `covers` is the stretch that it looked at, if that is known."""

    date: SurveyDate
    spans: tuple[Span, ...] = field(default=(), repr=False)
    route: Route | None = field(default=None, repr=False)
    covers: tuple[float, float] | None = None


@dataclass(frozen=True, eq=False)
class SeenDamage:
    """The damage a second (directions, welds, KPs) of one span as a survey saw it, at the KPs of the latest survey.

    `rates` is None where there is no damage. `unseen` bounds the damage a second that is left out, under its
    reasons. `doubt` says why it is not known in full.
    """

    kp: Floats = field(repr=False)
    rates: Floats | None = field(repr=False)
    unseen: tuple[tuple[str, float], ...] = ()
    doubt: str | None = None


@dataclass(frozen=True)
class Interval:
    """The time between two surveys, with the spans of both. The worse of the two shapes holds at each point.

    The last interval lacks the spans of the latest survey, which join it when they have been assessed.
    """

    duration: float
    spans: tuple[SeenDamage, ...] = field(repr=False)


@dataclass(frozen=True)
class Surveys:
    """Two or more surveys in one phase, the oldest first. The last is the one that the case's spans or route are from.

    KP may be off by `kp_tolerance` from one to the next. `intervals` are filled in when the case is analysed.
    """

    each: tuple[Survey, ...]
    phase: str
    kp_tolerance: float
    intervals: tuple[Interval, ...] = ()
