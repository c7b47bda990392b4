"""The inputs: what the program made of them, the case file as it was written, and the files' hashes."""

import re
from collections import defaultdict
from collections.abc import Iterator

from pipespan.model.case import Case
from pipespan.model.fingerprint import fingerprint
from pipespan.report.blocks import Block, Column, Section, Table, Text, left_out
from pipespan.results.case import Results
from pipespan.version import __version__

_MOST_ROWS = 300
_SECTION = (
    *(Column("Phase"), Column("Safety class"), Column("Storm\n(years)"), Column("Diameter over coatings", "mm", 1)),
    *(Column("Mass", "kg/m", 1), Column("Submerged weight", "N/m", 1), Column("Specific gravity", digits=3)),
    *(Column("Concrete stiffness factor", digits=3), Column("Bending stiffness", "MN*m^2", 2)),
)
_SOIL = (
    *(Column("Phase"), Column("Soil"), Column("Up to KP", "km", 3)),
    *(Column(name, "kN/m/m", 0) for name in ("Static", "Vertical, dynamic", "Lateral, dynamic", "Axial, dynamic")),
)


def section(results: Results) -> Section:
    """All that went in."""
    case = results.case
    written, changes = _as_written(case), case.provenance.changes
    blocks: list[Block] = [
        *_derived(case),
        Table("Changes to the case file", (Column("Change"),), [(change,) for change in changes[:_MOST_ROWS]]),
        *left_out(len(changes), _MOST_ROWS, "changes", "results.json"),
        Table(
            f"The case file, {'with those changes' if changes else 'as it was written'}",
            (Column("Table"), Column("Keys")),
            written[:_MOST_ROWS],
        ),
        *left_out(len(written), _MOST_ROWS, "tables", "the case file"),
        Table(
            f"The files that pipespan {__version__} read", (Column("File"), Column("SHA-256")), case.provenance.files
        ),
    ]
    if case.provenance.files:
        note = (
            "A file's SHA-256 is that of the file on the disk. The SHA-256 of the model that was analysed also covers "
            f"any change, and the supports of a design: {fingerprint(case)}."
        )
        blocks.append(Text(note, "muted"))
    return Section("Inputs", blocks)


def _derived(case: Case) -> Iterator[Table]:
    sections = [case.section(phase) for phase in case.phases]
    rows = [
        (
            *(s.phase.name, s.phase.safety_class, s.phase.storm, s.diameter, s.mass, s.submerged_weight),
            *(s.specific_gravity, s.concrete_stiffness_factor, s.bending_stiffness),
        )
        for s in sections
    ]
    yield Table("The pipe in each phase", _SECTION, rows)
    if case.spans or case.route:
        springs = [
            (s.phase.name, soil.type, soil.kp_end if soil is not case.soils[-1] else None, *map(float, soil.springs(s)))
            for s in sections
            for soil in case.soils
        ]
        yield Table("The soil's stiffness, as force per length of pipe and per deflection", _SOIL, springs)


def _as_written(case: Case) -> list[tuple[str, str]]:
    """A row for each table of the case file, and for each item of a list of tables."""
    tables = defaultdict(list)
    for place, value in case.provenance.entries:
        # A table within a list's item stays on that item's row.
        table, key = found.groups() if (found := re.match(r"(.*?\]|[^\[]*)\.(.+)", place)) else ("", place)
        tables[table].append(f"{key} = {value}")
    return [(table, ";  ".join(keys)) for table, keys in tables.items()]
