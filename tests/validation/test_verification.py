import pytest

from pipespan.verification import exact
from pipespan.verification.problems import PROBLEMS


@pytest.mark.parametrize("problem", PROBLEMS)
def test_solver_matches_the_exact_solution(problem):
    found = problem()
    assert found
    assert [comparison for comparison in found if not comparison.passed] == []


def test_derived_solutions_match_the_textbook_values():
    # Timoshenko and Gere, Theory of Elastic Stability; Blevins, Formulas for Natural Frequency and Mode Shape.
    assert exact.held_beam("pinned") == pytest.approx((5 / 384, 1 / 8))
    assert exact.held_beam("fixed") == pytest.approx((1 / 384, 1 / 12))
    assert exact.held_eigenvalue("fixed") ** 0.25 == pytest.approx(4.73004, rel=1e-5)
    assert exact.held_critical_force("fixed") == pytest.approx(39.4784, rel=1e-5)
    # Hetenyi: P beta / 2K and P / 4 beta, with K = 4 EI beta^4.
    assert exact.foundation_under_point_load() == pytest.approx((1 / 8, 1 / 4))


def test_derived_prop_solution_matches_the_formula():
    # l = (72 EI h / w)^(1/4) on each side, R = 4 w l / 3 and M = w l^2 / 6.
    assert exact.pipe_on_prop(18_272_109, 695.398, 0.5) == pytest.approx((62.373, 28_916, 112_723), rel=2e-5)


def test_beam_in_parts_matches_the_textbook_values():
    # Roark's Formulas for Stress and Strain, and Blevins: a fixed-pinned beam, and a pinned one with a central load.
    whole, halves = [exact.Part(1.0)], [exact.Part(0.5, load=1e-9, point_load=1.0), exact.Part(1.0, load=1e-9)]
    assert exact.beam_in_parts(whole, ("fixed", "pinned")) == pytest.approx((0.005416, 1 / 8), rel=1e-4)
    assert exact.eigenvalue_in_parts(whole, ("fixed", "pinned")) ** 0.25 == pytest.approx(3.92660, rel=1e-5)
    assert exact.beam_in_parts(halves, ("pinned", "pinned")) == pytest.approx((1 / 48, 1 / 4))
