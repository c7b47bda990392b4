"""The structural analysis of a case: each of its layouts goes through the load history, and is assessed."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial
from itertools import islice

from pipespan.analysis.phase_notes import with_notes
from pipespan.analysis.phase_parts import bare_result, joined
from pipespan.analysis.state_result import state_result, with_lift_off
from pipespan.analysis.trials import after_trials
from pipespan.assessment.low_gaps import without_low_gaps
from pipespan.assessment.resting import check_resting_pipe
from pipespan.assessment.spans.margins import with_slope_margins
from pipespan.assessment.spans.trials import with_given_modes
from pipespan.mechanics.contacts import Contacts
from pipespan.mechanics.lay_out import layouts_of
from pipespan.mechanics.layout import Layout
from pipespan.mechanics.load_history import load_history
from pipespan.mechanics.readings import Reading
from pipespan.mechanics.state import State
from pipespan.model.case import Case
from pipespan.parallel import SERIAL, Workers
from pipespan.results.phase import PhaseResult


def assess_phases(case: Case, workers: Workers = SERIAL, only: Collection[str] | None = None) -> dict[str, PhaseResult]:
    """The spans, supports and clearances in each phase, or `only` in some. With no spans or route, just the weights."""
    names = [phase.name for phase in case.phases if only is None or phase.name in only]
    layouts = layouts_of(case)
    if len(layouts) == 1:
        parts = [assess_layout(names, layouts[0], workers)]
    else:
        parts = workers.map(partial(assess_layout, names), layouts, "Spans") if layouts else []
    main = layouts[0].case if layouts else case
    order, results = {support.id: index for index, support in enumerate(case.supports)}, {}
    for phase in map(case.phase, names):
        section = main.section(phase)
        whole = (
            joined([part[phase.name] for part in parts]) if parts else bare_result(section, phase.effective_axial_force)
        )
        supports = tuple(sorted(whole.supports, key=lambda support: order[support.id]))
        route = whole.lines[0] if whole.route else None
        resting = whole.checks if whole.failure else check_resting_pipe(case, phase, route)
        sliding = {id: one for part in parts for id, one in part[phase.name].sliding.items()}
        whole = with_slope_margins(replace(whole, supports=supports, checks=resting, sliding=sliding))
        if any(support.fastened for support in case.supports):
            from pipespan.analysis.sliding import with_clamp_checks

            whole = with_clamp_checks(case, whole)
        results[phase.name] = with_notes(case, section, whole)
    return results


def assess_layout(names: Collection[str], layout: Layout, workers: Workers = SERIAL) -> dict[str, PhaseResult]:
    """The layout's part of the result of each named phase."""
    results, contacts, skipped, more = {}, {}, None, list[Reading]()
    needed = max((number for number, phase in enumerate(layout.case.phases, 1) if phase.name in names), default=0)
    for state in workers.ahead(islice(load_history(layout, workers), needed)):
        name = state.section.phase.name
        if isinstance(state, State):
            contacts[name] = Contacts(state)
        if name in names:
            result = state_result(layout, state, workers)
            results[name] = result = with_lift_off(result, contacts[name]) if name in contacts else result
            if isinstance(state, State) and state.touching.any():
                from pipespan.analysis.sliding import sliding_of

                sliding, readings = sliding_of(state)
                results[name] = result = replace(result, sliding=sliding)
                more += readings
            held = layout.case.loads or layout.buried is not None or state.section.phase.laterally_restrained
            if held and not layout.listed:
                from pipespan.analysis.upheaval import with_upheaval

                results[name] = result = with_upheaval(result, layout, state)
            if skipped and result.route:
                note = f'it follows from the last stable state, since phase "{skipped}" has none'
                results[name] = replace(result, warnings=(note, *result.warnings))
        if isinstance(state, State):
            # Every phase's state is held until the trials.
            state.forget_structure()
        else:
            skipped = name
    for name, found in contacts.items():
        # A surveyed span has no floor, so only a support can be lost from under it.
        may_lift = not layout.listed or (found.state.touching & ~layout.props.fastened).any()
        if name in results and may_lift and found.state.section.phase.kind == "operation":
            from pipespan.analysis.hot_line.cycles import with_cooling

            results[name], readings = with_cooling(results[name], found.state)
            more += readings
    if layout.plan is None:
        results = after_trials(layout, contacts, results, workers, more)
    else:
        from pipespan.analysis.hot_line import HotLine

        hot = HotLine(layout, {name: found.state for name, found in contacts.items()})
        results, readings = hot.with_trials(hot.with_history(results))
        results = hot.with_shared_life(after_trials(layout, contacts, results, workers, [*more, *readings]))
    results = {name: without_low_gaps(result, layout.bed.least_gap) for name, result in results.items()}
    if layout.case.analysis.verdict_from:
        return results
    return {name: replace(one, spans=tuple(map(with_given_modes, one.spans))) for name, one in results.items()}
