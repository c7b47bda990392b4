"""The probabilities of a case's own limit states, and its inspection plan."""

import datetime
import json
import math
from dataclasses import replace

import numpy as np
import pytest
from cases import METOCEAN, command, make_case, operation, span, write_case
from risk_cases import CALM, FATIGUE, NO_ALLOWABLE, OWN, PLAN, analysed, factor, margin, subjects
from scipy import optimize, stats

import pipespan
from pipespan.analysis.phases import assess_phases
from pipespan.arrays import YEAR
from pipespan.assessment.fatigue import FatigueFactors, damage_rates
from pipespan.assessment.flow import flow_at_pipe
from pipespan.export.document import document
from pipespan.report.sections import risk as risk_section
from pipespan.risk.estimate import annual_fatigue
from pipespan.risk.storms import STORM, with_storm
from pipespan.risk.structures import site_of
from pipespan.risk.subjects import crossing_subjects, stretch_subjects


def sliding_current(case, friction):
    """By hand: mu (ws - F_L) = F_D in a steady current."""
    section = case.section(case.phases[0])
    return math.sqrt(friction * section.submerged_weight / (0.5 * 1025 * section.diameter * (1.0 + friction * 0.8)))


@pytest.mark.parametrize("method", ["monte_carlo", "form", "importance_sampling"])
def test_sliding_in_a_steady_current_matches_the_exact_probability(method):
    current = {"input": "metocean.100-year.current", "distribution": "normal"}
    results = analysed(
        metocean=CALM,
        stability=OWN,
        reliability={"methods": method, "storm": "design", "samples": 40_000},
        random=[current | {"mean": "0.8 m/s", "standard_deviation": "0.1 m/s"}],
    )
    (found,) = results.risk.estimates
    exact = stats.norm.sf(sliding_current(results.case, 0.2), 0.8, 0.1)
    assert 1e-3 < exact < 0.1
    assert found.found.probability == pytest.approx(exact, rel=0.001 if method == "form" else 0.1)
    assert found.annual_probability is None


def test_a_pipe_that_slides_in_the_r_year_storm_has_an_annual_probability_of_one_in_r():
    results = analysed(metocean=CALM, stability=OWN, reliability={}, random=[factor("soil.lateral_friction", 0.001)])
    years = 100 ** ((sliding_current(results.case, 0.2) - 0.6) / 0.3)
    assert results.risk.estimates[0].annual_probability == pytest.approx(-math.expm1(-1 / years), rel=0.04)


def test_the_storm_of_the_year_passes_through_the_return_values():
    case = with_storm(make_case(metocean=METOCEAN), None, {STORM: np.log([1.0, 10.0, 100.0, 1000.0])})
    assert case.metocean[0].states[100].hs == pytest.approx([3, 4, 5, 6])


def test_a_hindcast_gives_the_fully_developed_sea_of_its_wind():
    wind = {"wind_speed": "10 m/s", "air_sea_factor": 1, "ray_lengths": ["900 km"], "ray_angles": ["0 deg"]}
    tables = {"metocean": METOCEAN, "stability": OWN, "random": [factor("reliability.hindcast.wind_speed")]}
    case = make_case(**tables, reliability={"hindcast": wind})
    (subject,) = stretch_subjects(case, case.risk)
    stress = 0.71 * 12**1.23
    sea = {"hs": f"{0.2433 * stress**2 / 9.81} m", "tp": f"{8.134 * stress / 9.81} s", "current": "0.4 m/s"}
    tables = {"metocean": [METOCEAN[0] | {"100-year": sea}], "stability": OWN | {"safety_factor": 1}}
    check = analysed(**tables).stability.places[0].checks["morison"]
    found = margin(subject, **{"reliability.hindcast.wind_speed": 1.2})
    assert found == pytest.approx(check.capacity - check.demand, abs=0.02 * check.demand)


def test_the_flow_of_many_samples_matches_that_of_each():
    zone = make_case(metocean=METOCEAN).metocean[0]
    random = np.random.default_rng(1)
    hs, tp, depth = random.uniform(1, 6, 40), random.uniform(6, 15, 40), random.uniform(8, 80, 40)
    state = zone.states[1]
    many = flow_at_pipe(zone, replace(state, hs=hs, tp=tp), depth, 0.5, 0.5, 1e-5)
    each = [
        flow_at_pipe(zone, replace(state, hs=h, tp=t), d, 0.5, 0.5, 1e-5) for h, t, d in zip(hs, tp, depth, strict=True)
    ]
    assert many.wave == pytest.approx([one.wave for one in each], rel=0.002)


