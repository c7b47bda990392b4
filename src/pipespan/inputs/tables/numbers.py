"""Cells turned into SI numbers, whatever their decimal mark."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NoReturn

import numpy as np

from pipespan.arrays import Bools, Floats
from pipespan.errors import InputError
from pipespan.inputs.tables.grid import SPACES, Cell, error_complaint, is_error, is_missing, quoted
from pipespan.inputs.tables.headers import Field, Scale, column_scale, scale_of
from pipespan.inputs.tables.options import TableOptions
from pipespan.inputs.units import UnitError

_TIDY = str.maketrans(
    {"\u2212": "-", "\u2013": "-", "\u2019": "'", "\u00a0": " ", "\u202f": " ", "\u2009": " "}
    | {chr(code + 0xFEE0): chr(code) for code in b"0123456789.,+-"}
)
_OTHER_MARK = {".": ",", ",": "."}
_NUMBER = {
    mark: re.compile(
        rf"[-+]?(?:(?:[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?"
    )
    for mark, group in _OTHER_MARK.items()
}
# Lines that can be read only with this decimal mark: the other reading would need groups of three digits.
_PROOF = {
    mark: re.compile(
        rf"^(?![-+]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+(?![\deE])).*[{mark}]\d+(?![\d.,])|(?:[{group}]\d{{3}}){{2}}",
        re.M,
    )
    for mark, group in _OTHER_MARK.items()
}
_WITH_UNIT = re.compile(r"'?([-+]?[\d.,](?:[\d.,]|[ '](?=\d))*(?:[eE][-+]?\d+)?) ?(\D*)")
# A dash that touches the letters is a hyphen. One that follows a space and touches the number is a minus sign.
_KP_PREFIX = re.compile(r"'?(?:K\.?P|PK|KM|CH|STA|K)[.:]?(?P<hyphen>-| - )? ?(?=[-+]?[\d.,])", re.I)
_STATION = re.compile(r"(-?)(\d+) ?\+ ?(\d{3}(?:[.,]\d+)?)(?: ?m)?")
# Hundreds of feet, and feet.
_US_STATION = re.compile(r"(-?)(\d+)\+(\d{2}(?:\.\d+)?)")
_FOOT = 0.3048


def proven_marks(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that the cells show beyond doubt. "1,200" shows neither."""
    text = _joined(cells)
    return {mark for mark, proof in _PROOF.items() if ("." in text or "," in text) and _shows(text, mark, proof)}


def _shows(text: str, mark: str, proof: re.Pattern[str]) -> bool:
    twice = re.search(rf"[{_OTHER_MARK[mark]}]\d{{3}}[{_OTHER_MARK[mark]}]", text)
    return bool((mark in text or twice) and proof.search(text))


def _joined(cells: Iterable[Cell]) -> str:
    return "\n".join([cell for cell in cells if isinstance(cell, str)]).translate(_TIDY)


def table_mark(cells: Iterable[Cell], separator: str | None) -> str | None:
    """The decimal mark of a table as a whole, for a column that does not show its own."""
    marks = proven_marks(cells)
    if not marks and separator in (",", SPACES):
        return "."
    return marks.pop() if len(marks) == 1 else None


