"""How the spans have changed from one survey to the next."""

from dataclasses import dataclass
from typing import NamedTuple

from pipespan.model.surveys import SurveyDate
from pipespan.results.check import Formula, Verdict
from pipespan.results.findings import Findings

TITLE = "Change between surveys"
PAST = Formula("past", "Earlier shapes", "The checks of a span, on each shape that a survey saw", "", (), ())
CHANGES = ("new", "merged", "split", "growing", "shrinking", "moving", "stable", "closed", "not resurveyed")


class Sighting(NamedTuple):
    """A span in one survey. `kp_start` is as that gave it, and `kp_shift` brings it to the KPs of the latest."""

    date: SurveyDate
    id: str
    kp_start: float
    length: float
    gap: float
    kp_shift: float


@dataclass(frozen=True)
class SpanHistory:
    """A span as it was last seen, with all that it came from, oldest first. `growth` is in metres a year.

    `years_to_allowable` runs from the latest survey, and `joins` names the neighbour that the span gets there by
    meeting. `reason` says why its past keeps the case from passing.
    """

    id: str
    sightings: tuple[Sighting, ...]
    changes: tuple[str, ...]
    growth: float | None = None
    allowable: float | None = None
    years_to_allowable: float | None = None
    joins: str | None = None
    reason: str | None = None

    @property
    def last(self) -> Sighting:
        """The span as it was last seen."""
        return self.sightings[-1]

    @property
    def is_open(self) -> bool:
        """Whether the latest survey saw it."""
        return not {"closed", "not resurveyed"} & set(self.changes)


@dataclass(frozen=True)
class History(Findings):
    """The spans of the latest survey in order of KP, and then those that are gone."""

    phase: str
    dates: tuple[SurveyDate, ...]
    spans: tuple[SpanHistory, ...]

    def verdicts(self) -> list[Verdict]:
        """A span's past cannot fail the case, but it can keep it from passing."""
        return [Verdict.NOT_ASSESSED for span in self.spans if span.reason]

    @property
    def soonest(self) -> SpanHistory | None:
        """The span that is the first to reach its allowable length."""
        timed = [span for span in self.spans if span.years_to_allowable is not None]
        return min(timed, key=lambda span: span.years_to_allowable or 0.0, default=None)
