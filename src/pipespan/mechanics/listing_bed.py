"""The bed that a listing stands for: it bears at the pipe's underside where that rests, and else is the seabed."""

import numpy as np

from pipespan import intervals
from pipespan.arrays import Bools, Floats
from pipespan.model.listing import Listing
from pipespan.smoothing import noise_in, running_mean, smoothed

USUAL_TOLERANCE = 0.05
# Listings are rounded to a centimetre.
_LEAST_NOISE = 0.003
# In metres: the stretch of a shoulder that is lowered as one.
_SHOULDER = 12.0
# In diameters.
_SHORTEST_BURIAL = 5.0


def listing_of(
    kp: Floats,
    underside: Floats,
    seabed: Floats,
    mean_seabed: Floats,
    diameter: Floats,
    marked_buried: Bools,
    phase: str,
    tolerance: float | None,
    noise: float | None,
) -> Listing:
    """The listing, from levels that are NaN where they were not measured."""
    sounded = np.isfinite(seabed)
    seen = np.isfinite(underside) & ~_false_soundings(kp, underside)
    pipe_noise, seabed_noise = (
        max(noise_in(kp[known], levels[known]) if noise is None else noise, _LEAST_NOISE)
        for levels, known in ((underside, seen), (seabed, sounded))
    )
    pipe = np.interp(kp, kp[seen], smoothed(kp[seen], underside[seen], pipe_noise))
    bed = np.interp(kp, kp[sounded], smoothed(kp[sounded], seabed[sounded], seabed_noise))
    both = seen & sounded
    gap = np.interp(kp, kp[both], (pipe - bed)[both])
    # A pipe that is lost to sight where it is half buried, and found again so, has gone under the seabed.
    sunk = np.interp(kp, kp[both], (gap < -diameter / 2)[both]) == 1
    hidden = ~seen & (marked_buried | (sunk & sounded))
    pipe, bed = np.where(hidden & sounded, bed + np.minimum(gap, 0), pipe), np.where(sounded, bed, pipe - gap)
    buried = intervals.where(kp, hidden | (both & (gap <= -diameter)))
    buried = buried[np.diff(buried)[:, 0] >= _SHORTEST_BURIAL * diameter.max()]
    if tolerance is None:
        tolerance = max(USUAL_TOLERANCE, round(float(np.hypot(pipe_noise, seabed_noise)), 2))
    heaped = (seabed - mean_seabed)[both & (gap < 0) & (gap > -diameter) & np.isfinite(mean_seabed)]
    heap, measured = max(float(np.median(heaped)), 0.0) if len(heaped) else 0.0, np.where(seen, underside, np.nan)
    return Listing(phase, tolerance, pipe_noise, seabed_noise, heap, kp, measured, pipe, bed, buried)


def bearing_level(listing: Listing) -> Floats:
    """The seabed where the pipe hangs, and the pipe's underside where it rests.

    Soil heaps up beside a resting pipe, so a seabed that is level with the pipe to within the tolerance need not bear
    it. At each shoulder the seabed is therefore lowered by that or by the heap, as far as it can be and still touch.
    """
    from scipy.ndimage import minimum_filter1d

    count = 2 * int(np.ceil(_SHOULDER / 2 / np.median(np.diff(listing.kp)))) + 1
    doubt = max(listing.tolerance, listing.heap, USUAL_TOLERANCE)
    lowered = running_mean(np.clip(-minimum_filter1d(listing.gap, count), 0, doubt), count)
    return np.minimum(listing.seabed - lowered, listing.pipe)


def _false_soundings(kp: Floats, underside: Floats) -> Bools:
    """Lone levels far off the line of their neighbours, which an anode or a fish can make and a pipe cannot."""
    false, seen = np.zeros(len(kp), dtype=bool), np.flatnonzero(np.isfinite(underside))
    if len(seen) < 5:
        return false
    levels, around = underside[seen], np.lib.stride_tricks.sliding_window_view(np.arange(len(seen)), 5)
    reach = np.ptp(kp[seen][around], axis=1) / 2
    # No pipe is bent to a radius of under 100 m.
    limit = max(6 * noise_in(kp[seen], levels), USUAL_TOLERANCE) + reach**2 / 200
    false[seen[2:-2]] = np.abs(levels[2:-2] - np.median(levels[around], axis=1)) > limit
    return false
