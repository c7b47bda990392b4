"""What is gathered while a case is read: its files, its warnings and the defaults that were applied."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Literal, Protocol, TypeVar

from pydantic import Field

from pipespan.errors import InputError
from pipespan.inputs.case.keys import Table, key
from pipespan.inputs.tables import Profile, TableOptions
from pipespan.intervals import Located
from pipespan.model.tables import TableReading

_Cell = str | int | float | date
_Cells = Annotated[tuple[_Cell, ...], Field(min_length=1)]


class _Read(Protocol):
    @property
    def reading(self) -> TableReading: ...
    @property
    def warnings(self) -> tuple[str, ...]: ...


Read = TypeVar("Read", bound=_Read)


class FileKeys(Table):
    """How to read a table whose file does not say."""

    sheet: str | Annotated[tuple[str, ...], Field(min_length=1)] | None = key(
        None, "The worksheet, in a workbook with several, or a list of those that make up one table."
    )
    where: dict[str, _Cell | _Cells] | None = key(
        None, 'Keeps the rows with these values, such as `{ "Event" = "Freespan" }`. A list keeps any of its values.'
    )
    columns: dict[str, str] | None = key(None, 'Which header holds which field, such as `{ gap = "Clearance" }`.')
    units: dict[str, str] | None = key(None, 'Units that the headers lack, such as `{ gap = "m" }`.')
    decimal: Literal[".", ","] | None = key(None, "The decimal mark, where the file leaves it in doubt.")
    encoding: str | None = key(None, 'The text encoding, such as "cp1252", where it cannot be detected.')

    def options(self, section: str) -> TableOptions:
        """The options for the table reader. `section` names this table in messages."""
        where = {
            header: [str(value) for value in (values if isinstance(values, tuple) else (values,))]
            for header, values in (self.where or {}).items()
        }
        columns, units = self.columns or {}, self.units or {}
        return TableOptions(self.sheet, columns, units, self.decimal, self.encoding, section, where)


_LONGEST_LINE = 500e3


class Context:
    """The reading of one case file."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.files: dict[str, Path] = {path.name: path}
        self.assumptions: list[str] = []
        self.warnings: list[str] = []
        self.doubts: list[str] = []
        self.tables: list[TableReading] = []
        # The route's profile if it was surveyed, and the name of a table of spans that has no KP.
        self.soundings: Profile | None = None
        self.without_kp: str | None = None
        # Changes to spans that a table holds: the span's id, the key and the value.
        self.span_edits: Sequence[tuple[str, str, object]] = ()

    def error(self, place: str, problem: str) -> InputError:
        """An error whose `problem` reads on after the key's name."""
        return InputError(f"{self.path.name}: {place} {problem}")

    def assume(self, place: str, value: str, why: str = "default") -> None:
        """Record a default that the schema alone does not state."""
        self.assumptions.append(f"{place} = {value} ({why})")

    def doubt_unit(self, name: str, astray: Located, start: float, end: float) -> None:
        """Nothing passes if a thing that lies off the line would lie on it with metres and kilometres exchanged."""
        scale = 1e-3 if astray.kp_start > _LONGEST_LINE else 1e3
        if astray.kp_start * scale < end and start < astray.kp_end * scale:
            self.doubts.append(f"{name} misses the line, but would not in another unit. Correct its KP, or remove it")

    def file(self, name: str) -> Path:
        """A file that the case names, found relative to the case."""
        self.files[name] = self.path.parent / name.replace("\\", "/")
        return self.files[name]

    def record(self, table: Read) -> Read:
        """Keep how a table was read, and its warnings."""
        self.tables.append(table.reading)
        self.warnings += [warning for warning in table.warnings if warning not in self.warnings]
        return table

    def hashes(self) -> tuple[tuple[str, str], ...]:
        """The name and the SHA-256 of each file that was read."""
        return tuple((name, hashlib.sha256(path.read_bytes()).hexdigest()) for name, path in self.files.items())

    def require_unique(self, place: str, names: Iterable[str]) -> None:
        """Refuse a name that is used twice."""
        for name, count in Counter(names).items():
            if count > 1:
                raise self.error(place, f'"{name}" is used {count} times. Give each its own.')

    def require_known(self, place: str, name: str, known: Sequence[str]) -> None:
        """Refuse a name that refers to nothing."""
        if name not in known:
            raise self.error(place, f'= "{name}" is not known. {suggestion(name, known)}')


def suggestion(word: str, known: Sequence[str]) -> str:
    """The nearest of the known words, or else all of them."""
    by_folded = {name.lower(): name for name in known}
    near = get_close_matches(word.lower(), by_folded, n=1, cutoff=0.6)
    near = near or [name for name in by_folded if len(word) > 2 and word.lower() in name][:1]
    if near:
        return f'Did you mean "{by_folded[near[0]]}"?'
    return f"Use one of: {', '.join(known)}." if known else "The case has none."
