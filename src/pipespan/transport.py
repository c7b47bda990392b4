"""Pickles results for another process, several times as fast as pickle alone does their many small parts."""

import dataclasses
import io
import math
import pickle
from collections.abc import Callable
from functools import cache
from operator import attrgetter
from typing import Any

import numpy as np


class Parcel:
    """Pickled content, which arrives in another process as the content itself."""

    def __init__(self, pickled: bytes) -> None:
        self._pickled = pickled

    def __reduce__(self) -> tuple[Callable[[bytes], Any], tuple[bytes]]:
        return pickle.loads, (self._pickled,)


def parcel(content: object, most_parts: float = math.inf) -> Parcel | None:
    """The content, ready to send. None if it holds more objects than `most_parts`, or needs more than pickle can do."""
    file = io.BytesIO()
    try:
        _Pickler(file, most_parts).dump(content)
    except (pickle.PicklingError, AttributeError, TypeError):
        return None
    return Parcel(file.getvalue())


class _Pickler(pickle.Pickler):
    def __init__(self, file: io.BytesIO, room: float) -> None:
        # Protocol 5 would leave a buffer and a view beside each array that arrives.
        super().__init__(file, protocol=4)
        self._room = room

    def reducer_override(self, part: Any) -> Any:
        self._room -= 1
        if self._room < 0:
            raise pickle.PicklingError
        kind: Any = type(part)
        if kind is np.ndarray and part.ndim == 1 and part.dtype.kind == "f":
            return _floats, (part.tobytes(), part.dtype.char)
        arguments = _arguments_of(kind)
        return (kind, arguments(part)) if arguments else NotImplemented


def _floats(content: bytes, code: str) -> Any:
    return np.frombuffer(content, code).copy()


@cache
def _arguments_of(kind: Any) -> Callable[[Any], tuple[Any, ...]] | None:
    """What reads the arguments that make such an object again, for a plain dataclass with slots."""
    if not dataclasses.is_dataclass(kind) or "__slots__" not in vars(kind) or hasattr(kind, "__post_init__"):
        return None
    fields = dataclasses.fields(kind)
    plain = len(fields) > 1 and all(field.init and not field.kw_only for field in fields)
    return attrgetter(*(field.name for field in fields)) if plain else None
