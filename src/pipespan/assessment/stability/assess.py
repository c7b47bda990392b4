"""The stability of a case's own pipe, in every stretch and phase."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from pipespan.assessment.stability.absolute import LIFTING, SLIDING
from pipespan.assessment.stability.exposure import expose
from pipespan.assessment.stability.morison import MORISON
from pipespan.assessment.stability.place import THEORY_NAMES, check_place
from pipespan.assessment.stability.raised import check_raised
from pipespan.display import Display
from pipespan.model import along
from pipespan.model.case import Case
from pipespan.model.phase import Phase
from pipespan.model.stability import StabilitySpec, Stretch
from pipespan.parallel import SERIAL, Workers
from pipespan.results.check import Check, Verdict
from pipespan.results.phase import PhaseResult
from pipespan.results.stability import Place, StabilityResults
from pipespan.wording import listing, named

COVERED = "the pipe lies under cover, whose own stability is not checked"
_LATERAL = (MORISON.name, SLIDING.name, LIFTING.name)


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
    case = along.of_stretch(case, stretch.kp_start, stretch.kp_end)
    exposures = [expose(case, spec, stretch, phase) for phase in case.phases]
    return [(_with_loads(case, check_place(case, spec, exposure)), exposure.outside_theory) for exposure in exposures]


def _with_loads(case: Case, place: Place) -> Place:
    """Cover keeps the flow off the pipe. Other loads earn no credit, and one that lifts the pipe leaves a doubt."""
    phase, start, end = case.phase(place.phase), place.stretch.kp_start, place.stretch.kp_end
    if along.is_covered(case, phase, start, end):
        covered = {
            n: Check(c.formula, Verdict.PASS, notes=(COVERED,)) for n, c in place.checks.items() if n in _LATERAL
        }
        return replace(place, wave=None, checks={**place.checks, **covered})
    lifting = [one for one in along.loads_in(case, phase) if one.weight < 0 and start <= one.kp_start < end]
    if not lifting:
        return place
    reason = f"{named('load', [one.id for one in lifting])} would lift the pipe, which this check leaves out"
    return replace(place, checks={name: check.unless(reason) for name, check in place.checks.items()})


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
    def lightest(*phases: Phase) -> float:
        return min(one.submerged_weight for phase in phases for one in along.sections(case, phase))

    if lightest(replace(case.phases[0], kind="installation", content_density=0.0)) <= 0 < lightest(*case.phases):
        yield "The pipe floats when it is empty, which it is in none of the phases. If it ever is, add that phase."


def _slides_in_a_trench(place: Place) -> bool:
    zone = place.stretch.zone
    return bool(zone and zone.trench_depth) and place.checks["morison"].verdict == Verdict.FAIL


def _other_method_fails(place: Place) -> bool:
    return any(check.verdict == Verdict.FAIL for name, check in place.checks.items() if name != "sinking")


def _where(places: Sequence[Place], display: Display) -> str:
    names = (f'zone "{p.stretch.name}" at {display.quantity(p.stretch.depth, "m", 1)} depth' for p in places)
    return listing(list(dict.fromkeys(names)), 3)
