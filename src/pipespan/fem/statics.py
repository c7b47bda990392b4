"""The static shape of a beam on springs, under its weight and a given axial force."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from pipespan.arrays import Floats, Ints, values_at
from pipespan.fem import element
from pipespan.fem.assembly import assemble, hold
from pipespan.fem.newton import Linearisation, Watch, equilibrium
from pipespan.fem.springs import Springs

# A hard bed lets go of one point at each step, so the search starts on a bed that the weight compresses this much.
_SOFT_SETTLEMENT = 2e-3
_HARDENING = 30.0
_ROUGH = 1e-3  # metres
# The element length, times beta, of the mesh on which the contacts are first sought.
_COARSEST = 1.0
_FEWEST_COARSE_NODES = 200


@dataclass(frozen=True)
class Beam:
    """Each end is `free`, `pinned`, `fixed`, or `guided`: held at its slope in `end_slopes`, but free to settle.

    A stiffness is one number, or one for each element.
    """

    nodes: Floats
    bending_stiffness: Floats | float
    axial_stiffness: Floats | float
    ends: tuple[str, str] = ("guided", "guided")
    end_slopes: tuple[float, float] = (0.0, 0.0)

    @cached_property
    def lengths(self) -> Floats:
        """The length of each element."""
        return np.diff(self.nodes)

    @cached_property
    def matrices(self) -> tuple[Floats, Floats]:
        """The packed elastic stiffness, and the geometric stiffness under a unit force."""
        return element.bending_matrix(self.lengths, self.bending_stiffness), element.geometric_matrix(self.lengths, 1.0)

    def held(self, per_node: int) -> Ints:
        """The bending freedoms that the ends hold."""
        return held_freedoms(len(self.nodes), per_node, *self.ends)

    def on(self, nodes: Floats, elements: slice | Ints) -> "Beam":
        """The beam on other nodes, with the properties of the given elements of its own."""
        bending, axial = (values_at(values, elements) for values in (self.bending_stiffness, self.axial_stiffness))
        return replace(self, nodes=nodes, bending_stiffness=bending, axial_stiffness=axial)


def typical(values: Floats | float) -> float:
    """The size of a property that may vary from element to element."""
    return float(np.median(np.abs(values))) if isinstance(values, np.ndarray) else abs(values)


def held_freedoms(node_count: int, per_node: int, left: str, right: str) -> Ints:
    """The bending freedoms that two end conditions hold."""
    at_end: dict[str, list[int]] = {"free": [], "guided": [1], "pinned": [0], "fixed": [0, 1]}
    return np.array(at_end[left] + [(node_count - 1) * per_node + freedom for freedom in at_end[right]], dtype=np.intp)


@dataclass(frozen=True)
class Statics:
    """A beam in equilibrium. `force` is the axial force in each element, and `weight` acts downward, per length."""

    beam: Beam
    springs: Springs = field(repr=False)
    weight: Floats | float
    force: Floats
    shape: Floats

    def part(self, nodes: slice) -> "Statics":
        """The stretch that some of the nodes cover. A cut end is guided at the slope that it has."""
        beam, elements, shape = self.beam, slice(nodes.start, nodes.stop - 1), self.shape[nodes]
        if len(shape) == len(self.shape):
            return self
        ends = ("guided" if nodes.start else beam.ends[0], "guided" if nodes.stop < len(self.shape) else beam.ends[1])
        beam = replace(beam.on(beam.nodes[nodes], elements), ends=ends, end_slopes=(shape[0, 1], shape[-1, 1]))
        return Statics(beam, self.springs.part(nodes), values_at(self.weight, elements), self.force[elements], shape)

    def height(self) -> Floats:
        """The beam's height at the stations."""
        return element.displacement_at_stations(self.beam.lengths, self.shape)

    def moment(self) -> Floats:
        """The sagging moment at the stations."""
        ends = self._end_forces()
        return element.moment_at_stations(self.beam.lengths, self.shape, self.beam.bending_stiffness, ends[1], ends[3])

    def whole_weight(self) -> float:
        """The sum of the downward loads."""
        return float((self.weight * self.beam.lengths).sum())

    def whole_reaction(self) -> float:
        """The upward force that the springs and the two ends supply."""
        ends = self._end_forces()
        return float(self.springs.forces(self.shape).sum() + ends[0, 0] + ends[2, -1])

    def _end_forces(self) -> Floats:
        return unbalanced(self.beam, self.springs, self.weight, self.force, self.shape, self.springs.forces(self.shape))


def unbalanced(
    beam: Beam, springs: Springs, weight: Floats | float, force: Floats, shape: Floats, pushes: Floats
) -> Floats:
    """The end forces (4, elements) that each element needs from its neighbours."""
    forces = element.internal_forces(beam.lengths, shape, beam.bending_stiffness, force)
    forces += element.distributed_load(beam.lengths, weight)
    forces -= springs.end_forces(pushes)
    return forces


