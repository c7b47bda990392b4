"""How far a surveyed span's shoulders may be out of level, which a list of spans cannot tell."""

from dataclasses import replace

import numpy as np

from pipespan.assessment.site import Site
from pipespan.codes.asme import stress as asme
from pipespan.codes.f101.combined import LOAD_COMBINATIONS
from pipespan.display import Display
from pipespan.results.check import Check, Verdict


def with_unevenness(site: Site, check: Check) -> Check:
    """A strength check that passes on shoulders that were taken as level, with the step that it has room for."""
    if site.restrained_force is None or site.span.level_start is not None or check.verdict != Verdict.PASS:
        return check
    step = Display(site.case.units).quantity(_spare_moment(check) / moment_per_step(site), "m", 2)
    note = (
        f"the span's ends are taken as level, and it has room for about {step} between their levels. "
        "If they differ by more, give level_start and level_end"
    )
    return replace(check, notes=(*check.notes, note))


def moment_per_step(site: Site) -> float:
    """The greatest moment for a step of one metre between the pipe's levels at the two ends of a span.

    Each half of the span is a cantilever on the end of a beam on springs (Hetenyi). A short shoulder or a support does
    not turn as a long shoulder does, so a span that has one is taken as clamped, with 6 EI / L^2.
    """
    stiffness, half = site.section.bending_stiffness, site.free_length / 2
    if site.complications or not site.span.on_the_bed:
        return 1.5 * stiffness / half**2
    decay = (4 * stiffness / site.soil.springs(site.section).static) ** 0.25
    shear = stiffness / (2 * half**3 / 3 + 2 * half**2 * decay + half * decay**2)
    along = np.arctan2(decay, decay + 2 * half)
    return float(shear * np.exp(-along) * (half * np.cos(along) + (half + decay) * np.sin(along)))


def _spare_moment(check: Check) -> float:
    value = {symbol.name: number for symbol, number in check.terms()}
    if check.name == "stress":
        limits = asme.LONGITUDINAL_FACTOR * value["SMYS"], asme.COMBINED_FACTOR * value["SMYS"]
        return max(min(limits[0] - abs(value["S_L"]), limits[1] - value["S_c"]), 0.0) * value["Z"]
    factor = value["gm"] * value["gamma_c"] * max(functional for functional, _ in LOAD_COMBINATIONS.values())
    capacity = value["alpha_c"] * value.get("alpha_pm", 1.0) * value["Mp"]
    return max((1 - value["P"] ** 2) ** 0.5 - value["X"], 0.0) * capacity / factor
