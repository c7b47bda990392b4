"""The concrete blocks that supports are made of."""

from collections.abc import Mapping
from dataclasses import dataclass

from pipespan.arrays import GRAVITY


@dataclass(frozen=True)
class Foundation:
    """A slab on the seabed, with a wall along its length that rises to the support's height.

    A support lower than `thickness` is a thinner slab with no wall. A `friction` of None follows the soil, and
    without `sublayers` consolidation is integrated.
    """

    name: str
    length: float
    width: float
    thickness: float
    wall_thickness: float
    extra_volume: float
    density: float
    drag_coefficient: float
    added_mass_coefficient: float
    influence: str
    sublayers: int | None
    friction: float | None = None
    bearing: str = "inclined load"
    allowed_settlement: float | None = None

    def volume(self, height: float) -> float:
        """The concrete in a support of that height."""
        slab = min(height, self.thickness)
        return self.length * (self.width * slab + self.wall_thickness * (height - slab)) + self.extra_volume

    def submerged_weight(self, height: float, sea_density: float) -> float:
        """Its weight less its buoyancy."""
        return GRAVITY * (self.density - sea_density) * self.volume(height)


FoundationsSpec = Mapping[str, Foundation]
