"""Lanczos' method for the largest eigenvalues of a symmetric operator.

ARPACK spends twice as long on its own bookkeeping as on these small banded problems, and cannot be asked to go on.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import lapack

from pipespan.arrays import Floats
from pipespan.errors import SolutionError

_TOLERANCE = 1e-6


class Lanczos:
    """A Krylov basis that is kept orthogonal, and grows as it is asked to. The operator has the given `rank`."""

    def __init__(self, product: Callable[[Floats], Floats], size: int, rank: int) -> None:
        self.product, self.rank, self.steps = product, rank, 0
        self._random = np.random.default_rng(0)
        self._basis, self._diagonal, self._beside = np.empty((1, size)), np.empty(0), np.empty(0)
        self._basis[0] = self._fresh(0)

    def grow(self, steps: int) -> None:
        """Take steps until there are so many, or the basis is whole."""
        done, steps = self.steps, min(steps, self.rank)
        if steps <= done:
            return
        basis = np.empty((steps + 1, self._basis.shape[1]))
        basis[: done + 1] = self._basis
        self._basis, self.steps = basis, steps
        diagonal = self._diagonal = np.resize(self._diagonal, steps)
        beside = self._beside = np.resize(self._beside, steps)
        for step in range(done, steps):
            vector, last, known = self.product(basis[step]), basis[max(step - 1, 0) : step + 1], basis[: step + 1]
            shares = last.dot(vector)
            vector -= shares.dot(last)
            vector -= known.dot(vector).dot(known)
            diagonal[step], beside[step] = shares[-1], vector.dot(vector) ** 0.5
            if beside[step] > 1e-11 * abs(shares[-1]):
                np.multiply(vector, 1 / beside[step], out=basis[step + 1])
            else:
                # The basis holds all that its start can reach, as when spans are alike. The rest needs a new start.
                beside[step], basis[step + 1] = 0.0, self._fresh(step + 1) if step + 1 < self.rank else 0.0

    def converged(self) -> tuple[Floats, Floats]:
        """The largest values, down to the first that has not converged, and their weights on the basis in rows."""
        values, weights, failed = lapack.dstev(self._diagonal, self._beside[: max(self.steps - 1, 1)])
        if failed:
            raise SolutionError("the eigensolver did not converge")
        values, weights = values[::-1], weights.T[::-1]
        settled = (self._beside[-1] * np.abs(weights[:, -1]) <= _TOLERANCE * values) | (self.steps == self.rank)
        count = int(np.append(settled & (values > 0), False).argmin())
        return values[:count], weights[:count]

    def vectors(self, weights: Floats) -> Floats:
        """The eigenvectors, in rows."""
        return weights @ self._basis[: self.steps]

    def _fresh(self, count: int) -> Floats:
        vector, known = self.product(self._random.standard_normal(self._basis.shape[1])), self._basis[:count]
        for _ in range(3):
            vector -= known.dot(vector).dot(known)
        return vector / np.linalg.norm(vector)
