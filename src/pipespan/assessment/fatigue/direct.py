"""In-line damage from the direct action of waves, by the spectral force model."""

import math

import numpy as np

from pipespan.arrays import Floats, Ints
from pipespan.assessment.batch import Batch
from pipespan.assessment.fatigue.conditions import Conditions
from pipespan.assessment.fatigue.factors import Curves
from pipespan.assessment.viv import VivFactors, crossflow_amplitude
from pipespan.assessment.wave_force import Morison, WaveResponse, morison, wave_band
from pipespan.codes.f105.spectral import StressSpectrum, orders

# From one level of damping to the next.
_DAMPING_STEP = 1.15


class DirectDamage:
    """The moments of the stress spectrum in every condition, at a few currents.

    The drag damps each of these differently. So each sea's moments are found at a few levels of damping, and are
    interpolated in 1 / zeta, in which those of a resonance are linear.
    """

    def __init__(self, lone: Batch, conditions: Conditions, factors: VivFactors) -> None:
        self._fit = lone.site.case.coefficients.row("rainflow_fit")
        current, weights = conditions.typical_currents()
        self._weights = weights * conditions.pairing.probability[:, None]
        wave, period = conditions.wave[:, None], conditions.period[:, None]
        vibration = crossflow_amplitude(lone, factors, current, wave, period)
        load = morison(lone.site, current, wave, period, vibration)
        resistance, reduction = load.drag * load.linearisation, conditions.reduction[:, None]
        waves = WaveResponse(lone, factors.inline_frequency)
        levels, lower, self._share = _levels(resistance, waves.resistance_of_structure(), conditions.steps)
        frequencies, variances = _reaching(*conditions.variances())
        # Inertia loads the pipe with the acceleration, which takes the moment of the next order.
        powers = frequencies ** np.append(orders(self._fit), orders(self._fit)[-1] + 2)[:, None]
        self._loads, self._stresses = (variances * powers[:, None]).swapaxes(1, 2), waves.stresses[0]
        unit = Morison(levels[None], levels[None], np.ones((1, len(levels))))
        # These are (parts, 2, levels, frequencies).
        self._receptances = np.ascontiguousarray(np.moveaxis(waves.receptances(unit, frequencies)[:, 0], 2, 0))
        self._rows = lower * len(variances) + conditions.pairing.sea[:, None]
        self._drag, self._inertia = ((part * reduction) ** 2 for part in (resistance, load.inertia))

    def _moments(self, points: Ints) -> Floats:
        """The stress's moments under a unit load factor: (orders, points, levels x seas)."""
        parts, _, _, count = self._receptances.shape
        response = (self._stresses[:, points].T @ self._receptances.reshape(parts, -1)).reshape(len(points), 2, -1)
        gain = np.einsum("kcf,kcf->kf", response, response).reshape(-1, count)
        return (gain @ self._loads).reshape(len(self._loads), len(points), -1)

    def rates(self, points: Ints, curves: Curves) -> Floats:
        """Damage a second (curves, points, conditions), with each condition's share of the time in it."""
        table = self._moments(points)
        unit = table.take(self._rows, axis=2) * (1 - self._share)
        unit += table.take(self._rows + self._loads.shape[2], axis=2) * self._share
        spectrum = StressSpectrum(self._drag * unit[:-1] + self._inertia * unit[1:], self._fit)
        return np.array([np.einsum("kcu,cu->kc", spectrum.damage_rate(*curve), self._weights) for curve in curves])


def _reaching(frequencies: Floats, variances: Floats) -> tuple[Floats, Floats]:
    """The frequencies that reach the pipe, and the variances there. High ones die out long before the bed."""
    reached = variances.max(axis=0)
    weighed = reached * frequencies**6
    band = slice(wave_band(reached).start, np.flatnonzero(weighed >= 1e-14 * weighed.max())[-1] + 1)
    return frequencies[band], variances[:, band]


def _levels(resistance: Floats, own: float, steps: int) -> tuple[Floats, Ints, Floats]:
    """Levels of gD b, and for each value the level below it and its share of the way to the next."""
    total = own + resistance
    low, high = total.min(), 1.001 * total.max()
    count = steps * math.ceil(math.log(high / low, _DAMPING_STEP))
    levels = low * (high / low) ** (np.arange(count + 1) / count)
    lower = np.searchsorted(levels[1:-1], total)
    return levels - own, lower, (1 / total - 1 / levels[lower]) / (1 / levels[lower + 1] - 1 / levels[lower])
