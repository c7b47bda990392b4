"""The pipe's cross-section in one phase: its mass, weight and stiffness."""

from dataclasses import dataclass
from functools import cached_property

from pipespan.arrays import GRAVITY, ArrayLike, Floats, plain
from pipespan.codes.f105 import structure
from pipespan.model.phase import Phase
from pipespan.model.pipe import CONCRETE, MARINE_GROWTH, Coating, Pipe, ring_area, ring_inertia


@dataclass(frozen=True)
class Section:
    """Mass and stiffness use the nominal wall. Marine growth is there from operation on. All values are per length."""

    pipe: Pipe
    phase: Phase
    sea_density: float
    added_mass_coefficient: float | None = None

    @cached_property
    def layers(self) -> tuple[tuple[Coating, float, float], ...]:
        """Each coating, with its outer and its inner diameter."""
        layers, inner = [], self.pipe.outer_diameter
        for coating in self.pipe.coatings:
            if coating.kind != MARINE_GROWTH or self.phase.is_aged:
                layers.append((coating, inner + 2 * coating.thickness, inner))
                inner = layers[-1][1]
        return tuple(layers)

    @property
    def coated_diameter(self) -> float:
        """That of the pipe itself, over all coatings."""
        return self.layers[-1][1] if self.layers else self.pipe.outer_diameter

    @property
    def diameter(self) -> float:
        """D, which the flow sees: over all coatings, and up to the top of any piggyback."""
        rider = self.pipe.piggyback
        return self.coated_diameter + rider.gap + rider.outer_diameter if rider else self.coated_diameter

    @cached_property
    def mass(self) -> float:
        """Steel, coatings, absorbed water, contents and any piggyback."""
        pipe = self.pipe
        coatings = sum(
            coating.density * (1 + coating.water_absorption) * ring_area(outer, inner)
            for coating, outer, inner in self.layers
        )
        steel = pipe.steel_density * pipe.steel_area(pipe.wall_thickness)
        rider = pipe.piggyback.mass if pipe.piggyback else 0.0
        return steel + coatings + self.phase.content_density * pipe.bore_area + rider

    @property
    def displaced_mass(self) -> float:
        """The mass of the water that the pipe and any piggyback displace."""
        rider = ring_area(self.pipe.piggyback.outer_diameter, 0.0) if self.pipe.piggyback else 0.0
        return self.sea_density * (ring_area(self.coated_diameter, 0.0) + rider)

    @property
    def hydrodynamic_mass(self) -> float:
        """The mass of water in a cylinder of diameter D, which the coefficients of added mass and inertia multiply."""
        return self.sea_density * ring_area(self.diameter, 0.0)

    @property
    def specific_gravity(self) -> float:
        """Mass over displaced mass."""
        return self.mass / self.displaced_mass

    @property
    def submerged_weight(self) -> float:
        """Weight less buoyancy."""
        return GRAVITY * (self.mass - self.displaced_mass)

    @cached_property
    def steel_stiffness(self) -> float:
        """EI of the steel alone."""
        return self.pipe.youngs_modulus * self.pipe.steel_inertia(self.pipe.wall_thickness)

    @cached_property
    def concrete_stiffness_factor(self) -> float:
        """CSF, the share that concrete adds to the bending stiffness."""
        concrete = [layer for layer in self.layers if layer[0].kind == CONCRETE]
        if not concrete:
            return 0.0
        stiffness = sum(coating.youngs_modulus * ring_inertia(outer, inner) for coating, outer, inner in concrete)
        return plain(structure.concrete_stiffness_factor(concrete[0][0].bond_constant, stiffness, self.steel_stiffness))

    @property
    def bending_stiffness(self) -> float:
        """(1 + CSF) EI."""
        return (1 + self.concrete_stiffness_factor) * self.steel_stiffness

    @property
    def axial_stiffness(self) -> float:
        """EA of the steel."""
        return self.pipe.youngs_modulus * self.pipe.steel_area(self.pipe.wall_thickness)

    @cached_property
    def section_modulus(self) -> float:
        """Moment per stress at the outer surface of the nominal wall. Unit stresses are stated with it."""
        return self.pipe.section_modulus(self.pipe.wall_thickness)

    @property
    def corrosion(self) -> float:
        """The wall that is lost in this phase."""
        return self.pipe.wall_lost if self.phase.is_aged else 0.0

    @property
    def structural_damping(self) -> float:
        """The damping ratio of the pipe itself, for want of data (DNV-RP-F105)."""
        return 0.01 if any(coating.kind == CONCRETE for coating, _, _ in self.layers) else 0.005

    @property
    def roughness(self) -> float:
        """The surface roughness k: the pipe's own, else that of its outer layer (DNV-RP-F105)."""
        if self.pipe.roughness is not None:
            return self.pipe.roughness
        # The smoothest marine growth is the worst: it has the most inertia, and the drag is at its ceiling already.
        outer = self.layers[-1][0].kind if self.layers else "steel"
        return {CONCRETE: 1 / 300, MARINE_GROWTH: 1 / 200}.get(outer, 1e-5)

    def vibrating_mass(self, gap: ArrayLike) -> Floats:
        """The mass that moves across the pipe, added mass included, at a gap."""
        ratio = plain(gap) / self.diameter
        fixed = self.added_mass_coefficient
        coefficient = structure.added_mass_coefficient(ratio) if fixed is None else fixed + 0 * ratio
        return self.mass + coefficient * self.hydrodynamic_mass
