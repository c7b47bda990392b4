"""Spans that are checked together, as arrays with a row for each. One span is a batch of one.

A number that differs between the spans is a column (spans, 1), so that it broadcasts against their KPs or flows.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np

from pipespan.arrays import ArrayLike, Floats
from pipespan.assessment.flow import FlowState
from pipespan.assessment.site import Site
from pipespan.model.sea import Zone
from pipespan.model.soil import Soil
from pipespan.results.check import Check, Formula
from pipespan.results.response import Response, Vibration

_Found = TypeVar("_Found")

# The frequency of the modes that fill out a span's rows. They have no stress, and no flow can excite them.
_OUT_OF_REACH = 1e6


def column(values: Iterable[Any]) -> Any:
    """A value for each span, as an array (spans, 1). It may stand where a model has a float."""
    return np.array(list(values))[:, None]


@dataclass(frozen=True, kw_only=True)
class Sites(Site):
    """Sites that differ only in their numbers, as one site whose numbers are columns."""

    members: Sequence[Site]

    @classmethod
    def of(cls, members: Sequence[Site]) -> "Sites":
        """The sites must be alike, as those that `in_batches` puts together are."""
        first = members[0]
        rows = [
            (s.kp_start, s.length, s.gap, s.depth, s.trench_depth, m.gap, m.free_length, m.force, m.closed_form_force)
            for m in members
            for s in (m.span,)
        ]
        start, length, gap, depth, trench, seen_gap, free, force, restrained = np.array(rows, dtype=float).T[..., None]
        span = replace(first.span, kp_start=start, length=length, gap=gap, depth=depth, trench_depth=trench)
        return cls(first.case, first.section, span, seen_gap, free, force, (), restrained, members=members)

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


class Plane(NamedTuple):
    """The modes that stress each span in one plane, in order: (modes, spans, 1), and `stress` (spans, modes, KPs).

    `reach` is the largest share of its peak that a mode reaches on the span.
    """

    frequency: Floats
    mass: Floats
    participation: Floats
    reach: Floats
    stress: Floats


class Batch:
    """Sites that are alike, each with a response. A span with fewer KPs than the others repeats its last one."""

    def __init__(self, sites: Sites | Sequence[Site], responses: Sequence[Response]) -> None:
        self.site, self.responses = sites if isinstance(sites, Sites) else Sites.of(sites), responses
        self._counts = column(len(response.kp) for response in responses)
        self._points = np.minimum(np.arange(self._counts.max()), self._counts - 1)

    def along(self, name: str) -> Floats:
        """A field of the responses at their KPs (spans, KPs)."""
        values = [getattr(response, name) for response in self.responses]
        if not any(isinstance(one, np.ndarray) for one in values):
            return column(values)
        rows = np.empty(self._points.shape)
        for row, count, one in zip(rows, self._counts.ravel().tolist(), values, strict=True):
            row[:count] = one
        return rows[np.arange(len(rows))[:, None], self._points]

    @cached_property
    def inline(self) -> Plane:
        """The in-line modes."""
        return self._plane([response.inline for response in self.responses])

    @cached_property
    def crossflow(self) -> Plane:
        """The cross-flow modes."""
        return self._plane([response.crossflow for response in self.responses])

    def only(self, spans: Sequence[int]) -> "Batch":
        """Some of the spans, in order."""
        if len(spans) == len(self.responses):
            return self
        part = Batch([self.site.members[index] for index in spans], [self.responses[index] for index in spans])
        points = part._points.shape[1]
        for name in vars(self).keys() & {"inline", "crossflow"}:
            *numbers, stress = getattr(self, name)
            vars(part)[name] = Plane._make([*(one[:, spans] for one in numbers), stress[spans, :, :points]])
        return part

    def _plane(self, vibrations: Sequence[Vibration]) -> Plane:
        modes = [vibration.stressing for vibration in vibrations]
        present = np.arange(max(1, *map(len, modes))) < column(map(len, modes))
        numbers = np.empty((*present.shape, 4))
        numbers[:] = _OUT_OF_REACH, 1.0, 0.0, 0.0
        stress = np.zeros((*present.shape, self._points.shape[1]))
        for index, (site, response, own) in enumerate(zip(self.site.members, self.responses, modes, strict=True)):
            if own:
                bounds = np.array([site.span.kp_start, site.span.kp_end + 1e-6])
                reach = [np.abs(m.shape[slice(*m.kp.searchsorted(bounds))]).max(initial=0.0) for m in own]
                numbers[index, : len(own), :3] = [(m.frequency, m.effective_mass, m.participation) for m in own]
                numbers[index, : len(own), 3] = reach
                stress[index, : len(own)] = response.stresses(own)[:, self._points[index]]
        return Plane._make([*np.ascontiguousarray(numbers.T)[..., None], stress])


def in_batches(sites: Sequence[Site], work: Callable[[list[int]], Sequence[_Found]]) -> list[_Found]:
    """An outcome for each site, from `work` on the indices of each set of sites that are alike."""
    alike: dict[Hashable, list[int]] = {}
    for index, site in enumerate(sites):
        alike.setdefault((id(site.case), site.section, id(site.zone), id(site.soil), site.span.ends), []).append(index)
    found = {index: one for indices in alike.values() for index, one in zip(indices, work(indices), strict=True)}
    return [found[index] for index in range(len(sites))]


def check_each(
    formula: Formula,
    demand: ArrayLike,
    capacity: ArrayLike,
    notes: Sequence[tuple[str, ...]] | None = None,
    /,
    **values: ArrayLike,
) -> list[Check]:
    """`Formula.check` for each span. A number is a column, or is the same for all. `notes` are each span's own."""
    table = np.empty((2 + len(formula.symbols), np.broadcast(demand, capacity).size, 1))
    for index, value in enumerate((demand, capacity, *(values[symbol.name] for symbol in formula.symbols))):
        table[index] = value
    rows = table[..., 0].T.tolist()
    return [
        formula.compare(row[0], row[1], tuple(row[2:]), own)
        for row, own in zip(rows, notes or [()] * len(rows), strict=True)
    ]
