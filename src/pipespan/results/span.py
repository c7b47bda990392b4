"""What was found for one span in one phase."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pipespan.results.check import Check, Verdict, governing
from pipespan.results.fatigue import FatigueLife
from pipespan.results.response import Response
from pipespan.results.working import Working

# How far the closed form's frequency may lie above the finite elements' before that is pointed out.
UNSAFE_DIFFERENCE = 0.05
SCREENING_CHECKS = ("inline_screening", "crossflow_screening")
# What a fatigue analysis takes the place of.
SHORTCUT_CHECKS = (*SCREENING_CHECKS, "fatigue_bound")


@dataclass(frozen=True, slots=True)
class Flow:
    """The flow at the pipe and normal to it, taken at `gap`. The waves' value is their significant amplitude."""

    gap: float
    current_100yr: float
    wave_1yr: float


@dataclass(frozen=True)
class Assessment:
    """A response and the checks on it. Without a response, `reason` says why.

    `outside_limits` lists the method's validity limits that the span breaks. The closed forms have a `working`.
    """

    response: Response | None
    checks: Mapping[str, Check]
    reason: str | None = None
    outside_limits: tuple[str, ...] = ()
    fatigue: FatigueLife | None = None
    working: Working | None = None

    @property
    def inline_frequencies(self) -> tuple[float, ...]:
        """In Hz, lowest first."""
        return self.response.inline.frequencies if self.response else ()

    @property
    def crossflow_frequencies(self) -> tuple[float, ...]:
        """In Hz, lowest first."""
        return self.response.crossflow.frequencies if self.response else ()

    @property
    def deflection(self) -> float | None:
        """The largest sag."""
        return self.response.deflection if self.response else None

    @property
    def moment_max(self) -> float | None:
        """The largest static moment, of both planes together."""
        return float(np.hypot(self.response.moment, self.response.plan_moment).max()) if self.response else None

    @property
    def deciding_checks(self) -> list[Check]:
        """The checks that set the verdict. A fatigue analysis that reached a verdict replaces the shortcuts."""
        fatigue = self.checks.get("fatigue")
        replaced = SHORTCUT_CHECKS if fatigue and fatigue.verdict != Verdict.NOT_ASSESSED else ("fatigue",)
        return [c for c in self.checks.values() if c.name not in replaced and not c.formula.informative]

    @cached_property
    def governing(self) -> Check | None:
        """The worst check of those that set the verdict."""
        return governing(self.deciding_checks)

    @property
    def severity(self) -> tuple[int, float]:
        """Sorts assessments from best to worst."""
        return self.governing.severity if self.governing else (1, 0.0)

    @property
    def wave_fatigue_open(self) -> bool:
        """Whether the direct-wave criterion is not met, and no bound or fatigue analysis covers the waves."""
        criterion, covered = self.checks["direct_wave"], self.fatigue is not None and self.fatigue.covers_waves
        covered = covered or ((bound := self.checks.get("fatigue_bound")) is not None and bound.verdict == Verdict.PASS)
        return criterion.demand is not None and criterion.verdict != Verdict.PASS and not covered

    @property
    def verdict(self) -> Verdict:
        """That of the governing check."""
        check = self.governing
        return check.verdict if check else Verdict.NOT_ASSESSED


@dataclass(frozen=True, slots=True)
class Trial:
    """A span under another reading of its data. `check` governs it there, and `cure` says how to settle the doubt."""

    name: str
    utilisation: float | None
    verdict: Verdict
    check: Check | None
    cure: str

    @property
    def severity(self) -> tuple[int, float]:
        """Sorts trials from best to worst."""
        return self.check.severity if self.check else (1, 0.0)


