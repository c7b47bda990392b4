"""Fatigue life, in the terminal and in the report."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from pipespan.arrays import YEAR
from pipespan.report.blocks import UTILISATION, Block, Cell, Chart, Column, Section, Table, Text, left_out
from pipespan.report.charts import fatigue as charts
from pipespan.results.case import Results
from pipespan.results.check import Check, Verdict
from pipespan.results.fatigue import DIRECTION_WORDS, FatigueLife
from pipespan.results.phase import PhaseResult
from pipespan.results.span import SpanResult
from pipespan.wording import counted, listing

_SUMMARY_ROWS, _REPORT_ROWS, _DETAILED_SPANS = 10, 60, 3
_COLUMNS = (
    Column("Span"),
    Column("Worst KP", "km", 4),
    Column("In-line\nlife (yr)"),
    Column("Cross-flow\nlife (yr)"),
    Column("Governs"),
    UTILISATION,
    Column("Years\nleft"),
    Column("Verdict"),
)
_KEY = (
    "A life is the time to a damage of 1 in that phase alone. The utilisation sets the damage up to the phase's end "
    "against what the safety class allows. The years left count from the phase's start."
)


class _Row(NamedTuple):
    span: SpanResult
    life: FatigueLife
    check: Check


def summary(results: Results) -> list[Block]:
    """The shortest lives of each phase, or one line on what a life would need."""
    if results.case.fatigue is None:
        return _not_made(results)
    blocks: list[Block] = []
    for phase in results.phases.values():
        rows = _rows(phase)
        shown = ([row for row in rows if _decides(row)] or [row for row in rows[:1] if row.life.along.causes])[
            :_SUMMARY_ROWS
        ]
        if shown:
            title = f"Fatigue life, {len(shown):,} of {counted(len(rows), 'span')}, worst first: {phase.name}"
            blocks.append(Table(title, _COLUMNS, [_cells(row) for row in shown]))
        elif rows and all(row.check.verdict == Verdict.PASS for row in rows):
            blocks.append(Text(f'The flow does no fatigue damage in phase "{phase.name}".'))
        blocks += _open(phase)
    return blocks + [Text(_KEY, "muted")] * any(isinstance(block, Table) for block in blocks)


def section(results: Results) -> Section | None:
    """Life along KP, the worst spans, and what does their damage."""
    spec = results.case.fatigue
    if spec is None or not any(phase.spans for phase in results.phases.values()):
        return None
    welds = "; ".join(f"the weld's {weld.name} on curve {weld.curve_name}, SCF {weld.scf:g}" for weld in spec.welds)
    waves = any(climate.waves for climate in spec.climates.values())
    blocks: list[Block] = [
        Text(
            f"Lives follow the method of DNV-RP-F105, from the finite element modes, in {'waves and ' * waves}current"
            f"{' alone' * (not waves)}, for an exposure of {_lasting(spec.exposure)}. Checked: {welds}. {_KEY}"
        )
    ]
    durations = spec.durations(results.case.phases)
    for phase in results.phases.values():
        blocks += _phase(phase, durations[phase.name]) if phase.spans else ()
    return Section("Fatigue life", blocks)


def _phase(phase: PhaseResult, duration: float | None) -> Iterator[Block]:
    rows, lasting = _rows(phase), "no duration" if duration is None else _lasting(duration)
    yield Text(f"Phase {phase.name}: {lasting}", "heading")
    yield from _open(phase)
    if not rows:
        return
    needed = next((duration / row.check.capacity for row in rows if duration and row.check.capacity), None)
    caption = f"Life along the line: {phase.name}. Lives over {charts.LONGEST / YEAR:,.0f} years are drawn at the top."
    yield Chart(caption, partial(charts.life_along_line, [row.life for row in rows], needed))
    shown = ([row for row in rows if _decides(row) or _shortest(row.life) < charts.LONGEST] or rows[:1])[:_REPORT_ROWS]
    columns = (*_COLUMNS, Column("Closed form's\nlife (yr)"))
    cells = [[*_cells(row), _years(_shortest(life)) if (life := row.span.dnv.fatigue) else None] for row in shown]
    yield Table(f"Fatigue life, worst first: {phase.name}", columns, cells)
    yield from left_out(len(rows), len(shown), "spans", "results.json")
    for span, life, _ in rows[:_DETAILED_SPANS]:
        if life.along.causes and _shortest(life) < charts.LONGEST:
            caption = f"{span.id}, {phase.name}: life along the span, and what does the damage at its worst point."
            caption += f" Direct wave action does {life.along.causes.direct_waves:.0%} of it, and VIV the rest."
            yield Chart(caption, partial(charts.span_damage, span, life, life.along.causes), 2.9)


def _lasting(seconds: float) -> str:
    years = f"{seconds / YEAR:.4g}"
    return f"{years} year{'s' * (years != '1')}"


def _rows(phase: PhaseResult) -> list[_Row]:
    rows = [
        _Row(span, span.deciding.fatigue, span.deciding.checks["fatigue"])
        for span in phase.spans
        if span.deciding.fatigue
    ]
    return sorted(
        rows,
        key=lambda row: (
            row.check.verdict == Verdict.FAIL,
            _in_doubt(row.span),
            row.check.utilisation or 0.0,
            -_shortest(row.life),
        ),
        reverse=True,
    )


def _decides(row: _Row) -> bool:
    """Whether the span's verdict rests on its life."""
    return row.check.verdict == Verdict.FAIL or row.span.fails_screening or _in_doubt(row.span)


