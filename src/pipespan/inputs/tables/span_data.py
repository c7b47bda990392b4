"""A survey's columns of what is known of single spans: their ends, their force, and frequencies from elsewhere."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from pipespan.arrays import Bools
from pipespan.inputs.tables.events import SpanRows
from pipespan.inputs.tables.extents import by_span
from pipespan.inputs.tables.headers import Field
from pipespan.inputs.tables.table import Table
from pipespan.inputs.tables.vocabulary import squeezed

_CONDITIONS = ("seabed", "buried", "pinned", "fixed")
_SPELLINGS = {word: word for word in _CONDITIONS} | {"clamped": "fixed", "hinged": "pinned", "soil": "seabed"}
_SPELLINGS |= {"pin": "pinned", "simplysupported": "pinned"}
_PLANES = {"inline": "inline|il {0},in line {0}", "crossflow": "crossflow|cf {0},cross flow {0}"}
_ENDS = ("condition_start", "condition_end")
# Each field of numbers, with the span's key that it gives and its plausible range.
_NUMBERS = {
    Field("effective_axial_force", "N", "effective force|tension,effective axial tension,seff,s eff"): (
        "effective_axial_force",
        (-50e6, 50e6),
    ),
    **{
        Field(f"{plane}_frequency", "Hz", names.format("natural|measured| frequency|freq")): (
            f"{plane}_frequencies",
            (0.01, 200.0),
        )
        for plane, names in _PLANES.items()
    },
    **{
        Field(f"{plane}_unit_stress", "Pa", names.format("unit stress")): (f"{plane}_unit_stresses", (1e6, 200e9))
        for plane, names in _PLANES.items()
    },
}
FIELDS = (
    Field("condition_start", None, "start condition|fixity|restraint,start boundary condition"),
    Field("condition_end", None, "end condition|conditions|fixity|restraint,end| boundary condition"),
    *_NUMBERS,
)


def span_data(table: Table, spans: Sequence[SpanRows], backward: Bools) -> tuple[Table, list[dict[str, Any]]]:
    """For each span, the keys of [[spans]] that its cells give. An empty cell gives none."""
    found: list[dict[str, Any]] = [{} for _ in spans]
    for field, (key, (low, high)) in _NUMBERS.items():
        if table.has(field.name):
            column = table.columns[field.name]
            values = column.values(allow_missing=True)
            column.refuse_any((values < low) | (values > high), "is not plausible. Check the value and the unit.")
            for own, value in zip(found, by_span(values, spans, np.fmin).tolist(), strict=True):
                if not np.isnan(value):
                    own[key] = value if key == field.name else (value,)
    # A survey may use these headers for the state of the pipe, in words of its own.
    table = table.without(*(name for name in _ENDS if table.has(name) and not _names_conditions(table, name)))
    given = {name: _conditions(table, name, spans) for name in _ENDS if table.has(name)}
    table = table.doubted(*(doubt for name in given for doubt in _unknown_conditions(table, name)))
    if list(given) == ["condition_end"]:
        given["condition_start"] = given["condition_end"]
        table = table.noted("The one column of end conditions holds for both ends of each span.")
    for name, conditions in given.items():
        for own, condition, turned in zip(found, conditions, backward.tolist(), strict=True):
            own[_ENDS[_ENDS.index(name) ^ turned]] = condition
    return table, found


def _texts(table: Table, name: str) -> list[str]:
    index = next(index for field, index in table.layout.columns.items() if field.name == name)
    return [_of_one_end(squeezed(text)) for text in table.texts(index)]


def _of_one_end(text: str) -> str:
    """A beam's ends are named in pairs, as in "pinned-fixed". Of two that differ, pinned is the less favourable."""
    ends = {_SPELLINGS.get(part) for part in re.split("[-/]", text)}
    return "pinned" if ends == {"pinned", "fixed"} else (ends.pop() or text) if len(ends) == 1 else text


def _names_conditions(table: Table, name: str) -> bool:
    return name in table.options.columns or any(text in _SPELLINGS for text in _texts(table, name))


def _unknown_conditions(table: Table, name: str) -> list[str]:
    rows = [row for row, text in enumerate(_texts(table, name)) if text.strip("-") and text not in _SPELLINGS]
    cure = f"correct it or, to leave the column out, {table.options.add('columns', '', name)}"
    return [f"{table.column(name).place(row)} is not one of {', '.join(_CONDITIONS)}: {cure}" for row in rows[:1]]


def _conditions(table: Table, name: str, spans: Sequence[SpanRows]) -> list[str | None]:
    texts = _texts(table, name)
    return [next((_SPELLINGS[texts[row]] for row in span.rows if texts[row] in _SPELLINGS), None) for span in spans]
