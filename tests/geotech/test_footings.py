import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from pipespan.geotech import footing, settlement


def test_bearing_factors_match_meyerhofs_table():
    nc, nq, ngamma = footing.bearing_factors(np.radians([0, 20, 40]))
    assert [*nc, *nq, *ngamma] == pytest.approx([5.14, 14.83, 75.31, 1, 6.40, 64.20, 0, 2.87, 93.69], abs=0.01)


def test_sand_under_an_eccentric_inclined_load_by_hand():
    # e = 0.5 leaves 2 x 4 m. Kp = 3, so the shape factor is 1.15; 15 degrees of 30 leave a quarter.
    sand = {"friction_angle": np.radians(30), "unit_weight": 1e4}
    found = footing.eccentric_bearing(1e5, 5e4, 3, 4, horizontal=1e5 * np.tan(np.radians(15)), **sand)
    capacity = 0.5 * 1e4 * 2 * 15.668 * 1.15 / 4
    assert [found.effective_width, found.capacity, found.pressure] == pytest.approx([2, capacity, 12500], 1e-4)


def test_clay_under_an_eccentric_inclined_load_by_hand():
    found = footing.eccentric_bearing(1e5, -5e4, 3, 4, cohesion=1e4, horizontal=1e5)
    assert found.capacity == pytest.approx(1e4 * 5.1416 * 1.1 / 4, rel=1e-4)


def test_peak_pressure_follows_statics_inside_and_outside_the_middle_third():
    # The mean is 10. At e = B / 3 the load is a triangle over half the base.
    assert footing.peak_pressure(120, [0, 30, 60, 120, 180], 3, 4) == pytest.approx([10, 15, 20, 40, np.inf])


def test_overturning_by_hand():
    assert footing.overturning_moment(10, -30, 1.2, 0.5) == pytest.approx(17 + 24)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("vertical", [0.0, -1e3])
@pytest.mark.parametrize("load", [0.0, 1e3])
def test_a_footing_that_is_lifted_never_passes(vertical, load):
    assert footing.peak_pressure(vertical, load, 3, 4) == np.inf
    assert footing.eccentric_bearing(vertical, load, 3, 4, cohesion=1e4).pressure == np.inf


@given(st.floats(0, 2e5), st.floats(0, 1e5), st.floats(0, 0.7), st.floats(1, 8))
def test_more_moment_never_helps_bearing(moment, more, angle, width):
    soil = {"cohesion": 2e3, "friction_angle": angle, "unit_weight": 9e3}
    found = footing.eccentric_bearing(1e5, [moment, moment + more], width, 4, **soil)
    before, after = found.capacity / found.pressure
    assert 0 <= after <= before * (1 + 1e-12)


def test_influence_factors_match_schleichers_table():
    assert settlement.corner_influence(1, [1, 2, 5, 10]) == pytest.approx([0.56, 0.77, 1.05, 1.27], abs=0.006)
    assert settlement.mean_influence([1, 2, 5, 10], 1) == pytest.approx([0.95, 1.30, 1.83, 2.25], abs=0.006)


def test_many_sublayers_reach_the_integral_under_a_wide_load():
    # With dp / unit weight = h = 1, the integral of log10(1 + 1 / z) is 2 log10(2).
    clay = {"thickness": 1, "compression_index": 1, "void_ratio": 1, "unit_weight": 1, "sublayers": 400}
    assert settlement.consolidation_settlement(1e12, 1e6, 1e6, **clay) == pytest.approx(np.log10(2), rel=1e-3)


@given(st.floats(0.2, 20), st.floats(0.1, 99), st.floats(1e2, 1e7))
def test_consolidation_is_the_integral_and_grows_with_the_layer(width, thickness, load):
    def settled(layer, **keys):
        clay = {"compression_index": 1, "void_ratio": 1, "unit_weight": 6e3}
        return settlement.consolidation_settlement(load, width, 2 * width, thickness=layer, **clay, **keys)

    def strain(z):
        return np.log10(1 + load / ((width + z) * (2 * width + z) * 6e3 * z)) / 2

    exact = quad(strain, 0, thickness, points=thickness * np.logspace(-6, -1, 6), limit=200)[0]
    assert settled(thickness) == pytest.approx(exact, rel=2e-3)
    assert settled(thickness, sublayers=1) < settled(thickness) < settled(2 * thickness) * 1.002