def _in_doubt(span: SpanResult) -> bool:
    """Whether a life that passes is that of a model which a trial puts in doubt."""
    check = span.deciding.checks.get("fatigue")
    return bool(check and check.verdict == Verdict.PASS and span.trials and span.trials[0].verdict != Verdict.PASS)


def _cells(row: _Row) -> list[Cell]:
    life, spent = row.life, row.life.spent
    damaged = spent if spent and (spent.damage > (row.check.value("D_spent") or 0.0)) else None
    return [
        row.span.id,
        damaged.kp if damaged else None,
        _years(life.inline),
        _years(life.crossflow),
        DIRECTION_WORDS[damaged.direction] + f", {damaged.weld}" * (len(life.welds) > 1) if damaged else None,
        row.check.utilisation,
        _years(min(spent.remaining, charts.LONGEST)) if spent else None,
        Verdict.NOT_ASSESSED if _in_doubt(row.span) else row.check.verdict,
    ]


def _shortest(life: FatigueLife) -> float:
    return min(life.inline, life.crossflow)


def _years(seconds: float) -> str:
    if seconds >= charts.LONGEST:
        return "no damage" if math.isinf(seconds) else f">{charts.LONGEST / YEAR:,.0f}"
    return f"{seconds / YEAR:,.0f}" if seconds >= 100 * YEAR else f"{seconds / YEAR:.3g}"


def _open(phase: PhaseResult) -> Sequence[Text]:
    """Why lives have no verdict, with the spans of one reason together."""
    by_reason = defaultdict[str | None, list[str]](list)
    for span in phase.spans:
        if (check := span.deciding.checks.get("fatigue")) and check.verdict == Verdict.NOT_ASSESSED:
            by_reason[check.reason].append(span.id)
        elif _in_doubt(span):
            by_reason["the life is enough as the span is modelled, but a trial does not pass"].append(span.id)
    return [
        Text(f'Fatigue is not assessed for {listing(ids)} in phase "{phase.name}": {reason}.', "warning")
        for reason, ids in list(by_reason.items())[:_SUMMARY_ROWS]
    ]


def _not_made(results: Results) -> list[Block]:
    if not results.case.metocean or not any(phase.spans for phase in results.phases.values()):
        return []
    advice = "add [fatigue] with an exposure, an S-N curve and the long-term current and waves"
    return [Text(f"Fatigue life was not assessed, since the case has return values alone: {advice}.", "muted")]
