"""How a layout fares when it is built a little off its design."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from pipespan.design.crossing.judge import judged_alone
from pipespan.design.crossing.places import Place
from pipespan.model.layout import Support
from pipespan.model.phase import AlongKp
from pipespan.parallel import SERIAL, Workers
from pipespan.results.crossing import Variation


def variations(place: Place, supports: Sequence[Support], workers: Workers = SERIAL) -> tuple[Variation, ...]:
    """A run for each trial: every support by itself, and all together, too high and too low, too early and too late."""
    trials = list(_trials(place, tuple(support.id for support in supports)))
    tasks = [
        (place, [_moved(support, change, amount) if support.id in ids else support for support in supports])
        for change, ids, amount in trials
    ]
    layouts = workers.map(judged_alone, tasks, f"Tolerances: {place.name}")
    return tuple(Variation(*trial, layout) for trial, layout in zip(trials, layouts, strict=True))


def _trials(place: Place, ids: tuple[str, ...]) -> Iterator[tuple[str, tuple[str, ...], float]]:
    groups = [*((id,) for id in ids[: len(ids) // 2 if _symmetric(place) else None]), ids]
    for change, tolerance in (("height", place.spec.height_tolerance), ("position", place.spec.position_tolerance)):
        yield from ((change, group, sign * tolerance) for group in groups for sign in (-1, 1) if tolerance)


def _symmetric(place: Place) -> bool:
    """Whether one side of the crossing stands for both."""
    case = place.case
    varying = any(isinstance(value, AlongKp) for phase in case.phases for value in (phase.pressure, phase.temperature))
    alike = max(len(case.soils), len(case.metocean), len(case.crossed)) == 1 and not (
        varying or place.whole or case.supports or case.sections or case.loads
    )
    return alike and case.route is not None and bool(np.ptp(case.route.elevation) == 0)


def _moved(support: Support, change: str, amount: float) -> Support:
    if change == "height":
        return replace(support, height=(support.height or 0.0) + amount)
    return replace(support, kp=support.kp + amount)
