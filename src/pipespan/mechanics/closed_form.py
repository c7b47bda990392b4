"""A span's response by the F105 closed forms."""

from dataclasses import dataclass

import numpy as np

from pipespan.arrays import Floats
from pipespan.codes.f105 import structure
from pipespan.codes.f105.force import MODE_SHAPE_WEIGHT
from pipespan.model.free_span import FreeSpan
from pipespan.results.response import Mode, Response, Vibration

_MODE_NUMBERS = np.arange(1.0, 5.0)


@dataclass(frozen=True)
class Equivalent:
    """The clamped or pinned beam that stands for the span on soil of one stiffness."""

    beta: Floats
    length: Floats
    critical_force: Floats
    force_ratio: Floats


@dataclass(frozen=True)
class ClosedForm:
    """The formulas' values for a span. They are NaN past buckling, and arrays where the model's numbers are."""

    ends: str
    static: Equivalent
    inline: Equivalent
    crossflow: Equivalent
    mass: Floats
    deflection: Floats
    inline_frequency: Floats
    crossflow_frequency: Floats


def evaluate(site: FreeSpan) -> ClosedForm:
    """Each frequency takes its length and critical force from its own dynamic stiffness, the sag from the static."""
    section, ends = site.section, site.case.analysis.closed_form_ends or site.span.ends
    stiffness, springs = section.bending_stiffness, site.soil.springs(section)

    def equivalent(soil_stiffness: float) -> Equivalent:
        beta = structure.soil_parameter(soil_stiffness, site.free_length, stiffness)
        length = structure.effective_length(site.free_length, beta) if ends == "seabed" else site.free_length + 0 * beta
        critical = structure.critical_force(ends, stiffness, length)
        return Equivalent(beta, length, critical, site.closed_form_force / critical)

    static, inline, crossflow = equivalent(springs.static), equivalent(springs.lateral), equivalent(springs.vertical)
    mass = section.vibrating_mass(site.gap)
    sag = structure.deflection(ends, section.submerged_weight, stiffness, static.length, static.force_ratio)
    return ClosedForm(
        ends,
        static,
        inline,
        crossflow,
        mass,
        sag,
        structure.natural_frequency(ends, stiffness, mass, inline.length, inline.force_ratio),
        structure.natural_frequency(
            ends, stiffness, mass, crossflow.length, crossflow.force_ratio, sag / section.diameter
        ),
    )


def outside_limits(site: FreeSpan, form: ClosedForm) -> tuple[str, ...]:
    """The validity limits that the span breaks."""
    slenderness = site.free_length / site.section.pipe.outer_diameter
    sag_ratio = float(form.deflection) / site.section.diameter
    force_ratio = min(float(plane.force_ratio) for plane in (form.static, form.inline, form.crossflow))
    broken = list(site.complications)
    if slenderness >= structure.MAX_SLENDERNESS:
        broken.append(f"L/Ds = {slenderness:.0f} is not below {structure.MAX_SLENDERNESS:.0f}")
    if sag_ratio >= structure.MAX_SAG_RATIO:
        broken.append(f"deflection/D = {sag_ratio:.1f} is not below {structure.MAX_SAG_RATIO}")
    if force_ratio <= structure.MIN_FORCE_RATIO:
        broken.append(f"S/Pcr = {force_ratio:.2f} is not above {structure.MIN_FORCE_RATIO}")
    low, high = structure.SOIL_PARAMETER_RANGE
    betas = [float(plane.beta) for plane in (form.inline, form.crossflow) if not low <= plane.beta <= high]
    if betas and form.ends == "seabed":
        broken.append(f"beta = {betas[0]:.1f} is outside {low} to {high:.0f}")
    return tuple(broken)


def respond(site: FreeSpan, form: ClosedForm) -> Response | None:
    """The response at two points, a shoulder and mid-span. None where the formulas give no number."""
    if not np.isfinite(form.inline_frequency + form.crossflow_frequency):
        return None
    kp = np.array([site.span.kp_start, site.span.kp_middle])
    static, weight = form.static, site.section.submerged_weight
    moments = structure.static_moments(
        form.ends, weight, static.length, static.length / site.free_length, static.force_ratio
    )
    inline = _vibration(site, form, form.inline, float(form.inline_frequency), kp)
    first = inline.modes[0]
    modal_stiffness = first.effective_mass * (2 * np.pi * first.frequency) ** 2
    return Response(
        kp=kp,
        moment=np.array(moments),
        axial_force=np.full(2, site.closed_form_force),
        load_stress=first.participation * first.stress / site.section.diameter / modal_stiffness,
        deflection=float(form.deflection),
        critical_force=critical_force(form),
        inline=inline,
        crossflow=_vibration(site, form, form.crossflow, float(form.crossflow_frequency), kp),
    )


def critical_force(form: ClosedForm) -> float:
    """The least of the three critical forces."""
    return float(np.min([plane.critical_force for plane in (form.static, form.inline, form.crossflow)]))


def _vibration(site: FreeSpan, form: ClosedForm, plane: Equivalent, first_frequency: float, kp: Floats) -> Vibration:
    section, coefficients, n = site.section, site.case.coefficients, _MODE_NUMBERS
    if form.ends == "pinned":
        frequency_ratios = stress_ratios = buckling_ratios = n**2
    else:
        frequency_ratios = np.array([1.0, *coefficients.row("higher_mode_frequencies")])
        stress_ratios = np.array([1.0, *coefficients.row("higher_mode_stresses")])
        buckling_ratios = ((n + 1) / 2) ** 2
    frequencies = frequency_ratios * structure.natural_frequency(
        form.ends, section.bending_stiffness, form.mass, plane.length, plane.force_ratio / buckling_ratios
    )
    frequencies[0] = first_frequency
    stress_per_curvature = section.bending_stiffness / section.section_modulus
    shoulder, middle = structure.unit_stresses(
        form.ends, stress_per_curvature, section.diameter, plane.length, plane.length / site.free_length
    )
    first, higher = np.array([-shoulder, middle]), np.array([-shoulder, np.maximum(shoulder, middle)])
    shape = np.array([0.0, 1.0])
    modes = [
        Mode(frequency, float(form.mass), 0.0, kp, shape, ratio * higher)
        for frequency, ratio in zip(frequencies[1:].tolist(), stress_ratios[1:], strict=True)
    ]
    modes.append(Mode(first_frequency, float(form.mass), MODE_SHAPE_WEIGHT, kp, shape, first))
    # Much sag can carry the symmetric mode past the antisymmetric one.
    modes.sort(key=lambda mode: mode.frequency)
    return Vibration(tuple(modes), modes[-1].frequency, float(form.mass))
