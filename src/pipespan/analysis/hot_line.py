"""What movement in plan adds to the results of a route: a shutdown of its buckles, and their trials."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from pipespan import intervals
from pipespan.analysis.along_pipe import clearances, static_line
from pipespan.analysis.failure_messages import failure_message
from pipespan.analysis.state_result import along_checks
from pipespan.analysis.upheaval import unseen_prop
from pipespan.assessment.buckles.movement import ELASTIC_STEEL, check_walking
from pipespan.assessment.buckles.shutdowns import DEFAULT_WELD, Shutdowns, after_shutdowns, check_shutdowns
from pipespan.assessment.spans.global_buckling import GLOBAL_BUCKLING
from pipespan.assessment.spans.margins import steep_place
from pipespan.assessment.spans.trials import check_trials
from pipespan.mechanics.buckles import buckles_of, moved_stretches
from pipespan.mechanics.layout import Layout
from pipespan.mechanics.load_history import shutdown_and_restart
from pipespan.mechanics.plan_readings import plan_readings
from pipespan.mechanics.readings import Reading
from pipespan.mechanics.state import State
from pipespan.mechanics.unsolved import Unsolved
from pipespan.results.check import Check, Verdict, governing, worst_by_name
from pipespan.results.phase import PhaseResult
from pipespan.results.span import Trial
from pipespan.wording import kp_range, kp_text, listing

_CYCLE = ("in a shutdown", "after a restart")
_LATER = "after further shutdowns"
_CYCLES_FOLLOWED = 3
# An end of the route matters once it has lost this share of the restrained compression.
_RELIEF = 0.05


class HotLine:
    """Takes the results of a route that moves in plan through a shutdown, and through its trials."""

    def __init__(self, layout: Layout, states: Mapping[str, State]) -> None:
        self.layout, self.states = layout, states
        operating = [phase for phase in layout.case.phases if phase.kind == "operation"]
        # A shutdown is followed from the last of the phases that compress the pipe most.
        hottest = min(reversed(operating), key=lambda phase: layout.restrained_force(phase).min(), default=None)
        self.cycled = hottest.name if hottest and layout.bed.plan and layout.bed.plan.shutdowns else None
        self.shutdowns: Shutdowns | None = None

    def with_history(self, results: Mapping[str, PhaseResult]) -> dict[str, PhaseResult]:
        """The results with the shutdown, and with the doubt that yield in one phase leaves in those after it."""
        found, yielded = dict(results), None
        for name, result in results.items():
            if result.route is None:
                continue
            found[name] = result = _unless_the_ends_matter(
                self._with_notes(result, self.states[name]), self.states[name]
            )
            if name == self.cycled:
                found[name] = result = self._with_shutdown(result, self.states[name])
            assert result.route is not None
            elastic = result.route.checks.get(ELASTIC_STEEL.name)
            if elastic and yielded:
                found[name] = _with_checks(result, {elastic.name: elastic.unless(yielded)})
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
        readings: list[Reading] = []
        for name, cure, states in plan_readings(self.layout, list(self.states.values())) if spans or open_ else ():
            for state in states:
                phase = state.section.phase.name
                if phase in moving and _was_compressed(self.states[phase]):
                    readings.append(Reading(name, cure, state))
                if phase in open_:
                    check, short = self._governing(state), _cut_short(state)
                    check, own = (check.unless(short), short) if short and not check.is_obstacle else (check, cure)
                    trials[phase].append(Trial(name, check.utilisation, check.verdict, check, own))
                    open_ = [other for other in open_ if other != phase or check.verdict == Verdict.PASS]
            if not (spans or open_):
                break
        return {name: _with_trials(result, trials.get(name, ())) for name, result in results.items()}, readings

    def with_shared_life(self, results: Mapping[str, PhaseResult]) -> dict[str, PhaseResult]:
        """The results, in which the spans' fatigue leaves room for the shutdowns from their phase on."""
        found, shutdowns, reached = dict(results), self.shutdowns, False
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

    def _with_shutdown(self, result: PhaseResult, state: State) -> PhaseResult:
        checks, self.shutdowns = self._cycle(state)
        result, shutdowns = _with_checks(result, checks), self.shutdowns
        if shutdowns is None:
            return result
        ranges = [
            shutdowns.stress_range[intervals.covering(shutdowns.kp, b.kp_start, b.kp_end)] for b in result.buckles
        ]
        buckles = [replace(b, stress_range=float(r.max())) for b, r in zip(result.buckles, ranges, strict=True)]
        return replace(result, buckles=tuple(buckles))

    def _cycle(self, state: State) -> tuple[dict[str, Check], Shutdowns | None]:
        """The worst of each check in a shutdown and a restart, and those on the range between them."""
        plan = self.layout.bed.plan
        if plan is None or not len(moved_stretches(state)):
            return {}, None
        later = shutdown_and_restart(state)
        found = [_when(check, when) for one, when in zip(later, _CYCLE, strict=False) for check in _checks(one)]
        cold, restarted = later[0], later[-1]
        if isinstance(restarted, State) and all(check.verdict == Verdict.PASS for check in found):
            found += _walking(state, restarted, plan.shutdowns)
        checks = worst_by_name(found)
        if not (isinstance(cold, State) and isinstance(restarted, State)):
            return checks, None
        before, between, after = (static_line(one)[0] for one in (state, cold, restarted))
        case = self.layout.case
        shutdowns = check_shutdowns(case, plan.shutdowns, (cold.section, between), (state.section, (before, after)))
        return checks | shutdowns.checks, shutdowns

    def _governing(self, state: State | Unsolved) -> Check:
        checks = list(_checks(state))
        if isinstance(state, State) and state.section.phase.name == self.cycled:
            checks += [] if any(check.is_obstacle for check in checks) else self._cycle(state)[0].values()
        prop = unseen_prop(state) if isinstance(state, State) else None
        worst = governing([*checks, *([prop] if prop and prop.is_obstacle else [])])
        assert worst is not None
        return worst


