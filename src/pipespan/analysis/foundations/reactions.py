"""What the pipe puts on its supports, by statics alone."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pipespan.analysis.along_pipe import static_line
from pipespan.analysis.failure_messages import failure_message
from pipespan.arrays import Floats
from pipespan.assessment.foundations.pipe_load import Resting
from pipespan.mechanics.free_spans import span_stretches
from pipespan.mechanics.lay_out import layouts_of
from pipespan.mechanics.load_history import load_history
from pipespan.mechanics.state import State
from pipespan.model.case import Case
from pipespan.results.check import Check
from pipespan.results.statics import SupportResult


def static_reactions(case: Case, ids: Sequence[str]) -> tuple[list[SupportResult], Floats]:
    """Each support's result in each phase that has a solution, and the pipe's flexibility at the named supports.

    That is the pipe's rise at each under a unit force at each, without them, in the phase that loads them most.
    """
    results, rises = list[SupportResult](), np.zeros((len(ids), len(ids)))
    for layout in layouts_of(case):
        own = {index: ids.index(one.id) for index, one in enumerate(layout.case.supports) if one.id in ids}
        states = [state for state in load_history(layout) if isinstance(state, State)] if own else []
        results += [result for state in states for result in state.supports]
        if states:
            heaviest = max(states, key=lambda state: sum(result.reaction for result in state.supports))
            rows = list(own.values())
            rises[np.ix_(rows, rows)] = heaviest.flexibility_at(list(own))
    return results, rises


def as_laid(case: Case) -> tuple[Resting, dict[str, Check]] | str | None:
    """A route's first phase before any support settles, with the pipe's static strength, or why it has no solution.

    None where no support with a foundation is there to be laid on.
    """
    if case.route is None or not any(s.foundation and s.height is not None for s in case.supports):
        return None
    state = next(load_history(layouts_of(case)[0]))
    if not isinstance(state, State):
        return failure_message(state)
    return Resting(state.supports, span_stretches(state)), static_line(state)[1]


def lowered(case: Case, settlements: dict[str, float]) -> Case:
    """The case with the named supports settled by so much."""
    supports = (replace(s, settlement=settlements.get(s.id, s.settlement)) for s in case.supports)
    return replace(case, supports=tuple(supports))
