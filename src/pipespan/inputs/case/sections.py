"""[[sections]]: what differs from [pipe] along a stretch."""

from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from pydantic import create_model

from pipespan.inputs.case.context import Context
from pipespan.inputs.case.keys import REQUIRED, Kp, Table, key
from pipespan.inputs.case.pipe import PipeKeys, build_pipe
from pipespan.model.pipe import Pipe, PipeStretch
from pipespan.wording import kp_range

_STRENGTH = ("grade", "smys", "smts")
_MEANINGS = {
    "coatings": "They replace the whole list of [pipe]; `[]` is bare steel.",
    "grade": "It replaces the strengths of [pipe] too.",
}


class _Extent(Table):
    kp_start: Kp = key(REQUIRED, "Where the stretch starts.")
    kp_end: Kp = key(REQUIRED, "Where it ends.")


def _optional(name: str) -> Any:
    kind = PipeKeys.model_fields[name].rebuild_annotation()
    return kind | None, key(None, _MEANINGS.get(name, "As in [pipe]."))


if TYPE_CHECKING:
    SectionKeys = _Extent
else:
    SectionKeys = create_model(
        "SectionKeys",
        __base__=_Extent,
        __doc__="A stretch in which the pipe differs from [pipe]. What it does not give stays as it is there.",
        **{name: _optional(name) for name in PipeKeys.model_fields},
    )


class Change(NamedTuple):
    """Keys of [pipe] that have other values between two KPs. `place` says where they were written."""

    kp_start: float
    kp_end: float
    values: dict[str, Any]
    place: str


def changes_of(tables: Sequence[SectionKeys]) -> list[Change]:
    """The changes that [[sections]] gives."""
    return [
        Change(
            keys.kp_start,
            keys.kp_end,
            {name: value for name, value in keys if name in PipeKeys.model_fields and value is not None},
            f"sections[{number}]",
        )
        for number, keys in enumerate(tables, 1)
    ]


def build_sections(changes: Sequence[Change], base: PipeKeys, pipe: Pipe, context: Context) -> tuple[PipeStretch, ...]:
    """The stretches that differ from `pipe`, in order and apart. Neighbours that are alike are one.

    Sections may overlap. Where two give the same key, the one that lies inside the other holds.
    """
    # Rounded to a tenth of a millimetre, so that one KP in two units makes one border.
    changes = [one._replace(kp_start=round(one.kp_start, 4), kp_end=round(one.kp_end, 4)) for one in changes]
    for one in changes:
        if one.kp_end <= one.kp_start:
            raise context.error(one.place, f"runs from {kp_range(*one[:2])}. Its end must lie beyond its start.")
    changes.sort(key=lambda one: one.kp_start - one.kp_end)
    starts, ends = np.array([one[:2] for one in changes]).reshape(-1, 2).T
    found: list[PipeStretch] = []
    for start, end in pairwise(np.union1d(starts, ends).tolist()):
        here = [changes[index] for index in np.flatnonzero((starts <= start) & (ends >= end))]
        local = _pipe(here, base, context) if here else pipe
        if found and found[-1].kp_end == start and found[-1].pipe == local:
            found[-1] = found[-1]._replace(kp_end=end)
        elif local != pipe:
            found.append(PipeStretch(start, end, local))
    return tuple(found)


def _pipe(changes: Sequence[Change], base: PipeKeys, context: Context) -> Pipe:
    """The pipe under changes that are in order from the longest to the shortest."""
    for outer, inner in combinations(changes, 2):
        inside = outer.kp_start <= inner.kp_start and inner.kp_end <= outer.kp_end and outer[:2] != inner[:2]
        clashing = [name for name, value in inner.values.items() if outer.values.get(name, value) != value]
        if clashing and not inside:
            shared = kp_range(max(outer.kp_start, inner.kp_start), min(outer.kp_end, inner.kp_end))
            raise context.error(
                inner.place,
                f"and {outer.place} give different values of {clashing[0]} from {shared}. Make them meet.",
            )
    keys = base
    for one in changes:
        # Strengths that were given for another grade are not those of this one.
        cleared = dict.fromkeys(_STRENGTH) if "grade" in one.values else {}
        keys = keys.model_copy(update=cleared | one.values)
    return build_pipe(keys, context, changes[-1].place)
