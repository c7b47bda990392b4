"""The structural analysis of a case, whichever way it describes its spans."""

from pipespan.analysis.phase_notes import phase_result
from pipespan.analysis.route.phases import assess_route
from pipespan.analysis.survey.phases import assess_survey
from pipespan.assessment.fatigue import over_the_life
from pipespan.model.case import Case
from pipespan.parallel import SERIAL, Workers
from pipespan.results.phase import PhaseResult


def assess_phases(case: Case, workers: Workers = SERIAL) -> dict[str, PhaseResult]:
    """Each phase's spans, supports and clearances. A case with neither spans nor a route gets its weights alone."""
    if case.route:
        results = assess_route(case, case.route, workers)
    elif case.spans:
        results = [assess_survey(case, phase, workers) for phase in case.phases]
    else:
        results = [phase_result(case, case.section(phase), phase.effective_axial_force) for phase in case.phases]
    return over_the_life(case, {result.name: result for result in results})
