"""Measures time and memory, and states each beside a yardstick from the same run."""

import os
import subprocess
import sys
import time

import numpy as np
from scipy.linalg import solveh_banded


def best_time(work, repeats=3):
    """The least processor time of several runs, in seconds, and the last run's result."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return min(times), result


def yardstick():
    """The time of one banded solve of a million unknowns."""
    band = np.ones((4, 1_000_000)) * np.array([[8.0], [-1.0], [-1.0], [-1.0]])
    return best_time(lambda: solveh_banded(band, band[0], lower=True, check_finite=False), 5)[0]


def command(*words, checkout=None):
    """The wall time in seconds and the peak memory in MB of a Python command. The memory is its largest process's.

    With a `checkout`, the command imports pipespan from there.
    """
    environment = os.environ | ({"PYTHONPATH": str(checkout / "src")} if checkout else {})
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *map(str, words)], stdout=subprocess.DEVNULL, env=environment)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
