"""In-line damage from the direct action of waves, by the spectral force model."""

import numpy as np

from pipespan.arrays import Floats, Ints
from pipespan.assessment.fatigue.conditions import Conditions
from pipespan.assessment.fatigue.factors import Curves
from pipespan.assessment.fatigue.vortex import least_speeds
from pipespan.assessment.site import Site
from pipespan.assessment.viv import VivFactors, VivModel
from pipespan.assessment.wave_force import Morison, WaveResponse, morison
from pipespan.codes.f105.spectral import StressSpectrum
from pipespan.results.response import Response

# From one level of damping to the next.
_DAMPING_STEP = 1.15


class DirectDamage:
    """The moments of the stress spectrum in every condition, at a few currents.

    The drag damps each of these differently. So each sea's moments are found at a few levels of damping, and are
    interpolated in 1 / zeta, in which those of a resonance are linear.
    """

    def __init__(self, site: Site, response: Response, conditions: Conditions, factors: VivFactors) -> None:
        self._fit = site.case.coefficients.row("rainflow_fit")
        current, weights = conditions.typical_currents()
        self._weights = (weights * conditions.pairing.probability[:, None])[:, None]
        wave, period = conditions.wave[:, None], conditions.period[:, None]
        vibration = np.zeros(1)
        if (current + wave).max() > least_speeds(site, response, factors)[1]:
            model = VivModel(site, response, factors, np.pi / 2)
            vibration = model.amplitudes(current, wave, period).crossflow.max(axis=-1, initial=0.0)
        load = morison(site, current, wave, period, vibration)
        resistance, reduction = load.drag * load.linearisation, conditions.reduction[:, None]
        self._waves = WaveResponse(site, response, factors.inline_frequency)
        levels, lower, share = _levels(resistance, self._waves.resistance_of_structure(), conditions.steps)
        self._cross = self._cross_moments(conditions, levels)
        self._rows = lower * len(conditions.variances) + conditions.pairing.sea[:, None]
        self._next_level, self._share = len(conditions.variances), share[..., None]
        self._drag, self._inertia = (((part * reduction) ** 2)[..., None] for part in (resistance, load.inertia))

    def _cross_moments(self, conditions: Conditions, levels: Floats) -> Floats:
        """The moments of order 0, 2, 4 and 6 between the parts of the response: (4, levels x seas, parts, parts)."""
        frequencies = conditions.frequencies
        reached = conditions.variances.max(axis=0) * frequencies**6
        # High frequencies die out long before the bed.
        frequencies = frequencies[: np.flatnonzero(reached >= 1e-14 * reached.max())[-1] + 1]
        parts = self._waves.receptances(Morison(levels, levels, np.ones_like(levels)), frequencies)
        products = (parts[:, :, None] * parts[:, None].conj()).real
        loads = conditions.variances[:, : len(frequencies)] * frequencies ** np.arange(0, 8, 2)[:, None, None]
        moments = np.tensordot(loads, products, (2, 3)).swapaxes(1, 2)
        return moments.reshape(4, -1, *moments.shape[-2:])

    def rates(self, points: Ints, curves: Curves) -> Floats:
        """Damage a second (curves, conditions, points), with each condition's share of the time in it."""
        stresses = self._waves.stresses[:, points]
        pairs = (stresses[:, None] * stresses).reshape(-1, len(points))
        table = np.maximum(self._cross.reshape(*self._cross.shape[:2], -1) @ pairs, 0.0)
        unit = table.take(self._rows, axis=1) * (1 - self._share)
        unit += table.take(self._rows + self._next_level, axis=1) * self._share
        m0, m2, m4 = self._drag * unit[:3] + self._inertia * unit[1:]
        spectrum = StressSpectrum(m0, m2, m4, self._fit)
        return np.array([(self._weights @ spectrum.damage_rate(curve, factor))[:, 0] for curve, factor in curves])


def _levels(resistance: Floats, own: float, steps: int) -> tuple[Floats, Ints, Floats]:
    """Levels of gD b, and for each value the level below it and its share of the way to the next."""
    total = own + resistance
    low, high = total.min(), 1.001 * total.max()
    levels = np.geomspace(low, high, 1 + steps * int(np.ceil(np.log(high / low) / np.log(_DAMPING_STEP))))
    lower = np.clip(np.searchsorted(levels, total) - 1, 0, len(levels) - 2)
    return levels - own, lower, (1 / total - 1 / levels[lower]) / (1 / levels[lower + 1] - 1 / levels[lower])
