"""Changes to a case by the names of its keys, such as "phases.operation.temperature", as if the file were edited."""

import os
import re
import tomllib
from collections.abc import Iterator, Mapping, MutableMapping, Sequence
from typing import Any, NamedTuple, get_args, get_origin

from pydantic import BaseModel

from pipespan.errors import InputError
from pipespan.inputs.case.context import suggestion
from pipespan.inputs.case.root import CaseKeys
from pipespan.inputs.case.sea import StateKeys, ZoneKeys
from pipespan.inputs.messages import as_written, table_in

# The way to a value in the file's data. An item of a list is counted from 0.
Place = tuple[str | int, ...]
# The first step of an edit to spans that a table holds. The second is a span's id, or is empty for all.
SURVEYED = "<surveyed>"

# What an item is called where the file gives it no name.
_DEFAULT_NAMES = {"supports": "S{}", "crossed": "C{}"}
_NAMING_KEYS = ("name", "id", "kind", "type")


class Edit(NamedTuple):
    """A value for one place. None removes the key."""

    place: Place
    value: Any


class Typed(str):
    """A value from the command line, where text needs no quotes. The key says whether it is text."""


def edits_for(key: str, value: object, data: Mapping[str, Any]) -> list[Edit]:
    """The edits that give a key a value. A name that leaves out the item of a list stands for every item."""
    if not isinstance(key, str):
        raise InputError(f'{key!r} is not the name of a key. Write it as text, such as "sea.depth".')
    steps = _steps(key.strip())
    if "survey" in data and steps[0] == "spans" and len(steps) > 1 and all(isinstance(step, str) for step in steps):
        return [Edit((SURVEYED, ".".join(map(str, steps[1:-1])), steps[-1]), _plain(value, False))]
    try:
        found = list(_in_table(steps, data, CaseKeys, ()))
    except _Unknown as error:
        raise InputError(f"{key} cannot be changed: {error}") from None
    return [Edit(place, _plain(value, is_text)) for place, is_text in found]


def apply_edits(data: MutableMapping[str, Any], edits: Sequence[Edit]) -> None:
    """Edit the data of a case file, which may be plain or a tomlkit document."""
    for place, value in edits:
        if place[0] != SURVEYED:
            _put(data, place, value)


def described(key: str, value: object) -> str:
    """A change in words, for the reader of the results."""
    plain = _plain(value, False)
    return f"{key} left out" if plain is None else f"{key} = {as_written(plain)}"


def place_name(place: Place) -> str:
    """The name by which a user would change the value.

    >>> place_name(("phases", 1, "pressure")), place_name((SURVEYED, "FS1", "gap"))
    ('phases[2].pressure', 'spans.FS1.gap')
    """
    steps = ("spans", *filter(None, place[1:])) if place[0] == SURVEYED else place
    return "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in steps)[1:]


def keys_of(table: type[BaseModel]) -> dict[str, Any]:
    """A table's fields, under their names in the file."""
    return {field.alias or name: field for name, field in table.model_fields.items()}


def parts_of(annotation: object) -> Iterator[object]:
    """All that an annotation is made of."""
    yield annotation
    for part in get_args(annotation):
        yield from parts_of(part)


class _Unknown(Exception):
    """A name that leads nowhere. The message is a sentence with the cure."""


def _steps(key: str) -> list[str | int]:
    steps: list[str | int] = []
    for word in key.split("."):
        numbered = re.fullmatch(r"(.+)\[(\d{1,9})\]", word)
        steps += [numbered[1], int(numbered[2]) - 1] if numbered else [word]
    return steps


def _in_table(
    steps: Sequence[str | int], node: Any, table: type[BaseModel], place: Place
) -> Iterator[tuple[Place, bool]]:
    """Each place that the steps lead to from a table, and whether the key there holds text."""
    keys, (name, *rest), given = keys_of(table), steps, node if isinstance(node, Mapping) else {}
    if name not in _names_in(table):
        raise _Unknown(f'"{name}" is not a key. {suggestion(str(name), _names_in(table))}')
    if name not in keys:
        for state in (key for key in keys if key in given and table_in(keys[key].annotation) is StateKeys):
            yield from _in_table(steps, given[state], StateKeys, (*place, state))
        return
    annotation, here = keys[str(name)].annotation, (*place, name)
    parts, inner = list(parts_of(annotation)), table_in(annotation)
    origins = {get_origin(part) for part in parts}
    if not rest:
        yield here, str in parts and float not in parts and not origins & {tuple, list, dict}
    elif inner and tuple in origins:
        yield from _in_list(rest, given.get(name), inner, here)
    elif inner and isinstance(rest[0], str):
        yield from _in_table(rest, given.get(name), inner, here)
    elif dict in origins and all(isinstance(step, str) for step in rest):
        yield (*here, ".".join(map(str, rest))), Any not in parts and float not in parts
    else:
        raise _Unknown(f"{place_name(here)} has no parts. Give its whole value.")


