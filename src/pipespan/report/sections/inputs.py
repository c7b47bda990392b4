"""The inputs: what the program made of them, the case file as it was written, and the files' hashes."""

import re
from collections import defaultdict
from collections.abc import Iterator

from pipespan.model import along
from pipespan.model.case import Case
from pipespan.model.fingerprint import fingerprint
from pipespan.model.pipe import CONCRETE
from pipespan.report.blocks import Block, Column, Section, Table, Text, left_out
from pipespan.results.case import Results
from pipespan.version import __version__
from pipespan.wording import kp_range, kp_ranges, kp_text

_MOST_ROWS = 300
_SECTION = (
    *(Column("Phase"), Column("Safety class"), Column("Storm\n(years)"), Column("Diameter over coatings", "mm", 1)),
    *(Column("Mass", "kg/m", 1), Column("Submerged weight", "N/m", 1), Column("Specific gravity", digits=3)),
    *(Column("Concrete stiffness factor", digits=3), Column("Bending stiffness", "MN*m^2", 2)),
)
_STRETCH = (
    *(Column("Section"), Column("Steel diameter", "mm", 1), Column("Wall", "mm", 1), Column("Wall lost", "mm", 1)),
    *(Column("Grade"), Column("SCF", digits=2), Column("Concrete", "mm", 0), Column("Diameter in the flow", "mm", 1)),
    *(Column("Submerged weight", "N/m", 0), Column("Bending stiffness", "MN*m^2", 1)),
)
_LOAD = (
    *(Column("Load"), Column("Kind"), Column("Where"), Column("Submerged weight", "kN", 1)),
    *(Column("Download", "N/m", 0), Column("Mass", "kg", 0), Column("Fitted in")),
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


def _derived(case: Case) -> Iterator[Block]:
    sections = [case.section(phase) for phase in case.phases]
    rows = [
        (
            *(s.phase.name, s.phase.safety_class, s.phase.storm, s.diameter, s.mass, s.submerged_weight),
            *(s.specific_gravity, s.concrete_stiffness_factor, s.bending_stiffness),
        )
        for s in sections
    ]
    yield Table("The pipe in each phase" + ", where no section changes it" * bool(case.sections), _SECTION, rows)
    yield from _sections(case) if case.sections else ()
    yield from _loads(case) if case.loads else ()
    if case.spans or case.route:
        springs = [
            (s.phase.name, soil.type, soil.kp_end if soil is not case.soils[-1] else None, *map(float, soil.springs(s)))
            for s in sections
            for soil in case.soils
        ]
        yield Table("The soil's stiffness, as force per length of pipe and per deflection", _SOIL, springs)


def _sections(case: Case) -> Iterator[Block]:
    parts, phase = along.on_the_line(case), case.phases[-1]
    rows = []
    for start, end, pipe in parts[:_MOST_ROWS]:
        one = along.of_pipe(case, pipe).section(phase)
        concrete = sum(layer.thickness for layer in pipe.coatings if layer.kind == CONCRETE)
        steel = (pipe.outer_diameter, pipe.wall_thickness, pipe.wall_lost, pipe.grade, pipe.scf)
        rows.append(
            (kp_ranges([(start, end)]), *steel, concrete, one.diameter, one.submerged_weight, one.bending_stiffness)
        )
    yield Table(f'The sections of the line, with their weight in phase "{phase.name}"', _STRETCH, rows)
    yield from left_out(len(parts), _MOST_ROWS, "sections", "results.json")


def _loads(case: Case) -> Iterator[Block]:
    rows = [
        (
            load.id,
            "point" if load.at_a_point else "cover" if load.cover else "download",
            kp_text(load.kp_start + load.length / 2) if load.at_a_point else kp_range(load.kp_start, load.kp_end),
            *(load.weight, None if load.at_a_point else load.weight / load.length, load.mass),
            load.fitted_in or "laid with the pipe",
        )
        for load in case.loads[:_MOST_ROWS]
    ]
    yield Table("Loads on the pipe", _LOAD, rows)
    yield from left_out(len(case.loads), _MOST_ROWS, "loads", "results.json")


def _as_written(case: Case) -> list[tuple[str, str]]:
    """A row for each table of the case file, and for each item of a list of tables."""
    tables = defaultdict(list)
    for place, value in case.provenance.entries:
        # A table within a list's item stays on that item's row.
        table, key = found.groups() if (found := re.match(r"(.*?\]|[^\[]*)\.(.+)", place)) else ("", place)
        tables[table].append(f"{key} = {value}")
    return [(table, ";  ".join(keys)) for table, keys in tables.items()]
