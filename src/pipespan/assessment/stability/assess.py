"""The stability of a case's own pipe, in every stretch and phase."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from pipespan.assessment.stability.exposure import expose
from pipespan.assessment.stability.place import THEORY_NAMES, check_place
from pipespan.assessment.stability.raised import check_raised
from pipespan.display import Display
from pipespan.model.case import Case
from pipespan.model.stability import StabilitySpec, Stretch
from pipespan.parallel import SERIAL, Workers
from pipespan.results.check import Verdict
from pipespan.results.phase import PhaseResult
from pipespan.results.stability import Place, StabilityResults
from pipespan.wording import listing


def assess_stability(
    case: Case, spec: StabilitySpec, phases: Mapping[str, PhaseResult], workers: Workers = SERIAL
) -> StabilityResults:
    """The checks on the bed and, where `phases` has the pipe on supports, there too."""
    found = workers.map(partial(_check_stretch, *portable(case, spec)), spec.stretches, "On-bottom stability")
    places = tuple(place for stretch in found for place, _ in stretch)
    outside = [place for stretch in found for place, outside_theory in stretch if outside_theory]
    raised = tuple(
        item
        for phase in case.phases
        if phase.name in phases
        for item in check_raised(case, spec, phase, phases[phase.name])
    )
    warnings = (*_warnings(spec, places, outside, Display(case.units)), *_floats_if_emptied(case))
    return StabilityResults(places, raised, warnings=warnings)


def portable(case: Case, spec: StabilitySpec) -> tuple[Case, StabilitySpec]:
    """What the work on one stretch needs, light enough to send to every worker."""
    return replace(case.without_tables(), stability=None, wall=None), replace(spec, stretches=(), profile=None)


def _check_stretch(case: Case, spec: StabilitySpec, stretch: Stretch) -> list[tuple[Place, bool]]:
    exposures = [expose(case, spec, stretch, phase) for phase in case.phases]
    return [(check_place(case, spec, exposure), exposure.outside_theory) for exposure in exposures]


def _warnings(
    spec: StabilitySpec, places: Sequence[Place], outside: Sequence[Place], display: Display
) -> Iterator[str]:
    if breaking := [place for place in places if place.wave and place.wave.breaking]:
        where = _where(breaking, display)
        yield f"The waves break in {where}. No lateral check can pass there: trench or bury the pipe."
    if doubted := [place for place in places if place.verdict == Verdict.PASS and _other_method_fails(place)]:
        other = "F109's absolute stability" if spec.method == "morison" else "The Morison method"
        yield f"{other} sets no verdict here, but would fail the case's pipe in {_where(doubted, display)}."
    if spec.method != "f109" and (trenched := [place for place in places if _slides_in_a_trench(place)]):
        yield (
            f"The Morison method takes no credit for the trench in {_where(trenched, display)}. "
            'With stability.method = "f109" the trench counts.'
        )
    if outside and spec.wave_theory:
        yield (
            f"The chosen wave theory, {THEORY_NAMES[spec.wave_theory]}, does not hold in {_where(outside, display)}. "
            "Remove stability.wave_theory to have one chosen that does."
        )


def _floats_if_emptied(case: Case) -> Iterator[str]:
    empty = case.section(replace(case.phases[0], kind="installation", content_density=0.0))
    if empty.submerged_weight <= 0 < min(case.section(phase).submerged_weight for phase in case.phases):
        yield "The pipe floats when it is empty, which it is in none of the phases. If it ever is, add that phase."


def _slides_in_a_trench(place: Place) -> bool:
    zone = place.stretch.zone
    return bool(zone and zone.trench_depth) and place.checks["morison"].verdict == Verdict.FAIL


def _other_method_fails(place: Place) -> bool:
    return any(check.verdict == Verdict.FAIL for name, check in place.checks.items() if name != "sinking")


def _where(places: Sequence[Place], display: Display) -> str:
    names = (f'zone "{p.stretch.name}" at {display.quantity(p.stretch.depth, "m", 1)} depth' for p in places)
    return listing(list(dict.fromkeys(names)), 3)
