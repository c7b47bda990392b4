"""Ways in which a probability could come out lower than the design checks show it to be."""

from dataclasses import replace

import pytest
from cases import BASE, METOCEAN, make_case, operation, span
from risk_cases import CALM, FATIGUE, OWN, PLAN, analysed, factor, margin, subjects

from pipespan.probability import RandomInputs, random_variable
from pipespan.results.risk import Estimate, Reliability
from pipespan.risk.extremes import holds_at_its_worst
from pipespan.risk.inspection import rate
from pipespan.risk.probability.design_points import Search
from pipespan.risk.storms import STORM
from pipespan.risk.subjects import stretch_subjects

LENGTH = [factor("spans.length")]


def test_sliding_takes_the_pipe_before_a_heavy_marine_growth():
    growth = {"kind": "marine growth", "thickness": "50 mm", "density": "2000 kg/m^3"}
    pipe = BASE["pipe"] | {"coatings": [*BASE["pipe"]["coatings"], growth]}
    case = make_case(
        pipe=pipe, metocean=CALM, stability=OWN, reliability={"storm": "design"}, random=[factor("model.lateral_load")]
    )
    clean = make_case()
    section = clean.section(clean.phases[0])
    # By hand: ws - F_L - F_D / mu in the steady current.
    by_hand = section.submerged_weight - 0.5 * 1025 * section.diameter * 0.9**2 * (0.8 + 1.0 / 0.2)
    assert margin(*stretch_subjects(case, case.risk)) == pytest.approx(by_hand, rel=1e-3)


@pytest.mark.parametrize("response", ["closed form", "fe"])
def test_a_span_on_a_border_meets_the_worse_zone_in_each_sample(response):
    # The first zone has the worse 100-year current, and the second the worse one in a usual year.
    steep, flat = (
        {"1-year": {"hs": "0 m", "current": f"{usual} m/s"}, "100-year": {"hs": "0 m", "current": f"{rare} m/s"}}
        for usual, rare in ((0.1, 1.5), (1.0, 1.1))
    )
    reliability = {"limit_states": "local_buckling", "response": response}
    border, first, second = (
        subjects(make_case(spans=[span(30)], reliability=reliability, random=LENGTH, metocean=zones))[1][0]
        for zones in ([steep | {"kp_end": "15 m"}, flat], [steep], [flat])
    )
    for storm, worse, better in ((0.0, second, first), (6.0, first, second)):
        assert margin(border, **{STORM: storm}) == pytest.approx(margin(worse, **{STORM: storm}), abs=0.01)
        assert margin(worse, **{STORM: storm}) < margin(better, **{STORM: storm}) - 0.05


def test_the_closed_form_is_raised_to_the_finite_elements_beside_a_long_neighbour():
    still = [{"100-year": {"hs": "0 m", "current": "0 m/s"}}]
    tables = {"metocean": still, "spans": [span(50), span(28, start=51)], "random": LENGTH}
    phase, (_, rough) = subjects(make_case(**tables, reliability={"limit_states": "local_buckling"}))
    _, (_, exact) = subjects(make_case(**tables, reliability={"limit_states": "local_buckling", "response": "fe"}))
    assert margin(replace(rough, margin=replace(rough.margin, shortfall=1.0))) > margin(exact) + 0.3
    # The factor comes from the design check, whose safety factors weigh the moment more, so it errs on the safe side.
    assert margin(exact) - 0.25 < margin(rough) <= margin(exact)
    assert phase.spans[1].dnv.outside_limits


def test_a_span_that_buckles_with_its_neighbours_is_in_doubt_by_the_closed_form():
    spans, phases = [span(40, start) for start in (0, 41, 82)], operation(effective_axial_force="-1100 kN")
    reliability = {"limit_states": "local_buckling"}
    phase, found = subjects(
        make_case(metocean=METOCEAN, spans=spans, phases=phases, reliability=reliability, random=LENGTH)
    )
    assert phase.spans[1].dnv.response
    assert "unstable" in found[1].blank.doubt


def rated(*estimates, **keys):
    tables = {"metocean": CALM, "spans": [span(20)], "fatigue": FATIGUE, "reliability": {}, "random": LENGTH}
    return rate(make_case(**tables, inspection=PLAN | keys).risk.inspection, estimates, {}, [])["line", "all"]


def estimate(probability, spread=1.1, method="importance_sampling", threat="local_buckling"):
    interval = (probability / spread, probability * spread)
    return Estimate("1", threat, Reliability(method, probability, None, 300, interval=interval), probability)


def test_failures_that_monte_carlo_saw_outweigh_a_search_that_missed_them():
    assert rated(estimate(1e-6), estimate(1e-2, 4, "monte_carlo")).probability == 1e-2
    assert rated(estimate(5e-3), estimate(1e-2, 4, "monte_carlo")).probability == 5e-3


def test_the_worse_of_two_levels_with_one_interval_governs():
    levels = [{"name": name, "interval": "1 year", "method": "survey"} for name in ("low", "high")]
    keys = {"levels": levels, "matrix": [["low"] * 4 + ["high"]] * 5, "fatigue": {"safety": "E"}}
    assert rated(estimate(1e-3), estimate(1e-6, threat="fatigue"), **keys).risk == "high"


@pytest.mark.parametrize(("height", "warned"), [({}, True), ({"wave_height": "9 m"}, False)])
def test_annual_sliding_in_the_significant_wave_is_pointed_out(height, warned):
    zone = {years: METOCEAN[0][years] | height for years in ("1-year", "100-year")}
    results = analysed(
        metocean=[zone], stability=OWN, reliability={"samples": 100}, random=[factor("model.lateral_load")]
    )
    assert any("significant wave" in warning for warning in results.risk.warnings) == warned


@pytest.mark.parametrize(("limit", "holds"), [(12.1, True), (11.9, False)])
@pytest.mark.parametrize("side", [1, -1])
def test_a_search_is_spared_only_if_the_worst_corner_holds(limit, holds, side):
    standard = random_variable("normal", mean=0.0, standard_deviation=1.0)
    inputs = RandomInputs(dict.fromkeys(("pipe.smys", "spans.length"), standard))
    search = Search(lambda x: limit + x["pipe.smys"] + side * x["spans.length"], inputs)
    assert holds_at_its_worst(search, 6.0) == holds
