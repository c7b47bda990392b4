"""How the spans of some bays stand after a finite element run with new supports."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from pipespan.assessment.spans.trials import TRIALS
from pipespan.design.supports.bays import Bay, needs_support, past_phases
from pipespan.model.case import Case
from pipespan.results.check import Check, Verdict
from pipespan.results.phase import PhaseResult
from pipespan.results.sliding import Sliding
from pipespan.results.span import SHORTCUT_CHECKS
from pipespan.results.supports import PlannedSupport

_VIBRATION_CHECKS = (*SHORTCUT_CHECKS, "fatigue")
# Fatigue damage goes as about this power of the stress, so its root compares with the other utilisations.
_FATIGUE_POWER = 5.0
# These stand for the utilisation of a failure with no number, and of a check that is not assessed.
_NO_NUMBER, _NOT_ASSESSED = 100.0, 0.5
# A lifted support carries at least the weight of this length of pipe, and no clamp pulls with more.
_LEAST_CARRIED = 0.1


@dataclass(frozen=True)
class BayOutcome:
    """`vibration` and `strength` are the worst utilisations that do not pass, and zero if all do.

    `loose` says which support does not hold the pipe in a phase that counts on it. `check` governs, in `phase`.
    `doubts` are the utilisations of the trials that do not pass, and of the supports that the pipe may slide off.
    """

    supports: tuple[PlannedSupport, ...]
    vibration: float
    strength: float
    doubts: tuple[float, ...]
    buckled: bool
    loose: str | None
    check: Check | None
    phase: str | None

    @property
    def doubt(self) -> float:
        """The worst of the doubts, or zero."""
        return max(self.doubts, default=0.0)

    @property
    def excess(self) -> float:
        """How far the bay is from passing. Zero is a pass, a doubt is below one, and a failure is one or more."""
        doubt = 1 - _NOT_ASSESSED / self.doubt if self.doubt else 0.0
        return max(self.vibration, self.strength, doubt, float(bool(self.loose)))

    @property
    def verdict(self) -> Verdict:
        """A loose support fails."""
        return Verdict.FAIL if self.excess >= 1 else self.check.verdict if self.check else Verdict.PASS

    @property
    def severity(self) -> tuple[float, tuple[int, float]]:
        """Sorts bays from best to worst."""
        return self.excess, self.check.severity if self.check else (0, 0.0)


def bay_outcome(
    case: Case, bay: Bay, supports: Sequence[PlannedSupport], phases: Mapping[str, PhaseResult], solvable: Sequence[str]
) -> BayOutcome:
    """The bay in all phases. Those in `solvable` had a solution without the new supports."""
    names = list(phases)
    later = [phases[name] for name in names[names.index(bay.hanging.phase) :]]
    loaded = tuple(
        replace(
            planned,
            states={phase.name: one for phase in later for one in phase.supports if one.id == planned.support.id},
            sideways=max(filter(None, (one.force for _, one in _held(later, [planned]))), default=None),
        )
        for planned in supports
    )
    current = [phase for phase in phases.values() if phase.name not in past_phases(case)]
    spans = [(phase, span) for phase in current for span in phase.spans if bay.overlaps(span)]
    open_ = [
        check
        for phase, span in spans
        if needs_support(case, phase, span)
        for check in span.deciding.deciding_checks
        if check.verdict == span.verdict and check.name != TRIALS.name
    ]
    sliding = [(one.check, name) for name, one in _held(later, supports) if one.check.is_obstacle and one.slides]
    trials = [trial.check for _, span in spans for trial in span.trials if trial.verdict != Verdict.PASS]
    doubts = [_usage(check) for check in (*trials, *(check for check, _ in sliding)) if check]
    buckled = any(span.fe.response is None and not phase.failure for phase, span in spans)
    lost = [_NO_NUMBER] * (buckled or any(phases[name].failure for name in solvable))
    governing = [(check, phase.name) for phase, span in spans if (check := span.deciding.governing)]
    worst = max([*governing, *sliding], key=lambda pair: pair[0].severity, default=(None, None))
    return BayOutcome(
        loaded,
        max((_size(check) for check in open_ if check.name in _VIBRATION_CHECKS), default=0.0),
        max([*lost, *(_size(check) for check in open_ if check.name not in _VIBRATION_CHECKS)], default=0.0),
        tuple(doubts),
        buckled,
        _loose(bay, loaded, phases),
        *worst,
    )


def _held(phases: Sequence[PhaseResult], supports: Sequence[PlannedSupport]) -> list[tuple[str, Sliding]]:
    ids = {planned.support.id for planned in supports}
    return [(phase.name, one) for phase in phases for one in phase.sliding.values() if one.id in ids]


def _size(check: Check) -> float:
    return _usage(check) if check.verdict == Verdict.FAIL else _NOT_ASSESSED


def _usage(check: Check) -> float:
    if check.utilisation is None:
        return _NO_NUMBER
    size = math.pow(check.utilisation, 1 / _FATIGUE_POWER) if check.name == "fatigue" else check.utilisation
    return min(max(size, 1.0), _NO_NUMBER)


def _loose(bay: Bay, supports: Sequence[PlannedSupport], phases: Mapping[str, PhaseResult]) -> str | None:
    for name in bay.needed_in:
        for planned in supports:
            state, least = planned.states.get(name), _LEAST_CARRIED * phases[name].submerged_weight
            if state and (not state.touching or state.reaction < (least if planned.lift > 0 else -least)):
                return f'the pipe does not bear on {planned.support.id} in phase "{name}"'
    return None
