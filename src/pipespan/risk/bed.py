"""The margin of a pipe that rests on the bed, against sliding."""

from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from pipespan.arrays import ArrayLike, Floats, floats
from pipespan.assessment.stability.balance import Setting, lateral_friction, pipe_states
from pipespan.assessment.stability.exposure import expose, local_setting
from pipespan.assessment.stability.morison import morison_balance
from pipespan.assessment.stability.place import NO_FRICTION, THEORY_NAMES
from pipespan.hydro.theory import is_breaking
from pipespan.hydro.waves import RegularWave, airy_wave, stokes2_wave
from pipespan.model.case import Case
from pipespan.model.stability import Stretch

_PHASE_COUNT = 16
# In N/m. A bed too steep to hold any weight fails by this much, since an infinite margin stands for buckling.
_HOPELESS = -1e6


@dataclass(frozen=True)
class Sliding:
    """The weight to spare in a stretch, with no safety factor. `level` is the depth that a sample may move."""

    phase: str
    zone: int
    soil: int
    depth: float
    level: float | None

    def __call__(self, case: Case) -> Floats:
        setting = self._setting(case)
        if isinstance(setting, str):
            return floats(np.nan)
        wave, pipes = _wave(setting), pipe_states(case.pipe, setting.phase, setting.spec).values()
        each = (self._balance(replace(setting, case=replace(case, pipe=pipe)), wave)[1] for pipe in pipes)
        margin = np.maximum(reduce(np.minimum, each), _HOPELESS)
        state, depth, index = setting.state, setting.stretch.depth, case.coefficients["breaker_index"]
        surf = is_breaking(*state.design_wave, depth, index) | is_breaking(state.hs, state.tp, depth, index)
        return np.where(surf | (depth <= case.section(setting.phase).diameter), np.minimum(margin, 0.0), margin)

    def obstacle(self, case: Case) -> str | None:
        """Why there is no margin, if there is none."""
        setting = self._setting(case)
        if isinstance(setting, str):
            return setting
        return NO_FRICTION if lateral_friction(case, setting.stretch.soil, setting.phase) is None else None

    def wave_note(self, case: Case) -> tuple[str, ...]:
        """How the samples' wave theory compares with that of the design check, where the two differ."""
        setting = self._setting(case)
        if isinstance(setting, str):
            return ()
        exact = expose(case, setting.spec, setting.stretch, setting.phase).wave
        if exact is None or exact.theory in ("airy", "stokes2"):
            return ()
        ours, theirs = (float(floats(self._balance(setting, wave)[0])) for wave in (_wave(setting), exact))
        if not 0 < theirs < np.inf:
            return ()
        return (
            f"Samples take Stokes's second order. In the design wave it needs {ours / theirs:.0%} of the weight that "
            f"the design check's theory ({THEORY_NAMES[exact.theory]}) does.",
        )

    def _setting(self, case: Case) -> Setting | str:
        assert case.stability is not None
        zone, depth = case.metocean[self.zone], self.depth
        level = case.sea.depth if zone.depth is None else zone.depth
        if level is not None and self.level is not None:
            depth = np.maximum(depth + (level - self.level), 0.1)
        stretch = Stretch(zone, case.soils[self.soil], zone.kp_start, zone.kp_end, depth, depth)
        return local_setting(case, replace(case.stability, safety_factor=1.0), stretch, case.phase(self.phase))

    def _balance(self, setting: Setting, wave: RegularWave) -> tuple[ArrayLike, Floats]:
        """The weight needed, and the margin."""
        case = setting.case
        friction = lateral_friction(case, setting.stretch.soil, setting.phase)
        balance = morison_balance(setting, wave, np.nan if friction is None else friction, _PHASE_COUNT)
        needed = floats(balance.demand) * (case.risk.model.lateral_load if case.risk else 1.0)
        return needed, floats(balance.capacity) - needed


def _wave(setting: Setting) -> RegularWave:
    theory = airy_wave if setting.spec.wave_theory == "airy" else stokes2_wave
    return theory(*setting.state.design_wave, setting.stretch.depth)
