"""Global matrices, in LAPACK's lower band storage, and the verbs that act on them.

A bending plane has (w, theta) at each node. With stretching, a node has (w, theta, u), and with a second plane
(w, theta, u, v, phi).
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from pipespan.arrays import Floats, Ints
from pipespan.fem.element import COLUMNS, ROWS


def assemble(packed: Floats) -> Floats:
    """The band of a bending plane."""
    return _band(_scatter([packed], 2))


def assemble_stretching(
    planes: Sequence[Floats], at_nodes: Floats, axial_stiffness: Floats | None = None, gradients: Sequence[Floats] = ()
) -> Floats:
    """The band of one or two bending planes, each of packed matrices, with the axial freedoms.

    `at_nodes` (nodes, freedoms) holds springs or masses. `axial_stiffness` is EA over the length of each element, and
    `gradients` are the derivatives of its stretch in each plane, which couple bending to the axial force.
    """
    entries = _scatter(planes, at_nodes.shape[1])
    entries[:, 0] += at_nodes.T
    if axial_stiffness is not None:
        first, *second = gradients
        left, right = ([row for other in second for row in other[end]] for end in (slice(2), slice(2, 4)))
        strain = (*first[:2], -1.0, *left, *first[2:], 1.0, *right)
        for column in range(len(strain)):
            scaled = axial_stiffness * strain[column]
            for row in range(column, len(strain)):
                _add(entries, row, column, scaled * strain[row])
    return _band(entries)


def on_axis(values: Floats, per_node: int = 3) -> Floats:
    """Values at the nodes' axial freedoms, as an array (nodes, freedoms)."""
    at_nodes = np.zeros((len(values), per_node))
    at_nodes[:, 2] = values
    return at_nodes


def hold(band: Floats, held: Ints, diagonal: float = 1.0) -> Floats:
    """Cut the held freedoms out of the band, in place."""
    band[:, held] = 0.0
    for offset in range(1, len(band)):
        band[offset, held[held >= offset] - offset] = 0.0
    band[0, held] = diagonal
    return band


def cholesky(band: Floats) -> Floats | None:
    """The Cholesky factor, or None if the matrix is not positive definite."""
    factor, info = lapack.dpbtrf(band, lower=1)
    return None if info else factor


def solve(factor: Floats, loads: Floats) -> Floats:
    """The displacements under loads of shape (nodes, freedoms)."""
    return lapack.dpbtrs(factor, loads.ravel(), lower=1)[0].reshape(loads.shape)


def to_sparse(band: Floats) -> sparse.csc_array:
    """The whole symmetric matrix."""
    width, size = band.shape
    columns = np.zeros((size, 2 * width - 1))
    columns[:, width - 1 :] = band.T
    for offset in range(1, min(width, size)):
        columns[offset:, width - 1 - offset] = band[offset, :-offset]
    rows = np.arange(size, dtype=np.int32)[:, None] + np.arange(1 - width, width, dtype=np.int32)
    stored = columns != 0
    starts = np.concatenate([[0], np.cumsum(stored.sum(axis=1))]).astype(np.int32)
    return sparse.csc_array((columns[stored], rows[stored], starts), shape=(size, size))


def _scatter(planes: Sequence[Floats], per_node: int) -> Floats:
    entries = np.zeros((per_node, 2 * per_node, planes[0].shape[1] + 1))
    for first, packed in zip((0, 3), planes, strict=False):
        place = (first, first + 1, first + per_node, first + per_node + 1)
        for values, row, column in zip(packed, ROWS, COLUMNS, strict=True):
            _add(entries, place[row], place[column], values)
    return entries


def _add(entries: Floats, row: int, column: int, values: Floats) -> None:
    node, freedom = divmod(column, len(entries))
    entries[freedom, row - column, node : node + len(values)] += values


def _band(entries: Floats) -> Floats:
    return np.ascontiguousarray(entries.reshape(-1, entries.shape[2]).T).reshape(-1, entries.shape[1]).T
