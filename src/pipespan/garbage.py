"""The care of memory in a long run.

Results are millions of small objects with no cycles, which Python's collector would go through again and again.
"""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_THRESHOLDS = (100_000, 20, 20)


def collect_seldom() -> None:
    """From now on, look for garbage only after many new objects."""
    gc.set_threshold(*_THRESHOLDS)


@contextmanager
def collecting_seldom() -> Iterator[None]:
    """The same for a while, in a process that is the user's."""
    usual = gc.get_threshold()
    collect_seldom()
    try:
        yield
    finally:
        # Another thread may be here too, and then only the first has seen the user's values.
        if usual != _THRESHOLDS:
            gc.set_threshold(*usual)


def return_free_memory() -> None:
    """Hand freed arrays back to the system.

    glibc keeps them for the thread that had them, and results arrive in another.
    """
    if sys.platform == "linux":
        import ctypes

        if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
            trim(0)