def _in_list(
    steps: Sequence[str | int], node: Any, table: type[BaseModel], place: Place
) -> Iterator[tuple[Place, bool]]:
    items = node if isinstance(node, list) else [node] if isinstance(node, Mapping) else []
    names = [_name_of(item, str(place[-1]), number) for number, item in enumerate(items, 1)]
    chosen, rest = _chosen(steps, names, _names_in(table), place_name(place))
    for index in chosen:
        # One table may stand for a list of one, and stays as it is written.
        here = place if index == 0 and rest and not isinstance(node, list) else (*place, index)
        item = items[index] if index < len(items) else None
        yield from _in_table(rest, item, table, here) if rest else [(here, False)]


def _chosen(
    steps: Sequence[str | int], names: Sequence[str], keys: Sequence[str], where: str
) -> tuple[Sequence[int], Sequence[str | int]]:
    """The items that the steps name, and the steps that are left. The number after the last adds an item."""
    first = steps[0]
    if isinstance(first, int):
        if not 0 <= first <= len(names):
            raise _Unknown(f"{where} has {len(names)} in all, counted from 1.")
        return [first], steps[1:]
    # A name may hold full stops itself.
    for length in range(len(steps), 0, -1):
        name, rest = ".".join(map(str, steps[:length])), steps[length:]
        if name in names and (rest or name not in keys):
            if names.count(name) > 1:
                raise _Unknown(f'{where} has several called "{name}". Name one by its number, as in {where}[2].')
            return [names.index(name)], rest
    if first in keys:
        return range(len(names) or 1), steps
    hint = suggestion(first, [*names[:2000], *keys] if len(steps) == 1 else names[:2000])
    raise _Unknown(f'{where} has no "{first}". {hint[:300]}')


def _name_of(item: Any, listed_in: str, number: int) -> str:
    given = (item[key] for key in _NAMING_KEYS if isinstance(item, Mapping) and key in item)
    return str(next(given, _DEFAULT_NAMES.get(listed_in, "{}").format(number))).strip()


def _names_in(table: type[BaseModel]) -> list[str]:
    """In a zone, the key of a sea state stands for that key in every state."""
    return [*keys_of(table), *(keys_of(StateKeys) if table is ZoneKeys else ())]


def _plain(value: object, is_text: bool) -> Any:
    """The value as a TOML reader would give it."""
    if isinstance(value, Typed):
        return _from_command_line(value.strip(), is_text)
    if isinstance(value, Mapping):
        return {str(key): _plain(item, False) for key, item in value.items() if item is not None}
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(item, False) for item in value]
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _from_command_line(text: str, is_text: bool) -> Any:
    """
    >>> [_from_command_line(text, False) for text in ("25 m", ".5", "true", '["f101"]', "")]
    ['25 m', 0.5, True, ['f101'], None]
    """
    try:
        (value,) = tomllib.loads(f"value = {text}").values()
    except (ValueError, RecursionError):
        value = float(text) if re.fullmatch(r"[+-]?(\.\d+|\d+\.)", text, re.ASCII) else text or None
    return text if is_text and not isinstance(value, str | None) else value


def _put(node: Any, place: Place, value: Any) -> None:
    step, rest = place[0], place[1:]
    there = step < len(node) if isinstance(step, int) else step in node
    if value is None and not there:
        return
    if isinstance(step, int) and not there:
        node.append({})
    if not rest:
        if value is None:
            del node[step]
        else:
            node[step] = _plain(value, False)
        return
    inner = node[step] if there else None
    if isinstance(rest[0], int) and not isinstance(inner, list):
        node[step] = [dict(inner)] if isinstance(inner, Mapping) else []
    elif isinstance(rest[0], str) and not isinstance(inner, Mapping):
        node[step] = {}
    _put(node[step], rest, value)
