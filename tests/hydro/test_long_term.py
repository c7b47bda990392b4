import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import weibull_min

from pipespan.hydro.long_term import Histogram, Weibull, fit_weibull, gauss_points, points_above


@settings(max_examples=25)
@given(st.floats(0.05, 1), st.floats(0.8, 30), st.floats(0, 0.3), st.floats(0, 1))
def test_points_hold_the_probability_above_the_least_speed(scale, shape, location, least):
    _, weights = points_above(Weibull(scale, shape, location), least, 600)
    assert weights.sum() == pytest.approx(weibull_min(shape, location, scale).sf(least), rel=1e-4, abs=1e-15)


@pytest.mark.parametrize("jump", [0.25, 0.4, 0.55, 0.7])
def test_few_points_in_many_conditions_find_the_probability_beyond_a_jump(jump):
    """The expected share of the time is scipy's. Twelve points that were not staggered would miss it by up to half."""
    _, speeds, weights = Weibull(0.3, 2.0).points(np.full(300, 0.1), 12)
    assert weights[speeds > jump].sum() / 300 == pytest.approx(weibull_min(2.0, scale=0.3).sf(jump), rel=0.01)


@pytest.mark.parametrize("shape", [1.0, 2.0, 25.0])
def test_gauss_points_keep_the_moments(shape):
    speeds, weights = gauss_points(Weibull(0.3, shape), 5)
    expected = [0.3**n * math.gamma(1 + n / shape) for n in range(8)]
    assert [weights @ speeds**n for n in range(8)] == pytest.approx(expected, rel=1e-3)


def test_gauss_points_of_a_histogram_with_repeated_speeds():
    speeds, weights = gauss_points(Histogram((0.2,) * 4 + (0.6,) * 4, (0.125,) * 8), 5)
    assert [weights @ speeds**n for n in range(4)] == pytest.approx([(0.2**n + 0.6**n) / 2 for n in range(4)])


def test_fit_recovers_a_distribution_from_its_return_values():
    values = {years: weibull_min(1.8, scale=0.25).isf(1 / (365.25 * years)) for years in (1, 10, 100)}
    fitted = fit_weibull(values, 365.25)
    assert (fitted.scale, fitted.shape) == pytest.approx((0.25, 1.8))


def test_fit_understates_no_return_value():
    values = {1: 0.3, 10: 0.48, 100: 0.5}
    fitted = fit_weibull(values, 365.25)
    assert min(fitted.exceeded(1 / (365.25 * years)) - speed for years, speed in values.items()) == pytest.approx(0)


def test_a_histograms_speeds_by_their_exceedance():
    histogram = Histogram((0.5, 0.9, 0.1, 0.3), (0.01, 0.0, 0.79, 0.2))
    assert [histogram.exceeded(share) for share in (1e-9, 0.1, 0.5)] == [0.5, 0.3, 0.1]
