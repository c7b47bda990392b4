"""Finds the first length at which a check does not pass. Checks are not monotonic, so it walks up from the shortest."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from pipespan.assessment.spans.global_buckling import GLOBAL_BUCKLING
from pipespan.design.allowable.single_spans import Method, SingleSpans
from pipespan.model.layout import ON_THE_BED
from pipespan.results.allowable import Conditions, Limit, Limits
from pipespan.results.check import Check, Verdict
from pipespan.results.span import SCREENING_CHECKS, Assessment

_SHORTEST_DIAMETERS = 2.0
# While screening passes there is no VIV and the checks are smooth, so a step may add half, or 25 diameters.
_LONG_STEP, _LONG_STEP_DIAMETERS = 1.5, 25.0
# VIV raises humps in stress and fatigue as each mode locks in.
_VIBRATING_STEP = 1.1
_LEAST_STEP = 1.03
# A step uses up the room that a check has left, if its utilisation grows as this power of the length.
_GROWTH = 2.5

Select = Callable[[Assessment], list[Check]]
Probe = Callable[[float], list[Check]]


def deciding(assessment: Assessment) -> list[Check]:
    """Selects the checks that set the verdict."""
    return assessment.deciding_checks


def only(check: Check) -> Select:
    """Selects the check of that name."""
    absent = check.formula.not_assessed("the span has no response")
    return lambda assessment: [assessment.checks.get(check.name, absent)]


def rounded(length: float, way: Callable[[float], float] = round) -> float:
    """To three figures, so that the length that is printed is the one that was run.

    >>> rounded(23.478), rounded(104.7, math.floor)
    (23.5, 104.0)
    """
    digits = 2 - math.floor(math.log10(length))
    return round(float(way(round(length * 10.0**digits, 6))) / 10.0**digits, digits)


@dataclass(frozen=True)
class Search:
    """The search of one phase for the checks that `select` picks, up to the length `bound`."""

    runs: SingleSpans
    phase: str
    diameter: float
    bound: float
    select: Select = deciding

    def shortest(self, method: Method, conditions: Conditions) -> float:
        """Where a walk starts. Below beta = 0, the closed forms' effective length grows as the span shortens."""
        length, case = _SHORTEST_DIAMETERS * self.diameter, self.runs.case
        if method == "dnv" and (case.analysis.closed_form_ends or conditions.ends) in ON_THE_BED:
            section = case.section(case.phase(self.phase))
            softest = min(case.soils[conditions.soil].springs(section)[:3])
            length = max(length, (section.bending_stiffness / softest) ** 0.25)
        return min(rounded(length), self.bound)

    def least(self, candidates: Sequence[Conditions], *, walk_all: bool = False) -> Limits:
        """The limits under the least favourable of the conditions.

        The closed forms walk through all of them. The finite elements walk through the worst of those, and through
        each of the others that fails at the limit so far, or where its closed form did. `walk_all` leaves none out.
        """
        dnv = self.walk("dnv", candidates[0])
        for conditions in candidates[1:]:
            dnv = self._lesser("dnv", dnv, conditions)
        fe = self.walk("fe", dnv.conditions)
        for conditions in candidates:
            if conditions != dnv.conditions and (walk_all or self._may_govern(fe, conditions)):
                fe = self._lesser("fe", fe, conditions)
        return Limits(fe, dnv)

    def walk(self, method: Method, conditions: Conditions) -> Limit:
        """The first failure under one set of conditions. Lengths that other searches have run are taken on the way."""
        assess = partial(self.runs.assess, method, self.phase, conditions)
        marks = [*self.runs.known(method, self.phase, conditions), *self._closed_form_failure(conditions), self.bound]
        shortest = self.shortest(method, conditions)
        passed, length = None, shortest
        while _passes(self.select(assess(length))):
            if length >= self.bound:
                return Limit(conditions, length)
            step = self._step(length, assess(length), assess(shortest))
            passed, length = length, min(step, *(mark for mark in marks if mark > length))
        if passed is not None:
            passed, length = _narrow(lambda one: self.select(assess(one)), passed, length)
        return Limit(conditions, passed, length, _worst(self.select(assess(length))))

    def _lesser(self, method: Method, best: Limit, conditions: Conditions) -> Limit:
        if best.passes_up_to is None:
            return best
        other = replace(self, bound=best.passes_up_to).walk(method, conditions)
        return other if other.check else best

    def _may_govern(self, best: Limit, conditions: Conditions) -> bool:
        if best.passes_up_to is None:
            return False
        suspects = [*self.runs.known("fe", self.phase, conditions), *self._closed_form_failure(conditions)]
        lengths = [best.passes_up_to, *(length for length in suspects if length < best.passes_up_to)]
        return not all(_passes(self.select(self.runs.assess("fe", self.phase, conditions, one))) for one in lengths)

    def _closed_form_failure(self, conditions: Conditions) -> list[float]:
        known = self.runs.known("dnv", self.phase, conditions)
        return sorted(length for length, found in known.items() if not _passes(self.select(found)))[:1]

    def _step(self, length: float, here: Assessment, shortest: Assessment) -> float:
        """The next length: no further than a check could fail, and in short steps from where VIV can start."""
        screening, factor = [here.checks[name] for name in SCREENING_CHECKS], _VIBRATING_STEP
        if _passes(screening):
            longest = max(_LONG_STEP, 1 + _LONG_STEP_DIAMETERS * self.diameter / length)
            factor = max(factor, min(longest, _room(screening, shortest)))
        factor = min(factor, _room(self.select(here), shortest), _room_in_compression(here))
        return rounded(length * max(factor, _LEAST_STEP), math.ceil)


