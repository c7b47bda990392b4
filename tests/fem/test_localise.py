"""Each span is a hump with an eigenvalue of its own, and LAPACK's dense solver mixes them by a given coupling."""

import numpy as np
import pytest

from pipespan.fem.localise import localised

KP = np.arange(0.0, 1000.0)


def parted(stiffness, starts, stretching=True):
    """The exact eigenvalues, the parted ones, and the share of each parted mode (modes, spans) in spans of 40 m."""
    humps = np.sin(np.pi * np.clip((KP - np.array(starts)[:, None]) / 40, 0, 1)) ** 2
    humps /= np.linalg.norm(humps, axis=1)[:, None]
    exact, weights = np.linalg.eigh(stiffness)
    values, vectors = localised(exact, (weights.T @ humps)[..., None], KP, np.ones(len(KP)), stretching)
    return exact, values, (vectors[..., 0] @ humps.T) ** 2


@pytest.mark.parametrize("count", [2, 3, 5])
def test_distant_equal_spans_each_get_a_mode_of_their_own(count):
    stiffness = np.eye(count) + 0.02 * (np.eye(count, k=1) + np.eye(count, k=-1))
    assert parted(stiffness, 200 * np.arange(count))[2].max(axis=0) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("detuning", [0.0, 0.01, 0.05])
def test_parting_keeps_the_lower_frequency_exact_and_raises_neither(detuning):
    exact, values, _ = parted([[1, 0.02], [0.02, 1 + detuning]], [100, 300])
    assert values == pytest.approx([exact[0], exact[0] + detuning], rel=1e-9)


@pytest.mark.parametrize("stretching", [False, True])
def test_a_row_of_equal_neighbours_stays_coupled(stretching):
    stiffness = np.eye(10) + 0.1 * (np.eye(10, k=1) + np.eye(10, k=-1))
    exact, values, shares = parted(stiffness, 41 * np.arange(10), stretching)
    assert values == pytest.approx(exact, rel=1e-12)
    # The lowest mode of a uniform chain is half a sine wave.
    assert shares[0] == pytest.approx(2 / 11 * np.sin(np.pi * np.arange(1, 11) / 11) ** 2)


def test_a_trace_in_a_far_span_does_not_keep_two_others_mixed():
    shares = parted([[1, 0.015, 0], [0.015, 1, 0.05], [0, 0.05, 0.7]], [100, 300, 900])[2]
    assert shares.max(axis=0) == pytest.approx(1, abs=0.04)


def test_a_shape_goes_from_parted_to_mixed_without_a_jump():
    couplings = np.linspace(0.001, 0.012, 56)
    own = np.array([parted([[1, c], [c, 1.01]], [100, 300], stretching=False)[2][0, 0] for c in couplings])
    # The mixed share is that of the exact eigenvector of two equations.
    assert own[[0, -1]] == pytest.approx([1, (1 + 0.005 / np.hypot(0.005, 0.012)) / 2], abs=1e-3)
    assert np.abs(np.diff(own)).max() < 0.03
