"""Irregular waves: the JONSWAP spectrum, carried to the bed (DNV-RP-F105, 3.3.3 to 3.3.6).

Spectra are sampled at FREQUENCIES, along their last axis.
"""

import numpy as np

from pipespan.arrays import GRAVITY, ArrayLike, Floats, floats

# Steps of 1.2 % resolve a resonance with 1 % damping, and the range holds peak periods from 2 to 30 s.
FREQUENCIES = np.geomspace(0.1, 12.0, 400)
BANDWIDTHS = np.gradient(FREQUENCIES)


def peak_enhancement(significant_height: ArrayLike, peak_period: ArrayLike) -> Floats:
    """The JONSWAP factor gamma, from phi = Tp / sqrt(Hs).

    >>> round(float(peak_enhancement(3.6, 8.77)), 2)
    1.54
    """
    phi = floats(peak_period) / np.sqrt(np.maximum(significant_height, 1e-12))
    return np.clip(np.exp(5.75 - 1.15 * phi), 1.0, 5.0)


def jonswap(
    significant_height: ArrayLike,
    peak_period: ArrayLike,
    gamma: ArrayLike | None = None,
    frequencies: Floats = FREQUENCIES,
) -> Floats:
    """Spectral density S(w) of the surface elevation, in m^2 s."""
    gamma = floats(peak_enhancement(significant_height, peak_period) if gamma is None else gamma)[..., None]
    peak = 2 * np.pi / floats(peak_period)[..., None]
    ratio = frequencies / peak
    scale = 5 / 16 * floats(significant_height)[..., None] ** 2 * peak**4 / GRAVITY**2 * (1 - 0.287 * np.log(gamma))
    width = np.where(ratio <= 1, 0.07, 0.09)
    enhancement = gamma ** np.exp(-0.5 * ((ratio - 1) / width) ** 2)
    return scale * GRAVITY**2 * frequencies**-5.0 * np.exp(-1.25 * ratio**-4.0) * enhancement


def spectral_moment(spectrum: Floats, order: int) -> Floats:
    """The moment Mn of a spectrum."""
    return spectrum @ (BANDWIDTHS * FREQUENCIES**order)


def upcrossing_period(m0: Floats, m2: Floats) -> Floats:
    """Tu = 2 pi sqrt(M0 / M2). It is zero where the water is still."""
    return 2 * np.pi * np.sqrt(m0 / np.maximum(m2, 1e-300))


def significant_velocity(velocity_spectrum: Floats) -> tuple[Floats, Floats]:
    """Significant amplitude Us = 2 sqrt(M0), and mean zero-upcrossing period Tu."""
    m0, m2 = spectral_moment(velocity_spectrum, 0), spectral_moment(velocity_spectrum, 2)
    return 2 * np.sqrt(m0), upcrossing_period(m0, m2)


def spreading_reduction(angle: ArrayLike, spreading: ArrayLike) -> Floats:
    """R_D for a cos^s spreading about a mean direction at an angle to the pipe's axis.

    >>> round(float(spreading_reduction(np.pi / 2, 6)), 3)
    0.935
    """
    s = floats(spreading)
    return np.sqrt(0.5 * (1 - s / (s + 2) * np.cos(2 * floats(angle))))
