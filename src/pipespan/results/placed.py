"""The checks that belong to no span, each with its place, so that they can be ranked and listed together."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from pipespan.results.case import Results
from pipespan.results.check import Check
from pipespan.results.foundations import AS_LAID
from pipespan.results.history import PAST
from pipespan.results.phase import PhaseResult
from pipespan.wording import named

ALONG_THE_PIPE = "Along the pipe"


class Placed(NamedTuple):
    """A check and where it was made. One that holds for a stretch has `kp_end` too."""

    check: Check
    place: str
    phase: str | None = None
    kp: float | None = None
    kp_end: float | None = None


def of_phase(phase: PhaseResult) -> Iterator[Placed]:
    """The phase's checks beside those on its spans."""
    for check in phase.route.checks.values() if phase.route else ():
        yield Placed(check, ALONG_THE_PIPE, phase.name, check.value("KP"))
    yield from (Placed(check, "The resting pipe", phase.name) for check in phase.checks.values())
    yield from (Placed(one.check, f"Support {one.id}", phase.name, one.kp) for one in phase.sliding.values())
    for line in phase.crossed:
        yield from (Placed(check, f"Over {line.id}", phase.name, line.kp) for check in line.checks.values())


def of_assessments(results: Results) -> dict[str, list[Placed]]:
    """The checks of each other assessment of the case's own pipe, under its title."""
    readers = (
        (results.foundations, _foundations),
        (results.stability, _stability),
        (results.wall, _wall),
        (results.history, _history),
    )
    return {
        title: list(read(results))
        for title, found in results.assessments.items()
        for made, read in readers
        if found is made
    }


def _foundations(results: Results) -> Iterator[Placed]:
    assert results.foundations
    for support in results.foundations.supports:
        place = f"Support {support.id}"
        yield from (Placed(check, place, phase, support.kp) for phase, check in support.worst().values())
        yield Placed(support.settlement_check, place, None, support.kp)
    for check in results.foundations.as_laid.values():
        yield Placed(check, "The pipe before its supports settle", AS_LAID, check.value("KP"))


def _stability(results: Results) -> Iterator[Placed]:
    assert results.stability
    for place in results.stability.places:
        stretch = place.stretch
        name = f'Zone "{stretch.name}"' if stretch.zone else "The line"
        start, end = (kp if math.isfinite(kp) else None for kp in (stretch.kp_start, stretch.kp_end))
        yield from (Placed(check, name, place.phase, start, end) for check in place.checks.values())
    for raised in results.stability.raised:
        name = f"The pipe on {named('support', raised.supports)}"
        yield Placed(raised.check, name, raised.phase, raised.kp_start, raised.kp_end)


def _wall(results: Results) -> Iterator[Placed]:
    assert results.wall
    return (Placed(check, "The wall", phase) for phase, check in results.wall.checks.each())


def _history(results: Results) -> Iterator[Placed]:
    assert results.history
    for span in (span for span in results.history.spans if span.reason):
        start, check = span.last.kp_start + span.last.kp_shift, PAST.not_assessed(str(span.reason))
        yield Placed(check, f"Span {span.id}", results.history.phase, start, start + span.last.length)
