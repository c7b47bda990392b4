"""The fatigue life of one response in one phase."""

from dataclasses import replace

import numpy as np

from pipespan.assessment.batch import Batch, column
from pipespan.assessment.fatigue import doubts
from pipespan.assessment.fatigue.check import FATIGUE, History, check_fatigue
from pipespan.assessment.fatigue.conditions import Conditions
from pipespan.assessment.fatigue.damage import Care, climate_at, rates_in
from pipespan.assessment.fatigue.factors import design_factors
from pipespan.assessment.site import Site
from pipespan.model.fatigue import Climate, FatigueSpec
from pipespan.results.check import Verdict
from pipespan.results.fatigue import DamageRates, FatigueLife
from pipespan.results.span import Assessment

# A current that flows for less than this share of the time, some seconds in a year, calls for no further modes.
_RARE = 1e-7
# The sum over phases takes the greater damage between two points. This is the most that a phase may gain by that.
_SMEARED = 0.002
# A phase's damage below this is summed over few flows, whose error is then under 0.001.
_SLIGHT = 0.03


def with_fatigue(batch: Batch, found: list[Assessment], *, closed_form: bool) -> list[Assessment]:
    """Each assessment with its life, and a check on this phase alone. `over_the_life` adds the phases before."""
    spec = batch.site.case.fatigue
    if spec is None or (closed_form and not spec.closed_form):
        return found
    climate = climate_at(batch.site)
    if climate is None:
        check = FATIGUE.not_assessed("[fatigue] has no `current` for the span, which no metocean zone covers")
        return [replace(one, checks={**one.checks, check.name: check}) for one in found]
    factors, care = design_factors(batch.site.case, batch.site.section.phase), _care(batch.site, spec)
    alongs, unfound = [], []
    for span, (site, response) in enumerate(zip(batch.sites, batch.responses, strict=True)):
        conditions = Conditions(site, climate)
        alongs.append(rates_in(conditions, batch.only([span]), factors, closed_form, care))
        unfound.append(doubts.unfound_modes_rate(site, response, conditions, factors))
    seen = column(along.rates.max() for along in alongs)
    unseen = {doubts.UNFOUND_MODES: column(unfound), **doubts.unseen_rates(batch, climate, factors, seen)}
    rows = np.hstack(list(unseen.values())).tolist()
    return [
        _with_life(spec, site, climate, one, along, dict(zip(unseen, row, strict=True)))
        for site, one, along, row in zip(batch.sites, found, alongs, rows, strict=True)
    ]


def _with_life(
    spec: FatigueSpec,
    site: Site,
    climate: Climate,
    assessment: Assessment,
    along: DamageRates,
    unseen: dict[str, float],
) -> Assessment:
    doubt = doubts.cable_doubt(site) or doubts.wave_doubt(site, climate)
    life = FatigueLife(
        inline=min(along.lives[0]),
        crossflow=min(along.lives[1]),
        covers_waves=False,
        welds=tuple(weld.name for weld in spec.welds),
        along=along,
        unseen=tuple((reason, rate) for reason, rate in unseen.items() if rate > 0),
        doubt=doubt,
    )
    history = History(along.kp, along.rates, np.zeros_like(along.rates))
    check, life = check_fatigue(site.case, spec, site.section, life, history)
    if check.verdict == Verdict.PASS or (check.verdict == Verdict.FAIL and climate.waves):
        life = replace(life, covers_waves=True)
    return replace(assessment, checks={**assessment.checks, check.name: check}, fatigue=life)


def _care(site: Site, spec: FatigueSpec) -> Care:
    phases = site.case.phases
    if not (duration := spec.durations(phases).get(site.section.phase.name)):
        return Care()
    return Care(_SMEARED / duration if len(phases) > 1 else np.inf, _SLIGHT / duration)


def fastest_flow(site: Site) -> float:
    """The flow speed at the pipe that the modes must cover for the fatigue life. It is zero without one."""
    climate = climate_at(site)
    return Conditions(site, climate).fastest(_RARE) if climate else 0.0
