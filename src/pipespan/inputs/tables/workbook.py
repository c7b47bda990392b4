"""The sheets of an xlsx, xls or ods workbook. Each is loaded only when it is asked for."""

import io
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

from pipespan.errors import InputError
from pipespan.inputs.tables.formats import ods, xls, xlsx
from pipespan.inputs.tables.grid import Grid, Row, as_text

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGE = (zipfile.BadZipFile, zlib.error, struct.error, ExpatError, ParseError, RuntimeError, ValueError, LookupError)


@dataclass(frozen=True)
class Sheet:
    """`name` places the sheet in messages. `load` takes that name, and may raise a TooLargeError."""

    file: str
    title: str
    name: str
    hidden: bool
    load: Callable[[str], list[Row]]

    def grid(self) -> Grid:
        with _undamaged(self.file):
            return Grid(self.name, self.load(self.name), sheet=self.title)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def list_sheets(data: bytes, file: str) -> list[Sheet]:
    with _undamaged(file):
        if data.startswith(_OLD_EXCEL):
            found = xls.sheets(data)
        else:
            archive = zipfile.ZipFile(io.BytesIO(data))
            found = ods.sheets(archive, file) if "content.xml" in archive.namelist() else xlsx.sheets(data, file)
    return [
        Sheet(file, title, f'{file}, sheet "{as_text(title)}"' if len(found) > 1 else file, hidden, load)
        for title, hidden, load in found
    ]


@contextmanager
def _undamaged(file: str) -> Iterator[None]:
    try:
        yield
    except (*_DAMAGE, EOFError, OSError):
        raise InputError(
            f"{file} cannot be read as a workbook: it is damaged, has a password, or is another kind of file."
            " Save it again as xlsx or CSV."
        ) from None
