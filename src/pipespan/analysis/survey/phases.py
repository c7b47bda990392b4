"""All surveyed spans of a case, phase by phase."""

from functools import partial

from pipespan.analysis.phase_notes import floats_message, phase_result
from pipespan.analysis.span import span_result
from pipespan.analysis.survey.groups import interacting, span_forces
from pipespan.analysis.survey.solve import GroupResult, assess_group
from pipespan.assessment.site import Site
from pipespan.assessment.spans.assess import unsolved
from pipespan.model.case import Case
from pipespan.model.phase import Phase
from pipespan.parallel import Workers
from pipespan.results.phase import PhaseResult


def assess_survey(case: Case, phase: Phase, workers: Workers) -> PhaseResult:
    """The surveyed spans in one phase."""
    section = case.section(phase)
    forces = span_forces(case, section, case.spans).tolist()
    if reason := floats_message(section):
        sites = [Site(case, section, s, s.gap, s.length, force) for s, force in zip(case.spans, forces, strict=True)]
        spans = tuple(span_result(site, site.span.id, unsolved(site, reason)) for site in sites)
        return phase_result(case, section, min(forces), spans=spans, failure=reason)
    groups, found = interacting(case, section, case.spans), GroupResult()
    for result in workers.map(partial(assess_group, case.without_tables(), section), groups, f"Spans: {phase.name}"):
        found.extend(result)
    order = {support.id: index for index, support in enumerate(case.supports)}
    supports = tuple(sorted(found.supports, key=lambda support: order[support.id]))
    return phase_result(
        case, section, min(forces), spans=tuple(found.spans), lines=tuple(found.lines), supports=supports
    )
