"""What the pipe puts on its supports, by statics alone."""

from collections.abc import Iterator
from dataclasses import replace

from pipespan.analysis.along_pipe import static_line
from pipespan.analysis.state_result import why
from pipespan.assessment.foundations.pipe_load import Resting
from pipespan.mechanics.free_spans import span_stretches
from pipespan.mechanics.lay_out import layouts_of
from pipespan.mechanics.load_history import load_history
from pipespan.mechanics.state import State
from pipespan.model.case import Case
from pipespan.results.check import Check
from pipespan.results.statics import SupportResult


def static_reactions(case: Case) -> Iterator[SupportResult]:
    """Each support's result in each phase that has a solution."""
    for layout in layouts_of(case):
        if any(support.foundation for support in layout.case.supports):
            for state in load_history(layout):
                yield from state.supports if isinstance(state, State) else ()


def as_laid(case: Case) -> tuple[Resting, dict[str, Check]] | str | None:
    """A route's first phase before any support settles, with the pipe's static strength, or why it has no solution.

    None where no support with a foundation is there to be laid on.
    """
    if case.route is None or not any(s.foundation and s.height is not None for s in case.supports):
        return None
    state = next(load_history(layouts_of(case)[0]))
    if not isinstance(state, State):
        return why(state)
    return Resting(state.supports, span_stretches(state)), static_line(state)[1]


def lowered(case: Case, settlements: dict[str, float]) -> Case:
    """The case with the named supports settled by so much."""
    supports = (replace(s, settlement=settlements.get(s.id, s.settlement)) for s in case.supports)
    return replace(case, supports=tuple(supports))
