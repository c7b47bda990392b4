"""The order of the report: the answer, what it rests on, the calculations, and then the inputs."""

from pipespan.report.blocks import Section
from pipespan.report.sections import (
    allowable,
    basis,
    buckles,
    crossing,
    fatigue,
    fit,
    foundations,
    frequencies,
    history,
    inputs,
    resting,
    risk,
    span_sheets,
    spans,
    stability,
    statics,
    supports,
    tables,
    verdict,
    wall,
)
from pipespan.results.case import Results

_PARTS = (
    *(verdict, spans, fit, history, statics, buckles, resting, frequencies),
    *(fatigue, supports, crossing, foundations, stability, wall, allowable, risk),
    *(span_sheets, inputs, tables, basis),
)


def sections(results: Results) -> list[Section]:
    """Every section that the results have something for."""
    return [section for part in _PARTS if (section := part.section(results))]
