"""One result for a span that was assessed in several metocean zones."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pipespan.assessment.fatigue.life import envelope
from pipespan.results.fatigue import DamageRates, FatigueLife
from pipespan.results.span import Assessment, SpanResult


def across_zones(found: Sequence[SpanResult]) -> SpanResult:
    """The result of the worst zone, with each check and the damage from the zone in which that is worst.

    The zone that governs one phase alone need not govern once the damage of the other phases is added.
    """
    if len(found) == 1:
        return found[0]
    worst = max(found, key=lambda span: span.severity)
    given = [span.given for span in found if span.given]
    worst = replace(worst, given=worst_of(given)) if given else worst
    return replace(worst, fe=worst_of([span.fe for span in found]), dnv=worst_of([span.dnv for span in found]))


def worst_of(found: Sequence[Assessment]) -> Assessment:
    """One assessment from several of the same span, with the worst of each check and of the damage at each point."""
    if len(found) == 1:
        return found[0]
    checks = {name: max((one.checks[name] for one in found), key=lambda c: c.severity) for name in found[0].checks}
    lives = [one.fatigue for one in found if one.fatigue]
    return replace(found[0], checks=checks, fatigue=_shortest(lives) if lives else None)


def _shortest(lives: Sequence[FatigueLife]) -> FatigueLife:
    worst = max(lives, key=lambda life: life.along.rates.max())
    kp = np.unique(np.concatenate([life.along.kp for life in lives]))
    unseen: dict[str, float] = {}
    for reason, rate in (bound for life in lives for bound in life.unseen):
        unseen[reason] = max(unseen.get(reason, 0.0), rate)
    return replace(
        worst,
        inline=min(life.inline for life in lives),
        crossflow=min(life.crossflow for life in lives),
        covers_waves=all(life.covers_waves for life in lives),
        along=DamageRates(kp, np.max([envelope(life.along, kp) for life in lives], axis=0), worst.along.causes),
        unseen=tuple(unseen.items()),
        doubt=next((life.doubt for life in lives if life.doubt), None),
    )
