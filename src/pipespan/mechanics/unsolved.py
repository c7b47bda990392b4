"""Why a pipe has no equilibrium in a phase."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from pipespan.fem import mesh
from pipespan.fem.buckling import critical_force
from pipespan.fem.history import History, Upheaval
from pipespan.fem.newton import NotConverged, Unstable
from pipespan.fem.snap import Slewed
from pipespan.mechanics.layout import Layout
from pipespan.model.section import Section

# Shoulders that let go can bring a span's critical force down to that of pinned ends, which is a quarter.
_LEAST_BUCKLING_SHARE = 0.2


@dataclass(frozen=True)
class Unsolved:
    """The `cause` arose in `stretch`, under the effective axial force `force`.

    `share` is how far the phase's change in load had got. `in_laying` says that the pipe was lost before the phase.
    `start` is the last equilibrium before the phase's own load.
    """

    section: Section
    cause: Literal["floats", "buckles", "upheaval", "slews", "too long", "no convergence"]
    stretch: tuple[float, float] = (0.0, 0.0)
    force: float = 0.0
    critical_force: float | None = None
    share: float = 1.0
    in_laying: bool = False
    start: History | None = field(default=None, repr=False, compare=False)

    @property
    def kp(self) -> float:
        """Where the cause arose."""
        return sum(self.stretch) / 2


def unsolved_by(error: Unstable | NotConverged, layout: Layout, section: Section) -> Unsolved:
    """What the solver's failure means for the pipe."""
    if isinstance(error, Upheaval):
        return Unsolved(section, "upheaval", (error.start, error.end), error.force, share=error.share)
    kp = float(np.clip(error.position, *layout.extent))
    force = float(np.interp(kp, mesh.midpoints(layout.nodes), layout.restrained_force(section.phase)))
    if isinstance(error, NotConverged):
        return Unsolved(section, "no convergence", (kp, kp), force)
    if not layout.listed:
        return Unsolved(section, "slews" if isinstance(error, Slewed) else "buckles", (kp, kp), force)
    springs, beam = layout.springs(np.full(len(layout.props.kp), np.nan)), layout.beam(section)
    everywhere = np.ones(len(beam.lengths), dtype=bool)
    critical = critical_force(
        beam.nodes, beam.bending_stiffness, springs.matrix(springs.stiffness), everywhere, beam.ends, 1e6
    )
    return Unsolved(
        section, "buckles" if -force > _LEAST_BUCKLING_SHARE * critical else "too long", (kp, kp), force, critical
    )
