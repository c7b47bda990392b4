"""Other layouts that a survey allows: with its bed off by the noise, in shallower water, or at another tension."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from pipespan.arrays import Floats
from pipespan.fem import mesh
from pipespan.mechanics.contacts import Contacts
from pipespan.mechanics.free_spans import span_stretches
from pipespan.mechanics.layout import Layout
from pipespan.mechanics.readings import EVERYWHERE, OtherLayout
from pipespan.model.axial_force import lay_tension, with_lay_tension
from pipespan.smoothing import smoothed

# In diameters: half the length of the wave by which a shoulder is tilted, and how far its middle lies beyond the span.
_HALF_WAVE, _BEYOND = 20.0, 4.0
# Noise that leaves the contacts in place changes a utilisation by less than a quarter.
_NOISE_MATTERS_FROM = 0.8
# The weight of this length of pipe is a usual lay tension.
_USUAL_LENGTH = 100.0
# An interpolated depth is tried at a neighbour's if that is less than this share of it.
_SHALLOWER = 0.9


def survey_layouts(layout: Layout, contacts: Mapping[str, Contacts]) -> Iterator[OtherLayout]:
    """The layouts to try. `contacts` are those of each phase that has an equilibrium."""
    route, case = layout.bed, layout.case
    yield from _in_shallower_water(layout, contacts)
    if route.noise and not route.smoothed:
        bed = replace(route, elevation=smoothed(route.kp, route.elevation, route.noise))
        cure = f'if the scatter is noise, add noise = "{route.noise * 1e3:.0f} mm" to [route], and else noise = "0 mm"'
        doubts = {name: [("with the profile's scatter smoothed away", EVERYWHERE)] for name in contacts}
        yield OtherLayout(replace(layout, bed=bed), cure, doubts)
    for name, found in contacts.items() if route.noise else ():
        spans = span_stretches(found.state)
        # A shoulder cannot give way to the spans on both its sides at once.
        for some in (spans[::2], spans[1::2]):
            if len(some):
                tilt = _tilt(route.kp, some, found.state.section.diameter)
                bed = replace(route, elevation=route.elevation + layout.tolerance * tilt)
                doubts = {name: [("with its shoulders off by the noise", (start, end)) for start, end in some.tolist()]}
                cure = "survey its shoulders more closely, or shorten the span"
                yield OtherLayout(replace(layout, bed=bed), cure, doubts, _NOISE_MATTERS_FROM)
    for tension in route.listing.other_tensions if route.listing and contacts else ():
        usual = abs(lay_tension(case)) + _USUAL_LENGTH * case.section(case.phases[0]).submerged_weight
        doubts = {name: [(f"at a lay tension of {tension / 1e3:,.0f} kN", EVERYWHERE)] for name in contacts}
        yield OtherLayout(
            replace(layout, case=with_lay_tension(case, tension)),
            "the measured pipe allows that tension, so settle it from the lay records, or shorten the span",
            doubts,
            max(0.9 - abs(tension - lay_tension(case)) / abs(usual), 0.0),
        )


def _in_shallower_water(layout: Layout, contacts: Mapping[str, Contacts]) -> Iterator[OtherLayout]:
    """Waves reach the bed of a shoal, and the bed need not slope evenly from one known depth to the next."""
    tried = {
        span.id: replace(span, depth=span.least_depth)
        for span in layout.listed
        if span.least_depth and span.least_depth < _SHALLOWER * span.depth
    }
    if tried:
        places = [("at the depth of its shallower neighbour", (s.kp_start, s.kp_end)) for s in tried.values()]
        listed = tuple(tried.get(span.id, span) for span in layout.listed)
        cure = "its own depth was interpolated, so give it"
        yield OtherLayout(replace(layout, listed=listed), cure, dict.fromkeys(contacts, places))


def _tilt(kp: Floats, spans: Floats, diameter: float) -> Floats:
    """A wave of unit height at each end of some spans, which lowers the bed on the span's side and raises it beyond."""
    tilt = np.zeros_like(kp)
    for ends, outward in ((spans[:, 0], -1), (spans[:, 1], 1)):
        middles = ends + outward * _BEYOND * diameter
        nearest = middles[np.searchsorted(mesh.midpoints(middles), kp)]
        tilt += np.sin(np.pi * np.clip(outward * (kp - nearest) / (_HALF_WAVE * diameter), -1, 1))
    return np.clip(tilt, -1, 1)
