"""Support foundations: the supports settle under the pipe, and every phase is assessed on them as they then stand."""

from pipespan.analysis.phases import assess_phases
from pipespan.model.case import Case
from pipespan.parallel import Workers
from pipespan.results.foundations import FoundationResults
from pipespan.results.phase import PhaseResult


def assess_with_foundations(case: Case, workers: Workers) -> tuple[dict[str, PhaseResult], FoundationResults | None]:
    """The phases after settlement, and the foundations. These are None if no support has one."""
    if any(support.foundation for support in case.supports):
        phases, foundations = _settled(case, workers)
    else:
        phases, foundations = assess_phases(case, workers), None
    if case.crossed:
        from pipespan.assessment.foundations.crossed_lines import with_crossed_lines

        phases = with_crossed_lines(case, phases, foundations)
    return phases, foundations


def _settled(case: Case, workers: Workers) -> tuple[dict[str, PhaseResult], FoundationResults | None]:
    from pipespan.analysis.foundations.reactions import as_laid, lowered
    from pipespan.analysis.foundations.settling import settle
    from pipespan.assessment.foundations.assess import assess_foundations
    from pipespan.assessment.foundations.founded import founded_supports

    founded = founded_supports(case)
    settlements, iterations = settle(case, founded, workers)
    phases = assess_phases(lowered(case, settlements), workers)
    return phases, assess_foundations(case, founded, phases, as_laid(case), settlements, iterations)
