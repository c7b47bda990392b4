"""A table of the stretches in which the pipe differs, such as a list of concrete zones or of metal loss."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from pipespan.errors import InputError
from pipespan.inputs.tables.account import account_for, ask_about_lines
from pipespan.inputs.tables.headers import Field, parse_header
from pipespan.inputs.tables.options import TableOptions
from pipespan.inputs.tables.seabed import kp_values
from pipespan.inputs.tables.table import Table, TableKind, read_table
from pipespan.inputs.tables.vocabulary import word_set
from pipespan.model.tables import TableReading
from pipespan.wording import listing

_KP = (Field("kp_start", "m", "kp1,kp 1;start"), Field("kp_end", "m", "kp2,kp 2;end"))
_PROPERTIES = (
    Field("outer_diameter", "m", "od,steel|pipe od,outside diameter"),
    Field("wall_thickness", "m", "wall,wt,nominal|steel|pipe wall thickness|,nominal wt"),
    Field("corrosion_allowance", "m", "ca"),
    Field("corrosion_loss", "m", "metal|wall loss,metal loss depth"),
    Field("concrete_thickness", "m", "concrete|cwc,cwc thickness,concrete weight| coating thickness|"),
    Field("concrete_density", "kg/m^3", "cwc density,concrete weight| coating density"),
    Field("grade", None, "steel|material grade"),
    Field("smys", "Pa"),
    Field("smts", "Pa"),
    Field("derating", "Pa"),
    Field("youngs_modulus", "Pa", "young s modulus"),
    Field("scf", "", "stress concentration factor|"),
    Field("ovality", ""),
    Field("fabrication", None),
    Field("roughness", "m"),
)
_SIZES = word_set("thickness thk t wall wt diameter od concrete cwc coating density corrosion loss depth yield")
_FINE_UNITS = word_set("mm cm in inch mil")
_KIND = TableKind((*_KP, *_PROPERTIES), (("kp_start",), ("kp_end",)), titles="section sections")


@dataclass(frozen=True)
class Sections:
    """Each row's place in the file, and its filled cells as the keys of [[sections]] would be written."""

    rows: tuple[tuple[str, dict[str, str | float]], ...]
    reading: TableReading
    warnings: tuple[str, ...]


def read_sections(path: Path, options: TableOptions) -> Sections:
    """An empty cell leaves that property as it is."""
    table = read_table(path, options, _KIND)
    ask_about_lines(table)
    # A row that is passed over would leave its stretch with another pipe.
    table.refuse_notes()
    _ask_about_unread(table)
    start, end = (kp_values(table.columns[field.name]) for field in _KP)
    cells: dict[str, list[str | float]] = {
        "kp_start": [f"{kp!r} m" for kp in np.minimum(start, end).tolist()],
        "kp_end": [f"{kp!r} m" for kp in np.maximum(start, end).tolist()],
    }
    for field, index in table.layout.columns.items():
        if field.si_unit is None:
            cells[field.name] = list(table.texts(index))
        elif field not in _KP:
            values, unit = table.columns[field.name].values(allow_missing=True).tolist(), field.si_unit
            cells[field.name] = ["" if np.isnan(v) else f"{v:.12g} {unit}" if unit else v for v in values]
    rows = tuple(
        (table.place(row), {name: column[row] for name, column in cells.items() if column[row] != ""})
        for row in range(len(table.rows))
    )
    return Sections(rows, *account_for(table))


def _ask_about_unread(table: Table) -> None:
    """A column of sizes that is not understood would silently leave the pipe as it is."""
    layout, options = table.layout, table.options
    for index in table.unread():
        words, units = parse_header(layout.label(index))
        if table.holds_numbers(index) and (words & _SIZES or _FINE_UNITS & set(units)) and not options.columns:
            raise InputError(
                f"{table.grid.name}: {layout.title(index)} was not read, and could be a property of the pipe. Name its "
                f"field, as in: {options.add('columns', layout.label(index), 'wall_thickness')}. The fields are "
                f"{listing([field.name for field in _PROPERTIES], len(_PROPERTIES))}. If it is none of them, name any "
                "one column in that way."
            )