@dataclass(frozen=True)
class Column:
    """The cells of one field. `title` places the column in messages, and `place` each cell."""

    field: Field
    header: str
    cells: Sequence[Cell]
    title: str
    place: Callable[[int], str]
    options: TableOptions
    table_mark: str | None

    def refuse(self, index: int, complaint: str) -> NoReturn:
        cell = self.cells[index]
        problem = error_complaint(cell) if is_error(cell) else f"{quoted(cell)} {complaint}"
        raise InputError(f"{self.place(index)}: {problem}")

    def refuse_any(self, bad: Bools, complaint: str) -> None:
        if bad.any():
            self.refuse(int(bad.argmax()), complaint)

    def values(self, *, allow_missing: bool = False) -> Floats:
        """The column in SI, with NaN for an allowed missing value."""
        scale = column_scale(self.field, self.header, self.title, self.options)
        text = _joined(self.cells)
        mark = self._decimal_mark(text)
        with np.errstate(over="ignore"):
            values = self._plain_values(text, mark, scale)
        if values is None:
            values = np.array([self._value(index, mark, scale) for index in range(len(self.cells))])
        self.refuse_any(np.isinf(values), "is too large a number.")
        if not allow_missing and np.isnan(values).any():
            raise InputError(
                f"{self.place(int(np.isnan(values).argmax()))}: the value is missing. Fill it in, or delete the row."
            )
        return values

    def readable_values(self) -> Floats:
        """The column in SI, with NaN for each cell that cannot be read."""
        with suppress(InputError):
            return self.values(allow_missing=True)
        scale = column_scale(self.field, self.header, self.title, self.options)
        mark, values = self._decimal_mark(_joined(self.cells)), np.full(len(self.cells), np.nan)
        for index in range(len(values)):
            with suppress(InputError):
                values[index] = self._value(index, mark, scale)
        return np.where(np.isinf(values), np.nan, values)

    def resolution(self) -> float:
        """What the last decimal that the column shows is worth, in SI. A workbook's numbers show no final zeros."""
        scale = column_scale(self.field, self.header, self.title, self.options)
        mark, steps = self._decimal_mark(_joined(self.cells)), []
        for cell in self.cells[:2000]:
            text = cell.translate(_TIDY) if isinstance(cell, str) else f"{cell:.6f}".rstrip("0").replace(".", mark)
            if match := re.search(rf"\d(?:[{mark}](\d*))?(?: ?([a-zA-Z]+))?$", text):
                factor = scale.factor if scale and not match[2] else 1000.0 if match[2] == "km" else 1.0
                exact = re.search(r"\d[eE]", text)
                steps.append(0.0 if exact else (1.0 if "+" in text[1:] else factor) / 10 ** len(match[1] or ""))
        return min(steps, default=0.0)

    def _plain_values(self, text: str, mark: str, scale: Scale | None) -> Floats | None:
        if scale is None or re.search(rf"[^-+0-9eE\n{mark}]", text):
            return None
        cells = self.cells if mark == "." else [c.replace(",", ".") if isinstance(c, str) else c for c in self.cells]
        try:
            return np.array(list(map(float, cells))) * scale.factor + scale.offset
        except ValueError:
            return None

    def _decimal_mark(self, text: str) -> str:
        if self.options.decimal:
            return self.options.decimal
        used = [mark for mark in ".," if mark in text]
        proven = [mark for mark in ".," if _shows(text, mark, _PROOF[mark])]
        if len(proven) == 2:
            # The cells with the rarer mark are then refused one by one.
            return max(".,", key=text.count)
        mark = proven[0] if proven else self.table_mark or ""
        doubtful = [other for other in used if other != mark]
        grouped = re.search(r"\d[.,]\d{3}[.,]\d", text)
        if doubtful and not (proven and grouped):
            for index, cell in enumerate(self.cells):
                if isinstance(cell, str) and re.search(rf"\d[{doubtful[0]}]\d{{3}}(?![\d.,])", cell):
                    self.refuse(
                        index,
                        f'is ambiguous: "{doubtful[0]}" may mark decimals or thousands. If it marks decimals,'
                        f' {self.options.add("decimal", doubtful[0])}; if not, set it to "{_OTHER_MARK[doubtful[0]]}".',
                    )
        return mark or "."

    def _value(self, index: int, mark: str, scale: Scale | None) -> float:
        cell = self.cells[index]
        if is_missing(cell):
            return np.nan
        if isinstance(cell, str):
            text = cell.translate(_TIDY)
            if self.field.name.startswith("kp"):
                text = text[prefix.end() :] if (prefix := _KP_PREFIX.match(text)) else text
                if (station := self._station(index, text, scale)) is not None:
                    return station
            cell, unit = self._number_and_unit(index, text, mark)
            if unit:
                scale = self._own_scale(index, unit)
        if scale is None:
            raise InputError(self._no_unit())
        return cell * scale.factor + scale.offset

    def _station(self, index: int, text: str, scale: Scale | None) -> float | None:
        if scale is not None and abs(scale.factor - _FOOT) < 1e-5 and (station := _US_STATION.fullmatch(text)):
            return float("".join(station.groups())) * _FOOT
        if station := _STATION.fullmatch(text):
            if scale is not None and scale.factor not in (1.0, 1000.0):
                self.refuse(index, "is read as kilometres + metres, but the unit is neither. Write one number.")
            return float("".join(station.groups()).replace(",", "."))
        return None

    def _number_and_unit(self, index: int, text: str, mark: str) -> tuple[float, str]:
        other = _OTHER_MARK[mark]
        match = _WITH_UNIT.fullmatch(text)
        if match and _NUMBER[mark].fullmatch(match[1]):
            return float(re.sub(f"[{other} ']", "", match[1]).replace(",", ".")), match[2]
        if match and _NUMBER[other].fullmatch(match[1]):
            self.refuse(index, f'has the decimal mark "{other}" where "{mark}" is in use. Use one mark throughout.')
        if text.startswith(("<", ">", "≤", "≥", "~")):
            self.refuse(index, "is a bound or an estimate. Write the number to assess with in its place.")
        self.refuse(index, "is not a number. Correct it, or start the row with # if it is a note.")

    def _own_scale(self, index: int, unit: str) -> Scale:
        if unit == "%" and not self.field.si_unit:
            return Scale(0.01)
        try:
            if self.field.si_unit:
                return scale_of(unit, self.field.si_unit)
        except UnitError as error:
            self.refuse(index, str(error))
        self.refuse(index, "is not a plain number. Correct it.")

    def _no_unit(self) -> str:
        unit = (
            "km"
            if self.field.name.startswith("kp")
            else {"rad": "deg"}.get(str(self.field.si_unit), self.field.si_unit)
        )
        advice = self.options.add("units", str(unit), self.field.name)
        return (
            f"{self.title}: no unit for {self.field.name} is given. Put it in the header, as in [{unit}], or {advice}."
        )


def refuse_doubtful_dashes(columns: Sequence[Column]) -> None:
    """The dash in "KP-12.345" is a hyphen if every KP of the table has it. Where only some do, it may be a minus."""
    dashed = [
        (column, at)
        for column in columns
        for at, cell in enumerate(column.cells)
        if isinstance(cell, str) and cell > ":" and (found := _KP_PREFIX.match(cell.translate(_TIDY))) and found[1]
    ]
    if dashed and len(dashed) < sum(not is_missing(cell) for column in columns for cell in column.cells):
        column, at = dashed[0]
        column.refuse(at, "has a dash that may be a minus sign, as other KPs have none. Write it without the letters.")
