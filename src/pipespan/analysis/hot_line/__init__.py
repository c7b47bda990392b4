"""What movement in plan adds to the results of a route: a shutdown of its buckles, and their trials."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from pipespan.analysis.hot_line.cycles import Cycle, cycle_of, cycled_phase, new_spans, span_readings, with_cycle
from pipespan.analysis.hot_line.route_checks import (
    checks_of,
    cut_short,
    unless_the_ends_matter,
    with_checks,
    with_trials,
)
from pipespan.analysis.upheaval import unseen_prop
from pipespan.assessment.buckles.movement import ELASTIC_STEEL
from pipespan.assessment.buckles.shutdowns import DEFAULT_WELD, after_shutdowns
from pipespan.mechanics.buckles import moved_stretches
from pipespan.mechanics.layout import Layout
from pipespan.mechanics.plan_readings import plan_readings
from pipespan.mechanics.readings import Reading
from pipespan.mechanics.state import State
from pipespan.mechanics.unsolved import Unsolved
from pipespan.results.check import Verdict, governing
from pipespan.results.phase import PhaseResult
from pipespan.results.span import Trial
from pipespan.wording import kp_range, kp_text, listing


class HotLine:
    """Takes the results of a route that moves in plan through a shutdown, and through its trials."""

    def __init__(self, layout: Layout, states: Mapping[str, State]) -> None:
        self.layout, self.states, self.cycled, self.cycle = layout, states, cycled_phase(layout), Cycle()

    def with_history(self, results: Mapping[str, PhaseResult]) -> dict[str, PhaseResult]:
        """The results with the shutdown, and with the doubt that yield in one phase leaves in those after it."""
        found, yielded = dict(results), None
        for name, result in results.items():
            if result.route is None:
                continue
            state = self.states[name]
            found[name] = result = unless_the_ends_matter(self._with_notes(result, state), state)
            if name == self.cycled:
                self.cycle = cycle_of(state)
                found[name] = result = with_cycle(result, self.cycle)
            assert result.route is not None
            elastic = result.route.checks.get(ELASTIC_STEEL.name)
            if elastic and yielded:
                found[name] = with_checks(result, {elastic.name: elastic.unless(yielded)})
            elif elastic and elastic.is_obstacle:
                yielded = f'in phase "{name}" {elastic.reason}'
        return found

    def with_trials(self, results: Mapping[str, PhaseResult]) -> tuple[dict[str, PhaseResult], list[Reading]]:
        """The results with the trials of their checks along the pipe, and those readings for their spans."""
        moving = [name for name in results if name in self.states and self.states[name].plan]
        spans = any(span.verdict == Verdict.PASS for name in moving for span in results[name].spans)
        # A phase that has never compressed the pipe is the same under every reading.
        open_ = [name for name in moving if _passes(results[name]) and _was_compressed(self.states[name])]
        trials: dict[str, list[Trial]] = {name: [] for name in open_}
        readings, cycling, others = list[Reading](), span_readings(self.cycle), [*self.cycle.states.values()]
        for name, cure, states in plan_readings(self.layout, list(self.states.values())) if spans or open_ else ():
            for state in states:
                phase = state.section.phase.name
                if phase in moving and _was_compressed(self.states[phase]):
                    readings.append(Reading(name, cure, state))
                    others += [state] if isinstance(state, State) else []
                if phase in open_:
                    trial, cycle = self._trial(name, cure, state)
                    trials[phase].append(trial)
                    cycling, others = cycling + span_readings(cycle, name), [*others, *cycle.states.values()]
                    open_ = [other for other in open_ if other != phase or trial.verdict == Verdict.PASS]
            if not (spans or open_):
                break
        if self.cycled in open_:
            trials[self.cycled] += new_spans(results[self.cycled], cycling)
        tried = {name: _with_pushes(with_trials(one, trials.get(name, ())), others) for name, one in results.items()}
        return tried, readings + cycling

    def with_shared_life(self, results: Mapping[str, PhaseResult]) -> dict[str, PhaseResult]:
        """The results, in which the spans' fatigue leaves room for the shutdowns from their phase on."""
        found, shutdowns, reached = dict(results), self.cycle.shutdowns, False
        for name, result in results.items():
            reached = reached or name == self.cycled
            if shutdowns and reached:
                found[name] = replace(result, spans=tuple(after_shutdowns(span, shutdowns) for span in result.spans))
        return found

    def _with_notes(self, result: PhaseResult, state: State) -> PhaseResult:
        """The imperfections that were assumed, and the curves out of which tension has pulled the pipe."""
        assumed, case, stretches = self.layout.plan.assumed if self.layout.plan else (), self.layout.case, []
        offsets = [f"{abs(one.amplitude):.2f} m over {one.length:.0f} m at {kp_text(one.kp)}" for one in assumed]
        lines = (
            [f"route.out_of_straightness = {listing(offsets)} (default, where it would lie straight)"]
            if assumed
            else []
        )
        if result.buckles and case.fatigue is None and result.name == self.cycled:
            lines.append(f"fatigue.sn_curve = {DEFAULT_WELD.curve_name} (default, for shutdowns)")
        for start, end in moved_stretches(state).tolist():
            stretches += [] if any(start <= buckle.kp <= end for buckle in result.buckles) else [kp_range(start, end)]
        pulled = [f"tension pulls the pipe sideways out of its curve at {listing(stretches)}"] if stretches else []
        return replace(result, assumptions=tuple(lines), warnings=(*result.warnings, *pulled))

    def _trial(self, name: str, cure: str, state: State | Unsolved) -> tuple[Trial, Cycle]:
        """The worst check along the pipe under a reading, and the reading's own shutdown."""
        checks, cycle, prop = list(checks_of(state)), Cycle(), None
        if isinstance(state, State):
            if state.section.phase.name == self.cycled and not any(check.is_obstacle for check in checks):
                cycle = cycle_of(state)
            prop = unseen_prop(state)
        check = governing([*checks, *cycle.checks.values(), *([prop] if prop and prop.is_obstacle else [])])
        assert check is not None
        if not check.is_obstacle and (short := cut_short(state)):
            check, cure = check.unless(short), short
        return Trial(name, check.utilisation, check.verdict, check, cure), cycle


def _passes(result: PhaseResult) -> bool:
    checks = [*(result.route.checks.values() if result.route else ()), *(c.checks["clearance"] for c in result.crossed)]
    return not any(check.is_obstacle for check in checks)


def _was_compressed(state: State) -> bool:
    sway = state.history.sway
    return sway is not None and min(sway.least_force.min(), state.history.loads.restrained.min()) < 0


def _with_pushes(result: PhaseResult, others: Sequence[State]) -> PhaseResult:
    """The result, in which each support's sideways force has what any other state of its phase adds to it."""
    sliding, own = dict(result.sliding), {one.id: abs(one.lateral_force) for one in result.supports}
    for one in (one for state in others if state.section.phase.name == result.name for one in state.supports):
        if held := sliding.get(one.id):
            more = max(abs(one.lateral_force) - own[one.id] - held.in_trials, 0.0)
            force = None if held.force is None else held.force + more
            sliding[one.id] = replace(held, force=force, in_trials=held.in_trials + more)
    return replace(result, sliding=sliding)
