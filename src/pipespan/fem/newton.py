"""Newton's method for a stable equilibrium with one-way contact.

Full steps are tried first: they change many contacts at once, and the count hardly grows with the beam's length.
If they circle, steps that lower the energy take over, and those always arrive.
"""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from pipespan.arrays import Floats
from pipespan.errors import SolutionError
from pipespan.fem.assembly import cholesky, solve

Watch = Callable[[Floats], None]

# The freedoms of a node that move it across the beam: its height and, in a second plane, its place sideways.
ACROSS = slice(None, None, 3)

_FULL_STEPS = 40
_ALL_STEPS = 500
_TOLERANCE = 1e-6  # metres
# Linear equations are solved by one step, and a step this short leaves no rounding error to speak of.
_EXACT_STEP = 2e-4  # metres
_RUNAWAY = 200.0  # metres


class Unstable(SolutionError):
    """The beam has no stable equilibrium near a position."""

    def __init__(self, position: float) -> None:
        super().__init__(position)
        self.position = position


class NotConverged(SolutionError):
    """The iteration did not settle near a position."""

    def __init__(self, position: float) -> None:
        super().__init__(position)
        self.position = position


class Linearisation(NamedTuple):
    """The forces that are out of balance, and the tangent band."""

    residual: Floats
    band: Floats


class System(Protocol):
    """Equations on a state of shape (nodes, freedoms), whose first freedom is the height.

    `step_limit` bounds one iteration's move across the beam. It is one number, or one for each node (nodes, 1).
    The equations are `linear` if nothing but a change of contact alters their tangent.
    """

    nodes: Floats
    step_limit: Floats | float
    linear: bool

    def linearise(self, state: Floats, step: Floats | None) -> Linearisation:
        """Given the full step that led here, the system may anticipate the next; else it is exact."""

    def residual(self, state: Floats) -> Floats:
        """The gradient of the energy."""

    def settled(self, state: Floats, slack: float = 1e-4) -> bool:
        """Whether the contacts at the state are those of the last linearisation, but for `slack` metres of weight."""

    def curve(self, step: Floats) -> Floats | float:
        """The correction, growing with the square of a step, that keeps bending from straining the axis."""


def equilibrium(system: System, start: Floats, tolerance: float = _TOLERANCE, watch: Watch | None = None) -> Floats:
    """The state at which the forces balance and the tangent has a Cholesky factor.

    `watch` sees each state on the way down from an unstable one, and may end the search by raising.
    """
    state, full_step, shift = start, None, 0.0
    for iteration in range(_ALL_STEPS):
        residual, band = system.linearise(state, full_step)
        factor, shift = _stabilised(band, system.nodes, state.shape[1], shift)
        step = -solve(factor, residual)
        size = max(np.abs(step[:, :3:2]).max(), np.abs(step[:, 3:4]).max(initial=0.0))
        if system.linear and not shift and size < _EXACT_STEP and system.settled(state + step, 0.0):
            return state + step
        if size < tolerance:
            if shift:
                step = _escape(factor, residual) * 100 * _TOLERANCE
            elif tolerance > _TOLERANCE or system.settled(state + step):
                return state + step
        step /= max(1.0, _reach(system, step))
        if iteration < _FULL_STEPS and not shift:
            state, full_step = state + step, step
        else:
            state, full_step = _descend(system, state, step, residual), None
        if shift and watch:
            watch(state)
        moved = np.abs(state[:, 0] - start[:, 0])
        if not moved.max() < _RUNAWAY:
            raise Unstable(system.nodes[np.nanargmax(moved)])
    raise NotConverged(system.nodes[np.argmax(np.abs(step[:, 0]))])


def _reach(system: System, step: Floats) -> float:
    """The step as a share of its limit."""
    return float(np.abs(step[:, ACROSS] / system.step_limit).max())


def _stabilised(band: Floats, nodes: Floats, per_node: int, last_shift: float) -> tuple[Floats, float]:
    """The band's factor, after adding about the softest bed of springs that makes it positive definite."""
    factor, shift = cholesky(band), 0.0
    while factor is None:
        shift = 3 * shift or max(last_shift / 9, 1.0)
        if not shift < 1e18:
            raise NotConverged(nodes[0])
        shifted = band.copy(order="F")
        for freedom in range(per_node)[ACROSS]:
            shifted[0, freedom::per_node] += shift * np.gradient(nodes)
        factor = cholesky(shifted)
    return factor, shift


def _escape(factor: Floats, residual: Floats) -> Floats:
    """The softest shape, which leads downhill from an equilibrium that is not stable."""
    shape = np.random.default_rng(0).random(residual.shape)
    for _ in range(20):
        shape[:, 1:3] = shape[:, 4:] = 0.0
        shape = solve(factor, shape)
        shape /= np.abs(shape[:, ACROSS]).max()
    return -shape if np.vdot(shape, residual) > 0 else shape


def _descend(system: System, state: Floats, step: Floats, residual: Floats) -> Floats:
    """The state near the least energy along the step."""
    curve = system.curve(step)

    def slope(amount: float) -> float:
        return float(np.vdot(system.residual(state + amount * step + amount**2 * curve), step + 2 * amount * curve))

    first = float(np.vdot(residual, step))
    low, high, low_slope, high_slope = 0.0, 1.0, first, slope(1.0)
    while high_slope < first / 2 and high < 64 and 2 * high * _reach(system, step) < 1:
        low, low_slope, high = high, high_slope, 2 * high
        high_slope = slope(high)
    for _ in range(12):
        if high_slope < -first / 4:
            break
        amount = low + (high - low) * np.clip(low_slope / (low_slope - high_slope), 0.25, 0.75)
        found = slope(amount)
        # Stopping just past the least energy keeps the contact that ended the step in the next tangent.
        low, low_slope, high, high_slope = (
            (amount, found, high, high_slope) if found < 0 else (low, low_slope, amount, found)
        )
    return state + high * step + high**2 * curve
