"""A demand and a capacity on arrays, and what the lateral methods share."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from pipespan.arrays import ArrayLike, Floats, floats
from pipespan.hydro.pipe_current import logarithmic_pipe_current, power_law_pipe_current
from pipespan.model.case import Case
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


def grown_and_clean(pipe: Pipe, phase: Phase) -> tuple[Pipe, ...]:
    """The pipe, and then the same without its marine growth if it has some: growth adds weight, but it comes late."""
    clean = tuple(layer for layer in pipe.coatings if layer.kind != MARINE_GROWTH)
    grown = phase.kind == "operation" and len(clean) < len(pipe.coatings)
    return (pipe, replace(pipe, coatings=clean)) if grown else (pipe,)


def worse_of(grown: Check, clean: Check | None = None) -> Check:
    """The worse of a check on each of those pipes."""
    if clean is None or clean.severity <= grown.severity:
        return grown
    return replace(clean, notes=(*clean.notes, "the pipe is taken before its marine growth, which is the worse"))


def customary_friction(case: Case, soil: Soil) -> float | None:
    """F109's lateral friction for the type of soil, if it has one."""
    if soil.family is None:
        return None
    return case.coefficients["f109_clay_friction" if soil.family == "clay" else "f109_sand_friction"]


def lateral_friction(case: Case, soil: Soil, phase: Phase) -> float | None:
    """The phase's own, else the soil's own, else that of the type."""
    choices = (phase.lateral_friction, soil.lateral_friction, customary_friction(case, soil))
    return next((friction for friction in choices if friction is not None), None)
