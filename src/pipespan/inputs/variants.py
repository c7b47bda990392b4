"""Makes a case that a program changed with `dataclasses.replace` equal to the file, edited in the same way.

Much of the model follows from other keys when a case is read: a span's depth from the sea's, the strengths from the
grade. So each replaced field that has a key is written into the file's data, and the case is read again. What has no
key is taken as it is, unless something else would have had to follow it, which is an error.
"""

import math
from collections.abc import Iterator, Mapping
from copy import deepcopy
from dataclasses import fields, is_dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np
from pydantic import BaseModel

from pipespan.errors import InputError
from pipespan.inputs.case.context import Context
from pipespan.inputs.case.keys import Quantity
from pipespan.inputs.case.root import CaseKeys
from pipespan.inputs.case.spans import SpanKeys
from pipespan.inputs.changes import SURVEYED, Edit, Place, apply_edits, described, keys_of, parts_of, place_name
from pipespan.inputs.load import Origin, origin_of, read_case, with_origin
from pipespan.model.case import Case
from pipespan.model.phase import AlongKp

_ABSENT: Any = object()
# Steps of the model that the file spells otherwise. The first is the step before.
_IN_THE_FILE: Mapping[tuple[str, Any], tuple[str, ...]] = {
    ("", "soils"): ("soil",),
    ("", "units"): ("report", "units"),
    ("", "document"): ("report",),
    ("coefficients", "overrides"): (),
    ("metocean", "states"): (),
    **{("states", years): (f"{years}-year",) for years in (1, 10, 100)},
}
# Parts of the model that hold their own copy of another part, or values worked out from it.
_FOLLOWERS = {
    "pipe": ("sections",),
    "sections": ("stability", "wall"),
    "metocean": ("stability", "wall", "fatigue"),
    "soils": ("stability",),
    "route": ("stability", "wall"),
    "spans": ("stability", "wall"),
}
# Fields that only say where another field came from, with that other field.
_SOURCES = {
    ("fatigue", "curve_name"): "curve",
    ("risk", "mean"): "parameters",
    ("risk", "standard_deviation"): "parameters",
    ("risk", "cost"): "business",
    ("risk", "downtime"): "business",
    ("stability", "profile"): "stretches",
    ("wall", "velocity_constant"): "greatest_velocity",
}
# Other parts refer to an item by these, so a new one is taken as it is.
_NAMES = ("name", "id")


class _Difference(NamedTuple):
    """An item of a list is counted as in the case that was read. Either value may be absent."""

    place: Place
    old: Any
    new: Any


def reconciled(case: Case) -> Case:
    """The case, with all that follows from its replaced fields brought up to date. Raises InputError otherwise."""
    origin = origin_of(case)
    if origin is None:
        return case
    replaced = replace(case, provenance=origin.case.provenance)
    differences = list(_differences(origin.case, replaced, ()))
    if not differences:
        return case
    keys = CaseKeys.model_validate(origin.data)
    edits = {one.place: _edit(one, keys, origin) for one in differences}
    if case.phases and (first := _sources(origin.case.phases, case.phases)[0]):
        # The phase that now comes first holds the lay tension, which the file would refuse in a later phase of a route.
        edits["phases", first, "effective_axial_force"] = None
    direct = [one for one in differences if edits[one.place] is None]
    for one in direct:
        _require_no_follower(one, differences, case)
    _require_surveyed_phase(case)
    fresh = _read_again(origin, [edit for edit in edits.values() if edit])
    merged = _merged(origin.case, replaced, fresh.case, ())
    by_program = dict.fromkeys(f"{place_name(one.place[:1])} replaced in Python" for one in direct)
    provenance = replace(fresh.case.provenance, changes=(*fresh.case.provenance.changes, *by_program))
    return with_origin(replace(merged, provenance=provenance), fresh)


def _parts(value: Any) -> dict[Any, Any] | None:
    """The fields of a dataclass, or the entries of a mapping. Anything else is taken whole."""
    if is_dataclass(value) and not isinstance(value, AlongKp):
        return {field.name: getattr(value, field.name) for field in fields(value) if field.init}
    return dict(value) if isinstance(value, Mapping) else None


def _alike(old: Any, new: Any) -> bool:
    return _parts(old) is not None and (type(old) is type(new) or all(isinstance(one, Mapping) for one in (old, new)))


def _are_lists(old: Any, new: Any) -> bool:
    return all(isinstance(one, tuple | list) and all(map(is_dataclass, one)) for one in (old, new))


