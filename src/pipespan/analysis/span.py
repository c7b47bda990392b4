"""Spans' results: the checks on their finite element responses, with those on the closed forms' beside them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import TypeVar

from pipespan.analysis.sections import by_section
from pipespan.assessment.batch import in_batches, together
from pipespan.assessment.fatigue import across_zones, worst_of
from pipespan.assessment.site import Site
from pipespan.assessment.spans.assess import COVERED, assess, unsolved
from pipespan.assessment.spans.global_buckling import GLOBAL_BUCKLING, check_global_buckling
from pipespan.mechanics.closed_form import (
    ClosedForm,
    critical_force,
    each_span,
    evaluate,
    outside_limits,
    respond_each,
    working_of,
)
from pipespan.mechanics.given_modes import given_response, gives_modes
from pipespan.model import along
from pipespan.model.axial_force import force_before_sag
from pipespan.model.case import Case
from pipespan.model.pipe import Pipe
from pipespan.results.response import Response
from pipespan.results.span import Assessment, Flow, SpanResult
from pipespan.wording import kp_range

_Part = TypeVar("_Part")
_Found = TypeVar("_Found")

_NOT_ASKED = Assessment(None, {}, "it was not asked for")


def assess_closed_forms(sites: Sequence[Site]) -> list[Assessment]:
    """Every check on the closed forms' responses. They know one section, so they take a span's least favourable."""
    of_pipes: dict[tuple[int, Pipe], Case] = {}
    by_part = _in_parts([_one_section_each(site, of_pipes) for site in sites], _closed_forms)
    return [max(found, key=_unfavourable) if len(found) > 1 else found[0] for found in by_part]


def _one_section_each(site: Site, of_pipes: dict[tuple[int, Pipe], Case]) -> list[Site]:
    """The span with each of its sections all along it. Spans share the cases in `of_pipes`, and so share a batch."""
    case, span, phase = site.case, site.span, site.section.phase
    if not case.sections and not case.loads:
        return [site]
    parts, found = along.stretches(case, span.kp_start, span.kp_end), []
    loaded = any(one.kp_start < span.kp_end and span.kp_start < one.kp_end for one in along.loads_in(case, phase))
    for start, end, pipe in parts:
        local = of_pipes.setdefault((id(case), pipe), along.of_pipe(case, pipe))
        notes = [f"its section changes, so the least favourable is used: that of {kp_range(start, end)}"] * (
            len(parts) > 1
        )
        notes += ["it carries loads or cover, whose weight and mass the formulas leave out"] * loaded
        force = None if site.restrained_force is None else force_before_sag(local, phase, span)
        notes = [*site.complications, *notes]
        found.append(
            replace(site, case=local, section=local.section(phase), complications=tuple(notes), restrained_force=force)
        )
    return found


def _unfavourable(found: Assessment) -> tuple[tuple[int, float], float]:
    return found.severity, -min(found.inline_frequencies, default=0.0)


def _closed_forms(sites: Sequence[Site]) -> list[Assessment]:
    hanging = [site for site in sites if site.free_length > 0 and site.section.submerged_weight > 0]
    solved = iter(in_batches(hanging, lambda indices: _solved([hanging[index] for index in indices])))
    return [
        unsolved(site, COVERED, GLOBAL_BUCKLING.not_assessed(COVERED))
        if site.free_length <= 0
        else next(solved)
        if site.section.submerged_weight > 0
        else unsolved(site, "the pipe floats")
        for site in sites
    ]


def _solved(sites: Sequence[Site]) -> list[Assessment]:
    """The closed forms of sites that are alike."""
    joint = together(sites)
    forms = evaluate(joint)
    responses, found = respond_each(joint, forms), []
    checked = iter(assess([(site, one) for site, one in zip(sites, responses, strict=True) if one], closed_form=True))
    for site, form, response in zip(sites, each_span(forms), responses, strict=True):
        assessment = next(checked) if response else _no_number(site, form)
        found.append(replace(assessment, outside_limits=outside_limits(site, form), working=working_of(site, form)))
    return found


def _no_number(site: Site, form: ClosedForm) -> Assessment:
    if -site.closed_form_force >= (critical := critical_force(form)):
        reason = "the span is past buckling, so the formulas give no number"
        return unsolved(site, reason, check_global_buckling(site.closed_form_force, critical))
    reason = "the fit for the effective length gives no number on this soil"
    return unsolved(site, reason, GLOBAL_BUCKLING.not_assessed(reason))


def assess_in_worst_zone(spans: Sequence[tuple[Site, str, Response]], closed_form: bool = True) -> list[SpanResult]:
    """A span on the border of metocean zones is assessed in each. One that is partly in none cannot pass."""

    def in_one_zone(parts: list[tuple[Site, str, Response]]) -> list[SpanResult]:
        found = assess_sections([(site, response) for site, _, response in parts])
        results = span_results(
            [(site, group, fe) for (site, group, _), fe in zip(parts, found, strict=True)], closed_form
        )
        return [_with_given(site, one, result) for (site, _, one), result in zip(parts, results, strict=True)]

    by_zone = _in_parts(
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
    by_part = _in_parts([list(by_section(*span)) for span in spans], assess)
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


def _in_parts(parts: list[list[_Part]], work: Callable[[list[_Part]], Iterable[_Found]]) -> list[list[_Found]]:
    """The outcomes of each span's parts, from work that is done on the parts of all the spans together."""
    found = iter(work(list(chain.from_iterable(parts))))
    return [list(islice(found, len(own))) for own in parts]
