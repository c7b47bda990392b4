"""A beam under a sideways load, on props that hold it only up to their grip."""

from typing import NamedTuple

import numpy as np

from pipespan.arrays import Bools, Floats, Ints
from pipespan.fem import element
from pipespan.fem.assembly import assemble, cholesky, hold, solve
from pipespan.fem.modes import Plane
from pipespan.fem.springs import Springs
from pipespan.fem.statics import held_freedoms


class Slip(NamedTuple):
    """For each prop: whether the beam slides on it, the force that it takes, and the beam's movement there.

    A beam that is not stable once it has let go slides without bound, on every prop whose grip is finite.
    """

    slides: Bools
    force: Floats
    movement: Floats


def slip(
    plane: Plane, points: tuple[Floats, Floats, Ints], grip: Floats, load: Floats, angular_frequency: float
) -> Slip | None:
    """The peak of the response to a harmonic load per length on each element. None if the held beam is not stable.

    `points` are the positions, stiffnesses and props of springs that are already among the plane's. A prop that is
    asked for more than its grip lets go and pushes back with just that, which passes the rest on to the others.
    """
    (positions, stiffness, owner), lengths, count = points, np.diff(plane.nodes), len(grip)
    springs = Springs(plane.nodes, 0.0, props=(positions, stiffness, np.zeros_like(positions)))
    no_bed, share = np.zeros(springs.bed_count), stiffness / np.bincount(owner, stiffness, count)[owner]
    whole = element.bending_matrix(lengths, plane.bending_stiffness) + element.geometric_matrix(lengths, plane.force)
    whole += plane.springs - element.distributed_matrix(lengths, angular_frequency**2 * plane.mass)
    held = held_freedoms(len(plane.nodes), 2, *plane.ends)
    slides, force = np.zeros(count, dtype=bool), np.zeros(count)
    while True:
        lost = slides[owner]
        factor = cholesky(hold(assemble(whole - springs.matrix(np.append(no_bed, stiffness * lost))), held))
        if factor is None:
            loose = np.isfinite(grip)
            return (
                Slip(loose, np.abs(np.where(loose, grip, force)), np.where(loose, np.inf, 0.0))
                if slides.any()
                else None
            )
        friction = springs.end_forces(np.append(no_bed, force[owner] * share * lost))
        loads = element.gather(element.distributed_load(lengths, load) - friction)
        loads.ravel()[held] = 0.0
        moved = -springs.compression(solve(factor, loads))[springs.bed_count :]
        force = np.where(slides, force, np.bincount(owner, stiffness * moved, count))
        beyond = ~slides & (np.abs(force) > grip)
        if not beyond.any():
            return Slip(slides, np.abs(force), np.abs(np.bincount(owner, share * moved, count)))
        # The worst goes first, since its neighbour's neighbour may then be relieved.
        first = int(np.argmax(np.where(beyond, np.abs(force) - grip, -np.inf)))
        slides[first], force[first] = True, np.copysign(1.0, force[first]) * grip[first]
