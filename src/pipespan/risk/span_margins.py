"""The margins of a span that has a response. Each is the logarithm of capacity over demand."""

from dataclasses import replace

import numpy as np

from pipespan.arrays import ArrayLike, Floats, floats
from pipespan.assessment.batch import Batch
from pipespan.assessment.fatigue import FatigueFactors, damage_rates
from pipespan.assessment.site import Site
from pipespan.assessment.spans import screening
from pipespan.assessment.spans.loads import loads_on
from pipespan.assessment.steel import Steel
from pipespan.codes.f101.combined import load_term
from pipespan.model.coefficients import Coefficients
from pipespan.model.risk import ModelFactors
from pipespan.results.response import Response
from pipespan.risk.limit_states import age

# A demand of less than this share of the capacity counts as that share, so that every margin is finite.
LEAST_USE = 1e-12
_UNFACTORED = dict.fromkeys(("uls_gamma_s", "uls_gamma_f", "uls_gamma_k", "uls_gamma_on"), 1.0)


def screening_margin(site: Site, inline: ArrayLike, crossflow: ArrayLike, mass: ArrayLike) -> Floats:
    """The worse of the two planes, from their frequencies and the in-line effective mass, with the safety factors."""
    onsets = screening.inline_onset(site, mass)["V_on"], screening.crossflow_onset(site)
    horizontal, vertical = screening.screening_frequencies(site, *onsets)
    margin = _margin(np.maximum(horizontal / floats(inline), vertical / floats(crossflow)))
    cable = site.free_length > screening.CABLE_SLENDERNESS * site.section.diameter
    return np.where(cable, np.minimum(margin, 0.0), margin)


def fatigue_margin(site: Site, response: Response, earlier: float, *, closed_form: bool) -> Floats:
    """For a Miner's sum of 1 on the design curve, with no safety factor. `earlier` is the damage of earlier phases."""
    case = site.case
    assert case.fatigue is not None
    rates = damage_rates(site, response, FatigueFactors(_model(site).fatigue_stress), closed_form=closed_form).rates
    duration = age(case, site.section.phase.name) or 0.0
    return _margin(case.fatigue.damage_spent + earlier + rates.max() * duration)


def buckling_margin(site: Site, response: Response) -> Floats:
    """Local buckling in the site's storm, with no load or resistance factor."""
    if site.section.pipe.wall_thickness <= site.section.corrosion:
        return np.array(-np.inf)
    case = replace(site.case, coefficients=Coefficients({**site.case.coefficients.overrides, **_UNFACTORED}))
    loads = loads_on(Batch([replace(site, case=case)], [response]))
    steel = Steel(case, site.section, site.span.kp_middle, site.span.depth)
    steel.resistance_factor = 1.0
    moment = _model(site).moment * loads.resultant()
    capacity = steel.plastic_moment * steel.point_load_factor(response.point_load)
    term = load_term(moment / capacity, loads.force / steel.plastic_force, steel.flow_stress, 1.0)
    return _margin(np.hypot(term, np.maximum(*steel.pressure_terms)).max())


def _model(site: Site) -> ModelFactors:
    return site.case.risk.model if site.case.risk else ModelFactors()


def _margin(use: ArrayLike) -> Floats:
    return -np.log(np.maximum(use, LEAST_USE))
