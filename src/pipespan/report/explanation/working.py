"""The closed forms' working for one span, in the order of a hand calculation.

The values are those of the analysis. A test works every formula here from the values before it.
"""

import math
from collections.abc import Iterator

import numpy as np

from pipespan.arrays import GRAVITY
from pipespan.assessment.flow import flow_at_pipe, wave_reduction
from pipespan.codes.f105 import soil as f105_soil
from pipespan.codes.f105 import structure
from pipespan.hydro.spectrum import peak_enhancement
from pipespan.model import along
from pipespan.model.axial_force import restrained_force
from pipespan.model.case import Case
from pipespan.model.phase import Phase, value_at
from pipespan.model.pipe import CONCRETE, ring_area, ring_inertia
from pipespan.model.section import Section
from pipespan.report.blocks import Calculation, Quantity
from pipespan.results.span import SpanResult
from pipespan.results.working import EquivalentBeam, Working

_Lines = Iterator[Quantity]
_STIFFNESS, _SPRING, _SOIL_FACTOR = "MN*m^2", "kN/m/m", "kN/m^(5/2)"
# The square of the first root of cos(x) cosh(x) = 1, over 2 pi.
_CLAMPED = 3.5608


def calculations(case: Case, span: SpanResult) -> list[Calculation]:
    """Each part of the working. There is none for a pipe that floats, or a span that is wholly under cover."""
    working = span.dnv.working
    if working is None:
        return []
    section = working.section
    parts = {
        "Section": _section(section),
        "Masses": _masses(section),
        "Bending stiffness": _stiffness(section),
        "Span and added mass": _span(span, working),
        "Axial force": _force(case, span, working),
        "Soil stiffness": _soil(working),
        "Effective length and critical force": _lengths(working),
        "Sag and static moment": _sag(working),
        "Frequency": _frequencies(case, span, working),
        "Stress for a peak of one diameter": _stresses(working),
        "Flow at the pipe": _flow(case, span, working),
        "Textbook beams of the same length, for comparison": _textbook(working),
    }
    return [Calculation(title, found) for title, lines in parts.items() if (found := tuple(lines))]


def _section(section: Section) -> _Lines:
    pipe, wall = section.pipe, section.pipe.wall_thickness
    yield Quantity("D_s", pipe.outer_diameter, "mm", "outer diameter of the steel")
    yield Quantity("t", wall, "mm", "nominal wall")
    for number, (coating, _, _) in enumerate(section.layers, 1):
        yield Quantity(f"t_{number}", coating.thickness, "mm", f"thickness of the {coating.kind}")
    outside = _over(len(section.layers))
    if rider := pipe.piggyback:
        yield Quantity("D_p", rider.outer_diameter, "mm", "diameter of the piggyback")
        yield Quantity("e_p", rider.gap, "mm", "gap under the piggyback")
    for number, (coating, outer, _) in enumerate(section.layers, 1):
        yield Quantity(_over(number), outer, "mm", f"over the {coating.kind}", f"{_over(number - 1)} + 2 t_{number}")
    yield Quantity("D", section.diameter, "mm", "diameter that the flow sees", outside + " + e_p + D_p" * bool(rider))
    yield Quantity("A_i", pipe.bore_area, "mm^2", "area of the bore", "pi (D_s - 2 t)^2 / 4")
    yield Quantity("A_s", pipe.steel_area(wall), "mm^2", "area of the steel", "pi (D_s - t) t")
    yield Quantity("I_s", pipe.steel_inertia(wall), "cm^4", "its second moment", "pi (D_s^4 - (D_s - 2 t)^4) / 64")


def _over(layer: int) -> str:
    return f"D_{layer or 's'}"


def _masses(section: Section) -> _Lines:
    pipe, contents = section.pipe, section.phase.content_density
    yield Quantity("rho_s", pipe.steel_density, "kg/m^3", "density of the steel")
    yield Quantity("rho_i", contents, "kg/m^3", "density of the contents")
    yield Quantity("rho_w", section.sea_density, "kg/m^3", "density of the sea")
    yield Quantity("g", GRAVITY, "m/s^2", "gravity")
    masses = [Quantity("m_s", pipe.steel_density * pipe.steel_area(pipe.wall_thickness), "kg/m", "steel", "rho_s A_s")]
    for number, (coating, outer, inner) in enumerate(section.layers, 1):
        yield Quantity(f"rho_{number}", coating.density, "kg/m^3", f"density of the {coating.kind}")
        if coating.water_absorption:
            yield Quantity(f"w_{number}", coating.water_absorption, "", "water that it absorbs, by mass")
        density = f"rho_{number}" + f" (1 + w_{number})" * bool(coating.water_absorption)
        mass = coating.density * (1 + coating.water_absorption) * ring_area(outer, inner)
        formula = f"{density} pi ({_over(number)}^2 - {_over(number - 1)}^2) / 4"
        masses.append(Quantity(f"m_{number}", mass, "kg/m", coating.kind, formula))
    masses.append(Quantity("m_i", contents * pipe.bore_area, "kg/m", "contents", "rho_i A_i"))
    if pipe.piggyback:
        masses.append(Quantity("m_p", pipe.piggyback.mass, "kg/m", "mass of the piggyback"))
    yield from masses
    yield Quantity("m", section.mass, "kg/m", "mass in all", " + ".join(mass.symbol for mass in masses))
    squares = f"({_over(len(section.layers))}^2 + D_p^2)" if pipe.piggyback else "D^2"
    yield Quantity("m_w", section.displaced_mass, "kg/m", "displaced water", f"rho_w pi {squares} / 4")
    yield Quantity("q", section.submerged_weight, "N/m", "submerged weight", "g (m - m_w)")
    yield Quantity("SG", section.specific_gravity, "", "specific gravity", "m / m_w")


