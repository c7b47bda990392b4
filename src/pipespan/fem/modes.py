"""Natural modes about a static state, in the horizontal and in the vertical plane."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pipespan.arrays import Floats
from pipespan.fem import element, mesh
from pipespan.fem.assembly import assemble, assemble_stretching, hold, on_axis, solve
from pipespan.fem.eigen import Pencil
from pipespan.fem.localise import localised
from pipespan.fem.statics import held_freedoms

# Above the frequency of the pipe bouncing on its bed, modes form a continuum that belongs to no span.
_BELOW_CUTOFF = 0.98
_LEAST_BENDING_SHARE = 0.25
# A mode that is inclined belongs to each plane that holds this much of its bending energy.
_LEAST_PLANE_SHARE = 0.1


@dataclass(frozen=True)
class Sag:
    """What couples a vertical mode to the axis: the static shape, EA, and the axial mass per length and springs.

    The springs act at the nodes. `end_springs` stand for the beam beyond each end, and may be infinite.
    """

    shape: Floats
    axial_stiffness: Floats | float
    mass: Floats | float
    springs: Floats
    end_springs: tuple[float, float]


@dataclass(frozen=True)
class OtherPlane:
    """The second plane of a beam that is curved in both, so that its modes are inclined.

    `springs` are its packed springs. `gradients` are those of the stretch, in the first plane and then in this one.
    """

    springs: Floats
    gradients: tuple[Floats, Floats]


@dataclass(frozen=True)
class Plane:
    """A plane of vibration. `force`, `mass` per length and the packed `springs` are given for each element.

    `cutoff` is the square of the angular frequency at which the resting beam bounces, or infinity.
    `exposed` is the share of an even load that reaches each element.
    """

    nodes: Floats
    bending_stiffness: Floats | float
    force: Floats
    mass: Floats
    springs: Floats
    cutoff: float
    ends: tuple[str, str]
    sag: Sag | None = None
    exposed: Floats | float = 1.0
    other: OtherPlane | None = None


@dataclass(frozen=True)
class Modes:
    """All bending modes below the frequency `limit`, one to a row, at the stations and scaled to a peak of 1.

    A buckled mode has a negative frequency. `participation` is the integral of the shape over that of its square.
    `energy` is the share of the kinetic energy to the left of each station. `load_moment` is the static moment
    under a unit load per length, less the part in any buckled mode.
    """

    stations: Floats
    frequencies: Floats
    shapes: Floats
    moments: Floats
    effective_masses: Floats
    participation: Floats
    energy: Floats
    limit: float
    load_moment: Floats

    def shares(self, stretches: Floats) -> Floats:
        """The share of each mode's kinetic energy (modes, stretches) that lies in each stretch."""
        index, fraction = mesh.locate(self.stations, np.clip(stretches, self.stations[0], self.stations[-1]))
        at_ends = self.energy[:, index] * (1 - fraction) + self.energy[:, index + 1] * fraction
        return at_ends[..., 1] - at_ends[..., 0]


def find_modes(plane: Plane, count: int, enough: Callable[[Modes], bool] = lambda _: True, up_to: float = 0.0) -> Modes:
    """The lowest modes, until they are enough or the bed's cutoff is reached.

    The first try is for about `count` of them or, with no count, for all below the frequency `up_to`.
    """
    lengths = np.diff(plane.nodes)
    stiffness = element.bending_matrix(lengths, plane.bending_stiffness)
    stiffness += element.geometric_matrix(lengths, plane.force) + plane.springs
    mass = element.distributed_matrix(lengths, plane.mass)
    pencil = Pencil(*_bands(plane, lengths, stiffness, mass), _BELOW_CUTOFF * plane.cutoff)
    while True:
        values, vectors, limit = pencil.lowest(count) if count else pencil.below((2 * np.pi * up_to) ** 2)
        modes = _describe(plane, pencil, stiffness, mass, values, vectors, limit)
        if limit >= pencil.ceiling or (limit > 0 and enough(modes)):
            return modes
        count = 2 * max(count, len(values), 1)


