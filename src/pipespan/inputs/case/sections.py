"""[[sections]]: what differs from [pipe] along a stretch."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import numpy as np
from pydantic import ValidationError, create_model

from pipespan import intervals
from pipespan.errors import InputError
from pipespan.inputs.case.context import Context, FileKeys
from pipespan.inputs.case.keys import Kp, Quantity, key
from pipespan.inputs.case.pipe import CoatingKeys, PipeKeys, build_pipe
from pipespan.inputs.messages import explain
from pipespan.inputs.tables.sections import read_sections
from pipespan.model.case import Case
from pipespan.model.pipe import CONCRETE, MARINE_GROWTH, Pipe, PipeStretch
from pipespan.wording import kp_range, listing

_STRENGTH = ("grade", "smys", "smts")
_CONCRETE = ("concrete_thickness", "concrete_density")
_MEANINGS = {
    "coatings": "They replace the whole list of `[pipe]`, and `[]` is bare steel.",
    "grade": "It replaces the strengths of `[pipe]` too.",
}


class _OwnKeys(FileKeys):
    kp_start: Kp | None = key(None, "Where the stretch starts. Default: the start of the line.")
    kp_end: Kp | None = key(None, "Where it ends. Default: the end of the line.")
    file: str | None = key(None, "A table with a row for each stretch, in place of the two KPs.")
    concrete_thickness: Annotated[float, Quantity("m", "0 mm", "400 mm")] | None = key(
        None, "Changes the outer layer of concrete alone, or adds one."
    )
    concrete_density: Annotated[float, Quantity("kg/m^3", "1000 kg/m^3", "5000 kg/m^3")] | None = key(
        None, "The same for its density."
    )


def _optional(name: str) -> Any:
    kind = PipeKeys.model_fields[name].rebuild_annotation()
    return kind | None, key(None, _MEANINGS.get(name, "As in `[pipe]`."))


if TYPE_CHECKING:
    SectionKeys = _OwnKeys
else:
    SectionKeys = create_model(
        "SectionKeys",
        __base__=_OwnKeys,
        __doc__="A stretch in which the pipe differs from `[pipe]`. What it does not give stays as it is there.",
        **{name: _optional(name) for name in PipeKeys.model_fields},
    )


class _Change(NamedTuple):
    """Keys that have other values between two KPs. `place` says where they were written."""

    kp_start: float
    kp_end: float
    values: dict[str, Any]
    place: str


def build_sections(
    tables: Sequence[SectionKeys], base: PipeKeys, case: Case, context: Context
) -> tuple[PipeStretch, ...]:
    """The stretches that differ from the case's pipe, in order and apart. Neighbours that are alike are one.

    Sections may overlap. Where two give the same key, the one that lies inside the other holds.
    """
    changes = [one for number, keys in enumerate(tables, 1) for one in _changes(keys, f"sections[{number}]", context)]
    _warn_if_astray(changes, case, context)
    changes.sort(key=lambda one: (one.kp_start, -one.kp_end))
    starts, ends = np.array([one[:2] for one in changes]).reshape(-1, 2).T
    found: list[PipeStretch] = []
    for start, end in pairwise(np.union1d(starts, ends).tolist()):
        here = [changes[index] for index in np.flatnonzero((starts <= start) & (ends >= end))]
        local = _pipe(here, base, context) if here else case.pipe
        if found and found[-1].kp_end == start and found[-1].pipe == local:
            found[-1] = found[-1]._replace(kp_end=end)
        elif local != case.pipe:
            found.append(PipeStretch(start, end, local))
    return tuple(found)


def _changes(keys: SectionKeys, place: str, context: Context) -> Iterator[_Change]:
    if keys.file is None:
        if reading := next((name for name in FileKeys.model_fields if name in keys.model_fields_set), None):
            raise context.error(f"{place}.{reading}", "is for a table. Give its `file`, or remove this.")
        if keys.kp_start is None and keys.kp_end is None:
            raise context.error(place, "has no extent. Give kp_start and kp_end, or a `file` that lists them.")
        yield _change(keys, place, context)
        return
    if keys.kp_start is not None or keys.kp_end is not None:
        raise context.error(place, "has both a file and a KP. The file's rows give the KPs, so remove those here.")
    table = context.record(read_sections(context.file(keys.file), keys.options("sections")))
    if not (_values(keys) or keys.columns) and not any(len(cells) > 2 for _, cells in table.rows):
        raise InputError(f"{table.reading.file}: no column gives a property of the pipe, such as Wall thickness (mm).")
    for row, cells in table.rows:
        try:
            change = _change(SectionKeys.model_validate(cells), row, context)
        except ValidationError as error:
            raise InputError(explain(error, SectionKeys, cells, row)) from None
        yield change._replace(values=_values(keys) | change.values)


def _values(keys: SectionKeys) -> dict[str, Any]:
    return {name: value for name, value in keys if value is not None and name in (*PipeKeys.model_fields, *_CONCRETE)}


def _change(keys: SectionKeys, place: str, context: Context) -> _Change:
    # Rounded to a tenth of a millimetre, so that one KP in two units makes one border.
    start = -np.inf if keys.kp_start is None else round(keys.kp_start, 4)
    end = np.inf if keys.kp_end is None else round(keys.kp_end, 4)
    if end <= start:
        raise context.error(place, f"runs from {kp_range(start, end)}. Its end must lie beyond its start.")
    return _Change(start, end, _values(keys), place)


def _warn_if_astray(changes: Sequence[_Change], case: Case, context: Context) -> None:
    """KPs in the wrong unit put every section off the line."""
    if changes and (case.route or case.spans):
        start, end = case.route.kp[[0, -1]] if case.route else (case.spans[0].kp_start, case.spans[-1].kp_end)
        if not any(intervals.reaches(one, start, end) for one in changes):
            places = listing([one.place for one in changes], 2)
            context.warnings.append(f"No section lies within {kp_range(start, end)}. Check the KPs of {places}.")
            for one in changes:
                context.doubt_unit(one.place, one, start, end)


def _pipe(changes: Sequence[_Change], base: PipeKeys, context: Context) -> Pipe:
    """The pipe under changes, of which each comes after those that it lies inside."""
    for outer, inner in combinations(changes, 2):
        clashing = [name for name, value in inner.values.items() if outer.values.get(name, value) != value]
        if clashing and (inner.kp_end > outer.kp_end or outer[:2] == inner[:2]):
            shared = kp_range(inner.kp_start, min(outer.kp_end, inner.kp_end))
            raise context.error(
                inner.place, f"and {outer.place} differ in {clashing[0]} from {shared}. End one where the other starts."
            )
    values: dict[str, Any] = {}
    for one in changes:
        grade = values.get("grade", base.grade)
        # Coatings that are listed here replace the concrete of a longer stretch as well.
        values |= dict.fromkeys(_CONCRETE) if "coatings" in one.values else {}
        # Strengths that were given for another grade are not those of this one.
        values |= (dict.fromkeys(_STRENGTH) if one.values.get("grade", grade) != grade else {}) | one.values
    thickness, density = (values.pop(name, None) for name in _CONCRETE)
    keys, place = base.model_copy(update=values), changes[-1].place
    if thickness is not None or density is not None:
        keys = keys.model_copy(update={"coatings": _with_concrete(keys.coatings, thickness, density, place, context)})
    # What a table's rows assume is stated once for them all.
    made = len(context.assumptions)
    pipe = build_pipe(keys, context, place)
    context.assumptions[made:] = [text.replace(place, "sections", 1) for text in context.assumptions[made:]]
    return pipe


def _with_concrete(
    coatings: Sequence[CoatingKeys], thickness: float | None, density: float | None, place: str, context: Context
) -> tuple[CoatingKeys, ...]:
    layers = list(coatings)
    index = max((number for number, layer in enumerate(layers) if layer.kind == CONCRETE), default=None)
    if thickness == 0:
        return tuple(layer for number, layer in enumerate(layers) if number != index)
    if index is None:
        if thickness is None or density is None:
            raise context.error(place, "adds concrete, so it needs both concrete_thickness and concrete_density.")
        index = sum(layer.kind != MARINE_GROWTH for layer in layers)
        layers.insert(index, CoatingKeys.model_construct(kind=CONCRETE, thickness=thickness, density=density))
    sizes = {"thickness": thickness or layers[index].thickness, "density": density or layers[index].density}
    layers[index] = layers[index].model_copy(update=sizes)
    return tuple(layers)
