"""Parts the modes of separate stretches that happen to have almost the same frequency.

The faintest coupling mixes such modes in any proportion, so that their shapes would hang on where a window is cut.
Any damping at all lets each stretch vibrate alone. So they are turned into the combinations that lie apart.

Each limit is a range, over which the coupling is taken away by degrees, so that a shape does not jump at it.
"""

from math import comb

import numpy as np

from pipespan.arrays import Floats, Ints
from pipespan.fem.mesh import to_nodes

# The gap between two modes, as a share of the eigenvalue, which is twice the share of the frequency.
_NEAR = (0.1, 0.2)
# A coupling that is weaker than this, as a share of the eigenvalue, is below the damping of a bare pipe.
_FAINT = (0.003, 0.008)
# The distance between two shapes, over the length that each fills. That of two spans side by side is about 2.
_DISTINCT, _DISTANT = (1.0, 1.6), (2.8, 4.0)
# In radians.
_LEAST_TURN = 0.01
_MOST_SWEEPS = 12


def localised(values: Floats, vectors: Floats, kp: Floats, masses: Floats, stretching: bool) -> tuple[Floats, Floats]:
    """The values and vectors (modes, nodes, freedoms), with mixed ones parted. `masses` are at the nodes.

    Bending couples near spans in earnest, and that is kept. Only `stretching` carries more than a faint coupling far.
    """
    if len(values) < 2 or values[0] <= 0:
        return values, vectors
    near = np.argwhere(np.triu(values - values[:, None] < _NEAR[1] * (values + values[:, None]) / 2, 1))
    if not len(near):
        return values, vectors
    shapes = vectors[..., 0] * np.sqrt(masses)
    sizes = np.sqrt(np.einsum("ij,ij->i", shapes, shapes))
    shapes /= sizes[:, None]
    position, cells = (shapes * (kp - kp.mean())) @ shapes.T, to_nodes(np.diff(kp))
    stiffness, turn, turned, pairs = np.diag(values), np.diag(1 / sizes), np.zeros(len(values), dtype=bool), near
    # Three or more modes may be mixed, so each pair is looked at again once either of its modes has turned.
    for _ in range(_MOST_SWEEPS):
        angles = _angles(stiffness, position, shapes, cells, pairs, stretching)
        if not angles.any():
            break
        rows, rotation = _rotation(pairs[angles != 0], angles[angles != 0])
        for matrix in (shapes, turn, stiffness, stiffness.T, position, position.T):
            matrix[rows] = rotation @ matrix[rows]
        turned[rows], pairs = True, near[np.isin(near, rows).any(axis=1)]
    if not turned.any():
        return values, vectors
    values = _lowered(stiffness)
    order = np.argsort(values, kind="stable")
    parted = vectors[order]
    parted[turned[order]] = np.tensordot(turn[order[turned[order]]][:, turned], vectors[turned], 1)
    return values[order], parted


def _angles(
    stiffness: Floats, position: Floats, shapes: Floats, cells: Floats, pairs: Ints, stretching: bool
) -> Floats:
    """The angle by which to turn each pair of modes (count, 2), toward the two combinations that lie furthest apart.

    A pair's part of a symmetric matrix is held as one complex number: half the difference of its diagonal, plus i
    times its coupling. To turn the pair by an angle turns that number back by twice as much.
    """
    first, second = pairs.T
    place, split = (
        (matrix[first, first] - matrix[second, second]) / 2 + 1j * matrix[first, second]
        for matrix in (position, stiffness)
    )
    whole = np.angle(place**2) / 4
    split *= np.exp(-2j * whole) * 2 / (stiffness[first, first] + stiffness[second, second])
    near, faint = 1 - _ramp(2 * np.abs(split), _NEAR), 1 - _ramp(np.abs(split.imag), _FAINT)
    rows = np.flatnonzero((np.abs(whole) > _LEAST_TURN) & (near > 0) & (stretching | (faint > 0)))
    apart = np.zeros(len(pairs))
    if not len(rows):
        return apart
    apart[rows] = 2 * np.abs(place[rows]) / _filled(shapes, pairs[rows], whole[rows], cells)
    removed = near * np.maximum(faint * _ramp(apart, _DISTINCT), stretching * _ramp(apart, _DISTANT))
    # The pair takes the modes that it would have with the coupling that is left.
    angles = np.angle(((split - 1j * removed * split.imag) * np.exp(2j * whole)) ** 2) / 4
    return np.where((removed > 0) & (np.abs(angles) > _LEAST_TURN), angles, 0.0)


def _filled(shapes: Floats, pairs: Ints, angles: Floats, cells: Floats) -> Floats:
    """The mean length that each pair of shapes would fill, once it was turned by its angle.

    It is the inverse of the integral of the squared density of energy. Unlike a spread about the centre, that hardly
    feels a faint trace of the mode far away, which one window holds and another does not.
    """
    rows, index = np.unique(pairs.ravel(), return_inverse=True)
    own, first, second = shapes[rows], index[::2], index[1::2]
    squares = own * own
    density = squares / cells
    # The fourth power of a turned shape is expanded, so that two products of matrices serve all the pairs.
    even, odd = density @ squares.T, (density * own) @ own.T
    terms = even[first, first], odd[first, second], even[first, second], odd[second, first], even[second, second]
    cos, sin = np.array([np.cos(angles), -np.sin(angles)]), np.array([np.sin(angles), np.cos(angles)])
    fourth = sum(comb(4, power) * cos ** (4 - power) * sin**power * term for power, term in enumerate(terms))
    return np.mean(1 / np.asarray(fourth), axis=0)


def _rotation(pairs: Ints, angles: Floats) -> tuple[Ints, Floats]:
    """The modes that are in the pairs, and the orthogonal matrix that turns all the pairs at once."""
    rows, index = np.unique(pairs.ravel(), return_inverse=True)
    skew = np.zeros((len(rows), len(rows)))
    skew[index[::2], index[1::2]] = angles
    skew = skew - skew.T
    # A mode in several pairs would overshoot.
    total = np.maximum(np.abs(skew).sum(axis=1) / (np.pi / 4), 1.0)
    half, identity = np.tan(skew / np.maximum(total[:, None], total) / 2), np.eye(len(rows))
    return rows, np.asarray(np.linalg.solve(identity - half, identity + half), dtype=float)


def _lowered(stiffness: Floats) -> Floats:
    """The eigenvalues of parted modes, each lowered by as much as its coupling would lower the lesser of a pair.

    So the lowest frequency of two spans stays exact, and neither span gains from the parting.
    """
    own = np.diag(stiffness)
    half = np.abs(own[:, None] - own) / 2
    return own - np.linalg.norm(np.hypot(half, stiffness - np.diag(own)) - half, axis=1)


def _ramp(values: Floats, limits: tuple[float, float]) -> Floats:
    return np.interp(values, limits, (0.0, 1.0))
