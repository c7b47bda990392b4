"""The compression at which a stretch of beam on springs loses its stability."""

import numpy as np

from pipespan.arrays import Bools, Floats
from pipespan.fem import element
from pipespan.fem.assembly import assemble, cholesky, hold
from pipespan.fem.statics import held_freedoms


def critical_force(
    nodes: Floats,
    bending_stiffness: Floats | float,
    springs: Floats,
    loaded: Bools,
    ends: tuple[str, str],
    guess: float,
) -> float:
    """The least compression in the loaded elements at which the Cholesky factor fails, within 0.1 % and from below."""
    lengths, held = np.diff(nodes), held_freedoms(len(nodes), 2, *ends)
    elastic = hold(assemble(element.bending_matrix(lengths, bending_stiffness) + springs), held)
    geometric = hold(assemble(element.geometric_matrix(lengths, loaded.astype(float))), held, 0.0)
    low, high, trial = 0.0, np.inf, guess
    for _ in range(60):
        low, high = (low, trial) if cholesky(elastic - trial * geometric) is None else (trial, high)
        if high <= 1.001 * low:
            break
        trial = 2 * low if np.isinf(high) else (low + high) / 2
    return low
