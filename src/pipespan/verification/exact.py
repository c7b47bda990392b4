"""Exact solutions of the beam equation, derived with sympy. They share no code with the solver.

Lengths are in units of the span, loads in units of q and stiffnesses in units of EI. Deflection is downward.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import mpmath
import numpy as np
import sympy as sp

x = sp.Symbol("x", real=True)
_HALF = sp.Rational(1, 2)


class Static(NamedTuple):
    """The deflection at mid-span, and the largest moment."""

    deflection: float
    moment: float


class FirstMode(NamedTuple):
    """m w^2 L^4 / EI, and the largest curvature for a peak of 1."""

    eigenvalue: float
    curvature: float


def held_beam(ends: str, force: float = 0.0) -> Static:
    """A pinned or fixed beam under an even load, with an axial force."""
    shape = _held_shape(ends, sp.nsimplify(force, rational=True))
    return Static(float(shape.subs(x, 0)), max(abs(float(shape.diff(x, 2).subs(x, at))) for at in (0, _HALF)))


def held_eigenvalue(ends: str, force: float = 0.0) -> float:
    """The first eigenvalue of a pinned or fixed beam, with an axial force."""
    k = sp.Symbol("k", positive=True)
    solutions, order = (sp.cos(k * x), sp.cosh(sp.sqrt(k**2 + force) * x)), 2 if ends == "pinned" else 1
    conditions = sp.Matrix([[term.diff(x, n).subs(x, _HALF) for term in solutions] for n in (0, order)])
    root = sp.nsolve(conditions.det(), k, (2.5, 5.5), solver="anderson")
    return float(root**4 + force * root**2)


def held_critical_force(ends: str) -> float:
    """The compression at which a pinned or fixed beam has a bent equilibrium with no load."""
    k, order = sp.Symbol("k", positive=True), 2 if ends == "pinned" else 1
    condition = sp.cos(k * x).diff(x, order).subs(x, _HALF)
    return float(sp.nsolve(condition, k, (2.5, 7.0), solver="anderson") ** 2)


class Part(NamedTuple):
    """A length of beam that ends at `end`, with a `point_load` and a `point_mass` there."""

    end: float
    stiffness: float = 1.0
    load: float = 1.0
    mass: float = 1.0
    point_load: float = 0.0
    point_mass: float = 0.0


def beam_in_parts(parts: Sequence[Part], ends: tuple[str, str]) -> Static:
    """A pinned or fixed beam from 0 to 1, whose properties change in steps. The deflection is the largest."""
    constants = sp.symbols(f"c:{4 * len(parts)}")
    shapes = [
        part.load / part.stiffness * x**4 / 24 + sum(constants[4 * i + n] * x**n for n in range(4))
        for i, part in enumerate(parts)
    ]
    solved = sp.solve(_joints(parts, ends, shapes, lambda part, _: part.point_load), constants, rational=False)
    deflections, moments = [], []
    for start, part, shape in zip((0.0, *(part.end for part in parts)), parts, shapes, strict=False):
        known, at = shape.subs(solved), np.linspace(start, part.end, 2001)
        deflections.append(sp.lambdify(x, known, "numpy")(at).max())
        moments.append(part.stiffness * np.abs(sp.lambdify(x, known.diff(x, 2), "numpy")(at)).max())
    return Static(float(max(deflections)), float(max(moments)))


def eigenvalue_in_parts(parts: Sequence[Part], ends: tuple[str, str]) -> float:
    """The first eigenvalue of that beam."""
    k, constants = sp.Symbol("k", positive=True), sp.symbols(f"c:{4 * len(parts)}")
    shapes = [
        sum(
            constants[4 * i + n] * wave((part.mass / part.stiffness) ** 0.25 * k * x)
            for n, wave in enumerate((sp.cos, sp.sin, sp.cosh, sp.sinh))
        )
        for i, part in enumerate(parts)
    ]
    conditions = sp.Matrix(_joints(parts, ends, shapes, lambda part, deflection: part.point_mass * k**4 * deflection))
    matrix = sp.lambdify(k, conditions.jacobian(constants), "numpy")
    trials = np.linspace(1.0, 6.0, 51)
    first = int(np.flatnonzero(np.diff(np.sign([np.linalg.det(matrix(trial)) for trial in trials])))[0])
    root = mpmath.findroot(
        lambda at: np.linalg.det(matrix(float(at))), tuple(trials[first : first + 2]), solver="bisect", verify=False
    )
    return float(root**4)


def _joints(parts: Sequence[Part], ends: tuple[str, str], shapes: Sequence[Any], force: Any) -> list[Any]:
    """What must vanish at the two ends, and where parts meet. There the shear steps by `force(part, deflection)`."""
    held = [(shapes[0], 0, ends[0]), (shapes[-1], 1, ends[1])]
    found = [shape.diff(x, n).subs(x, at) for shape, at, end in held for n in (0, 2 if end == "pinned" else 1)]
    for (before, left), (after, right) in pairwise(zip(parts, shapes, strict=True)):
        steps = [right - left, (right - left).diff(x), (after.stiffness * right - before.stiffness * left).diff(x, 2)]
        steps.append(steps[-1].diff(x) - force(before, left))
        found += [step.subs(x, before.end) for step in steps]
    return found


def foundation_under_point_load() -> Static:
    """An endless beam on springs under a unit load, with lengths in units of 1 / beta."""
    shape = _fit(_fading(1, 0), 0, lambda w: [w.diff(x).subs(x, 0), w.diff(x, 3).subs(x, 0) - _HALF])
    return Static(float(shape.subs(x, 0)), -float(shape.diff(x, 2).subs(x, 0)))


def span_on_shoulders(soil: float) -> Static:
    """A span on endless shoulders of stiffness K L^4 / EI. The deflection runs from the distant pipe's level."""
    a, b, c, d = constants = sp.symbols("a:d")
    first, second = _fading((soil / 4) ** 0.25, _HALF)
    span, shoulder = x**4 / 24 + a * x**2 + b, c * first + d * second
    joined = sp.solve([(span - shoulder).diff(x, n).subs(x, _HALF) for n in range(4)], constants)
    span, shoulder = span.subs(joined), shoulder.subs(joined)
    return Static(float(span.subs(x, 0)), max(_peak_curvature(shoulder), abs(float(span.diff(x, 2).subs(x, 0)))))


