"""Finds the modes of a window, and gives each span those that it takes part in."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pipespan import intervals
from pipespan.arrays import Floats, values_at
from pipespan.fem import mesh
from pipespan.fem.buckling import critical_force
from pipespan.fem.modes import Modes, Plane, find_modes
from pipespan.fem.statics import typical
from pipespan.mechanics.windows import Window
from pipespan.model import along
from pipespan.model.case import Case
from pipespan.model.section import Section
from pipespan.results.response import Mode, Response, Vibration

# A span takes part in a mode if it holds this much of the energy of the span that holds most...
_SHARE_OF_LARGEST = 0.1
# ...and a mode with less than this in all the spans together is one of the resting pipe.
_SHARE_IN_SPANS = 0.05
# Whoever owns a mode, a span bears its stress down to this share of the peak, which does under 1e-5 of the damage.
_LEAST_STRESS = 0.02
_VISIBLE = 0.005
_FAR_ABOVE = 4.0
# Mode shapes take most of the memory on a long route, and seven figures are plenty.
_STORED: type = np.float32


@dataclass(frozen=True)
class Buckled:
    """The span has no stable state, under a compression beyond `critical_force`."""

    critical_force: float


class _Ownership:
    """Which spans take part in which modes of one plane."""

    def __init__(self, modes: Modes, window: Window) -> None:
        self.modes, self.window = modes, window
        shares = modes.shares(window.spans)
        largest = shares.max(axis=1, keepdims=True)
        self.leads = shares >= largest
        real = (shares.sum(axis=1) >= _SHARE_IN_SPANS) | (modes.frequencies <= 0)
        self.takes_part = (shares >= _SHARE_OF_LARGEST * largest) & real[:, None]
        # The peak stress of every mode must be checked, so the span that it lies in takes part if no other covers it.
        moments = np.abs(modes.moments)
        peaks = modes.stations[moments.argmax(axis=1), None]
        starts, ends = window.shoulders().T
        covers = (starts - 1e-6 <= peaks) & (peaks <= ends + 1e-6)
        self.takes_part |= covers & (real & ~(covers & self.takes_part).any(axis=1))[:, None]
        stressed, greatest = np.zeros_like(covers), moments.max(axis=1)
        for span in window.core:
            there = moments[:, intervals.covering(modes.stations, starts[span], ends[span])]
            stressed[:, span] = there.max(axis=1) >= _LEAST_STRESS * greatest
        seen = (np.abs(modes.shapes) > _VISIBLE) | (moments > _VISIBLE * greatest[:, None])
        self._visible = np.column_stack([seen.argmax(axis=1), seen.shape[1] - seen[:, ::-1].argmax(axis=1)]).tolist()
        self.shares_stress = stressed & ~self.takes_part & (real & (modes.frequencies > 0))[:, None]
        self._made: dict[tuple[int, float], Mode] = {}

    def buckled(self, span: int) -> bool:
        return bool((self.modes.frequencies[self.takes_part[:, span]] <= 0).any())

    def vibration(self, span: int, mass: float, diameter: float) -> Vibration:
        own, shared = (
            tuple(self._mode(row, diameter) for row in np.flatnonzero(rows[:, span]).tolist())
            for rows in (self.takes_part, self.shares_stress)
        )
        # Without a mode of its own, the bound is the lowest frequency that has anything to do with the span.
        limit = self.modes.limit if own else self.modes.frequencies[self.leads[:, span]].min(initial=self.modes.limit)
        return Vibration(own, float(limit), mass, shared)

    @cached_property
    def modulus(self) -> Floats | float:
        structure = self.window.structure
        return least_modulus(structure.case, structure.section, self.modes.stations)

    def _mode(self, row: int, diameter: float) -> Mode:
        if (row, diameter) not in self._made:
            modes = self.modes
            part = slice(*self._visible[row])
            stress = modes.moments[row, part] * (diameter / values_at(self.modulus, part))
            self._made[row, diameter] = Mode(
                float(modes.frequencies[row]),
                float(modes.effective_masses[row]),
                float(modes.participation[row]),
                modes.stations,
                modes.shapes[row, part].astype(_STORED),
                stress.astype(_STORED),
                part.start,
            )
        return self._made[row, diameter]


def least_modulus(case: Case, section: Section, kp: Floats) -> Floats | float:
    """The section modulus at KPs. On a change of section it is that of the weaker side."""
    if not case.sections:
        return section.section_modulus
    sides = along.values(case, section, kp + np.array([[-1e-4], [1e-4]]), lambda one: one.section_modulus)
    return np.min(sides, axis=0)


def window_modes(window: Window, plane: Plane, up_to: float, every_span: bool) -> Modes:
    """All modes up to a frequency at least. With `every_span`, also until each span of the core has one.

    A very short span on hard soil has its first mode far above any flow, and is left with a bound.
    """

    def enough(modes: Modes) -> bool:
        if up_to <= modes.limit < _FAR_ABOVE * up_to:
            return bool(_Ownership(modes, window).takes_part[:, window.core].any(axis=0).all())
        return modes.limit >= up_to

    return find_modes(plane, 2 * len(window.spans) + 3, enough) if every_span else find_modes(plane, 0, up_to=up_to)


def responses(window: Window, up_to: float, every_span: bool) -> list[Response | Buckled]:
    """The response of each span of the core. Its unit stresses are for the diameter at mid-span."""
    structure = window.structure
    inline, crossflow = (
        _Ownership(window_modes(window, plane, up_to, every_span), window)
        for plane in (structure.inline_plane(), structure.crossflow_plane())
    )
    kp, force = inline.modes.stations, mesh.from_elements(structure.force)
    load_stress = inline.modes.load_moment / inline.modulus
    shoulders = window.shoulders()
    masses = np.interp(window.spans.mean(axis=1), mesh.midpoints(structure.nodes), structure.mass).tolist()
    found: list[Response | Buckled] = []
    for index in window.core:
        start, end = window.spans[index]
        if inline.buckled(index) or crossflow.buckled(index):
            found.append(Buckled(span_critical_force(window, index, structure.lateral_springs)))
            continue
        checked, free = intervals.covering(kp, *shoulders[index]), intervals.covering(kp, start, end)
        compressed = force[free].min() < 0
        diameter = along.section_at(structure.case, structure.section, (start + end) / 2).diameter
        found.append(
            Response(
                kp=kp[checked],
                moment=structure.moment[checked],
                axial_force=force[checked],
                load_stress=load_stress[checked],
                deflection=float(structure.sag[free].max()),
                critical_force=span_critical_force(window, index, structure.column_springs) if compressed else None,
                inline=inline.vibration(index, masses[index], diameter),
                crossflow=crossflow.vibration(index, masses[index], diameter),
                point_load=pressed if (pressed := structure.point_load[checked]).any() else 0.0,
                plan_moment=values_at(structure.plan_moment, checked),
            )
        )
    return found


def span_critical_force(window: Window, index: int, springs: Floats) -> float:
    """The compression that buckles a span, acting on it and on the neighbours that share a short shoulder with it."""
    spans, structure = window.spans, window.structure
    first = index - int(index > 0 and spans[index, 0] - spans[index - 1, 1] < window.reach / 4)
    last = index + int(index + 1 < len(spans) and spans[index + 1, 0] - spans[index, 1] < window.reach / 4)
    nodes = intervals.covering(structure.nodes, spans[first, 0] - 2 * window.reach, spans[last, 1] + 2 * window.reach)
    kp = structure.nodes[nodes]
    middles = mesh.midpoints(kp)
    shoulders = window.shoulders(2.0)
    loaded = (middles > shoulders[first, 0]) & (middles < shoulders[last, 1])
    ends = (
        structure.ends[0] if nodes.start == 0 else "pinned",
        structure.ends[1] if nodes.stop == len(structure.nodes) else "pinned",
    )
    stiffness = values_at(structure.bending_stiffness, slice(nodes.start, nodes.stop - 1))
    guess = 2 * np.pi**2 * typical(stiffness) / (spans[index, 1] - spans[index, 0] + window.reach / 3) ** 2
    return critical_force(kp, stiffness, springs[:, nodes.start : nodes.stop - 1], loaded, ends, guess)
