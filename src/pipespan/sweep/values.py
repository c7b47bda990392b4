"""The lists and ranges of --vary."""

import re
from decimal import Decimal
from typing import NamedTuple

from pipespan.errors import InputError

MOST_RUNS = 5_000
_POINTS_WITHOUT_A_STEP = 5
_NUMBER = r"[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d{1,2})?"
# A unit starts with no digit or sign, but for one such as 1/K.
_QUANTITY = rf"({_NUMBER})(| *[^\d\s.,:+/-].*?| +1/\w+)"
_RANGES = (
    re.compile(rf"{_QUANTITY}(?: *\.\. *| +to +){_QUANTITY}(?: +(?:step|by) +{_QUANTITY})?", re.ASCII),
    re.compile(rf"{_QUANTITY} *: *{_QUANTITY}(?: *: *{_QUANTITY})?", re.ASCII),
)
# What holds commas of its own: text in quotes, and a list or a table, with one more inside it.
_ITEM = re.compile(r"""\s*("[^"]*"|'[^']*'|[\[{](?:[^\[\]{}]|[\[{][^\[\]{}]*[\]}])*[\]}]|[^,]*?)\s*(?:,|\Z)""")


class Varied(NamedTuple):
    """A key and its values, each as --set would take it. `numbers` holds them too, if all are in the one `unit`."""

    key: str
    values: tuple[str, ...]
    numbers: tuple[float, ...] | None = None
    unit: str = ""

    @property
    def heading(self) -> str:
        """The key with its unit."""
        return f"{self.key} ({self.unit})" if self.unit else self.key


def varied(key: str, text: str) -> Varied:
    """The values in a list, a range, or a list with ranges in it. A unit on the last value alone holds for all.

    >>> varied("sea.depth", "20, 30..50 m step 10 m").values
    ('20 m', '30 m', '40 m', '50 m')
    """
    try:
        values = _with_units([value for item in _items(text) for value in _expanded(item)])
    except ValueError as error:
        raise InputError(f'--vary "{key}={text}" {error}') from None
    parts = [_split(value) for value in values]
    quantities = [part for part in parts if part]
    if len(quantities) < len(parts) or len({unit for _, unit in quantities}) > 1:
        return Varied(key, values)
    return Varied(key, values, tuple(float(number) for number, _ in quantities), quantities[0][1])


def _items(text: str) -> list[str]:
    items = [found[1] for found in _ITEM.finditer(text) if found[0]]
    if not items or not all(items):
        raise ValueError("lacks a value. Write a list such as 20,25,30 m, or a range such as 20..40 m step 5 m.")
    if any(re.match(r"0\d", item) for item in items[1:]):
        raise ValueError("has a comma within a number. A comma parts two values, so write 1200 and 0.05.")
    return items


def _split(value: str) -> tuple[str, str] | None:
    found = re.fullmatch(_QUANTITY, value, re.ASCII)
    return (found[1], found[2].strip()) if found else None


def _expanded(item: str) -> list[str]:
    found = next(filter(None, (pattern.fullmatch(item) for pattern in _RANGES)), None)
    if found is None:
        return [item]
    units = {unit.strip() for unit in found.groups()[1::2] if unit}
    if len(units) > 1:
        raise ValueError("has a range in more than one unit. Write it in one, as in 20..40 m step 5 m.")
    start, end = Decimal(found[1]), Decimal(found[3])
    step = abs(Decimal(found[5]) if found[5] else (end - start) / (_POINTS_WITHOUT_A_STEP - 1))
    if not 0 < step <= abs(end - start):
        raise ValueError(
            "has a range with no room for a step. Write it as FROM..TO step STEP, as in 20..40 m step 5 m."
        )
    count = int(abs(end - start) / step) + 1
    if count > MOST_RUNS:
        raise ValueError(f"has {count:,} values, and a sweep makes at most {MOST_RUNS:,} runs. Take a longer step.")
    numbers = (start + index * step.copy_sign(end - start) for index in range(count))
    return [" ".join([f"{number.normalize():f}", *units]) for number in numbers]


def _with_units(values: list[str]) -> tuple[str, ...]:
    parts = [_split(value) for value in values]
    bare = [bool(part and not part[1]) for part in parts]
    units = {part[1] for part in parts if part and part[1]}
    if any(bare) and units:
        if len(units) > 1 or bare != sorted(bare, reverse=True):
            raise ValueError("gives a unit to some values only. Give it to each or to the last, with no decimal comma.")
        values = [" ".join([value, *units]) if lacks else value for value, lacks in zip(values, bare, strict=True)]
    return tuple(dict.fromkeys(values))
