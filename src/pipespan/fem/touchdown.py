"""Where a beam in equilibrium rests, and where it hangs free. Stretches are sorted arrays of shape (count, 2)."""

from collections.abc import Callable

import numpy as np

from pipespan.arrays import Floats, values_at
from pipespan.fem import element
from pipespan.fem.assembly import assemble, cholesky, hold, solve
from pipespan.fem.element import resampled
from pipespan.fem.mesh import interleave, locate, to_nodes
from pipespan.fem.springs import Springs, stretch_points
from pipespan.fem.statics import Statics, typical

_BETWEEN_SAMPLES = np.linspace(0.0, 1.0, 17)
# The most that a touchdown is corrected by, as a share of the samples' spacing and of the stretches beside it.
_MOST_SHIFT = 0.25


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
    spacing, shift = position[outer] - position[inner], 0.0

    def stretches(points: Floats) -> Floats:
        return np.concatenate([nodes[:1][touching[:1]], points, nodes[-1:][touching[-1:]]]).reshape(-1, 2)

    if bed is not None and len(edge):
        steps = position[inner, None] + spacing[:, None] * _BETWEEN_SAMPLES
        depth = bed(steps) - resampled(nodes, statics.shape, steps.ravel())[:, 0].reshape(steps.shape)
        last = np.maximum((depth[:, :-1] >= 0).cumprod(axis=1).sum(axis=1) - 1, 0)
        here, beyond = depth[np.arange(len(edge)), last], depth[np.arange(len(edge)), last + 1]
        fall = np.maximum(here - beyond, 1e-30)
        fraction = (last + np.clip(here / fall, 0, 1)) * _BETWEEN_SAMPLES[1]
        points = position[inner] + fraction * spacing
        # A short contact resists rotation with the cube of its length, so millimetres count.
        rise = resampled(nodes, _sampling_error(statics, bed, stretches(points)), points)[:, 0]
        room = np.diff(points, prepend=nodes[0], append=nodes[-1])
        most = _MOST_SHIFT * np.minimum(np.minimum(room[:-1], room[1:]) / np.abs(spacing), 1.0)
        shift = np.clip(-rise / fall * _BETWEEN_SAMPLES[1], -most, most) * (here >= 0) * (beyond < 0)
    # On a very hard bed one sample can carry a whole shoulder at almost no compression. It still has a width.
    alone = np.bincount(inner)[inner] == 2
    loading = alone * (stiffness * compression / cells)[inner] / typical(statics.weight)
    fraction = np.clip(np.maximum(fraction, np.minimum(loading / 100, 0.5)), 0, 1) + shift
    # Where the bed itself ends, so does the contact.
    return stretches(
        np.where(stiffness[outer] > 0, position[inner] + fraction * spacing, nodes[0] + np.cumsum(cells)[edge])
    )


def _sampling_error(statics: Statics, bed: Callable[[Floats], Floats], resting: Floats) -> Floats:
    """How the shape would change if the bed bore exactly up to each touchdown, and not at its samples.

    It is one step of Newton's method. Compression is left out of the stiffness, which keeps that regular.
    """
    beam, springs, shape = statics.beam, statics.springs, statics.shape
    compression = springs.compression(shape)
    sampled = springs.stiffness * springs.engaged(compression)
    position, level, stiffness, push = (
        values[: springs.bed_count].reshape(4, -1)
        for values in (springs.position, springs.level, springs.stiffness, sampled * compression)
    )
    ends = np.unique(locate(beam.nodes, resting.ravel())[0])
    # Cover that fills a gap, or holds the beam down, is not the bed.
    ends = ends[((np.abs(level[:, ends] - bed(position[:, ends])) < 1e-9) & (push[:, ends] >= 0)).all(axis=0)]
    exact = np.zeros(len(beam.lengths), dtype=bool)
    exact[ends] = True
    points, lengths = stretch_points(beam.nodes, resting)
    owner = locate(beam.nodes, points)[0]
    points, lengths = points[exact[owner]], (lengths * (stiffness.sum(axis=0) / beam.lengths)[owner])[exact[owner]]
    true = Springs(beam.nodes, 0.0, props=(points, lengths, bed(points)))
    replaced = sampled * np.append(np.tile(exact, 4), np.zeros(len(sampled) - springs.bed_count))
    packed = beam.matrices[0] + beam.matrices[1] * np.maximum(statics.force, 0.0)
    packed += springs.matrix(sampled - replaced) + true.matrix(true.stiffness)
    loads = element.gather(true.end_forces(true.forces(shape)) - springs.end_forces(replaced * compression))
    loads.ravel()[beam.held(2)] = 0.0
    factor = cholesky(hold(assemble(packed), beam.held(2)))
    return np.zeros_like(loads) if factor is None else solve(factor, loads)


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