def _room_in_compression(here: Assessment) -> float:
    """The factor on length that uses up a third of the margin to buckling.

    Near buckling the checks climb steeply, and then fall again as the sag relaxes the force.
    """
    check = here.checks.get(GLOBAL_BUCKLING.name)
    used = (check.utilisation if check else None) or 0.0
    return math.sqrt(1 + max(1 - used, 0.0) / (3 * used)) if used else math.inf


def _room(checks: Sequence[Check], shortest: Assessment) -> float:
    """The factor on length that uses up a check. What the shortest span uses, as of hoop stress, does not grow."""
    factor = math.inf
    for check in checks:
        base = (shortest.checks[check.name].utilisation or 0.0) if check.name in shortest.checks else 0.0
        grown = (check.utilisation or 0.0) - base
        if grown > 0 and base < 1:
            factor = min(factor, ((1 - base) / grown) ** (1 / _GROWTH))
    return factor


def _passes(checks: Sequence[Check]) -> bool:
    return all(check.verdict == Verdict.PASS for check in checks)


def _worst(checks: Sequence[Check]) -> Check:
    return max(checks, key=lambda check: check.severity)


def _narrow(probe: Probe, passed: float, failed: float) -> tuple[float, float]:
    """Close in on neighbours of three figures: by interpolation at first, and by halving where that is slow."""
    tries = 0
    while (first := rounded(passed * (1 + 1e-6), math.ceil)) < failed:
        share = _crossing(probe(passed), _worst(probe(failed))) if tries < 3 or tries % 2 == 0 else 0.5
        last = rounded(failed * (1 - 1e-6), math.floor)
        length = min(max(rounded(passed * (failed / passed) ** share), first), max(last, first))
        passed, failed = (length, failed) if _passes(probe(length)) else (passed, length)
        tries += 1
    return passed, failed


def _crossing(before: Sequence[Check], failing: Check) -> float:
    """How far between two lengths the utilisation reaches 1, if it follows a power of the length."""
    low, high = next((check.utilisation for check in before if check.name == failing.name), None), failing.utilisation
    return math.log(low) / math.log(low / high) if low and high and low < 1 < high else 0.5
