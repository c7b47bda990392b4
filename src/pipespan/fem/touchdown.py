"""Where a beam in equilibrium rests, and where it hangs free. Stretches are sorted arrays of shape (count, 2)."""

from collections.abc import Callable

import numpy as np

from pipespan.arrays import Floats, values_at
from pipespan.fem.element import resampled
from pipespan.fem.mesh import interleave, locate, to_nodes
from pipespan.fem.statics import Statics, typical

_BETWEEN_SAMPLES = np.linspace(0.0, 1.0, 17)


def resting_stretches(statics: Statics, bed: Callable[[Floats], Floats] | None = None) -> Floats:
    """Where the beam touches the bed. Touchdown is sought between the bed's samples, on its true height if given."""
    springs, nodes = statics.springs, statics.beam.nodes
    everywhere = springs.compression(statics.shape)
    position, compression = springs.along(springs.position), springs.along(everywhere)
    stiffness, cells = springs.along(springs.stiffness), springs.along(springs.cells)
    touching = springs.along(springs.engaged(everywhere)) & (stiffness > 0)
    edge = np.flatnonzero(touching[1:] != touching[:-1])
    inner, outer = np.where(touching[edge], edge, edge + 1), np.where(touching[edge], edge + 1, edge)
    fraction = compression[inner] / np.maximum(compression[inner] - compression[outer], 1e-300)
    if bed is not None and len(edge):
        steps = position[inner, None] + (position[outer] - position[inner])[:, None] * _BETWEEN_SAMPLES
        depth = bed(steps) - resampled(nodes, statics.shape, steps.ravel())[:, 0].reshape(steps.shape)
        last = np.maximum((depth[:, :-1] >= 0).cumprod(axis=1).sum(axis=1) - 1, 0)
        here, beyond = depth[np.arange(len(edge)), last], depth[np.arange(len(edge)), last + 1]
        fraction = (last + np.clip(here / np.maximum(here - beyond, 1e-300), 0, 1)) * _BETWEEN_SAMPLES[1]
    # On a very hard bed one sample can carry a whole shoulder at almost no compression. It still has a width.
    loading = (stiffness * compression / cells)[inner] / typical(statics.weight)
    fraction = np.maximum(fraction, np.minimum(loading / 100, 0.5))
    points = position[inner] + np.clip(fraction, 0, 1) * (position[outer] - position[inner])
    # Where the bed itself ends, so does the contact.
    points = np.where(stiffness[outer] > 0, points, nodes[0] + np.cumsum(cells)[edge])
    return np.concatenate([nodes[:1][touching[:1]], points, nodes[-1:][touching[-1:]]]).reshape(-1, 2)


def bed_reaction(statics: Statics, compression: Floats) -> Floats:
    """The bed's push per length at the stations. Each element's force is shared out by their compression."""
    springs, lengths = statics.springs, statics.beam.lengths
    forces = springs.forces(statics.shape)[: springs.bed_count].reshape(4, -1).sum(axis=0)
    own = np.stack([compression[:-2:2], compression[1::2], compression[2::2]])
    # A peak of the bed between the stations may carry an element whose stations all stand clear.
    shares = np.where(own.max(axis=0) > 0, np.maximum(own, 0.0), own == own.max(axis=0)) * [[1.0], [2.0], [1.0]]
    left, middle, right = forces * shares / shares.sum(axis=0)
    return interleave((np.append(left, 0.0) + np.append(0.0, right)) / to_nodes(lengths / 2), middle / (lengths / 2))


def free_stretches(start: float, end: float, resting: Floats, props: Floats) -> Floats:
    """What lies between the resting stretches and the props that touch."""
    held = np.concatenate([resting, np.column_stack([props, props]), [[start, start], [end, end]]])
    held = held[np.argsort(held[:, 0], kind="stable")]
    free = np.column_stack([np.maximum.accumulate(held[:-1, 1]), held[1:, 0]])
    return free[free[:, 1] > free[:, 0]]


def arches(statics: Statics) -> Floats:
    """The free stretches that compression holds up above their chord: the beam has lifted off there."""
    beam, springs = statics.beam, statics.springs
    if statics.force.min() >= 0:
        return np.empty((0, 2))
    props = springs.position[springs.bed_count :][springs.forces(statics.shape)[springs.bed_count :] != 0]
    free = free_stretches(beam.nodes[0], beam.nodes[-1], resting_stretches(statics), props)
    middle, length = free.mean(axis=1), free[:, 1] - free[:, 0]
    height = statics.shape[:, 0]
    rise = np.interp(middle, beam.nodes, height) - np.interp(free, beam.nodes, height).mean(axis=1)
    owner = locate(beam.nodes, middle)[0]
    compression, stiffness = -statics.force[owner], values_at(beam.bending_stiffness, owner)
    # Between two crests, end moments alone can arch a stretch that is well short of its Euler load.
    return free[(rise > 0) & (compression * length**2 > 2 * np.pi**2 * stiffness)]
