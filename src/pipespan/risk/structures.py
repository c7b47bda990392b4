"""Solves a sampled case for a span or a crossing, by the closed forms or by finite elements."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from pipespan import intervals
from pipespan.analysis.along_pipe import clearances
from pipespan.analysis.failure_messages import failure_message
from pipespan.analysis.foundations.reactions import lowered
from pipespan.analysis.foundations.settling import settle
from pipespan.analysis.sliding import sliding_of
from pipespan.analysis.state_result import state_result
from pipespan.arrays import Floats, floats, plain
from pipespan.assessment.foundations.founded import founded_supports
from pipespan.assessment.site import Site
from pipespan.mechanics.closed_form import evaluate, respond
from pipespan.mechanics.lay_out import group_layout, layouts_of
from pipespan.mechanics.load_history import state_in
from pipespan.mechanics.section_responses import by_section
from pipespan.mechanics.state import State
from pipespan.mechanics.unsolved import Unsolved
from pipespan.model import along
from pipespan.model.axial_force import restrained_force
from pipespan.model.case import Case
from pipespan.model.layout import Span, nearest_span
from pipespan.model.phase import AlongKp, value_at
from pipespan.parallel import SERIAL
from pipespan.results.response import Response
from pipespan.results.span import SpanResult
from pipespan.results.statics import SupportResult
from pipespan.risk.comparison import supports_of
from pipespan.risk.limit_states import BUCKLING, FATIGUE, SCREENING
from pipespan.risk.span_margins import LEAST_USE, buckling_margin, fatigue_margin, screening_margin


def site_of(case: Case, phase: str, found: SpanResult, supports: Sequence[SupportResult]) -> Site:
    """The site that gave a span's result."""
    span = next((s for s in case.spans if s.id == found.id), None)
    span = span or Span(found.id, found.kp_start, found.length, found.gap, found.depth)
    held = sorted(s.kp for s in supports if s.touching and span.kp_start < s.kp < span.kp_end)
    free = float(np.diff([span.kp_start, *held, span.kp_end]).max()) if held else span.length
    gap = found.flow.gap if found.flow else found.gap
    if case.loads and (screening := found.fe.checks.get("inline_screening")):
        free = screening.value("L") or free
    section = along.section_at(case, case.section(case.phase(phase)), span.kp_middle)
    return Site(_in_zone(case, found.zone), section, span, gap, free, found.closed_form_force)


def _in_zone(case: Case, name: str | None) -> Case:
    """The case with one zone that reaches everywhere, so that no sample's length can take a span out of it."""
    zones = (replace(zone, kp_start=-np.inf, kp_end=np.inf) for zone in case.metocean if zone.name == name)
    return replace(case, metocean=tuple(zones))


def _margin_of(name: str, site: Site, response: Response, earlier: float, *, closed_form: bool) -> Floats:
    if name == FATIGUE:
        return fatigue_margin(site, response, earlier, closed_form=closed_form)
    if name == BUCKLING:
        return buckling_margin(site, response)
    inline, crossflow = response.inline, response.crossflow
    return screening_margin(site, inline.frequencies[0], crossflow.frequencies[0], inline.effective_mass)


def at_the_span(case: Case, span: Span) -> Case:
    """The case with that span alone, and the pressure and the temperature that hold at its middle."""

    def local(value: float | AlongKp) -> float:
        return float(value_at(value, span.kp_middle))

    phases = tuple(replace(p, pressure=local(p.pressure), temperature=local(p.temperature)) for p in case.phases)
    return replace(case, spans=(span,), phases=phases, route=None, supports=(), crossed=(), foundations=None)


@dataclass(frozen=True)
class ByClosedForm:
    """The margin of a case's one span, in the worst of its zones.

    The gap and the free length keep their shares of the span's own. `force_excess` is how far the force lies above the
    restrained one, as it does on a route, and `shortfall` multiplies the demand.
    """

    limit_state: str
    phase: str
    soil: int
    zones: tuple[str | None, ...]
    gap_share: float
    free_share: float
    force_excess: float
    earlier: float
    shortfall: float

    def __call__(self, case: Case) -> Floats:
        return reduce(np.minimum, (self._margin(self._site(case, name)) for name in self.zones))

    def _site(self, case: Case, zone_name: str | None) -> Site:
        span, phase = case.spans[0], case.phase(self.phase)
        force = plain(restrained_force(case, phase, span.kp_middle, span.depth)) + self.force_excess
        zone = next(iter(_in_zone(case, zone_name).metocean), None)
        if zone and self.limit_state == SCREENING:
            # Screening takes the 1-year waves and the 100-year current, and one state that has both halves the work.
            calm, storm = zone.state(1), zone.states[100]
            zone = replace(zone, states={100: replace(calm or storm, current=storm.current)})
        local = replace(case, soils=(case.soils[self.soil],), metocean=(zone,) if zone else ())
        site = Site(local, case.section(phase), span, self.gap_share * span.gap, self.free_share * span.length, force)
        # The zone is known, and a search along KP would not take a length that is an array.
        vars(site)["zone"] = zone
        return site

    def _margin(self, site: Site) -> Floats:
        form = evaluate(site)
        least = np.fmin(np.fmin(form.static.force_ratio, form.inline.force_ratio), form.crossflow.force_ratio)
        if self.limit_state == SCREENING:
            margin = screening_margin(site, form.inline_frequency, form.crossflow_frequency, form.mass)
        elif site.section.submerged_weight > 0 and (response := respond(site, form)):
            margin = _margin_of(self.limit_state, site, response, self.earlier, closed_form=True)
            margin = margin - np.log(self.shortfall)
        else:
            margin = floats(np.nan)
        return np.where((least <= -1) | (site.section.submerged_weight <= 0), -np.inf, margin)


