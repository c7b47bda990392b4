"""The spans that form on a route."""

from collections.abc import Sequence

import numpy as np

from pipespan.arrays import Floats, Ints
from pipespan.assessment.site import Site
from pipespan.mechanics.structure import has_close_neighbour, soil_springs, wave_number
from pipespan.model.case import Case
from pipespan.model.layout import Span
from pipespan.model.section import Section
from pipespan.results.statics import Line

# A free stretch shorter than this many diameters is a chink under the resting pipe, not a span.
SHORTEST_SPAN = 2.0
_LEVEL_SLOPE = 0.02
_CENTRAL_THIRD = np.linspace(1 / 3, 2 / 3, 7)


def sag_below_chords(kp: Floats, height: Floats, stretches: Floats) -> Floats:
    """How far the pipe hangs below the chord of each free stretch. It is zero where the pipe rests."""
    if not len(stretches):
        return np.zeros_like(kp)
    ends = stretches.ravel()
    inside = np.searchsorted(ends, kp) % 2 == 1
    return np.where(inside, np.interp(kp, ends, np.interp(ends, kp, height)) - height, 0.0)


def route_sites(
    case: Case, section: Section, line: Line, stretches: Floats, held: Floats
) -> tuple[list[Site], list[str]]:
    """The spans in their surroundings, and the name of each one's group. `held` are the KPs of props that touch."""
    count = len(stretches)
    if not count:
        return [], []
    starts, ends = stretches.T
    lengths = ends - starts
    central = starts[:, None] + lengths[:, None] * _CENTRAL_THIRD
    gaps, depths, forces = (
        np.interp(central, line.kp, values).mean(axis=1) for values in (line.gap, -line.seabed, line.axial_force)
    )
    bounds = np.minimum(np.searchsorted(line.kp, stretches.ravel()), len(line.kp) - 1)
    largest = np.maximum(np.maximum.reduceat(line.gap, bounds)[::2], gaps)
    reach = 6 / wave_number(soil_springs(case, section, starts)[1:3].min(axis=0), section)
    joined = starts[1:] - ends[:-1] < reach[1:]
    rise = np.abs(np.diff(np.interp(stretches, line.kp, line.elevation))[:, 0])
    faults = {
        "it interacts with its neighbours": has_close_neighbour(case, section, stretches),
        "it ends on a support": np.isin(stretches, held).any(axis=1),
        "its shoulders are not level": rise > _LEVEL_SLOPE * lengths,
    }
    names = [f"FS{number:0{max(3, len(str(count)))}d}" for number in range(1, count + 1)]
    sites = [
        Site(
            case,
            section,
            Span(name, start, length, top, depth),
            gap,
            length,
            force,
            tuple(f for f in faults if faults[f][i]),
        )
        for i, (name, (start, length, top, depth, gap, force)) in enumerate(
            zip(names, np.column_stack([starts, lengths, largest, depths, gaps, forces]).tolist(), strict=True)
        )
    ]
    return sites, _group_names(names, np.concatenate([[0], np.cumsum(~joined)]))


def _group_names(names: Sequence[str], group: Ints) -> list[str]:
    first, last = np.searchsorted(group, group), np.searchsorted(group, group, side="right") - 1
    return [names[a] if a == b else f"{names[a]} to {names[b]}" for a, b in zip(first, last, strict=True)]
