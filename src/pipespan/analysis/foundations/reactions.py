"""What the pipe puts on its supports, by statics alone, and how much of it each one holds."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pipespan.analysis.route.model import RouteModel
from pipespan.analysis.route.outcome import resting_on, route_structure
from pipespan.analysis.route.phases import load_history
from pipespan.analysis.spans import static_line
from pipespan.analysis.survey.groups import interacting
from pipespan.analysis.survey.solve import Group
from pipespan.arrays import Floats
from pipespan.errors import SolutionError
from pipespan.fem import mesh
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
    if case.route:
        model = RouteModel(case, case.route)
        for _, state in load_history(model):
            if not isinstance(state, str):
                yield from resting_on(model, state.statics)[0]
        return
    founded = [support.kp for support in case.supports if support.foundation]
    for section in (section for section in map(case.section, case.phases) if section.submerged_weight > 0):
        for spans in interacting(case, section, case.spans):
            if any(spans[0].kp_start < kp < spans[-1].kp_end for kp in founded):
                group = Group(case, section, spans)
                try:
                    yield from group.props.results(group.solve(section, group.support_levels()), 0.0)
                except SolutionError:
                    continue


def as_laid(case: Case) -> tuple[Resting, dict[str, Check]] | str | None:
    """A route's first phase before any support settles, with the pipe's static strength, or why it has no solution.

    None where no support with a foundation is there to be laid on.
    """
    if case.route is None or not any(s.foundation and s.height is not None for s in case.supports):
        return None
    model = RouteModel(case, case.route)
    section, state = next(load_history(model))
    if isinstance(state, str):
        return state
    structure, stretches = route_structure(model, section, state.statics)
    elevation, seabed = state.statics.height() + model.datum, case.route.seabed(mesh.stations(model.nodes))
    checks = static_line(case, structure, "route", elevation, seabed, np.maximum(seabed - elevation, 0), -seabed)[1]
    return Resting(resting_on(model, state.statics)[0], stretches), checks


def lowered(case: Case, settlements: dict[str, float]) -> Case:
    """The case with the named supports settled by so much."""
    supports = (replace(s, settlement=settlements.get(s.id, s.settlement)) for s in case.supports)
    return replace(case, supports=tuple(supports))
