"""What governs: the worst check of each phase and of each other assessment."""

from collections.abc import Iterable

from pipespan.report.blocks import USAGE, Cell, Column, Table, usage
from pipespan.results.case import Results
from pipespan.results.check import Verdict
from pipespan.results.phase import PhaseResult
from pipespan.results.placed import Placed, of_assessments, of_phase

_COLUMNS = (Column("In"), Column("Worst place"), Column("KP", "km", 3), Column("Check"), *USAGE, Column("Verdict"))


def governing_table(results: Results) -> Table:
    """A row for each phase and assessment that has a verdict."""
    rows = [_phase_row(phase) for phase in results.phases.values() if phase.verdicts()]
    for title, placed in of_assessments(results).items():
        if worst := _worst(placed):
            where = f"{worst.place}, {worst.phase}" if worst.phase and len(results.phases) > 1 else worst.place
            rows.append(_row(title, worst._replace(place=where), Verdict.worst(results.assessments[title].verdicts())))
    return Table("What governs", _COLUMNS, rows)


def _phase_row(phase: PhaseResult) -> list[Cell]:
    span, worst = max(phase.spans, key=lambda span: span.severity, default=None), _worst(of_phase(phase))
    if span and not phase.failure and (worst is None or span.severity >= worst.check.severity):
        title, check = span.governed_by
        return [phase.name, f"Span {span.id}", span.kp_start, title, *usage(check), phase.verdict]
    if phase.failure or worst is None:
        return [phase.name, None, None, "No solution" if phase.failure else None, *usage(None), phase.verdict]
    return _row(phase.name, worst, phase.verdict)


def _worst(placed: Iterable[Placed]) -> Placed | None:
    deciding = (one for one in placed if not one.check.formula.informative)
    return max(deciding, key=lambda one: one.check.severity, default=None)


def _row(name: str, worst: Placed, verdict: Verdict) -> list[Cell]:
    return [name, worst.place, worst.kp, worst.check.formula.title, *usage(worst.check), verdict]
