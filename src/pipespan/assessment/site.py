"""A span in its surroundings: all that the checks need to know beside its response."""

from dataclasses import dataclass, fields
from functools import cached_property

from pipespan.arrays import plain
from pipespan.assessment.flow import FlowState, flows_at_pipe
from pipespan.assessment.steel import Steel
from pipespan.codes.f105 import soil as f105_soil
from pipespan.codes.f105.viv import trench_ratio
from pipespan.model.case import Case
from pipespan.model.free_span import FreeSpan
from pipespan.model.sea import Zone

_PERIOD_BEFORE = {100: 10, 10: 1, 1: 1}


@dataclass(frozen=True)
class Site(FreeSpan):
    """A free span, with the flow and the steel there."""

    @cached_property
    def zone(self) -> Zone | None:
        """The metocean zone. On a border it is the one with the faster extreme flow, and a run tries each."""
        zones = self.case.zones_between(self.span.kp_start, self.span.kp_end)
        if len(zones) < 2:
            return zones[0] if zones else None
        return max(zones, key=lambda zone: self._flows_in(zone)[max(zone.states)].speed)

    @cached_property
    def given_flows(self) -> dict[int, FlowState]:
        """The flow at the pipe, for each state of the zone."""
        return self._flows_in(self.zone) if self.zone else {}

    @cached_property
    def flows(self) -> dict[int, FlowState]:
        """The flow at the pipe, for each return period that has a state of its own or a longer one."""
        given = self.given_flows
        longest = max(given, default=0)
        return {years: given[min(p for p in given if p >= years)] for years in _PERIOD_BEFORE if years <= longest}

    def missing_flow(self, years: int) -> str | None:
        """Why there is no flow of a return period, if there is none."""
        if years in self.flows:
            return None
        if self.zone:
            return f'metocean zone "{self.zone.name}" has no {years}-year state'
        return "no metocean zone covers the span" if self.case.metocean else "the case has no metocean data"

    @cached_property
    def storms(self) -> list[tuple[float, FlowState]]:
        """The extreme events, as a current with waves: each at the phase's return period, with the other one lower."""
        years = self.section.phase.storm
        if years not in self.flows:
            return []
        extreme, lesser = self.flows[years], self.flows[_PERIOD_BEFORE[years]]
        return (
            [(extreme.current, extreme)]
            if extreme is lesser
            else [(lesser.current, extreme), (extreme.current, lesser)]
        )

    @cached_property
    def steel(self) -> Steel:
        """The steel at mid-span."""
        return Steel(self.case, self.section, self.span.kp_middle, self.span.depth)

    @property
    def gap_ratio(self) -> float:
        """e/D."""
        return self.gap / self.section.diameter

    @cached_property
    def trench(self) -> float:
        """Delta/D."""
        return plain(trench_ratio(self.span.trench_depth, self.gap, self.section.diameter))

    def damping(self, plane: str | None = None) -> float:
        """The total damping ratio for screening or, for a response, in the plane "inline" or "crossflow"."""
        if plane not in self._dampings:
            self._dampings[plane] = self._damping(plane)
        return self._dampings[plane]

    @cached_property
    def _dampings(self) -> dict[str | None, float]:
        return {}

    def _damping(self, plane: str | None) -> float:
        settings, coefficients = self.case.analysis, self.case.coefficients
        if settings.damping_ratio is not None:
            return settings.damping_ratio
        structural = (
            self.section.structural_damping if settings.structural_damping is None else settings.structural_damping
        )
        if not self.span.on_the_bed or self.soil.type == "rock":
            return structural
        if plane is None or self.soil.damping_row is None:
            return structural + coefficients["screening_soil_damping"]
        row = coefficients.row(f"{self.soil.damping_row}_{plane}_damping")
        return structural + plain(f105_soil.soil_damping(self.free_length / self.section.diameter, row))

    def _flows_in(self, zone: Zone) -> dict[int, FlowState]:
        place = (self.span.depth, self.gap, self.section.diameter, self.soil.roughness)
        return dict(zip(zone.states, flows_at_pipe(zone, list(zone.states.values()), *place), strict=True))


def site_of(span: FreeSpan, case: Case) -> Site:
    """A free span in the surroundings that a case gives it."""
    return Site(case, *(getattr(span, field.name) for field in fields(span)[1:]))
