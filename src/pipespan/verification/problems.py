"""The problems that are solved both ways. Most go through the same steps as a case file, with the automatic mesh."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from pipespan.analysis.phases import assess_phases
from pipespan.fem.history import advance, laid
from pipespan.fem.springs import Springs
from pipespan.fem.statics import Beam, solve_statics
from pipespan.fem.touchdown import free_stretches, resting_stretches
from pipespan.inputs.case.context import Context
from pipespan.inputs.case.root import CaseKeys, build_case
from pipespan.model import along
from pipespan.model.case import Case
from pipespan.results.response import Response
from pipespan.verification import exact
from pipespan.verification.comparison import Comparison
from pipespan.verification.relaxing import relaxing_span

# The span is 60 steel diameters long.
_LENGTH = 24.384
_F105_TOLERANCE = 0.05
_PIPE = {
    "outer_diameter": "406.4 mm",
    "wall_thickness": "14.3 mm",
    "grade": "X60",
    "coatings": [
        {"kind": "asphalt", "thickness": "4 mm", "density": "1280 kg/m^3"},
        {"kind": "concrete", "thickness": "51 mm", "density": "3040 kg/m^3"},
    ],
}


def _case(phases: list[dict[str, str]], **tables: Any) -> Case:
    common = {"pipe": _PIPE, "sea": {"depth": "50 m"}, "soil": {"type": "loose sand"}, "phases": phases}
    keys = CaseKeys.model_validate(
        common | {"analysis": {"added_mass_coefficient": 1.0, "shoulders": "bonded"}} | tables
    )
    return build_case(keys, Context(Path("verification")))


class _Span:
    """A span's responses, and the scales that turn a dimensionless solution into its units."""

    def __init__(self, name: str, ends: str, force: float = 0.0, last: str | None = None, **tables: Any) -> None:
        span = {"kp_start": "0 m", "length": f"{_LENGTH} m", "gap": "1 m", "ends": ends, "condition_end": last}
        case = _case([{"name": "installation", "effective_axial_force": f"{force} N"}], spans=[span], **tables)
        self.case = case
        section, result = case.section(case.phases[0]), assess_phases(case)["installation"].spans[0]
        self.name, self.section, self.result = name, section, result
        self.stiffness = section.bending_stiffness / _LENGTH**4
        self.soil = case.soils[0].springs(section)
        self.fe, self.dnv = _solved(result.fe.response), _solved(result.dnv.response)

    def static(self, solution: exact.Static) -> list[Comparison]:
        weight, moment = self.section.submerged_weight, float(np.abs(self.fe.moment).max())
        return [
            Comparison(
                self.name, "deflection", "mm", self.fe.deflection, solution.deflection * weight / self.stiffness
            ),
            Comparison(self.name, "largest moment", "kN*m", moment, solution.moment * weight * _LENGTH**2),
        ]

    def frequency(self, eigenvalue: float) -> Comparison:
        hertz = np.sqrt(eigenvalue * self.stiffness / self.section.vibrating_mass(1.0)) / (2 * np.pi)
        return Comparison(self.name, "in-line frequency", "Hz", self.fe.inline.frequencies[0], float(hertz))


def _solved(response: Response | None) -> Response:
    if response is None:
        raise AssertionError("a verification span has no response")
    return response


def _held(name: str, ends: str, force: float) -> list[Comparison]:
    span = _Span(name, ends, force)
    scale = span.stiffness * _LENGTH**2
    found = [
        *span.static(exact.held_beam(ends, force / scale)),
        span.frequency(exact.held_eigenvalue(ends, force / scale)),
    ]
    if span.fe.critical_force:
        found.append(
            Comparison(name, "critical force", "kN", span.fe.critical_force, exact.held_critical_force(ends) * scale)
        )
    return found


def _in_parts(span: _Span, *parts: exact.Part) -> list[Comparison]:
    ends = span.case.spans[0].conditions
    return [*span.static(exact.beam_in_parts(parts, ends)), span.frequency(exact.eigenvalue_in_parts(parts, ends))]


