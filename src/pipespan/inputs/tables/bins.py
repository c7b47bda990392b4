"""The classes of a scatter table: a value, a range such as "1.0-1.5" or "(1, 2]", or a bound such as "<2" or ">5"."""

import re
from dataclasses import replace
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from pipespan.arrays import Floats
from pipespan.inputs.tables.grid import Cell
from pipespan.inputs.tables.numbers import Column

_EDGE = r"(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?|[.,]\d+)"
_UNIT = r" ?(m|ft|s)?"
_TO = r"(?:[-\u2013\u2014\u2212~]|to|\.\.)"
_NAME = r"(?:hs|hm0|tp|h|t)"
_RANGES = tuple(
    re.compile(pattern + _UNIT, re.I)
    for pattern in (
        rf"[(\[\]]?(?:[>≥]=?)? ?{_EDGE}(?: ?(?:m|ft|s))? ?{_TO} ?(?:[<≤]=?)? ?{_EDGE}[)\]\[]?",
        rf"[(\[\]] ?{_EDGE} ?(?:; ?|, ){_EDGE} ?[)\]\[]",
        r"[(\[\]](\d+(?:\.\d+)?),(\d+(?:\.\d+)?)[)\]\[]",
        rf"{_EDGE} ?[<≤]=? ?{_NAME}? ?(?:[<≤]=?)? ?{_EDGE}",
    )
)
_BELOW = re.compile(rf"(?:{_NAME}? ?[<≤]=?|up to|under|below|[(\[]-inf[,;]) ?{_EDGE}[)\]]?{_UNIT}", re.I)
_ABOVE = tuple(
    re.compile(pattern + _UNIT, re.I)
    for pattern in (
        rf"(?:{_NAME}? ?[>≥]=?|over|above) ?{_EDGE}",
        rf"[(\[]?{_EDGE} ?(?:\+|and (?:over|above)|or more|[,;-] ?(?:inf|∞)[)\]\[]?)",
    )
)
_VALUE = re.compile(rf"[(\[]?{_EDGE}[)\]]?{_UNIT}", re.I)
_PLAIN = re.compile(r"\d*[.,]?\d*")
_SHARE = re.compile(r"(?<=\S)(?:\s*[|:]\s*|\s+|\s*\(\s*)[\d.,]+ ?%\)?$")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = f"(?P<m>{'|'.join(_MONTHS)})"
_DATES = tuple(
    re.compile(pattern, re.I)
    for pattern in (
        r"(?:date )?(?P<y>\d{4})-(?P<m>\d\d)-(?P<d>\d\d)(?: 00:00:00)?",
        r"(?P<d>\d\d?)[./](?P<m>\d\d?)[./](?P<y>\d{4})",
        rf"(?P<d>\d\d?)(?:[- ]|\. ?){_MONTH}(?:[- ](?P<y>\d\d(?:\d\d)?))?",
        rf"{_MONTH}[- ](?P<d>\d\d?)",
    )
)


class _Class(NamedTuple):
    low: Cell
    high: Cell
    form: Literal["value", "range", "below", "above", "date"]


def is_bin(cell: Cell) -> bool:
    return not isinstance(cell, str) or _parse(cell) is not None


def bin_centres(column: Column) -> tuple[Floats, list[str]]:
    """The middle of each class in SI, with warnings of what had to be assumed."""
    if not any(isinstance(cell, str) and not _PLAIN.fullmatch(cell) for cell in set(column.cells)):
        return column.values(), []
    classes = [_class(cell) for cell in column.cells]
    low = replace(column, cells=[each.low for each in classes]).values()
    high = replace(column, cells=[each.high for each in classes]).values()
    column.refuse_any(high < low, "runs backwards. Write the lower edge first.")
    form, warnings = np.array([each.form for each in classes]), []
    # A class with one bound reaches to the next class: "<2, <4" are 0 to 2 and 2 to 4.
    tops, bottoms = np.append(0.0, np.unique(high[form != "above"])), np.unique(low[form != "below"])
    low = np.where(form == "below", tops[np.maximum(np.searchsorted(tops, high) - 1, 0)], low)
    if (above := form == "above").any():
        high = np.where(above, np.append(bottoms, np.inf)[np.searchsorted(bottoms, low, side="right")], high)
    if (dated := form == "date").any():
        edges = np.unique(np.column_stack([low, high]), axis=0)
        if len(edges) < 2 or not np.allclose(edges[1:, 0], edges[:-1, 1]):
            column.refuse_any(dated, 'is a date, which a spreadsheet may have made of a class. Write it as "1 to 2".')
        warnings.append(
            f"{column.place(int(dated.argmax()))}: classes that a spreadsheet had turned into dates were read back,"
            f" this one as {classes[int(dated.argmax())].low} to {classes[int(dated.argmax())].high}."
        )
    if not (is_open := np.isinf(high)).any():
        return low / 2 + high / 2, warnings
    centres = low / 2 + high / 2
    steps = np.diff(np.unique(centres[~is_open]))
    if not steps.size:
        column.refuse_any(is_open, "has no upper edge. Write it as a range.")
    place = column.place(int(is_open.argmax()))
    warnings.append(f"{place}: the class has no upper edge, and was taken as wide as the last one.")
    return np.where(is_open, low + steps[-1] / 2, centres), warnings


def refuse_cumulative(column: Column, centres: Floats, weight: Floats) -> None:
    """Refuse classes such as "<2, <4, <6" whose shares only grow, since each may then hold those before it."""
    forms: list[str] = [_class(cell).form for cell in set(column.cells)]
    totals = np.bincount(np.unique(centres, return_inverse=True)[1], weight)
    for form, ordered in (("below", totals), ("above", totals[::-1])):
        grows = len(ordered) > 2 and (np.diff(ordered) >= 0).all()
        is_whole = np.isclose(weight.sum(), (1, 100), rtol=0.01).any()
        if forms.count(form) > 2 and grows and not is_whole:
            column.refuse(
                0, "starts classes that may be cumulative. Give the share of each class alone, and write it as a range."
            )


def _class(cell: Cell) -> _Class:
    return (_parse(cell) if isinstance(cell, str) else None) or _Class(cell, cell, "value")


@lru_cache(maxsize=4096)
def _parse(text: str) -> _Class | None:
    text = _SHARE.sub("", " ".join(text[:80].split()))
    if match := _first(_DATES, text):
        return _undated(match.groupdict())
    if match := _first(_RANGES, text):
        return _Class(match[1] + (match[3] or ""), match[2] + (match[3] or ""), "range")
    match = _first((_BELOW, *_ABOVE, _VALUE), text)
    if match is None:
        return None
    edge = match[1] + (match[2] or "")
    return _Class(edge, edge, "below" if match.re is _BELOW else "value" if match.re is _VALUE else "above")


def _first(patterns: tuple[re.Pattern[str], ...], text: str) -> re.Match[str] | None:
    return next(filter(None, (pattern.fullmatch(text) for pattern in patterns)), None)


def _undated(parts: dict[str, str | None]) -> _Class:
    """Excel makes "2-3" the 2nd of March or the 3rd of February, and "12-13" may become the 1st of December 2013."""
    name, day, year = str(parts["m"]).lower(), int(parts["d"] or 1), int(parts.get("y") or 0) % 100
    month = _MONTHS.index(name) + 1 if name in _MONTHS else int(name)
    if day == 1 and year > 12 and 0 < year - month <= 4:
        day = year
    return _Class(str(min(day, month)), str(max(day, month)), "date")
