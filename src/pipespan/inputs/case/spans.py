"""[[spans]] and [survey]."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, product
from typing import Annotated

import numpy as np

from pipespan.arrays import Floats
from pipespan.errors import InputError
from pipespan.inputs.case.analysis import Condition
from pipespan.inputs.case.context import Context
from pipespan.inputs.case.keys import REQUIRED, Depth, Height, Kp, Name, OneOrList, Quantity, Table, key
from pipespan.inputs.case.surveys import DatedKeys
from pipespan.inputs.tables import Survey
from pipespan.model.axial_force import restrained_force
from pipespan.model.case import Case
from pipespan.model.layout import Span
from pipespan.model.sea import Sea, Zone
from pipespan.wording import kp_text, listing

# Spans that meet may seem to overlap by this much, and in a table by the step to which KP is rounded.
_OVERLAP = 1e-3
_SAME_FORCE = 1e3
_GIVEN = ("inline_frequencies", "crossflow_frequencies", "inline_unit_stresses", "crossflow_unit_stresses")
_OWN = ("condition_start", "condition_end", "effective_axial_force", *_GIVEN)

Level = Annotated[float, Quantity("m", "-11000 m", "11000 m")]
Frequencies = Annotated[tuple[Annotated[float, Quantity("Hz", "0.01 Hz", "200 Hz")], ...], OneOrList]
Stresses = Annotated[tuple[Annotated[float, Quantity("Pa", "1 MPa", "200 GPa")], ...], OneOrList]


class SpanKeys(Table):
    """A surveyed free span."""

    id: Name | None = key(None, "Default: the span's number.")
    kp_start: Kp = key(REQUIRED, "Where the pipe leaves the bed.")
    length: Annotated[float, Quantity("m", "0.1 m", "1000 m")] = key(REQUIRED, "Between the shoulders.")
    gap: Height = key(REQUIRED, "Between the pipe and the bed.")
    depth: Depth | None = key(None, "Default: its zone's, or `sea.depth`, or interpolated between the spans.")
    ends: Condition | None = key(None, "The condition at both ends. Default: `analysis.span_ends`.")
    condition_start: Condition | None = key(None, "That at its start. Default: `ends`.")
    condition_end: Condition | None = key(None, "That at its end. Default: `ends`.")
    trench_depth: Height | None = key(None, "Of the trench, three diameters from the pipe's centre. Default: none.")
    level_start: Level | None = key(
        None, "The pipe's elevation where the span starts, from one datum for all spans. Default: level shoulders."
    )
    level_end: Level | None = key(None, "The same where it ends.")
    effective_axial_force: Annotated[float, Quantity("N", "-50 MN", "50 MN")] | None = key(
        None, "In this span, in the operating phases. Tension is positive. Default: from the load history."
    )
    inline_frequencies: Frequencies | None = key(None, "From another program or from measurement, lowest first.")
    crossflow_frequencies: Frequencies | None = key(None, "The same for cross-flow.")
    inline_unit_stresses: Stresses | None = key(
        None, "The greatest stress of each of those modes at an amplitude of one diameter. Default: from FE."
    )
    crossflow_unit_stresses: Stresses | None = key(None, "The same for cross-flow.")


class SurveyKeys(DatedKeys):
    """A table of surveyed spans."""


def build_spans(
    tables: Sequence[SpanKeys], table: Survey | None, sea: Sea, zones: Sequence[Zone], ends: str, context: Context
) -> tuple[Span, ...]:
    """The spans of both kinds, in order of KP."""

    def general_depth(kp: float) -> float:
        zone = next((zone for zone in zones if zone.kp_start <= kp < zone.kp_end and zone.depth), None)
        depth = (zone.depth if zone else sea.depth) or np.nan
        if not np.isnan(depth):
            origin = f'that of metocean zone "{zone.name}"' if zone else "sea.depth"
            context.assume("spans.depth", f'"{depth:g} m"', f"{origin}, where a span gives none")
        return depth

    for number, keys in enumerate(tables, 1):
        if (keys.level_start is None) != (keys.level_end is None):
            raise context.error(f"spans[{number}]", "needs both level_start and level_end, or neither.")
    placed = [
        (
            Span(
                keys.id or str(number),
                keys.kp_start,
                keys.length,
                keys.gap,
                keys.depth or general_depth(keys.kp_start),
                keys.ends or ends,
                keys.trench_depth or 0.0,
                keys.level_start,
                keys.level_end,
                **{name: value for name in _OWN if (value := getattr(keys, name)) is not None},
            ),
            f"{context.path.name}, spans[{number}]",
        )
        for number, keys in enumerate(tables, 1)
    ]
    rounding = 0.0
    if table:
        depths, rounding = _known_depths(table, context), table.kp_resolution
        depths = np.array([general_depth(kp) for kp in table.kp_start]) if np.isnan(depths).all() else depths
        rows = np.column_stack([table.kp_start, table.length, table.gap, depths]).tolist()
        levels = [[None if np.isnan(level) else level for level in pair] for pair in table.levels.tolist()]
        placed += [
            (Span(name, start, length, gap, depth, ends, 0.0, first, last, **own), place)
            for name, (start, length, gap, depth), (first, last), own, place in zip(
                table.ids, rows, levels, table.own, table.places, strict=True
            )
        ]
    placed.sort(key=lambda pair: pair[0].kp_start)
    context.require_unique("The span id", (span.id for span, _ in placed))
    return _with_depths(_end_to_end(placed, rounding, context), context)


def check_given_modes(spans: Sequence[Span], verdict_from: str | None, context: Context) -> None:
    """Refuse frequencies and unit stresses that do not go together."""
    for span, plane in product(spans, ("inline", "crossflow")):
        frequencies, stresses = getattr(span, f"{plane}_frequencies"), getattr(span, f"{plane}_unit_stresses")
        place = f'span "{span.id}": {plane}'
        if list(frequencies) != sorted(frequencies):
            raise context.error(f"{place}_frequencies", "are not in order. List them from the lowest up.")
        if stresses and len(stresses) != len(frequencies):
            raise context.error(f"{place}_unit_stresses", f"must list one stress for each of {plane}_frequencies.")
    if verdict_from == "given" and not any(span.inline_frequencies or span.crossflow_frequencies for span in spans):
        raise context.error(
            "analysis.verdict_from", '= "given", but no span gives frequencies. Add them, or remove it.'
        )


def check_given_phase(case: Case, context: Context) -> None:
    """A force or a frequency that was found in one phase does not hold in another that compresses the pipe more."""
    if case.analysis.given_in:
        context.require_known("analysis.given_in", case.analysis.given_in, [phase.name for phase in case.phases])
        return
    own = [
        s for s in case.spans if s.effective_axial_force is not None or s.inline_frequencies + s.crossflow_frequencies
    ]
    phases = [phase for phase in case.phases if phase.kind == "operation"]
    if not own or len(phases) < 2:
        return
    kp, depth = [span.kp_middle for span in own], [span.depth for span in own]
    if np.ptp([restrained_force(case, phase, kp, depth) for phase in phases], axis=0).max() > _SAME_FORCE:
        raise context.error(
            "analysis.given_in",
            f'is missing. Span "{own[0].id}" gives its own force or frequencies, and the operating phases differ in '
            f'their axial force. Name the one that those describe, such as given_in = "{phases[0].name}".',
        )


def _known_depths(table: Survey, context: Context) -> Floats:
    """Made-up KPs give nothing to interpolate along, so a register's span with no depth takes the least."""
    missing = np.isnan(table.depth)
    if table.placed:
        return table.depth
    context.without_kp = table.reading.file
    if missing.any() and not missing.all():
        context.warnings.append(f"{table.reading.file}: the spans with no depth take the least of the others.")
    return np.where(missing, np.fmin.reduce(table.depth, initial=np.nan), table.depth)


