"""From a path to the grid that holds the wanted table: which sheet it is on, and which sheets continue it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Generic, Protocol, TypeVar

from pipespan.errors import InputError
from pipespan.inputs.tables.delimited import split_text
from pipespan.inputs.tables.event_names import meaning
from pipespan.inputs.tables.grid import MAX_BYTES, MAX_TITLE_ROWS, Grid, Row, TooLargeError, cell_at, looks_numeric
from pipespan.inputs.tables.layout import Layout, NoTableError
from pipespan.inputs.tables.options import TableOptions
from pipespan.inputs.tables.vocabulary import squeezed, word_set, words_in
from pipespan.inputs.tables.workbook import Sheet, is_workbook, list_sheets
from pipespan.inputs.text import decode, known_encoding, read_bytes

_CONTINUED = re.compile(r"[\s_(\[-]*(?<![a-z])(?:cont(?:'?d|inued|inuation)?|ctd)(?![a-z])[\s\d.)\]_-]*$", re.I)


class _OnGrid(Protocol):
    @property
    def grid(self) -> Grid: ...


Found = TypeVar("Found", bound=_OnGrid)


@dataclass(frozen=True)
class Source:
    """What else the file holds. `question` is the refusal that is due if another sheet could be the better source."""

    file: str
    unread_sheets: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    question: str | None = None
    sheets_with_numbers: tuple[str, ...] = ()


def find_in_file(path: Path, options: TableOptions, find: Callable[[Grid], Found], titles: str) -> tuple[Found, Source]:
    """What `find` makes of the grid where it raises no NoTableError. Such a sheet often has one of the `titles`."""
    data = read_bytes(path, limit=MAX_BYTES)
    if is_workbook(data):
        return _Book(path.name, list_sheets(data, path.name), options, find, titles).choose()
    if options.sheet is not None:
        raise InputError(f"{path.name} is not a workbook, so it has no sheets. Remove sheet from [{options.section}].")
    text = decode(data, path.name, encoding=options.encoding)
    if not text.strip():
        raise _empty(path.name)
    guessed = known_encoding(data, options.encoding) is None
    return find(replace(split_text(text, path.name, options), encoding_guessed=guessed)), Source(path.name)


def _empty(file: str) -> InputError:
    return InputError(f"{file} is empty. Check that the right file is named.")


@dataclass(frozen=True)
class _Miss:
    """A sheet without the table. Only its top is kept, which is None if it is too large to load."""

    sheet: Sheet
    error: InputError
    closeness: int
    top: list[Row] | None

    def has_data(self) -> bool:
        return self.top is None or any(sum(map(looks_numeric, row)) > 1 for row in self.top)


class _Book(Generic[Found]):
    def __init__(
        self, file: str, sheets: list[Sheet], options: TableOptions, find: Callable[[Grid], Found], titles: str
    ) -> None:
        self.file, self.sheets, self.options, self.find, self.titles = file, sheets, options, find, word_set(titles)

    def choose(self) -> tuple[Found, Source]:
        named = self.options.sheet
        if named is None:
            return self._search()
        first, *rest = [self._named(title) for title in ([named] if isinstance(named, str) else named)]
        found = self._joined(self.find(first.grid()), self._continuations(first) if isinstance(named, str) else rest)
        return found, Source(self.file, self._unread(found))

    def _named(self, title: str) -> Sheet:
        for sheet in self.sheets:
            if sheet.title.strip().casefold() == title.strip().casefold():
                return sheet
        listed = ", ".join(f'"{sheet.title}"' for sheet in self.sheets)
        raise InputError(f'{self.file} has no sheet "{title}". Set {self.options.section}.sheet to one of {listed}.')

    def _unread(self, found: Found) -> tuple[str, ...]:
        return tuple(sheet.title for sheet in self.sheets if sheet.title not in found.grid.sheets)

    def _continuations(self, first: Sheet) -> list[Sheet]:
        """The sheets with titles such as "Spans (cont)". One titled "Continued" belongs to the sheet before it."""
        found: list[Sheet] = []
        later = self.sheets[self.sheets.index(first) + 1 :]
        for index, sheet in enumerate(later):
            stem, marks = _CONTINUED.subn("", sheet.title)
            if marks and (squeezed(stem) == squeezed(first.title) or (not stem and index == len(found))):
                found.append(sheet)
        return found

    def _joined(self, found: Found, rest: list[Sheet]) -> Found:
        grid = found.grid
        for sheet in rest:
            more = sheet.grid()
            if not (isinstance(found, Layout) and self._continues(found, more)):
                raise InputError(
                    f'{sheet.name} does not have the columns of sheet "{found.grid.sheet}", so it cannot continue it.'
                    f" Give it the same columns or, to leave it out, {self.options.add('sheet', found.grid.sheets)}."
                )
            grid = grid.followed_by(more)
        return self.find(grid) if rest else found

    def _continues(self, layout: Layout, grid: Grid) -> bool:
        try:
            own = self.find(grid)
        except NoTableError:
            return _same_shape(layout, list(grid.rows[:MAX_TITLE_ROWS])) or not any(map(any, grid.rows))
        return isinstance(own, Layout) and (own.headers, own.columns) == (layout.headers, layout.columns)

    def _is_titled(self, sheet: Sheet) -> bool:
        return meaning(sheet.title) == "span" if "span" in self.titles else bool(self.titles & {*words_in(sheet.title)})

    def _is_other(self, sheet: Sheet) -> bool:
        """Whether the title says that the sheet lists other events. "Survey" and the like say nothing."""
        words = [word for word in words_in(sheet.title) if word not in ("survey", "dive", "video", "cover")]
        return "span" in self.titles and meaning(sheet.title) == meaning(" ".join(words)) == "other"

    def _search(self) -> tuple[Found, Source]:
        tables: dict[Sheet, Found] = {}
        misses: list[_Miss] = []
        later = {sheet for first in self.sheets if not first.hidden for sheet in self._continuations(first)}
        for sheet in (sheet for sheet in self.sheets if sheet not in later):
            try:
                grid = sheet.grid()
                if any(map(any, grid.rows)):
                    tables[sheet] = self.find(grid)
            except TooLargeError as error:
                misses.append(_Miss(sheet, error, 0, None))
            except NoTableError as error:
                misses.append(_Miss(sheet, error, error.closeness, list(grid.rows[:MAX_TITLE_ROWS])))
            except InputError as error:
                if not (sheet.hidden or self._is_other(sheet)):
                    raise
                misses.append(_Miss(sheet, error, 2, []))
        misses = [miss for miss in misses if not miss.sheet.hidden]
        first = self._only_table(list(tables), misses)
        found = self._joined(tables[first], self._continuations(first))
        warnings = [
            f"{sheet.name} has such a table too, and was not read, as it is "
            f"{'hidden' if sheet.hidden else 'named for other events'}."
            for sheet in tables
            if sheet is not first
        ]
        for miss in misses:
            if miss.top is None:
                warnings.append(f"{miss.sheet.name} was not read, as it is too large.")
            elif miss.closeness > 1 and not self._is_other(miss.sheet):
                warnings.append(f"{miss.sheet.name} was not read, as it has only some of the columns.")
        question = next(filter(None, (self._question(first, found, miss) for miss in misses)), None)
        others = tuple(miss.sheet.title for miss in misses if miss.has_data() and not self._is_other(miss.sheet))
        return found, Source(self.file, self._unread(found), tuple(warnings), question, others)

    def _only_table(self, holders: list[Sheet], misses: list[_Miss]) -> Sheet:
        fitting = [sheet for sheet in holders if not sheet.hidden and not self._is_other(sheet)]
        if len(fitting) == 1:
            return fitting[0]
        if fitting:
            titles = [sheet.title for sheet in fitting]
            listed = ", ".join(f'"{title}"' for title in titles)
            raise InputError(
                f"{self.file} has such a table on each of the sheets {listed}. To choose one,"
                f" {self.options.add('sheet', titles[0])}. If they are parts of one table, list them there."
            )
        closest = max(misses, key=lambda m: (self._is_titled(m.sheet), m.top is None, m.closeness), default=None)
        if not holders:
            raise closest.error if closest else _empty(self.file)
        raise InputError(self._passed_over(holders[0], closest))

    def _passed_over(self, sheet: Sheet, closest: _Miss | None) -> str:
        reason = "hidden" if sheet.hidden else "named for other events"
        text = f'Sheet "{sheet.title}" of {self.file} has the columns, but is {reason}.'
        text += f" To read it, {self.options.add('sheet', sheet.title)}."
        return f"{closest.error} {text}" if closest else text

    def _question(self, chosen: Sheet, found: Found, miss: _Miss) -> str | None:
        """The refusal that is due if a sheet without the table's header may hold some or all of its data."""
        sheet, alone = miss.sheet, self.options.add("sheet", chosen.title)
        if self._is_other(sheet):
            return None
        follows = self.sheets.index(sheet) > self.sheets.index(chosen)
        if follows and isinstance(found, Layout) and _same_shape(found, miss.top or []):
            both = self.options.add("sheet", [*found.grid.sheets, sheet.title])
            return (
                f'{sheet.name} has no header, and may continue sheet "{chosen.title}". To read both, {both}.'
                f" To leave it out, {alone}."
            )
        signs = self._is_titled(sheet) + (miss.closeness > 1 or (miss.top is None and self._is_titled(sheet)))
        if miss.has_data() and (signs > self._is_titled(chosen) or miss.closeness > 2):
            return f'{miss.error} That sheet may be meant, in place of "{chosen.title}" or with it. If not, {alone}.'
        return None


def _same_shape(layout: Layout, top: list[Row]) -> bool:
    """Whether a sheet has no header, and starts with numbers in the columns where the table has them."""
    numeric = [index for field, index in layout.columns.items() if field.si_unit is not None]
    first = next((row for row in top if sum(cell != "" for cell in row) > 1), [])
    fits = all(cell == "" for cell in first[len(layout.headers) or len(first) :])
    return fits and sum(looks_numeric(cell_at(first, index)) for index in numeric) >= max(
        min(len(numeric), 3), len(numeric) - 2
    )