def _sources(old: Any, new: Any) -> list[int | None]:
    """Which old item each new one was made from: that of the same name, or else the one in its place."""

    def label(item: Any) -> Any:
        return next((getattr(item, name) for name in _NAMES if isinstance(getattr(item, name, None), str)), id(item))

    index = {label(item): number for number, item in enumerate(old)}
    found = [index.get(label(item)) for item in new]
    taken = set(found)
    free = len(old) == len(new)
    return [place if one is None and free and place not in taken else one for place, one in enumerate(found)]


def _differences(old: Any, new: Any, place: Place) -> Iterator[_Difference]:
    if old is new:
        return
    if _alike(old, new):
        before, after = _parts(old) or {}, _parts(new) or {}
        for name in before | after:
            yield from _differences(before.get(name, _ABSENT), after.get(name, _ABSENT), (*place, name))
    elif _are_lists(old, new):
        sources = _sources(old, new)
        if sources != list(range(len(old))):
            yield _Difference(place, old, new)
        for source, item in zip(sources, new, strict=True):
            if source is not None:
                yield from _differences(old[source], item, (*place, source))
    elif not _equal(old, new):
        yield _Difference(place, old, new)


def _equal(old: Any, new: Any) -> bool:
    if isinstance(old, np.ndarray) or isinstance(new, np.ndarray):
        return np.array_equal(old, new, equal_nan=np.asarray(old).dtype.kind == np.asarray(new).dtype.kind == "f")
    if isinstance(old, tuple) and isinstance(new, tuple):
        return len(old) == len(new) and all(map(_equal, old, new))
    return bool(old == new or (old != old and new != new))


def _edit(difference: _Difference, keys: CaseKeys, origin: Origin) -> Edit | None:
    """The edit to the file that makes the same change, if there is one."""
    (place, old, new), name = difference, difference.place[-1]
    if name in _NAMES or new is _ABSENT or not isinstance(new, str | int | float | np.generic | AlongKp | None):
        return None
    if place[0] == "spans" and len(place) == 3 and name in SpanKeys.model_fields and isinstance(place[1], int):
        return Edit((SURVEYED, origin.case.spans[place[1]].id, name), _as_typed(new, SpanKeys, str(name)))
    steps = _in_the_file(place)
    if steps[0] == "coefficients":
        return Edit(steps, _as_typed(new, None, ""))
    table: Any = keys
    data: Any = origin.data
    found: list[str | int] = []
    for step in steps[:-1]:
        if isinstance(step, int):
            if not isinstance(table, tuple) or step >= len(table):
                return None
            table = table[step]
            # One table may stand for a list of one.
            found, data = ([*found, step], data[step]) if isinstance(data, list) else (found, data)
        else:
            table = _value_of(table, step)
            found, data = [*found, step], data.get(step) if isinstance(data, Mapping) else None
    given = _value_of(table, steps[-1])
    if name == "storm" and given is not _ABSENT and isinstance(new, int):
        return Edit((*found, name), f"{new}-year")
    # A key of the same name may mean something else, and then it does not hold the model's value.
    same = given is None or isinstance(old, AlongKp) or (isinstance(given, str | int | float) and _close(given, old))
    if not same or _parts(old) is not None or isinstance(old, tuple | np.ndarray) or new in (math.inf, -math.inf):
        return None
    return Edit((*found, steps[-1]), _as_typed(new, type(table), str(steps[-1])))


def _in_the_file(place: Place) -> Place:
    steps: list[str | int] = []
    before = ""
    for step in place:
        steps += _IN_THE_FILE.get((before, step), (step,))
        before = step if isinstance(step, str) else before
    return tuple(steps)


def _value_of(table: Any, key: str | int) -> Any:
    names = {field.alias or name: name for name, field in getattr(type(table), "model_fields", {}).items()}
    return getattr(table, names[key]) if key in names else _ABSENT


def _close(given: Any, old: Any) -> bool:
    return math.isclose(given, old) if isinstance(given, float) and isinstance(old, float) else bool(given == old)


def _as_typed(value: Any, table: type[BaseModel] | None, key: str) -> Any:
    """An SI value as it would be written in the file."""
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, AlongKp):
        points = zip(value.kp, value.values, strict=True)
        return [{"kp": f"{float(kp)!r} m", "value": _as_typed(one, table, key)} for kp, one in points]
    field = keys_of(table)[key] if table else None
    parts = [*field.metadata, *parts_of(field.annotation)] if field else []
    unit = next((part.unit for part in parts if isinstance(part, Quantity)), None)
    return f"{float(value)!r} {unit}" if unit and isinstance(value, int | float) else value


