"""From a pipe in equilibrium to the results of its spans."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from pipespan.analysis.span import assess_in_worst_zone, span_result
from pipespan.arrays import Floats
from pipespan.assessment.fatigue import fastest_flow
from pipespan.assessment.site import Site
from pipespan.assessment.spans.assess import unsolved
from pipespan.assessment.spans.global_buckling import GLOBAL_BUCKLING, buckling_message
from pipespan.assessment.spans.loads import Loads
from pipespan.assessment.spans.local_buckling import check_local_buckling
from pipespan.assessment.spans.stress import check_stress
from pipespan.assessment.steel import Steel
from pipespan.errors import SolutionError
from pipespan.fem import mesh
from pipespan.mechanics.span_modes import Buckled, responses
from pipespan.mechanics.structure import Structure
from pipespan.mechanics.windows import Window, windows
from pipespan.model.case import Case
from pipespan.parallel import SERIAL, Workers
from pipespan.results.check import Check, Verdict, by_name
from pipespan.results.span import Assessment, SpanResult
from pipespan.results.statics import Line

# Modes are sought at least up to the frequency at which this speed has a reduced velocity of 1.
_LEAST_SPEED = 2.0
# Screening can ask for 2.6 times the frequency of U / D.
_SPEED_MARGIN = 2.6


def assess_spans(
    structure: Structure, sites: Sequence[Site], groups: Sequence[str], every_span: bool, workers: Workers = SERIAL
) -> list[SpanResult]:
    """Modes and checks for all spans. With `every_span`, modes are sought until each has its own."""
    if not sites:
        return []
    case = sites[0].case
    stretches = np.array([(site.span.kp_start, site.span.kp_end) for site in sites])
    light = replace(case.without_tables(), supports=())
    tasks = [
        (window, [(replace(sites[window.first + i], case=light), groups[window.first + i]) for i in window.core])
        for window in windows(case, structure, stretches)
    ]
    name = f"Modes and checks: {structure.section.phase.name}"
    return [span for found in workers.map(partial(_assess_window, every_span), tasks, name) for span in found]


def buckled(site: Site, critical_force: float) -> Assessment:
    """The assessment of a span that has no stable state."""
    # Spans can buckle together at less than the force that was found for one of them.
    critical = min(critical_force, -site.force) if site.force < 0 else critical_force
    reason = buckling_message(site.span.kp_start, site.span.kp_end, site.force, critical)
    check = GLOBAL_BUCKLING.check(-site.force, critical, S=site.force, Pcr=critical)
    return unsolved(site, reason, replace(check, verdict=Verdict.FAIL, reason=reason))


def static_line(
    case: Case, structure: Structure, name: str, elevation: Floats, seabed: Floats, reaction: Floats, depth: Floats
) -> tuple[Line, dict[str, Check]]:
    """The state along the pipe, and the strength checks on it under static load."""
    section, kp, force = structure.section, mesh.stations(structure.nodes), mesh.from_elements(structure.force)
    steel, loads = Steel(case, section, kp, depth), Loads(kp, structure.moment, force)
    (local, local_utilisation), stress = check_local_buckling(steel, loads), check_stress(steel, loads)
    line = Line(
        name=name,
        surveyed=case.route is None,
        kp=kp,
        elevation=elevation,
        seabed=seabed,
        gap=np.maximum(elevation - seabed, 0.0) * (reaction <= 0),
        deflection=structure.sag,
        moment=structure.moment,
        shear=np.gradient(structure.moment, kp, edge_order=2),
        reaction=reaction,
        axial_force=force,
        stress=stress.combined,
        utilisation=np.maximum(local_utilisation, stress.utilisation),
    )
    return line, by_name(local.unless(section.phase.missing), stress.check.unless(section.phase.missing))


def _assess_window(every_span: bool, task: tuple[Window, list[tuple[Site, str]]]) -> list[SpanResult]:
    window, core = task
    speed = max((flow.speed for site, _ in core for flow in site.flows.values()), default=0.0)
    # Fatigue needs 1.43 times the frequency of U / D, at the fastest long-term flow.
    speed = max(speed, 0.6 * max(fastest_flow(site) for site, _ in core))
    up_to = max(_SPEED_MARGIN * speed, _LEAST_SPEED) / window.structure.section.diameter
    try:
        found = responses(window, up_to, every_span)
    except SolutionError as error:
        return [span_result(site, group, unsolved(site, f"the modes were not found: {error}")) for site, group in core]
    return [
        span_result(site, group, buckled(site, one.critical_force))
        if isinstance(one, Buckled)
        else assess_in_worst_zone(site, group, one)
        for (site, group), one in zip(core, found, strict=True)
    ]
