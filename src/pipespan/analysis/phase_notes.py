"""Completes a phase's result with the warnings and the assumptions that its analysis gave rise to."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from pipespan.codes.f105.soil import SOILS
from pipespan.codes.f105.structure import MAX_SAG_RATIO
from pipespan.fem.mesh import to_nodes
from pipespan.model.case import Case
from pipespan.model.pipe import CONCRETE
from pipespan.model.section import Section
from pipespan.results.phase import PhaseResult
from pipespan.wording import entry_place, kp_text, listing, named

# The element takes the slope for its sine, which is 1 % out at this slope and 3 % out in curvature.
MAX_SLOPE = 0.15
_SPECIFIC_GRAVITY_RANGE = (1.2, 2.0)
# The highest waves of a sea state break where Hs passes about this share of the depth.
_BREAKING_RATIO = 0.4
_LIGHT_CONTACT = 0.05
_THICKEST_CONCRETE = 0.15


def floats_message(section: Section) -> str | None:
    """Says that the pipe floats, if it does."""
    if section.submerged_weight > 0:
        return None
    return (
        f"the pipe floats along its whole length (submerged weight {section.submerged_weight:,.0f} N/m, specific "
        f"gravity {section.specific_gravity:.2f}). Add concrete, or check the contents and the coatings"
    )


def phase_result(case: Case, section: Section, force: float | None, **found: Any) -> PhaseResult:
    """The phase's result. `found` holds its fields beyond those of the section."""
    name = section.phase.name
    result = PhaseResult(name, section.diameter, section.submerged_weight, section.bending_stiffness, force, **found)
    solved = bool(result.lines)
    notes = (*([result.failure] if result.failure else ()), *result.warnings, *_warnings(case, section, result))
    return replace(
        result,
        warnings=tuple(f'Phase "{name}": {note}.' for note in notes),
        assumptions=tuple(_assumptions(case, section)) if solved else (),
    )


def _warnings(case: Case, section: Section, result: PhaseResult) -> Iterator[str]:
    if not result.lines:
        return
    low, high = _SPECIFIC_GRAVITY_RANGE
    derived = any(None in (soil.vertical_dynamic_stiffness, soil.lateral_dynamic_stiffness) for soil in case.soils)
    if derived and not low < section.specific_gravity < high:
        yield (
            f"the specific gravity, {section.specific_gravity:.2f}, is outside {low} to {high}, the range of the "
            "formulas for dynamic soil stiffness"
        )
    slopes = [(np.abs(np.gradient(line.elevation, line.kp)), line.kp) for line in result.lines]
    slope, kp = max(slopes, key=lambda pair: pair[0].max())
    if slope.max() > MAX_SLOPE:
        yield (
            f"the pipe's slope reaches {slope.max():.2f} at {kp_text(kp[slope.argmax()])}, beyond the element's "
            f"valid range of {MAX_SLOPE}. Results are approximate where it is that steep"
        )
    if clear := [support.id for support in result.supports if not support.touching]:
        yield f"the pipe does not touch {named('support', clear)}"
    if light := _lightly_held(result):
        yield (
            f"the pass of {listing(light)} rests on a contact that carries under {_LIGHT_CONTACT:.0%} of the weight "
            "beside it. Without that contact the span is longer: confirm it by survey, or fasten the pipe there"
        )
    if any(c.kind == CONCRETE and c.bond_constant and c.thickness > _THICKEST_CONCRETE for c in section.pipe.coatings):
        yield "the concrete is thicker than 150 mm, the limit of the formula for the stiffness that it adds"
    sagging = [s.id for s in result.spans if (s.fe.deflection or 0.0) > max(s.gap, MAX_SAG_RATIO * section.diameter)]
    if sagging and not case.route:
        yield (
            f"the sag of {listing(sagging)} is far more than the surveyed gap. The model holds the axial force and has "
            "no seabed under the span, so it overstates the sag; assess that stretch as a route"
        )
    waves = {zone.name: max(state.hs for state in zone.states.values()) for zone in case.metocean}
    if shallow := [s.id for s in result.spans if s.zone and waves[s.zone] > _BREAKING_RATIO * s.depth]:
        yield f"the highest waves break over {listing(shallow)}, where linear wave theory is unreliable"


def _lightly_held(result: PhaseResult) -> list[str]:
    """The passing spans that lean on a support, or on a touchdown between two spans, that carries next to nothing."""
    if not result.spans:
        return []
    starts, ends = np.array([(span.kp_start, span.kp_end) for span in result.spans]).T
    least, light = _LIGHT_CONTACT * result.submerged_weight * (ends - starts), np.zeros(len(starts), dtype=bool)
    kp, loads = np.array([(s.kp, s.reaction) for s in result.supports if s.touching]).reshape(-1, 2).T
    if result.route:
        line = result.lines[0]
        kp, loads = np.append(kp, line.kp), np.append(loads, line.reaction * to_nodes(np.diff(line.kp)))
        order, reach = np.argsort(kp), result.diameter
        carried = np.append(0.0, np.cumsum(loads[order]))
        left, right = carried.take(np.searchsorted(kp[order], np.stack([ends[:-1] - reach, starts[1:] + reach])))
        grazing = right - left < 2 * np.minimum(least[:-1], least[1:])
        light = np.append(grazing, False) | np.append(False, grazing)
    else:
        above = np.digitize(kp, starts) - 1
        light[above[loads < least[above]]] = True
    return [span.id for span, weak in zip(result.spans, light, strict=True) if weak and span.verdict == "pass"]


def _assumptions(case: Case, section: Section) -> Iterator[str]:
    settings, name = case.analysis, section.phase.name
    for number, soil in enumerate(case.soils, 1):
        place, springs = entry_place("soil", number, len(case.soils)), soil.springs(section)
        for key, value in (("vertical", springs.vertical), ("lateral", springs.lateral)):
            if getattr(soil, f"{key}_dynamic_stiffness") is None:
                yield f'{place}.{key}_dynamic_stiffness = "{value / 1e3:.0f} kN/m^2" ({soil.type}, in phase "{name}")'
    if settings.added_mass_coefficient is None:
        yield "analysis.added_mass_coefficient = that of the gap at each point (default)"
    if settings.damping_ratio is None:
        soil_part = "from the soil's table" if any(soil.type in SOILS for soil in case.soils) else "as in screening"
        yield f"analysis.damping_ratio = structural plus soil damping, for the response {soil_part} (default)"
        if settings.structural_damping is None:
            yield f"analysis.structural_damping = {section.structural_damping} (default)"
    if section.pipe.roughness is None:
        yield f'pipe.roughness = "{section.roughness * 1e3:.3g} mm" (that of the outer layer)'
