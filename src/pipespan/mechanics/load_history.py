"""Lays the pipe, and takes it through its phases in order."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pipespan.arrays import Floats
from pipespan.fem.history import History, laid
from pipespan.fem.newton import NotConverged, Unstable
from pipespan.fem.statics import solve_statics
from pipespan.mechanics.layout import Layout
from pipespan.mechanics.loading import loaded, settled_in_plan, shut_down
from pipespan.mechanics.state import State
from pipespan.mechanics.unsolved import Unsolved, unsolved_by
from pipespan.model import along
from pipespan.model.axial_force import lay_tension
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


def shutdown(state: State) -> State | Unsolved:
    """The state once its pressure and heat are gone."""
    return _with_force_of(replace(state.section, phase=shut_down(state.layout, state.section.phase)), state)


def shutdown_and_restart(state: State) -> list[State | Unsolved]:
    """The state once its pressure and heat are gone, and once they are back. The list ends at any that is lost."""
    cold = shutdown(state)
    return [cold, _with_force_of(state.section, cold)] if isinstance(cold, State) else [cold]


def _with_force_of(section: Section, state: State) -> State | Unsolved:
    layout, statics = state.layout, state.history.statics
    force = layout.restrained_force(section.phase)
    try:
        history = loaded(layout, section, state.history, statics.springs, statics.weight, force)
    except (Unstable, NotConverged) as error:
        return unsolved_by(error, layout, section)
    return replace(state, section=section, history=history)


class _Path:
    """What the pipe remembers: its last equilibrium, and the supports, loads and cover that have been fitted."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.tops = layout, layout.standing_tops()
        self.history: History | None = None
        self.loads = tuple(load for load in layout.case.loads if load.fitted_in is None)
        self.fill: Floats | None = None

    def go_to(self, section: Section) -> State | Unsolved:
        layout, phase = self.layout, section.phase
        if (lightest := self._lightest(section)).submerged_weight <= 0:
            return Unsolved(lightest, "floats")
        first = phase is layout.case.phases[0]
        held = layout.holds_force(phase) or (first and phase.kind == "installation")
        try:
            if not held and self.history is None:
                self.history = self._laid_empty(section)
        except (Unstable, NotConverged) as error:
            return replace(unsolved_by(error, layout, section), in_laying=True)
        try:
            self._fit_loads(section, held)
            history = self._with_supports(section, held)
        except (Unstable, NotConverged) as error:
            return replace(unsolved_by(error, layout, section), start=None if held else self.history)
        start = None if held else self.history
        # The forces of later phases are measured from the first, so no other force that is held joins the history.
        if first or not held:
            self.history = history
        return State(layout, section, history, layout.extent, held, start=start)

    def _laid_empty(self, section: Section) -> History:
        """The pipe as it was laid, where the case has no such phase. One that would float is laid as it is now."""
        case = self.layout.case
        empty = replace(section, phase=replace(section.phase, kind="installation", content_density=0.0))
        tension = lay_tension(case)
        return self._hung(empty if self._lightest(empty).submerged_weight > 0 else section, tension, self.tops)

    def _lightest(self, section: Section) -> Section:
        case = self.layout.case
        if not case.sections:
            return section
        return min(along.sections(case, section.phase), key=lambda one: one.submerged_weight)

    def _fit_loads(self, section: Section, held: bool) -> None:
        """Fit the loads that are due. On a route they go on before the phase's own contents, pressure and heat.

        A survey saw the pipe hanging, so cover fills up to a surveyed span as that hangs in the phase.
        """
        layout, loads, before = self.layout, along.loads_in(self.layout.case, section.phase), self.history
        due = [load for load in loads if load.fitted_in and load not in self.loads]
        if any(load.cover for load in due):
            if layout.listed or before is None:
                before = self._hanging(section, held)[0]
            fill = layout.filled(before.statics, due)
            self.fill = fill if self.fill is None else np.maximum(self.fill, fill)
        self.loads = loads
        if due and before and not held:
            springs, weight = layout.springs(self.tops, self.fill), before.statics.weight + layout.download(due)
            self.history = loaded(layout, section, before, springs, weight, before.loads.restrained)

    def _with_supports(self, section: Section, held: bool) -> History:
        """The phase's equilibrium, with those supports fitted under it that are due."""
        layout, props = self.layout, self.layout.props
        due = layout.present_in(section.phase) & np.isnan(self.tops)
        if not due.any():
            return self._solved(self.history, section, held, self.tops)
        hanging, start = self._hanging(section, held)
        lifts = np.array([(support.lift or 0.0) - support.settlement for support in props.supports])[props.owner]
        self.tops = np.where(due, lifts - props.compression(hanging.statics), self.tops)
        return self._solved(start, section, held, self.tops)

    def _hanging(self, section: Section, held: bool) -> tuple[History, History]:
        """The pipe as it hangs in the phase before anything more is fitted, and the state to go on from."""
        try:
            hanging = self._solved(self.history, section, held, self.tops)
        except Unstable:
            if not self.layout.listed:
                raise
            # The survey saw the pipe hanging, so it takes its supports as it would with no compression.
            hanging = self._hung(section, 0.0, self.tops)
            return hanging, self.history or hanging
        return hanging, hanging

    def _solved(self, start: History | None, section: Section, held: bool, tops: Floats) -> History:
        layout, force = self.layout, self.layout.restrained_force(section.phase)
        if held or start is None:
            return self._hung(section, force, tops)
        springs = layout.springs(tops, self.fill) if len(tops) or self.loads else start.statics.springs
        # Between level shoulders there is nothing to snap through, and the pipe slides one way only.
        step = 1.0 if layout.listed and not len(tops) and not np.ptp(layout.bed.elevation) else 1 / 4
        return loaded(layout, section, start, springs, layout.weight(section, self.loads), force, step)

    def _hung(self, section: Section, force: Floats | float, tops: Floats) -> History:
        """The equilibrium under a given force, and without friction."""
        layout = self.layout
        springs, weight = layout.springs(tops, self.fill), layout.weight(section, self.loads)
        statics = solve_statics(layout.beam(section), springs, weight, force)
        return settled_in_plan(layout, section, laid(statics, layout.bed.ends == "free", layout.mobilisation()[:, 0]))
