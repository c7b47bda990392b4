"""The equations of a beam whose axial force follows from its stretch, and which slides against Coulomb friction."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solveh_banded

from pipespan.arrays import Floats
from pipespan.fem import element
from pipespan.fem.assembly import assemble_stretching, hold, on_axis
from pipespan.fem.mesh import to_nodes
from pipespan.fem.newton import Linearisation
from pipespan.fem.springs import Springs
from pipespan.fem.statics import Beam, Bending, Statics, typical

# The slip, in metres, at which friction is fully mobilised, where none is given.
MOBILISATION = 5e-4


@dataclass(frozen=True)
class AxialLoads:
    """What acts along the beam.

    `restrained` is the force that each element would carry at its laid stretch, `laid_stretch`. `end_force` pulls on
    free ends, and is None for anchored ones. Friction at a node is at most `friction_limit`, and is zero at `stuck_at`.
    It is full after a slip of `mobilisation`.
    """

    restrained: Floats
    laid_stretch: Floats
    end_force: float | None
    friction_limit: Floats
    stuck_at: Floats
    mobilisation: Floats | float = MOBILISATION


class Stretching(Bending):
    """The equations on a state of (w, theta, u) at each node."""

    step_limit: Floats | float = 1.0
    linear = False

    def __init__(self, beam: Beam, springs: Springs, weight: Floats | float, loads: AxialLoads) -> None:
        super().__init__(beam, springs, weight, loads.restrained)
        self.loads = loads
        self._axial = beam.axial_stiffness / beam.lengths
        self._anchors = np.array([] if loads.end_force is not None else [0, len(beam.nodes) - 1], dtype=np.intp)
        self._held = np.concatenate([beam.held(3), 3 * self._anchors + 2])
        self._sliding = np.zeros(len(beam.nodes))
        # Keeps the tangent regular when nothing holds the beam along its axis. It takes no part in the balance.
        self._tether = 1e-3 * typical(beam.axial_stiffness) / (beam.nodes[-1] - beam.nodes[0]) / len(beam.nodes)

    def axial_force(self, state: Floats) -> Floats:
        """The effective axial force in each element."""
        extension = np.diff(state[:, 2]) + element.stretch(self.beam.lengths, state) - self.loads.laid_stretch
        return self.loads.restrained + self._axial * extension

    def statics(self, state: Floats) -> Statics:
        """The beam at a state."""
        return Statics(self.beam, self.springs, self.weight, self.axial_force(state), state[:, :2].copy())

    def linearise(self, state: Floats, step: Floats | None) -> Linearisation:
        """The residual and the tangent."""
        force = tangent_force = self.axial_force(state)
        slip = self._slip(state)
        sliding = np.trunc(np.clip(slip, -1, 1))
        if step is not None:
            # A straight step overstretches the axis by its square, and the next step takes that back.
            tangent_force = force - self._axial * self._stretch_of(step)
            # A node that jumps from sliding one way to sliding the other is first tried stuck.
            sliding[sliding * self._sliding < 0] = 0.0
        self._sliding = sliding
        bending, packed = self.linearise_bending(state, force, tangent_force)
        residual = self._with_axial(bending, force, np.where(sliding == 0, slip, sliding))
        gradient = element.stretch_gradient(self.beam.lengths, state)
        band = assemble_stretching([packed], on_axis(self._grip()), self._axial, [gradient])
        return Linearisation(residual, hold(band, self._held))

    def residual(self, state: Floats) -> Floats:
        """The forces that are out of balance."""
        force = self.axial_force(state)
        return self._with_axial(self.bending_residual(state, force), force, np.clip(self._slip(state), -1, 1))

    def curve(self, step: Floats) -> Floats | float:
        """The sliding that feeds the stretch of the step itself, against the friction that grips."""
        load = np.diff(self._axial * self._stretch_of(step), prepend=0.0, append=0.0)
        band = np.stack([2 * to_nodes(self._axial) + self._grip(), np.append(-self._axial, 0.0)])
        load[self._anchors] = 0.0
        curve = np.zeros_like(step)
        curve[:, 2] = solveh_banded(hold(band, self._anchors), load, lower=True, check_finite=False)
        return curve

    def _stretch_of(self, step: Floats) -> Floats:
        return element.stretch(self.beam.lengths, step)

    def _grip(self) -> Floats:
        return self.loads.friction_limit / self.loads.mobilisation * (self._sliding == 0) + self._tether

    def _slip(self, state: Floats) -> Floats:
        return (state[:, 2] - self.loads.stuck_at) / self.loads.mobilisation

    def _with_axial(self, bending: Floats, force: Floats, mobilised: Floats) -> Floats:
        beyond = self.loads.end_force or 0.0
        axial = self.loads.friction_limit * mobilised - np.diff(force, prepend=beyond, append=beyond)
        residual = np.column_stack([bending, axial])
        residual.ravel()[self._held] = 0.0
        return residual
