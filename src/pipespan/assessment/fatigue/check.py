"""The fatigue check: Miner's sum at the end of a phase, against the damage that the safety class allows."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from pipespan.arrays import YEAR, Floats
from pipespan.assessment.fatigue.factors import design_factors, wall_factor
from pipespan.codes.f105.factors import ALLOWED_DAMAGE
from pipespan.model import along
from pipespan.model.case import Case
from pipespan.model.fatigue import FatigueSpec
from pipespan.model.section import Section
from pipespan.results.check import Check, Formula, Symbol
from pipespan.results.fatigue import DIRECTION_WORDS, DIRECTIONS, FatigueLife, Spent

FATIGUE = Formula(
    "fatigue",
    "Fatigue",
    "DNV-RP-F105 (2006), 2.4, with the S-N curves of DNV-RP-C203 (2016)",
    "",
    (
        "S = gamma_s SCF k_t k_wall (nominal stress range)",
        "log10 N = max(log_a1 - m1 log10 S, log_a2 - m2 log10 S), with S in MPa",
        "D_year = sum over sea states and currents of (cycles in a year) / N",
        "D_spent + D_earlier + D_year T <= eta",
    ),
    (
        Symbol("KP", "km", "the worst point"),
        Symbol("gamma_s", "", "factor on stress range"),
        Symbol("gamma_f", "", "factor on frequency"),
        Symbol("gamma_k", "", "factor on the stability parameter"),
        Symbol("SCF", "", "stress concentration factor"),
        Symbol("k_t", "", "thickness correction"),
        Symbol("k_wall", "", "stress at the weld in the corroded wall, over the nominal stress"),
        Symbol("log_a1", "", "intercept of the S-N curve above its knee"),
        Symbol("m1", "", "slope above the knee"),
        Symbol("log_a2", "", "intercept below the knee"),
        Symbol("m2", "", "slope below the knee"),
        Symbol("D_spent", "", "damage before the first phase"),
        Symbol("D_earlier", "", "damage in the phases before this one"),
        Symbol("D_year", "", "damage in a year of this phase"),
        Symbol("T", "year", "duration of this phase"),
        Symbol("eta", "", "allowed damage"),
    ),
    "the fatigue life is too short: shorten or support the span",
)


@dataclass(frozen=True)
class History:
    """A phase's damage a second, and the damage of the phases before it, both (directions, welds, KPs).

    `unseen` bounds the earlier damage that was left out, under its reasons.
    """

    kp: Floats
    rates: Floats
    earlier: Floats
    unseen: tuple[tuple[str, float], ...] = ()


def check_fatigue(
    case: Case, spec: FatigueSpec, section: Section, life: FatigueLife, history: History
) -> tuple[Check, FatigueLife]:
    """The check, and the life with what has been spent of it."""
    phase = section.phase
    duration, allowed = spec.durations(case.phases).get(phase.name), ALLOWED_DAMAGE[phase.safety_class]
    before = spec.damage_spent + history.earlier
    if duration is None:
        if before.max() <= allowed:
            return FATIGUE.not_assessed(no_duration(phase.name)), life
        # The life is used up already, however short the phase is.
        duration = 0.0
    added = history.earlier + history.rates * duration
    worst = np.unravel_index(added.argmax(), added.shape)
    direction, weld, kp = DIRECTIONS[worst[0]], spec.welds[worst[1]], float(history.kp[worst[2]])
    damage, factors = spec.damage_spent + float(added[worst]), design_factors(case, phase)
    if case.sections:
        sides = along.sections(case, phase, kp - 1e-3, kp + 1e-3)
        section = max(sides, key=lambda one: one.pipe.scf * wall_factor(case, one, weld) / one.section_modulus)
    check = FATIGUE.check(
        damage,
        allowed,
        [f"{DIRECTION_WORDS[direction]}, at the weld's {weld.name}, on curve {weld.curve_name}"] * bool(added.any()),
        KP=kp,
        gamma_s=factors.stress,
        gamma_f=getattr(factors.viv, f"{direction}_frequency"),
        gamma_k=factors.viv.stability,
        SCF=weld.scf * section.pipe.scf,
        k_t=weld.curve.thickness_factor(section.pipe.wall_thickness),
        k_wall=wall_factor(case, section, weld),
        D_spent=spec.damage_spent,
        D_earlier=history.earlier[worst],
        D_year=history.rates[worst] * YEAR,
        T=duration,
        eta=allowed,
        **weld.curve._asdict(),
    )
    unseen: dict[str, float] = defaultdict(float)
    for reason, bound in (*history.unseen, *((reason, rate * duration) for reason, rate in life.unseen)):
        unseen[reason] += bound
    hidden = max(unseen, key=unseen.__getitem__) if unseen and damage + sum(unseen.values()) > allowed else None
    spent = Spent(damage, kp, direction, weld.name, _remaining(allowed - before, history.rates))
    return check.unless(life.doubt).unless(hidden), replace(life, spent=spent)


def no_duration(phase: str) -> str:
    """Why the damage of a phase is not known."""
    return f'phase "{phase}" has no `duration`'


def _remaining(margin: Floats, rates: Floats) -> float:
    if margin.min() < 0:
        return 0.0
    return float((margin[rates > 0] / rates[rates > 0]).min(initial=np.inf))
