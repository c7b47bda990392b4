"""The layouts that were designed for the crossings."""

from dataclasses import dataclass, field
from typing import NamedTuple

from pipespan.model.layout import Support
from pipespan.results.check import Check, Verdict
from pipespan.results.findings import Findings


class Finding(NamedTuple):
    """A check on a span, a support, a crossed line or the pipe, in one phase.

    To pass, it must have `spare` left over: the settlement that a foundation's hand methods leave out.
    """

    subject: str
    phase: str
    check: Check
    spare: float = 0.0


@dataclass(frozen=True)
class Layout:
    """The supports of one crossing, and every check that bears on them.

    `volume` is None if a support has no foundation. `clearance` is the least of all phases, after settlement.
    """

    supports: tuple[Support, ...]
    volume: float | None
    clearance: float | None
    findings: tuple[Finding, ...] = field(repr=False)

    @property
    def verdict(self) -> Verdict:
        """The worst of its verdicts."""
        return Verdict.worst(finding.check.verdict for finding in self.findings)

    @property
    def worst(self) -> list[Finding]:
        """Each check where it is worst, and the worst of them first."""
        found: dict[str, Finding] = {}
        for finding in sorted(self.findings, key=lambda finding: finding.check.severity, reverse=True):
            found.setdefault(finding.check.name, finding)
        return list(found.values())


class Variation(NamedTuple):
    """The layout with the "height" or the "position" of the named supports off by `amount`."""

    change: str
    supports: tuple[str, ...]
    amount: float
    layout: Layout


@dataclass(frozen=True)
class CrossingResult:
    """One crossing. `layout` is the answer or, if it fails, the closest that was found.

    Of the `possible` sets of supports, `screened` were screened, and `solved` layouts had a finite element run.
    """

    crossed: tuple[str, ...]
    kp: float
    layout: Layout
    as_built: Layout | None
    variations: tuple[Variation, ...] = field(repr=False)
    possible: int
    screened: int
    solved: int
    hold_tolerances: bool

    @property
    def verdict(self) -> Verdict:
        """That of the layout. One that does not pass within its tolerances is not assessed, since that is a trial."""
        return Verdict.NOT_ASSESSED if self.rests_on_tolerances else self.layout.verdict

    @property
    def rests_on_tolerances(self) -> bool:
        """Whether it passes as it is drawn, but not in every trial of the tolerances."""
        return self.layout.verdict == Verdict.PASS and any(v.layout.verdict != Verdict.PASS for v in self.variations)

    @property
    def name(self) -> str:
        """The lines that are crossed."""
        return " and ".join(self.crossed)


@dataclass(frozen=True)
class CrossingDesign(Findings):
    """The designed crossings, in order of KP."""

    crossings: tuple[CrossingResult, ...]

    def verdicts(self) -> list[Verdict]:
        """That of each crossing."""
        return [crossing.verdict for crossing in self.crossings]
