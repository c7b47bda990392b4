"""Settlement of a rectangular footing under a submerged vertical load. The sides may come in either order."""

import numpy as np

from pipespan.arrays import ArrayLike, Floats, floats

# Gauss's rule in the fourth root of the depth, since the strain grows without bound toward the surface.
GAUSS_POINTS = 24
_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(GAUSS_POINTS)
_SHARES, _WEIGHTS = ((_POINTS + 1) / 2) ** 4, 2 * ((_POINTS + 1) / 2) ** 3 * _GAUSS_WEIGHTS


def corner_influence(width: ArrayLike, length: ArrayLike) -> Floats:
    """Ip under a corner of a flexible rectangle on an elastic half-space (Schleicher). Its centre settles twice that.

    >>> round(float(corner_influence(2.818, 5.988)), 3)
    0.784
    """
    ratio = _aspect(width, length)
    return (np.arcsinh(ratio) + ratio * np.arcsinh(1 / ratio)) / np.pi


def mean_influence(width: ArrayLike, length: ArrayLike) -> Floats:
    """Ip averaged over a flexible rectangle. A rigid block settles a little less, so this is its safe value.

    >>> round(float(mean_influence(1.0, 1.0)), 2)
    0.95
    """
    ratio = _aspect(width, length)
    return 2 * corner_influence(width, length) + 2 * (1 + ratio**3 - (1 + ratio**2) ** 1.5) / (3 * np.pi * ratio)


def _aspect(width: ArrayLike, length: ArrayLike) -> Floats:
    ratio = floats(length) / floats(width)
    return np.maximum(ratio, 1 / ratio)


def immediate_settlement(
    vertical: ArrayLike,
    width: ArrayLike,
    length: ArrayLike,
    youngs_modulus: ArrayLike,
    poisson_ratio: ArrayLike,
    influence: ArrayLike,
) -> Floats:
    """q B (1 - nu^2) Ip / E, with q = Fv / (B L) and B the shorter side."""
    line_load = np.maximum(floats(vertical), 0.0) / np.maximum(floats(width), floats(length))
    return line_load * (1 - floats(poisson_ratio) ** 2) * floats(influence) / floats(youngs_modulus)


def added_stress(vertical: ArrayLike, width: ArrayLike, length: ArrayLike, depth: ArrayLike) -> Floats:
    """dp = Fv / ((B + z) (L + z)): the load spreads by one across for two down."""
    return np.maximum(floats(vertical), 0.0) / ((floats(width) + floats(depth)) * (floats(length) + floats(depth)))


def consolidation_settlement(
    vertical: ArrayLike,
    width: ArrayLike,
    length: ArrayLike,
    *,
    thickness: ArrayLike,
    compression_index: ArrayLike,
    void_ratio: ArrayLike,
    unit_weight: ArrayLike,
    sublayers: int | None = None,
) -> Floats:
    """Cc h / (1 + e0) log10((p0 + dp) / p0) in normally consolidated clay, with p0 = submerged unit weight x z.

    The strain is integrated over the depth. With `sublayers` it is taken at the middle of each of so many equal ones,
    as by hand. That always gives less, and far less where a sublayer is thicker than the footing is wide.
    """
    shares, weights = (_SHARES, _WEIGHTS) if sublayers is None else _middles(sublayers)
    load, one, other, layer, weight = (floats(v)[..., None] for v in (vertical, width, length, thickness, unit_weight))
    depth = layer * shares
    decades = np.log10(1 + added_stress(load, one, other, depth) / (weight * depth)) @ weights
    return floats(floats(compression_index) * floats(thickness) / (1 + floats(void_ratio)) * decades)


def _middles(count: int) -> tuple[Floats, Floats]:
    return (np.arange(count) + 0.5) / count, np.full(count, 1 / count)
