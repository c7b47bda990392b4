"""Parts the modes of distant stretches that happen to have almost the same frequency.

The faintest coupling mixes such modes in any proportion, so that their shapes would hang on where a window is cut.
Any damping at all lets each stretch vibrate alone. So they are turned into the combinations that lie apart.
"""

import numpy as np
from scipy.linalg import lapack

from pipespan.arrays import Floats, Ints

# As a share of the eigenvalue, which is twice the share of the frequency.
_NEAR = 0.2
# In radians.
_LEAST_MIXING = 0.05
# Shapes lie apart if their centres are this many times as far apart as their spreads add up to: about two span lengths.
_APART = 5.0
# The same for a pair on its own, which may owe some of its spread to a third mode.
_HOPEFUL = 2.0
# A coupling that is weaker than this, as a share of the eigenvalue, moves no frequency that matters.
_FAINT = 0.004


def localised(values: Floats, vectors: Floats, kp: Floats, masses: Floats, stretching: bool) -> tuple[Floats, Floats]:
    """The values and vectors (modes, nodes, freedoms), with mixed ones parted. `masses` are at the nodes.

    Bending couples near spans in earnest, and that is kept. Only `stretching` carries more than a faint coupling far.
    """
    if len(values) < 2 or values[0] <= 0:
        return values, vectors
    shapes = vectors[..., 0] * np.sqrt(masses)
    sizes = np.linalg.norm(shapes, axis=1)
    shapes /= sizes[:, None]
    along = kp - kp.mean()
    position = (shapes * along) @ shapes.T
    centres, gaps = np.diag(position), np.abs(values[:, None] - values) / values
    mixing = np.arctan2(2 * np.abs(position), np.abs(centres[:, None] - centres)) / 2
    suspect = (gaps < _NEAR) & (mixing > _LEAST_MIXING)
    suspect &= stretching | (gaps * np.sin(2 * mixing) / 2 < _FAINT)
    # Most pairs would still overlap once they were parted, and need no closer look.
    spread = np.sqrt(np.maximum(shapes**2 @ along**2 - centres**2, 0.0))
    half = np.hypot((centres[:, None] - centres) / 2, position)
    left = spread[:, None] ** 2 + spread**2 - 2 * position**2
    suspect &= 4 * half**2 > _HOPEFUL**2 * left
    pairs = np.argwhere(np.triu(suspect, 1))
    if not len(pairs):
        return values, vectors
    values, vectors = values.copy(), vectors / sizes[:, None, None]

    def part(rows: Ints) -> bool:
        own = shapes[rows]
        middles, turn, failed = lapack.dsygv((own * along) @ own.T, own @ own.T)
        turn, turned = turn.T, turn.T @ own
        spreads = np.sqrt((turned**2 * (along - middles[:, None]) ** 2).sum(axis=1))
        if failed or (middles[1:] - middles[:-1] < _APART * (spreads[:-1] + spreads[1:])).any():
            return False
        shapes[rows], vectors[rows] = turned, np.tensordot(turn, vectors[rows], 1)
        values[rows] = turn**2 @ values[rows] / (turn**2).sum(axis=1)
        return True

    for cluster in _clusters(pairs, len(values)):
        if not part(cluster) and len(cluster) > 2:
            inside = pairs[np.isin(pairs[:, 0], cluster)]
            for pair in inside[np.argsort(-mixing[inside[:, 0], inside[:, 1]])]:
                part(pair)
    order = np.argsort(values, kind="stable")
    return values[order], vectors[order]


def _clusters(pairs: Ints, count: int) -> list[Ints]:
    """The sets of modes that the pairs link."""
    label = np.arange(count)
    for first, second in pairs.tolist():
        label[label == label[second]] = label[first]
    return [np.flatnonzero(label == one) for one in np.unique(label[pairs[:, 0]])]
