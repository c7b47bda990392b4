"""The element against matrices derived with sympy, and its rate of convergence."""

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from pipespan.fem import element, mesh
from pipespan.fem.assembly import assemble, to_sparse
from pipespan.fem.modes import Plane, find_modes
from pipespan.fem.springs import Springs, point_matrix, stretch_points
from pipespan.fem.statics import Beam, solve_statics

LENGTH = 1.7


@pytest.fixture(scope="module")
def cubics():
    """The four cubics that each give one unit end value or slope."""
    x, h = sp.Symbol("x"), sp.Rational(17, 10)
    powers = sp.Matrix([[1, x, x**2, x**3]])
    ends = sp.Matrix.vstack(*(powers.diff(x, n).subs(x, at) for at in (0, h) for n in (0, 1)))
    return x, h, powers * ends.inv()


def integral(cubics, order):
    x, h, shapes = cubics
    derived = shapes.diff(x, order)
    return np.array((derived.T * derived).applyfunc(lambda term: sp.integrate(sp.expand(term), (x, 0, h))), dtype=float)


def dense(packed):
    return to_sparse(assemble(packed)).toarray()


@pytest.mark.parametrize(
    ("matrix", "order"), [(element.distributed_matrix, 0), (element.geometric_matrix, 1), (element.bending_matrix, 2)]
)
def test_matrices_match_those_derived_with_sympy(cubics, matrix, order):
    assert dense(matrix(np.array([LENGTH]), 3.0)) == pytest.approx(3 * integral(cubics, order), rel=1e-12)


def test_load_vector_matches_that_derived_with_sympy(cubics):
    x, h, shapes = cubics
    expected = [float(sp.integrate(shape, (x, 0, h))) for shape in shapes]
    assert element.distributed_load(np.array([LENGTH]), 1.0)[:, 0] == pytest.approx(expected, rel=1e-12)


def test_forces_and_stretch_match_the_derived_energy(cubics):
    freedoms, lengths = np.array([0.3, -0.2, 0.1, 0.4]), np.array([LENGTH])
    bending, geometric, shape = integral(cubics, 2), integral(cubics, 1), freedoms.reshape(2, 2)
    assert element.internal_forces(lengths, shape, 5.0, -2.0)[:, 0] == pytest.approx(
        (5 * bending - 2 * geometric) @ freedoms
    )
    assert element.stretch(lengths, shape)[0] == pytest.approx(freedoms @ geometric @ freedoms / 2)


def test_springs_over_part_of_an_element_match_the_derived_integral(cubics):
    x, _, shapes = cubics
    nodes = np.array([0.0, LENGTH])
    expected = (shapes.T * shapes).applyfunc(lambda term: sp.integrate(sp.expand(term), (x, 0.4, 1.1)))
    assert dense(point_matrix(nodes, *stretch_points(nodes, np.array([[0.4, 1.1]])))) == pytest.approx(
        np.array(expected, dtype=float)
    )


def rate(counts, errors):
    return -np.polyfit(np.log(counts), np.log(np.abs(errors)), 1)[0]


def test_frequency_converges_at_the_fourth_order():
    def frequency(count):
        ones = np.ones(count)
        plane = Plane(
            np.linspace(0, 1, count + 1), 1.0, 0 * ones, ones, np.zeros((10, count)), np.inf, ("pinned", "pinned")
        )
        return find_modes(plane, 2).frequencies[0]

    counts = [4, 8, 16, 32]
    assert rate(counts, [frequency(count) - np.pi / 2 for count in counts]) == pytest.approx(4, abs=0.1)


def test_deflection_on_springs_converges_at_the_fourth_order():
    # Hetenyi (1946): a pinned beam of length 1 on springs, under an even load, with beta = 3.
    exact = (1 - 2 * np.cosh(1.5) * np.cos(1.5) / (np.cosh(3) + np.cos(3))) / (4 * 3**4)

    def deflection(count):
        nodes = np.linspace(0, 1, count + 1)
        statics = solve_statics(
            Beam(nodes, 1.0, 1.0, ("pinned", "pinned")), Springs(nodes, 4 * 3.0**4, bonded=True), 1.0, 0.0
        )
        return -statics.shape[count // 2, 0]

    counts = [4, 8, 16, 32]
    assert rate(counts, [deflection(count) - exact for count in counts]) == pytest.approx(4, abs=0.1)


@given(st.lists(st.floats(0.01, 50), min_size=1, max_size=6), st.floats(0.05, 3))
def test_a_graded_mesh_keeps_its_breaks_and_its_size(gaps, size):
    breaks = np.concatenate([[0], np.cumsum(gaps)])
    nodes = mesh.graded_nodes(breaks, lambda kp: np.full_like(kp, size))
    assert mesh.distance_to(breaks, nodes).max() < 1e-9
    assert np.diff(nodes).min() > 0
    assert np.diff(nodes).max() < size * 1.001


def test_a_peak_between_stations_is_recovered():
    positions = np.array([0.0, 1.0, 1.5, 3.0, 4.0])
    values = np.stack([5 - (positions - 1.8) ** 2, (positions - 2.6) ** 2 - 9])
    assert np.abs(mesh.with_peaks(positions, values)).max(axis=1) == pytest.approx([5, 9])
