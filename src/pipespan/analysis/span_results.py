"""Spans' results: the checks on their finite element responses, with those on the closed forms' beside them."""

from collections.abc import Sequence
from dataclasses import replace

from pipespan.analysis.closed_forms import assess_closed_forms
from pipespan.assessment.batch import in_parts
from pipespan.assessment.fatigue import across_zones, worst_of
from pipespan.assessment.site import Site
from pipespan.assessment.spans.assess import assess
from pipespan.mechanics.given_modes import given_response, gives_modes
from pipespan.mechanics.section_responses import by_section
from pipespan.results.response import Response
from pipespan.results.span import Assessment, Flow, SpanResult

_NOT_ASKED = Assessment(None, {}, "it was not asked for")


def assess_in_worst_zone(spans: Sequence[tuple[Site, str, Response]], closed_form: bool = True) -> list[SpanResult]:
    """A span on the border of metocean zones is assessed in each. One that is partly in none cannot pass."""

    def in_one_zone(parts: list[tuple[Site, str, Response]]) -> list[SpanResult]:
        found = assess_sections([(site, response) for site, _, response in parts])
        results = span_results(
            [(site, group, fe) for (site, group, _), fe in zip(parts, found, strict=True)], closed_form
        )
        return [_with_given(site, one, result) for (site, _, one), result in zip(parts, results, strict=True)]

    by_zone = in_parts(
        [[(one, group, response) for one in _one_zone_each(site)] for site, group, response in spans], in_one_zone
    )
    return [_if_covered(site, across_zones(found)) for (site, *_), found in zip(spans, by_zone, strict=True)]


def _with_given(site: Site, response: Response, result: SpanResult) -> SpanResult:
    """The result with the checks on the span's given frequencies, if it has any."""
    if not gives_modes(site):
        return result
    given = assess_sections([(site, given_response(site, response))])[0]
    return replace(result, given=given, verdict_from=site.case.analysis.verdict_from or "fe")


def _one_zone_each(site: Site) -> list[Site]:
    zones = site.case.zones_between(site.span.kp_start, site.span.kp_end)
    return [replace(site, case=replace(site.case, metocean=(zone,))) for zone in zones] if len(zones) > 1 else [site]


def _if_covered(site: Site, found: SpanResult) -> SpanResult:
    span = site.span
    zones = site.case.zones_between(span.kp_start, span.kp_end)
    covered = sum(min(zone.kp_end, span.kp_end) - max(zone.kp_start, span.kp_start) for zone in zones)
    if zones and covered < span.length - 1e-3:
        return found.unless("part of the span lies in no metocean zone")
    return found


def assess_sections(spans: Sequence[tuple[Site, Response]]) -> list[Assessment]:
    """Every check on each response, from the section in which that check is worst."""
    by_part = in_parts([list(by_section(*span)) for span in spans], assess)
    return [
        found[0] if len(found) == 1 and found[0].response is response else replace(worst_of(found), response=response)
        for (_, response), found in zip(spans, by_part, strict=True)
    ]


def span_result(site: Site, group: str, fe: Assessment) -> SpanResult:
    """The finite elements' assessment, with the closed forms' beside it."""
    return span_results([(site, group, fe)])[0]


def span_results(spans: Sequence[tuple[Site, str, Assessment]], closed_form: bool = True) -> list[SpanResult]:
    """`span_result` for each span."""
    closed_form = closed_form and all(site.case.analysis.closed_forms for site, *_ in spans)
    beside = assess_closed_forms([site for site, *_ in spans]) if closed_form else [_NOT_ASKED] * len(spans)
    return [
        SpanResult(
            id=site.span.id,
            kp_start=site.span.kp_start,
            length=site.span.length,
            gap=site.span.gap,
            depth=site.span.depth,
            group=group,
            zone=site.zone.name if site.zone else None,
            effective_axial_force=site.force,
            flow=Flow(site.gap, site.flows[100].current, site.flows[1].wave) if 100 in site.flows else None,
            fe=fe,
            dnv=dnv,
            closed_form_force=site.closed_form_force,
        )
        for (site, group, fe), dnv in zip(spans, beside, strict=True)
    ]
