"""The seabed's soil, by KP."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pipespan.arrays import plain
from pipespan.codes.f105 import soil as f105
from pipespan.model.section import Section


class SoilSprings(NamedTuple):
    """Stiffness per length of pipe: the static one, and the three dynamic ones."""

    static: float
    vertical: float
    lateral: float
    axial: float


@dataclass(frozen=True)
class Soil:
    """One soil, up to `kp_end`. A dynamic stiffness that is None follows from the type and the pipe."""

    type: str | None
    poisson_ratio: float
    roughness: float
    axial_friction: float
    kp_end: float = np.inf
    static_stiffness: float | None = None
    vertical_dynamic_stiffness: float | None = None
    lateral_dynamic_stiffness: float | None = None
    axial_dynamic_stiffness: float | None = None
    lateral_friction: float | None = None
    undrained_shear_strength: float | None = None
    friction_angle: float | None = None
    submerged_unit_weight: float | None = None
    dry_unit_weight: float | None = None
    void_ratio: float | None = None
    youngs_modulus: float | None = None
    compression_index: float | None = None
    layer_thickness: float | None = None
    axial_mobilisation: float = 5e-4
    lateral_mobilisation: float = 5e-3
    least_axial_friction: float | None = None
    greatest_axial_friction: float | None = None
    least_lateral_friction: float | None = None
    greatest_lateral_friction: float | None = None

    @property
    def family(self) -> str | None:
        """Clay, sand or rock, where the type says."""
        return self.type.split()[-1] if self.type else None

    @property
    def damping_row(self) -> str | None:
        """Its row in the table of soil damping, if its type has one."""
        return f105.SOILS[self.type].damping_row if self.type in f105.SOILS else None

    def springs(self, section: Section) -> SoilSprings:
        """The stiffnesses under a pipe."""
        static, vertical = self.static_stiffness, self.vertical_dynamic_stiffness
        lateral, axial = self.lateral_dynamic_stiffness, self.axial_dynamic_stiffness
        if static is None or vertical is None or lateral is None:
            row = f105.SOILS[str(self.type)]
            pipe = (self.poisson_ratio, section.specific_gravity, section.coated_diameter)
            static = sum(row.static_range) / 2 if static is None else static
            vertical = (
                plain(f105.vertical_dynamic_stiffness(row.vertical_factor, *pipe)) if vertical is None else vertical
            )
            lateral = plain(f105.lateral_dynamic_stiffness(row.lateral_factor, *pipe)) if lateral is None else lateral
        return SoilSprings(static, vertical, lateral, lateral if axial is None else axial)