def mode_on_shoulders(soil: float) -> FirstMode:
    """The first mode of a span on endless shoulders, with the same mass throughout."""
    k = sp.Symbol("k", positive=True)
    terms = [
        sp.cos(k * x),
        sp.cosh(k * x),
        *(-term for term in _fading(((soil - k**4) / 4) ** sp.Rational(1, 4), _HALF)),
    ]
    joints = sp.lambdify(k, sp.Matrix([[term.diff(x, n).subs(x, _HALF) for term in terms] for n in range(4)]), "mpmath")

    root = float(mpmath.findroot(lambda value: mpmath.det(joints(value)), (2.5, 4.73), solver="anderson"))
    matrix = sp.Matrix(joints(root).tolist())
    weights = [1, *matrix[:3, 1:].LUsolve(-matrix[:3, 0])]
    parts = [(weight * term).subs(k, root) for weight, term in zip(weights, terms, strict=True)]
    span, shoulder = parts[0] + parts[1], -parts[2] - parts[3]
    curvature = max(_peak_curvature(shoulder), abs(float(span.diff(x, 2).subs(x, 0))))
    return FirstMode(root**4, curvature / abs(float(span.subs(x, 0))))


def pipe_on_prop(stiffness: float, weight: float, height: float) -> tuple[float, float, float]:
    """Length between touchdowns, prop reaction and moment over the prop, on a rigid bed. In SI."""
    half, shear = sp.symbols("l V", positive=True)
    # From the touchdown, where height, slope and moment are zero.
    shape = sp.integrate(shear * x - weight * x**2 / 2, x, x) / stiffness
    shape = shape.subs(shear, sp.solve(shape.diff(x).subs(x, half), shear)[0])
    length = sp.solve(shape.subs(x, half) - height, half)[0]
    over = (stiffness * shape.diff(x, n).subs(x, half).subs(half, length) for n in (3, 2))
    return float(2 * length), -2 * float(next(over)), -float(next(over))


def end_expansion(force: float, friction: float, axial_stiffness: float) -> float:
    """How far a free end moves when friction per length holds back a restrained compression. In SI."""
    return float(sp.integrate((force - friction * x) / axial_stiffness, (x, 0, force / friction)))


def sag_tension(stretchiness: float) -> float:
    """The tension in a pinned beam whose ends cannot move, where `stretchiness` is EA q^2 L^8 / EI^3."""

    k = sp.Symbol("k", positive=True)
    slope = sp.lambdify((x, k), _held_shape("pinned", k**2).diff(x), "mpmath")

    def surplus(root: Any) -> Any:
        return root**2 - stretchiness * mpmath.quad(lambda at: slope(at, root) ** 2, (0, 0.5))

    return float(mpmath.findroot(surplus, (0.5, 20), solver="anderson") ** 2)


def _held_shape(ends: str, force: Any) -> Any:
    """The symmetric solution, with x running from mid-span."""
    if force == 0:
        particular, second = x**4 / 24, x**2
    else:
        particular, second = -(x**2) / (2 * force), sp.cosh(sp.sqrt(force) * x)
    order = 2 if ends == "pinned" else 1
    return _fit((1, second), particular, lambda w: [w.subs(x, _HALF), w.diff(x, order).subs(x, _HALF)])


def _fading(beta: Any, start: Any) -> tuple[Any, Any]:
    """The two solutions on springs that die away beyond a point."""
    phase = beta * (x - start)
    return sp.exp(-phase) * sp.cos(phase), sp.exp(-phase) * sp.sin(phase)


def _fit(solutions: Sequence[Any], particular: Any, conditions: Any) -> Any:
    constants = sp.symbols(f"c:{len(solutions)}")
    shape = particular + sum(constant * term for constant, term in zip(constants, solutions, strict=True))
    return shape.subs(sp.solve(conditions(shape), constants, simplify=False, rational=False))


def _peak_curvature(shoulder: Any) -> float:
    """The curvature peaks a little way into the shoulder."""
    return float(np.abs(sp.lambdify(x, shoulder.diff(x, 2), "numpy")(np.linspace(0.5, 1.5, 20_001))).max())
