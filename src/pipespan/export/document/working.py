"""The closed forms' working in results.json."""

from pipespan.export.document.checks import Entry
from pipespan.results.working import EquivalentBeam, Working


def working_entry(working: Working) -> Entry:
    """All that the formulas for sag and frequency take, and the values on the way."""
    section = working.section
    return {
        "ends": working.ends,
        "length_m": working.length,
        "gap_m": working.gap,
        "diameter_m": section.diameter,
        "mass_kg_per_m": section.mass,
        "submerged_weight_N_per_m": section.submerged_weight,
        "effective_mass_kg_per_m": working.mass,
        "concrete_stiffness_factor": section.concrete_stiffness_factor,
        "bending_stiffness_Nm2": section.bending_stiffness,
        "static": _beam(working.static) | {"deflection_m": working.deflection},
        "inline": _beam(working.inline) | {"frequency_Hz": working.inline_frequency},
        "crossflow": _beam(working.crossflow) | {"frequency_Hz": working.crossflow_frequency},
    }


def _beam(beam: EquivalentBeam) -> Entry:
    return {
        "soil_stiffness_N_m2": beam.soil_stiffness,
        "beta": beam.beta,
        "effective_length_m": beam.effective_length,
        "critical_force_N": beam.critical_force,
    }
