"""Properties that every verdict has, on seeded random spans and climates."""

from dataclasses import replace

import numpy as np
from cases import make_case, operation, span
from hypothesis import given, settings
from hypothesis import strategies as st

from pipespan.analysis.phases import assess_phases
from pipespan.model.layout import Span

SEEDS = st.integers(0, 2**32 - 1)
SOILS = ("very soft clay", "firm clay", "loose sand", "dense sand")
WEAK_WELD = {"exposure": "50 year", "sn_curve": "F3", "sn_environment": "seawater-cp"}


def random_site(rng):
    """The tables of a case, and a scatter table whose Hs has the zone's 1-year value once in 2,920 sea states."""
    depth = rng.choice([15, 25, 40, 80])
    hs, current = rng.uniform(0.5, min(7, 0.25 * depth)), rng.uniform(0.1, 0.8)
    steepness, growth, shape = rng.uniform(3.8, 5.0), rng.uniform(1.01, 1.25), rng.uniform(1.1, 2.0)
    zone = {"current_height": "1 m"}
    for step, years in enumerate((1, 10, 100)):
        height = hs * (np.log(2920 * years) / np.log(2920)) ** (1 / shape)
        state = {"hs": f"{height} m", "tp": f"{steepness * height**0.5 + 1} s"}
        zone[f"{years}-year"] = state | {"current": f"{current * growth**step} m/s"}
    edges = np.linspace(0, 1.6 * hs, 13)
    heights, shares = (edges[1:] + edges[:-1]) / 2, -np.diff(2920.0 ** -((edges / hs) ** shape))
    rows = "".join(
        f"{height:.3f},{steepness * height**0.5 + 2:.2f},{share:.12f}\n"
        for height, share in zip(heights, shares, strict=True)
    )
    tables = {"sea": {"depth": f"{depth} m"}, "soil": {"type": str(rng.choice(SOILS))}, "metocean": [zone]}
    return tables, {"seas.csv": "Hs [m],Tp [s],Probability\n" + rows}


def verdict(case):
    return assess_phases(case)["operation"].verdict


def with_length(case, length):
    first = case.spans[0]
    return replace(case, spans=(Span("1", 0.0, length, first.gap, first.depth),))


def longest_that_passes(case, halvings=5):
    """A wrong pass would lie just short of the limit."""
    short, long = 2.0, 66.0
    for _ in range(halvings):
        middle = (short + long) / 2
        short, long = (middle, long) if verdict(with_length(case, middle)) == "pass" else (short, middle)
    return short


@settings(max_examples=8)
@given(SEEDS)
def test_a_span_that_passes_on_return_values_does_not_fail_in_a_climate_that_has_them(seed):
    rng = np.random.default_rng(seed)
    tables, files = random_site(rng)
    tables["spans"] = [span(10, gap=rng.uniform(0.05, 1.5))]
    length = longest_that_passes(make_case(**tables))
    in_full = make_case(files, fatigue=WEAK_WELD | {"waves": {"file": "seas.csv"}}, **tables)
    assert length == 2.0 or verdict(with_length(in_full, length)) != "fail"


@settings(max_examples=12)
@given(SEEDS, st.sampled_from(["pressure", "temperature", "1-year", "10-year", "100-year", "waves"]))
def test_leaving_data_out_never_turns_a_failure_into_a_pass(seed, left_out):
    rng = np.random.default_rng(seed)
    tables, files = random_site(rng)
    tables["spans"] = [span(10, gap=rng.uniform(0.05, 1.5))]
    loads = {"pressure": f"{rng.uniform(20, 140)} bar", "temperature": f"{rng.uniform(10, 140)} degC"}
    fatigue = WEAK_WELD | {"waves": {"file": "seas.csv"}} if left_out == "waves" else None
    whole = make_case(files, phases=operation(**loads), fatigue=fatigue, **tables)
    tables["metocean"] = [{key: value for key, value in tables["metocean"][0].items() if key != left_out}]
    loads = {key: None if key == left_out else value for key, value in loads.items()}
    partial = make_case(phases=operation(**loads), fatigue=fatigue and WEAK_WELD, **tables)
    length = longest_that_passes(partial, halvings=4)
    assert (verdict(with_length(whole, length)), verdict(with_length(partial, length))) != ("fail", "pass")
