"""Spans that are checked together, as arrays with a row for each. One span is a batch of one.

A number that differs between the spans is a column (spans, 1), so that it broadcasts against their KPs or flows.
For one span it may be a plain number, which is quicker.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import chain, islice
from typing import Any, TypeVar

import numpy as np

from pipespan.arrays import ArrayLike, Floats, Ints, floats
from pipespan.assessment.flow import FlowState
from pipespan.assessment.mode_table import ModeTable, tabulate
from pipespan.assessment.site import Site
from pipespan.model.sea import Zone
from pipespan.model.soil import Soil
from pipespan.results.check import Check, Formula
from pipespan.results.response import Response

_Part = TypeVar("_Part")
_Found = TypeVar("_Found")

# The KPs of all the spans of a batch. More gain no speed, and take much memory.
_MOST_POINTS = 4000


def column(values: Iterable[Any]) -> Any:
    """A value for each span, as an array (spans, 1). It may stand where a model has a float."""
    return np.array(list(values))[:, None]


@dataclass(frozen=True, kw_only=True)
class _Sites(Site):
    """Sites that differ only in their numbers, as one site whose numbers are columns."""

    members: Sequence[Site]

    @cached_property
    def soil(self) -> Soil:
        """That of all the sites."""
        return self.members[0].soil

    @cached_property
    def zone(self) -> Zone | None:
        """That of all the sites."""
        return self.members[0].zone

    def _flows_in(self, zone: Zone) -> dict[int, FlowState]:
        found = {}
        for years in zone.states:
            flows = [member.given_flows[years] for member in self.members]
            current, wave, period = np.array([(flow.current, flow.wave, flow.period) for flow in flows]).T[..., None]
            found[years] = FlowState(current, wave, period, column(flow.spectrum for flow in flows))
        return found


def together(sites: Sequence[Site]) -> Site:
    """One site that stands for several which are alike, as those that `in_batches` puts together are."""
    return _stacked(_Identified(tuple(map(id, sites)), sites)) if len(sites) > 1 else sites[0]


@dataclass(frozen=True)
class _Identified:
    ids: tuple[int, ...]
    members: Sequence[Site] = field(compare=False)


@lru_cache(maxsize=4)
def _stacked(sites: _Identified) -> _Sites:
    """The finite elements and the closed forms ask for the same sites, and so share their flows and their steel."""
    members, first = sites.members, sites.members[0]
    spans = [(s.kp_start, s.length, s.gap, s.depth, s.trench_depth) for s in (member.span for member in members)]
    start, length, gap, depth, trench = np.array(spans, dtype=float).T[..., None]
    span = replace(first.span, kp_start=start, length=length, gap=gap, depth=depth, trench_depth=trench)
    hanging = [(member.gap, member.free_length, member.force, member.closed_form_force) for member in members]
    gap, free_length, force, restrained = np.array(hanging, dtype=float).T[..., None]
    return _Sites(first.case, first.section, span, gap, free_length, force, (), restrained, members=members)


class Batch:
    """Sites that are alike, each with a response. A span with fewer KPs than the others repeats its last one."""

    def __init__(self, sites: Sequence[Site], responses: Sequence[Response]) -> None:
        self.sites, self.site, self.responses = sites, together(sites), responses
        self._counts = [len(response.kp) for response in responses]

    def along(self, name: str) -> Floats:
        """A field of the responses at their KPs (spans, KPs), or as a column if it is one number for each."""
        values = [getattr(response, name) for response in self.responses]
        if not any(isinstance(one, np.ndarray) for one in values):
            return column(values)
        if len(values) == 1:
            return floats(values)
        counted = zip(values, self._counts, strict=True)
        rows = [one if isinstance(one, np.ndarray) else np.full(count, one) for one, count in counted]
        return np.concatenate(rows, dtype=float)[self._points]

    @cached_property
    def kp(self) -> Floats:
        """The KPs that are checked."""
        return self.along("kp")

    @cached_property
    def inline(self) -> ModeTable:
        """The in-line modes."""
        return tabulate([response.inline.stressing for response in self.responses], self.kp, self._ends)

    @cached_property
    def crossflow(self) -> ModeTable:
        """The cross-flow modes."""
        return tabulate([response.crossflow.stressing for response in self.responses], self.kp, self._ends)

    @cached_property
    def lowest_frequencies(self) -> Floats:
        """Those of the modes that stress each span, in-line and cross-flow (2, spans, 1). They need no table."""
        planes = [plane for response in self.responses for plane in (response.inline, response.crossflow)]
        lowest = [min((mode.frequency for mode in one.modes + one.shared), default=np.inf) for one in planes]
        return np.array(lowest).reshape(-1, 2).T[..., None]

    def only(self, spans: Sequence[int]) -> "Batch":
        """Some of the spans, in order."""
        if len(spans) == len(self.responses):
            return self
        part = Batch([self.sites[index] for index in spans], [self.responses[index] for index in spans])
        for plane in vars(self).keys() & {"inline", "crossflow"}:
            setattr(part, plane, getattr(self, plane).only(spans, max(part._counts)))
        return part

    @cached_property
    def _points(self) -> Ints:
        """Where each span's KPs lie among those of all the spans, end to end."""
        counts = column(self._counts)
        return np.minimum(np.arange(max(self._counts)), counts - 1) + (counts.cumsum(axis=0) - counts)

    @property
    def _ends(self) -> Floats:
        return np.array([(site.span.kp_start, site.span.kp_end) for site in self.sites])


