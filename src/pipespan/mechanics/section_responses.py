"""Restates the response of a span whose section changes, so that each section can be checked out to both its ends."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from pipespan import intervals
from pipespan.arrays import Floats, values_at
from pipespan.mechanics.span_modes import least_modulus
from pipespan.model import along
from pipespan.model.free_span import FreeSpan
from pipespan.model.section import Section
from pipespan.results.response import Mode, Response, Vibration

_Span = TypeVar("_Span", bound=FreeSpan)


@dataclass(frozen=True, kw_only=True)
class _InFlow(Section):
    """The steel of one section, under the flow that acts on the `outside` of another."""

    outside: Section

    @property
    def diameter(self) -> float:
        return self.outside.diameter

    @property
    def roughness(self) -> float:
        return self.outside.roughness

    @property
    def structural_damping(self) -> float:
        return self.outside.structural_damping


def by_section(site: _Span, response: Response) -> Iterator[tuple[_Span, Response]]:
    """The steel of each section that the response reaches, under the flow on each outside that the span has.

    The response curves know one diameter, and neither the greatest nor the least is always the worse.
    """
    case, own = site.case, site.section
    if not case.sections and not own.pipe.piggyback:
        yield site, response
        return
    parts = along.stretches(case, response.kp[0], response.kp[-1])
    for outside in _outsides(site):
        for start, end, pipe in parts:
            section = _InFlow(pipe, own.phase, own.sea_density, own.added_mass_coefficient, outside=outside)
            same = len(parts) == 1 and outside.diameter == own.diameter
            yield (
                replace(site, section=section),
                response if same else _restated(site, response, section, intervals.covering(response.kp, start, end)),
            )


def _outsides(site: FreeSpan) -> list[Section]:
    """A pipe with a piggyback may shed vortices as one body, or as the pipe alone."""
    found = along.sections(site.case, site.section.phase, site.span.kp_start, site.span.kp_end)
    found += [replace(one, pipe=replace(one.pipe, piggyback=None)) for one in found if one.pipe.piggyback]
    return list({(one.diameter, one.roughness, one.structural_damping): one for one in found}.values())


def _restated(site: FreeSpan, response: Response, section: Section, points: slice) -> Response:
    """The response at some of its points, with the stresses of one section's steel and for its diameter."""

    def share(kp: Floats) -> Floats | float:
        return least_modulus(site.case, site.section, kp) / section.section_modulus

    def mode(one: Mode) -> Mode:
        return replace(one, stress=one.stress * share(one.kp) * (section.diameter / site.section.diameter))

    def plane(one: Vibration) -> Vibration:
        return replace(one, modes=tuple(map(mode, one.modes)), shared=tuple(map(mode, one.shared)))

    return replace(
        response,
        kp=response.kp[points],
        moment=response.moment[points],
        axial_force=response.axial_force[points],
        load_stress=np.asarray(response.load_stress * share(response.kp))[points],
        point_load=values_at(response.point_load, points),
        plan_moment=values_at(response.plan_moment, points),
        inline=plane(response.inline),
        crossflow=plane(response.crossflow),
    )
