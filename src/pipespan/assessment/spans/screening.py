"""Screening, VIV avoidance and the direct-wave criterion."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from pipespan.arrays import ArrayLike, Floats
from pipespan.assessment.batch import Batch, check_each
from pipespan.assessment.site import Site
from pipespan.codes.f105 import factors, screening, viv
from pipespan.results.check import Check, Formula, Symbol
from pipespan.results.response import Response, Vibration

CABLE_SLENDERNESS = 200.0
_FATIGUE_DUE = "needs a fatigue analysis"
_BOUND_TOO_LOW = (
    "it has no mode of its own, and the lower bound that the soil's stiffness sets on its frequency is too low to "
    "prove a pass: give the soil's measured dynamic stiffness, or add [fatigue]"
)

_F = Symbol("f", "Hz", "lowest natural frequency")
_D = Symbol("D", "m", "diameter over all coatings")
_UC = Symbol("Uc", "m/s", "100-year current at the pipe, normal to it")
_UW = Symbol("Uw", "m/s", "1-year significant wave velocity at the pipe, normal to it")
_ONSET = Symbol("V_on", "", "reduced velocity at onset")
_STABILITY = (
    Symbol("me", "kg/m", "effective mass"),
    Symbol("zeta", "", "total damping ratio"),
    Symbol("rho", "kg/m^3", "density of the sea"),
    Symbol("gamma_k", "", "factor on the stability parameter"),
    Symbol("Ksd", "", "design stability parameter"),
)
_INLINE_ONSET = ("Ksd = 4 pi me zeta / (rho D^2) / gamma_k", "V_on = min(max(0.6 + Ksd, 1.0), 2.2) / 1.1")
_EXTREME = (Symbol("U", "m/s", "extreme current plus wave velocity"), Symbol("gamma_f", "", "factor on frequency"))

INLINE_SCREENING = Formula(
    "inline_screening",
    "In-line screening",
    "DNV-RP-F105 (2017), 2.4.3",
    "Hz",
    (*_INLINE_ONSET, "alpha = max(Uc / (Uc + Uw), 0.6)", "1.4 Uc / (V_on D) (1 - L / D / 250) / alpha <= f"),
    (_F, _D, Symbol("L", "m", "free length"), _UC, _UW, *_STABILITY, _ONSET),
    _FATIGUE_DUE,
)
CROSSFLOW_SCREENING = Formula(
    "crossflow_screening",
    "Cross-flow screening",
    "DNV-RP-F105 (2017), 2.4.4",
    "Hz",
    ("V_on = 3 min((4 + 1.25 e / D) / 5, 1) (1 + 0.5 trench) / 1.2", "1.4 (Uc + Uw) / (V_on D) <= f"),
    (_F, _D, Symbol("e", "m", "gap"), Symbol("trench", "", "relative trench depth, Delta / D"), _UC, _UW, _ONSET),
    _FATIGUE_DUE,
)
INLINE_AVOIDANCE = Formula(
    "inline_avoidance",
    "In-line VIV avoidance",
    "DNV-RP-F105 (2017), 2.3.3",
    "Hz",
    (*_INLINE_ONSET, "U gamma_f / (V_on D) <= f"),
    (_F, _D, *_EXTREME, *_STABILITY, _ONSET),
    "in-line VIV can occur in the extreme event",
    informative=True,
)
CROSSFLOW_AVOIDANCE = Formula(
    "crossflow_avoidance",
    "Cross-flow VIV avoidance",
    "DNV-RP-F105 (2017), 2.3.3",
    "Hz",
    ("U gamma_f / (2 D) <= f",),
    (_F, _D, *_EXTREME),
    "cross-flow VIV can occur in the extreme event",
    informative=True,
)
DIRECT_WAVE = Formula(
    "direct_wave",
    "Direct-wave criterion",
    "DNV-RP-F105 (unconfirmed)",
    "",
    ("ratio <= Uc / (Uc + Uw), and in-line screening passes",),
    (Symbol("ratio", "", "least share of current"), _UC, _UW),
    "the fatigue bound takes in the direct action of waves",
    informative=True,
)


def inline_onset(site: Site, mass: ArrayLike) -> dict[str, Floats | float]:
    """The in-line onset V_on for an effective mass, with the values that lead to it."""
    section = site.section
    factor, damping = factors.STABILITY[section.phase.safety_class], site.damping()
    stability = viv.stability_parameter(mass, damping, section.sea_density, section.diameter) / factor
    onset = viv.inline_onset(stability, factors.INLINE_ONSET)
    return {"zeta": damping, "rho": section.sea_density, "gamma_k": factor, "Ksd": stability, "V_on": onset}


def crossflow_onset(site: Site) -> Floats:
    """The cross-flow onset V_on."""
    return viv.crossflow_onset(site.gap_ratio, site.trench, factors.CROSSFLOW_ONSET)


def screening_frequencies(
    site: Site, inline: ArrayLike, crossflow: ArrayLike, lengths: Floats | None = None
) -> tuple[Floats, Floats]:
    """The least in-line and cross-flow frequencies that pass, for the onsets V_on.

    The site may hold samples. `lengths` take the place of its own.
    """
    current, wave, diameter = site.flows[100].current, site.flows[1].wave, site.section.diameter
    length = site.free_length if lengths is None else lengths
    return (
        screening.inline_screening_frequency(current, wave, inline, diameter, length),
        screening.crossflow_screening_frequency(current, wave, crossflow, diameter),
    )


def check_screening(batch: Batch) -> list[tuple[Check, Check, Check]]:
    """Each span's in-line and cross-flow screening, and its direct-wave criterion."""
    site, responses = batch.site, batch.responses
    if missing := site.missing_flow(100):
        screened = INLINE_SCREENING.not_assessed(missing), CROSSFLOW_SCREENING.not_assessed(missing)
        return [(*screened, DIRECT_WAVE.not_assessed(missing))] * len(responses)
    current, wave, diameter = site.flows[100].current, site.flows[1].wave, site.section.diameter
    inline, crossflow, mass = _first_modes(responses)
    flow = {"D": diameter, "Uc": current, "Uw": wave}
    onset, vertical_onset = inline_onset(site, mass), crossflow_onset(site)
    needed = screening_frequencies(site, onset["V_on"], vertical_onset)
    horizontal = check_each(
        INLINE_SCREENING,
        needed[0],
        inline,
        [_bound_note(response.inline) for response in responses],
        **flow | onset | {"f": inline, "L": site.free_length, "me": mass},
    )
    vertical = check_each(
        CROSSFLOW_SCREENING,
        needed[1],
        crossflow,
        [_bound_note(response.crossflow) for response in responses],
        **flow | {"f": crossflow, "e": site.gap, "trench": site.trench, "V_on": vertical_onset},
    )
    ratio = site.case.coefficients["direct_wave_ratio"]
    direct = check_each(DIRECT_WAVE, ratio, screening.current_ratio(current, wave), **flow, ratio=ratio)
    return [_within_limits(*one) for one in zip(batch.sites, responses, horizontal, vertical, direct, strict=True)]


