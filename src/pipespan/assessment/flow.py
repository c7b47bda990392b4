"""The flow that reaches the pipe, normal to its axis."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain

import numpy as np

from pipespan.arrays import GRAVITY, ArrayLike, Floats, floats, plain
from pipespan.hydro.current import logarithmic_current
from pipespan.hydro.dispersion import velocity_transfer
from pipespan.hydro.spectrum import (
    BANDWIDTHS,
    FREQUENCIES,
    jonswap,
    peak_enhancement,
    significant_velocity,
    spreading_reduction,
    upcrossing_period,
)
from pipespan.model.sea import SeaState, Zone

_STRIDE = 5
_NO_SPECTRUM = np.zeros(0)


@dataclass(frozen=True)
class FlowState:
    """The current Uc, and the waves' significant amplitude Uw, period Tu and velocity spectrum."""

    current: float
    wave: float
    period: float
    spectrum: Floats = field(repr=False)

    @property
    def speed(self) -> float:
        """Uc + Uw."""
        return self.current + self.wave


def flow_at_pipe(zone: Zone, state: SeaState, depth: float, gap: float, diameter: float, roughness: float) -> FlowState:
    """A sea state, carried down to a pipe at a gap above the bed. Arrays of samples get no spectrum."""
    return flows_at_pipe(zone, [state], depth, gap, diameter, roughness)[0]


def flows_at_pipe(
    zone: Zone, states: Sequence[SeaState], depth: float, gap: float, diameter: float, roughness: float
) -> list[FlowState]:
    """`flow_at_pipe` for several states."""
    share = np.sin(zone.current_angle)
    if zone.current_height is not None:
        # A current given above the surface is taken at the surface.
        share = logarithmic_current(share, np.minimum(zone.current_height, depth), gap + diameter / 2, roughness)
    currents = [plain(state.current * share) for state in states]
    reduction, seas = wave_reduction(zone.wave_angle, zone.wave_spreading), [(s.hs, s.tp, s.gamma) for s in states]
    if _sampled(depth, gap, diameter, reduction, *chain(*seas)):
        if len(states) > 1:
            return [flow_at_pipe(zone, state, depth, gap, diameter, roughness) for state in states]
        return [FlowState(currents[0], *_sampled_waves(states[0], depth, gap + diameter, reduction), _NO_SPECTRUM)]
    spectra = _surface(*seas) * (reduction**2 * squared_transfer(depth, gap + diameter, len(FREQUENCIES)))
    waves, periods = significant_velocity(spectra)
    return [FlowState(*one) for one in zip(currents, waves.tolist(), periods.tolist(), spectra, strict=True)]


def wave_reduction(angle: ArrayLike, spreading: float | None) -> Floats:
    """R_D. With no spreading given, it is the worst for s from 2 to 8, which lies at an end of that range."""
    if spreading is None:
        return spreading_reduction(floats(angle)[..., None], (2.0, 8.0)).max(axis=-1)
    return floats(spreading_reduction(angle, spreading))


def _sampled(*values: object) -> bool:
    return any(isinstance(value, np.ndarray) and value.ndim for value in values)


def _sampled_waves(state: SeaState, depth: float, height: float, reduction: Floats) -> tuple[float, float]:
    """Uw and Tu of many samples, from every fifth frequency of the band that can reach the pipe."""
    lowest = np.pi / np.max(state.tp)
    # Above this, a wave keeps less than exp(-7) of its motion at the pipe.
    highest = max(np.sqrt(7 * GRAVITY / max(np.min(depth - height), 0.1)), 4 * np.pi / np.min(state.tp))
    band = np.flatnonzero((lowest < FREQUENCIES) & (highest > FREQUENCIES))
    band = band[band % _STRIDE == 0]
    frequencies, widths = FREQUENCIES[band], _STRIDE * BANDWIDTHS[band]
    transfer = velocity_transfer(frequencies, floats(depth)[..., None], floats(height)[..., None])
    spectrum = jonswap(1.0, state.tp, _gamma(state), frequencies) * transfer**2
    m0, m2 = spectrum @ widths, spectrum @ (widths * frequencies**2)
    return plain(2 * state.hs * reduction * np.sqrt(m0)), plain(upcrossing_period(m0, m2))


def _gamma(state: SeaState) -> ArrayLike:
    return peak_enhancement(state.hs, state.tp) if state.gamma is None else state.gamma


@lru_cache(maxsize=64)
def _surface(*seas: tuple[float, float, float | None]) -> Floats:
    return np.array([jonswap(*sea) for sea in seas])


@lru_cache(maxsize=256)
def squared_transfer(depth: float, height: float, count: int) -> Floats:
    """G^2 at a height above the bed, for `count` frequencies. All the seas at a span go through the same."""
    return velocity_transfer(spaced_frequencies(count), depth, height) ** 2


@lru_cache(maxsize=16)
def spaced_frequencies(count: int) -> Floats:
    """The range of FREQUENCIES, in any number of steps."""
    return np.geomspace(FREQUENCIES[0], FREQUENCIES[-1], count)