@pytest.mark.parametrize(("response", "method"), [("closed form", "dnv"), ("fe", "fe")])
def test_a_sample_has_the_screening_margin_of_the_case_that_it_stands_for(response, method):
    def tables(length, wall, temperature):
        pipe = {"outer_diameter": "406.4 mm", "wall_thickness": f"{wall} mm", "grade": "X52"}
        phases = operation(effective_axial_force=None, temperature=f"{temperature} degC", content_density="800 kg/m^3")
        return {"metocean": METOCEAN, "spans": [span(length)], "pipe": pipe, "phases": phases}

    warmer = {"input": "phases.temperature", "applied_as": "offset", "distribution": "normal"}
    case = make_case(
        **tables(20, 15, 10),
        reliability={"limit_states": "viv_screening", "response": response},
        random=[factor("spans.length"), factor("pipe.wall_thickness"), warmer | {"standard_deviation": "9 degF"}],
    )
    assert case.risk.inputs[2].standard_deviation == pytest.approx(5)
    _, (subject,) = subjects(case)
    checks = getattr(assess_phases(make_case(**tables(24, 18, 14)))["operation"].spans[0], method).checks
    worst = max(checks[name].utilisation for name in ("inline_screening", "crossflow_screening"))
    found = margin(subject, **{"spans.length": 1.2, "pipe.wall_thickness": 1.2, "phases.temperature": 4.0})
    assert found == pytest.approx(-math.log(worst), abs=1e-3)


def test_local_buckling_is_the_design_check_without_its_factors():
    still = [{"100-year": {"hs": "0 m", "current": "0 m/s"}}]
    reliability = {"limit_states": "local_buckling"}
    case = make_case(metocean=still, spans=[span(50)], reliability=reliability, random=[factor("model.moment")])
    phase, (subject,) = subjects(case)
    value = phase.spans[0].dnv.checks["local_buckling"].value
    by_hand = math.hypot(2 * value("M_F") / (value("alpha_c") * value("Mp")), value("P"))
    assert margin(subject, **{"model.moment": 2.0}) == pytest.approx(-math.log(by_hand))


def test_a_sample_that_buckles_fails_and_is_counted():
    force = {"input": "phases.effective_axial_force", "distribution": "uniform", "lower": "-4 MN", "upper": "0 MN"}
    reliability = {"limit_states": "viv_screening", "methods": "monte_carlo"}
    results = analysed(metocean=METOCEAN, spans=[span(40)], reliability=reliability, random=[force])
    critical = results.phases["operation"].spans[0].dnv.response.critical_force
    found = results.risk.estimates[0].found
    assert (found.buckled / 10_000, found.not_converged) == (pytest.approx(1 - critical / 4e6, abs=0.015), 0)


def test_fatigue_matches_the_lognormal_solution():
    # On a curve of one slope, damage goes as the stress cubed, so its logarithm is normal.
    fatigue = {"exposure": "20 year", "sn_curve": {"log_a": 11.0, "slope": 3}, "current": FATIGUE["current"]}
    reliability = {"limit_states": "fatigue", "response": "fe", "methods": "form"}
    results = analysed(
        metocean=CALM, spans=[span(40)], fatigue=fatigue, reliability=reliability, random=[factor("fatigue.scf", 0.2)]
    )
    found = results.phases["operation"].spans[0]
    site = site_of(results.case, "operation", found, ())
    damage = damage_rates(site, found.fe.response, FatigueFactors()).rates.max() * 20 * YEAR
    stress = math.log(1.04)
    deviation = math.sqrt((0.2 * math.log(10)) ** 2 + math.log(1.09) + 9 * stress)
    exact = (0.4 * math.log(10) - math.log(damage) + 1.5 * stress) / deviation
    (estimate,) = results.risk.estimates
    assert 0 < abs(exact) < 5
    assert estimate.found.index == pytest.approx(exact, abs=0.03)
    assert estimate.annual_probability is None


