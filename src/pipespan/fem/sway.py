"""The equations of a beam that also moves in plan, against Coulomb friction along and across its axis.

A node has (w, theta, u, v, phi). The movements u and v run along and across the laid route, whose curvature enters
the stretch. So the route may turn through any angle, and only the slope of v must be small.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pipespan.arrays import Floats
from pipespan.fem import element
from pipespan.fem.assembly import assemble_stretching, hold
from pipespan.fem.mesh import to_nodes
from pipespan.fem.newton import ACROSS, Linearisation
from pipespan.fem.springs import Springs
from pipespan.fem.statics import Beam
from pipespan.fem.stretching import AxialLoads, Stretching

SLIDING = slice(2, 4)
PLAN = slice(3, 5)
# A taut leash pulls with this many times the beam's weight, at twice its length.
_LEASH_PULL = 5.0


@dataclass(frozen=True)
class Sway:
    """The beam in plan. Positive is to the left.

    `curvature` is that of each element as it was laid, and `bent` the part of it that stresses the beam. `shape` is
    the movement since then, (v, phi) at each node. Friction across the beam is zero at `stuck_at`. `least_force` is
    the lowest axial force that each element has carried.
    """

    curvature: Floats
    bent: Floats
    shape: Floats
    stuck_at: Floats
    least_force: Floats

    def stretch(self, lengths: Floats) -> Floats:
        """How much the movement has lengthened each element."""
        return _stretch(lengths, self.shape, self.curvature)

    def stretch_gradient(self, lengths: Floats) -> Floats:
        """The derivative of the stretch by each freedom (4, elements)."""
        return element.stretch_gradient(lengths, self.shape) - element.distributed_load(lengths, self.curvature)

    def movement(self, lengths: Floats) -> Floats:
        """The movement at the stations."""
        return element.displacement_at_stations(lengths, self.shape)

    def push(self, beam: Beam, force: Floats) -> Floats:
        """The sideways force that the beam puts on whatever holds each node."""
        return -element.gather(_end_forces(beam, self, self.shape, force))[:, 0]

    def moment(self, beam: Beam, force: Floats) -> Floats:
        """The moment in plan at the stations."""
        lengths = beam.lengths
        ends = _end_forces(beam, self, self.shape, force)
        turned = self.shape + np.append(0.0, np.cumsum(self.bent * lengths))[:, None] * [0.0, 1.0]
        return element.moment_at_stations(lengths, turned, beam.bending_stiffness, ends[1], ends[3])


def laid_in_plan(curvature: Floats, bent: Floats) -> Sway:
    """A beam that has not yet moved."""
    count = len(curvature) + 1
    return Sway(curvature, bent, np.zeros((count, 2)), np.zeros(count), np.zeros(count - 1))


class Grip(NamedTuple):
    """Friction at each node (nodes, 2), along and across the beam: its limit, and the slip at which it is full."""

    limit: Floats
    mobilisation: Floats


class Leash(NamedTuple):
    """Holds back each node that strays up, down or sideways from `origin` (nodes, 2) by more than `length` (nodes, 1).

    It exerts nothing while it is slack, so an equilibrium with a slack leash is a true one.
    """

    origin: Floats
    length: Floats

    def strain(self, state: Floats) -> Floats:
        """The movement, in lengths of the leash."""
        return (state[:, ACROSS] - self.origin) / self.length


class Swaying(Stretching):
    """The equations on a state of (w, theta, u, v, phi) at each node. The ends do not move sideways."""

    def __init__(
        self,
        beam: Beam,
        springs: Springs,
        weight: Floats | float,
        loads: AxialLoads,
        sway: Sway,
        grip: Grip,
        leash: Leash,
    ) -> None:
        super().__init__(beam, springs, weight, loads)
        self.sway, self.grip, self.leash, self.step_limit = sway, grip, leash, 2 * leash.length
        node, freedom = np.divmod(self._held, 3)
        last = 5 * len(beam.nodes)
        self._held = np.concatenate([5 * node + freedom, [3, 4, last - 2, last - 1]])
        self._stuck_at = np.column_stack([loads.stuck_at, sway.stuck_at])
        self._turning = element.distributed_load(beam.lengths, sway.curvature)
        self._pull = _LEASH_PULL * to_nodes(np.abs(weight) * beam.lengths)[:, None]
        self._last_slip: Floats | None = None
        self._tangent = np.ones_like(grip.limit)

    def axial_force(self, state: Floats) -> Floats:
        """The effective axial force in each element."""
        return super().axial_force(state) + self._axial * _stretch(
            self.beam.lengths, state[:, PLAN], self.sway.curvature
        )

    def stuck_at(self, state: Floats) -> Floats:
        """Where friction would be zero (nodes, 2), once the beam has come to a state."""
        held_back = np.clip(self._slip(state), -1, 1) * self.grip.mobilisation * (self.grip.limit > 0)
        return state[:, SLIDING] - held_back

    def linearise(self, state: Floats, step: Floats | None) -> Linearisation:
        """The residual and the tangent."""
        lengths = self.beam.lengths
        force = tangent_force = self.axial_force(state)
        if step is not None:
            tangent_force = force - self._axial * self._stretch_of(step)
        self._renew_friction_tangent(self._slip(state))
        bending, vertical = self.linearise_bending(state, force, tangent_force)
        at_nodes = np.zeros_like(state)
        at_nodes[:, SLIDING] = self.grip.limit / self.grip.mobilisation * self._tangent
        at_nodes[:, 2] += self._tether
        at_nodes[:, ACROSS] += 2 * self._pull * np.abs(self._overrun(state)) / self.leash.length
        gradients = (
            element.stretch_gradient(lengths, state),
            element.stretch_gradient(lengths, state[:, PLAN]) - self._turning,
        )
        planes = (vertical, self._elastic + self._geometric * tangent_force)
        band = assemble_stretching(planes, at_nodes, self._axial, gradients)
        return Linearisation(self._with_plan(bending, state, force), hold(band, self._held))

    def residual(self, state: Floats) -> Floats:
        """The forces that are out of balance."""
        force = self.axial_force(state)
        return self._with_plan(self.bending_residual(state, force), state, force)

    def _renew_friction_tangent(self, slip: Floats) -> None:
        """The primal-dual tangent, which is zero only where the last step foresaw the sliding.

        With the plain tangent, a node that reverses is thrown from sliding one way to sliding the other for ever.
        """
        foreseen = np.sign(slip)
        if self._last_slip is not None:
            foreseen = np.clip(np.clip(self._last_slip, -1, 1) + self._tangent * (slip - self._last_slip), -1, 1)
        size = np.maximum(np.abs(slip), 1.0)
        self._tangent = np.where(size <= 1 + 1e-6, 1.0, (1 - foreseen * np.sign(slip)) / size)
        self._last_slip = slip

    def _stretch_of(self, step: Floats) -> Floats:
        return super()._stretch_of(step) + element.stretch(self.beam.lengths, step[:, PLAN])

    def _grip(self) -> Floats:
        return (self.grip.limit / self.grip.mobilisation * self._tangent)[:, 0] + self._tether

    def _slip(self, state: Floats) -> Floats:
        return (state[:, SLIDING] - self._stuck_at) / self.grip.mobilisation

    def _overrun(self, state: Floats) -> Floats:
        strain = self.leash.strain(state)
        return strain - np.clip(strain, -1, 1)

    def _with_plan(self, bending: Floats, state: Floats, force: Floats) -> Floats:
        beyond, overrun = self.loads.end_force or 0.0, self._overrun(state)
        axial = -np.diff(force, prepend=beyond, append=beyond)
        plan = element.gather(_end_forces(self.beam, self.sway, state[:, PLAN], force))
        residual = np.column_stack([bending, axial, plan])
        residual[:, SLIDING] += self.grip.limit * np.clip(self._slip(state), -1, 1)
        residual[:, ACROSS] += self._pull * overrun * np.abs(overrun)
        residual.ravel()[self._held] = 0.0
        return residual


def _stretch(lengths: Floats, shape: Floats, curvature: Floats) -> Floats:
    """A beam that moves to the inside of a curve gets shorter."""
    v1, phi1, v2, phi2 = element.freedoms(shape)
    return element.stretch(lengths, shape) - curvature * lengths * ((v1 + v2) / 2 + lengths * (phi1 - phi2) / 12)


def _end_forces(beam: Beam, sway: Sway, shape: Floats, force: Floats) -> Floats:
    forces = element.internal_forces(beam.lengths, shape, beam.bending_stiffness, force)
    forces -= element.distributed_load(beam.lengths, force * sway.curvature)
    locked = beam.bending_stiffness * sway.bent
    forces[1] -= locked
    forces[3] += locked
    return forces
