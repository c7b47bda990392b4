"""The pipe's wall at the points where it is checked, in one phase."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from pipespan.arrays import ArrayLike, Floats, floats
from pipespan.assessment.spans.loads import at
from pipespan.assessment.steel import Steel
from pipespan.codes.f101.containment import local_pressure
from pipespan.model.case import Case
from pipespan.model.phase import Phase, value_at
from pipespan.model.wall import WallSpec
from pipespan.results.check import Check, Formula, Symbol

DIAMETER = Symbol("Ds", "mm", "outer diameter of the steel")
WHERE = (Symbol("KP", "km", "at which pressure and temperature are taken"), Symbol("h", "m", "water depth"))
EXTERNAL = (
    Symbol("p_e", "bar", "external pressure, at high water"),
    Symbol("p_min", "bar", "least internal pressure"),
)


class Points:
    """Internal overpressure is taken at low water, and external overpressure at high water."""

    def __init__(self, case: Case, spec: WallSpec, phase: Phase) -> None:
        self.case, self.spec, self.phase, self.pipe = case, spec, phase, case.pipe
        self.section = case.section(phase)
        self.steel = Steel(case, self.section, spec.kp, spec.depth)
        self.tolerance = max(spec.fabrication_tolerance, spec.fabrication_tolerance_ratio * self.pipe.wall_thickness)
        self.least_wall = self.steel.wall - self.tolerance
        self.low_water, self.high_water = (
            np.maximum(local_pressure(0.0, case.sea.density, sign * spec.surface_variation, -spec.depth), 0.0)
            for sign in (-1, 1)
        )

    @property
    def pressurised(self) -> bool:
        """Whether the phase needs the checks against internal pressure."""
        return self.phase.kind in ("operation", "hydrotest") or self.phase.pressure != 0

    @property
    def no_pressure(self) -> str | None:
        """Why those checks cannot pass, if the phase leaves out its pressure or its temperature."""
        lacking = self.pressurised and self.phase.pressure == 0
        return self.phase.missing or (f'phase "{self.phase.name}" gives no pressure' if lacking else None)

    @cached_property
    def greatest_pressure(self) -> Floats:
        """The local test pressure in a hydrotest, and else the local incidental pressure."""
        excess = 0.0 if self.phase.kind == "hydrotest" else self.spec.incidental_ratio - 1
        return self.steel.internal_pressure + excess * np.maximum(value_at(self.phase.pressure, self.spec.kp), 0.0)

    @cached_property
    def external_overpressure(self) -> Floats:
        """p_e - p_min, and never negative."""
        return np.maximum(self.high_water - self.steel.minimum_pressure, 0.0)

    @property
    def external_values(self) -> dict[str, ArrayLike]:
        """The values of EXTERNAL."""
        return {"p_e": self.high_water, "p_min": self.steel.minimum_pressure}

    def worst(
        self, formula: Formula, demand: ArrayLike, capacity: ArrayLike, notes: Iterable[str] = (), **values: ArrayLike
    ) -> Check:
        """The check at the point where the demand is the greatest share of the capacity."""
        needed, available, _ = np.broadcast_arrays(floats(demand), floats(capacity), self.spec.kp)
        share = np.where(
            available > 0, needed / np.where(available > 0, available, 1.0), np.where(needed > available, np.inf, 0.0)
        )
        point = int(share.argmax())
        values |= {"KP": self.spec.kp, "h": self.spec.depth, "Ds": self.pipe.outer_diameter}
        used = {name: at(value, point) for name, value in values.items()}
        return formula.check(needed[point], available[point], notes, **used)