def _stiffness(section: Section) -> _Lines:
    yield Quantity("E", section.pipe.youngs_modulus, "GPa", "Young's modulus of the steel")
    concrete = [(number, *layer) for number, layer in enumerate(section.layers, 1) if layer[0].kind == CONCRETE]
    if not concrete:
        yield Quantity("EI", section.bending_stiffness, _STIFFNESS, "of the steel; there is no concrete", "E I_s")
        return
    yield from (Quantity(f"E_{n}", c.youngs_modulus, "GPa", "modulus of the concrete") for n, c, _, _ in concrete)
    yield Quantity("k_c", concrete[0][1].bond_constant, "", "bond constant of the concrete")
    yield Quantity("EI_s", section.steel_stiffness, _STIFFNESS, "of the steel", "E I_s")
    stiffness = sum(coating.youngs_modulus * ring_inertia(outer, inner) for _, coating, outer, inner in concrete)
    rings = " + ".join(f"E_{n} pi ({_over(n)}^4 - {_over(n - 1)}^4) / 64" for n, *_ in concrete)
    yield Quantity("EI_c", stiffness, _STIFFNESS, "of the concrete", rings)
    yield Quantity("CSF", section.concrete_stiffness_factor, "", "concrete's share", "k_c (EI_c / EI_s)^0.75")
    yield Quantity("EI", section.bending_stiffness, _STIFFNESS, "of both", "(1 + CSF) EI_s")


def _span(span: SpanResult, working: Working) -> _Lines:
    section, whole = working.section, math.isclose(working.length, span.length)
    yield Quantity("L", working.length, "m", "length of the span" if whole else "longest free length")
    yield Quantity("e", working.gap, "m", "gap" if working.gap == span.gap else "mean gap of the central third")
    coefficient = (working.mass - section.mass) / section.hydrodynamic_mass
    if section.added_mass_coefficient is not None:
        yield Quantity("C_a", coefficient, "", "added mass coefficient, as given")
    elif working.gap < 0.8 * section.diameter:
        yield Quantity("C_a", coefficient, "", "added mass coefficient", "0.68 + 1.6 / (1 + 5 e / D)")
    else:
        yield Quantity("C_a", coefficient, "", "added mass coefficient, for e / D of 0.8 or more")
    water = "rho_w pi D^2 / 4" if section.pipe.piggyback else "m_w"
    yield Quantity("m_e", working.mass, "kg/m", "effective mass", f"m + C_a {water}")


def _force(case: Case, span: SpanResult, working: Working) -> _Lines:
    pipe, phase, first = working.section.pipe, working.section.phase, case.phases[0]
    kp, meaning = span.kp_start + span.length / 2, "effective force, with tension positive"
    restrained = float(restrained_force(along.of_pipe(case, pipe), phase, kp, span.depth))
    if case.route or phase.effective_axial_force is not None or not math.isclose(restrained, working.force):
        source = "as the route's load history leaves it in the span" if case.route else "as given"
        yield Quantity("S", working.force, "kN", f"{meaning}, {source}")
        return

    def loads(one: Phase) -> tuple[float, float]:
        return float(one.pressure_at(kp, span.depth)), float(value_at(one.temperature, kp))

    pressure, heat = np.subtract(
        loads(phase), (0.0, case.sea.temperature) if first.effective_axial_force is None else loads(first)
    )
    yield Quantity("S_0", first.effective_axial_force or 0.0, "kN", "lay tension")
    yield Quantity("p_rise", pressure, "bar", "rise in internal pressure since laying")
    yield Quantity("T_rise", heat, "K", "rise in temperature since laying")
    yield Quantity("nu", pipe.poisson_ratio, "", "Poisson's ratio of the steel")
    yield Quantity("alpha", pipe.thermal_expansion, "1/K", "thermal expansion")
    formula = "S_0 - p_rise A_i (1 - 2 nu) - E A_s alpha T_rise"
    yield Quantity("S", working.force, "kN", "restrained; tension positive", formula)


