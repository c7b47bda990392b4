"""Puts a response through every check of a span."""

from pipespan.assessment.fatigue import with_fatigue
from pipespan.assessment.site import Site
from pipespan.assessment.spans import screening
from pipespan.assessment.spans.global_buckling import GLOBAL_BUCKLING, check_global_buckling
from pipespan.assessment.spans.loads import Loads
from pipespan.assessment.spans.local_buckling import LOCAL_BUCKLING, check_local_buckling
from pipespan.assessment.spans.storm_moments import extreme_moments
from pipespan.assessment.spans.stress import check_stress, stress_formula
from pipespan.results.check import Check, by_name
from pipespan.results.response import Response
from pipespan.results.span import Assessment


def assess(site: Site, response: Response, *, closed_form: bool = False) -> Assessment:
    """Every check on a response."""
    phase = site.section.phase
    loads = Loads(response.kp, response.moment, response.axial_force, extreme_moments(site, response))
    doubt = site.missing_flow(phase.storm) or phase.missing
    checks = by_name(
        *screening.check_screening(site, response),
        *screening.check_avoidance(site, response),
        check_local_buckling(site.steel, loads)[0].unless(doubt),
        check_stress(site.steel, loads).check.unless(doubt),
        check_global_buckling(site.force, response.critical_force),
    )
    return with_fatigue(site, Assessment(response, checks), closed_form=closed_form)


def unsolved(site: Site, reason: str, cause: Check | None = None) -> Assessment:
    """A span that has no response. It fails with the reason, unless `cause` gives the stability check."""
    formulas = (
        screening.INLINE_SCREENING,
        screening.CROSSFLOW_SCREENING,
        screening.DIRECT_WAVE,
        screening.INLINE_AVOIDANCE,
        screening.CROSSFLOW_AVOIDANCE,
        LOCAL_BUCKLING,
        stress_formula(site.steel),
    )
    checks = [formula.not_assessed("the span has no response") for formula in formulas]
    return Assessment(None, by_name(*checks, cause or GLOBAL_BUCKLING.failed(reason)), reason)
