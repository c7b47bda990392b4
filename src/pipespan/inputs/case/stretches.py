"""Cuts the line into the stretches whose stability is checked."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from pipespan import intervals
from pipespan.inputs.case.context import Context
from pipespan.model import along
from pipespan.model.case import Case
from pipespan.model.layout import Route
from pipespan.model.pipe import Pipe
from pipespan.model.stability import Stretch

MOST_STRETCHES = 200


def build_stretches(case: Case, profile: Route | None, context: Context) -> tuple[Stretch, ...]:
    """Cut wherever the zone, the soil, the weight or the cover changes, and at the points of stability.profile."""
    beds = [bed for bed in (profile, case.route) if bed]
    start, end = _extent(case, beds)
    borders = [kp for zone in case.metocean for kp in (zone.kp_start, zone.kp_end)]
    borders += [soil.kp_end for soil in case.soils] + [float(kp) for bed in beds for kp in bed.kp[[0, -1]]]
    if profile:
        points = profile.kp
        if len(points) > MOST_STRETCHES + 1:
            points = np.linspace(points[0], points[-1], MOST_STRETCHES + 1)
            context.assume("stability.profile", f"{MOST_STRETCHES} equal stretches", "it has more points than that")
        borders += points.tolist()
    # Rounded to a millimetre, so that one KP in two units makes one cut.
    cuts = sorted({float(np.round(kp, 3)) for kp in (start, end, *borders) if start <= kp <= end})
    stretches = tuple(part for one in _stretches(case, beds, cuts, context) for part in _by_pipe(case, beds, one))
    for zone in case.metocean:
        if not any(stretch.zone is zone for stretch in stretches):
            context.warnings.append(f'Metocean zone "{zone.name}" is off the line, so its stability is not checked.')
    return stretches


def _by_pipe(case: Case, beds: Sequence[Route], stretch: Stretch) -> Iterator[Stretch]:
    """Where no seabed is given, each part keeps the depths of the whole."""
    if not case.sections and not case.loads:
        yield stretch
        return
    line = along.on_the_line(case)
    borders = [after.kp_start for before, after in pairwise(line) if _outside(before.pipe) != _outside(after.pipe)]
    borders += [kp for load in case.loads if load.cover for kp in (load.kp_start, load.kp_end)]
    first = line[0].kp_start if np.isinf(stretch.kp_start) else stretch.kp_start
    inner = sorted({round(kp, 3) for kp in borders if first + 1e-3 < kp < stretch.kp_end - 1e-3})
    for start, end in pairwise([first, *inner, stretch.kp_end]):
        part = replace(stretch, kp_start=start, kp_end=end)
        under = [bed for bed in beds if bed.kp[0] < end and start < bed.kp[-1]]
        if inner and under:
            depths, given = _depths(case, under, start, end), stretch.zone.depth if stretch.zone else None
            part = replace(part, depth=min(*depths, given or np.inf), greatest_depth=given or max(depths))
        yield part


def _outside(pipe: Pipe) -> tuple[object, ...]:
    """All of a pipe that its stability depends on."""
    return pipe.outer_diameter, pipe.wall_thickness, pipe.steel_density, pipe.roughness, pipe.coatings, pipe.piggyback


def _extent(case: Case, beds: Sequence[Route]) -> tuple[float, float]:
    """That of the surveyed spans, together with the seabeds or else the zones."""
    parts = [(float(bed.kp[0]), float(bed.kp[-1])) for bed in beds] or [(z.kp_start, z.kp_end) for z in case.metocean]
    parts += [(span.kp_start, span.kp_end) for span in case.spans]
    return min(start for start, _ in parts), max(end for _, end in parts)


def _stretches(case: Case, beds: Sequence[Route], cuts: list[float], context: Context) -> Iterator[Stretch]:
    for start, end in pairwise(cuts):
        inside = (max(start, -1e9) + min(end, 1e9)) / 2
        zone = next(iter(case.zones_between(inside, inside)), None)
        under = [bed for bed in beds if bed.kp[0] < inside < bed.kp[-1]]
        depths = _depths(case, under, start, end)
        if zone and zone.depth is not None:
            if min(depths, default=np.inf) < 0.99 * zone.depth:
                context.warnings.append(
                    f'The line runs shallower than the depth given for zone "{zone.name}", '
                    "so stability is checked at the line's own depth there."
                )
            depths = [min([zone.depth, *depths]), zone.depth]
        elif case.sea.depth is not None and not under:
            depths.append(case.sea.depth)
        if zone and not depths:
            place = f"metocean[{case.metocean.index(zone) + 1}].depth"
            raise context.error(place, 'is missing. Stability needs it, or sea.depth, such as depth = "30 m".')
        yield Stretch(zone, case.soil_at(inside), start, end, min(depths, default=np.nan), max(depths, default=np.nan))


def _depths(case: Case, beds: Sequence[Route], start: float, end: float) -> list[float]:
    """Those that were measured in a stretch: of the surveyed spans, and the extremes of each seabed."""
    depths = [span.depth for span in case.spans if intervals.reaches(span, start, end)]
    for bed in beds:
        known = -bed.seabed(intervals.cut(bed.kp, start, end))
        depths += [float(known.min()), float(known.max())]
    return depths