def _beams(working: Working) -> list[tuple[str, str, EquivalentBeam]]:
    return [("S", "static", working.static), ("L", "in-line", working.inline), ("V", "cross-flow", working.crossflow)]


def _soil(working: Working) -> _Lines:
    if working.ends != "seabed":
        return
    soil, section = working.soil, working.section
    source = "as given" if soil.static_stiffness is not None else f"for {soil.type}"
    yield Quantity("K_S", working.static.soil_stiffness, _SPRING, f"static, {source}")
    if None in (soil.lateral_dynamic_stiffness, soil.vertical_dynamic_stiffness):
        yield Quantity("nu_s", soil.poisson_ratio, "", "Poisson's ratio of the soil")
    size = f"sqrt({_over(len(section.layers)) if section.pipe.piggyback else 'D'}) (2 SG + 1)"
    for key, name, beam, given, formula in (
        ("L", "lateral", working.inline, soil.lateral_dynamic_stiffness, f"C_L (1 + nu_s) {size} / 3"),
        ("V", "vertical", working.crossflow, soil.vertical_dynamic_stiffness, f"C_V {size} / (3 (1 - nu_s))"),
    ):
        if given is None:
            factor = getattr(f105_soil.SOILS[str(soil.type)], f"{name}_factor")
            yield Quantity(f"C_{key}", factor, _SOIL_FACTOR, f"{name} factor for {soil.type}")
            yield Quantity(f"K_{key}", beam.soil_stiffness, _SPRING, f"{name}, dynamic", formula)
        else:
            yield Quantity(f"K_{key}", given, _SPRING, f"{name}, dynamic, as given")


def _lengths(working: Working) -> _Lines:
    ends = working.ends
    yield Quantity("C_2", structure.ENDS[ends].buckling, "", f"for {ends} ends")
    if ends != "seabed":
        yield Quantity("P_cr", working.static.critical_force, "kN", "critical force", "C_2 pi^2 EI / L^2")
        return
    for key, name, beam in _beams(working):
        beta = f"beta_{key}"
        yield Quantity(beta, beam.beta, "", f"soil parameter, {name}", f"log10(K_{key} L^4 / EI)")
        fit = f"0.63 + 1.02 {beta} - 0.066 {beta}^2" if beam.beta >= 2.7 else f"1 + 0.61 {beta} + 0.036 {beta}^2"
        length, force = _names(working, key)
        yield Quantity(length, beam.effective_length, "m", f"effective length, {name}", f"4.73 L / ({fit})")
        yield Quantity(force, beam.critical_force, "kN", f"critical force, {name}", f"C_2 pi^2 EI / {length}^2")


def _names(working: Working, key: str) -> tuple[str, str]:
    """The symbols of a beam's length and of its critical force."""
    return (f"L_eff_{key}", f"P_cr_{key}") if working.ends == "seabed" else ("L", "P_cr")


def _sag(working: Working) -> _Lines:
    (length, force), beam, pinned = _names(working, "S"), working.static, working.ends == "pinned"
    softening = f"(1 + S / {force})"
    formula = f"{'5 ' * pinned}q {length}^4 / (384 EI {softening})"
    yield Quantity("delta", working.deflection, "mm", "sag", formula)
    shoulder, middle = structure.static_moments(
        working.ends,
        working.section.submerged_weight,
        beam.effective_length,
        beam.effective_length / working.length,
        working.force / beam.critical_force,
    )
    if not pinned:
        divisor = f"(18 ({length} / L)^2 - 6)" if working.ends == "seabed" else "12"
        formula = f"q {length}^2 / ({divisor} {softening})"
        yield Quantity("M_end", -float(shoulder), "kN*m", "hogging moment at the ends", formula)
    formula = f"q {length}^2 / ({8 if pinned else 24} {softening})"
    yield Quantity("M_mid", float(middle), "kN*m", "sagging moment at mid-span", formula)


def _frequencies(case: Case, span: SpanResult, working: Working) -> _Lines:
    ends = structure.ENDS[working.ends]
    yield Quantity("C_1", ends.frequency, "", f"for {working.ends} ends")
    yield Quantity("C_3", ends.sag, "", "for sag")

    def formula(key: str, more: str = "", buckling: str = "") -> str:
        length, force = _names(working, key)
        return f"C_1 sqrt(EI (1 + S / {f'({buckling} {force})' if buckling else force}{more}) / (m_e {length}^4))"

    yield Quantity("f_IL", working.inline_frequency, "Hz", "in-line", formula("L"))
    yield Quantity("f_CF", working.crossflow_frequency, "Hz", "cross-flow", formula("V", " + C_3 (delta / D)^2"))
    lowest = min(span.dnv.crossflow_frequencies, default=math.inf)
    if lowest < working.crossflow_frequency:
        pinned = working.ends == "pinned"
        ratio = 4.0 if pinned else case.coefficients.row("higher_mode_frequencies")[0]
        meaning = "the second cross-flow mode, which sag does not stiffen, and which is the lowest here"
        yield Quantity("f_CF_2", lowest, "Hz", meaning, f"{ratio:g} {formula('V', '', '4' if pinned else '2.25')}")


