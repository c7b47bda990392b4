"""The Hermite beam element, for all elements of a mesh at once.

An element's freedoms are (w1, theta1, w2, theta2). Its symmetric matrices are packed: an array of shape
(10, elements) holds the entries listed in ROWS and COLUMNS. A `shape` is an array of (..., nodes, 2): w and theta.
"""

import numpy as np

from pipespan.arrays import Floats
from pipespan.fem.mesh import interleave, locate, midpoints

ROWS, COLUMNS = np.tril_indices(4)
_POWERS = ROWS % 2 + COLUMNS % 2
_BY_POWER = np.eye(3)[_POWERS]
_ENTRY = np.zeros((4, 4), dtype=int)
_ENTRY[ROWS, COLUMNS] = _ENTRY[COLUMNS, ROWS] = np.arange(10)

_BENDING = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]], dtype=float)
_GEOMETRIC = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) / 30
_DISTRIBUTED = np.array([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]) / 420

# Four points integrate the product of two cubics exactly.
_points, _weights = np.polynomial.legendre.leggauss(4)
GAUSS_POINTS, GAUSS_WEIGHTS = (_points + 1) / 2, _weights / 2


def shape_functions(fraction: Floats, length: Floats | float = 1.0) -> Floats:
    """The four cubics at fractions of the way along an element, on the first axis."""
    s, rest = fraction, 1 - fraction
    return np.stack([rest**2 * (1 + 2 * s), s * rest**2 * length, s**2 * (3 - 2 * s), -(s**2) * rest * length])


def length_scale(lengths: Floats) -> Floats:
    """The power of the length that each packed entry carries, one for each rotation in it."""
    return _BY_POWER @ np.array([np.ones_like(lengths), lengths, lengths**2])


def bending_matrix(lengths: Floats, stiffness: Floats | float) -> Floats:
    """Elastic stiffness, for a bending stiffness EI."""
    return _scaled(_BENDING, lengths, stiffness / lengths**3)


def geometric_matrix(lengths: Floats, force: Floats | float) -> Floats:
    """Stiffness from an axial force."""
    return _scaled(_GEOMETRIC, lengths, force / lengths)


def distributed_matrix(lengths: Floats, per_length: Floats | float) -> Floats:
    """The consistent matrix of a mass, or of springs, spread evenly along the element."""
    return _scaled(_DISTRIBUTED, lengths, per_length * lengths)


def distributed_load(lengths: Floats, per_length: Floats | float) -> Floats:
    """The consistent end forces (4, elements) of an even load."""
    force = per_length * lengths / 2
    moment = force * lengths / 6
    return np.array([force, moment, force, -moment])


def freedoms(shape: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Each element's four freedoms."""
    return shape[..., :-1, 0], shape[..., :-1, 1], shape[..., 1:, 0], shape[..., 1:, 1]


def end_force(packed: Floats, row: int, shape: Floats) -> Floats:
    """One row of each element's matrix times its freedoms."""
    w1, theta1, w2, theta2 = freedoms(shape)
    a, b, c, d = packed[_ENTRY[row]]
    return a * w1 + b * theta1 + c * w2 + d * theta2


def gather(end_forces: Floats) -> Floats:
    """Element end forces (4, elements), summed at the nodes (nodes, 2)."""
    total = np.zeros((end_forces.shape[1] + 1, 2))
    for freedom in range(2):
        total[:-1, freedom] = end_forces[freedom]
        total[1:, freedom] += end_forces[2 + freedom]
    return total


def internal_forces(lengths: Floats, shape: Floats, stiffness: Floats | float, force: Floats | float) -> Floats:
    """End forces (4, elements) from bending and from the axial force.

    They are formed from rotations against the chord, not from the matrices, whose large terms cancel and lose all
    precision in a fine mesh.
    """
    chord, first, second = _rotations(lengths, shape)
    elastic, geometric = stiffness / lengths, force * lengths / 30
    near, far = 4 * (elastic + geometric), 2 * elastic - geometric
    left, right = near * first + far * second, far * first + near * second
    shear = (left + right) / lengths - force * chord
    return np.array([shear, left, -shear, right])


def stretch(lengths: Floats, shape: Floats) -> Floats:
    """How much longer each element's curve is than its run along KP (von Karman)."""
    chord, first, second = _rotations(lengths, shape)
    return lengths * (chord**2 / 2 + (2 * first**2 - first * second + 2 * second**2) / 30)


def stretch_gradient(lengths: Floats, shape: Floats) -> Floats:
    """The derivative of the stretch by each freedom (4, elements)."""
    return internal_forces(lengths, shape, 0.0, 1.0)


def displacement_at_stations(lengths: Floats, shape: Floats) -> Floats:
    """The cubic's value at the nodes and the middles."""
    w, theta = shape[..., 0], shape[..., 1]
    return interleave(w, midpoints(w) - lengths * np.diff(theta) / 8)


def resampled(nodes: Floats, shape: Floats, positions: Floats) -> Floats:
    """The shape at other nodes."""
    owner, s = locate(nodes, positions)
    lengths = np.diff(nodes)
    _, first, second = _rotations(lengths, shape)
    # The cubic's coefficients, in the distance along each element over its length.
    cubic = np.array([shape[:-1, 0], shape[:-1, 1], -2 * first - second, first + second, lengths])
    height, slope, square, cube, length = cubic.take(owner, axis=1)
    height += length * s * (slope + s * (square + s * cube))
    return np.column_stack([height, slope + s * (2 * square + 3 * s * cube)])


def moment_at_stations(
    lengths: Floats, shape: Floats, stiffness: Floats | float, left: Floats, right: Floats
) -> Floats:
    """The sagging moment, from the moments that hold each element in equilibrium at its left and right ends."""
    at_nodes = np.concatenate([-left, right[..., -1:]], axis=-1)
    # Simpson's rule, turned round: the mean moment follows from the end rotations.
    mean = stiffness * np.diff(shape[..., 1]) / lengths
    return interleave(at_nodes, 1.5 * mean - 0.5 * midpoints(at_nodes))


def _scaled(unit: Floats, lengths: Floats, factor: Floats) -> Floats:
    once = factor * lengths
    return (unit[ROWS, COLUMNS][:, None] * _BY_POWER) @ np.array([factor, once, once * lengths])


def _rotations(lengths: Floats, shape: Floats) -> tuple[Floats, Floats, Floats]:
    w1, theta1, w2, theta2 = freedoms(shape)
    chord = (w2 - w1) / lengths
    return chord, theta1 - chord, theta2 - chord
