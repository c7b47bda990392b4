"""The stress range of a shutdown and restart: against cyclic yield, and as fatigue of the girth welds."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pipespan.arrays import Floats
from pipespan.assessment.fatigue.factors import wall_factor
from pipespan.assessment.spans.loads import at
from pipespan.assessment.steel import Steel
from pipespan.codes.asme.stress import hoop_stress
from pipespan.codes.c203.curves import named_curve
from pipespan.codes.f105.factors import ALLOWED_DAMAGE, STRESS_RANGE
from pipespan.model import along
from pipespan.model.case import Case
from pipespan.model.fatigue import Weld
from pipespan.model.section import Section
from pipespan.results.check import Check, Formula, Symbol, by_name, worst_by_name
from pipespan.results.span import SpanResult
from pipespan.results.statics import Line

DEFAULT_WELD = Weld("cap", "F1 (seawater-cp)", named_curve("F1", "seawater-cp"), 1.0)
_KP, _RANGE = Symbol("KP", "km", "where the check governs"), Symbol("S_R", "MPa", "range of the axial stress")
_CURE = "let more buckles share the feed-in"

STRESS_RANGE_CHECK = Formula(
    "stress_range",
    "Stress range of a shutdown",
    "DNV-RP-F110 (unconfirmed)",
    "MPa",
    ("S_R = |dN| / A + |dM| / Z, with dM as a vector", "S_R <= 2 alpha_B fy sqrt(1 - 3/4 (S_h / fy)^2)"),
    (
        _KP,
        _RANGE,
        Symbol("S_h", "MPa", "hoop stress"),
        Symbol("fy", "MPa", "characteristic yield stress"),
        Symbol("alpha_B", "", "Bauschinger factor"),
    ),
    f"the steel yields to and fro in each shutdown: {_CURE}",
)
SHUTDOWN_FATIGUE = Formula(
    "shutdown_fatigue",
    "Fatigue from shutdowns",
    "Miner's sum, with the curves of DNV-RP-C203 and the factors of DNV-RP-F105",
    "",
    ("D_spent + n / N(gamma_s k S_R) <= eta",),
    (
        _KP,
        _RANGE,
        Symbol("n", "", "number of shutdowns"),
        Symbol("gamma_s", "", "factor on the stress range"),
        Symbol("k", "", "stress concentration, with the factors for the wall's thickness and the weld's side"),
        Symbol("D_spent", "", "damage before the first phase"),
        Symbol("eta", "", "allowed damage"),
    ),
    f"the shutdowns use up the life of the welds: {_CURE}, or give the welds' own curve in [fatigue]",
)


class Shutdowns(NamedTuple):
    """The checks, and at each of the KPs the stress range and the damage of all shutdowns."""

    checks: dict[str, Check]
    kp: Floats
    stress_range: Floats
    damage: Floats


def check_shutdowns(
    case: Case, count: int, cold: tuple[Section, Line], hot: tuple[Section, Sequence[Line]]
) -> Shutdowns:
    """`hot` has the line before the shutdown and after the restart. The greater of the two ranges counts."""
    kp, checks = cold[1].kp, list[Check]()
    found = np.zeros((2, len(kp)))
    for start, end, pipe in along.stretches(case, kp[0], kp[-1]):
        # A station on a change of section belongs to both sides.
        own = slice(np.searchsorted(kp, start - 1e-6), np.searchsorted(kp, end + 1e-6))
        sections = replace(cold[0], pipe=pipe), replace(hot[0], pipe=pipe)
        part = _of_one_pipe(case, count, *sections, cold[1], hot[1], own)
        found[:, own] = np.maximum(found[:, own], [part.stress_range, part.damage])
        checks += part.checks.values()
    return Shutdowns(worst_by_name(checks), kp, found[0], found[1])


def _of_one_pipe(
    case: Case, count: int, cold: Section, section: Section, cold_line: Line, lines: Sequence[Line], own: slice
) -> Shutdowns:
    kp, depth = cold_line.kp[own], -cold_line.seabed[own]
    steel, cold_steel, pipe = Steel(case, section, kp, depth), Steel(case, cold, kp, depth), section.pipe
    axial = np.array([steel.wall_force(line.axial_force[own]) for line in lines])
    axial = np.abs(axial - cold_steel.wall_force(cold_line.axial_force[own])) / pipe.steel_area(steel.wall)
    bending = np.abs([_moment(line) - _moment(cold_line) for line in lines])[:, own] / pipe.section_modulus(steel.wall)
    ranges, factor = (axial + bending).max(axis=0), case.coefficients["bauschinger_factor"]
    hoop = hoop_stress(steel.internal_pressure - steel.external_pressure, steel.diameter, steel.wall)
    limit = 2 * factor * np.sqrt(np.maximum(steel.yield_stress**2 - 0.75 * hoop**2, 1.0))
    point = int((ranges / limit).argmax())
    values = {"S_h": at(hoop, point), "fy": at(steel.yield_stress, point), "alpha_B": factor}
    cyclic = STRESS_RANGE_CHECK.check(ranges[point], at(limit, point), KP=kp[point], S_R=ranges[point], **values)

    # The ranges are those of the corroded wall already, so of a weld's factor for the wall only its radius is kept.
    cap = wall_factor(case, section, DEFAULT_WELD) / pipe.scf
    welds = [
        (weld, weld.scf * weld.curve.thickness_factor(pipe.wall_thickness) * wall_factor(case, section, weld) / cap)
        for weld in (case.fatigue.welds if case.fatigue else (DEFAULT_WELD,))
    ]
    damages = np.array([count * weld.curve.damage(STRESS_RANGE * raised * ranges) for weld, raised in welds])
    side, point = divmod(int(damages.argmax()), len(kp))
    (weld, raised), allowed = welds[side], ALLOWED_DAMAGE[section.phase.safety_class]
    spent = case.fatigue.damage_spent if case.fatigue else 0.0
    values = {"n": count, "gamma_s": STRESS_RANGE, "k": raised, "D_spent": spent, "eta": allowed}
    note = f"at the weld's {weld.name}, on curve {weld.curve_name}"
    fatigue = SHUTDOWN_FATIGUE.check(spent + damages.max(), allowed, [note], KP=kp[point], S_R=ranges[point], **values)
    return Shutdowns(by_name(cyclic, fatigue), kp, ranges, damages.max(axis=0))


def after_shutdowns(span: SpanResult, shutdowns: Shutdowns) -> SpanResult:
    """The span, whose fatigue life passes only if it leaves room for the shutdowns."""
    check, response = span.fe.checks.get("fatigue"), span.fe.response
    if check is None or response is None or check.demand is None or check.capacity is None:
        return span
    added = float(np.interp(response.kp, shutdowns.kp, shutdowns.damage).max())
    if check.demand + added <= check.capacity:
        return span
    reason = f"the shutdowns add a damage of up to {added:.2f}, for which there is no room: shorten the span"
    return span.with_check(check.unless(reason))


def _moment(line: Line) -> np.ndarray:
    return line.moment + 1j * (line.plan.moment if line.plan else 0.0)
