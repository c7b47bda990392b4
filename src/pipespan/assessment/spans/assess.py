"""Puts a response through every check of a span."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pipespan.assessment.batch import Batch, in_batches
from pipespan.assessment.fatigue import FATIGUE_BOUND, check_fatigue_bound, for_fatigue, with_fatigue
from pipespan.assessment.site import Site
from pipespan.assessment.spans import screening
from pipespan.assessment.spans.global_buckling import GLOBAL_BUCKLING, buckling_message, check_global_buckling
from pipespan.assessment.spans.loads import Loads, loads_on
from pipespan.assessment.spans.local_buckling import LOCAL_BUCKLING, local_buckling_checks
from pipespan.assessment.spans.margins import with_stiffness_margins
from pipespan.assessment.spans.stress import stress_checks, stress_formula
from pipespan.assessment.spans.unevenness import with_unevenness
from pipespan.results.check import Check, Verdict, by_name
from pipespan.results.response import Response
from pipespan.results.span import Assessment

COVERED = "the span lies wholly under cover"
_OF_THE_FLOW = (
    screening.INLINE_SCREENING,
    screening.CROSSFLOW_SCREENING,
    screening.DIRECT_WAVE,
    FATIGUE_BOUND,
    screening.INLINE_AVOIDANCE,
    screening.CROSSFLOW_AVOIDANCE,
)


def assess(spans: Sequence[tuple[Site, Response]], *, closed_form: bool = False) -> list[Assessment]:
    """Every check on each response."""

    def alike(indices: list[int]) -> list[Assessment]:
        batch = Batch(*zip(*(spans[index] for index in indices), strict=True))
        return _assess(batch, closed_form) if batch.sites[0].free_length > 0 else _assess_covered(batch)

    return in_batches([site for site, _ in spans], alike, [len(response.kp) for _, response in spans])


def _assess(batch: Batch, closed_form: bool) -> list[Assessment]:
    screened, avoided, strength = screening.check_screening(batch), screening.check_avoidance(batch), _strength(batch)
    sites, in_fatigue = batch.sites, for_fatigue(batch, closed_form)
    bounds = check_fatigue_bound(in_fatigue, [direct_wave for *_, direct_wave in screened])
    found = []
    for span, (site, response) in enumerate(zip(sites, batch.responses, strict=True)):
        checks = by_name(
            *screened[span],
            bounds[span],
            *avoided[span],
            *(check if closed_form else with_unevenness(site, check) for check in strength[span]),
            check_global_buckling(site.closed_form_force if closed_form else site.force, response.critical_force),
        )
        found.append(Assessment(response, checks))
    found = with_fatigue(in_fatigue, found, closed_form=closed_form)
    return found if closed_form else list(map(with_stiffness_margins, sites, found))


def _assess_covered(batch: Batch) -> list[Assessment]:
    """Spans that the flow does not reach bear their static load alone."""
    steel, missing = batch.site.steel, batch.site.section.phase.missing
    kp, moment, force, point_load = map(batch.along, ("kp", "moment", "axial_force", "point_load"))
    loads = Loads(kp, moment, force, point_load=point_load)
    strength = zip(local_buckling_checks(steel, loads)[0], stress_checks(steel, loads)[0], strict=True)
    calm = [Check(formula, Verdict.PASS, notes=(COVERED,)) for formula in _OF_THE_FLOW]
    found = []
    for site, response, own in zip(batch.sites, batch.responses, strength, strict=True):
        buckling = check_global_buckling(site.force, response.critical_force)
        found.append(Assessment(response, by_name(*calm, *(check.unless(missing) for check in own), buckling)))
    return found


def _strength(batch: Batch) -> list[list[Check]]:
    """Linear theory may understate waves that break, so there the span must bear a multiple of their load."""
    site, phase = batch.site, batch.site.section.phase
    loads = loads_on(batch)

    def under(loads: Loads) -> list[Sequence[Check]]:
        return list(zip(local_buckling_checks(site.steel, loads)[0], stress_checks(site.steel, loads)[0], strict=True))

    checks, storm = under(loads), site.zone.state(phase.storm) if site.zone else None
    hs = storm.hs if storm else 0.0
    breaking = np.flatnonzero(hs > site.case.coefficients["breaking_sea_ratio"] * site.span.depth)
    if breaking.size:
        factor, sea = site.case.coefficients["breaking_load_factor"], loads.extremes
        note = f"the highest waves break here, so M_W is {factor:g} times that of linear theory"
        reason = (
            f"the highest waves break here, and it cannot bear {factor:g} times their linear load: shorten the span"
        )
        bounds = under(loads._replace(extremes=sea._replace(inline_direct=factor * sea.inline_direct)))
        for span in breaking:
            checks[span] = [
                check if check.verdict == Verdict.FAIL else replace(bound, notes=(*bound.notes, note)).as_bound(reason)
                for check, bound in zip(checks[span], bounds[span], strict=True)
            ]
    missing = site.missing_flow(phase.storm) or phase.missing
    return [[check.unless(missing) for check in own] for own in checks]


def unsolved(site: Site, reason: str, cause: Check | None = None) -> Assessment:
    """A span that has no response. It fails with the reason, unless `cause` gives the stability check."""
    formulas = (*_OF_THE_FLOW, LOCAL_BUCKLING, stress_formula(site.steel))
    checks = [formula.not_assessed("the span has no response") for formula in formulas]
    return Assessment(None, by_name(*checks, cause or GLOBAL_BUCKLING.failed(reason)), reason)


def buckled(site: Site, critical_force: float) -> Assessment:
    """The assessment of a span that has no stable state."""
    # Spans can buckle together at less than the force that was found for one of them, and then no number is known.
    critical = critical_force if critical_force < -site.force else None
    reason = buckling_message(site.span.kp_start, site.span.kp_end, site.force, critical)
    if critical is None:
        return unsolved(site, reason)
    check = GLOBAL_BUCKLING.check(-site.force, critical, S=site.force, Pcr=critical)
    return unsolved(site, reason, replace(check, reason=reason))
