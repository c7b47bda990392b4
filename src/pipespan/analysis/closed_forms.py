"""Hands the closed forms' responses to the checks, or says why the formulas give none."""

from collections.abc import Sequence
from dataclasses import replace

from pipespan import intervals
from pipespan.assessment.batch import in_batches, in_parts, together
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
from pipespan.model import along
from pipespan.model.axial_force import force_before_sag
from pipespan.model.case import Case
from pipespan.model.pipe import Pipe
from pipespan.results.span import Assessment
from pipespan.wording import kp_range


def assess_closed_forms(sites: Sequence[Site]) -> list[Assessment]:
    """Every check on the closed forms' responses. They know one section, so they take a span's least favourable."""
    of_pipes: dict[tuple[int, Pipe], Case] = {}
    by_part = in_parts([_one_section_each(site, of_pipes) for site in sites], _closed_forms)
    return [max(found, key=_unfavourable) if len(found) > 1 else found[0] for found in by_part]


def _one_section_each(site: Site, of_pipes: dict[tuple[int, Pipe], Case]) -> list[Site]:
    """The span with each of its sections all along it. Spans share the cases in `of_pipes`, and so share a batch."""
    case, span, phase = site.case, site.span, site.section.phase
    if not case.sections and not case.loads:
        return [site]
    parts, found = along.stretches(case, span.kp_start, span.kp_end), []
    loaded = any(intervals.reaches(one, span.kp_start, span.kp_end) for one in along.loads_in(case, phase))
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
