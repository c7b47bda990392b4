"""How the closed forms' frequencies, and those that screening asks for, vary with a span's length."""

from dataclasses import dataclass, replace

import numpy as np

from pipespan.arrays import Floats
from pipespan.assessment.site import Site
from pipespan.assessment.spans.screening import crossflow_onset, inline_onset, screening_frequencies
from pipespan.mechanics.closed_form import evaluate, outside_limits, respond
from pipespan.model import along
from pipespan.model.case import Case
from pipespan.model.layout import Span
from pipespan.results.span import SpanResult


@dataclass(frozen=True, eq=False)
class FrequencyCurve:
    """`frequency` and `required` have a row for in-line and one for cross-flow, and are NaN where there is no number.

    `valid` marks the lengths at which the closed forms are within their limits.
    """

    length: Floats
    frequency: Floats
    required: Floats
    valid: np.ndarray


def frequency_curve(case: Case, phase: str, like: SpanResult, lengths: Floats) -> FrequencyCurve:
    """The lowest frequencies of lone spans that have the soil, gap, axial force and flow of a span of the results."""
    surveyed = (span for span in case.spans if span.id == like.id)
    span = next(surveyed, Span(like.id, like.kp_start, like.length, like.gap, like.depth))
    gap = like.flow.gap if like.flow else like.gap
    section = along.section_at(case, case.section(case.phase(phase)), span.kp_middle)
    site = Site(case, section, span, gap, span.length, like.closed_form_force)
    frequency, valid = np.full((2, len(lengths)), np.nan), np.zeros(len(lengths), dtype=bool)
    for index, length in enumerate(lengths.tolist()):
        resized = replace(site, free_length=length)
        form = evaluate(resized)
        if response := respond(resized, form):
            frequency[:, index] = response.inline.frequencies[0], response.crossflow.frequencies[0]
            valid[index] = not outside_limits(resized, form)
    return FrequencyCurve(lengths, frequency, _required(site, lengths), valid)


def _required(site: Site, lengths: Floats) -> Floats:
    required = np.full((2, len(lengths)), np.nan)
    if not site.missing_flow(100):
        onset = inline_onset(site, site.section.vibrating_mass(site.gap))["V_on"]
        required[0], required[1] = screening_frequencies(site, onset, crossflow_onset(site), lengths)
    return required