def _fixed_pinned() -> list[Comparison]:
    return _in_parts(_Span("Fixed-pinned beam", "fixed", last="pinned"), exact.Part(1.0))


def _stepped() -> list[Comparison]:
    heavier = {"kp_start": f"{0.4 * _LENGTH} m", "wall_thickness": "25.4 mm", "concrete_thickness": "100 mm"}
    span = _Span("Stepped beam", "fixed", sections=[heavier])
    first, second = along.sections(span.case, span.section.phase)
    stiffness, load = (
        second.bending_stiffness / first.bending_stiffness,
        second.submerged_weight / first.submerged_weight,
    )
    mass = float(second.vibrating_mass(1.0) / first.vibrating_mass(1.0))
    return _in_parts(span, exact.Part(0.4), exact.Part(1.0, stiffness, load, mass))


def _point_mass() -> list[Comparison]:
    mass, weight = 4000.0, 15e3
    clamp = {"kp": f"{0.3 * _LENGTH} m", "mass": f"{mass} kg", "submerged_weight": f"{weight} N"}
    span = _Span("Beam with a point mass", "pinned", loads=[clamp])
    own_weight, own_mass = span.section.submerged_weight * _LENGTH, float(span.section.vibrating_mass(1.0)) * _LENGTH
    return _in_parts(span, exact.Part(0.3, point_load=weight / own_weight, point_mass=mass / own_mass), exact.Part(1.0))


def _foundation() -> list[Comparison]:
    """A stiff prop that lifts the beam acts as a point load."""
    name, stiffness, soil, lift = "Beam on an elastic foundation", 8e7, 1e6, 0.01
    beta, nodes = (soil / (4 * stiffness)) ** 0.25, np.linspace(-60.0, 60.0, 121)
    springs = Springs(nodes, soil, 0.0, (np.zeros(1), np.array([1e12]), np.array([lift])), bonded=True)
    statics, solution = (
        solve_statics(Beam(nodes, stiffness, 3e9), springs, 0.0, 0.0),
        exact.foundation_under_point_load(),
    )
    load = lift * stiffness * beta**3 / solution.deflection
    return [
        Comparison(name, "load for a lift of 10 mm", "kN", springs.forces(statics.shape)[-1], load),
        Comparison(name, "moment at the load", "kN*m", -statics.moment().min(), solution.moment * load / beta),
    ]


def _shoulders() -> list[Comparison]:
    span = _Span("Span on elastic shoulders", "seabed")
    mode, section = exact.mode_on_shoulders(span.soil.lateral / span.stiffness), span.section
    stress = mode.curvature * section.diameter / _LENGTH**2 * section.bending_stiffness / section.section_modulus
    return [
        *span.static(exact.span_on_shoulders(span.soil.static / span.stiffness)),
        span.frequency(mode.eigenvalue),
        Comparison(span.name, "in-line unit stress", "MPa", span.fe.inline.modes[0].unit_stress, stress),
    ]


def _prop() -> list[Comparison]:
    name, stiffness, weight, height = "Pipe on a prop, rigid bed", 18_272_109.0, 695.398, 0.5
    nodes = np.linspace(-50.0, 50.0, 1001)
    springs = Springs(nodes, 1e13, 0.0, (np.zeros(1), np.array([1e12]), np.array([height])))
    statics = solve_statics(Beam(nodes, stiffness, 3e9), springs, weight, 0.0)
    free = free_stretches(nodes[0], nodes[-1], resting_stretches(statics), np.empty(0))
    length, reaction, moment = exact.pipe_on_prop(stiffness, weight, height)
    return [
        Comparison(name, "length between touchdowns", "m", float(np.diff(free).max()), length),
        Comparison(name, "reaction", "kN", springs.forces(statics.shape)[-1], reaction),
        Comparison(name, "moment over the prop", "kN*m", -statics.moment().min(), moment),
    ]


