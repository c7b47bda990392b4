"""Noise in levels that were measured along the pipe: how much there is, and the levels without it."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pipespan.arrays import Floats, floats

# A difference of this order is blind to a cubic, so a seabed that the points resolve adds next to nothing to it.
_ORDER = 4
_FEWEST_POINTS = 30
# The mean square of a normal variable within three deviations, and the median of its size.
_CLIPPED_VARIANCE, _MEDIAN_SIZE = 0.9733, 0.6745
# The points between the knots of each spline. Each is averaged over some placings of its knots.
_KNOT_STEPS, _PLACINGS = (2, 3, 5, 8, 13, 21, 34), 3
# Detail is kept where its power is this many times that of noise: over a stretch, or at a single place.
_BROAD, _SHARP = 2.5, 16.0
_BROAD_KNOTS = 24


def noise_in(kp: Floats, levels: Floats) -> float:
    """The standard deviation of the scatter from point to point. Boulders and steps do not count.

    >>> kp = np.arange(2000.0)
    >>> round(noise_in(kp, np.sin(kp / 9) + np.random.default_rng(1).normal(0, 0.03, 2000)), 2)
    0.03
    """
    if len(kp) < _FEWEST_POINTS:
        return 0.0
    places = sliding_window_view(kp, _ORDER + 1)
    weights = 1 / (places[:, :, None] - places[:, None, :] + np.eye(_ORDER + 1)).prod(axis=2)
    sizes = np.abs((weights * sliding_window_view(levels - levels.mean(), _ORDER + 1)).sum(axis=1))
    sizes /= np.linalg.norm(weights, axis=1)
    usual = sizes[sizes <= 3 * np.median(sizes) / _MEDIAN_SIZE]
    return float(np.sqrt((usual**2).mean() / _CLIPPED_VARIANCE))


def smoothed(kp: Floats, levels: Floats, noise: float) -> Floats:
    """The levels, less what noise of a standard deviation can account for.

    Ever stiffer least-squares splines split the levels into bands of detail. Each band is kept only where it stands out
    from the noise, so a flat bed comes out flat, while a boulder or the edge of a hollow keeps its shape.
    """
    if noise <= 0 or len(kp) < _FEWEST_POINTS:
        return levels
    kept, finer, finer_step = np.zeros_like(levels), levels, 1
    needed = np.zeros_like(levels)
    for step in (step for step in _KNOT_STEPS if 6 * step < len(kp)):
        coarser = _spline(kp, levels, step)
        detail = finer - coarser
        power = detail**2 / (noise**2 * _noise_share(finer_step, step))
        broad = 1 - (_BROAD / np.maximum(running_mean(power, _BROAD_KNOTS * step), _BROAD)) ** 2
        sharp = np.minimum(3 * running_mean(floats(power > _SHARP), 3 * step), 1.0)
        # A feature that shows in a fine band has a part in every coarser one.
        needed = np.maximum(needed, sharp)
        kept += detail * np.maximum(broad, needed)
        finer, finer_step = coarser, step
    return finer + kept


def running_mean(values: Floats, count: int) -> Floats:
    """The mean of about so many values around each, weighted toward the middle."""
    window = np.hanning(2 * (count // 2) + 3)[1:-1]
    return np.convolve(np.pad(values, count // 2, mode="reflect"), window / window.sum(), mode="valid")


def _noise_share(finer_step: int, step: int) -> float:
    """The share of white noise's power that lies between two splines, as measured on such noise."""
    return (0.95 if finer_step == 1 else 0.75) * (1 / finer_step - 1 / step)


def _spline(kp: Floats, levels: Floats, step: int) -> Floats:
    from scipy.interpolate import make_lsq_spline

    fits = []
    for first in step + 1 + np.unique(np.arange(_PLACINGS) * step // _PLACINGS):
        knots = np.concatenate([[kp[0]] * 4, kp[first : -step - 1 : step], [kp[-1]] * 4])
        fits.append(make_lsq_spline(kp, levels, knots, method="norm-eq")(kp))
    return floats(np.mean(fits, axis=0))
