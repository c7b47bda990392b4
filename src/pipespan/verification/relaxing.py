"""The exact solution of a span that sags between rigid, level shoulders, and draws pipe in against friction.

The pipe pivots on each edge and lifts behind it. This shares no code with the solver. Height is upward.
"""

from typing import NamedTuple

import numpy as np
import sympy as sp
from scipy.optimize import brentq

_x, _k = sp.symbols("x k")
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(24)
# The solutions of EI w"" - S w" = -q, with k^2 = S / EI: four that are free, and one for q / S = 1. By derivative.
_TERMS = (sp.Integer(1), _x, sp.cosh(_k * _x), sp.sinh(_k * _x), _x**2 / 2)
_DERIVATIVES = [sp.lambdify((_x, _k), [term.diff(_x, order) for term in _TERMS]) for order in range(4)]


class Relaxed(NamedTuple):
    """The force in the span, its sag, and the greater of the moments at its middle and over an edge."""

    force: float
    sag: float
    moment: float


class _Half:
    """Half the span, with x from its middle, and the pipe behind the edge, with x from there to the touchdown."""

    def __init__(self, stiffness: float, weight: float, length: float, forces: tuple[float, float]) -> None:
        self.stiffness, self.weight, self.half, self.forces = stiffness, weight, length / 2, forces
        self.lifted = brentq(self._moment_at_touchdown, 0.2 * length, 0.9 * length)
        self._moment_at_touchdown(self.lifted)

    def value(self, part: int, order: int, at: float) -> float:
        return float((self._row(part, order, at) @ self.constants).real)

    def shear(self, part: int, at: float) -> float:
        return self.stiffness * self.value(part, 3, at) - self.forces[part] * self.value(part, 1, at)

    def stretch(self) -> float:
        """How much longer the pipe is than its run."""
        return sum(
            length / 4 * weight * self.value(part, 1, length * (point + 1) / 2) ** 2
            for part, length in enumerate((self.half, self.lifted))
            for point, weight in zip(_POINTS, _WEIGHTS, strict=True)
        )

    def _row(self, part: int, order: int, at: float) -> np.ndarray:
        *free, loaded = _DERIVATIVES[order](at, np.sqrt(complex(self.forces[part] / self.stiffness)))
        row = np.zeros(9, dtype=complex)
        row[4 * part : 4 * part + 4], row[8] = free, loaded * self.weight / self.forces[part]
        return row

    def _moment_at_touchdown(self, lifted: float) -> float:
        symmetric = [self._row(0, order, 0.0) for order in (1, 3)]
        on_edge = [self._row(0, 0, self.half), self._row(1, 0, 0.0)]
        smooth = [self._row(0, order, self.half) - self._row(1, order, 0.0) for order in (1, 2)]
        rows = np.array([*symmetric, *on_edge, *smooth, *(self._row(1, order, lifted) for order in (0, 1))])
        self.constants = np.append(np.linalg.solve(rows[:, :8], -rows[:, 8]), 1.0)
        return self.value(1, 2, lifted)


def relaxing_span(
    stiffness: float,
    axial_stiffness: float,
    weight: float,
    length: float,
    friction: float,
    laid: float,
    restrained: float,
) -> Relaxed:
    """A span that was laid at one force, and is then heated until its restrained force is another."""
    laid_stretch = _Half(stiffness, weight, length, (laid, laid)).stretch()

    def hanging(force: float) -> tuple[_Half, float]:
        """The shape, and the force beyond the touchdown. Friction takes its share at the edge and at the touchdown."""
        behind = force - friction * weight * length
        for _ in range(4):
            half = _Half(stiffness, weight, length, (force, behind))
            behind = force - friction * (half.shear(1, 0.0) - half.shear(0, half.half))
        return half, behind + friction * half.shear(1, half.lifted)

    def pipe_to_spare(force: float) -> float:
        half, beyond = hanging(force)
        fed_in = max(beyond - restrained, 0.0) ** 2 / (2 * friction * weight)
        stretched = (force - restrained) * half.half + (half.forces[1] - restrained) * half.lifted
        return (fed_in + stretched) / axial_stiffness - (half.stretch() - laid_stretch)

    euler = np.pi**2 * stiffness / length**2
    force = brentq(pipe_to_spare, max(restrained, -1.4 * euler), -0.01 * euler, rtol=1e-6)
    half = hanging(force)[0]
    return Relaxed(force, -half.value(0, 0, 0.0), stiffness * max(half.value(0, 2, 0.0), -half.value(1, 2, 0.0)))
