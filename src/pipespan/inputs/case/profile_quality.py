"""What a seabed profile is too poor to show: spans between its points or within its rounding, and false soundings."""

from dataclasses import replace

import numpy as np

from pipespan.arrays import Bools, Floats
from pipespan.inputs.case.context import Context
from pipespan.model.case import Case
from pipespan.model.layout import Doubt
from pipespan.wording import kp_range, kp_text, listing, sentence

_ROUNDINGS = (1.0, 0.5, 0.3048, 0.25, 0.2, 0.1)
# Rounding to this step can hide a hollow that is deep enough for the flow to pass under the pipe.
_BLINDING = 0.5
_LEAST_SPIKE, _SPIKE_SLOPE = 0.3, 0.1
# Points this close, or within ten diameters, show any span that matters.
_FINE_ENOUGH = 5.0
_CURE = "If the bed is drawn rather than surveyed, set `route.idealised = true`"


def question_profile(case: Case, context: Context) -> Case:
    """The case with the doubts of its route. The table's points may reach beyond the route's ends."""
    route, profile = case.route, context.soundings
    if route is None or profile is None:
        return case
    points, levels, file = profile.kp, profile.elevation, profile.reading.file
    doubts, warnings = _coarse_stretches(case, points, levels), _spikes(points, levels, file)
    step, risers = _rounding(points, levels)
    if risers.any():
        warnings.append(
            f"{file}: the levels seem to be rounded to {step:g} m, which turns a slope into steps that make spans of"
            f" their own, as at {listing([kp_text(kp) for kp in points[1:][risers]], 3)}. Give them with more decimals."
        )
    if step >= _BLINDING and risers.sum() > 2 and len(np.unique(levels)) > 2:
        reason = f"the profile's levels are rounded to {step:g} m, which can hide a span. Give them with more decimals"
        doubts.append(Doubt(float(points[0]), float(points[-1]), f"{reason}. {_CURE}"))
    start, end = route.kp[[0, -1]].tolist()
    within = [Doubt(max(low, start), min(high, end), why) for low, high, why in doubts if low < end and start < high]
    context.warnings += [*warnings, *(sentence(doubt.reason) for doubt in within[:1])]
    return replace(case, route=replace(route, doubts=(*route.doubts, *within)))


def _coarse_stretches(case: Case, points: Floats, levels: Floats) -> list[Doubt]:
    """Where a span that fails could lie wholly between two points."""
    steps = np.diff(points)
    # A level stretch among points at uneven steps is a flat bed that someone has drawn, as is a bed with no profile.
    usual = np.isclose(steps, np.median(steps), rtol=0.05)
    sampled = usual & (len(steps) > 2) & (2 * usual.sum() > len(steps))
    suspect = (steps > max(_FINE_ENOUGH, 10 * case.section(case.phases[0]).diameter)) & (
        sampled | (np.diff(levels) != 0)
    )
    if not suspect.any():
        return []
    from pipespan.design.allowable.estimate import failing_length

    depth = -float(np.maximum(levels[:-1], levels[1:])[suspect].max())
    failing = failing_length(case, depth, float(steps[suspect].max()))
    edges = np.flatnonzero(np.diff(np.concatenate([[0], suspect & (steps > failing), [0]]))).reshape(-1, 2)
    return [
        Doubt(
            float(points[first]),
            float(points[last]),
            f"the profile's points are up to {steps[first:last].max():,.0f} m apart from"
            f" {kp_range(points[first], points[last])}, and a span of {failing:.0f} m, which may not pass, can hide"
            f" between them. Give points at most {max(failing // 4, 1):.0f} m apart. {_CURE}",
        )
        for first, last in edges
    ]


def _rounding(points: Floats, levels: Floats) -> tuple[float, Bools]:
    """The step to which the levels are rounded, and where it makes a stair that a pipe would not follow."""
    rise = np.abs(np.diff(levels))
    for step in _ROUNDINGS:
        if np.allclose(levels / step, np.round(levels / step), rtol=0, atol=1e-4):
            single, flat = np.isclose(rise, step), rise == 0
            if flat.sum() > single.sum() >= 0.8 * (~flat).sum():
                return step, single & (step / np.diff(points) > 0.02)
    return 0.0, np.zeros(len(rise), dtype=bool)


def _spikes(points: Floats, levels: Floats, file: str) -> list[str]:
    """Single points that stand far off the line between their neighbours, where the bed around is smooth."""
    if len(points) < 7:
        return []
    share = (points[1:-1] - points[:-2]) / (points[2:] - points[:-2])
    off = levels[1:-1] - (levels[:-2] + share * (levels[2:] - levels[:-2]))
    size, rise = np.abs(off), np.diff(levels)
    beyond = np.pad(size, 2)
    lone = (rise[:-1] * rise[1:] < 0) & (size > 4 * np.maximum(beyond[:-4], beyond[4:]))
    least = np.maximum(max(_LEAST_SPIKE, 8 * float(np.median(size))), _SPIKE_SLOPE * (points[2:] - points[:-2]) / 2)
    found = np.flatnonzero(lone & (size >= least))
    places = [f"{kp_text(points[at + 1])} ({size[at]:.2g} m {'up' if off[at] > 0 else 'down'})" for at in found]
    advice = "Each was taken as real. Delete any that is a false sounding, since a spike can hold up a span."
    return [f"{file} has lone spikes at {listing(places)}. {advice}"] if places else []
