"""The content of results.json: SI, with the unit in the key. A value that does not exist is null."""

from dataclasses import asdict

from pipespan.export.document import (
    allowable,
    crossing,
    foundations,
    risk,
    sections,
    stability,
    supports,
    surveys,
    wall,
)
from pipespan.export.document.checks import Entry
from pipespan.export.document.phases import phase_entry
from pipespan.export.document.tables import table_entry
from pipespan.model.fingerprint import fingerprint
from pipespan.results.case import Results
from pipespan.version import __version__

FORMAT = 1


def document(results: Results) -> Entry:
    """The results as plain data. Each phase's spans are an iterator, so that a long route is never held twice."""
    case = results.case
    entry: Entry = {
        "format": FORMAT,
        "version": __version__,
        "title": case.title,
        "verdict": results.verdict,
        "warnings": list(results.warnings),
        "assumptions": list(results.assumptions),
        "unconfirmed": [asdict(coefficient) for coefficient in results.unconfirmed],
        "files": [{"name": name, "sha256": digest} for name, digest in case.provenance.files],
        "model_sha256": fingerprint(case),
        "document": {name: text for name, text in asdict(case.document).items() if text},
        "tables": [table_entry(table) for table in case.provenance.tables],
        "phases": {name: phase_entry(phase) for name, phase in results.phases.items()},
    }
    if case.provenance.changes:
        entry["files"][0]["changes"] = list(case.provenance.changes)
    for part in (surveys, sections, allowable, supports, foundations, crossing, stability, wall, risk):
        part.add_to(entry, results)
    return entry
