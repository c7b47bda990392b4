"""Completes a phase's result with the warnings and the assumptions that its analysis gave rise to."""

from collections.abc import Iterator
from dataclasses import replace

from pipespan.assessment.spans.margins import MAX_SLOPE, slope_of
from pipespan.model.case import Case
from pipespan.model.section import Section
from pipespan.results.phase import PhaseResult
from pipespan.wording import entry_place, kp_text, named


def with_notes(case: Case, section: Section, result: PhaseResult) -> PhaseResult:
    """The result with its warnings as whole sentences, and with its assumptions."""
    notes = (*([result.failure] if result.failure else ()), *result.warnings, *_warnings(result))
    return replace(
        result,
        warnings=tuple(f'Phase "{result.name}": {note}.' for note in notes),
        assumptions=(*result.assumptions, *_assumptions(case, section)) if result.lines else (),
    )


def _warnings(result: PhaseResult) -> Iterator[str]:
    if not result.lines:
        return
    slopes = [(slope_of(line), line.kp) for line in result.lines]
    slope, kp = max(slopes, key=lambda pair: pair[0].max())
    if slope.max() > MAX_SLOPE:
        yield (
            f"the pipe's slope reaches {slope.max():.2f} at {kp_text(kp[slope.argmax()])}, beyond the element's "
            f"valid range of {MAX_SLOPE}. Its checks there pass only with room for the error"
        )
    if clear := [support.id for support in result.supports if not support.touching]:
        yield f"the pipe does not touch {named('support', clear)}"


def _assumptions(case: Case, section: Section) -> Iterator[str]:
    settings, name = case.analysis, section.phase.name
    for number, soil in enumerate(case.soils, 1):
        place, springs = entry_place("soil", number, len(case.soils)), soil.springs(section)
        for key, value in (("vertical", springs.vertical), ("lateral", springs.lateral)):
            if getattr(soil, f"{key}_dynamic_stiffness") is None:
                yield f'{place}.{key}_dynamic_stiffness = "{value / 1e3:.0f} kN/m^2" ({soil.type}, in phase "{name}")'
    first = case.phases[0]
    if first.kind != "installation" and first.effective_axial_force is None and not case.lay_tension:
        yield "The case has no installation phase, so the pipe is laid empty, at sea temperature and with no tension."
    if settings.added_mass_coefficient is None:
        yield "analysis.added_mass_coefficient = that of the gap at each point (default)"
    if settings.damping_ratio is None:
        soil_part = "from the soil's table" if any(soil.damping_row for soil in case.soils) else "as in screening"
        yield f"analysis.damping_ratio = structural plus soil damping, for the response {soil_part} (default)"
        if settings.structural_damping is None:
            yield f"analysis.structural_damping = {section.structural_damping} (default)"
    if section.pipe.roughness is None:
        yield f'pipe.roughness = "{section.roughness * 1e3:.3g} mm" (that of the outer layer)'
