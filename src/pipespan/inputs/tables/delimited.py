"""Text split into cells: CSV with any common separator, or columns set apart by spaces."""

import csv
import re
from collections import Counter
from collections.abc import Iterable

from pipespan.errors import InputError
from pipespan.inputs.tables.grid import COMMENT_MARKS, MAX_TITLE_ROWS, SPACES, Grid, check_size, looks_numeric
from pipespan.inputs.tables.options import TableOptions

_DECLARED = re.compile(r'"?sep=([^"\w])"?[,;\t ]*', re.IGNORECASE)
_GLUED = re.compile(r"[-+\d.,]+(?:[\s;|]+[-+\d.,]+)+")
# Thousands set apart by spaces, a range, or kilometres + metres.
_ONE_CELL = re.compile(r"[-+]?\d{1,3}(?:\s\d{3})+(?:[.,]\d+)?|\d+(?:[.,]\d+)? [-+] \d+(?:[.,]\d+)?")
_CLASS_SHARE = re.compile(r"(\d[)\]]?) ?\| ?[\d.]+ ?%(?=\"?[,;\t])")
_LONGEST_LINE = 100_000


def split_text(text: str, name: str, options: TableOptions) -> Grid:
    check_size(name, text.count("\n"), 0, 0)
    lines = text.split("\n")
    if max(map(len, lines)) > _LONGEST_LINE:
        raise InputError(f"{name} has a line of over {_LONGEST_LINE:,} characters. Put each row on a line of its own.")
    if declared := _DECLARED.fullmatch(lines[0]):
        separator, lines[0] = declared[1], ""
    else:
        separator = _find_separator(lines, name, options)
    if separator == SPACES:
        check_size(name, 0, 0, sum(len(line.split()) for line in lines))
        rows = _split_at_spaces(lines)
    else:
        check_size(name, 0, 0, text.count(separator) + len(lines))
        rows = _split_at(separator, lines, name)
    check_size(name, 0, max(map(len, rows)), 0)
    return Grid(name, rows, separator)


def _find_separator(lines: list[str], name: str, options: TableOptions) -> str:
    """The separator that gives the most rows with clean numbers in them."""
    sample = [
        line[:2000] for line in lines[: 2 * MAX_TITLE_ROWS] if line.strip() and not line.startswith(COMMENT_MARKS)
    ]
    # A class of a scatter table may be labelled with its share, as in "6-8 | 45%".
    sample = [_CLASS_SHARE.sub(r"\1", line) for line in sample]
    if options.decimal is None and sample and all(re.fullmatch(r"-?\d+,\d+", line.strip()) for line in sample):
        raise InputError(
            f'{name}: "{sample[0].strip()}" may be one number or two. For two, {options.add("decimal", ".")};'
            ' for one, set it to ",".'
        )
    candidates = ["\t", ";", "|", ",", SPACES]
    if options.decimal == "," and not any('"' in line or "." in line or line.count(",") > 1 for line in sample):
        candidates.remove(",")
    scores = {separator: sum(_splits_well(line, separator) for line in sample) for separator in candidates}
    if not any(scores.values()):
        scores = {separator: sum(separator in line for line in sample) for separator in candidates[:-1]}
    return max(scores, key=scores.__getitem__)


def _splits_well(line: str, separator: str) -> bool:
    cells = (
        _words(line) if separator == SPACES else next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    )
    cells = [cell.strip() for cell in cells]
    if len(cells) < 2 or any(_GLUED.fullmatch(cell) and not _ONE_CELL.fullmatch(cell) for cell in cells):
        return False
    numbers = sum(map(looks_numeric, cells))
    if separator == SPACES:
        return numbers >= max(2, len(cells) / 2) and not any(mark in line for mark in (", ", ";", "|"))
    return numbers > 0


def _split_at(separator: str, lines: list[str], name: str) -> list[list[str]]:
    # A quote in a comment must not open a cell that swallows the rows below it.
    source = (
        f"{line}\n".replace('"', "") if line.startswith(COMMENT_MARKS) and line.count('"') % 2 else f"{line}\n"
        for line in lines
    )
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True)
    rows: list[list[str]] = []
    try:
        for row in reader:
            extra_lines = reader.line_num - len(rows) - 1
            if (extra_lines or reader.line_num == len(lines)) and _swallows_rows(row, separator):
                raise csv.Error
            rows.append(list(map(str.strip, row)))
            if extra_lines:
                rows.extend([[]] * extra_lines)
    except csv.Error:
        raise InputError(
            f'{name}, row {len(rows) + 1}: a quotation mark (") is not closed. Close or delete it.'
        ) from None
    return rows


def _swallows_rows(row: Iterable[str], separator: str) -> bool:
    inner = (line for cell in row for line in cell.split("\n")[1:] if separator in line)
    return any(sum(looks_numeric(part.strip()) for part in line.split(separator)) > 1 for line in inner)


def _words(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    return [word[1:-1] if word[0] == word[-1] == '"' else word for word in re.findall(r'"[^"]*"|\S+', line)]


def _split_at_spaces(lines: list[str]) -> list[list[str]]:
    rows = list(map(_words, lines))
    widths = Counter(len(row) for row in rows[: 2 * MAX_TITLE_ROWS] if sum(map(looks_numeric, row)) > 1)
    width = max((size for size, count in widths.items() if 5 * count >= max(widths.values())), default=0)
    for index, row in enumerate(rows[:MAX_TITLE_ROWS]):
        if row and not any(map(looks_numeric, row)):
            rows[index] = _split_heading(lines[index].strip(), width)
    return rows


def _split_heading(line: str, width: int) -> list[str]:
    """A line of words in as many cells as the data has, since a header may have spaces in it."""
    mark = next((mark for mark in COMMENT_MARKS if line.startswith(mark)), "")
    line = line.removeprefix(mark).strip()
    ways = [re.split(gap, line) for gap in (r"\s\s+|\t", r"(?<!\s)\s+(?![\s(\[])", r"(?<=[)\]])\s+")]
    cells = next((way for way in (*ways, _words(line)) if len(way) == width), [line])
    cells = [cell.strip('"') for cell in cells]
    return [mark + cells[0], *cells[1:]]
