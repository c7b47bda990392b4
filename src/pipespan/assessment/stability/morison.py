"""Lateral stability by the static Morison method."""

from collections.abc import Callable
from functools import partial

import numpy as np

from pipespan.arrays import ArrayLike, Floats, floats
from pipespan.assessment.stability.balance import Balance, Setting
from pipespan.hydro import coefficients as sets
from pipespan.hydro.morison import PHASE_COUNT
from pipespan.hydro.stability import PipeFlow, required_weight
from pipespan.hydro.waves import RegularWave
from pipespan.results.check import Formula, Symbol

SOURCE = "Static Morison method, after Mousselli (1981) and DNV (1981)"
MORISON = Formula(
    "morison",
    "Lateral, Morison",
    SOURCE,
    "N/m",
    (
        "U = u + Uc;  Re = |U| D / nu;  at the wave's worst phase theta",
        "F_D = 0.5 rho Cd D U |U|;  F_I = rho Cm (pi D^2 / 4) a;  F_L = 0.5 rho Cl D U^2",
        "W = (SF |F_D + F_I| + mu F_L) / (mu cos b - sin b)",
        "W <= ws",
    ),
    (
        Symbol("h", "m", "water depth"),
        Symbol("H", "m", "height of the regular wave"),
        Symbol("T", "s", "its period"),
        Symbol("L", "m", "its length"),
        Symbol("D", "mm", "diameter over all coatings"),
        Symbol("rho", "kg/m^3", "density of the water"),
        Symbol("theta", "deg", "worst phase, from the crest"),
        Symbol("u", "m/s", "wave velocity at the pipe's axis, normal to the pipe"),
        Symbol("a", "m/s^2", "its acceleration"),
        Symbol("Uc", "m/s", "current over the pipe's height, normal to the pipe"),
        Symbol("Re", "", "Reynolds number"),
        Symbol("KC", "", "Keulegan-Carpenter number of the wave's crest velocity"),
        Symbol("Cd", "", "drag coefficient"),
        Symbol("Cm", "", "inertia coefficient"),
        Symbol("Cl", "", "lift coefficient"),
        Symbol("F_D", "N/m", "drag"),
        Symbol("F_I", "N/m", "inertia load"),
        Symbol("F_L", "N/m", "lift"),
        Symbol("SF", "", "safety factor"),
        Symbol("mu", "", "lateral friction"),
        Symbol("b", "deg", "slope of the bed across the pipe"),
        Symbol("ws", "N/m", "submerged weight"),
    ),
    "the pipe slides: it needs more weight, a trench or burial",
)


def pipe_flow(setting: Setting, wave: RegularWave, gap: ArrayLike | None = None) -> PipeFlow:
    """The wave and the current on the pipe, on the bed or raised by a gap."""
    case, zone, diameter = setting.case, setting.zone, setting.case.section(setting.phase).diameter
    raised = floats(0.0 if gap is None else gap)
    motion, current = wave.at(raised + diameter / 2), setting.current(diameter, raised)
    normal = (current * np.sin(zone.current_angle), motion.velocity(0.0) * np.sin(zone.wave_angle))
    coefficients = _on_bed(setting, diameter, *normal)
    if gap is not None:
        far = sets.Coefficients(case.coefficients["free_stream_drag"], 0.0, case.coefficients["free_stream_inertia"])
        coefficients = partial(_raised, coefficients, far, raised / diameter)
    sea = case.sea
    return PipeFlow(
        motion, current, diameter, sea.density, sea.viscosity, coefficients, zone.wave_angle, zone.current_angle
    )


def morison_balance(
    setting: Setting, wave: RegularWave, friction: ArrayLike, phase_count: int = PHASE_COUNT
) -> Balance:
    """The weight that the pipe needs against its own. The `margin` is in N/m, and any input may be samples."""
    flow, factor, slope = pipe_flow(setting, wave), setting.spec.safety_factor, setting.zone.bed_slope
    needed, load = required_weight(flow, friction, factor, slope, phase_count)
    weight = setting.case.section(setting.phase).submerged_weight
    crest = flow.wave.velocity(0.0) * np.sin(setting.zone.wave_angle)
    values: dict[str, ArrayLike] = {
        "h": setting.stretch.depth,
        "H": wave.height,
        "T": wave.period,
        "L": wave.length,
        "D": flow.diameter,
        "rho": flow.density,
        "theta": load.phase,
        "u": load.wave_velocity,
        "a": load.acceleration,
        "Uc": load.current,
        "Re": load.reynolds,
        "KC": sets.keulegan_carpenter_number(crest, wave.period, flow.diameter),
        "Cd": load.coefficients.drag,
        "Cm": load.coefficients.inertia,
        "Cl": load.coefficients.lift,
        "F_D": load.drag,
        "F_I": load.inertia,
        "F_L": load.lift,
        "SF": factor,
        "mu": friction,
        "b": slope,
        "ws": weight,
    }
    return Balance(MORISON, needed, weight, values)


_ByReynolds = Callable[[Floats], sets.Coefficients]


def _on_bed(setting: Setting, diameter: float, current: Floats, crest: Floats) -> _ByReynolds:
    chosen, values = setting.spec.coefficients, setting.case.coefficients
    if chosen == "mousselli":
        return partial(sets.mousselli_coefficients, drag_intercept=values["mousselli_drag_intercept"])
    if isinstance(chosen, str):
        peak = sets.reynolds_number(current + crest, diameter, setting.case.sea.viscosity)
        rule = (values[f"subcritical_{name}"] for name in ("drag", "reynolds", "current_ratio"))
        chosen = sets.dnv_1981_coefficients(peak, current, crest, *rule)
    return lambda _: chosen


def _raised(on_bed: _ByReynolds, far: sets.Coefficients, gap_ratio: Floats, reynolds: Floats) -> sets.Coefficients:
    return sets.raised_coefficients(on_bed(reynolds), far, gap_ratio)