@dataclass(frozen=True, slots=True)
class SpanResult:
    """A span, by finite elements (`fe`) and by the closed forms (`dnv`). Spans of one `group` were solved together.

    `effective_axial_force` is the force in the span. For a surveyed span, `closed_form_force` is the restrained one.
    `given` holds the checks on frequencies from elsewhere, and `verdict_from` is "fe" or "given".
    """

    id: str
    kp_start: float
    length: float
    gap: float
    depth: float
    group: str
    zone: str | None
    effective_axial_force: float
    flow: Flow | None
    fe: Assessment
    dnv: Assessment
    closed_form_force: float = 0.0
    trials: tuple[Trial, ...] = ()
    given: Assessment | None = None
    verdict_from: str = "fe"

    @property
    def deciding(self) -> Assessment:
        """The assessment that sets the verdict."""
        return self.given if self.given and self.verdict_from == "given" else self.fe

    def with_each_check(self, change: Callable[[Check], Check]) -> "SpanResult":
        """The same span, with a change to each check that rests on the finite elements' static state."""

        def changed(checks: Mapping[str, Check]) -> dict[str, Check]:
            found = {name: change(check) for name, check in checks.items()}
            if "fatigue" in checks and checks["fatigue"].verdict == Verdict.PASS != found["fatigue"].verdict:
                # A doubt about the model does not show that a span which passed on its life fails.
                found |= {name: found[name].as_bound(found["fatigue"].reason) for name in SCREENING_CHECKS}
            return found

        return self.with_checks(changed)

    def with_check(self, check: Check) -> "SpanResult":
        """The same span, with a check that holds whichever frequencies it has."""
        return self.with_checks(lambda checks: {**checks, check.name: check})

    def with_checks(self, change: Callable[[Mapping[str, Check]], Mapping[str, Check]]) -> "SpanResult":
        """The same span, with one change to the checks of the finite elements and to those on given frequencies."""
        given = self.given and replace(self.given, checks=change(self.given.checks))
        return replace(self, fe=replace(self.fe, checks=change(self.fe.checks)), given=given)

    def unless(self, reason: str) -> "SpanResult":
        """The same span, which cannot pass since there is a reason to doubt its model."""
        return self.with_each_check(lambda check: check.unless(reason))

    @property
    def kp_end(self) -> float:
        """Where the span ends."""
        return self.kp_start + self.length

    @property
    def verdict(self) -> Verdict:
        """The verdict, which comes from the finite elements unless the case has it from given frequencies."""
        return self.deciding.verdict

    @property
    def utilisation(self) -> float | None:
        """That of the governing check."""
        check = self.deciding.governing
        return check.utilisation if check else None

    @property
    def governing_trial(self) -> Trial | None:
        """The worst trial, if that governs."""
        check = self.deciding.governing
        return self.trials[0] if self.trials and check and check.name == "trials" else None

    @property
    def governed_by(self) -> tuple[str | None, Check | None]:
        """What governs, in words for a table, and the check that has its figures. That may be one of a trial."""
        if (trial := self.governing_trial) and trial.check:
            return f"{trial.check.formula.title}, in a trial", trial.check
        check = self.deciding.governing
        return check.formula.title if check else None, check

    @property
    def severity(self) -> tuple[int, float]:
        """Sorts spans from best to worst."""
        return self.deciding.severity

    @property
    def reasons(self) -> list[str]:
        """Why the span does not pass, worst first, or what it passes on in spite of its screening."""
        if self.fe.response is None:
            return [str(self.fe.reason)]
        verdict, checks = (
            self.verdict,
            sorted(self.deciding.deciding_checks, key=lambda check: check.severity, reverse=True),
        )
        if verdict != Verdict.PASS:
            reasons = [check.cause for check in checks if check.verdict == verdict]
            fatigue = self.deciding.checks.get("fatigue")
            if (
                fatigue
                and fatigue.verdict == Verdict.NOT_ASSESSED
                and any(c.name in SHORTCUT_CHECKS and c.is_obstacle for c in checks)
            ):
                reasons.append(f"its fatigue life is not assessed: {fatigue.reason}")
            return list(dict.fromkeys(reasons))
        return ["passes on its fatigue life, although it fails screening"] if self.fails_screening else []

    @property
    def fails_screening(self) -> bool:
        """Whether it needs a fatigue analysis."""
        return any(self.deciding.checks[name].verdict == Verdict.FAIL for name in SCREENING_CHECKS)

    @property
    def reason(self) -> str | None:
        """The reasons, as one text."""
        return "; ".join(self.reasons) or None

    @property
    def differences(self) -> tuple[float, float] | None:
        """The closed form's first frequency over the finite elements', less one: in-line and cross-flow."""
        fe, dnv = self.fe.response, self.dnv.response
        if fe is None or dnv is None:
            return None
        return (
            dnv.inline.frequencies[0] / fe.inline.frequencies[0] - 1,
            dnv.crossflow.frequencies[0] / fe.crossflow.frequencies[0] - 1,
        )

    @property
    def closed_form_unsafe(self) -> bool:
        """Whether the closed form gives a frequency more than 5 % above the finite elements'."""
        return max(self.differences or (0.0,)) > UNSAFE_DIFFERENCE

    @property
    def notes(self) -> tuple[str, ...]:
        """What the reader should know beside the verdict."""
        response = self.fe.response
        planes = {"in-line": response.inline, "cross-flow": response.crossflow} if response else {}
        notes = [
            f"It has no {name} mode of its own below {plane.limit:.2f} Hz, and is screened on that bound."
            for name, plane in planes.items()
            if not plane.modes
        ]
        if self.closed_form_unsafe and self.differences:
            notes.append(
                f"The closed form's frequency is {max(self.differences):.0%} above FE, which is the unsafe side."
            )
        if self.given and self.verdict_from == "given":
            notes.append(f"The verdict rests on the frequencies that the case gives. By FE it is: {self.fe.verdict}.")
        elif self.given:
            notes.append(
                f"The verdict rests on FE. On the frequencies that the case gives it is: {self.given.verdict}."
            )
        return tuple(notes)
