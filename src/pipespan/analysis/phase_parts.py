"""Makes a phase's result for one stretch of pipe, and joins those of several."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pipespan.model.section import Section
from pipespan.results.phase import PhaseResult


def bare_result(section: Section, force: float | None, **found: Any) -> PhaseResult:
    """A phase's result, before its notes. `found` holds its fields beyond those of the section."""
    name = section.phase.name
    return PhaseResult(name, section.diameter, section.submerged_weight, section.bending_stiffness, force, **found)


def joined(parts: Sequence[PhaseResult]) -> PhaseResult:
    """One result from those of several stretches of pipe in the same phase."""
    if len(parts) == 1:
        return parts[0]
    return replace(
        parts[0],
        failure=parts[0].failure if all(part.failure for part in parts) else None,
        effective_axial_force=min(p.effective_axial_force for p in parts if p.effective_axial_force is not None),
        spans=tuple(sorted((span for part in parts for span in part.spans), key=lambda span: span.kp_start)),
        lines=tuple(sorted((line for part in parts for line in part.lines), key=lambda line: line.kp[0])),
        supports=tuple(support for part in parts for support in part.supports),
        warnings=tuple(warning for part in parts for warning in part.warnings),
    )
