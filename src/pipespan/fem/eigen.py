"""The lowest eigenpairs of a banded pencil, with a proof that none was skipped."""

from collections.abc import Callable, Iterator
from functools import partial
from operator import matmul
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack
from scipy.sparse.linalg import splu

from pipespan.arrays import Floats
from pipespan.errors import SolutionError
from pipespan.fem.assembly import cholesky, to_sparse
from pipespan.fem.lanczos import Lanczos

_STEPS_PER_MODE, _MOST_STEPS_PER_MODE = 1.7, 20
_LONG_BAND = 800


class Eigenpairs(NamedTuple):
    """Every eigenvalue below `limit`, in order, with its vector in a row."""

    values: Floats
    vectors: Floats
    limit: float


def count_below(stiffness: Floats, mass: Floats, value: float) -> int:
    """The Sturm count: by Sylvester's law, the negative pivots of K - value M, eliminated in their own order."""
    options = {"SymmetricMode": True, "Equil": False}
    matrix = to_sparse(stiffness - value * mass)
    factors = splu(matrix, permc_spec="NATURAL", diag_pivot_thresh=0.0, relax=1, panel_size=1, options=options)
    return int((factors.U.diagonal() < 0).sum())


class Pencil:
    """K x = value M x, factored at a shift below its lowest eigenvalue. The shift is zero only if K is stable."""

    def __init__(self, stiffness: Floats, mass: Floats, ceiling: float) -> None:
        """Nothing at or above the ceiling is sought."""
        self.stiffness, self.mass, self.ceiling, self.shift = stiffness, mass, ceiling, 0.0
        factor = cholesky(stiffness)
        while factor is None:
            self.shift = 4 * self.shift or -1.0
            if self.shift < -1e14:
                raise SolutionError("the stiffness matrix cannot be factored")
            # Twice the shift that is just enough keeps the factor away from singular.
            factor = None if cholesky(stiffness - self.shift / 2 * mass) is None else self._shifted()
        self.factor: Floats = factor
        self._freedoms = int(np.count_nonzero(mass[0]))
        # A factor with a unit diagonal is solved with no division, and in two thirds of the time.
        width, self._scale = len(mass) - 1, 1 / factor[0]
        unit = self._unit = _scaled_rows(factor, self._scale)
        inertia = _times(_scaled_rows(mass, self._scale) * self._scale)

        def product(vector: Floats) -> Floats:
            """The largest eigenvalues of the symmetric L^-1 M L^-T are the inverses of the pencil's lowest."""
            pushed = inertia(blas.dtbsv(width, unit, vector, lower=1, trans=1, diag=1))
            return blas.dtbsv(width, unit, pushed, lower=1, diag=1, overwrite_x=1)

        self._lanczos = Lanczos(product, mass.shape[1], self._freedoms)

    def below(self, limit: float) -> Eigenpairs:
        """All eigenpairs below a limit, or below the ceiling if that is lower."""
        limit = min(limit, self.ceiling)
        expected = count_below(self.stiffness, self.mass, limit) if np.isfinite(limit) else self._freedoms
        if not expected:
            return Eigenpairs(np.empty(0), np.empty((0, self.mass.shape[1])), limit)
        for values, weights in self._ever_more(expected):
            # An eigenvalue within rounding error of the limit may be counted on either side.
            if (values < limit + 1e-4 * abs(limit)).sum() >= expected:
                shapes = self._lanczos.vectors(weights[:expected]).T
                vectors = lapack.dtbtrs(self._unit, shapes, uplo="L", trans="T", diag="U", overwrite_b=1)[0].T
                vectors *= self._scale
                return Eigenpairs(values[:expected], vectors, limit)
        raise SolutionError("the eigensolver found fewer modes than the Sturm count proves to exist")

    def lowest(self, count: int) -> Eigenpairs:
        """About that many eigenpairs, or all below the ceiling if there are fewer."""
        available = (
            count_below(self.stiffness, self.mass, self.ceiling) if np.isfinite(self.ceiling) else self._freedoms
        )
        for values, _ in self._ever_more(count + 1) if count + 1 < available else ():
            # The limit lies in a clear gap, so that twins fall on one side of it.
            clear = np.flatnonzero(np.diff(values) > 1e-3 * np.abs(values[1:]))
            if len(clear := clear[clear >= count - 1]):
                return self.below(float(values[clear[0]] + values[clear[0] + 1]) / 2)
        return self.below(self.ceiling)

    def _shifted(self) -> Floats | None:
        return cholesky(self.stiffness - self.shift * self.mass)

    def _ever_more(self, count: int) -> Iterator[tuple[Floats, Floats]]:
        """The eigenvalues that have converged and their weights, from ever more steps. The first try is for `count`."""
        steps = max(int(_STEPS_PER_MODE * count) + 10, self._lanczos.steps)
        while True:
            self._lanczos.grow(steps)
            inverses, weights = self._lanczos.converged()
            yield self.shift + 1 / inverses, weights
            if steps >= min(self._freedoms, _MOST_STEPS_PER_MODE * count + 400):
                return
            steps += 6 + steps // 6


def _scaled_rows(band: Floats, scale: Floats) -> Floats:
    """The band of a lower triangle, with each row of the triangle scaled."""
    scaled = band.copy(order="F")
    for offset in range(min(band.shape)):
        scaled[offset, : len(scale) - offset] *= scale[offset:]
    return scaled


def _times(band: Floats) -> Callable[[Floats], Floats]:
    """The product with a symmetric band. If that is long, it is three times as fast by diagonals as by BLAS."""
    width, size = len(band) - 1, band.shape[1]
    if size < _LONG_BAND:
        return partial(blas.dsbmv, width, 1.0, band, lower=1)
    offsets = np.arange(-width, width + 1, dtype=np.int32)
    entries = np.zeros((len(offsets), size))
    for row, offset in zip(entries, offsets.tolist(), strict=True):
        row[max(offset, 0) : size + min(offset, 0)] = band[abs(offset), : size - abs(offset)]
    return partial(matmul, sparse.dia_array((entries, offsets), shape=(size, size)))