class Bending:
    """The equations of the vertical plane, with the axial force given."""

    step_limit: Floats | float = 50.0
    linear = True

    def __init__(self, beam: Beam, springs: Springs, weight: Floats | float, force: Floats) -> None:
        self.beam, self.springs, self.weight, self.force = beam, springs, weight, force
        self.nodes, self.typical_weight = beam.nodes, typical(weight)
        self.stiffness = springs.stiffness
        self.start_in_contact = False
        self._elastic, self._geometric = beam.matrices
        self._engaged = np.ones(len(springs.level), dtype=bool)

    @cached_property
    def _under_own_force(self) -> Floats:
        packed = self._geometric * self.force
        packed += self._elastic
        return packed

    def solve(self, start: Floats, watch: Watch | None = None, rough: bool = False) -> Floats:
        """The equilibrium, found on ever harder beds. A `rough` one is good enough to go on from."""
        limit = self.typical_weight / _SOFT_SETTLEMENT
        while not self.springs.bonded and 0 < 4 * limit < self.springs.hardest:
            self.stiffness = self.springs.softened(limit)
            start = equilibrium(self, start, _ROUGH, watch)
            limit *= _HARDENING
        self.stiffness = self.springs.stiffness
        return equilibrium(self, start, _ROUGH, watch) if rough else equilibrium(self, start, watch=watch)

    def linearise(self, state: Floats, step: Floats | None) -> Linearisation:
        """The residual and the tangent."""
        residual, packed = self.linearise_bending(state, self.force)
        return Linearisation(residual, hold(assemble(packed), self.beam.held(2)))

    def linearise_bending(
        self, state: Floats, force: Floats, tangent_force: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """The residual in (w, theta), and the packed tangent."""
        compression = self.springs.compression(state)
        self._engaged = self.springs.engaged(compression)
        if self.start_in_contact:
            self._engaged[: self.springs.bed_count], self.start_in_contact = True, False
        stiffness = self.stiffness * self._engaged
        packed = self.springs.matrix(stiffness)
        packed += self._under_own_force if tangent_force is None else self._elastic + self._geometric * tangent_force
        return self._gathered(state, force, stiffness * compression), packed

    def residual(self, state: Floats) -> Floats:
        """The forces that are out of balance."""
        return self.bending_residual(state, self.force)

    def bending_residual(self, state: Floats, force: Floats) -> Floats:
        """The residual in (w, theta)."""
        compression = self.springs.compression(state)
        return self._gathered(state, force, self.stiffness * compression * self.springs.engaged(compression))

    def settled(self, state: Floats, slack: float = 1e-4) -> bool:
        """Whether the springs that changed sides since the last tangent carry next to nothing."""
        compression = self.springs.compression(state)
        changed = self.springs.engaged(compression) != self._engaged
        return bool(np.abs(self.stiffness[changed] * compression[changed]).sum() <= slack * self.typical_weight)

    def curve(self, step: Floats) -> Floats | float:
        """Zero: the equations are linear between changes of contact."""
        return 0.0

    def _gathered(self, state: Floats, force: Floats, pushes: Floats) -> Floats:
        residual = element.gather(unbalanced(self.beam, self.springs, self.weight, force, state, pushes))
        # Beyond a guided end the pipe runs straight on, so its axial force pulls along the slope.
        residual[0, 0] += force[0] * self.beam.end_slopes[0]
        residual[-1, 0] -= force[-1] * self.beam.end_slopes[1]
        residual.ravel()[self.beam.held(2)] = 0.0
        return residual


def solve_statics(beam: Beam, springs: Springs, weight: Floats | float, force: Floats | float) -> Statics:
    """The equilibrium under a given axial force, found from a start in full contact with the bed."""
    system = Bending(beam, springs, weight, np.broadcast_to(force, beam.lengths.shape))
    return Statics(beam, springs, weight, system.force, system.solve(_start(system)))


def _start(system: Bending) -> Floats:
    """Full contact or, where the mesh is much finer than the bed needs, the equilibrium of a coarser mesh."""
    beam, springs = system.beam, system.springs
    stiffness = min(springs.hardest, 4 * system.typical_weight / _SOFT_SETTLEMENT)
    fineness = (stiffness / (4 * typical(beam.bending_stiffness))) ** 0.25 * typical(beam.lengths)
    stride = (
        0 if springs.bonded or not fineness else int(min(_COARSEST / fineness, len(beam.nodes) / _FEWEST_COARSE_NODES))
    )
    if stride >= 3:
        nodes = np.append(beam.nodes[: -1 - stride // 2 : stride], beam.nodes[-1])
        own = np.arange(len(nodes) - 1) * stride
        bed = springs.resampled(nodes, stiffness)
        weight = system.weight
        if isinstance(weight, np.ndarray):
            weight = np.add.reduceat(weight * beam.lengths, own) / np.diff(nodes)
        coarse = Bending(beam.on(nodes, own), bed, weight, system.force[own])
        return element.resampled(nodes, equilibrium(coarse, _in_contact(coarse), tolerance=10 * _ROUGH), beam.nodes)
    return _in_contact(system)


def _in_contact(system: Bending) -> Floats:
    beam, springs, count = system.beam, system.springs, len(system.force)
    system.start_in_contact = True
    start = np.zeros((count + 1, 2))
    start[:, 0] = np.interp(beam.nodes, springs.position[:count], springs.level[:count])
    start[[0, -1], 1] = beam.end_slopes
    return start
