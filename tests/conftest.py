import gc
import os
from contextlib import closing

import pytest
from hypothesis import settings

# Banded solves gain nothing from threads, and parallel test workers would fight over them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# For the same reason, a test has worker processes only if it asks for a number of them.
os.environ.setdefault("LOKY_MAX_CPU_COUNT", "1")

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def mila():
    """The results of models/mila-crossing.toml, which several folders' tests read."""
    from cases import MODELS

    import pipespan

    return pipespan.analyse(pipespan.load_case(MODELS / "mila-crossing.toml"))


@pytest.fixture(scope="session")
def chromium(tmp_path_factory):
    from browser import CHROMIUM, Browser

    if not CHROMIUM or os.name != "posix":
        pytest.skip("needs Chromium, on Linux or macOS")
    with closing(Browser(tmp_path_factory.mktemp("chromium"))) as started:
        yield started


@pytest.fixture
def browser(chromium):
    """The one Chromium that all tests share. No page may raise an error, or ask for anything but itself."""
    yield chromium
    errors, requests = chromium.errors, chromium.requests
    chromium.visit("about:blank")
    assert (errors, len(requests)) == ([], 1)


def pytest_collection_finish():
    """By now the heavy libraries are loaded. Each full garbage collection would go through all their objects again."""
    gc.freeze()
