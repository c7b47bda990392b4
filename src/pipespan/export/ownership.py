"""Tells the files that pipespan wrote from the user's, so that only its own are ever replaced or removed.

A file is known by its content, since a name proves nothing and release 0.1.0 left no list. Text that can hold a comment
is also sealed with its own hash, and results.json holds that of spans.csv, so that an edited file counts as the user's.
"""

import hashlib
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from enum import Enum
from pathlib import Path

from pipespan.errors import OutputError
from pipespan.files import Writer, require_closed, require_writable, write_files

RESULT_FILES = ("results.json", "spans.csv", "model.vtu", "results.xlsx", "report.html")
SWEEP_FILES = ("sweep.csv", "sweep.html")
DESIGN_REMARK = "# With the supports that `pipespan design` chose."
MESH_SIGNATURE = "<!-- Written by pipespan -->"

_SPANS_HASH = "spans_csv_sha256"
_COMMENTS = {".html": "<!-- {} -->\n", ".toml": "# {}\n"}
_SEAL = "pipespan will not overwrite this file once it is edited. Seal: "
_SEAL_LINE = re.compile(rb"^[^\n]{0,5}" + re.escape(_SEAL.encode()) + rb"([0-9a-f]{16})(?: -->)?\n", re.MULTILINE)
_HEAD, _TAIL = 1 << 16, 1 << 10


class Owner(Enum):
    """Whose a file is. The value of one that must be kept reads on after its name."""

    NOBODY = "is absent or empty"
    PIPESPAN = "is as pipespan wrote it"
    EDITED = "has been edited since pipespan wrote it"
    USER = "was not written by pipespan"
    INPUT = "is an input of the case"


def require_own_files(folder: Path, names: Collection[str], inputs: Sequence[Path]) -> None:
    """Refuse to go on unless each of the named files can be written without a loss to the user."""
    require_writable(folder, names)
    owners = {folder / name: owner_of(folder / name, inputs) for name in names}
    clashes = {path: owner for path, owner in owners.items() if owner not in (Owner.NOBODY, Owner.PIPESPAN)}
    if clashes:
        lines = [f"{path}: {owner.value}, so it is not overwritten." for path, owner in clashes.items()]
        moving = "" if Owner.INPUT in clashes.values() else f", or move {'them' if len(clashes) > 1 else 'it'} away"
        raise OutputError("\n".join(lines) + f" Write to another place{moving}.")


def require_room_for_scene(path: Path) -> None:
    """The viewer's page takes the place of an earlier one only, and not of a report or of a page of the user's."""
    require_writable(path.parent, [path.name])
    is_scene = _starts(path, rb'<!DOCTYPE html>.{0,2000}<meta name="generator" content="pipespan">')
    if not is_scene and owner_of(path) is not Owner.NOBODY:
        raise OutputError(f"{path}: is not a scene that pipespan wrote, so it is not overwritten. Give another name.")


def write_own_files(folder: Path, writers: Mapping[str, Writer], family: Iterable[str], inputs: Sequence[Path]) -> None:
    """Write a set of files. Others of the `family` that pipespan wrote earlier are removed, since they are stale."""
    require_own_files(folder, writers, inputs)
    others = [folder / name for name in family if name not in writers]
    for path in others:
        require_closed(path)
    stale = {path.name: None for path in others if owner_of(path, inputs) is Owner.PIPESPAN}
    write_files(folder, {**writers, **stale})


def owner_of(path: Path, inputs: Sequence[Path] = ()) -> Owner:
    """Whose the file is. One that cannot be read is the user's."""
    try:
        if not path.exists():
            return Owner.NOBODY
        if any(other.exists() and path.samefile(other) for other in inputs):
            return Owner.INPUT
        if not path.is_file():
            return Owner.USER
        return _RECOGNISERS.get(path.suffix, _case_file)(path) if path.stat().st_size else Owner.NOBODY
    except OSError:
        return Owner.USER


def sealing(writer: Writer, suffix: str | None = None) -> Writer:
    """A writer of HTML or TOML that adds a last line, with the hash of all before it."""

    def write(path: Path) -> None:
        writer(path)
        content = _lines(path)
        content += b"" if content.endswith(b"\n") else b"\n"
        path.write_bytes(content + _COMMENTS[suffix or path.suffix].format(_SEAL + _hash(content)[:16]).encode())

    return write


def unsealed(text: str) -> str:
    """The text without its seal, for a file that is made from it."""
    return _SEAL_LINE.sub(b"", text.encode()).decode()


