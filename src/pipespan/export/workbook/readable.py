"""The workbook's sheets for reading: the figures that are asked for most, in the report's units."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from pipespan.display import Display
from pipespan.export.workbook.tables import Cell, Sheet
from pipespan.results.allowable import AllowableSpan
from pipespan.results.case import Results
from pipespan.results.check import Check, Verdict
from pipespan.results.history import SpanHistory
from pipespan.results.phase import PhaseResult
from pipespan.results.placed import ALONG_THE_PIPE, of_assessments, of_phase
from pipespan.results.span import Assessment, SpanResult
from pipespan.wording import kp_ranges


class _Column(NamedTuple):
    """`digits` are the decimals that are shown of the metric unit. The cell holds the whole value."""

    header: str
    unit: str = ""
    digits: int | None = None


_USAGE = (_Column("Utilisation", "", 3), _Column("Share of capacity", "%", 0))
_SPANS = (
    *(_Column("Phase"), _Column("Span"), _Column("Verdict"), _Column("Governing check"), *_USAGE),
    *(_Column("From KP", "km", 4), _Column("Length", "m", 1), _Column("Gap", "m", 2), _Column("Depth", "m", 1)),
    *(_Column("Sag", "mm", 0), _Column("Greatest static moment", "kN*m", 1), _Column("Effective axial force", "kN", 0)),
    *(_Column(f"{plane}, {by}", "Hz", 2) for by in ("FE", "closed form") for plane in ("In-line", "Cross-flow")),
    *(_Column("Fatigue life", "year", 1), _Column("Reason"), _Column("Notes")),
)
_TRIALS = (
    *(_Column("Phase"), _Column("Place"), _Column("Trial"), _Column("Outcome"), _Column("Governing check"), *_USAGE),
    _Column("To settle it"),
)
_SUPPORTS = (
    *(_Column("Phase"), _Column("Support"), _Column("KP", "km", 4), _Column("Reaction", "kN", 1)),
    *(_Column("Gap", "mm", 0), _Column("Touches the pipe"), _Column("Sideways force in the storm", "kN", 1)),
)
_CHECKS = (
    *(_Column("Assessment"), _Column("Place"), _Column("Phase"), _Column("Check"), _Column("Verdict"), *_USAGE),
    *(_Column("KP", "km", 4), _Column("To KP", "km", 4), _Column("Demand", "", 3), _Column("Capacity", "", 3)),
    *(_Column("Unit"), _Column("Reason")),
)
_ALLOWABLE = (
    *(_Column("Phase"), _Column("Zone"), _Column("By FE", "m", 1), _Column("Governing check")),
    *(_Column("By the closed form", "m", 1), _Column("Reason")),
)
_GROWTH = (
    *(_Column("Span"), _Column("Change"), _Column("First seen"), _Column("Last seen"), _Column("From KP", "km", 4)),
    *(_Column("Length", "m", 1), _Column("Growth in a year", "m", 2), _Column("Allowable length", "m", 1)),
    *(_Column("Years to reach it", "", 1), _Column("Reason")),
)


def readable_sheets(results: Results) -> list[Sheet]:
    """Those that have a row."""
    display, phases = Display(results.case.units), results.phases.values()
    allowable = [_allowable(span) for span in results.allowable_spans.spans] if results.allowable_spans else []
    tables: dict[str, tuple[Sequence[_Column], Sequence[Sequence[Cell]]]] = {
        "Span results": (_SPANS, [[phase.name, *_span(span)] for phase in phases for span in phase.spans]),
        "Trials": (_TRIALS, [row for phase in phases for row in _trials(phase)]),
        "Support loads": (
            _SUPPORTS,
            [
                [
                    p.name,
                    s.id,
                    s.kp,
                    s.reaction,
                    s.gap,
                    "yes" if s.touching else "no",
                    held.force if (held := p.sliding.get(s.id)) else None,
                ]
                for p in phases
                for s in p.supports
            ],
        ),
        "Other checks": (_CHECKS, list(_checks(results, display))),
        "Allowable lengths": (_ALLOWABLE, allowable),
        "Span growth": (_GROWTH, [_growth(span) for span in results.history.spans] if results.history else []),
    }
    return [_sheet(name, columns, rows, display) for name, (columns, rows) in tables.items() if rows]


def _sheet(name: str, columns: Sequence[_Column], rows: Iterable[Sequence[Cell]], display: Display) -> Sheet:
    factors = [float(display.scale(1.0, column.unit)) for column in columns]
    scaled = (
        [cell * factor if isinstance(cell, int | float) else cell for cell, factor in zip(row, factors, strict=True)]
        for row in rows
    )
    # Excel's format for a number is a zero written as that number should be.
    formats = [None if c.digits is None else f"#,##{display.number(0.0, c.unit, c.digits)}" for c in columns]
    return Sheet(name, [display.heading(c.header, c.unit) for c in columns], scaled, formats=formats)


def _usage(check: Check | None) -> tuple[Cell, Cell]:
    return (check.utilisation, check.share_of_capacity) if check else (None, None)


def _span(span: SpanResult) -> list[Cell]:
    fe, (title, check) = span.fe, span.governed_by
    outside = "; ".join(span.dnv.outside_limits)
    notes = [*span.notes, *[f"The closed form is outside its limits: {outside}."] * bool(outside)]
    return [
        *(span.id, span.verdict, title, *_usage(check)),
        *(span.kp_start, span.length, span.gap, span.depth, fe.deflection, fe.moment_max, span.effective_axial_force),
        *(*_frequencies(fe), *_frequencies(span.dnv)),
        *(min(life.inline, life.crossflow) if (life := span.deciding.fatigue) else None, span.reason, " ".join(notes)),
    ]


def _trials(phase: PhaseResult) -> Iterator[list[Cell]]:
    places = [(f"Span {span.id}", span.trials) for span in phase.spans]
    for place, trials in [(ALONG_THE_PIPE, phase.route.trials if phase.route else ()), *places]:
        for trial in trials:
            title = trial.check.formula.title if trial.check else None
            cure = None if trial.verdict == Verdict.PASS else trial.cure
            yield [phase.name, place, trial.name, trial.verdict, title, *_usage(trial.check), cure]


def _allowable(span: AllowableSpan) -> list[Cell]:
    fe = span.limits.fe
    title = fe.check.formula.title if fe.check else None
    zone = f"{span.zone}, {kp_ranges(span.extents)}" if span.extents else span.zone
    return [span.phase, zone, span.length, title, span.limits.dnv.length, fe.reason]


def _frequencies(found: Assessment) -> Iterator[Cell]:
    return (next(iter(plane), None) for plane in (found.inline_frequencies, found.crossflow_frequencies))


def _checks(results: Results, display: Display) -> Iterator[list[Cell]]:
    """Each check that sets a verdict and belongs to no span."""
    static = {"Static state": [one for phase in results.phases.values() for one in of_phase(phase)]}
    for title, placed in (static | of_assessments(results)).items():
        for check, place, phase, kp, kp_end in placed:
            if not (formula := check.formula).informative:
                sides = [
                    v if v is None else float(display.scale(v, formula.unit)) for v in (check.demand, check.capacity)
                ]
                yield [
                    *(title, place, phase, formula.title, check.verdict, *_usage(check), kp, kp_end),
                    *(*sides, display.label(formula.unit), check.cause if check.is_obstacle else None),
                ]


def _growth(span: SpanHistory) -> list[Cell]:
    last, changes = span.last, ", ".join(span.changes)
    place: list[Cell] = [span.id, changes, span.sightings[0].date.label, last.date.label, last.kp_start + last.kp_shift]
    return [*place, last.length, span.growth, span.allowable, span.years_to_allowable, span.reason]
