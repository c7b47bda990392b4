import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from pipespan.codes.c203.curves import NAMES, SnCurve, curve_with_knee, named_curve
from pipespan.codes.f105.spectral import StressSpectrum

# The stress range at 1e7 cycles, in MPa, which DNV-RP-C203 (2016) tabulates beside the intercepts.
AT_TEN_MILLION = (106.97, 93.59, 73.10, 65.50, 58.48, 52.63, 46.78, 41.52, 36.84, 32.75, 29.24, 26.32, 23.39, 21.05)


@pytest.mark.parametrize(("name", "stress"), list(zip(NAMES, AT_TEN_MILLION, strict=True)))
def test_knees_lie_at_the_tabulated_cycles(name, stress):
    air, protected = named_curve(name, "air"), named_curve(name, "seawater-cp")
    assert air.knee == pytest.approx(stress * 1e6, rel=3e-3)
    assert 1 / protected.damage(stress * 1e6) == pytest.approx(1e7, rel=5e-3)
    assert 1 / protected.damage(protected.knee) == pytest.approx(1e6, rel=1e-2)


@pytest.mark.parametrize("name", NAMES[2:])
def test_free_corrosion_has_a_third_of_the_life_in_air_and_one_slope(name):
    curve = named_curve(name, "free-corrosion")
    assert curve.damage(200e6) / named_curve(name, "air").damage(200e6) == pytest.approx(3, rel=3e-3)
    assert curve.damage(2e6) / curve.damage(1e6) == pytest.approx(8)


def test_thickness_correction_starts_at_25_mm():
    curve = named_curve("F1", "air")
    assert (curve.thickness_factor(0.012), curve.thickness_factor(0.05)) == pytest.approx((1, 2**0.25))


def test_one_slope_matches_the_closed_form_for_rayleigh_ranges():
    deviation, angular = 10e6, 2.0
    spectrum = StressSpectrum(np.array([[deviation**2 * angular**order] for order in (0, 2, 4)]))
    expected = angular / (2 * math.pi) * (2 * math.sqrt(2) * 10) ** 3 * math.gamma(2.5) / 1e12
    assert spectrum.damage_rate(SnCurve(12, 3, 12, 3, 0))[0] == pytest.approx(expected, rel=1e-6, abs=0)


@pytest.mark.parametrize("deviation", [2.0, 8.0, 25.0, 90.0])
def test_two_slopes_match_integration_over_the_rayleigh_density(deviation):
    def integrand(amplitude):
        cycles = max(10**11.764 / (2 * amplitude) ** 3, 10**15.606 / (2 * amplitude) ** 5)
        return amplitude / deviation**2 * math.exp(-0.5 * (amplitude / deviation) ** 2) / cycles

    expected = quad(integrand, 1e-9, 10 * deviation, epsabs=0, epsrel=1e-8)[0]
    found = sum(named_curve("D", "seawater-cp").rayleigh_damage(np.array([deviation * 1e6])))[0]
    assert found == pytest.approx(expected, rel=1e-6, abs=0)


@given(st.floats(10, 16), st.floats(2, 5), st.floats(4, 8), st.floats(0.5, 5))
def test_a_curve_of_ones_own_bends_at_its_knee(log_a, slope, log_cycles, steeper):
    curve = curve_with_knee(log_a, slope, 10**log_cycles, slope + steeper, 0)
    below, at, above = curve.damage(curve.knee * np.array([0.5, 1, 2]))
    assert (1 / at, above / at, at / below) == pytest.approx((10**log_cycles, 2**slope, 2 ** (slope + steeper)))
