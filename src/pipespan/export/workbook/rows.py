"""A sheet's rows as SpreadsheetML (ECMA-376, part 1, section 18.3), made a column at a time."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, partial
from itertools import chain, islice, zip_longest

from msgspec import json
from xlsxwriter.utility import xl_col_to_name

from pipespan.export.workbook.tables import Cell

_ROWS_AT_ONCE, _LONGEST_TEXT = 2_000, 32_767
# What XML cannot hold is written by its code, and so is the start of anything that would be taken for such a code.
_BY_CODE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def rows_xml(
    rows: Iterable[Sequence[Cell]], number_styles: Sequence[int], text_styles: Mapping[str, int]
) -> tuple[list[bytes], int]:
    """The rows under a header, in pieces, and their count. Numbers have a style by column, and some texts their own."""
    rows, pieces, count, text = iter(rows), [], 0, cache(partial(_text, text_styles))
    while some := list(islice(rows, _ROWS_AT_ONCE)):
        numbers = list(map(str, range(count + 2, count + 2 + len(some))))
        columns = [[f'<row r="{number}">' for number in numbers]]
        for index, (cells, style) in enumerate(zip(zip_longest(*some), number_styles, strict=False)):
            start, value = f'<c r="{xl_col_to_name(index)}', f'" s="{style}"><v>' if style else '"><v>'
            figures = json.encode([cell if type(cell) is float else None for cell in cells]).decode()[1:-1].split(",")
            columns.append(
                [
                    f"{start}{number}{value}{figure}</v></c>"
                    if figure != "null"
                    else f"{start}{number}{rest}"
                    if cell is not None and (rest := text(cell) if isinstance(cell, str) else _other(cell, value))
                    else ""
                    for cell, number, figure in zip(cells, numbers, figures, strict=True)
                ]
            )
        pieces.append("".join(chain.from_iterable(zip(*columns, ["</row>"] * len(some), strict=True))).encode())
        count += len(some)
    return pieces, count


def _text(styles: Mapping[str, int], cell: str) -> str:
    """What follows a cell's address. Nothing for an empty text."""
    safe = _BY_CODE.sub(lambda found: f"_x{ord(found[0]):04X}_", str(cell)[:_LONGEST_TEXT])
    safe = safe.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    style, space = f' s="{styles[cell]}"' if cell in styles else "", ' xml:space="preserve"' * (safe != safe.strip())
    return safe and f'"{style} t="inlineStr"><is><t{space}>{safe}</t></is></c>'


def _other(cell: float, value: str) -> str:
    """The same for what is not a text or a finite float of Python's."""
    if isinstance(cell, bool):
        return f'" t="b"><v>{cell:d}</v></c>'
    if math.isfinite(cell):
        return f"{value}{cell if type(cell) is int else float(cell)}</v></c>"
    return "" if math.isnan(cell) else _text({}, "infinite" if cell > 0 else "-infinite")
