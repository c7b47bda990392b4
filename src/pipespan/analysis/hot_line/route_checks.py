"""The checks along a pipe that has moved in plan, in any of its states, and the doubt that the route's ends leave."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from pipespan.analysis.along_pipe import clearances
from pipespan.analysis.failure_messages import failure_message
from pipespan.analysis.state_result import along_checks
from pipespan.assessment.spans.global_buckling import GLOBAL_BUCKLING
from pipespan.assessment.spans.margins import steep_place
from pipespan.assessment.spans.trials import check_trials
from pipespan.mechanics.buckles import buckles_of
from pipespan.mechanics.state import State
from pipespan.mechanics.unsolved import Unsolved
from pipespan.results.check import Check, worst_by_name
from pipespan.results.phase import PhaseResult
from pipespan.results.span import Trial
from pipespan.wording import kp_text

# An end of the route matters once it has lost this share of the restrained compression.
_RELIEF = 0.05


def checks_of(state: State | Unsolved) -> Iterator[Check]:
    """All checks along the pipe and over the crossed lines."""
    if not isinstance(state, State):
        yield GLOBAL_BUCKLING.failed(failure_message(state))
        return
    line, checks = along_checks(state)
    yield from (check.unless(steep_place(line)) for check in checks.values())
    yield from (crossed.checks["clearance"] for crossed in clearances(state))


def with_checks(result: PhaseResult, checks: Mapping[str, Check]) -> PhaseResult:
    """The result with more checks along the pipe. Of two with one name, the worse stands."""
    assert result.route is not None
    both = worst_by_name((*result.route.checks.values(), *checks.values()))
    return replace(result, route=replace(result.route, checks=both))


def with_trials(result: PhaseResult, trials: Sequence[Trial]) -> PhaseResult:
    """The result with more trials of the route as a whole."""
    if not trials or result.route is None:
        return result
    ordered = sorted([*result.route.trials, *trials], key=lambda trial: trial.severity, reverse=True)
    check = check_trials(ordered)
    return with_checks(replace(result, route=replace(result.route, trials=tuple(ordered))), {check.name: check})


def cut_short(state: State | Unsolved) -> str | None:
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


def unless_the_ends_matter(result: PhaseResult, state: State) -> PhaseResult:
    """The result, in which nothing passes if the route is cut short."""
    if (reason := cut_short(state)) is None:
        return result
    assert result.route is not None
    doubted = with_checks(result, {name: check.unless(reason) for name, check in result.route.checks.items()})
    return replace(doubted, spans=tuple(span.unless(reason) for span in result.spans))
