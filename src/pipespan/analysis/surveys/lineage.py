"""Follows each span back through the surveys, and says how it has changed."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from pipespan.analysis.surveys.matching import kp_shifts, links
from pipespan.arrays import Floats
from pipespan.model.layout import Span
from pipespan.model.surveys import Surveys
from pipespan.results.history import Sighting, SpanHistory

# Surveys do not agree on a span's ends closer than this: in metres, and as a share of its length.
_LEAST_CHANGE, _LEAST_SHARE = 1.0, 0.05


@dataclass(eq=False)
class Seen:
    """A span of the survey of a `number`. `looked_for` says whether a later survey covered its place."""

    number: int
    span: Span
    shift: float = 0.0
    parents: list["Seen"] = field(default_factory=list)
    children: list["Seen"] = field(default_factory=list)
    looked_for: bool = False

    @property
    def ends(self) -> tuple[float, float]:
        """At the KPs of the latest survey."""
        return self.span.kp_start + self.shift, self.span.kp_end + self.shift

    def with_ancestors(self) -> list["Seen"]:
        """All that the span came from, and itself, the oldest first."""
        found = {self, *(one for parent in self.parents for one in parent.with_ancestors())}
        return sorted(found, key=lambda one: (one.number, one.span.kp_start))


def follow(surveys: Surveys, spans: Sequence[Sequence[Span]]) -> list[list[Seen]]:
    """Each survey's spans, linked to those of the next survey that covered their place."""
    seen = [[Seen(number, span) for span in own] for number, own in enumerate(spans)]
    for number in reversed(range(len(seen) - 1)):
        later = next((own for own in seen[number + 1 :] if own), [])
        before = _ends(seen[number])
        shifts = kp_shifts(before, np.array([(s.span.kp_start, s.span.kp_end) for s in later]), surveys.kp_tolerance)
        if later:
            shifts += np.interp(before[:, 0], [one.span.kp_start for one in later], [one.shift for one in later])
        for one, shift in zip(seen[number], shifts.tolist(), strict=True):
            one.shift = shift
    waiting = seen[0]
    for survey, own in zip(surveys.each[1:], seen[1:], strict=True):
        pairs = links(_ends(waiting), _ends(own), surveys.kp_tolerance)
        for old, new in pairs:
            waiting[old].children.append(own[new])
            own[new].parents.append(waiting[old])
        # A list of spans shows that it covered the stretch between them, if it shares any with the surveys before.
        start, end = survey.covers or ((own[0].ends[0], own[-1].ends[1]) if pairs else (0.0, -1.0))
        for one in waiting:
            one.looked_for = start <= sum(one.ends) / 2 <= end
        missed = [one for one in waiting if not one.children and not one.looked_for]
        waiting = sorted([*own, *missed], key=lambda one: one.ends)
    return seen


def history_of(surveys: Surveys, one: Seen, unlisted: Callable[[int, Seen], float]) -> SpanHistory:
    """The history of a span that no later survey saw, or of one in the latest.

    `unlisted` gives the length of pipe that hung at a span's place in the survey of a number, too low to be listed.
    """
    dates, line = [survey.date for survey in surveys.each], one.with_ancestors()
    sightings = tuple(
        Sighting(dates[s.number], s.span.id, s.span.kp_start, s.span.length, s.span.gap, s.shift) for s in line
    )
    if one.number < len(dates) - 1:
        left_out = not one.looked_for and surveys.each[-1].covers is not None
        name = f"{one.span.id} ({dates[one.number].label})"
        return SpanHistory(name, sightings, ("not resurveyed" if left_out else "closed",))
    # Where several spans have become one, the longest is the one that was held against the allowable length.
    lengths = {s.number: max(o.span.length for o in line if o.number == s.number) for s in line}
    if not one.parents:
        middle = sum(one.ends) / 2
        covering = [n for n, s in enumerate(surveys.each[:-1]) if not s.covers or s.covers[0] <= middle <= s.covers[1]]
        if not covering:
            return SpanHistory(one.span.id, sightings, ("new",))
        lengths = {covering[-1]: unlisted(covering[-1], one), **lengths}
    years, values = [dates[number].year for number in lengths], list(lengths.values())
    # A trend over many years must not hide a span that has just begun to grow.
    growth = max(float(np.polyfit(years, values, 1)[0]), (values[-1] - values[-2]) / (years[-1] - years[-2]))
    changes = tuple(_changes(one, growth * (years[-1] - years[0]))) or ("stable",)
    return SpanHistory(one.span.id, sightings, changes, round(growth, 6) + 0.0)


def _changes(one: Seen, gained: float) -> Iterator[str]:
    least = max(_LEAST_CHANGE, _LEAST_SHARE * one.span.length)
    if not one.parents:
        yield "new"
    elif len(one.parents) > 1 or len(one.parents[0].children) > 1:
        yield from ["merged"] * (len(one.parents) > 1)
        yield from ["split"] * any(len(parent.children) > 1 for parent in one.parents)
    else:
        moved = np.subtract(one.ends, one.parents[0].ends)
        yield from ["growing"] * bool(gained > least) + ["shrinking"] * bool(gained < -least)
        yield from ["moving"] * bool(moved.prod() > 0 and np.abs(moved).min() > 2 * least)


def _ends(seen: Sequence[Seen]) -> Floats:
    return np.array([one.ends for one in seen]).reshape(-1, 2)
