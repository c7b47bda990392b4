"""The pipe that rests on the bed under compression: its strength, and whether it is liable to buckle sideways."""

from dataclasses import replace

import numpy as np

from pipespan import intervals
from pipespan.arrays import Floats, floats
from pipespan.assessment.buckles.upheaval import LEAST_COMPRESSION, Covered, check_unseen_prop
from pipespan.assessment.spans.loads import Loads
from pipespan.assessment.spans.local_buckling import check_local_buckling
from pipespan.assessment.spans.stress import check_stress
from pipespan.assessment.stability.balance import lateral_friction
from pipespan.assessment.steel import Steel
from pipespan.codes.gl.lateral import lateral_buckling_force
from pipespan.model import along
from pipespan.model.axial_force import restrained_force
from pipespan.model.case import Case
from pipespan.model.phase import AlongKp, Phase
from pipespan.results.check import Check, Formula, Symbol, Verdict, by_name, worst_by_name
from pipespan.results.statics import Line

_LEAST_FRICTION = 0.01

LATERAL_BUCKLING = Formula(
    "lateral_buckling",
    "Susceptibility to lateral buckling",
    "Hobbs' least buckling force, in the form of Germanischer Lloyd (1995)",
    "kN",
    ("Fc = least over L of C1 EI / L^2 + C3 mu_a ws L (sqrt(1 + C2 EA mu_L^2 ws L^5 / (mu_a EI^2)) - 1)", "-S <= Fc"),
    (
        Symbol("KP", "km", "where the check governs"),
        Symbol("S", "kN", "effective axial force"),
        Symbol("EI", "MN*m^2", "bending stiffness of the steel"),
        Symbol("EA", "kN", "its axial stiffness"),
        Symbol("ws", "N/m", "submerged weight, with any download on a route"),
        Symbol("mu_a", "", "axial friction"),
        Symbol("mu_L", "", "lateral friction"),
        Symbol("L", "m", "length of the buckle"),
        Symbol("Fc", "kN", "least force at which a buckle can stand"),
    ),
)
_CURE = "if a trench or a cover holds it, give the phase laterally_restrained = true"
_SUSCEPTIBLE = (
    f"the line is susceptible to lateral buckling: analyse its buckles with route.lateral_movement = true, or {_CURE}"
)


def check_resting_pipe(case: Case, phase: Phase, route: Line | None = None) -> dict[str, Check]:
    """The checks of a phase with compression. A route has its own force, and its strength is checked as it lies."""
    if route and route.plan:
        # Its buckles are followed, and those that may form are tried.
        return {}
    if not case.sections:
        return _check_one_pipe(case, phase, route)
    found: list[Check] = []
    for start, end, pipe in along.stretches(case, *route.kp[[0, -1]]) if route else along.on_the_line(case):
        found += _check_one_pipe(along.of_pipe(case, pipe), phase, route, start, end).values()
    return worst_by_name(found)


def _check_one_pipe(
    case: Case, phase: Phase, route: Line | None, start: float = -np.inf, end: float = np.inf
) -> dict[str, Check]:
    own = slice(max(np.searchsorted(route.kp, start) - 1, 0), np.searchsorted(route.kp, end) + 1) if route else slice(0)
    kp, depth = (route.kp[own], -route.seabed[own]) if route else _points(case, phase)
    kp = kp if route else np.clip(kp, start, end)
    force = route.axial_force[own] if route else restrained_force(case, phase, kp, depth)
    if force.min() > -LEAST_COMPRESSION:
        # A verdict on a survey speaks for the pipe between its spans, which pressure alone can break.
        surveyed = route is None and (case.spans or case.survey_is_clear)
        broken = (
            [one for one in _strength(case, phase, kp, depth, force) if one.verdict == Verdict.FAIL] if surveyed else []
        )
        return by_name(*map(_without_supports, broken))
    checks = [check_susceptibility(case, phase, kp, force)]
    if route is None:
        checks += _held_down(case, phase, kp, force) if phase.laterally_restrained else []
        checks += _strength(case, phase, kp, depth, force)
    return by_name(*(_without_supports(check).unless(phase.missing) for check in checks))


def _strength(case: Case, phase: Phase, kp: Floats, depth: Floats, force: Floats) -> list[Check]:
    steel, loads = Steel(case, case.section(phase), kp, depth), Loads(kp, np.zeros_like(kp), force)
    return [check_local_buckling(steel, loads)[0], check_stress(steel, loads).check]


