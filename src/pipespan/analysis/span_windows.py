"""From a pipe in equilibrium to the checks on its spans, one window of modes at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from pipespan.analysis.span_results import assess_in_worst_zone, span_result
from pipespan.assessment.fatigue import fastest_flow
from pipespan.assessment.site import Site, site_of
from pipespan.assessment.spans.assess import buckled, unsolved
from pipespan.errors import SolutionError
from pipespan.mechanics.free_spans import FoundSpans
from pipespan.mechanics.span_modes import Buckled, responses
from pipespan.mechanics.state import State
from pipespan.mechanics.windows import Window, windows
from pipespan.model import along
from pipespan.parallel import SERIAL, Workers
from pipespan.results.response import Response
from pipespan.results.span import Assessment, SpanResult

# Modes are sought at least up to the frequency at which this speed has a reduced velocity of 1.
_LEAST_SPEED = 2.0
# Screening can ask for 2.6 times the frequency of U / D.
_SPEED_MARGIN = 2.6
# On a route with more spans, a short one is screened on a bound far above what the flow can excite.
FEW_SPANS = 40
# Windows are put together until they hold this many spans, whose checks are then made at once.
_LOT = 48


class _Wanted(NamedTuple):
    """A span to assess, and the place of its stretch in a window's core."""

    site: Site
    group: str
    place: int


class _Task(NamedTuple):
    """A window, and the spans to assess in it. With `every_span`, modes are sought until each has its own."""

    window: Window
    wanted: list[_Wanted]
    every_span: bool


def assess_spans(
    jobs: Sequence[tuple[State, FoundSpans]], workers: Workers = SERIAL, *, trial: bool = False
) -> list[list[SpanResult]]:
    """Modes and checks for the spans that were found in each state. A trial goes without the closed forms."""
    tasks = [task for state, found in jobs if found.spans for task in _tasks(state, found, trial)]
    if not tasks:
        return [[] for _ in jobs]
    name = "Trials" if trial else f"Modes and checks: {jobs[0][0].section.phase.name}"
    spans = chain.from_iterable(workers.map(partial(_assess_windows, not trial), _in_lots(tasks), name))
    return [list(islice(spans, len(found.spans))) for _, found in jobs]


def _tasks(state: State, found: FoundSpans, trial: bool) -> Iterator[_Task]:
    case = state.layout.case
    light, by_stretch = case.without_tables(), dict[int, list[tuple[Site, str]]]()
    for span, stretch, group in zip(found.spans, found.stretch_of, found.groups, strict=True):
        by_stretch.setdefault(stretch, []).append((site_of(span, light), group))
    every_span = not trial and (bool(state.layout.listed) or len(found.stretches) <= FEW_SPANS)
    for window in windows(case, state.structure, found.stretches):
        core = [index for index in window.core if window.first + index in by_stretch]
        wanted = [_Wanted(*one, place) for place, index in enumerate(core) for one in by_stretch[window.first + index]]
        if core:
            yield _Task(replace(window, core=core), wanted, every_span)


def _in_lots(tasks: Sequence[_Task]) -> list[list[_Task]]:
    """The lots do not depend on the number of workers, so neither does the rounding of any result."""
    lots: list[list[_Task]] = []
    for task in tasks:
        if not lots or sum(len(one.wanted) for one in lots[-1]) >= _LOT:
            lots.append([])
        lots[-1].append(task)
    return lots


def _assess_windows(closed_form: bool, tasks: Sequence[_Task]) -> list[SpanResult]:
    spans = [
        (one.site, one.group, found) for task in tasks for one, found in zip(task.wanted, _respond(task), strict=True)
    ]
    responding = [(site, group, found) for site, group, found in spans if isinstance(found, Response)]
    checked = iter(assess_in_worst_zone(responding, closed_form))
    return [
        next(checked) if isinstance(found, Response) else span_result(site, group, found)
        for site, group, found in spans
    ]


def _respond(task: _Task) -> list[Response | Assessment]:
    """Each wanted span's response, or the assessment of one that has none."""
    window, wanted, every_span = task
    speed = max((flow.speed for one in wanted for flow in one.site.flows.values()), default=0.0)
    # Fatigue needs 1.43 times the frequency of U / D, at the fastest long-term flow.
    speed = max(speed, 0.6 * max(fastest_flow(one.site) for one in wanted))
    structure = window.structure
    sections = along.sections(structure.case, structure.section.phase, *structure.nodes[[0, -1]])
    up_to = max(_SPEED_MARGIN * speed, _LEAST_SPEED) / min(section.coated_diameter for section in sections)
    try:
        found = responses(window, up_to, every_span)
    except SolutionError as error:
        reason = f"the modes were not found: {error}"
        return [unsolved(one.site, reason) for one in wanted]
    return [
        buckled(site, one.critical_force) if isinstance(one := found[place], Buckled) else one
        for site, _, place in wanted
    ]