@dataclass(frozen=True)
class ByElements:
    """The margin of `span`: among the surveyed `neighbours`, which include it, or the worst span there on a route.

    A support holds the pipe sideways only if its friction does in the sample's own sea.
    """

    limit_state: str
    phase: str
    span: Span
    neighbours: tuple[Span, ...]
    zones: tuple[str | None, ...]
    earlier: float

    def __call__(self, case: Case) -> Floats:
        case = _settled(_spaced(case, self.neighbours))
        section = case.section(case.phase(self.phase))
        if section.submerged_weight <= 0 and not case.sections:
            return floats(-np.inf)
        # The design check of fatigue is costly, and is needed only for the modes that it asks for.
        solved = case if self.limit_state == FATIGUE else replace(case, fatigue=None)
        layout = layouts_of(solved)[0] if case.route else group_layout(solved, case.spans)
        state = state_in(layout, self.phase)
        if case.route and isinstance(state, Unsolved):
            return _unsolved(failure_message(state))
        phase = state_result(layout, state)
        spans = self._own(case, phase.spans)
        margins = [-np.log(LEAST_USE), *self._margins(case, spans, phase.supports)]
        if isinstance(state, State) and spans and (state.touching & ~layout.props.fastened).any():
            margins += self._once_it_slides(case, state, spans)
        return floats(np.min(margins))

    def _own(self, case: Case, spans: Sequence[SpanResult]) -> list[SpanResult]:
        if case.route:
            return [span for span in spans if intervals.reaches(span, self.span.kp_start, self.span.kp_end)]
        return [span for span in spans if span.id == self.span.id]

    def _once_it_slides(self, case: Case, state: State, spans: Sequence[SpanResult]) -> Iterator[Floats]:
        """A pipe that a storm slides off a support of the span is taken to fail there."""
        sliding, readings = sliding_of(state)
        in_storm, start, end = self.limit_state == BUCKLING, spans[0].kp_start, spans[-1].kp_end
        near = {one.id for span in spans for one in supports_of(case, span)}
        lost = [one for one in sliding.values() if in_storm and one.id in near and one.check.is_obstacle]
        yield from (floats(-np.inf if one.slides else np.nan) for one in lost)
        for reading in readings:
            if (in_storm or not reading.in_storm) and reading.stretch[0] < end and start < reading.stretch[1]:
                assert isinstance(reading.state, State)
                loose = state_result(reading.state.layout, reading.state)
                yield from self._margins(case, self._own(case, loose.spans), loose.supports)

    def _margins(self, case: Case, spans: Sequence[SpanResult], supports: Sequence[SupportResult]) -> Iterator[Floats]:
        for span in spans:
            if span.fe.response is None:
                yield _unsolved(str(span.fe.reason))
            elif span.fe.checks["global_buckling"].verdict == "fail":
                yield floats(-np.inf)
            elif not along.is_covered(case, case.phase(self.phase), span.kp_start, span.kp_end):
                for zone in self.zones:
                    site = site_of(case, self.phase, replace(span, zone=zone), supports)
                    for one, response in by_section(site, span.fe.response):
                        yield _margin_of(self.limit_state, one, response, self.earlier, closed_form=False)


@dataclass(frozen=True)
class Clearance:
    """The clearance to spare over a crossed line, in metres, after the supports have settled."""

    phase: str
    line: str

    def __call__(self, case: Case) -> Floats:
        state = state_in(layouts_of(_settled(case))[0], self.phase)
        if isinstance(state, Unsolved):
            return _unsolved(failure_message(state))
        check = next(c for c in clearances(state) if c.id == self.line).checks["clearance"]
        return floats(np.nan if check.capacity is None or check.demand is None else check.capacity - check.demand)


def _unsolved(reason: str) -> Floats:
    return floats(-np.inf if "buckles" in reason or "floats" in reason else np.nan)


def _settled(case: Case) -> Case:
    founded = founded_supports(case)
    return lowered(case, settle(case, founded, SERIAL)[0]) if founded else case


def _spaced(case: Case, surveyed: Sequence[Span]) -> Case:
    """The sampled spans with the shoulders between them as surveyed, and each support as far along its span."""
    spans, supports, shift = [], [], 0.0
    for own, span in zip(surveyed, case.spans, strict=True):
        spans.append(replace(span, kp_start=own.kp_start + shift))
        under = [support for support in case.supports if nearest_span(surveyed, support.kp) is own]
        supports += [
            replace(one, kp=own.kp_start + shift + (one.kp - own.kp_start) * span.length / own.length) for one in under
        ]
        shift += span.length - own.length
    return replace(case, spans=tuple(spans), supports=tuple(supports)) if spans else case