def _stresses(working: Working) -> _Lines:
    section, pinned = working.section, working.ends == "pinned"
    yield Quantity("Z", section.section_modulus, "cm^3", "section modulus", "2 I_s / D_s")
    for (key, name, beam), plane in zip(_beams(working)[1:], ("IL", "CF"), strict=True):
        length, ratio = _names(working, key)[0], beam.effective_length / working.length
        per_curvature = section.bending_stiffness / section.section_modulus
        found = structure.unit_stresses(working.ends, per_curvature, section.diameter, beam.effective_length, ratio)
        at_end = f"14.1 (L / {length})^2" if working.ends == "seabed" else "14.1"
        factor, formula = f"C_4_{plane}", "4.93" if pinned else f"max({at_end}, 8.6)"
        stress = float(np.max(found))
        value = stress * beam.effective_length**2 / (2 * per_curvature * section.diameter)
        yield Quantity(factor, value, "", "at mid-span" if pinned else "at the ends or at mid-span", formula)
        yield Quantity(f"A_{plane}", stress, "MPa", name, f"2 {factor} EI D / (Z {length}^2)")


def _flow(case: Case, span: SpanResult, working: Working) -> _Lines:
    """The two values that screening takes."""
    zone = next((zone for zone in case.metocean if zone.name == span.zone), None)
    if zone is None or (extreme := zone.state(100)) is None or (yearly := zone.state(1)) is None:
        return
    roughness = working.soil.roughness
    current, waves = (
        flow_at_pipe(zone, state, span.depth, working.gap, working.section.diameter, roughness)
        for state in (extreme, yearly)
    )
    yield Quantity("U_r", extreme.current, "m/s", "100-year current")
    yield Quantity("theta", zone.current_angle, "deg", "its angle to the pipe")
    formula = "U_r sin(theta)"
    if zone.current_height is not None:
        yield Quantity("z_r", min(zone.current_height, span.depth), "m", "its height above the bed")
        yield Quantity("z_0", roughness, "mm", "roughness of the bed")
        formula += " ln((e + D / 2) / z_0) / ln(z_r / z_0)"
    gamma = float(peak_enhancement(yearly.hs, yearly.tp)) if yearly.gamma is None else yearly.gamma
    yield Quantity("H_s", yearly.hs, "m", "1-year significant wave height")
    yield Quantity("T_p", yearly.tp, "s", "its peak period")
    yield Quantity("gamma", gamma, "", "JONSWAP factor")
    yield Quantity("h", span.depth, "m", "water depth")
    yield Quantity("R_D", float(wave_reduction(zone.wave_angle, zone.wave_spreading)), "", "for heading and spreading")
    unreduced = waves.wave / float(wave_reduction(zone.wave_angle, zone.wave_spreading) or 1.0)
    yield Quantity("U_s", unreduced, "m/s", "significant velocity at the pipe's top, from the spectrum")
    yield Quantity("U_c", current.current, "m/s", "current at the pipe's axis", formula)
    yield Quantity("U_w", waves.wave, "m/s", "waves, normal to the pipe", "R_D U_s")


def _textbook(working: Working) -> _Lines:
    stiffness, length = working.section.bending_stiffness, working.length
    scale, euler = math.sqrt(stiffness / (working.mass * length**4)), math.pi**2 * stiffness / length**2
    yield Quantity("P_E", euler, "kN", "Euler's force", "pi^2 EI / L^2")
    for name, short, factor, text, buckling in (
        ("pinned", "pin", math.pi / 2, "(pi / 2)", 1),
        ("fixed", "fix", _CLAMPED, "", 4),
    ):
        formula, ratio = f"{text or factor} sqrt(EI / (m_e L^4))", 1 + working.force / (buckling * euler)
        yield Quantity(f"f_{short}", factor * scale, "Hz", f"{name}, with no axial force", formula)
        if working.force:
            value = factor * scale * math.sqrt(ratio) if ratio > 0 else math.nan
            formula = f"f_{short} sqrt(1 + S / {'P_E' if buckling == 1 else '(4 P_E)'})"
            yield Quantity(f"f_{short}_S", value, "Hz", f"{name}, with the force", formula)
