import gc
import os

import pytest
from hypothesis import settings

# Banded solves gain nothing from threads, and parallel test workers would fight over them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def mila():
    """The results of models/mila-crossing.toml, which several folders' tests read."""
    from cases import MODELS

    import pipespan

    return pipespan.analyse(pipespan.load_case(MODELS / "mila-crossing.toml"))


def pytest_collection_finish():
    """By now the heavy libraries are loaded. Each full garbage collection would go through all their objects again."""
    gc.freeze()
