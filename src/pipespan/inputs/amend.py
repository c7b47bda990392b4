"""A copy of the user's case file with the supports or the concrete of a design written into it."""

import os
from collections.abc import Mapping, MutableMapping, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

import tomlkit

from pipespan.errors import InputError
from pipespan.inputs.changes import SURVEYED, apply_edits, place_name
from pipespan.inputs.designed_sections import concrete_sections, without_concrete
from pipespan.inputs.load import origin_of
from pipespan.inputs.text import read_text
from pipespan.model.case import Case
from pipespan.model.layout import Support
from pipespan.results.stability import Concrete

# A name may happen to read like that of a file.
_LABELS = frozenset({"title", "name", "id", "sheet", "columns", "fitted_in", "foundation"})
# The unit in which each quantity of a support is written, and its size in SI.
_SUPPORT_UNITS: Mapping[str, tuple[str, float]] = {
    **dict.fromkeys(("kp", "height", "width", "length"), ("m", 1.0)),
    "lift": ("mm", 1e-3),
    "allowed_sideways_force": ("kN", 1e3),
    **dict.fromkeys(("stiffness", "lateral_stiffness", "axial_stiffness"), ("kN/m", 1e3)),
}


def amended_case_text(
    case: Case,
    target: Path,
    supports: Sequence[Support],
    *,
    replace: bool = False,
    drop: Sequence[str] = (),
    concrete: Sequence[Concrete] = (),
) -> str:
    """The text of the case's file, comments and all, with `supports` added, or in place of its own with `replace`.

    The `concrete` of a design is added as sections. Any changes with which the case was read are written in.
    The top-level tables in `drop` are left out, and the files that the case names are found from `target`'s folder.
    Raises InputError if `target` is the case file or one that it reads.
    """
    source = _source(case, target)
    document = tomlkit.parse(read_text(source).replace("\r\n", "\n"))
    edits = origin.edits if (origin := origin_of(case)) else ()
    for place, _ in edits:
        if place[0] == SURVEYED:
            raise case.refusal(f"{place_name(place)} cannot be written into a case file. Edit the survey's table.")
    apply_edits(document, edits)
    for name in (*drop, *(["supports"] if replace else [])):
        document.pop(name, None)
    _repoint(document, {name: _seen_from(target, source, name) for name, _ in case.provenance.files})
    # Only an array of tables can be continued at the file's end, so supports in any other form are written again.
    kept: list[Any] = []
    if supports and "supports" in document and not isinstance(document["supports"], tomlkit.items.AoT):
        written = document.pop("supports").unwrap()
        kept = written if isinstance(written, list) else [written]
    added = tomlkit.dumps({"supports": [*kept, *map(_table, supports)]}) if supports else ""
    if concrete:
        own = without_concrete(document.pop("sections").unwrap()) if "sections" in document else []
        added += tomlkit.dumps({"sections": [*own, *concrete_sections(case, concrete)]})
    return f"{tomlkit.dumps(document).rstrip()}\n\n{added}".rstrip() + "\n"


def _source(case: Case, target: Path) -> Path:
    source = case.provenance.path
    if source is None:
        raise InputError("The case was not read from a file, so there is no file to add the design to.")
    for path in (source, *(_beside(source, name) for name, _ in case.provenance.files)):
        if target.exists() and path.exists() and target.samefile(path):
            raise InputError(f"{target}: is an input of this design, and is never overwritten. Write to another place.")
    return source


def _beside(source: Path, name: str) -> Path:
    return source.parent / name.replace("\\", "/")


def _seen_from(target: Path, source: Path, name: str) -> str:
    if Path(name).is_absolute():
        return name
    path = _beside(source, name)
    path = path.parent.resolve() / path.name
    try:
        return Path(os.path.relpath(path, target.parent.resolve())).as_posix()
    except ValueError:
        # On Windows no relative path leads to another drive.
        return path.as_posix()


def _repoint(value: object, paths: Mapping[str, str]) -> None:
    if isinstance(value, MutableMapping):
        for name, item in list(value.items()):
            if name in _LABELS:
                continue
            if isinstance(item, str) and paths.get(item, item) != item:
                value[name] = paths[item]
            else:
                _repoint(item, paths)
    elif isinstance(value, list):
        for item in value:
            _repoint(item, paths)


def _table(support: Support) -> dict[str, object]:
    """Every key that is not at its default."""
    table: dict[str, object] = {}
    for field in fields(support):
        value, unit = getattr(support, field.name), _SUPPORT_UNITS.get(field.name)
        if value != field.default:
            table[field.name] = f"{value / unit[1]:.12g} {unit[0]}" if unit else value
    return table
