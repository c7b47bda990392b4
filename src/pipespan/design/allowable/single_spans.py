"""Single spans, assessed just as a surveyed span is, and remembered so that searches share them."""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property
from typing import Literal

import numpy as np

from pipespan.analysis.phase_parts import bare_result
from pipespan.analysis.phases import assess_phases
from pipespan.analysis.span_results import span_result
from pipespan.assessment.fatigue import over_the_life
from pipespan.assessment.site import Site
from pipespan.assessment.spans.assess import unsolved
from pipespan.design.searching import without_closed_forms
from pipespan.errors import PipespanError
from pipespan.model.axial_force import restrained_force
from pipespan.model.case import Case
from pipespan.model.layout import Span
from pipespan.model.phase import Phase
from pipespan.results.allowable import Conditions
from pipespan.results.phase import PhaseResult
from pipespan.results.span import Assessment

Method = Literal["fe", "dnv"]


def single_span_case(case: Case, conditions: Conditions, length: float) -> Case:
    """The case with one span alone, and with the pipe, the soil and the zone of the conditions all around it."""
    zone = next(zone for zone in case.metocean if zone.name == conditions.zone)
    forces, start = dict(conditions.forces), conditions.kp - length / 2
    span = Span(
        "the allowable span", start, length, conditions.gap, conditions.depth, conditions.ends, conditions.trench_depth
    )
    return replace(
        case,
        soils=(replace(case.soils[conditions.soil], kp_end=np.inf),),
        metocean=(replace(zone, kp_start=-np.inf, kp_end=np.inf),),
        phases=tuple(
            replace(phase, effective_axial_force=forces.get(phase.name, phase.effective_axial_force))
            for phase in case.phases
        ),
        spans=(span,),
        pipe=conditions.pipe or case.pipe,
        sections=(),
        loads=(),
        route=None,
        surveys=None,
        supports=(),
        crossed=(),
    )


def single_span_site(case: Case, phase: Phase) -> Site:
    """The one span of such a case, in its surroundings."""
    span = case.spans[0]
    force = float(restrained_force(case, phase, span.kp_middle, span.depth))
    return Site(case, case.section(phase), span, span.gap, span.length, force)


class SingleSpans:
    """Fatigue sums over the phases, so with it a run covers the phase that is asked for and those before it.

    `assumptions` are those that the finite element runs made.
    """

    def __init__(self, case: Case) -> None:
        self.case = case
        self.assumptions: dict[str, None] = {}
        self._known: dict[tuple[Method, str, Conditions], dict[float, Assessment]] = defaultdict(dict)

    @cached_property
    def without_fatigue(self) -> "SingleSpans":
        """The runs for the other checks, which are several times faster."""
        return SingleSpans(replace(self.case, fatigue=None)) if self.case.fatigue else self

    def known(self, method: Method, phase: str, conditions: Conditions) -> dict[float, Assessment]:
        """The lengths that have been assessed."""
        return self._known[method, phase, conditions]

    def assess(self, method: Method, phase: str, conditions: Conditions, length: float) -> Assessment:
        """The checks of a span. One that cannot be solved is not assessed."""
        known = self.known(method, phase, conditions)
        if length not in known:
            case = single_span_case(self.case, conditions, length)
            last = [one.name for one in case.phases].index(phase)
            phases = case.phases[0 if case.fatigue else last : last + 1]
            try:
                results = _by_elements(case, phases) if method == "fe" else _by_closed_form(case, phases)
            except (PipespanError, np.linalg.LinAlgError) as error:
                reason = f"the span could not be solved ({error})"
                checks = unsolved(single_span_site(case, case.phase(phase)), reason).checks
                open_ = {name: check.formula.not_assessed(reason) for name, check in checks.items()}
                known[length] = Assessment(None, open_, reason)
                return known[length]
            for name, result in results.items():
                self.known(method, name, conditions)[length] = getattr(result.spans[0], method)
                self.assumptions |= dict.fromkeys(result.assumptions)
        return known[length]


def _by_elements(case: Case, phases: tuple[Phase, ...]) -> dict[str, PhaseResult]:
    return assess_phases(without_closed_forms(case), only=[phase.name for phase in phases])


def _by_closed_form(case: Case, phases: tuple[Phase, ...]) -> dict[str, PhaseResult]:
    results = {}
    for phase in phases:
        site = single_span_site(case, phase)
        span = span_result(site, site.span.id, unsolved(site, "only the closed forms were asked for"))
        results[phase.name] = bare_result(site.section, site.force, spans=(span,))
    return over_the_life(case, results) if case.fatigue else results
