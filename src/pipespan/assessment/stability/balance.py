"""A demand and a capacity on arrays, and what the lateral methods share."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from pipespan.arrays import ArrayLike, Floats, floats
from pipespan.hydro.pipe_current import logarithmic_pipe_current, power_law_pipe_current
from pipespan.model.case import Case
from pipespan.model.layout import Support
from pipespan.model.phase import Phase
from pipespan.model.pipe import MARINE_GROWTH, Pipe
from pipespan.model.sea import SeaState, Zone
from pipespan.model.soil import Soil
from pipespan.model.stability import StabilitySpec, Stretch
from pipespan.results.check import Check, Formula


@dataclass(frozen=True, eq=False)
class Balance:
    """The numbers of a check, for one pipe or for many at once. `values` are those of the formula's symbols."""

    formula: Formula
    demand: ArrayLike
    capacity: ArrayLike
    values: Mapping[str, ArrayLike] = field(repr=False)

    @property
    def margin(self) -> Floats:
        """Capacity less demand, which is negative where the check fails."""
        return floats(self.capacity) - floats(self.demand)

    def check(self, *notes: str) -> Check:
        """The check of a single pipe."""
        values = {name: floats(value) for name, value in self.values.items()}
        return self.formula.check(floats(self.demand), floats(self.capacity), notes, **values)


@dataclass(frozen=True)
class Setting:
    """One pipe at one place in one phase. The case's and the stretch's numbers may be arrays that broadcast."""

    case: Case
    spec: StabilitySpec
    stretch: Stretch
    phase: Phase
    zone: Zone
    state: SeaState

    def current(self, diameter: ArrayLike, gap: ArrayLike = 0.0) -> Floats:
        """The current's speed over the pipe's height. One given above the surface is taken to be at the surface."""
        if self.zone.current_height is None:
            return floats(self.state.current)
        height = np.minimum(self.zone.current_height, self.stretch.depth)
        if self.spec.current_profile == "power":
            return power_law_pipe_current(self.state.current, height, diameter, gap)
        return logarithmic_pipe_current(self.state.current, height, diameter, self.stretch.soil.roughness, gap)


def pipe_states(pipe: Pipe, phase: Phase, spec: StabilitySpec) -> dict[str, Pipe]:
    """What the pipe may be within a phase, each under its description. The first is the pipe as it is given.

    Marine growth adds weight and metal loss takes some away, and both come late in operation.
    """
    states = {"": pipe}
    if not phase.is_aged:
        return states
    clean = tuple(layer for layer in pipe.coatings if layer.kind != MARINE_GROWTH)
    if len(clean) < len(pipe.coatings):
        states["before its marine growth"] = replace(pipe, coatings=clean)
    if np.any(spec.mean_metal_loss):
        wall = pipe.wall_thickness - spec.mean_metal_loss
        for name, one in list(states.items()):
            states[f"{name}{' and ' * bool(name)}after its mean metal loss"] = replace(one, wall_thickness=wall)
    return states


def worst_state(checks: Mapping[str, Check]) -> Check:
    """The worst of one check on each of those states."""
    name = max(checks, key=lambda state: checks[state].severity)
    notes = (f"the pipe is taken {name}, which is the worse",) if name else ()
    return replace(checks[name], notes=(*checks[name].notes, *notes))


def customary_friction(case: Case, soil: Soil) -> float | None:
    """F109's lateral friction for the type of soil, if it has one."""
    if soil.family is None:
        return None
    return case.coefficients["f109_clay_friction" if soil.family == "clay" else "f109_sand_friction"]


def lateral_friction(case: Case, soil: Soil, phase: Phase) -> float | None:
    """The phase's own, else the soil's own, else that of the type."""
    choices = (phase.lateral_friction, soil.lateral_friction, customary_friction(case, soil))
    return next((friction for friction in choices if friction is not None), None)


def support_friction(case: Case, support: Support, on_soil: float) -> float:
    """Sideways, between the pipe and a support: its own, else that of `[stability]`, else that on the soil."""
    if support.friction is not None:
        return support.friction
    return (case.stability and case.stability.support_friction) or on_soil
