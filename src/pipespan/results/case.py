"""All that was found for a case."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from pipespan.model.case import Case
from pipespan.model.coefficients import KNOWN, TOPICS
from pipespan.model.coefficients.entry import CONFIRMED
from pipespan.model.coefficients.spans import DAMPING_ROWS
from pipespan.results.allowable import AllowableSpans
from pipespan.results.check import Verdict
from pipespan.results.crossing import CrossingDesign
from pipespan.results.findings import Findings
from pipespan.results.fit import Fit
from pipespan.results.foundations import FoundationResults
from pipespan.results.history import TITLE, History
from pipespan.results.phase import PhaseResult
from pipespan.results.risk import RiskResults
from pipespan.results.stability import StabilityResults
from pipespan.results.supports import SupportDesign
from pipespan.results.wall import WallResults


@dataclass(frozen=True)
class Unconfirmed:
    """A coefficient that could not be confirmed against its standard, with the value that was used."""

    name: str
    value: float | tuple[float, ...]
    overridden: bool
    status: str
    meaning: str


@dataclass(frozen=True)
class Results:
    """Every assessment that the case has data for, and any design that was asked for. The others are None."""

    case: Case = field(repr=False)
    phases: Mapping[str, PhaseResult]
    foundations: FoundationResults | None = None
    stability: StabilityResults | None = None
    wall: WallResults | None = None
    allowable_spans: AllowableSpans | None = None
    support_design: SupportDesign | None = None
    crossing_design: CrossingDesign | None = None
    risk: RiskResults | None = None
    fit: Fit | None = None
    history: History | None = None

    @property
    def assessments(self) -> dict[str, Findings]:
        """Those that were made beside the phases, under their titles."""
        titled = {
            "Fit to the measured pipe": self.fit,
            TITLE: self.history,
            "Support foundations": self.foundations,
            "On-bottom stability": self.stability,
            "Wall thickness": self.wall,
            "Allowable spans": self.allowable_spans,
            "Supports for failing spans": self.support_design,
            "Crossing layout": self.crossing_design,
            "Risk": self.risk,
        }
        return {title: found for title, found in titled.items() if found is not None}

    @property
    def verdict(self) -> Verdict:
        """The worst verdict of all."""
        read = [Verdict.PASS] * self.case.survey_is_clear + [Verdict.NOT_ASSESSED] * bool(self.case.provenance.doubts)
        return Verdict.worst([*read, *(verdict for found in self._findings for verdict in found.verdicts())])

    @property
    def unsolved(self) -> bool:
        """Whether there were spans or a route to solve, and none has a stable solution."""
        phases = self.phases.values()
        tried = any(phase.failure or phase.spans for phase in phases)
        return tried and not any(phase.route or any(span.fe.response for span in phase.spans) for phase in phases)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What the reader should know before relying on the results."""
        found = (warning for part in self._findings for warning in part.warnings)
        return tuple(dict.fromkeys((*self.case.provenance.warnings, *found)))

    @property
    def assumptions(self) -> tuple[str, ...]:
        """Every default that was applied."""
        found = (assumption for part in self._findings for assumption in part.assumptions)
        return tuple(dict.fromkeys((*self.case.provenance.assumptions, *found)))

    @property
    def unconfirmed(self) -> tuple[Unconfirmed, ...]:
        """The unconfirmed coefficients of the assessments that were made, and of the soils that the case has."""
        case, values = self.case, self.case.coefficients
        restrained = any(phase.laterally_restrained for phase in case.phases)
        upheaval = any(phase.route and "upheaval" in phase.route.checks for phase in self.phases.values())
        made = {
            "spans": case.spans or case.route or self.allowable_spans,
            "fatigue": case.fatigue or (case.metocean and (case.spans or case.route or self.allowable_spans)),
            "buckles": restrained or upheaval or (case.route and (case.route.plan or case.loads)),
            "foundations": self.foundations or self.crossing_design,
            "stability": self.stability,
            "wall": self.wall,
            "risk": self.risk,
        }
        used = dict.fromkeys(entry for topic, entries in TOPICS.items() if made[topic] for entry in entries)
        if any(phase.checks for phase in self.phases.values()):
            used[KNOWN["gl_buckle_constants"]] = None
        rows = {soil.damping_row for soil in case.soils}
        of_other_soils = {name for name, row in DAMPING_ROWS.items() if row not in rows}
        doubted = (
            c for c in used if c.name in values.overrides or not (c.status == CONFIRMED or c.name in of_other_soils)
        )
        return tuple(
            Unconfirmed(c.name, values.value(c.name), c.name in values.overrides, c.status, c.meaning) for c in doubted
        )

    @property
    def _findings(self) -> list[Findings]:
        return [*self.phases.values(), *self.assessments.values()]
