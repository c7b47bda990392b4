"""Lays the pipe, and takes it through its phases in order."""

from collections.abc import Iterator

import numpy as np

from pipespan.analysis.phase_notes import floats_message, phase_result
from pipespan.analysis.route.model import RouteModel
from pipespan.analysis.route.outcome import route_outcome
from pipespan.arrays import Floats
from pipespan.assessment.spans.global_buckling import buckling_message
from pipespan.fem import mesh
from pipespan.fem.history import History, Upheaval, advance, laid
from pipespan.fem.newton import NotConverged, Unstable
from pipespan.fem.statics import solve_statics
from pipespan.model.axial_force import restrained_force
from pipespan.model.case import Case
from pipespan.model.layout import Route
from pipespan.model.section import Section
from pipespan.parallel import SERIAL, Workers
from pipespan.results.phase import PhaseResult
from pipespan.wording import kp_text


def assess_route(case: Case, route: Route, workers: Workers = SERIAL) -> list[PhaseResult]:
    """The results of every phase."""
    model, results, skipped = RouteModel(case, route), [], None
    for section, state in load_history(model, workers):
        if isinstance(state, str):
            results.append(phase_result(case, section, None, failure=state))
            skipped = section.phase.name
        else:
            notes = [f'it follows from the last stable state, since phase "{skipped}" has none'] * bool(skipped)
            results.append(route_outcome(model, section, state, notes, workers))
    return results


def load_history(model: RouteModel, workers: Workers = SERIAL) -> Iterator[tuple[Section, History | str]]:
    """Each phase's state, or why it has none. After a phase that fails, the history goes on from the one before."""
    history: History | None = None
    for number, phase in enumerate(model.case.phases):
        workers.report("Load history", number, len(model.case.phases))
        section = model.case.section(phase)
        problem = floats_message(section)
        if problem is None and number and history is None:
            problem = "the pipe could not be laid in the first phase"
        if problem is None:
            middles = mesh.midpoints(model.nodes)
            force = restrained_force(model.case, phase, middles, -model.route.seabed(middles))
            try:
                history = _next_state(model, section, force, history)
            except (Unstable, NotConverged) as error:
                problem = _explain(error, force, model)
        yield section, problem or history or ""
    workers.report("Load history", len(model.case.phases), len(model.case.phases))


def _next_state(model: RouteModel, section: Section, force: Floats, history: History | None) -> History:
    weight, free_ends = section.submerged_weight, model.route.ends == "free"
    if history is None:
        statics = solve_statics(model.beam, model.springs(), weight, force)
        if (levels := model.fit_supports(statics, section.phase.name)) is not None:
            statics = solve_statics(model.beam, model.springs(levels), weight, force)
        return laid(statics, free_ends)
    springs = history.statics.springs
    friction = model.friction(section, springs)
    history = advance(history, springs, friction, weight, force, section.diameter)
    if (levels := model.fit_supports(history.statics, section.phase.name)) is not None:
        history = advance(history, model.springs(levels), friction, weight, force, section.diameter)
    return history


def _explain(error: Unstable | NotConverged, force: Floats, model: RouteModel) -> str:
    if isinstance(error, Upheaval):
        message = buckling_message(error.start, error.end, error.force, None, "lifts off and buckles upward")
        return f"{error.share:.0%} of the way into the phase, {message}"
    position = error.position
    if isinstance(error, Unstable):
        restrained = np.interp(position, model.nodes[:-1], force)
        return (
            f"the pipe buckles near {kp_text(position)} (restrained axial force {restrained / 1e3:,.0f} kN). "
            "Check the temperature and the lay tension"
        )
    return f"the static solution did not converge near {kp_text(position)}. Check the profile and the supports there"
