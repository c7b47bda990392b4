"""Noise on a profile is measured, smoothed away where it is stated, and never the reason for a pass."""

from dataclasses import replace

import numpy as np
import pytest
from cases import METOCEAN, make_case, operation, profile
from hypothesis import given, settings
from hypothesis import strategies as st

from pipespan.analysis.phases import assess_phases
from pipespan.results.check import Verdict
from pipespan.smoothing import noise_in, smoothed

KP = np.arange(301.0)


def noise(seed=0, size=0.03, count=301):
    return np.random.default_rng(seed).normal(0, size, count)


def hollow(width):
    return 60 + 0.8 * np.cos(np.pi * (KP - 150) / width) ** 2 * (np.abs(KP - 150) < width / 2)


def route_case(depth, **route):
    return make_case(
        profile(KP, depth), route={"profile": "profile.csv", **route}, phases=operation(), metocean=METOCEAN
    )


@settings(max_examples=10)
@given(st.integers(0, 1000), st.floats(0.005, 0.1))
def test_noise_is_measured_and_lessened_at_uneven_steps(seed, size):
    kp = np.cumsum(np.random.default_rng(seed).uniform(0.3, 1.7, 1500))
    bed = -60 + 0.05 * kp + np.sin(kp / 30)
    levels = bed + noise(seed + 1, size, len(kp))
    assert noise_in(kp, levels) == pytest.approx(size, rel=0.15)
    assert (smoothed(kp, levels, size) - bed).std() < 0.45 * size


def test_a_boulder_and_a_sharp_edge_are_kept_and_are_not_taken_for_noise():
    bed = -60 + 0.3 * (np.abs(KP - 60) < 1.5) - 0.6 * (np.abs(KP - 200) < 15)
    assert noise_in(KP, bed) < 1e-9
    assert smoothed(KP, bed + noise(), 0.03) == pytest.approx(bed, abs=0.09)


def test_noise_that_makes_spans_is_named_with_the_line_to_add():
    (warning,) = route_case(hollow(30) + noise()).provenance.warnings
    assert ("makes spans" in warning, 'add noise = "3' in warning) == (True, True)
    assert route_case(hollow(30)).provenance.warnings == ()
    assert route_case(hollow(30) + noise(), noise="0 mm").provenance.warnings == ()
    assert "well over route.noise" in route_case(hollow(30) + noise(), noise="5 mm").provenance.warnings[0]


def longest(case):
    return max(assess_phases(case)["operation"].spans, key=lambda span: span.length)


def test_stated_noise_gives_the_span_of_the_clean_profile():
    clean, noisy = longest(route_case(hollow(44))), longest(route_case(hollow(44) + noise(), noise="30 mm"))
    assert noisy.length == pytest.approx(clean.length, rel=0.05)
    assert noisy.fe.inline_frequencies[0] == pytest.approx(clean.fe.inline_frequencies[0], rel=0.08)


def test_a_span_near_its_limit_is_tried_with_its_shoulders_off_by_the_noise():
    """The levels are the same, so only the doubt about them differs."""
    case = route_case(hollow(34))
    clean, doubted = longest(case), longest(replace(case, route=replace(case.route, noise=0.03, smoothed=True)))
    assert (clean.verdict, doubted.verdict) == (Verdict.PASS, Verdict.NOT_ASSESSED)
    assert "with its shoulders off by the noise" in [trial.name for trial in doubted.trials]


def test_noise_that_is_not_stated_is_smoothed_away_in_a_trial():
    spans = assess_phases(route_case(hollow(24) + noise(), kp_start="110 m", kp_end="190 m"))["operation"].spans
    assert "with the profile's scatter smoothed away" in {trial.name for span in spans for trial in span.trials}