def _bands(plane: Plane, lengths: Floats, stiffness: Floats, mass: Floats) -> tuple[Floats, Floats]:
    sag, count = plane.sag, len(plane.nodes)
    if sag is None:
        held = held_freedoms(count, 2, *plane.ends)
        return hold(assemble(stiffness), held), hold(assemble(mass), held, 0.0)
    ends = np.array(sag.end_springs)
    other, per_node = plane.other, _per_node(plane)
    bending = held_freedoms(count, per_node, *plane.ends)
    anchors = np.array([2, per_node * (count - 1) + 2])[np.isinf(ends)]
    held = np.concatenate([bending, anchors, bending + 3 if other else bending[:0]])
    springs = sag.springs.copy()
    springs[[0, -1]] += np.where(np.isinf(ends), 0.0, ends)
    planes = [stiffness, stiffness - plane.springs + other.springs] if other else [stiffness]
    gradients = other.gradients if other else [element.stretch_gradient(lengths, sag.shape)]
    axial_mass = on_axis(mesh.to_nodes(sag.mass * lengths), per_node)
    return (
        hold(assemble_stretching(planes, on_axis(springs, per_node), sag.axial_stiffness / lengths, gradients), held),
        hold(assemble_stretching([mass] * len(planes), axial_mass), held, 0.0),
    )


def _per_node(plane: Plane) -> int:
    return 5 if plane.other else 3 if plane.sag else 2


def _describe(
    plane: Plane, pencil: Pencil, stiffness: Floats, mass: Floats, values: Floats, vectors: Floats, limit: float
) -> Modes:
    lengths, per_node = np.diff(plane.nodes), _per_node(plane)
    vectors = vectors.reshape(len(values), len(plane.nodes), per_node)
    inclined = np.ones(len(values))
    if plane.sag:
        by_plane = mesh.to_nodes(plane.mass * lengths) @ vectors[..., ::3] ** 2
        own, bending = by_plane[:, 0], by_plane.sum(axis=1)
        axial = vectors[..., 2] ** 2 @ mesh.to_nodes(plane.sag.mass * lengths)
        keep = (bending > _LEAST_BENDING_SHARE * (bending + axial)) & (own > _LEAST_PLANE_SHARE * bending)
        # The bending of an inclined mode in the other plane stresses the same section.
        values, vectors, inclined = values[keep], vectors[keep], np.sqrt(bending[keep] / own[keep])
    if plane.other is None:
        values, vectors = localised(values, vectors, plane.nodes, mesh.to_nodes(plane.mass * lengths), bool(plane.sag))
    shapes = element.displacement_at_stations(lengths, vectors)
    peaks = np.take_along_axis(shapes, np.abs(shapes).argmax(axis=1)[:, None], axis=1)
    shapes, vectors = shapes / peaks, vectors / peaks[..., None]

    def moments(shape: Floats, value: Floats | float, load: Floats | float) -> Floats:
        applied = element.distributed_load(lengths, load)
        left, right = (
            element.end_force(stiffness[:, part], row, shape[..., nodes, :])
            - value * element.end_force(mass[:, part], row, shape[..., nodes, :])
            - applied[row, part]
            for row, part, nodes in ((1, slice(None), slice(None)), (3, slice(-1, None), slice(-2, None)))
        )
        return element.moment_at_stations(lengths, shape, plane.bending_stiffness, left, right)

    halves = np.repeat(lengths / 2, 2)
    squares = mesh.midpoints(shapes**2) * halves
    energy = np.zeros_like(shapes)
    np.cumsum(squares * np.repeat(plane.mass, 2), axis=1, out=energy[:, 1:])
    effective_masses = energy[:, -1] / squares.sum(axis=1)
    participation = mesh.midpoints(shapes) @ np.repeat(plane.exposed * lengths / 2, 2) / squares.sum(axis=1)
    modal = moments(vectors, values[:, None], 0.0)

    load = np.zeros((len(plane.nodes), per_node))
    load[:, :2] = element.gather(element.distributed_load(lengths, plane.exposed))
    load.ravel()[pencil.mass[0] == 0] = 0.0
    load_moment = moments(solve(pencil.factor, load), pencil.shift, plane.exposed)
    if pencil.shift:
        unshifted = (values > 0) / values - 1 / (values - pencil.shift)
        load_moment = load_moment + (unshifted * participation / effective_masses) @ modal
    return Modes(
        stations=mesh.stations(plane.nodes),
        frequencies=_hertz(values),
        shapes=shapes,
        moments=mesh.with_peaks(mesh.stations(plane.nodes), modal * inclined[:, None]),
        effective_masses=effective_masses,
        participation=participation,
        energy=energy / energy[:, -1:],
        limit=float(_hertz(np.array(limit))),
        load_moment=load_moment,
    )


def _hertz(values: Floats) -> Floats:
    return np.sign(values) * np.sqrt(np.abs(values)) / (2 * np.pi)
