"""Probabilities of failure, and the inspection plan that follows from them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from pipespan.codes.f116.matrix import Inspection
from pipespan.model.layout import Support
from pipespan.results.check import Verdict
from pipespan.results.findings import Findings

LINE = "line"
ALL_THREATS = "all"
MATRIX = "the risk matrix"


@dataclass(frozen=True)
class Reliability:
    """The probability that a limit state fails, and how far to trust it.

    `probability` is never zero. It is None where the method has no answer, and `notes` then say why. Where no sample
    failed it is the top of the interval, and `is_upper_bound` is set. Samples that did not converge count as failures
    in `probability` and at the top of `interval`, and as safe at its bottom.

    `index` is -Phi^-1(probability), or None where that is not finite. `interval`, at `confidence`, covers sampling
    error only. `failures` includes `buckled` and leaves out `not_converged`; all three count evaluations, so only in
    Monte Carlo is their share a probability.

    `design_point` holds the most likely inputs at failure. The squares of `sensitivities` add up to one, and a positive
    one means that a larger value drives the limit state towards failure.
    """

    method: str
    probability: float | None
    index: float | None
    evaluations: int
    failures: int = 0
    buckled: int = 0
    not_converged: int = 0
    interval: tuple[float, float] | None = None
    confidence: float | None = None
    is_upper_bound: bool = False
    margin_mean: float | None = None
    margin_standard_deviation: float | None = None
    design_point: Mapping[str, float] = field(default_factory=dict)
    sensitivities: Mapping[str, float] = field(default_factory=dict)
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Basis:
    """What a limit state's probabilities mean. `period` says what time they cover, or why they are not annual.

    `unfelt` names the random inputs that moved none of its margins. `exact_loads` names the loads if none of them is
    uncertain.
    """

    name: str
    title: str
    failure: str
    safety_factors: bool
    annual: bool
    period: str
    unfelt: tuple[str, ...] = ()
    exact_loads: str | None = None


@dataclass(frozen=True)
class Estimate:
    """One subject, limit state and method. `annual_probability` is None unless it may enter the risk matrix.

    `response` is "closed form" or "fe" where a structure is solved. `doubt` says why the limit state does not cover the
    subject in full. `concrete_thickness` is given in a sweep only.
    """

    subject: str
    limit_state: str
    found: Reliability
    annual_probability: float | None = None
    response: str | None = None
    outside_limits: tuple[str, ...] = ()
    doubt: str | None = None
    depth: float | None = None
    concrete_thickness: float | None = None
    phase: str | None = None


class Deadline(NamedTuple):
    """A time that an inspection interval may not outlast, and what sets it."""

    years: float
    cause: str


@dataclass(frozen=True)
class Rating:
    """An annual probability and its place in the matrix. Without a place, `reason` says why.

    With both a place and a reason, part of the risk is not assessed, and the rest is rated. `verdict` is that of the
    subject's design checks, and anything but a pass is such a reason.
    """

    probability: float | None = None
    plan: Inspection | None = None
    is_upper_bound: bool = False
    outside_limits: bool = False
    due: date | None = None
    reason: str | None = None
    phase: str | None = None
    verdict: Verdict = Verdict.PASS
    deadlines: tuple[Deadline, ...] = ()

    @property
    def deadline(self) -> Deadline | None:
        """The first of the matrix's interval and the subject's own deadlines. A failure calls for action now."""
        if self.verdict == Verdict.FAIL:
            return Deadline(0.0, "a failed check")
        matrix = [Deadline(self.plan.interval_years, MATRIX)] if self.plan else []
        return min((*matrix, *self.deadlines), key=lambda one: one.years, default=None)

    @property
    def interval_years(self) -> float | None:
        """The longest time to the next inspection. Zero means act now."""
        return self.deadline.years if self.deadline else None

    @property
    def method(self) -> str | None:
        """How to inspect, or what to do now."""
        if self.interval_years == 0 and not (self.plan and self.plan.interval_years == 0):
            return "act now: rectify, or reassess in detail"
        return self.plan.level.method if self.plan else None

    @property
    def risk(self) -> str:
        """The level's name. What is not assessed in full has none, unless it calls for action now in any case."""
        return self.plan.level.name if self.plan and not self.is_open else "not assessed"

    @property
    def is_open(self) -> bool:
        """Whether what is not assessed could raise the level."""
        return self.plan is None or bool(self.reason and self.plan.interval_years)

    @property
    def severity(self) -> tuple[bool, float, float]:
        """Sorts ratings from least to worst."""
        return self.interval_years == 0, self.plan.rank if self.plan else math.inf, self.probability or 0.0


@dataclass(frozen=True)
class Risk:
    """A subject's risk from one threat or from all, as it stands and with the proposed supports."""

    subject: str
    threat: str
    now: Rating
    supported: Rating | None = None


@dataclass(frozen=True)
class RiskResults(Findings):
    """`sweep` holds lateral stability over concrete and depth, and `supported` the spans on the proposed `supports`."""

    bases: Mapping[str, Basis]
    estimates: tuple[Estimate, ...] = field(repr=False)
    sweep: tuple[Estimate, ...] = field(default=(), repr=False)
    supported: tuple[Estimate, ...] = field(default=(), repr=False)
    supports: tuple[Support, ...] = ()
    risks: tuple[Risk, ...] = field(default=(), repr=False)
