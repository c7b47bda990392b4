"""A support's foundation on its soil: how far it settles, and how safely it stands."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from pipespan.arrays import ArrayLike, Floats, floats
from pipespan.geotech import footing, settlement
from pipespan.model.foundations import Foundation
from pipespan.model.phase import Phase
from pipespan.model.soil import Soil

_CONSOLIDATION_KEYS = ("compression_index", "void_ratio", "layer_thickness", "submerged_unit_weight")


class Forces(NamedTuple):
    """The loads on the soil. `least` is the vertical load while the flow lifts the pipe."""

    vertical: Floats
    least: Floats
    horizontal: Floats
    moment: Floats


class Bearing(NamedTuple):
    """The vertical load that governs, the pressure that it causes, and that at which the soil fails."""

    vertical: Floats
    pressure: Floats
    capacity: Floats


@dataclass(frozen=True)
class Footing:
    """A kind of foundation on a soil. Loads may be arrays."""

    kind: Foundation
    soil: Soil

    @property
    def cohesive(self) -> bool:
        """Whether the soil is taken as clay. Rock, and a soil with no type, are if they have a shear strength."""
        family = self.soil.family
        return family == "clay" or (family != "sand" and self.soil.undrained_shear_strength is not None)

    @property
    def consolidates(self) -> bool:
        """Sand and rock do only if they are given a compression index."""
        firm = self.soil.family in ("sand", "rock") or (not self.cohesive and self.soil.friction_angle is not None)
        return not firm or bool(self.soil.compression_index)

    @property
    def exact(self) -> "Footing":
        """The same footing without the hand methods of settlement, which give too little."""
        return Footing(replace(self.kind, influence="mean", sublayers=None), self.soil)

    @property
    def influence(self) -> float:
        """Ip."""
        factor = settlement.corner_influence if self.kind.influence == "corner" else settlement.mean_influence
        return float(factor(self.kind.width, self.kind.length))

    def missing_strength(self) -> str | None:
        """What the soil lacks for the bearing check."""
        sand = ("friction_angle", "submerged_unit_weight")
        return self._lacks(("undrained_shear_strength",) if self.cohesive else sand)

    def missing_stiffness(self) -> str | None:
        """What the soil lacks for the settlement."""
        return self._lacks(("youngs_modulus", *(_CONSOLIDATION_KEYS if self._compressible else ())))

    def friction(self, phase: Phase) -> float | None:
        """The coefficient between the slab and the soil."""
        return self.kind.friction or phase.lateral_friction or self.soil.lateral_friction

    @property
    def shear_limit(self) -> float:
        """The most that clay can carry along the base."""
        strength = self.soil.undrained_shear_strength if self.cohesive else None
        return np.inf if strength is None else strength * self.kind.width * self.kind.length

    def immediate(self, vertical: ArrayLike) -> Floats | None:
        """The immediate settlement, or None for want of data."""
        kind, soil = self.kind, self.soil
        if soil.youngs_modulus is None:
            return None
        return settlement.immediate_settlement(
            vertical, kind.width, kind.length, soil.youngs_modulus, soil.poisson_ratio, self.influence
        )

    def consolidation(self, vertical: ArrayLike) -> Floats | None:
        """The final consolidation, or None for want of data."""
        if not self._compressible:
            return np.zeros_like(floats(vertical))
        if self._lacks(_CONSOLIDATION_KEYS):
            return None
        index, voids, thickness, weight = (getattr(self.soil, name) for name in _CONSOLIDATION_KEYS)
        return settlement.consolidation_settlement(
            vertical,
            self.kind.width,
            self.kind.length,
            thickness=thickness,
            compression_index=index,
            void_ratio=voids,
            unit_weight=weight,
            sublayers=self.kind.sublayers,
        )

    def settlement(self, vertical: ArrayLike) -> Floats:
        """The sum of the settlements that are known."""
        parts = (self.immediate(vertical), self.consolidation(vertical))
        return floats(sum((part for part in parts if part is not None), np.zeros_like(floats(vertical))))

    def compliance(self, vertical: ArrayLike) -> Floats:
        """The settlement that one more newton brings."""
        return (self.settlement(floats(vertical) + 10.0) - self.settlement(vertical)) / 10.0

    def bearing(self, forces: Forces) -> Bearing:
        """Bearing with and without the lift on the pipe, whichever is worse: less load is more eccentric."""
        heavy, light = self._bearing(forces.vertical, forces), self._bearing(forces.least, forces)
        lighter_is_worse = light.capacity / light.pressure < heavy.capacity / heavy.pressure
        return Bearing(*(np.where(lighter_is_worse, one, other) for one, other in zip(light, heavy, strict=True)))

    def _bearing(self, vertical: Floats, forces: Forces) -> Bearing:
        width, length, soil = self.kind.width, self.kind.length, self.soil
        if self.cohesive:
            strength = {"cohesion": soil.undrained_shear_strength or 0.0}
        else:
            strength = {"friction_angle": soil.friction_angle or 0.0, "unit_weight": soil.submerged_unit_weight or 0.0}
        if self.kind.bearing == "edge pressure":
            pressure = footing.peak_pressure(vertical, forces.moment, width, length)
            return Bearing(vertical, pressure, footing.bearing_capacity(width, length, **strength))
        horizontal = forces.horizontal * (self.kind.bearing == "inclined load")
        found = footing.eccentric_bearing(vertical, forces.moment, width, length, horizontal=horizontal, **strength)
        return Bearing(vertical, found.pressure, found.capacity)

    @property
    def _compressible(self) -> bool:
        return self.consolidates and self.soil.compression_index != 0

    def _lacks(self, names: tuple[str, ...]) -> str | None:
        missing = [f"soil.{name}" for name in names if getattr(self.soil, name) is None]
        return f"the case does not give {', '.join(missing)}" if missing else None
