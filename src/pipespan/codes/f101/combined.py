"""Local buckling under combined load, load controlled (DNV-ST-F101, 5.4.6).

The criterion is X^2 + P^2 <= 1, where X holds the moment and the axial force and P the pressure.
"""

from collections.abc import Sequence

import numpy as np

from pipespan.arrays import ArrayLike, Floats, floats

SLENDERNESS_RANGE = (15.0, 45.0)
MAX_AXIAL_RATIO = 0.4
UNEVEN_SEABED_FACTOR = 1.07
POINT_LOAD_CONSTANTS = (130.0, 3.9)
# gamma_F and gamma_E (Table 4-4)
LOAD_COMBINATIONS = {"a": (1.2, 0.7), "b": (1.1, 1.3)}


def plastic_moment(diameter: ArrayLike, wall: ArrayLike, yield_stress: ArrayLike) -> Floats:
    """Mp = fy (D - t)^2 t."""
    return floats(yield_stress) * (floats(diameter) - floats(wall)) ** 2 * floats(wall)


def plastic_axial_force(diameter: ArrayLike, wall: ArrayLike, yield_stress: ArrayLike) -> Floats:
    """Sp = fy pi (D - t) t."""
    return floats(yield_stress) * np.pi * (floats(diameter) - floats(wall)) * floats(wall)


def hardening_share(slenderness: ArrayLike) -> Floats:
    """beta = (60 - D / t) / 90. Outside its range it is held between 0 and its value at D / t = 15."""
    return np.minimum(np.maximum((60 - floats(slenderness)) / 90, 0.0), 0.5)


def flow_stress_factor(beta: ArrayLike, yield_stress: ArrayLike, tensile: ArrayLike) -> Floats:
    """alpha_c = (1 - beta) + beta fu / fy."""
    return 1 - floats(beta) + floats(beta) * floats(tensile) / floats(yield_stress)


def pressure_factor(beta: ArrayLike, pressure_ratio: ArrayLike) -> Floats:
    """alpha_p at x = (p_i - p_e) / p_b."""
    x = floats(pressure_ratio)
    return np.where(x < 2 / 3, 1 - floats(beta), 1 - 3 * floats(beta) * (1 - x))


def point_load_factor(
    diameter: ArrayLike,
    wall: ArrayLike,
    yield_stress: ArrayLike,
    reaction: ArrayLike,
    constants: Sequence[float] = POINT_LOAD_CONSTANTS,
) -> Floats:
    """alpha_pm = 1 - (D / t) / 130 R / Ry, with Ry = 3.9 fy t^2. It multiplies Mp under a support, and is unconfirmed.

    >>> round(float(point_load_factor(0.39, 0.01, 400e6, 156e3)), 2)
    0.7
    """
    yielding = constants[1] * floats(yield_stress) * floats(wall) ** 2
    # A wall that the reaction alone crushes keeps a trace of strength, so that the utilisation has a number.
    return np.maximum(1 - floats(diameter) / floats(wall) / constants[0] * floats(reaction) / yielding, 0.01)


def load_term(
    moment_ratio: ArrayLike, axial_ratio: ArrayLike, flow_stress: ArrayLike, resistance_factor: ArrayLike
) -> Floats:
    """X = gm |M_Sd| / (alpha_c Mp) + (gm S_Sd / (alpha_c Sp))^2, from M_Sd / Mp and S_Sd / Sp."""
    scale = floats(resistance_factor) / floats(flow_stress)
    return scale * np.abs(floats(moment_ratio)) + (scale * floats(axial_ratio)) ** 2


def internal_pressure_term(pressure_ratio: ArrayLike, beta: ArrayLike, flow_stress: ArrayLike) -> Floats:
    """P = alpha_p x / alpha_c, and zero where the sea's pressure is the greater."""
    x = np.maximum(floats(pressure_ratio), 0.0)
    return pressure_factor(beta, x) * x / floats(flow_stress)


def external_pressure_term(overpressure: ArrayLike, collapse: ArrayLike, resistance_factor: ArrayLike) -> Floats:
    """P = gm (p_e - p_min) / p_c, and zero where the inner pressure is the greater."""
    return floats(resistance_factor) * np.maximum(floats(overpressure), 0.0) / floats(collapse)
