"""One span's result: the checks on its finite element response, with those on the closed forms' beside them."""

from dataclasses import replace

from pipespan.analysis.sections import by_section
from pipespan.assessment.fatigue import across_zones, worst_of
from pipespan.assessment.site import Site
from pipespan.assessment.spans.assess import assess, unsolved
from pipespan.assessment.spans.global_buckling import GLOBAL_BUCKLING, check_global_buckling
from pipespan.mechanics.closed_form import critical_force, evaluate, outside_limits, respond
from pipespan.model import along
from pipespan.model.axial_force import force_before_sag
from pipespan.results.response import Response
from pipespan.results.span import Assessment, Flow, SpanResult
from pipespan.wording import kp_range

_COVERED = "the span lies wholly under cover"


def assess_closed_form(site: Site) -> Assessment:
    """Every check on the closed forms' response. They know one section, so they take the span's least favourable."""
    case, span, phase = site.case, site.span, site.section.phase
    if not case.sections and not case.loads:
        return _closed_form(site)
    parts, found = along.stretches(case, span.kp_start, span.kp_end), []
    loaded = any(one.kp_start < span.kp_end and span.kp_start < one.kp_end for one in along.loads_in(case, phase))
    for start, end, pipe in parts:
        local = along.of_pipe(case, pipe)
        notes = [f"its section changes, so the least favourable is used: that of {kp_range(start, end)}"] * (
            len(parts) > 1
        )
        notes += ["it carries loads or cover, whose weight and mass the formulas leave out"] * loaded
        force = None if site.restrained_force is None else force_before_sag(local, phase, span)
        notes = [*site.complications, *notes]
        one = replace(
            site, case=local, section=local.section(phase), complications=tuple(notes), restrained_force=force
        )
        found.append(_closed_form(one))
    return max(found, key=_unfavourable)


def _unfavourable(found: Assessment) -> tuple[tuple[int, float], float]:
    return found.governing.severity if found.governing else (1, 0.0), -min(found.inline_frequencies, default=0.0)


def _closed_form(site: Site) -> Assessment:
    if site.free_length <= 0:
        return unsolved(site, _COVERED, GLOBAL_BUCKLING.not_assessed(_COVERED))
    if site.section.submerged_weight <= 0:
        return unsolved(site, "the pipe floats")
    form = evaluate(site)
    response, critical = respond(site, form), critical_force(form)
    if response:
        assessment = assess(site, response, closed_form=True)
    elif -site.closed_form_force >= critical:
        reason = "the span is past buckling, so the formulas give no number"
        assessment = unsolved(site, reason, check_global_buckling(site.closed_form_force, critical))
    else:
        reason = "the fit for the effective length gives no number on this soil"
        assessment = unsolved(site, reason, GLOBAL_BUCKLING.not_assessed(reason))
    return replace(assessment, outside_limits=outside_limits(site, form))


def assess_in_worst_zone(site: Site, group: str, response: Response, closed_form: bool = True) -> SpanResult:
    """A span on the border of metocean zones is assessed in each. One that is partly in none cannot pass."""
    span = site.span
    zones = site.case.zones_between(span.kp_start, span.kp_end)
    sites = [replace(site, case=replace(site.case, metocean=(zone,))) for zone in zones] if len(zones) > 1 else [site]
    worst = across_zones([span_result(one, group, assess_sections(one, response), closed_form) for one in sites])
    covered = sum(min(zone.kp_end, span.kp_end) - max(zone.kp_start, span.kp_start) for zone in zones)
    if zones and covered < span.length - 1e-3:
        return worst.unless("part of the span lies in no metocean zone")
    return worst


def assess_sections(site: Site, response: Response) -> Assessment:
    """Every check on a response, each from the section in which it is worst."""
    found = [assess(*one) for one in by_section(site, response)]
    return replace(found[0] if len(found) == 1 else worst_of(found), response=response)


def span_result(site: Site, group: str, fe: Assessment, closed_form: bool = True) -> SpanResult:
    """The finite elements' assessment, with the closed forms' beside it."""
    span, flows = site.span, site.flows
    return SpanResult(
        id=span.id,
        kp_start=span.kp_start,
        length=span.length,
        gap=span.gap,
        depth=span.depth,
        group=group,
        zone=site.zone.name if site.zone else None,
        effective_axial_force=site.force,
        flow=Flow(site.gap, flows[100].current, flows[1].wave) if 100 in flows else None,
        fe=fe,
        dnv=assess_closed_form(site) if closed_form else Assessment(None, {}, "it was not asked for"),
        closed_form_force=site.closed_form_force,
    )