def is_unsealed_design(path: Path) -> bool:
    """Whether the file is a designed case with no seal, as release 0.1.0 wrote them. It may have been edited."""
    return owner_of(path) is Owner.USER and _starts(path, re.escape(DESIGN_REMARK.encode()))


def record_of_spans_csv(folder: Path) -> dict[str, str]:
    """The key with which results.json ends."""
    return {_SPANS_HASH: _hash(_lines(folder / "spans.csv"))}


def _results_json(path: Path) -> Owner:
    ours = _starts(path, rb'\{\s*"format": \d+,\s*"version": "[^"]+",.*"verdict": "(pass|fail|not assessed)"')
    return Owner.PIPESPAN if ours else Owner.USER


def _table(path: Path) -> Owner:
    if path.name == "sweep.csv":
        if not _starts(path, rb"\xef\xbb\xbfrun,[^\n]*,verdict,governed_by,"):
            return Owner.USER
        return Owner.PIPESPAN if _starts(path, rb"[^\n]*,reason\r?\n") else Owner.EDITED
    if not _starts(path, rb"(\xef\xbb\xbf)?phase,id,kp_start_m,[^\n]*,verdict,governed_by,"):
        return Owner.USER
    if recorded := re.search(rf'"{_SPANS_HASH}": "(\w+)"'.encode(), _tail(path.with_name("results.json"))):
        return Owner.PIPESPAN if recorded[1].decode() == _hash(_lines(path)) else Owner.EDITED
    from pipespan.export.span_table import HEADERS

    headers = _lines(path).partition(b"\n")[0].decode("utf-8-sig", errors="replace").split(",")
    return Owner.PIPESPAN if set(headers) <= set(HEADERS) else Owner.EDITED


def _mesh(path: Path) -> Owner:
    if _starts(path, rb".{0,500}" + re.escape(MESH_SIGNATURE.encode())):
        return Owner.PIPESPAN
    # Release 0.1.0 wrote with meshio, which signs the file. The cell field of the first phase is pipespan's own.
    ours = _starts(path, rb".{0,500}created by meshio") and b'Name="phase_1' in path.read_bytes()
    return Owner.PIPESPAN if ours else Owner.USER


def _workbook(path: Path) -> Owner:
    """pipespan gives a workbook a fixed date, and a program that saves it sets the date of the last change."""
    try:
        with zipfile.ZipFile(path) as book, book.open("docProps/core.xml") as part:
            properties = part.read(_HEAD)
    except (zipfile.BadZipFile, zlib.error, KeyError, RuntimeError, EOFError):
        return Owner.USER
    fixed = set(re.findall(rb"<dcterms:(created|modified)[^>]*>2000-01-01T00:00:00Z<", properties))
    return Owner.USER if b"created" not in fixed else Owner.PIPESPAN if b"modified" in fixed else Owner.EDITED


def _page(path: Path) -> Owner:
    ours = _starts(path, rb'<!DOCTYPE html>.{0,2000}<meta name="generator" content="pipespan ')
    return (_by_seal(path) or Owner.PIPESPAN) if ours else Owner.USER


def _case_file(path: Path) -> Owner:
    return _by_seal(path) or Owner.USER


_RECOGNISERS: Mapping[str, Callable[[Path], Owner]] = {
    ".json": _results_json,
    ".csv": _table,
    ".vtu": _mesh,
    ".xlsx": _workbook,
    ".html": _page,
}


def _by_seal(path: Path) -> Owner | None:
    content = _lines(path)
    seal = _SEAL_LINE.search(content, content.rfind(b"\n", 0, max(content.rfind(_SEAL.encode()), 0)) + 1)
    if seal is None:
        return Owner.EDITED if _SEAL.encode() in content else None
    whole = seal.end() == len(content) and _hash(content[: seal.start()]).startswith(seal[1].decode())
    return Owner.PIPESPAN if whole else Owner.EDITED


def _starts(path: Path, pattern: bytes) -> bool:
    try:
        with path.open("rb") as file:
            return bool(re.match(rb"\s*" + pattern, file.read(_HEAD), re.DOTALL))
    except OSError:
        return False


def _tail(path: Path) -> bytes:
    if not path.is_file():
        return b""
    with path.open("rb") as file:
        file.seek(max(file.seek(0, os.SEEK_END) - _TAIL, 0))
        return file.read()


def _lines(path: Path) -> bytes:
    """Version control may change the line ends, and that is no edit."""
    return path.read_bytes().replace(b"\r\n", b"\n")


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
