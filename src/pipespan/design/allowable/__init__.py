"""The allowable span of each phase in each zone."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from pipespan.analysis.foundations import assess_with_foundations
from pipespan.assessment.spans.trials import TRIALS
from pipespan.design.allowable.conditions import (
    ASSUMED_GAPS,
    conditions_by_pipe,
    depths_in,
    gaps_in,
    lacking,
    spec_of,
    zones_of,
)
from pipespan.design.allowable.search import Search, only, rounded
from pipespan.design.allowable.single_spans import Method, SingleSpans, single_span_case, single_span_site
from pipespan.model.along import of_pipe
from pipespan.model.case import Case
from pipespan.model.sea import Zone
from pipespan.parallel import SERIAL, Workers
from pipespan.results.allowable import AllowableSpan, AllowableSpans, Conditions, Limit, Limits
from pipespan.results.case import Results
from pipespan.results.check import Check
from pipespan.results.span import Assessment
from pipespan.wording import entry_place

_CABLE_DIAMETERS = 200.0
_SWEPT_GAPS = (0.1, 0.4, 0.8, 2.0)
_SWEPT_DEPTHS = 4


class _Task(NamedTuple):
    """Phases that share their runs, and the conditions of one pipe in one zone."""

    phases: tuple[str, ...]
    candidates: list[Conditions]
    extents: tuple[tuple[float, float], ...] = ()

    def runs(self, case: Case) -> SingleSpans:
        pipe = self.candidates[0].pipe
        return SingleSpans(of_pipe(case, pipe) if pipe else case)


def allowable_spans(results: Results, workers: Workers) -> AllowableSpans | None:
    """The allowable spans that go with an analysis. None if they are turned off, or if the data do not suffice."""
    case = results.case
    # An inspection interval must not outlast the growth of a span to its allowable length.
    if not (spec_of(case).enabled or (case.surveys and case.risk)) or lacking(case):
        return None
    found = _search(results, workers, each_check=False)
    has_spans = bool(case.spans or case.route)
    return found if has_spans or any(span.limits.fe.passes_up_to for span in found.spans) else None


def design_span(case: Case, workers: Workers = SERIAL) -> Results:
    """The allowable spans in full: the first failure of each check, and how they change with gap and depth."""
    if problem := lacking(case):
        raise case.refusal(problem)
    results = Results(case, *assess_with_foundations(case, workers))
    found = _search(results, workers, each_check=True)
    return replace(results, allowable_spans=replace(found, spans=_with_sweeps(results, found.spans, workers)))


def _search(results: Results, workers: Workers, each_check: bool) -> AllowableSpans:
    case, zones = results.case, zones_of(results.case)
    tasks = [
        _Task((phase.name,), *found)
        for phase in case.phases
        for zone in zones
        # With fatigue, the place that is worst for another phase may be worst for the life.
        for found in conditions_by_pipe(results, zone, case.phases if case.fatigue else (phase,))
    ]
    found = workers.map(partial(_solve, case.without_tables(), each_check), tasks, "Allowable spans")
    spans = [span for some, _ in found for span in some]
    # A case with spans of its own has stated what their analysis assumes.
    made = [] if case.spans or case.route else [text for _, texts in found for text in texts]
    return AllowableSpans(
        tuple(spans),
        assumptions=tuple(dict.fromkeys([*_assumptions(results, zones), *made])),
        warnings=tuple(
            f'Zone "{zone.name}" has no allowable span, since the case gives no depth for it.'
            for zone in case.metocean
            if zone not in zones and not case.route
        ),
    )


def _new_search(runs: SingleSpans, phase: str) -> Search:
    case = runs.case
    diameter = case.section(case.phase(phase)).diameter
    return Search(
        runs, phase, diameter, spec_of(case).greatest_length or rounded(_CABLE_DIAMETERS * diameter, math.floor)
    )


def _solve(case: Case, each_check: bool, task: _Task) -> tuple[list[AllowableSpan], list[str]]:
    runs = task.runs(case)
    spans = [_allowable(_new_search(runs, phase), task.candidates, each_check) for phase in task.phases]
    return [replace(span, extents=task.extents) for span in spans], list(runs.assumptions)


def _allowable(search: Search, candidates: Sequence[Conditions], each_check: bool) -> AllowableSpan:
    runs, phase = search.runs, search.phase
    limits, checks, titles = search.least(candidates, walk_all=each_check), {}, {}
    if each_check:
        for name, check in _at_limit(search, limits).checks.items():
            if name not in ("direct_wave", TRIALS.name):
                checks[name], titles[name] = _first_failure(search, check, candidates, limits), check.formula.title
        # The lengths that were run for single checks may have met a failure that the first walk stepped over.
        limits = search.least(candidates, walk_all=True)
    conditions, found = limits.fe.conditions, _at_limit(search, limits)
    at_length, waves_open = tuple(found.deciding_checks), limits.fe.passes_up_to is not None and found.wave_fatigue_open
    case = single_span_case(runs.case, conditions, search.bound)
    force = single_span_site(case, case.phase(phase)).force
    return AllowableSpan(phase, conditions.zone, limits, force, search.bound, at_length, waves_open, checks, titles)


def _first_failure(search: Search, check: Check, candidates: Sequence[Conditions], whole: Limits) -> Limits:
    """The limits of one check. `search` gets to know any length at which it fails before the limits of the `whole`."""
    runs = search.runs
    shared = check.name == "fatigue" or any(
        limit.check and limit.check.name == check.name for limit in (whole.fe, whole.dnv)
    )
    found = replace(search, runs=runs if shared else runs.without_fatigue, select=only(check)).least(candidates)
    pairs: dict[Method, tuple[Limit, Limit]] = {"fe": (found.fe, whole.fe), "dnv": (found.dnv, whole.dnv)}
    for method, (own, every) in pairs.items():
        if own.next_length and own.next_length <= (every.passes_up_to or 0.0):
            runs.assess(method, search.phase, own.conditions, own.next_length)
    return found


def _at_limit(search: Search, limits: Limits) -> Assessment:
    conditions = limits.fe.conditions
    length = limits.fe.passes_up_to or search.shortest("fe", conditions)
    return search.runs.assess("fe", search.phase, conditions, length)


def _with_sweeps(results: Results, spans: Sequence[AllowableSpan], workers: Workers) -> tuple[AllowableSpan, ...]:
    """Each sweep changes one of the conditions that govern, and passes through them."""
    sweeps = [_sweeps(results, span.limits.fe.conditions) for span in spans]
    wanted: dict[Conditions, dict[str, None]] = {}
    for span, (by_gap, by_depth) in zip(spans, sweeps, strict=True):
        for conditions in (*by_gap, *by_depth):
            wanted.setdefault(conditions, {})[span.phase] = None
    tasks = [_Task(tuple(phases), [conditions]) for conditions, phases in wanted.items()]
    solved = workers.map(partial(_sweep_point, results.case.without_tables()), tasks, "Against gap and depth")
    found = dict(zip(wanted, solved, strict=True))
    return tuple(
        replace(
            span,
            by_gap=tuple(found[conditions][span.phase] for conditions in by_gap),
            by_depth=tuple(found[conditions][span.phase] for conditions in by_depth),
        )
        for span, (by_gap, by_depth) in zip(spans, sweeps, strict=True)
    )


def _sweeps(results: Results, governing: Conditions) -> tuple[list[Conditions], list[Conditions]]:
    case = results.case
    zone = next(zone for zone in case.metocean if zone.name == governing.zone)
    diameter, depths = case.section(case.phases[0]).diameter, depths_in(case, zone)
    gaps = {governing.gap, *gaps_in(results, zone)[-1:], *(round(ratio * diameter, 2) for ratio in _SWEPT_GAPS)}
    swept = np.geomspace(min(*depths, 0.75 * governing.depth), max(*depths, 2 * governing.depth), _SWEPT_DEPTHS)
    return (
        [replace(governing, gap=gap) for gap in sorted(gaps)],
        [replace(governing, depth=depth) for depth in sorted({governing.depth, *map(rounded, swept.tolist())})],
    )


def _sweep_point(case: Case, task: _Task) -> dict[str, Limits]:
    runs = task.runs(case)
    return {phase: _new_search(runs, phase).least(task.candidates) for phase in reversed(task.phases)}


def _assumptions(results: Results, zones: Sequence[Zone]) -> Iterator[str]:
    case, spec = results.case, spec_of(results.case)
    if spec.gap is None:
        ratios = ", ".join(f"{ratio:g}" for ratio in ASSUMED_GAPS)
        among = "the zone's gaps" if gaps_in(results, zones[0]) else f"{ratios} diameters, since no gap is known"
        yield f"allowable_span.gap = the least favourable of {among} (default)"
    if spec.depth is None:
        yield "allowable_span.depth = the least of the zone's depths, and the greatest if 100 m more (default)"
    if spec.greatest_length is None:
        yield f"allowable_span.greatest_length = {_CABLE_DIAMETERS:.0f} diameters (default)"
    force = "the axial force of a surveyed span, and also holding the route's own least force if that is lower"
    yield (
        "The allowable span is a single span on level shoulders, on the least favourable soil of its zone and where "
        f"that has the most compression, with {force if case.route else 'the axial force of a surveyed span'}."
    )
    if case.sections:
        yield "Each pipe has its own allowable span, and one more for the worst corrosion_loss and scf that it has."
    if case.loads:
        yield "The allowable span carries none of the case's loads, and does not hold for a span that does."
    for number, soil in enumerate(() if case.spans or case.route else case.soils, 1):
        if soil.static_stiffness is None:
            place = entry_place("soil", number, len(case.soils))
            static = soil.springs(case.section(case.phases[0])).static
            yield f'{place}.static_stiffness = "{static / 1e3:g} kN/m^2" (middle of the range for {soil.type})'
