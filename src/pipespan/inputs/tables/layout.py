"""Where a table's header lies in a grid, and which column holds each field."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pipespan.errors import InputError
from pipespan.inputs.tables.grid import (
    COMMENT_MARKS,
    MAX_TITLE_ROWS,
    Grid,
    Row,
    as_text,
    cell_at,
    is_comment,
    is_error,
    looks_numeric,
    quoted,
)
from pipespan.inputs.tables.headers import Field, column_number, matching_columns, stated_scales
from pipespan.inputs.tables.options import TableOptions

# Each group lists fields of which a table needs at least one.
Required = Sequence[Sequence[str]]


class NoTableError(InputError):
    """The grid does not hold the wanted table. `closeness` counts the parts of it that were found."""

    def __init__(self, message: str, closeness: int = 0) -> None:
        super().__init__(message)
        self.closeness = closeness


@dataclass(frozen=True)
class Layout:
    """`header_rows` is empty in a table with no header, and data starts at its `stop` in either case."""

    grid: Grid
    header_rows: range
    headers: list[str]
    columns: dict[Field, int]

    def label(self, column: int) -> str:
        """The column's header, or its number where it has none or shares it: what a case would name it by."""
        header = as_text(cell_at(self.headers, column))
        return header if header and self.headers.count(header) == 1 else str(column + 1)

    def title(self, column: int) -> str:
        """The column as a message names it."""
        header = as_text(cell_at(self.headers, column))
        return quoted(header) if header else f"column {column + 1}"

    def banner(self, column: int) -> str:
        """The words over the column in a row above the header that names groups of columns."""
        above = self.grid.rows[self.header_rows.start - 1] if self.header_rows and self.header_rows.start else []
        filled = [index for index, cell in enumerate(above) if cell != ""]
        first = next((index for index, header in enumerate(self.headers) if header), 0)
        over = [index for index in filled if first < index <= column]
        is_title = not _is_words(above) or is_comment(above) or any(":" in as_text(cell) for cell in above)
        return as_text(above[over[-1]]) if over and not is_title else ""


@dataclass(frozen=True)
class _Candidate:
    rows: range
    headers: list[str]
    matches: dict[Field, list[int]]

    def lacks(self, required: Required) -> list[Sequence[str]]:
        found = {field.name for field in self.matches}
        return [group for group in required if found.isdisjoint(group)]

    def merit(self) -> tuple[int, int, int]:
        units = (stated_scales(cell, field.si_unit) for field, cell in self._matched_headers() if field.si_unit)
        single = sum(len(found) == 1 for found in self.matches.values())
        return len(self.matches) + single, sum(map(len, units)), -len(self.rows)

    def _matched_headers(self) -> Iterator[tuple[Field, str]]:
        return ((field, str(cell_at(self.headers, found[0]))) for field, found in self.matches.items())


def find_layout(grid: Grid, fields: Sequence[Field], required: Required, options: TableOptions) -> Layout:
    """The first header that has the required fields and every column that the options name."""
    required = [*([name] for name, text in options.columns.items() if text), *required]
    numbered = {name: index for name, text in options.columns.items() if (index := column_number(text)) is not None}
    if all(not numbered.keys().isdisjoint(group) for group in required):
        return _numbered_layout(grid, fields, numbered, options)
    closest = _Candidate(range(0), [], {})
    for start in range(min(len(grid.rows), MAX_TITLE_ROWS)):
        candidates = list(_candidates(grid, start, fields, options))
        if any(not candidate.lacks(required) for candidate in candidates):
            # The header proper may be a later row of this block, under titles that did no harm when joined to it.
            for later in range(start + 1, max(each.rows.stop for each in candidates)):
                candidates += _candidates(grid, later, fields, options)
            best = max((each for each in candidates if not each.lacks(required)), key=_Candidate.merit)
            return _settle(grid, best, options)
        closest = max([closest, *candidates], key=lambda each: (len(each.matches), -len(each.rows)))
    raise _no_header(grid, closest, closest.lacks(required)[0], required, options)


def _is_words(row: Row) -> bool:
    return any(row) and not any(map(looks_numeric, row)) and not any(map(is_error, row))