def _expansion() -> list[Comparison]:
    rise, friction = 30.0, 0.6
    phases = [{"name": "installation"}, {"name": "hot", "kind": "installation", "temperature": f"{10 + rise} degC"}]
    route = {"kp_start": "0 km", "kp_end": "4 km", "ends": "free"}
    case = _case(phases, route=route, soil={"type": "loose sand", "axial_friction": friction})
    section, result = case.section(case.phases[1]), assess_phases(case)["hot"].route
    force = section.axial_stiffness * case.pipe.thermal_expansion * rise
    expected = exact.end_expansion(force, friction * section.submerged_weight, section.axial_stiffness)
    return [
        Comparison("Free end against friction", "expansion", "mm", result.end_expansion[1] if result else 0, expected)
    ]


def _sag_tension() -> list[Comparison]:
    stiffness, axial, weight, length = 1e7, 2e9, 600.0, 40.0
    nodes = np.linspace(0.0, length, 33)
    springs = Springs(nodes, 0.0, bonded=True)
    straight = laid(
        solve_statics(Beam(nodes, stiffness, axial, ("pinned", "pinned")), springs, weight * 1e-9, 0.0), free_ends=False
    )
    sagged = advance(straight, springs, 0 * springs.level, weight, straight.loads.restrained, 1.0).statics
    expected = exact.sag_tension(axial * weight**2 * length**8 / stiffness**3) * stiffness / length**2
    return [Comparison("Anchored span", "tension from sag", "kN", float(sagged.force.mean()), expected)]


def _relaxing() -> list[Comparison]:
    name, length, friction, laid = "Span that relaxes and lifts", 55.0, 0.5, 100e3
    soil = {f"{kind}_stiffness": "1e9 kN/m^2" for kind in ("static", "vertical_dynamic", "lateral_dynamic")}
    case = _case(
        [
            {"name": "installation", "effective_axial_force": f"{laid} N"},
            {"name": "hot", "kind": "installation", "temperature": "35 degC"},
        ],
        spans=[{"kp_start": "0 m", "length": f"{length} m", "gap": "3 m"}],
        soil=soil | {"axial_friction": friction},
        analysis={"shoulders": "lifting"},
    )
    section, span = case.section(case.phases[1]), assess_phases(case, only=["hot"])["hot"].spans[0]
    restrained, response = laid - section.axial_stiffness * case.pipe.thermal_expansion * 25, _solved(span.fe.response)
    solution = relaxing_span(
        section.bending_stiffness, section.axial_stiffness, section.submerged_weight, length, friction, laid, restrained
    )
    return [
        Comparison(name, "effective axial force", "kN", span.effective_axial_force, solution.force),
        Comparison(name, "deflection", "mm", response.deflection, solution.sag),
        Comparison(name, "largest moment", "kN*m", float(np.abs(response.moment).max()), solution.moment),
    ]


def _f105() -> list[Comparison]:
    span, found = _Span("F105 at L/Ds = 60", "seabed"), []
    for plane, fe, dnv in (
        ("in-line", span.fe.inline, span.dnv.inline),
        ("cross-flow", span.fe.crossflow, span.dnv.crossflow),
    ):
        mode, formula = fe.modes[0], dnv.modes[0]
        middle = abs(float(np.interp(_LENGTH / 2, mode.kp, mode.stress)))
        found += [
            Comparison(span.name, f"{plane} frequency", "Hz", mode.frequency, formula.frequency, _F105_TOLERANCE),
            Comparison(span.name, f"{plane} mid-span stress", "MPa", middle, formula.stress[1], _F105_TOLERANCE),
            Comparison(span.name, f"{plane} shoulder stress", "MPa", mode.unit_stress, formula.unit_stress, None),
        ]
    return found


PROBLEMS: tuple[Callable[[], list[Comparison]], ...] = (
    partial(_held, "Pinned beam", "pinned", 0.0),
    partial(_held, "Fixed beam", "fixed", 0.0),
    partial(_held, "Pinned beam-column", "pinned", -900e3),
    partial(_held, "Fixed beam in tension", "fixed", 3000e3),
    _fixed_pinned,
    _stepped,
    _point_mass,
    _foundation,
    _shoulders,
    _prop,
    _expansion,
    _sag_tension,
    _relaxing,
    _f105,
)
