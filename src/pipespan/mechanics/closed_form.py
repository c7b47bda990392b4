"""A span's response by the F105 closed forms."""

import math
from dataclasses import dataclass
from functools import reduce
from operator import attrgetter
from typing import Any

import numpy as np

from pipespan.arrays import ArrayLike, Floats, plain
from pipespan.codes.f105 import structure
from pipespan.codes.f105.force import MODE_SHAPE_WEIGHT
from pipespan.model.free_span import FreeSpan
from pipespan.results.response import Mode, Response, Vibration
from pipespan.results.working import EquivalentBeam, Working

_HIGHER_MODES = np.arange(2.0, 5.0)
# A mode's shape at a shoulder and at mid-span.
_SHAPE = np.array([0.0, 1.0])


@dataclass(frozen=True)
class Equivalent:
    """The clamped or pinned beam that stands for the span on soil of one stiffness."""

    soil_stiffness: float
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
    section, ends = site.section, site.case.analysis.closed_form_ends or site.span.closed_form_ends
    stiffness, springs = section.bending_stiffness, site.soil.springs(section)

    def equivalent(soil_stiffness: float) -> Equivalent:
        beta = structure.soil_parameter(soil_stiffness, site.free_length, stiffness)
        length = structure.effective_length(site.free_length, beta) if ends == "seabed" else site.free_length + 0 * beta
        critical = structure.critical_force(ends, stiffness, length)
        return Equivalent(soil_stiffness, beta, length, critical, site.closed_form_force / critical)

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


def working_of(site: FreeSpan, form: ClosedForm) -> Working:
    """One span's values, for the results to keep."""
    static, inline, crossflow = (
        EquivalentBeam(beam.soil_stiffness, float(beam.beta), float(beam.length), float(beam.critical_force))
        for beam in (form.static, form.inline, form.crossflow)
    )
    return Working(
        *(site.section, site.soil, form.ends),
        *(site.free_length, site.gap, site.closed_form_force, float(form.mass)),
        *(static, inline, crossflow),
        *(float(form.deflection), float(form.inline_frequency), float(form.crossflow_frequency)),
    )


def frequency_without_sag(working: Working) -> float:
    """The cross-flow frequency that the formula gives without its term for the sag."""
    beam, stiffness = working.crossflow, working.section.bending_stiffness
    ratio = working.force / beam.critical_force
    return float(structure.natural_frequency(working.ends, stiffness, working.mass, beam.effective_length, ratio))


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


def each_span(form: ClosedForm) -> list[ClosedForm]:
    """The values of each span, from those of spans that were evaluated together."""
    static, inline, crossflow = (
        [
            Equivalent(one.soil_stiffness, *row)
            for row in _rows(one.beta, one.length, one.critical_force, one.force_ratio)
        ]
        for one in (form.static, form.inline, form.crossflow)
    )
    rows = _rows(form.mass, form.deflection, form.inline_frequency, form.crossflow_frequency)
    return [ClosedForm(form.ends, static[span], inline[span], crossflow[span], *row) for span, row in enumerate(rows)]


def respond(site: FreeSpan, form: ClosedForm) -> Response | None:
    """The response at two points, a shoulder and mid-span. None where the formulas give no number."""
    return respond_each(site, form)[0]


def respond_each(site: FreeSpan, form: ClosedForm) -> list[Response | None]:
    """`respond` for each span of a site whose numbers are columns (spans, 1)."""
    static, section = form.static, site.section
    kp, force = _table(site.span.kp_start, site.span.kp_middle), _table(site.closed_form_force, site.closed_form_force)
    moments = _table(
        *structure.static_moments(
            form.ends, section.submerged_weight, static.length, static.length / site.free_length, static.force_ratio
        )
    )
    inline = _vibrations(site, form, form.inline, form.inline_frequency, kp)
    crossflow = _vibrations(site, form, form.crossflow, form.crossflow_frequency, kp)
    found: list[Response | None] = []
    rows = _rows(form.inline_frequency + form.crossflow_frequency, form.deflection, critical_force(form))
    for span, (frequencies, deflection, critical) in enumerate(rows):
        first = inline[span].modes[0]
        modal_stiffness = first.effective_mass * (2 * np.pi * first.frequency) ** 2
        response = Response(
            kp=first.stations,
            moment=moments[span],
            axial_force=force[span],
            load_stress=first.stress * (first.participation / section.diameter / modal_stiffness),
            deflection=deflection,
            critical_force=critical,
            inline=inline[span],
            crossflow=crossflow[span],
        )
        found.append(response if math.isfinite(frequencies) else None)
    return found


def critical_force(form: ClosedForm) -> float:
    """The least of the three critical forces."""
    return plain(reduce(np.minimum, (plane.critical_force for plane in (form.static, form.inline, form.crossflow))))


def _vibrations(
    site: FreeSpan, form: ClosedForm, plane: Equivalent, first_frequency: Floats, kp: Floats
) -> list[Vibration]:
    section, coefficients, n = site.section, site.case.coefficients, _HIGHER_MODES
    if form.ends == "pinned":
        frequency_ratios = stress_ratios = buckling_ratios = n**2
    else:
        frequency_ratios = np.array(coefficients.row("higher_mode_frequencies"))
        stress_ratios = np.array(coefficients.row("higher_mode_stresses"))
        buckling_ratios = ((n + 1) / 2) ** 2
    frequencies = frequency_ratios * structure.natural_frequency(
        form.ends, section.bending_stiffness, form.mass, plane.length, plane.force_ratio / buckling_ratios
    )
    stress_per_curvature = section.bending_stiffness / section.section_modulus
    shoulder, middle = structure.unit_stresses(
        form.ends, stress_per_curvature, section.diameter, plane.length, plane.length / site.free_length
    )
    first = _table(-shoulder, middle)
    higher = stress_ratios[:, None] * _table(-shoulder, np.maximum(shoulder, middle))[:, None]
    found, others = [], frequencies.reshape(len(kp), -1).tolist()
    for span, (stations, (frequency, mass)) in enumerate(zip(kp, _rows(first_frequency, form.mass), strict=True)):
        modes = [Mode(one, mass, 0.0, stations, _SHAPE, higher[span, row]) for row, one in enumerate(others[span])]
        modes.append(Mode(frequency, mass, MODE_SHAPE_WEIGHT, stations, _SHAPE, first[span]))
        # Much sag can carry the symmetric mode past the antisymmetric one.
        modes.sort(key=attrgetter("frequency"))
        found.append(Vibration(tuple(modes), modes[-1].frequency, mass))
    return found


def _table(*columns: ArrayLike) -> Floats:
    """A row for each span, from numbers of one span or columns of many."""
    return np.array(columns, dtype=float).reshape(len(columns), -1).T.copy()


def _rows(*columns: ArrayLike) -> list[list[Any]]:
    return _table(*columns).tolist()
