"""Lays the pipe, and takes it through its phases in order."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pipespan.arrays import Floats
from pipespan.fem.history import History, advance, laid
from pipespan.fem.newton import NotConverged, Unstable
from pipespan.fem.statics import solve_statics
from pipespan.mechanics.layout import Layout
from pipespan.mechanics.state import State
from pipespan.mechanics.unsolved import Unsolved, unsolved_by
from pipespan.model.section import Section
from pipespan.parallel import SERIAL, Workers


def load_history(layout: Layout, workers: Workers = SERIAL) -> Iterator[State | Unsolved]:
    """Each phase's state. After a phase that has none, the history goes on from the last one that has."""
    phases, path = layout.case.phases, _Path(layout)
    for number, phase in enumerate(phases):
        workers.report("Load history", number, len(phases))
        state = path.go_to(layout.case.section(phase))
        workers.report("Load history", number + 1, len(phases))
        yield state


def state_in(layout: Layout, phase: str) -> State | Unsolved:
    """The state in one phase."""
    return next(state for state in load_history(layout) if state.section.phase.name == phase)


class _Path:
    """What the pipe remembers: its last equilibrium, and the tops of the supports that have been fitted."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.tops = layout, layout.standing_tops()
        self.history: History | None = None

    def go_to(self, section: Section) -> State | Unsolved:
        layout, phase = self.layout, section.phase
        if section.submerged_weight <= 0:
            return Unsolved(section, "floats")
        first = phase is layout.case.phases[0]
        held = layout.holds_force(phase) or (first and phase.kind == "installation")
        try:
            if not held and self.history is None:
                self.history = self._laid_empty(section)
        except (Unstable, NotConverged) as error:
            return replace(unsolved_by(error, layout, section), in_laying=True)
        try:
            history = self._with_supports(section, held)
        except (Unstable, NotConverged) as error:
            return unsolved_by(error, layout, section)
        # The forces of later phases are measured from the first, so no other force that is held joins the history.
        if first or not held:
            self.history = history
        return State(layout, section, history, layout.extent, held)

    def _laid_empty(self, section: Section) -> History:
        """The pipe as it was laid, where the case has no such phase. One that would float is laid as it is now."""
        case = self.layout.case
        empty = replace(section, phase=replace(section.phase, kind="installation", content_density=0.0))
        tension = case.phases[0].effective_axial_force or 0.0
        return self._hung(empty if empty.submerged_weight > 0 else section, tension, self.tops)

    def _with_supports(self, section: Section, held: bool) -> History:
        """The phase's equilibrium, with those supports fitted under it that are due."""
        layout, props = self.layout, self.layout.props
        due = layout.present_in(section.phase) & np.isnan(self.tops)
        if not due.any():
            return self._solved(self.history, section, held, self.tops)
        try:
            hanging = start = self._solved(self.history, section, held, self.tops)
        except Unstable:
            if not layout.listed:
                raise
            # The survey saw the pipe hanging, so it takes its supports as it would with no compression.
            hanging, start = self._hung(section, 0.0, self.tops), self.history or self._hung(section, 0.0, self.tops)
        lifts = np.array([(support.lift or 0.0) - support.settlement for support in props.supports])[props.owner]
        self.tops = np.where(due, lifts - props.compression(hanging.statics), self.tops)
        return self._solved(start, section, held, self.tops)

    def _solved(self, start: History | None, section: Section, held: bool, tops: Floats) -> History:
        layout, force = self.layout, self.layout.restrained_force(section.phase)
        if held or start is None:
            return self._hung(section, force, tops)
        springs = layout.springs(tops) if len(tops) else start.statics.springs
        friction = layout.friction(section.phase, springs)
        # Between level shoulders there is nothing to snap through, and the pipe slides one way only.
        step = 1.0 if layout.listed and not len(tops) and not np.ptp(layout.bed.elevation) else 1 / 4
        return advance(start, springs, friction, layout.weight(section), force, section.diameter, step)

    def _hung(self, section: Section, force: Floats | float, tops: Floats) -> History:
        """The equilibrium under a given force, and without friction."""
        layout = self.layout
        statics = solve_statics(layout.beam(section), layout.springs(tops), layout.weight(section), force)
        return laid(statics, free_ends=layout.bed.ends == "free")
