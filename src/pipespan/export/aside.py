"""Writes one file in a forked copy of the process, which has the results without their being sent."""

import os
import signal
import sys
import warnings
from contextlib import suppress
from pathlib import Path

from pipespan.files import Writer

# Windows has no fork, and on macOS the system's libraries do not survive one.
CAN_FORK = sys.platform == "linux"


class Aside:
    """A writer that can be given a start. It must take no lock, since the copy has none of the other threads."""

    def __init__(self, writer: Writer) -> None:
        self._writer, self._child = writer, 0

    def start(self, path: Path) -> None:
        """Begin on the file, if the system allows."""
        if not CAN_FORK:
            return
        # The copy answers no signal, so it can never run on into the program's own handlers.
        usual = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        try:
            with suppress(OSError), warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                self._child = os.fork()
                if not self._child:
                    self._write_and_exit(path)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, usual)

    def __call__(self, path: Path) -> None:
        """Finish the file. If the copy has not written it, it is written here, where an error can be reported."""
        if not (self._child and self._succeeded()):
            self._writer(path)

    def close(self) -> None:
        """Stop the copy, if it is still at work."""
        if self._child:
            with suppress(ProcessLookupError):
                os.kill(self._child, signal.SIGKILL)
            self._succeeded()

    def _write_and_exit(self, path: Path) -> None:
        code = 1
        try:
            self._writer(path)
            code = 0
        finally:
            os._exit(code)

    def _succeeded(self) -> bool:
        status = 1
        # A program that ignores SIGCHLD cannot wait for its children.
        with suppress(ChildProcessError):
            status = os.waitpid(self._child, 0)[1]
        self._child = 0
        return status == 0
