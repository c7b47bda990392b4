"""In-line stress from the direct action of waves and current, by the F105 force model."""

from typing import NamedTuple

import numpy as np

from pipespan.arrays import ArrayLike, Floats, floats
from pipespan.assessment.batch import Batch
from pipespan.assessment.site import Site
from pipespan.codes.f105 import force
from pipespan.codes.f105.screening import current_ratio

# A resonance and the higher moments raise a share of a spectrum by a million at most.
_NOTHING = 1e-18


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


def wave_band(spectra: Floats) -> slice:
    """The frequencies, along the last axis, outside which no spectrum holds anything that would survive rounding."""
    rows = spectra.reshape(-1, spectra.shape[-1])
    held = np.flatnonzero((rows > _NOTHING * rows.max(axis=1, keepdims=True)).any(axis=0))
    return slice(held[0], held[-1] + 1) if held.size else slice(1)


class WaveResponse:
    """The stress per in-line load, as a sum of parts: one for each mode, and last what follows the load at once.

    With one loaded mode and no remainder, as in the closed form, this is the single-mode spectrum of the method.
    """

    def __init__(self, batch: Batch, frequency_factor: float) -> None:
        site, plane = batch.site, batch.inline
        loaded = np.flatnonzero(plane.participation.any(axis=(1, 2)))
        # These are (spans, modes, 1).
        frequency, self._masses, self._participation = (
            values.take(loaded, 0).swapaxes(0, 1) for values in (plane.frequency, plane.mass, plane.participation)
        )
        natural = 2 * np.pi * frequency
        self._natural, self._damping = natural / frequency_factor, floats(site.damping("inline"))
        modal = self._participation / self._masses / site.section.diameter * plane.stress.take(loaded, 1)
        remainder = batch.along("load_stress")[:, None] - natural.swapaxes(1, 2) ** -2 @ modal
        # The stress of each part (spans, parts, KPs), which its receptance multiplies.
        self.stresses = np.concatenate([modal, remainder], axis=1)

    def resistance_of_structure(self) -> float:
        """The gD b at which the drag damps a lone span's first loaded mode as much as the pipe and the soil do."""
        loaded = self._participation != 0
        if not loaded.any():
            return 1.0
        first = force.hydrodynamic_damping(1.0, 1.0, self._masses[loaded][0], self._natural[loaded][0])
        return self._damping.item() / float(first)

    def receptances(self, load: Morison, frequencies: Floats) -> Floats:
        """Each part's response to flows (spans, flows), with the damping that the drag adds.

        The shape is (2, spans, flows, parts, frequencies): in phase with the load, and a quarter of a cycle behind it.
        """
        masses, natural = self._masses[:, None], self._natural[:, None]
        drag, speed = load.drag[..., None, None], load.linearisation[..., None, None]
        damping = self._damping[..., None, None] + force.hydrodynamic_damping(drag, speed, masses, natural)
        stiff, damped = natural**2 - frequencies**2, 2 * damping * natural * frequencies
        size = damped * damped + stiff * stiff
        parts = np.empty((2, *size.shape[:2], size.shape[2] + 1, len(frequencies)))
        np.divide(stiff, size, out=parts[0, ..., :-1, :])
        np.divide(damped, size, out=parts[1, ..., :-1, :])
        parts[0, ..., -1, :], parts[1, ..., -1, :] = 1.0, 0.0
        return parts

    def variance(self, receptances: Floats, load_variances: Floats) -> Floats:
        """The stress variance (loads, spans, flows, KPs), from that of loads (loads, spans, flows, frequencies)."""
        stresses, found = self.stresses[:, None], []
        for load in load_variances:
            in_phase, behind = ((part * load[..., None, :]) @ part.swapaxes(-1, -2) for part in receptances)
            found.append(np.einsum("...pk,...pk->...k", (in_phase + behind) @ stresses, stresses))
        return np.maximum(found, 0.0)