def check_susceptibility(case: Case, phase: Phase, kp: Floats, force: Floats) -> Check:
    """Below Hobbs' force no buckle can stand. Above it one may or may not form, so the check cannot fail."""
    if phase.laterally_restrained:
        return Check(LATERAL_BUCKLING, Verdict.PASS, notes=("the case says that the line is restrained",))
    section, route = case.section(phase), case.route
    buried = route.listing.buried + np.array([-1e-3, 1e-3]) if route and route.listing else np.empty((0, 2))
    if not (free := ~intervals.within(buried, kp) & (force < 0)).any():
        return Check(LATERAL_BUCKLING, Verdict.PASS, notes=("the pipe is buried wherever it is compressed",))
    weight = section.submerged_weight + (_download(case, phase, kp) if route else 0 * kp)
    kp, force, held = kp[free], force[free], np.column_stack([weight, *_least_friction(case, phase, kp)])[free]
    kinds, which = np.unique(held, axis=0, return_inverse=True)
    first, second, third = case.coefficients.row("gl_buckle_constants")
    stiffness = section.steel_stiffness, section.axial_stiffness
    critical, length = lateral_buckling_force(*stiffness, kinds[:, 0], kinds[:, 1], kinds[:, 2], (first, second, third))
    point = int((force / np.maximum(critical[which.ravel()], 1e-9)).argmin())
    kind = which.ravel()[point]
    values = dict(zip(("EI", "EA", "ws", "mu_a", "mu_L"), (*stiffness, *kinds[kind]), strict=True))
    check = LATERAL_BUCKLING.check(
        -force[point], critical[kind], KP=kp[point], S=force[point], L=length[kind], Fc=critical[kind], **values
    )
    return check.as_bound(_SUSCEPTIBLE)


def _least_friction(case: Case, phase: Phase, kp: Floats) -> tuple[Floats, Floats]:
    """Axial and lateral, at their low estimates where the case gives those. A sleeper stands in for the soil."""
    rows = []
    for soil in case.soils:
        # A soil of no type is taken to be as slippery as clay.
        lateral = lateral_friction(case, soil, phase) or case.coefficients["f109_clay_friction"]
        if phase.lateral_friction is None:
            lateral = min(lateral, soil.least_lateral_friction or lateral)
        axial = soil.axial_friction if soil.least_axial_friction is None else soil.least_axial_friction
        rows.append((axial if phase.axial_friction is None else phase.axial_friction, lateral))
    along_pipe, across = np.array(rows)[case.soil_index(kp)].T
    for one in case.supports if case.route else ():
        own = one.friction if one.least_friction is None else one.least_friction
        if own is not None and one.height and not one.fastened and kp[0] <= one.kp <= kp[-1]:
            point = np.abs(kp - one.kp).argmin()
            across[point] = min(across[point], own)
    # With no friction the formula has no least value, though a line of finite length has.
    return np.maximum(along_pipe, _LEAST_FRICTION), np.maximum(across, _LEAST_FRICTION)


def _download(case: Case, phase: Phase, kp: Floats) -> Floats:
    total = np.zeros_like(kp)
    for one in along.loads_in(case, phase):
        total[(kp >= one.kp_start) & (kp <= one.kp_end)] += 0.0 if one.at_a_point else one.weight / one.length
    return total


def _held_down(case: Case, phase: Phase, kp: Floats, force: Floats) -> list[Check]:
    """Upheaval with no route to follow, under the least download on any resting pipe that the case describes."""
    hanging = intervals.of(case.spans)
    loaded = [kp for one in along.loads_in(case, phase) for kp in (one.kp_start, one.kp_end)]
    edges = np.unique([*hanging.ravel(), *(hanging + np.array([-1.0, 1.0])).ravel(), *loaded])
    between = (edges[:-1] + edges[1:]) / 2
    resting = between[~intervals.within(intervals.merged(hanging), between)]
    section, download = case.section(phase), _download(case, phase, resting).min() if len(resting) else 0.0
    properties = section.bending_stiffness, section.submerged_weight + download, section.coated_diameter
    check = check_unseen_prop(case, Covered(*np.broadcast_arrays(kp, force, *properties)))
    return [check] if check else []


def _without_supports(check: Check) -> Check:
    """The advice for a span, to add a support, is of no use to a pipe on the bed."""
    if check.verdict != Verdict.FAIL:
        return check
    fault = f"the restrained pipe fails in {check.formula.title.lower()} where it rests on the bed"
    return replace(check, reason=f"{fault}: check the temperature and the pressure, or strengthen the pipe")


def _points(case: Case, phase: Phase) -> tuple[Floats, Floats]:
    """KPs at which the force or the soil changes, each at the least and at the greatest depth that the case has."""
    varying = [value for one in (case.phases[0], phase) for value in (one.pressure, one.temperature)]
    kp = [kp for value in varying if isinstance(value, AlongKp) for kp in value.kp]
    kp += [soil.kp_end + side for soil in case.soils[:-1] for side in (-1e-3, 0.0)]
    given = [case.sea.depth, *(zone.depth for zone in case.metocean), *(span.depth for span in case.spans)]
    depths = [depth for depth in (*given, *(case.wall.depth if case.wall else ())) if depth] or [0.0]
    places = floats(kp or [case.spans[0].kp_start if case.spans else 0.0])
    return np.tile(places, 2), np.repeat([min(depths), max(depths)], len(places))
