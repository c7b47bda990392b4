import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import eigh

from pipespan.fem import element
from pipespan.fem.assembly import assemble, to_sparse
from pipespan.fem.eigen import Pencil, count_below


def pencil(springs, force=0.0):
    """Bands of a free beam on springs, and its eigenvalues by LAPACK's dense solver."""
    lengths = np.ones(len(springs))
    packed = element.bending_matrix(lengths, 10.0) + element.geometric_matrix(lengths, force)
    bands = (
        assemble(packed + element.distributed_matrix(lengths, springs)),
        assemble(element.distributed_matrix(lengths, 1.0)),
    )
    return bands, eigh(*(to_sparse(band).toarray() for band in bands), eigvals_only=True)


@given(st.integers(0, 1000), st.floats(0.01, 200))
def test_sturm_count_matches_a_dense_solve(seed, value):
    bands, values = pencil(np.random.default_rng(seed).uniform(0, 20, 30))
    assert count_below(*bands, value) == (values < value).sum()


@pytest.mark.parametrize("count", [3, 7, 40])
def test_no_mode_of_six_identical_spans_is_skipped(count):
    bands, values = pencil(np.tile(np.repeat([400.0, 0.0, 400.0], [15, 8, 15]), 6))
    found = Pencil(*bands, 390.0).lowest(count)
    assert len(found.values) >= 6
    assert found.values == pytest.approx(values[values < found.limit], rel=1e-6)


def test_the_modes_of_a_long_band_match_a_dense_solve_and_balance_their_forces():
    bands, values = pencil(np.random.default_rng(0).uniform(0, 20, 420))
    found = Pencil(*bands, np.inf).below((values[9] + values[10]) / 2)
    elastic, inertia = (to_sparse(band) @ found.vectors.T for band in bands)
    assert found.values == pytest.approx(values[:10], rel=1e-9)
    assert elastic == pytest.approx(inertia * values[:10], abs=1e-4 * np.abs(elastic).max())


def test_a_buckled_mode_is_found_although_stable_ones_lie_nearer_zero():
    bands, values = pencil(np.repeat([400.0, 0.0, 400.0, 0.0, 400.0], [20, 7, 20, 3, 20]), force=-20.0)
    found = Pencil(*bands, 300.0).lowest(3)
    assert values[0] < 0
    assert found.values == pytest.approx(values[: len(found.values)], rel=1e-6)
