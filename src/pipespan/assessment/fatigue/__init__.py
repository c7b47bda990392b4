"""Fatigue life from a span's response and the long-term climate."""

from pipespan.assessment.fatigue.bound import FATIGUE_BOUND, check_fatigue_bound
from pipespan.assessment.fatigue.damage import damage_rates, for_fatigue
from pipespan.assessment.fatigue.factors import FatigueFactors, design_factors
from pipespan.assessment.fatigue.life import over_the_life
from pipespan.assessment.fatigue.span import fastest_flow, with_fatigue
from pipespan.assessment.fatigue.zones import across_zones, worst_of

__all__ = [
    "FATIGUE_BOUND",
    "FatigueFactors",
    "across_zones",
    "check_fatigue_bound",
    "damage_rates",
    "design_factors",
    "fastest_flow",
    "for_fatigue",
    "over_the_life",
    "with_fatigue",
    "worst_of",
]
