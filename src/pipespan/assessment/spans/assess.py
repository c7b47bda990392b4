"""Puts a response through every check of a span."""

from dataclasses import replace

from pipespan.assessment.fatigue import FATIGUE_BOUND, check_fatigue_bound, with_fatigue
from pipespan.assessment.site import Site
from pipespan.assessment.spans import screening
from pipespan.assessment.spans.global_buckling import GLOBAL_BUCKLING, check_global_buckling
from pipespan.assessment.spans.loads import Loads
from pipespan.assessment.spans.local_buckling import LOCAL_BUCKLING, check_local_buckling
from pipespan.assessment.spans.margins import with_stiffness_margins
from pipespan.assessment.spans.storm_moments import Extremes, extreme_moments
from pipespan.assessment.spans.stress import check_stress, stress_formula
from pipespan.assessment.spans.unevenness import with_unevenness
from pipespan.results.check import Check, Verdict, by_name
from pipespan.results.response import Response
from pipespan.results.span import Assessment


def assess(site: Site, response: Response, *, closed_form: bool = False) -> Assessment:
    """Every check on a response."""
    inline, crossflow, direct_wave = screening.check_screening(site, response)
    checks = by_name(
        inline,
        crossflow,
        direct_wave,
        check_fatigue_bound(site, response, direct_wave, closed_form=closed_form),
        *screening.check_avoidance(site, response),
        *(check if closed_form else with_unevenness(site, check) for check in _check_strength(site, response)),
        check_global_buckling(site.closed_form_force if closed_form else site.force, response.critical_force),
    )
    found = with_fatigue(site, Assessment(response, checks), closed_form=closed_form)
    return found if closed_form else with_stiffness_margins(site, found)


def _check_strength(site: Site, response: Response) -> list[Check]:
    """Linear theory may understate waves that break, so there the span must bear a multiple of their load."""
    phase, extremes = site.section.phase, extreme_moments(site, response)

    def under(extremes: Extremes) -> list[Check]:
        loads = Loads(
            response.kp, response.moment, response.axial_force, extremes, response.point_load, response.plan_moment
        )
        return [check_local_buckling(site.steel, loads)[0], check_stress(site.steel, loads).check]

    checks, storm = under(extremes), site.zone.state(phase.storm) if site.zone else None
    if storm and storm.hs > site.case.coefficients["breaking_sea_ratio"] * site.span.depth:
        factor = site.case.coefficients["breaking_load_factor"]
        note = f"the highest waves break here, so M_W is {factor:g} times that of linear theory"
        reason = (
            f"the highest waves break here, and it cannot bear {factor:g} times their linear load: shorten the span"
        )
        bounds = under(extremes._replace(inline_direct=factor * extremes.inline_direct))
        checks = [
            check if check.verdict == Verdict.FAIL else replace(bound, notes=(*bound.notes, note)).as_bound(reason)
            for check, bound in zip(checks, bounds, strict=True)
        ]
    return [check.unless(site.missing_flow(phase.storm) or phase.missing) for check in checks]


def unsolved(site: Site, reason: str, cause: Check | None = None) -> Assessment:
    """A span that has no response. It fails with the reason, unless `cause` gives the stability check."""
    formulas = (
        screening.INLINE_SCREENING,
        screening.CROSSFLOW_SCREENING,
        screening.DIRECT_WAVE,
        FATIGUE_BOUND,
        screening.INLINE_AVOIDANCE,
        screening.CROSSFLOW_AVOIDANCE,
        LOCAL_BUCKLING,
        stress_formula(site.steel),
    )
    checks = [formula.not_assessed("the span has no response") for formula in formulas]
    return Assessment(None, by_name(*checks, cause or GLOBAL_BUCKLING.failed(reason)), reason)
