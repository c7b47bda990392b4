"""Reads a case file into the model."""

import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import BaseModel, ValidationError

from pipespan.errors import InputError
from pipespan.inputs.case.context import Context
from pipespan.inputs.case.root import CaseKeys, build_case
from pipespan.inputs.changes import SURVEYED, Edit, apply_edits, described, edits_for
from pipespan.inputs.messages import as_written, explain
from pipespan.inputs.text import guess_warnings, read_text
from pipespan.model.case import Case, Provenance
from pipespan.wording import listing


class Origin(NamedTuple):
    """What it takes to read a case again with other values, even if its files have since moved or changed.

    `data` is the case file's content after the `edits`, and `tables` holds the content of each file that it names.
    `warnings` are those about the case file's own text.
    """

    case: Case
    data: dict[str, Any]
    edits: tuple[Edit, ...]
    tables: Mapping[str, bytes]
    warnings: tuple[str, ...]


def load_case(path: str | PathLike[str], changes: Mapping[str, object] | None = None) -> Case:
    """The pipeline that a case file describes. Raises InputError, whose message names the place and the cure.

    `changes` gives keys other values, as if the file had been edited: {"sea.depth": "25 m"}. None removes a key.
    """
    file = Path(path)
    if not isinstance(changes, Mapping | None):
        raise InputError('changes must give each key its value, as in {"sea.depth": "25 m"}.')
    data, edits = _parse(read_text(file), file.name), list[Edit]()
    for key, value in (changes or {}).items():
        found = edits_for(key, value, data)
        apply_edits(data, found)
        edits += found
    context = Context(file)
    context.warnings += (guesses := guess_warnings(file))
    case = read_case(data, edits, tuple(described(*change) for change in (changes or {}).items()), context)
    inputs = tuple(found.absolute() for found in context.files.values())
    case = replace(case, provenance=replace(case.provenance, files=context.hashes(), inputs=inputs))
    tables = {name: found.read_bytes() for name, found in context.files.items() if found != file}
    return with_origin(case, Origin(case, data, tuple(edits), tables, tuple(guesses)))


def read_case(data: dict[str, Any], edits: Sequence[Edit], changes: tuple[str, ...], context: Context) -> Case:
    """The case in a file's data, to which the `edits` have been applied. `changes` says what they are, in words."""
    context.span_edits = [(str(place[1]), str(place[2]), value) for place, value in edits if place[0] == SURVEYED]
    try:
        keys = _validated(data, context.path.name)
        case = build_case(keys, context)
    except InputError as error:
        if not changes:
            raise
        raise InputError(f"{error}\nThe case was read with these changes: {listing(changes)}.") from None
    provenance = Provenance(
        path=context.path,
        entries=tuple(_entries(data, "")),
        assumptions=tuple(dict.fromkeys([*_defaults(keys, ""), *context.assumptions])),
        warnings=tuple(context.warnings),
        tables=tuple(context.tables),
        doubtful_keys=tuple(context.doubts),
        changes=changes,
    )
    return replace(case, provenance=provenance)


def origin_of(case: Case) -> Origin | None:
    """The case as it was read, unless it was built in Python."""
    return case.provenance.origin if isinstance(case.provenance.origin, Origin) else None


def with_origin(case: Case, origin: Origin | None) -> Case:
    """The same case with another origin, or with none."""
    return replace(case, provenance=replace(case.provenance, origin=origin))


def _validated(data: dict[str, Any], name: str) -> CaseKeys:
    try:
        return CaseKeys.model_validate(data)
    except ValidationError as error:
        raise InputError(explain(error, CaseKeys, data, name)) from None


def _parse(text: str, name: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(f"{name}: is nested too deeply to be a case file.") from None
    except ValueError as error:
        cure = 'A value with a unit goes in straight quotes, as in length = "30 m", and a key stands once in its table.'
        if "\\" in text:
            cure += " Write paths with / in place of \\."
        raise InputError(f"{name}: is not valid TOML: {error}. {cure}") from None


def _defaults(table: BaseModel, place: str) -> Iterator[str]:
    """The defaults that the schema applied. One that applies to several items of a list is stated once."""
    for name, field in type(table).model_fields.items():
        value, here = getattr(table, name), f"{place}{field.alias or name}"
        inner = [item for item in (value if isinstance(value, tuple) else (value,)) if isinstance(item, BaseModel)]
        for item in inner:
            yield from _defaults(item, f"{here}.")
        if not inner and name not in table.model_fields_set and field.default not in (None, (), {}):
            yield f"{here} = {as_written(field.default)} (default)"


def _entries(value: object, place: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, dict):
        for name, item in value.items():
            yield from _entries(item, f"{place}.{name}" if place else name)
    elif isinstance(value, list) and value and all(isinstance(item, dict) for item in value):
        for number, item in enumerate(value, 1):
            yield from _entries(item, f"{place}[{number}]")
    else:
        yield place, value if isinstance(value, str) else as_written(value)