def _within_limits(
    site: Site, response: Response, horizontal: Check, vertical: Check, direct: Check
) -> tuple[Check, Check, Check]:
    slender = site.free_length > CABLE_SLENDERNESS * site.section.diameter
    cable = "L/D is over 200, where the span is a cable" if slender else None
    horizontal, vertical = (
        horizontal.as_bound(_too_low(response.inline)),
        vertical.as_bound(_too_low(response.crossflow)),
    )
    waived = None if horizontal.verdict == "pass" else "in-line screening does not pass"
    return horizontal.unless(cable), vertical.unless(cable), direct.unless(waived)


def check_avoidance(batch: Batch) -> list[tuple[Check, Check]]:
    """Whether each span avoids VIV altogether in the extreme event, in-line and cross-flow."""
    site, responses, phase = batch.site, batch.responses, batch.site.section.phase
    if missing := site.missing_flow(phase.storm):
        return [(INLINE_AVOIDANCE.not_assessed(missing), CROSSFLOW_AVOIDANCE.not_assessed(missing))] * len(responses)
    speed, diameter = reduce(np.maximum, [current + flow.wave for current, flow in site.storms]), site.section.diameter
    inline_factor, crossflow_factor = factors.frequency_factors(site.case.analysis.span_definition, phase.safety_class)
    inline, crossflow, mass = _first_modes(responses)
    onset = inline_onset(site, mass)
    needed = screening.avoidance_frequency(speed, onset["V_on"], diameter, inline_factor)
    horizontal = check_each(
        INLINE_AVOIDANCE, needed, inline, f=inline, D=diameter, U=speed, gamma_f=inline_factor, me=mass, **onset
    )
    needed = screening.avoidance_frequency(speed, viv.CROSSFLOW_START, diameter, crossflow_factor)
    vertical = check_each(
        CROSSFLOW_AVOIDANCE, needed, crossflow, f=crossflow, D=diameter, U=speed, gamma_f=crossflow_factor
    )
    return [
        (along.as_bound(_too_low(response.inline)), across.as_bound(_too_low(response.crossflow)))
        for response, along, across in zip(responses, horizontal, vertical, strict=True)
    ]


def _first_modes(responses: Sequence[Response]) -> Floats:
    """The lowest in-line and cross-flow frequencies and the in-line effective mass, as three columns."""
    rows = [(one.inline.frequencies[0], one.crossflow.frequencies[0], one.inline.effective_mass) for one in responses]
    return np.array(rows).T[..., None] if len(rows) > 1 else np.array(rows[0])


def _bound_note(vibration: Vibration) -> tuple[str, ...]:
    return () if vibration.modes else ("the frequency is a lower bound",)


def _too_low(vibration: Vibration) -> str | None:
    return None if vibration.modes else _BOUND_TOO_LOW