def _candidates(grid: Grid, start: int, fields: Sequence[Field], options: TableOptions) -> Iterator[_Candidate]:
    """The ways to read a header here: one or two rows of names, with or without a row of units under them."""
    rows = grid.rows[start : start + 3]
    if not rows or not any(cell and not looks_numeric(cell) for cell in rows[0]):
        return
    block = [rows[0]]
    for row in rows[1:]:
        if not _is_words(row):
            break
        block.append(row)
    width = max(map(len, block))
    texts = [[_header_text(cell_at(row, column)) for column in range(width)] for row in block]
    names = [(1, texts[0][: len(rows[0])])]
    if len(texts) > 1:
        # Where a merged cell ends is not known. It may span all to its right, or only names that need telling apart.
        stacked, lower = _stacked(texts[0], texts[1]), texts[1]
        sparing = [both if lower.count(own) > 1 else own or both for own, both in zip(lower, stacked, strict=True)]
        names += [(2, stacked), *([(2, sparing)] if len(set(lower) - {""}) < sum(map(bool, lower)) else [])]
    for depth, headers in names:
        yield _candidate(range(start, start + depth), headers, fields, options)
        if depth < len(texts):
            with_units = [
                f"{name} ({unit})" if unit else name for name, unit in zip(headers, texts[depth], strict=False)
            ]
            yield _candidate(range(start, start + depth + 1), with_units, fields, options)


def _header_text(cell: str | float) -> str:
    text = as_text(cell)
    return text if is_error(text) else text.lstrip("".join(COMMENT_MARKS) + "% ") or text


def _stacked(upper: list[str], lower: list[str]) -> list[str]:
    """Two rows of names as one. A merged cell above stands for the columns to its right as well."""
    headers, above = [], ""
    for top, bottom in zip(upper, lower, strict=True):
        above = top or (above if bottom else "")
        headers.append(f"{bottom} {above}".strip())
    return headers


def _candidate(rows: range, headers: list[str], fields: Sequence[Field], options: TableOptions) -> _Candidate:
    matches = {field: matching_columns(field, headers, options) for field in fields}
    taken = {index for field in fields if field.name in options.columns for index in matches[field]}
    for field in fields:
        if field.name not in options.columns:
            matches[field] = [index for index in matches[field] if index not in taken]
    return _Candidate(rows, headers, {field: found for field, found in matches.items() if found})


def _numbered_layout(grid: Grid, fields: Sequence[Field], numbered: dict[str, int], options: TableOptions) -> Layout:
    numeric = [numbered[field.name] for field in fields if field.name in numbered and field.si_unit is not None]
    for start, row in enumerate(grid.rows[:MAX_TITLE_ROWS]):
        if not is_comment(row) and 2 * sum(looks_numeric(cell_at(row, index)) for index in numeric) > len(numeric):
            above = (
                each for top in range(max(start - 3, 0), start) for each in _candidates(grid, top, fields, options)
            )
            headed = [each for each in above if each.rows.stop == start and len(each.headers) >= len(row)]
            bare = _candidate(range(start, start), [], fields, options)
            return _settle(grid, max([bare, *headed], key=_Candidate.merit), options)
    listed = ", ".join(str(index + 1) for index in numeric)
    raise NoTableError(f"{grid.name} has no row with numbers in columns {listed}. Check {options.section}.columns.")


def _settle(grid: Grid, candidate: _Candidate, options: TableOptions) -> Layout:
    columns: dict[Field, int] = {}
    for field, found in candidate.matches.items():
        if len(found) > 1:
            rivals = " and ".join(f"{quoted(candidate.headers[index])} (column {index + 1})" for index in found[:5])
            advice = options.add("columns", str(found[0] + 1), field.name)
            raise InputError(
                f"{grid.place(candidate.rows.start)}: {rivals} could each be {field.name}."
                f" Choose one by its header or its number: {advice}."
            )
        if twin := next((other for other, index in columns.items() if index == found[0]), None):
            raise InputError(
                f"{grid.name}: column {found[0] + 1} cannot be both {twin.name} and {field.name}."
                f" Correct {options.section}.columns."
            )
        columns[field] = found[0]
    return Layout(grid, candidate.rows, candidate.headers, columns)


def _no_header(
    grid: Grid, closest: _Candidate, lacking: Sequence[str], required: Required, options: TableOptions
) -> NoTableError:
    name, seen = lacking[0], ", ".join(quoted(text) for text in closest.headers[:20] if text)
    if options.columns.get(name):
        cause = f'no column is headed "{options.columns[name]}", as {options.section}.columns.{name} says'
        cure = f"The headers are {seen}." if seen else "Check its spelling."
    elif closest.matches:
        cause = f"no column for {' or '.join(lacking[:2])} is among {seen}"
        cure = f"Add one, or {options.add('columns', 'its header', name)}."
    else:
        names = dict.fromkeys(group[0] for group in required)
        example = ", ".join(f'{each} = "{number}"' for number, each in enumerate(names, 1))
        cause = f"no header with {', '.join(names)} is in the first {MAX_TITLE_ROWS} rows"
        cure = (
            f"Add one, or give the columns by header or number: add columns = {{ {example} }} to [{options.section}]."
        )
    place = grid.place(closest.rows.start) if closest.matches else grid.name
    return NoTableError(f"{place}: {cause}. {cure}", len(closest.matches))
