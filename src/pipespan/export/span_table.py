"""The table of spans, with one row for each span in each phase, and spans.csv."""

import csv
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

from pipespan.arrays import YEAR
from pipespan.results.case import Results
from pipespan.results.span import Assessment, SpanResult

Cell = str | float | None
_CHECKS = (
    "inline_screening",
    "crossflow_screening",
    "inline_avoidance",
    "crossflow_avoidance",
    "local_buckling",
    "stress",
    "global_buckling",
    "fatigue",
    "fatigue_bound",
)


def _utilisation(name: str, found: Assessment) -> Cell:
    return found.checks[name].utilisation if name in found.checks else None


def _of(method: str, read: Callable[[Assessment], Cell], span: SpanResult) -> Cell:
    return read(getattr(span, method))


_BY_METHOD: dict[str, Callable[[Assessment], Cell]] = {
    "deflection_m": lambda found: found.deflection,
    "moment_max_Nm": lambda found: found.moment_max,
    "inline_Hz": lambda found: next(iter(found.inline_frequencies), None),
    "crossflow_Hz": lambda found: next(iter(found.crossflow_frequencies), None),
    **{name: partial(_utilisation, name) for name in _CHECKS},
    "inline_life_years": lambda found: found.fatigue.inline / YEAR if found.fatigue else None,
    "crossflow_life_years": lambda found: found.fatigue.crossflow / YEAR if found.fatigue else None,
}
_COLUMNS: dict[str, Callable[[SpanResult], Cell]] = {
    "id": lambda span: span.id,
    "kp_start_m": lambda span: span.kp_start,
    "length_m": lambda span: span.length,
    "gap_m": lambda span: span.gap,
    "depth_m": lambda span: span.depth,
    "group": lambda span: span.group,
    "verdict": lambda span: str(span.verdict),
    "governed_by": lambda span: check.name if (check := span.deciding.governing) else None,
    "utilisation": lambda span: check.utilisation if (check := span.deciding.governing) else None,
    "reason": lambda span: span.reason,
    "effective_axial_force_N": lambda span: span.effective_axial_force,
    "current_100yr_m_s": lambda span: span.flow.current_100yr if span.flow else None,
    "wave_1yr_m_s": lambda span: span.flow.wave_1yr if span.flow else None,
    **{f"{method}_{name}": partial(_of, method, read) for method in ("fe", "dnv") for name, read in _BY_METHOD.items()},
    "dnv_outside_limits": lambda span: "; ".join(span.dnv.outside_limits),
    "notes": lambda span: " ".join(span.notes),
    "trials": lambda span: len(span.trials),
    "worst_trial": lambda span: span.trials[0].name if span.trials else None,
    "worst_trial_verdict": lambda span: str(span.trials[0].verdict) if span.trials else None,
    "worst_trial_governed_by": lambda span: check.name if span.trials and (check := span.trials[0].check) else None,
    "worst_trial_utilisation": lambda span: span.trials[0].utilisation if span.trials else None,
    "verdict_from": lambda span: span.verdict_from,
    "given_inline_Hz": lambda span: span.given.inline_frequencies[0] if span.given else None,
    "given_crossflow_Hz": lambda span: span.given.crossflow_frequencies[0] if span.given else None,
    "given_verdict": lambda span: str(span.given.verdict) if span.given else None,
}
HEADERS = ("phase", *_COLUMNS)


def span_rows(results: Results) -> Iterator[list[Cell]]:
    """The rows under HEADERS. A check's column holds its utilisation."""
    for phase in results.phases.values():
        for span in phase.spans:
            yield [phase.name, *(read(span) for read in _COLUMNS.values())]


def write_spans_csv(rows: Iterable[Sequence[Cell]], path: Path) -> None:
    """Write the table of spans."""
    write_csv(HEADERS, rows, path)


def write_csv(headers: Sequence[str], rows: Iterable[Sequence[Cell]], path: Path) -> None:
    """Write a table as UTF-8, with the byte-order mark that Excel needs to see that."""
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(headers)
        writer.writerows(map(_text, row) for row in rows)


def _text(cell: Cell) -> str:
    if isinstance(cell, str):
        # A spreadsheet would run such text as a formula.
        return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
    return "" if cell is None or not math.isfinite(cell) else f"{cell:.9g}"
