"""The load of a phase's storm on a support, and on the pipe that it holds."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pipespan.arrays import ArrayLike, floats
from pipespan.assessment.foundations.footing import Forces
from pipespan.assessment.stability.exposure import highest_wave
from pipespan.geotech.footing import overturning_moment
from pipespan.hydro.coefficients import Coefficients, raised_coefficients
from pipespan.hydro.current import logarithmic_current
from pipespan.hydro.morison import block_load, lift_force
from pipespan.hydro.nonlinear import WaveTheoryError
from pipespan.hydro.theory import is_breaking, regular_wave
from pipespan.hydro.waves import RegularWave
from pipespan.model.case import Case
from pipespan.model.foundations import Foundation
from pipespan.model.section import Section

# The current's profile is not taken lower than this, where it would tend to nothing.
_LOWEST_CURRENT = 0.1
_PHASE_COUNT = 72


class Storm(NamedTuple):
    """A regular wave with a current. `slope` is the bed's, and `doubt` says why no check under it can pass."""

    wave: RegularWave
    current: float
    current_height: float | None
    roughness: float
    slope: float
    doubt: str | None

    def current_at(self, height: float) -> float:
        """The current at a height above the bed."""
        if self.current_height is None:
            return self.current
        return float(
            logarithmic_current(self.current, self.current_height, max(height, _LOWEST_CURRENT), self.roughness)
        )


class Hold(NamedTuple):
    """A support carries a `reaction`, and holds a `length` of pipe against the flow and against a further `drag`.

    The pipe puts at least `force` on it sideways. If it is `fastened`, the pipe can pull it up too.
    """

    reaction: ArrayLike
    length: ArrayLike
    force: float = 0.0
    fastened: bool = False
    drag: float = 0.0


class FlowLoad(NamedTuple):
    """The peak force on the block and the flow at that instant, the peak loads per length of pipe, and the slope."""

    block: ArrayLike = 0.0
    pipe: ArrayLike = 0.0
    lift: ArrayLike = 0.0
    velocity: ArrayLike = 0.0
    acceleration: ArrayLike = 0.0
    slope: ArrayLike = 0.0

    def forces(self, weight: ArrayLike, height: ArrayLike, diameter: float, hold: Hold) -> Forces:
        """The loads on the soil, square to the bed and along it, with the flow running down the slope."""
        reaction, lifted = floats(hold.reaction), floats(self.lift) * floats(hold.length)
        square, downhill = np.cos(floats(self.slope)), np.sin(floats(self.slope))
        on_pipe = np.maximum(floats(self.pipe) * floats(hold.length) + hold.drag, hold.force)
        on_pipe, on_block = on_pipe + downhill * np.abs(reaction), floats(self.block) + downhill * floats(weight)
        return Forces(
            floats(weight) + reaction,
            square * floats(weight) + np.maximum(square * reaction - lifted, -np.inf if hold.fastened else 0.0),
            on_pipe + on_block,
            overturning_moment(on_pipe, on_block, height, diameter),
        )


def storm_at(case: Case, years: int, kp: float, depth: float, *, ordinary: bool = False) -> Storm | str:
    """The highest wave and the current of a return period, or why there are none.

    An `ordinary` wave is the significant one of the 1-year state, as in screening.
    """
    zones = case.zones_between(kp, kp)
    if not zones:
        return "no metocean zone covers the support" if case.metocean else "the case has no metocean data"
    zone, state = zones[0], zones[0].state(years)
    if state is None:
        return f'metocean zone "{zone.name}" has no {years}-year state'
    if ordinary:
        yearly = zone.state(1) or state
        state = replace(yearly, current=state.current, wave_height=yearly.hs, wave_period=yearly.tp)
    height, period = state.design_wave
    try:
        wave = _wave(highest_wave(case, state, depth), period, depth)
    except WaveTheoryError:
        return f"no wave theory gives the {years}-year wave in {depth:.1f} m of water"
    surf = f"the {years}-year wave breaks in {depth:.1f} m of water, and the load of surf is not modelled"
    breaking = is_breaking([height, state.hs], [period, state.tp], depth, case.coefficients["breaker_index"]).any()
    # A current that is given above the surface is taken to be at the surface.
    level = zone.current_height and min(zone.current_height, depth)
    return Storm(wave, state.current, level, case.soil_at(kp).roughness, zone.bed_slope, surf if breaking else None)


def flow_load(case: Case, section: Section, storm: Storm | str, kind: Foundation, height: float) -> FlowLoad:
    """Morison loads with the flow square to the support's long face and to the pipe, each at its own worst phase."""
    if isinstance(storm, str):
        return FlowLoad()
    density = case.sea.density
    block = block_load(
        storm.wave.at(height / 2),
        storm.current_at(height / 2),
        area=kind.length * height,
        volume=kind.volume(height),
        density=density,
        drag_coefficient=kind.drag_coefficient,
        inertia_coefficient=1 + kind.added_mass_coefficient,
        phase_count=_PHASE_COUNT,
    )
    pipe, lift = pipe_load(case, section, storm, height)
    return FlowLoad(float(block.force), pipe, lift, float(block.velocity), float(block.acceleration), storm.slope)


def pipe_load(case: Case, section: Section, storm: Storm, height: float) -> tuple[float, float]:
    """The peak sideways load and the peak lift, per length, on the pipe beside a support of that height."""
    density, diameter = case.sea.density, section.diameter
    near, far = (Coefficients(*case.coefficients.row(f"supported_pipe_{place}")) for place in ("on_bed", "clear"))
    # The pipe falls away from the support, so its mean gap is taken as half the height.
    factors = raised_coefficients(near, far, height / 2 / diameter)
    wave, current = storm.wave.at(height + diameter / 2), storm.current_at(height + diameter / 2)
    pipe = block_load(
        wave,
        current,
        area=diameter,
        volume=section.hydrodynamic_mass / density,
        density=density,
        drag_coefficient=factors.drag,
        inertia_coefficient=factors.inertia,
        phase_count=_PHASE_COUNT,
    )
    lift = lift_force(density, factors.lift, diameter, wave.velocity(0.0) + current)
    return float(pipe.force), float(lift)


@lru_cache(maxsize=256)
def _wave(height: float, period: float, depth: float) -> RegularWave:
    return regular_wave(height, period, depth, allow_breaking=True)
