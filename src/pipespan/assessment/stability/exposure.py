"""The sea that reaches one stretch in one phase."""

from dataclasses import dataclass, replace

import numpy as np

from pipespan.assessment.stability.balance import Setting
from pipespan.errors import InputError
from pipespan.hydro.nonlinear import WaveTheoryError
from pipespan.hydro.shoaling import refraction, shoaling_coefficient
from pipespan.hydro.spectrum import peak_enhancement
from pipespan.hydro.theory import breaking_height, is_breaking, regular_wave, theory_holds
from pipespan.hydro.waves import RegularWave
from pipespan.model.case import Case
from pipespan.model.phase import Phase
from pipespan.model.pipe import Pipe
from pipespan.model.sea import SeaState
from pipespan.model.stability import StabilitySpec, Stretch
from pipespan.results.stability import DesignWave

BREAKING = "the waves break here, and the loads of the surf are not known"
EMERGED = "the water does not cover the pipe"
# The share of the breaking height up to which a steady wave is found reliably.
_UNBROKEN = 0.95


@dataclass(frozen=True)
class Exposure:
    """`setting` is None where there is no sea to check in, and `wave` where no theory gives one; `reason` says why.

    Where a theory that the user chose does not hold, `by_valid_theory` is the same sea by one that does.
    """

    stretch: Stretch
    phase: Phase
    setting: Setting | None = None
    wave: RegularWave | None = None
    reason: str | None = None
    breaking: bool = False
    by_valid_theory: "Exposure | None" = None

    @property
    def outside_theory(self) -> bool:
        """Whether the user chose a theory that does not hold here."""
        return self.by_valid_theory is not None

    @property
    def design_wave(self) -> DesignWave | None:
        """The regular wave, for the results."""
        if self.setting is None or self.wave is None:
            return None
        height, period, length = map(float, (self.wave.height, self.wave.period, self.wave.length))
        return DesignWave(self.wave.theory, height, period, length, self.setting.zone.wave_angle, self.breaking)

    def surf(self, diameter: float) -> str | None:
        """Why no weight can be shown to hold a pipe here, if that is so."""
        return EMERGED if self.stretch.depth <= diameter else BREAKING if self.breaking else None

    def of_pipe(self, pipe: Pipe) -> "Exposure":
        """The same sea on another pipe."""
        if self.setting is None:
            return self
        return replace(self, setting=replace(self.setting, case=replace(self.setting.case, pipe=pipe)))


def local_setting(case: Case, spec: StabilitySpec, stretch: Stretch, phase: Phase) -> Setting | str:
    """The phase's storm at the stretch, shoaled and refracted on request, or why there is none."""
    zone = stretch.zone
    if zone is None:
        return "no metocean zone covers the stretch"
    state = zone.state(phase.storm)
    if state is None:
        return f'metocean zone "{zone.name}" has no {phase.storm}-year state'
    if spec.shoaling_from is None:
        return Setting(case, spec, stretch, phase, zone, state)
    height, period = state.design_wave
    periods, incidence = np.array([state.tp, period]), spec.incidence or 0.0
    try:
        spread, local = refraction(periods, spec.shoaling_from, stretch.depth, incidence)
    except InputError:
        return "waves at this incidence cannot come from water so deep: give them at the greatest depth"
    growth = (spread * shoaling_coefficient(periods, spec.shoaling_from, stretch.depth)).tolist()
    gamma = state.gamma or float(peak_enhancement(state.hs, state.tp))
    state = replace(state, hs=state.hs * growth[0], wave_height=height * growth[1], gamma=gamma)
    # The case does not say which way the waves turn, so they turn toward the pipe's normal, which is the worse.
    angle = min(zone.wave_angle + float(np.abs(local - incidence).max()), np.pi / 2)
    return Setting(case, spec, stretch, phase, replace(zone, wave_angle=angle), state)


def highest_wave(case: Case, state: SeaState, depth: float) -> float:
    """The height of the storm's highest wave: the state's own, or a multiple of Hs as far as the depth can carry it."""
    if state.wave_height is not None:
        return state.wave_height
    limit = float(breaking_height(state.design_wave[1], depth, case.coefficients["breaker_index"]))
    return max(state.hs, min(case.coefficients["highest_wave_ratio"] * state.hs, _UNBROKEN * limit))


def expose(case: Case, spec: StabilitySpec, stretch: Stretch, phase: Phase, *, highest: bool = False) -> Exposure:
    """The storm and its regular wave, which is the significant one unless the state or `highest` says otherwise."""
    setting = local_setting(case, spec, stretch, phase)
    if isinstance(setting, str):
        return Exposure(stretch, phase, reason=setting)
    state, index = setting.state, case.coefficients["breaker_index"]
    height, period = state.design_wave
    breaking = bool(is_breaking([height, state.hs], [period, state.tp], stretch.depth, index).any())
    if highest:
        given = stretch.zone and stretch.zone.state(phase.storm)
        # Shoaling has given the state a wave height, whether or not the case did.
        own = state if given and given.wave_height is not None else replace(state, wave_height=None)
        height = highest_wave(case, own, stretch.depth)
    if stretch.depth <= case.pipe.outer_diameter:
        return Exposure(stretch, phase, reason=EMERGED, breaking=breaking)
    try:
        wave = regular_wave(height, period, stretch.depth, spec.wave_theory, allow_breaking=True)
    except WaveTheoryError as error:
        return Exposure(stretch, phase, setting, reason=str(error).rstrip("."), breaking=breaking)
    holds = spec.wave_theory is None or theory_holds(spec.wave_theory, height, period, stretch.depth)
    valid = None if holds else expose(case, replace(spec, wave_theory=None), stretch, phase, highest=highest)
    return Exposure(stretch, phase, setting, wave, breaking=breaking, by_valid_theory=valid)