def in_batches(
    sites: Sequence[Site], work: Callable[[list[int]], Sequence[_Found]], points: Sequence[int] | None = None
) -> list[_Found]:
    """An outcome for each site, from `work` on the indices of each batch. `points` counts each span's KPs."""
    if len(sites) == 1:
        return list(work([0]))
    alike: dict[Hashable, list[int]] = {}
    for index, site in enumerate(sites):
        kind = (site.span.ends, site.span.conditions, site.free_length > 0)
        alike.setdefault((id(site.case), site.section, id(site.zone), id(site.soil), kind), []).append(index)
    batches = [batch for indices in alike.values() for batch in (_by_size(indices, points) if points else [indices])]
    found = {index: one for batch in batches for index, one in zip(batch, work(batch), strict=True)}
    return [found[index] for index in range(len(sites))]


def in_parts(parts: list[list[_Part]], work: Callable[[list[_Part]], Iterable[_Found]]) -> list[list[_Found]]:
    """The outcomes of each span's parts, from work that is done on the parts of all the spans together."""
    found = iter(work(list(chain.from_iterable(parts))))
    return [list(islice(found, len(own))) for own in parts]


def _by_size(indices: list[int], points: Sequence[int]) -> Iterator[list[int]]:
    """Every span of a batch takes the room of its longest, so long spans go together, and few at a time."""
    left = sorted(indices, key=points.__getitem__, reverse=True)
    while left:
        count = max(_MOST_POINTS // points[left[0]], 1)
        yield sorted(left[:count])
        left = left[count:]


def check_each(
    formula: Formula,
    demand: ArrayLike,
    capacity: ArrayLike,
    notes: Sequence[tuple[str, ...]] | None = None,
    /,
    **values: ArrayLike,
) -> list[Check]:
    """`Formula.check` for each span. A number is a column, or is the same for all. `notes` are each span's own."""
    numbers: list[Any] = [demand, capacity, *[values[symbol.name] for symbol in formula.symbols]]
    table = np.empty((len(numbers), np.broadcast(demand, capacity).size, 1))
    for index, value in enumerate(numbers):
        table[index] = value
    rows = table[..., 0].T.tolist()
    return [
        formula.compare(row[0], row[1], tuple(row[2:]), own)
        for row, own in zip(rows, notes or [()] * len(rows), strict=True)
    ]