@pytest.mark.parametrize("index", [-2.0, 0.0, 2.0, 5.0])
@pytest.mark.parametrize("deviation", [0.5, 1.0, 3.0])
def test_the_annual_fatigue_probability_bounds_the_hazard_of_a_lognormal_life(index, deviation):
    before = index + math.log(25 / 24) / deviation
    hazard = (stats.norm.sf(index) - stats.norm.sf(before)) / stats.norm.cdf(before)
    bound = annual_fatigue(stats.norm.sf(index), 25, 0.5)
    assert hazard * (1 - 1e-6) <= bound <= hazard * deviation / 0.5 * (1 + 1e-6)


def test_clearance_follows_the_support_and_the_crossed_line():
    case = make_case(
        route={"kp_start": "0 m", "kp_end": "160 m"},
        supports=[{"kp": f"{kp} m", "height": "0.8 m"} for kp in (77, 83)],
        crossed=[{"kp": "80 m", "outer_diameter": "0.3 m"}],
        reliability={},
        random=[factor("crossed.outer_diameter"), factor("supports.height")],
    )
    clearance = assess_phases(case)["operation"].crossed[0].clearance
    (subject,) = crossing_subjects(case, case.risk)
    assert margin(subject, **{"crossed.outer_diameter": 1.5}) == pytest.approx(clearance - 0.15 - 0.3, abs=1e-6)
    assert margin(subject, **{"supports.height": 1.25}) == pytest.approx(clearance + 0.2 - 0.3, abs=0.005)


def test_a_span_on_a_border_keeps_its_storm_when_a_sample_shortens_it():
    still = {"1-year": {"hs": "0 m", "current": "0.01 m/s"}, "100-year": {"hs": "0 m", "current": "0.02 m/s"}}
    tables = {
        "spans": [span(60)],
        "reliability": {"limit_states": "local_buckling"},
        "random": [factor("spans.length")],
    }
    zones = ([still | {"kp_end": "58 m"}, *METOCEAN], METOCEAN)
    border, whole = (subjects(make_case(**tables, metocean=one))[1][0] for one in zones)
    sample = {"spans.length": 0.9, STORM: 4.0}
    assert margin(border, **sample) == margin(whole, **sample)


def test_concrete_strength_reaches_the_stiffness():
    strength = {"input": "pipe.coatings.compressive_strength", "distribution": "uniform"}
    case = make_case(
        metocean=METOCEAN,
        spans=[span(25)],
        reliability={"limit_states": "viv_screening"},
        random=[strength | {"lower": "20 MPa", "upper": "60 MPa"}],
    )
    phase, (subject,) = subjects(case)
    checks = phase.spans[0].dnv.checks
    own = -math.log(max(checks[name].utilisation for name in ("inline_screening", "crossflow_screening")))
    assert optimize.brentq(lambda s: margin(subject, **{strength["input"]: s}) - own, 20e6, 60e6) == pytest.approx(40e6)


def test_a_fit_to_data_takes_the_units_of_its_column():
    values = np.random.default_rng(2).normal(12.7, 0.3, 200)
    fitted = {"input": "pipe.wall_thickness", "distribution": "normal", "data": {"file": "w.csv", "column": "Wall"}}
    files = {"w.csv": "Joint,Wall [mm]\n" + "".join(f"{n},{value:.5f}\n" for n, value in enumerate(values))}
    (entry,) = make_case(files, metocean=CALM, stability=OWN, reliability={}, random=[fitted]).risk.inputs
    assert (entry.mean, entry.standard_deviation) == pytest.approx((values.mean() / 1e3, values.std() / 1e3), rel=1e-4)
    assert (entry.source, entry.fit.count) == ("fitted to w.csv", 200)


@pytest.fixture(scope="module")
def planned():
    dates = {"last_inspection": datetime.date(2024, 1, 1), "released": 77.62, "confidence_factor": "matches design"}
    return analysed(
        metocean=CALM,
        spans=[span(12, id="short"), span(45, start=500, id="long")],
        fatigue=FATIGUE,
        reliability={"samples": 500, "slow_samples": 100},
        random=[factor("spans.length", 0.05), factor("sea.viscosity")],
        inspection=PLAN | dates,
    )


