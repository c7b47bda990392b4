"""sweep.csv: a row for each run, in SI but for the varied keys, which are as they were given."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from pipespan.arrays import YEAR
from pipespan.export.span_table import Cell, write_csv
from pipespan.sweep.outcome import Outcome
from pipespan.sweep.ranking import Ranking
from pipespan.sweep.runs import Grid

Row = dict[str, Cell]
# Each reading, with the headers of its value and its limit, and the size of their unit.
_READINGS = {
    "inline": ("inline_Hz", "inline_required_Hz", 1.0),
    "crossflow": ("crossflow_Hz", "crossflow_required_Hz", 1.0),
    "life": ("life_years", "life_required_years", YEAR),
    "allowable": ("allowable_span_m", "longest_span_m", 1.0),
}


def write_sweep_csv(sweep: Grid | Ranking, path: Path) -> None:
    """Write the table."""
    leads = list(_leads(sweep))
    checks = list(dict.fromkeys(name for _, outcome in leads for name in outcome.utilisations))
    rows = [{"run": number, **lead, **_cells(outcome, checks)} for number, (lead, outcome) in enumerate(leads, 1)]
    write_csv(list(rows[0]), (list(row.values()) for row in rows), path)


def _leads(sweep: Grid | Ranking) -> Iterator[tuple[Row, Outcome]]:
    """The cells that say which run a row is."""
    if isinstance(sweep, Ranking):
        for name, (changes, outcome) in sweep.named_runs:
            yield {"input": name, "set": "; ".join(f"{key}={value}" for key, value in changes.items())}, outcome
        return
    for changes, outcome in sweep.runs:
        lead: Row = {}
        for one in sweep.keys:
            # With a unit there are two columns: the value for --set, and its number for a spreadsheet.
            lead[one.key] = changes[one.key]
            if one.numbers:
                lead[one.heading] = one.numbers[one.values.index(changes[one.key])]
        yield lead, outcome


def _cells(outcome: Outcome, checks: Sequence[str]) -> Row:
    worst = outcome.governing
    cells: Row = {
        "verdict": str(outcome.verdict),
        "governed_by": worst.check.name if worst else None,
        "utilisation": outcome.utilisation,
        "subject": worst.subject if worst else None,
        "phase": worst.phase if worst else None,
        "subject_verdict": str(outcome.focus_verdict),
    }
    for name, (value, limit, size) in _READINGS.items():
        reading = getattr(outcome, name)
        cells[value] = reading.value / size if reading else None
        cells[limit] = reading.limit / size if reading and reading.limit is not None else None
        cells[f"{name}_at"] = reading.place + " (lower bound)" * reading.is_lower_bound if reading else None
    cells |= {f"{name}_utilisation": outcome.utilisations.get(name) for name in checks}
    return cells | {"reason": outcome.reason}
