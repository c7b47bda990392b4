"""[listing]."""

from dataclasses import replace
from typing import Annotated, Literal

import numpy as np

from pipespan import intervals
from pipespan.arrays import Floats
from pipespan.errors import InputError
from pipespan.inputs.case.context import Context
from pipespan.inputs.case.keys import Quantity, Words, key
from pipespan.inputs.case.surveys import DatedKeys
from pipespan.inputs.tables.listing import ListingTable
from pipespan.mechanics.listing_bed import USUAL_TOLERANCE, bearing_level, listing_of
from pipespan.model import along
from pipespan.model.case import Case
from pipespan.model.layout import Doubt, Route
from pipespan.model.listing import Listing
from pipespan.smoothing import noise_in
from pipespan.wording import counted, kp_range, kp_text, listing, sentence

# Points this close, or within ten diameters, show any span that matters.
_FINE_ENOUGH = 5.0
_SHORTEST = 10.0
# A gap of no more than this share of the tolerance is none.
_RESTING = 0.25
# A pipe that lies on the bed is within this many metres of it, along this share of its length at least.
_SUNK, _LEAST_ON_BED = 0.1, 0.2


class ListingKeys(DatedKeys):
    """A pipe survey: along KP, the top or the bottom of the pipe, and the seabed beside it."""

    tolerance: Annotated[float, Quantity("m", "5 mm", "500 mm")] | None = key(
        None, "The least gap that the survey can see. Default: 50 mm, or more if the levels are noisier than that."
    )
    noise: Annotated[float, Quantity("m", "0 mm", "500 mm")] | None = key(
        None, "The standard deviation of its levels. Default: found from their scatter."
    )
    ends: Annotated[Literal["anchored", "free"], Words] = key("anchored", "Whether the ends can move along the pipe.")


def outline(keys: ListingKeys, table: ListingTable, place: str, context: Context) -> Route:
    """The stretch that the listing covers, on its seabed as that was read."""
    seen = table.kp[np.isfinite(table.pipe).any(axis=0) | table.buried]
    known = np.isfinite(table.seabed)
    start = max(float(seen[0]), -np.inf if keys.kp_start is None else keys.kp_start)
    end = min(float(seen[-1]), np.inf if keys.kp_end is None else keys.kp_end)
    if end - start < _SHORTEST:
        covered = kp_range(seen[0], seen[-1])
        raise context.error(place, f"has under 10 m of pipe to assess. Its file covers {covered}; check the units.")
    if (
        start > (table.kp[0] if keys.kp_start is None else keys.kp_start) + _FINE_ENOUGH
        or end < (table.kp[-1] if keys.kp_end is None else keys.kp_end) - _FINE_ENOUGH
    ):
        context.warnings.append(
            f"{table.reading.file} shows the pipe only from {kp_range(start, end)}, and no more is assessed."
        )
    kp = intervals.cut(table.kp, start, end)
    easting, northing = (
        None if each is None else np.interp(kp, table.kp, each) for each in (table.easting, table.northing)
    )
    seabed = np.interp(kp, table.kp[known], table.seabed[known])
    return Route(kp, seabed, keys.ends, easting=easting, northing=northing)


def build_listing(
    keys: ListingKeys, table: ListingTable, route: Route, case: Case, phase: str, context: Context
) -> Route:
    """The route of an `outline`, on the bed that bears the surveyed pipe."""
    section = case.section(case.phase(phase))
    diameter = along.values(case, section, table.kp, lambda one: one.coated_diameter) + np.zeros_like(table.kp)
    underside = _underside(table, diameter, context)
    found = listing_of(
        table.kp, underside, table.seabed, table.mean_seabed, diameter, table.buried, phase, keys.tolerance, keys.noise
    )
    if keys.tolerance is None:
        context.assume("listing.tolerance", f'"{found.tolerance * 1e3:.0f} mm"')
    if len(false := table.kp[np.isfinite(underside) & np.isnan(found.measured)]):
        context.warnings.append(
            f"{table.reading.file}: the pipe's level was left out at {listing(list(map(kp_text, false)))}, where a "
            "single point lies further off than a pipe can bend."
        )
    if len(found.buried):
        context.assumptions.append(
            f"The pipe is buried over {np.diff(found.buried).sum():,.0f} m, where the soil holds it in place. Against "
            "upheaval only the downloads of [[loads]] count. Its shape is not known where the survey did not see it."
        )
    route = replace(
        route,
        elevation=np.interp(route.kp, found.kp, bearing_level(found)),
        listing=found,
        noise=max(found.pipe_noise, found.seabed_noise),
        smoothed=True,
    )
    doubts = [
        *_upside_down(table, underside, diameter, route),
        *_holes(replace(case, route=route), found, table),
        *_unseen_scour(table, route),
    ]
    doubts = [doubt for doubt in doubts if intervals.reaches(doubt, route.kp[0], route.kp[-1])]
    context.warnings += [f"{table.reading.file}: {sentence(doubt.reason)}" for doubt in doubts[:1]]
    return replace(route, doubts=tuple(doubts))