def test_the_plan_rates_annual_probabilities_alone(planned):
    data = document(planned)
    rows = {(row["subject"], row["threat"]): row for row in data["inspection"]}
    assert {threat for _, threat in rows} == {"all", "fatigue", "local_buckling"}
    assert all(
        row["annual_probability"] is None for row in data["reliability"] if row["limit_state"] == "viv_screening"
    )
    # The thesis's loss of 205,905 euro is class D, whose cell at the least probability is low: 5 years, halved.
    assert data["consequences"]["fatigue"]["cost"] == pytest.approx(205_905, abs=1)
    short = rows["short", "fatigue"]
    assert (short["risk"], short["interval_years"], short["due"]) == ("low", 2.5, "2026-07-02")
    line, long = rows["line", "fatigue"], rows["long", "fatigue"]
    assert line["annual_probability"] == pytest.approx(min(long["annual_probability"] + short["annual_probability"], 1))
    # Cell 3D is high, and the long span fails its checks.
    assert 1e-4 < rows["line", "all"]["annual_probability"] <= 1e-3
    assert (rows["line", "all"]["risk_at_least"], rows["line", "all"]["interval_years"]) == ("high", 0)
    assert rows["line", "all"]["with_supports"]["verdict"] == "pass"
    assert long["with_supports"]["annual_probability"] < long["annual_probability"] / 100


def test_the_results_own_up_to_what_they_rest_on(planned):
    text = " ".join(planned.warnings)
    for phrase in ("assumed distributions", "sea.viscosity moved no margin", '"fe where needed"', "unconfirmed"):
        assert phrase in text
    assert risk_section.section(planned).blocks


def test_a_line_whose_spans_have_no_fatigue_data_has_no_risk_level(tmp_path):
    path = write_case(
        tmp_path,
        **NO_ALLOWABLE,
        metocean=METOCEAN,
        spans=[span(12)],
        reliability={"limit_states": "local_buckling"},
        random=[factor("spans.length")],
        inspection=PLAN,
    )
    code, printed = command("run", path, "--output", tmp_path / "out", "--no-report")
    line = json.loads((tmp_path / "out" / "results.json").read_text())["inspection"][0]
    assert (code, line["risk"], line["interval_years"], line["risk_at_least"]) == (0, "not assessed", None, "low")
    assert "fatigue has no annual probability" in printed


NORMAL = {"distribution": "normal", "variation": 0.1}


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"random": [factor("pipe.wall_thicknes")]}, 'Did you mean "wall_thickness"'),
        ({"random": [factor("phases.operaton.pressure")]}, 'Did you mean "operation"'),
        ({"random": [factor("pipe.grade")]}, "is not a number"),
        ({"random": [factor("pipe.corrosion_allowance")]}, "a factor does nothing"),
        ({"random": [factor("pipe.coatings.compressive_strength")]}, "no value of its own"),
        ({"random": [factor("coefficients.clay_poisson_ratio")]}, "only sets a default"),
        ({"random": [factor("fatigue.scf")]}, "sets nothing"),
        ({"random": [factor("model.lateral_load")]}, "has no bearing on"),
        ({"random": [{"input": "spans.length", **NORMAL, "mean": 20}]}, r"random\[1\].mean = 20.* has no unit"),
        ({"random": [{"input": "spans.length", **NORMAL, "mean": "20 km"}]}, "median outside the plausible range"),
        ({"random": [{"input": "spans.length", "distribution": "gumbel"}]}, r"random\[1\].*takes mode, scale"),
        ({"random": [{"input": f"spans{item}.length", **NORMAL} for item in ("", ".1")]}, "both set one number"),
        ({"random": None}, "needs something to be random"),
        ({"reliability": None}, r"needs a \[reliability\] table"),
        ({"reliability": {"limit_states": "fatigue"}}, r"needs spans or a route, and \[fatigue\]"),
        ({"reliability": {"storm": "annual distributions"}}, "needs the waves, the current or the wind"),
        ({"reliability": {"storm": "design"}, "inspection": PLAN}, "needs an annual probability"),
        ({"reliability": {"methods": "form"}, "inspection": PLAN}, "needs a sampling method"),
        ({"reliability": {"correlations": {"between": ["spans.length", "x"], "value": 0.5}}}, '"x" is not known'),
        ({"inspection": PLAN | {"probability_limits": [1, 2, 3, 4]}}, "must all be below 1"),
        ({"inspection": PLAN | {"currency": "USD"}}, "cost_limits is missing"),
        ({"inspection": PLAN | {"matrix": [["low"]]}}, "case.toml: inspection: The risk matrix needs 5 rows"),
    ],
)
def test_bad_input_is_refused_with_its_cure(tables, message):
    base = {"metocean": METOCEAN, "spans": [span(20)], "reliability": {}, "random": [factor("spans.length")]}
    with pytest.raises(pipespan.InputError, match=message):
        make_case(**base | tables)
