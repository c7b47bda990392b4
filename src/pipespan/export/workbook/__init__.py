"""results.xlsx: a few sheets for reading, in the report's units, and then all the results in SI, for scripts.

The same results give the same bytes.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from pipespan.export.document import document
from pipespan.export.span_table import HEADERS, span_rows
from pipespan.export.workbook.readable import readable_sheets
from pipespan.export.workbook.tables import Cell, Sheet, sheets_of
from pipespan.export.workbook.xlsx import write_sheets
from pipespan.results.case import Results
from pipespan.results.response import Mode, Vibration

_SPAN_KEYS = [re.sub(r"_(screening|avoidance|buckling|stress|fatigue)$", r"\g<0>_utilisation", key) for key in HEADERS]
_MODE_VALUES = ("frequency_Hz", "unit_stress_Pa", "effective_mass_kg_per_m")
_MODE_KEYS = (
    *("phase", "span", "plane", "mode"),
    *(f"{method}_{value}" for method in ("fe", "dnv") for value in _MODE_VALUES),
    "note",
)
_TABS = "Those with blue tabs are for reading, in the units of the report. The others hold all results, in SI."
_LAST = ("warnings", "assumptions", "unconfirmed", "files", "tables")


def write_workbook(results: Results, path: Path, rows: Iterable[Sequence[Cell]] | None = None) -> None:
    """Write the workbook. `rows` are those of the table of spans, if they are at hand."""
    content = document(results)
    content |= content.pop("document") | {"sheets": _TABS}
    for phase in content["phases"].values():
        del phase["spans"]
    # Every workbook has these two sheets, so that an empty one shows that there was nothing to say.
    notes = [Sheet(name, (name[:-1],), [[line] for line in content.pop(name)]) for name in _LAST[:2]]
    basis = sheets_of({name: content.pop(name) for name in _LAST[2:]})
    summary, *others = sheets_of(content)
    spans = [Sheet("spans", _SPAN_KEYS, rows or span_rows(results)), Sheet("modes", _MODE_KEYS, _mode_rows(results))]
    has_spans = any(phase.spans for phase in results.phases.values())
    sheets = [summary, *readable_sheets(results), *spans * has_spans, *others, *notes, *basis]
    write_sheets(sheets, results.case.title, path)


def _mode_rows(results: Results) -> Iterator[list[Cell]]:
    """Each finite element mode, beside the closed forms' mode of the same number."""
    for phase in results.phases.values():
        for span in phase.spans:
            if span.fe.response is None:
                continue
            for plane, name in (("inline", "in-line"), ("crossflow", "cross-flow")):
                closed = getattr(span.dnv.response, plane).modes if span.dnv.response else ()
                for row in _plane_rows(getattr(span.fe.response, plane), closed):
                    yield [phase.name, span.id, name, *row]


def _plane_rows(vibration: Vibration, closed: tuple[Mode, ...]) -> Iterator[list[Cell]]:
    if not vibration.modes:
        bound = "the frequency is a lower bound: the span has no mode of its own below it"
        yield [None, vibration.limit, None, None, *_values(closed, 0), bound]
    for index in range(len(vibration.modes)):
        yield [index + 1, *_values(vibration.modes, index), *_values(closed, index), None]


def _values(modes: tuple[Mode, ...], index: int) -> tuple[Cell, ...]:
    if index >= len(modes):
        return None, None, None
    return modes[index].frequency, modes[index].unit_stress, modes[index].effective_mass
