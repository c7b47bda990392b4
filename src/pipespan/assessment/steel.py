"""The steel's condition at points along the pipe: pressures, strength, and resistance."""

from functools import cached_property

import numpy as np

from pipespan.arrays import GRAVITY, ArrayLike, Floats, floats
from pipespan.codes.f101 import combined, material, pressure
from pipespan.model.case import Case
from pipespan.model.phase import value_at
from pipespan.model.section import Section


class Steel:
    """The wall that resists load in a phase: the nominal one, less the corrosion allowance once it is in service."""

    def __init__(self, case: Case, section: Section, kp: ArrayLike, depth: ArrayLike) -> None:
        pipe, phase = section.pipe, section.phase
        self.case, self.pipe, self.phase = case, pipe, phase
        self.section, self.kp, self.depth = section, kp, depth
        self.diameter = pipe.outer_diameter
        self.wall = pipe.wall_thickness - section.corrosion
        self.temperature = value_at(phase.temperature, kp)
        self.internal_pressure = phase.pressure_at(kp, depth)
        self.external_pressure = case.sea.density * GRAVITY * floats(depth)
        self.minimum_pressure = floats(0.0) if phase.kind == "operation" else self.internal_pressure
        if phase.minimum_pressure is not None:
            self.minimum_pressure = floats(phase.minimum_pressure)
        lost = material.derating(pipe.material, self.temperature)
        if pipe.derating is not None and phase.kind == "operation":
            lost = floats(pipe.derating)
        strength_factor = 1.0 if phase.kind == "hydrotest" else pipe.strength_factor
        self.yield_stress = material.characteristic_strength(pipe.smys, lost, strength_factor)
        self.tensile_strength = material.characteristic_strength(pipe.smts, lost, strength_factor)
        self.resistance_factor = material.MATERIAL_FACTOR * material.BUCKLING_CLASS_FACTOR[phase.safety_class]

    @cached_property
    def plastic_moment(self) -> Floats:
        """Mp."""
        return combined.plastic_moment(self.diameter, self.wall, self.yield_stress)

    @cached_property
    def plastic_force(self) -> Floats:
        """Sp."""
        return combined.plastic_axial_force(self.diameter, self.wall, self.yield_stress)

    @cached_property
    def hardening(self) -> Floats:
        """beta."""
        return combined.hardening_share(self.diameter / self.wall)

    @cached_property
    def flow_stress(self) -> Floats:
        """alpha_c."""
        return combined.flow_stress_factor(self.hardening, self.yield_stress, self.tensile_strength)

    @cached_property
    def burst_pressure(self) -> Floats:
        """p_b."""
        return pressure.burst_pressure(self.diameter, self.wall, self.yield_stress, self.tensile_strength)

    @cached_property
    def collapse_pressure(self) -> Floats:
        """p_c."""
        pipe, fabrication = self.pipe, material.FABRICATION_FACTOR[self.pipe.fabrication]
        elastic = pressure.elastic_collapse_pressure(self.diameter, self.wall, pipe.youngs_modulus, pipe.poisson_ratio)
        plastic = pressure.plastic_collapse_pressure(self.diameter, self.wall, self.yield_stress, fabrication)
        return pressure.collapse_pressure(elastic, plastic, pipe.ovality, self.diameter / self.wall)

    @cached_property
    def pressure_terms(self) -> tuple[Floats, Floats]:
        """The pressure's term in local buckling, for internal and for external overpressure."""
        ratio = (self.internal_pressure - self.external_pressure) / self.burst_pressure
        outside = self.external_pressure - self.minimum_pressure
        return (
            combined.internal_pressure_term(ratio, self.hardening, self.flow_stress),
            combined.external_pressure_term(outside, self.collapse_pressure, self.resistance_factor),
        )

    def point_load_factor(self, reaction: ArrayLike) -> Floats:
        """alpha_pm."""
        constants = self.case.coefficients.row("point_load_constants")
        return combined.point_load_factor(self.diameter, self.wall, self.yield_stress, reaction, constants)

    def wall_force(self, effective_force: Floats) -> Floats:
        """The true force in the wall, N = S_eff + p_i A_i - p_e A_e."""
        outer_area = np.pi / 4 * self.diameter**2
        return effective_force + self.internal_pressure * self.pipe.bore_area - self.external_pressure * outer_area