def _checks(state: State | Unsolved) -> Iterator[Check]:
    """All checks along the pipe and over the crossed lines."""
    if not isinstance(state, State):
        yield GLOBAL_BUCKLING.failed(failure_message(state))
        return
    line, checks = along_checks(state)
    yield from (check.unless(steep_place(line)) for check in checks.values())
    yield from (crossed.checks["clearance"] for crossed in clearances(state))


def _walking(first: State, restarted: State, count: int) -> list[Check]:
    """The checks after more shutdowns, if the pipe slides on a support."""
    diameter, before, done = first.section.diameter, first, 1
    if not any(one.touching and abs(one.lateral_movement) > diameter / 2 for one in restarted.supports):
        return []
    while done < min(count, _CYCLES_FOLLOWED):
        last = shutdown_and_restart(restarted)[-1]
        if not isinstance(last, State):
            return [_when(check, _LATER) for check in _checks(last)]
        before, restarted, done = restarted, last, done + 1
    case = first.layout.case
    supports = {support.id: replace(support, length=case.length_of(support)) for support in case.supports}
    moved = [
        (supports[now.id], then.lateral_movement, now.lateral_movement)
        for then, now in zip(before.supports, restarted.supports, strict=True)
        if now.touching
    ]
    walked = check_walking(moved, diameter, done, count)
    return [*(_when(check, _LATER) for check in _checks(restarted)), *([walked] if walked else [])]


def _cut_short(state: State | Unsolved) -> str | None:
    """Where the model is cut off and anchored, a buckle is spared the feed-in of the pipe beyond."""
    if not isinstance(state, State):
        return None
    plan, force, restrained = state.layout.bed.plan, state.statics.force, state.history.loads.restrained
    relieved = [end for end in (0, -1) if force[end] - restrained[end] > -_RELIEF * restrained.min() > 0]
    if plan is None or plan.ends_are_known or not (relieved and buckles_of(state, 0 * state.kp)):
        return None
    return (
        f"the buckles draw pipe from the end of the route at {kp_text(state.kp[relieved[0]])}: extend the route or, if "
        'the pipe cannot move there, give its ends = "anchored"'
    )


def _unless_the_ends_matter(result: PhaseResult, state: State) -> PhaseResult:
    if (reason := _cut_short(state)) is None:
        return result
    assert result.route is not None
    doubted = _with_checks(result, {name: check.unless(reason) for name, check in result.route.checks.items()})
    return replace(doubted, spans=tuple(span.unless(reason) for span in result.spans))


def _when(check: Check, when: str) -> Check:
    reason = f"{when}, {check.cause}" if check.is_obstacle else None
    return replace(check, notes=(*check.notes, when), reason=reason)


def _passes(result: PhaseResult) -> bool:
    checks = [*(result.route.checks.values() if result.route else ()), *(c.checks["clearance"] for c in result.crossed)]
    return not any(check.is_obstacle for check in checks)


def _was_compressed(state: State) -> bool:
    sway = state.history.sway
    return sway is not None and min(sway.least_force.min(), state.history.loads.restrained.min()) < 0


def _with_checks(result: PhaseResult, checks: Mapping[str, Check]) -> PhaseResult:
    """The result with more checks along the pipe. Of two with one name, the worse stands."""
    assert result.route is not None
    both = worst_by_name((*result.route.checks.values(), *checks.values()))
    return replace(result, route=replace(result.route, checks=both))


def _with_trials(result: PhaseResult, trials: Sequence[Trial]) -> PhaseResult:
    if not trials or result.route is None:
        return result
    ordered = sorted(trials, key=lambda trial: trial.severity, reverse=True)
    check = check_trials(ordered)
    return _with_checks(replace(result, route=replace(result.route, trials=tuple(ordered))), {check.name: check})
