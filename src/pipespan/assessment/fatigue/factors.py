"""What stands between a nominal stress and the one that enters the S-N curve."""

from collections.abc import Sequence
from typing import NamedTuple

from pipespan.assessment.site import Site
from pipespan.assessment.viv import VivFactors
from pipespan.codes.c203.curves import SnCurve
from pipespan.codes.f105 import factors
from pipespan.model.case import Case
from pipespan.model.fatigue import Weld
from pipespan.model.phase import Phase
from pipespan.model.section import Section

# S-N curves, each with its factor on the nominal stress.
Curves = list[tuple[SnCurve, float]]


class FatigueFactors(NamedTuple):
    """gamma_s, and the factors of the response curves. The defaults are no safety factors at all."""

    stress: float = 1.0
    viv: VivFactors = VivFactors(1.0, 1.0, 1.0, 1.0, 1.0)


def design_factors(case: Case, phase: Phase) -> FatigueFactors:
    """Those of the phase's safety class."""
    frequency = factors.frequency_factors(case.analysis.span_definition, phase.safety_class)
    stability = factors.STABILITY[phase.safety_class]
    return FatigueFactors(
        factors.STRESS_RANGE, VivFactors(stability, factors.INLINE_ONSET, factors.CROSSFLOW_ONSET, *frequency)
    )


def wall_factor(case: Case, section: Section, weld: Weld) -> float:
    """The stress at the weld in the corroded wall, over that at the outer surface of the nominal wall."""
    pipe = section.pipe
    gone = pipe.corrosion_loss if section.phase.is_aged else 0.0
    wall = pipe.wall_thickness - gone - case.coefficients["fatigue_corrosion_share"] * (section.corrosion - gone)
    radius_ratio = 1 - 2 * wall / pipe.outer_diameter if weld.name == "root" else 1.0
    return radius_ratio * section.section_modulus / pipe.section_modulus(wall)


def weld_curves(site: Site, factors: FatigueFactors, welds: Sequence[Weld] = ()) -> Curves:
    """Each weld's curve, with all that multiplies the nominal stress. The welds are those of [fatigue] unless given."""
    case, thickness = site.case, site.section.pipe.wall_thickness
    factor = factors.stress * site.section.pipe.scf
    return [
        (w.curve, factor * w.scf * w.curve.thickness_factor(thickness) * wall_factor(case, site.section, w))
        for w in welds or (case.fatigue.welds if case.fatigue else ())
    ]
