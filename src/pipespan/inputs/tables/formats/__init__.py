"""One reader for each format of workbook. Errors, and formulas with no saved value, stay in the cells as text."""

from collections.abc import Callable

from pipespan.inputs.tables.grid import MAX_UNZIPPED_BYTES, NOT_AVAILABLE, Row, TooLargeError, is_error
from pipespan.inputs.text import MEGABYTE

# Each sheet's title, whether it is hidden, and what loads its rows, given its name for messages.
Sheets = list[tuple[str, bool, Callable[[str], list[Row]]]]


def error_cell(text: str) -> str:
    """The cell for an error. In a workbook #N/A is a failed look-up, and not a way to leave a value out."""
    return NOT_AVAILABLE if text == "#N/A" else text if is_error(text) else "#VALUE!"


def check_unzipped(name: str, size: int) -> None:
    if size > MAX_UNZIPPED_BYTES:
        raise TooLargeError(
            f"{name} unzips to more than the limit of {MAX_UNZIPPED_BYTES / MEGABYTE:g} MB."
            " Save the table alone as a new file."
        )