def _end_to_end(placed: Sequence[tuple[Span, str]], rounding: float, context: Context) -> list[Span]:
    """The spans, each moved on to the end of any that it overlaps by no more than the rounding of KP."""
    spans, moved = [span for span, _ in placed[:1]], []
    for (before, _), (span, place) in pairwise(placed):
        if before.kp_end - span.kp_start > min(rounding, before.length / 2, span.length / 2) + _OVERLAP:
            raise InputError(
                f'{place}: span "{span.id}" starts at {kp_text(span.kp_start, 4)}, inside span "{before.id}", which '
                f"ends at {kp_text(before.kp_end, 4)}. Check the KPs, the lengths and their units, or merge the two."
            )
        if span.kp_start < spans[-1].kp_end - _OVERLAP:
            span = replace(span, kp_start=spans[-1].kp_end)
            moved.append(span.id)
        spans.append(span)
    if moved:
        context.warnings.append(
            f"These spans overlap the one before by no more than the rounding of KP, {rounding:g} m, and were moved to"
            f" start at its end: {listing(moved)}."
        )
    return spans


def _with_depths(spans: list[Span], context: Context) -> tuple[Span, ...]:
    kp, depth = np.array([span.kp_start for span in spans]), np.array([span.depth for span in spans])
    missing = np.isnan(depth)
    if not missing.any():
        return tuple(spans)
    if missing.all():
        raise context.error("sea.depth", 'is missing, and no span gives a depth. Add depth = "60 m" to [sea].')
    names = [spans[index].id for index in np.flatnonzero(missing)]
    context.warnings.append(
        f"{len(names)} of {len(spans)} spans give no depth, so it is interpolated along KP: {listing(names)}."
    )
    filled = np.interp(kp, kp[~missing], depth[~missing]).tolist()
    known, after = depth[~missing], np.searchsorted(kp[~missing], kp)
    least = np.minimum(known[np.maximum(after - 1, 0)], known[np.minimum(after, len(known) - 1)]).tolist()
    return tuple(
        replace(span, depth=value, least_depth=shallower) if unknown else span
        for span, value, shallower, unknown in zip(spans, filled, least, missing, strict=True)
    )
