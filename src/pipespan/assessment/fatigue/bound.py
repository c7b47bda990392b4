"""The damage that screening does not cover, bounded from the return values alone."""

from collections.abc import Sequence

import numpy as np

from pipespan.arrays import YEAR
from pipespan.assessment.batch import Batch, check_each
from pipespan.assessment.fatigue import supposed
from pipespan.assessment.fatigue.factors import design_factors, weld_curves
from pipespan.codes.f105.factors import ALLOWED_DAMAGE
from pipespan.model.case import Case
from pipespan.model.fatigue import Climate, Weld
from pipespan.model.phase import Phase
from pipespan.results.check import Check, Formula, Symbol, Verdict

FATIGUE_BOUND = Formula(
    "fatigue_bound",
    "Fatigue bound",
    "Our own bound, by the force and response models of DNV-RP-F105 and the S-N curves of DNV-RP-C203 (2016)",
    "",
    ("D_spent + (D_waves + D_VIV) T <= eta",),
    (
        Symbol("Uw", "m/s", "1-year significant wave velocity at the pipe, with the waves square to it"),
        Symbol("D_waves", "", "damage in a year of that sea; zero where the direct-wave criterion is met"),
        Symbol("D_VIV", "", "damage in a year from VIV, in a climate that has the zone's return values"),
        Symbol("SCF", "", "stress concentration factor"),
        Symbol("D_spent", "", "damage before the first phase"),
        Symbol("T", "year", "the life in operation, or the length of a temporary phase and at least a year"),
        Symbol("eta", "", "allowed damage"),
    ),
)
_WAVES = (
    "a 1-year sea that never ends would use up its fatigue life: give a scatter table as `waves` in "
    "[fatigue], or shorten the span"
)
_VORTICES = (
    "VIV, of its own or of a neighbour, may use up its fatigue life: give the long-term current and waves in "
    "[fatigue], or shorten the span"
)


def check_fatigue_bound(batch: Batch, direct_wave: Sequence[Check]) -> list[Check]:
    """Screening leaves out direct wave action and a neighbour's modes, and takes the extreme current to be rare."""
    site = batch.site
    zone, missing = site.zone, site.missing_flow(100)
    if zone is None or missing:
        return [FATIGUE_BOUND.not_assessed(str(missing))] * len(direct_wave)
    case, phase = site.case, site.section.phase
    factors, welds = design_factors(case, phase), _welds(case)
    curves, sea = weld_curves(site, factors, welds), supposed.square_sea(site, zone)
    climate = Climate((supposed.return_current(site, zone),), supposed.severe_seas(zone))
    waves = np.zeros((len(direct_wave), 1))
    if exposed := [span for span, check in enumerate(direct_wave) if check.verdict != Verdict.PASS]:
        waves[exposed] = supposed.endless_storm_rate(batch.only(exposed), zone, climate, factors.viv, curves)
    vortices = supposed.vortex_rate(batch, climate, factors.viv, curves, sea.wave)
    spent, time = case.fatigue.damage_spent if case.fatigue else 0.0, _time(case, phase)
    allowed = ALLOWED_DAMAGE[phase.safety_class]
    checks = check_each(
        FATIGUE_BOUND,
        spent + (waves + vortices) * time,
        allowed,
        [(f"on curve {' and '.join(weld.curve_name for weld in welds)}",)] * len(waves),
        Uw=sea.wave,
        D_waves=waves * YEAR,
        D_VIV=vortices * YEAR,
        SCF=max(weld.scf for weld in welds) * site.section.pipe.scf,
        D_spent=spent,
        T=time,
        eta=allowed,
    )
    by_waves = (waves > vortices).ravel().tolist()
    return [check.as_bound(_WAVES if most else _VORTICES) for check, most in zip(checks, by_waves, strict=True)]


def _welds(case: Case) -> tuple[Weld, ...]:
    spec = case.fatigue
    if spec is None:
        return (case.fatigue_bound.weld,)
    return (*spec.welds, spec.supposed_root) if spec.supposed_root else spec.welds


def _time(case: Case, phase: Phase) -> float:
    """Each operating phase is given the whole life, so that their damages need not be summed."""
    if phase.kind != "operation":
        return max(phase.duration or 0.0, YEAR)
    stated = sum(other.duration or 0.0 for other in case.phases if other.kind == "operation")
    return max(case.fatigue.exposure if case.fatigue else case.fatigue_bound.life, stated)
