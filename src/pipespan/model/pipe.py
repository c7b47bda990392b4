"""The pipe: steel and the layers around it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

CONCRETE = "concrete"
MARINE_GROWTH = "marine growth"


def ring_area(outer: float, inner: float) -> float:
    """The area between two diameters."""
    return np.pi / 4 * (outer**2 - inner**2)


def ring_inertia(outer: float, inner: float) -> float:
    """The second moment of the area between two diameters."""
    return np.pi / 64 * (outer**4 - inner**4)


@dataclass(frozen=True)
class Coating:
    """A layer. It absorbs water by a share of its dry mass. Only concrete has a modulus and a bond constant."""

    kind: str
    thickness: float
    density: float
    water_absorption: float = 0.0
    youngs_modulus: float = 0.0
    bond_constant: float = 0.0


@dataclass(frozen=True)
class Piggyback:
    """A smaller line strapped on top, at a `gap`. Its `mass` is per length, with its contents and the straps."""

    outer_diameter: float
    mass: float
    gap: float = 0.0


@dataclass(frozen=True)
class Pipe:
    """The steel, and its coatings from the inside out. `material` is "carbon" or "duplex".

    `corrosion_loss` is wall that is known to be gone in operation, beside the allowance for what is to come. `scf`
    multiplies the stress at every weld, for fatigue.
    """

    outer_diameter: float
    wall_thickness: float
    corrosion_allowance: float
    grade: str
    smys: float
    smts: float
    material: str
    youngs_modulus: float
    steel_density: float
    poisson_ratio: float
    thermal_expansion: float
    fabrication: str
    ovality: float
    strength_factor: float
    derating: float | None
    roughness: float | None
    coatings: tuple[Coating, ...]
    corrosion_loss: float = 0.0
    scf: float = 1.0
    piggyback: Piggyback | None = None

    @property
    def wall_lost(self) -> float:
        """All the wall that is lost in operation."""
        return self.corrosion_allowance + self.corrosion_loss

    @property
    def bore_area(self) -> float:
        """A_i, inside the nominal wall."""
        return ring_area(self.outer_diameter - 2 * self.wall_thickness, 0.0)

    def steel_area(self, wall: float) -> float:
        """The steel's area with a given wall."""
        return ring_area(self.outer_diameter, self.outer_diameter - 2 * wall)

    def steel_inertia(self, wall: float) -> float:
        """The steel's second moment of area with a given wall."""
        return ring_inertia(self.outer_diameter, self.outer_diameter - 2 * wall)

    def section_modulus(self, wall: float) -> float:
        """Moment per stress at the steel's outer surface, with a given wall."""
        return 2 * self.steel_inertia(wall) / self.outer_diameter


class PipeStretch(NamedTuple):
    """A stretch of the line that has one pipe."""

    kp_start: float
    kp_end: float
    pipe: Pipe
