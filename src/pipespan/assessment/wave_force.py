"""In-line stress from the direct action of waves and current, by the F105 force model."""

from typing import NamedTuple

import numpy as np

from pipespan.arrays import ArrayLike, Floats, floats
from pipespan.assessment.site import Site
from pipespan.codes.f105 import force
from pipespan.codes.f105.screening import current_ratio
from pipespan.hydro.spectrum import FREQUENCIES
from pipespan.results.response import Response


class Morison(NamedTuple):
    """The load per length is drag U |U| + inertia dU/dt, and `linearisation` is the speed b that stands for |U|."""

    drag: Floats
    inertia: Floats
    linearisation: Floats


def morison(site: Site, current: ArrayLike, wave: ArrayLike, period: ArrayLike, vibration: ArrayLike) -> Morison:
    """gD, gI and b in a flow. `vibration` is the cross-flow amplitude in diameters, which adds to the drag."""
    section = site.section
    keulegan_carpenter = floats(wave) * floats(period) / section.diameter
    flow = (section.roughness / section.diameter, keulegan_carpenter, current_ratio(current, wave))
    place = (site.gap_ratio, site.trench)
    return Morison(
        section.sea_density * section.diameter / 2 * force.drag_coefficient(*flow, *place, vibration),
        section.hydrodynamic_mass * force.inertia_coefficient(*flow, *place),
        force.drag_linearisation(current, wave),
    )


class WaveResponse:
    """The stress per in-line load, as a sum of parts: one for each loaded mode, and last what follows the load at once.

    With one mode and no remainder, as in the closed form, this is the single-mode spectrum of the method.
    """

    def __init__(self, site: Site, response: Response, frequency_factor: float) -> None:
        modes = [mode for mode in response.inline.stressing if mode.participation]
        natural = 2 * np.pi * np.array([mode.frequency for mode in modes])
        self._masses = np.array([mode.effective_mass for mode in modes])
        self._natural, self._damping = natural / frequency_factor, site.damping("inline")
        weights = np.array([mode.participation for mode in modes]) / self._masses / site.section.diameter
        modal = weights[:, None] * response.stresses(modes)
        # The stress of each part (parts, KPs), which its receptance multiplies.
        self.stresses = np.vstack([modal, response.load_stress - natural**-2 @ modal])

    def resistance_of_structure(self) -> float:
        """The gD b at which the drag damps the first mode as much as the pipe and the soil do."""
        if not self._masses.size:
            return 1.0
        return self._damping / float(force.hydrodynamic_damping(1.0, 1.0, self._masses[0], self._natural[0]))

    def receptances(self, load: Morison, frequencies: Floats = FREQUENCIES) -> np.ndarray:
        """Each part's complex response (..., parts, frequencies), with the damping that the drag adds."""
        drag, speed = load.drag[..., None], load.linearisation[..., None]
        damping = (self._damping + force.hydrodynamic_damping(drag, speed, self._masses, self._natural))[..., None]
        natural = self._natural[:, None]
        modal = 1 / (natural**2 - frequencies**2 + 2j * damping * natural * frequencies)
        return np.concatenate([modal, np.ones((*modal.shape[:-2], 1, len(frequencies)))], axis=-2)

    def variance(self, receptances: np.ndarray, load_variance: Floats) -> Floats:
        """The stress variance (..., KPs), from the load's variance at each frequency (..., frequencies)."""
        cross = ((receptances * load_variance[..., None, :]) @ np.swapaxes(receptances.conj(), -1, -2)).real
        return np.maximum(((cross @ self.stresses) * self.stresses).sum(axis=-2), 0.0)