def _underside(table: ListingTable, diameter: Floats, context: Context) -> Floats:
    """From all that is given of the pipe, once its top and bottom are found to be a diameter apart."""
    top, bottom, centre = table.pipe
    file, section, excess = table.reading.file, table.reading.key, top - bottom - diameter
    both = np.isfinite(excess)
    if both.any():
        usual = float(np.median(excess[both]))
        if abs(usual) > max(USUAL_TOLERANCE / 2, 0.03 * float(diameter.max())):
            raise InputError(
                f"{file}: the top and the bottom of the pipe are {np.median((top - bottom)[both]) * 1e3:,.0f} mm "
                f"apart, but the case's diameter over the coatings is {np.median(diameter[both]) * 1e3:,.0f} mm. "
                "Correct the "
                f'pipe or its coatings. If the listing has it wrong, add columns = {{ bottom = "" }} to [{section}], '
                "so that the bottom is worked out from the top."
            )
        wrong = np.abs(excess) > max(2 * USUAL_TOLERANCE, 6 * noise_in(table.kp[both], excess[both]))
        if wrong.any():
            context.warnings.append(
                f"{file}: the top and the bottom of the pipe are not a diameter apart at "
                f"{counted(int(wrong.sum()), 'point')}, which were left out: "
                f"{listing(list(map(kp_text, table.kp[wrong])))}."
            )
            top, bottom, centre = np.where(wrong, np.nan, table.pipe)
    levels = np.array([top - diameter, bottom, centre - diameter / 2])
    count = np.isfinite(levels).sum(axis=0)
    return np.where(count > 0, np.nansum(levels, axis=0) / np.maximum(count, 1), np.nan)


def _holes(case: Case, found: Listing, table: ListingTable) -> list[Doubt]:
    """Where a span that fails could lie between two points, or one that was seen could go on."""
    buried = intervals.within(found.buried + np.array([-1e-6, 1e-6]), found.kp)
    # Soundings beside the pipe miss a tunnel of scour under it, which the video shows.
    disputed = table.free & (buried | (found.gap <= _RESTING * found.tolerance))
    known = (buried | np.isfinite(found.measured + table.seabed)) & ~disputed
    known[[0, -1]] = True
    kp, hangs = found.kp[known], found.gap[known] > found.tolerance
    steps = np.diff(kp)
    wide = steps > 1.001 * max(_FINE_ENOUGH, 10 * case.section(case.phase(found.phase)).diameter)
    if not wide.any():
        return []
    from pipespan.design.allowable.estimate import failing_length

    marked = np.diff(np.cumsum(disputed & ~known)[known]) > 0
    # A span goes on at each end of its marks, where its gap is too low to see.
    lengths = steps * (1 + marked)
    failing = failing_length(case, -float(found.seabed.max()), float(lengths.max()))
    wide &= (lengths > failing) | hangs[:-1] | hangs[1:]
    return [
        Doubt(
            float(kp[first]),
            float(kp[last]),
            f"the listing says that the pipe hangs free from {kp_range(kp[first], kp[last])}, where its levels show no "
            "gap. Correct the levels or that column"
            if marked[first:last].any()
            else f"the listing does not show both pipe and seabed for up to {steps[first:last].max():,.0f} m from "
            f"{kp_range(kp[first], kp[last])}, where a span could hide or go on. Survey that stretch, or if the "
            "pipe is "
            'buried there, write "buried" for its level',
        )
        for first, last in intervals.runs(wide)
    ]


def _upside_down(table: ListingTable, underside: Floats, diameter: Floats, route: Route) -> list[Doubt]:
    """Heights over a datum that are read as depths turn each span into a burial."""
    known = np.isfinite(underside + table.seabed)
    if not table.unsigned or not known.any():
        return []
    index = int(np.isfinite(table.pipe).sum(axis=1).argmax())
    as_depths = (underside - table.seabed)[known]
    as_heights = -as_depths - 2 * (1.0, 0.0, 0.5)[index] * diameter[known]
    rests = np.mean(as_heights < _SUNK) >= _LEAST_ON_BED
    if not rests or np.mean(as_depths < -_SUNK) <= np.mean(as_heights < -_SUNK):
        return []
    reason = (
        "the pipe is sunk into the seabed if the levels are depths, but not if they are heights over a datum. For "
        "heights, subtract the depth of that datum. For depths, add columns = "
        f'{{ {table.pipe._fields[index]} = "its header" }} to [{table.reading.key}]'
    )
    return [Doubt(float(route.kp[0]), float(route.kp[-1]), reason)]


def _unseen_scour(table: ListingTable, route: Route) -> list[Doubt]:
    """A pipe that hangs in a trench of its own scour lies below the mean seabed, just as one that rests does."""
    if table.adjacent:
        return []
    reason = (
        "the listing gives only the mean seabed, which does not show scour under the pipe. Add the seabed next to the "
        f'pipe or, if there is no scour, add columns = {{ seabed = "its header" }} to [{table.reading.key}]'
    )
    return [Doubt(float(route.kp[0]), float(route.kp[-1]), reason)]
