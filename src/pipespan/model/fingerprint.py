"""A hash of the case as it was analysed, which a file's hash is not once a design or a script has changed it."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass

import numpy as np

from pipespan.model.case import Case

# These change no result.
_LABELS = ("title", "units", "document", "provenance")


def fingerprint(case: Case) -> str:
    """The SHA-256 of every value in the model. It is the same however the values were written, and in whatever unit."""
    values = {field.name: getattr(case, field.name) for field in fields(case) if field.name not in _LABELS}
    return hashlib.sha256("\n".join(_words(values)).encode()).hexdigest()


def _words(value: object) -> Iterator[str]:
    if isinstance(value, float | int) and not isinstance(value, bool):
        # A change of unit disturbs the last digits.
        yield f"{value:z.10g}"
    elif isinstance(value, np.ndarray) and value.dtype.kind == "f":
        mantissa, exponent = np.frexp(value)
        rounded = np.ldexp(np.round(mantissa * 2.0**34), exponent - 34) + 0.0
        yield f"{value.shape} {hashlib.sha256(rounded.astype('<f8').tobytes()).hexdigest()}"
    elif is_dataclass(value):
        yield from _words({field.name: getattr(value, field.name) for field in fields(value)})
    elif isinstance(value, Mapping):
        yield from _words([(str(key), value[key]) for key in sorted(value, key=str) if value[key] is not None])
    elif isinstance(value, set | frozenset):
        yield from _words(sorted(value, key=str))
    elif isinstance(value, tuple | list | np.ndarray):
        yield f"[{len(value)}"
        for item in value:
            yield from _words(item)
    else:
        yield repr(value)