def _require_no_follower(difference: _Difference, differences: list[_Difference], case: Case) -> None:
    place, old, new = difference
    root, others = str(place[0]), [one.place for one in differences]
    follower = _SOURCES.get((root, str(place[-1])))
    if follower and not any(other[: len(place)] == (*place[:-1], follower) for other in others):
        raise _refusal(case, place, follower)
    # With fewer spans, the checks that were placed for all of them still cover those that are left.
    if place == ("spans",) and _are_lists(old, new) and None not in _sources(old, new):
        return
    if root == "spans" and place[-1] == "id":
        return
    for follower in _FOLLOWERS.get(root, ()):
        if getattr(case, follower, None) and not any(other[0] == follower for other in others):
            raise _refusal(case, place, follower)


def _require_surveyed_phase(case: Case) -> None:
    for surveyed in (case.surveys, case.route.listing if case.route else None):
        if surveyed and all(phase.name != surveyed.phase for phase in case.phases):
            raise case.refusal(
                f'phases no longer has "{surveyed.phase}", in which the survey was made. Keep that phase, or change '
                "the phases in the file."
            )


def _refusal(case: Case, place: Place, follower: str) -> InputError:
    return case.refusal(
        f"{place_name(place)} cannot be replaced in this way, since {follower} was worked out from it when the case "
        'was read. Change it as the file is read, as in load_case(path, changes={"sea.depth": "25 m"}).'
    )


class _Remembered(Context):
    """Reads copies of the tables as they were when the case was first read."""

    def __init__(self, origin: Origin, scratch: Path) -> None:
        super().__init__(origin.case.provenance.path or Path())
        self.contents, self.scratch = origin.tables, scratch
        self.warnings += origin.warnings

    def file(self, name: str) -> Path:
        path = super().file(name)
        if name in self.contents:
            path = self.files[name] = self.scratch / str(list(self.contents).index(name)) / path.name
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(self.contents[name])
        return path


def _read_again(origin: Origin, edits: list[Edit]) -> Origin:
    if not edits:
        return origin
    data, earlier, every = deepcopy(origin.data), origin.case.provenance, (*origin.edits, *edits)
    apply_edits(data, edits)
    changes = (*earlier.changes, *(described(place_name(place), value) for place, value in edits))
    with TemporaryDirectory() as scratch:
        case = read_case(data, every, changes, _Remembered(origin, Path(scratch)))
    case = replace(case, provenance=replace(case.provenance, files=earlier.files, inputs=earlier.inputs))
    return origin._replace(case=case, data=data, edits=every)


def _merged(old: Any, new: Any, fresh: Any, place: Place) -> Any:
    """What the program replaced, and for all the rest what has been read again."""
    if not any(True for _ in _differences(old, new, place)):
        return fresh
    if _alike(old, new) and _alike(old, fresh):
        before, after, again = _parts(old) or {}, _parts(new) or {}, _parts(fresh) or {}
        parts = {
            name: _merged(before.get(name, _ABSENT), after.get(name, _ABSENT), again.get(name, _ABSENT), (*place, name))
            for name in after | again
        }
        kept = {name: value for name, value in parts.items() if value is not _ABSENT}
        return kept if isinstance(new, Mapping) else replace(new, **kept)
    if _are_lists(old, new) and _are_lists(old, fresh):
        return _merged_list(old, new, fresh, place)
    return new


def _merged_list(old: Any, new: Any, fresh: Any, place: Place) -> tuple[Any, ...]:
    again = dict(zip(_sources(old, fresh), fresh, strict=True))
    sources = _sources(old, new)
    if None in again or len(again) != len(old):
        raise _unclear(place)
    pairs = list(zip(sources, new, strict=True))
    if None in sources:
        # A new item was probably copied from an old one, along with values that have since been worked out afresh.
        own = {
            one.place
            for source, item in pairs
            if source is not None
            for one in _differences(old[source], item, (source,))
        }
        if any(
            one.place not in own
            for number, item in enumerate(old)
            for one in _differences(item, again[number], (number,))
        ):
            raise _unclear(place)
    merged = [
        item if source is None else _merged(old[source], item, again[source], (*place, source))
        for source, item in pairs
    ]
    return tuple(sorted(merged, key=lambda span: span.kp_start) if place == ("spans",) else merged)


def _unclear(place: Place) -> InputError:
    return InputError(
        f"{place_name(place)} was replaced together with a value that it follows from, so it is unclear which holds. "
        'Change that value as the file is read, as in load_case(path, changes={"sea.depth": "25 m"}).'
    )
