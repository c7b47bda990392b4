"""Writes files whole or not at all."""

import errno
import os
import shutil
import signal
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from threading import current_thread, main_thread

from pipespan.errors import OutputError

Writer = Callable[[Path], object]


def write_file(path: Path, writer: Writer) -> None:
    """Make one file with a function that writes to the path it is given."""
    write_files(path.parent, {path.name: writer})


def write_files(folder: Path, writers: Mapping[str, Writer | None]) -> None:
    """Make all the files aside, and only then put them in place. If a step fails, the earlier files stay.

    A name whose writer is None is removed, so that a stale file is not taken for part of the new set.
    """
    with orderly_termination(), _explained(folder):
        folder.mkdir(parents=True, exist_ok=True)
        staging = folder / f".pipespan-{os.urandom(6).hex()}"
        with ExitStack() as tidy:
            # Twice, since a signal can cut the first removal short.
            for _ in range(2):
                tidy.callback(shutil.rmtree, staging, ignore_errors=True)
            staging.mkdir()
            for name, writer in writers.items():
                with _explained(folder / name):
                    _require_free(folder / name)
                    if writer:
                        writer(staging / name)
            earlier = Path(tempfile.mkdtemp(dir=staging))
            with ExitStack() as undo:
                for name in writers:
                    with _explained(folder / name):
                        _swap_in(staging / name, folder / name, earlier / name, undo)
                undo.pop_all()


def require_writable(folder: Path, names: Iterable[str]) -> None:
    """Raise now the OutputError that `write_files` is certain to raise later. Nothing is made or changed."""
    with _explained(folder):
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        if not nearest.is_dir():
            raise OSError(errno.ENOTDIR, "it is a file")
        if not os.access(nearest, os.W_OK):
            raise OSError(errno.EROFS, "it is read-only")
    for name in names:
        with _explained(folder / name):
            _require_free(folder / name)


def require_closed(path: Path) -> None:
    """Refuse a file that a spreadsheet program has open."""
    # Excel locks a file only on Windows. Elsewhere it and LibreOffice leave a marker beside it.
    with _explained(path):
        if path.exists() and any(path.with_name(mark).exists() for mark in (f"~${path.name}", f".~lock.{path.name}#")):
            raise OSError(errno.EBUSY, "it is open in another program")


@contextmanager
def orderly_termination() -> Iterator[None]:
    """SIGTERM and SIGHUP end the program by SystemExit, so that workers and scratch files are cleared away first.

    A signal that the program already handles or ignores is left to it.
    """
    known = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    taken = [one for one in known if signal.getsignal(one) is signal.SIG_DFL and current_thread() is main_thread()]

    def handle(handler: Callable[[int, object], None] | signal.Handlers) -> None:
        for number in taken:
            signal.signal(number, handler)

    def end(number: int, _: object) -> None:
        handle(signal.SIG_IGN)
        raise SystemExit(128 + number)

    handle(end)
    try:
        yield
    finally:
        handle(signal.SIG_DFL)


@contextmanager
def _explained(target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OutputError(f"{target}: {_advice(error, target)} Earlier files are left as they were.") from None


def _require_free(path: Path) -> None:
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, "it is a folder")
    require_closed(path)
    if path.exists():
        path.open("ab").close()


def _swap_in(new: Path, target: Path, kept: Path, undo: ExitStack) -> None:
    """Each undoing is recorded before its step, so that Ctrl-C cannot fall between them."""
    if target.exists():
        undo.callback(lambda: kept.replace(target) if kept.exists() else None)
        target.replace(kept)
    else:
        undo.callback(target.unlink, missing_ok=True)
    if new.exists():
        new.replace(target)


def _advice(error: OSError, target: Path) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "there is no room on the disk. Free some space, or write somewhere else."
    if error.errno == errno.EBUSY:
        return "is open in another program. Close it, or remove the lock file beside it, and run again."
    if error.errno in (errno.EACCES, errno.EPERM) and target.is_file():
        return "is open in another program, or is read-only. Close it, or write somewhere else."
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        return "the folder is read-only. Write somewhere else."
    cause = os.strerror(error.errno).lower() if error.errno else str(error)
    return f"cannot be written ({cause}). Write somewhere else."
