"""A span's response with the frequencies that the case gives for it, from another program or from measurement."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pipespan.codes.f105.force import MODE_SHAPE_WEIGHT
from pipespan.mechanics.span_modes import least_modulus
from pipespan.model import along
from pipespan.model.free_span import FreeSpan
from pipespan.results.response import Mode, Response, Vibration

# The curvature at a clamped end is at most 1.33 k^2 times the mode's peak, for a wave number k.
_CURVATURE_BOUND = 1.5


def gives_modes(site: FreeSpan) -> bool:
    """Whether the span gives frequencies that hold in the phase. They do not outlast a remedy that is fitted to it."""
    case, span, phase = site.case, site.span, site.section.phase
    if not (span.inline_frequencies or span.crossflow_frequencies) or not along.as_surveyed(case, phase):
        return False
    fitted = [(one.kp, one.kp) for one in case.supports if one.lift is not None and phase in case.phases_with(one)]
    return not any(start < span.kp_end and span.kp_start < end for start, end in [*fitted, *along.covered(case, phase)])


def given_response(site: FreeSpan, found: Response) -> Response:
    """The static state, the mode shapes and any higher modes are those that the finite elements `found`."""
    span = site.span
    return replace(
        found,
        inline=_vibration(site, found, found.inline, span.inline_frequencies, span.inline_unit_stresses),
        crossflow=_vibration(site, found, found.crossflow, span.crossflow_frequencies, span.crossflow_unit_stresses),
    )


def _vibration(
    site: FreeSpan, found: Response, plane: Vibration, frequencies: Sequence[float], stresses: Sequence[float]
) -> Vibration:
    if not frequencies:
        return plane
    modes, ratio = [], 1.0
    for number, frequency in enumerate(frequencies):
        like = (
            plane.modes[number] if number < len(plane.modes) else _bounding_mode(site, found, plane, frequency, number)
        )
        ratio = frequency / like.frequency
        # A beam's curvature grows with its frequency. A lower frequency may come of mass, so it earns no lower stress.
        factor = stresses[number] / like.unit_stress if stresses else max(ratio, 1.0)
        modes.append(replace(like, frequency=frequency, stress=like.stress * factor))
    lower, last = min(ratio, 1.0), frequencies[-1]
    modes += [replace(mode, frequency=max(lower * mode.frequency, last)) for mode in plane.modes[len(frequencies) :]]
    return replace(plane, modes=tuple(modes), limit=max(lower * plane.limit, last))


def _bounding_mode(site: FreeSpan, found: Response, plane: Vibration, frequency: float, number: int) -> Mode:
    """One that the finite elements have no shape for. It has all along it the greatest moment that a beam can have."""
    section, kp, mass = site.section, found.kp, plane.effective_mass
    moment = _CURVATURE_BOUND * 2 * np.pi * frequency * np.sqrt(mass * section.bending_stiffness) * section.diameter
    shape = np.sin((number + 1) * np.pi * np.clip((kp - site.span.kp_start) / site.span.length, 0, 1))
    stress = moment / least_modulus(site.case, section, kp) * np.ones_like(kp)
    return Mode(frequency, mass, MODE_SHAPE_WEIGHT * (number == 0), kp, shape / np.abs(shape).max(), stress)
