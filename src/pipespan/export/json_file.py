"""results.json."""

import json
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pipespan.export.document import document
from pipespan.results.case import Results

# Deeper than this, a value stands on one line.
_INDENTED_LEVELS = 4


def write_json(results: Results, path: Path, **last: str) -> None:
    """Write the results, with each span on a line of its own, and then the keys in `last`."""
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(_pieces(document(results) | last, 0))
        file.write("\n")


def _pieces(value: Any, level: int) -> Iterator[str]:
    if level >= _INDENTED_LEVELS or not isinstance(value, dict | list | Iterator) or not value:
        yield _line(value)
        return
    keyed, indent = isinstance(value, dict), "\n" + "  " * (level + 1)
    yield "{" if keyed else "["
    for index, item in enumerate(value):
        yield ("," if index else "") + indent + (f"{_line(item)}: " if keyed else "")
        yield from _pieces(value[item], level + 1) if isinstance(value, dict) else [_line(item)]
    yield indent[:-2] + ("}" if keyed else "]")


def _line(value: Any) -> str:
    try:
        return json.dumps(value, ensure_ascii=False, allow_nan=False, default=_plain)
    except ValueError:
        return json.dumps(_finite(value), ensure_ascii=False, default=_plain)


def _plain(value: Any) -> Any:
    """numpy's arrays and scalars, as Python's."""
    return value.tolist()


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    if hasattr(value, "tolist"):
        return _finite(value.tolist())
    return None if isinstance(value, float) and not math.isfinite(value) else value
