"""What the pipe puts on its supports, by statics alone, and how much of it each one holds."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pipespan.analysis.along_pipe import static_line
from pipespan.analysis.state_result import why
from pipespan.arrays import Floats
from pipespan.mechanics.free_spans import span_stretches
from pipespan.mechanics.lay_out import layouts_of
from pipespan.mechanics.load_history import load_history
from pipespan.mechanics.state import State
from pipespan.model.case import Case
from pipespan.model.layout import Support
from pipespan.results.check import Check
from pipespan.results.statics import SupportResult

# Supports further apart than this do not belong to one row.
_LONGEST_SPACING = 60.0


class Resting(NamedTuple):
    """The supports in one state of the pipe, and its free stretches (count, 2)."""

    supports: Sequence[SupportResult]
    stretches: Floats

    def held_length(self, support: SupportResult) -> float:
        """The pipe that a support holds against the flow: its own width, and half of each free length beside it."""
        if not support.touching:
            return 0.0
        cuts = np.array([other.kp for other in self.supports if other.touching])
        reach, held = support.width / 2 + 1e-3, support.width
        near = (self.stretches[:, 0] < support.kp + reach) & (self.stretches[:, 1] > support.kp - reach)
        for start, end in self.stretches[near]:
            ends = np.concatenate([[start], np.sort(cuts[(cuts > start) & (cuts < end)]), [end]])
            on_it = np.abs(ends - support.kp) <= reach
            held += float(np.diff(ends)[on_it[:-1] != on_it[1:]].sum()) / 2
        return held


def spacing_at(support: Support, supports: Sequence[Support]) -> float | None:
    """The mean distance to the support on either side, or None for one that stands alone."""
    offsets = np.array([other.kp for other in supports]) - support.kp
    nearest = [(side * offsets)[side * offsets > 0].min(initial=np.inf) for side in (-1, 1)]
    gaps = [float(gap) for gap in nearest if gap <= _LONGEST_SPACING]
    return sum(gaps) / len(gaps) if gaps else None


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
