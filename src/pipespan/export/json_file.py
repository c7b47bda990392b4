"""results.json."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from msgspec import json

from pipespan.export.document import document
from pipespan.results.case import Results

# Deeper than this, a value stands on one line.
_INDENTED_LEVELS = 4
# numpy's arrays and scalars are written as Python's, and a number that is not finite as null.
_ENCODER = json.Encoder(enc_hook=lambda value: value.tolist())


def write_json(results: Results, path: Path, **last: str) -> None:
    """Write the results, with each span on a line of its own, and then the keys in `last`."""
    with path.open("wb", buffering=1 << 20) as file:
        file.writelines(_pieces(document(results) | last, 0))
        file.write(b"\n")


def _pieces(value: Any, level: int) -> Iterator[bytes]:
    if level >= _INDENTED_LEVELS or not isinstance(value, dict | list | Iterator) or not value:
        yield _line(value)
        return
    keyed, indent = isinstance(value, dict), b"\n" + b"  " * (level + 1)
    yield b"{" if keyed else b"["
    for index, item in enumerate(value):
        yield (b"," if index else b"") + indent + (_line(item) + b": " if keyed else b"")
        yield from _pieces(value[item], level + 1) if isinstance(value, dict) else [_line(item)]
    yield indent[:-2] + (b"}" if keyed else b"]")


def _line(value: Any) -> bytes:
    return json.format(_ENCODER.encode(value), indent=0)
