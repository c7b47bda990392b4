"""The inspection plan agrees with the verdict, and questions the inputs that would flatter it."""

import datetime

import numpy as np
import pytest
from cases import METOCEAN, ROOT, make_case, operation, span
from hypothesis import given
from hypothesis import strategies as st
from risk_cases import CALM, FATIGUE, OWN, PLAN, analysed, factor, subjects

import pipespan
from pipespan.export.document import document
from pipespan.report.sections import risk as risk_section
from pipespan.results.check import Verdict
from pipespan.results.risk import Deadline, Estimate, Reliability
from pipespan.risk.governing import in_worst_phases
from pipespan.risk.inspection import rate
from pipespan.risk.limit_states import basis
from pipespan.risk.standing import LIFE_LEFT, Standing
from pipespan.risk.storms import STORM, flat_top, with_storm

DATED = PLAN | {"last_inspection": "2024-01-01", "confidence_factor": 1, "development_factor": 1}


def run(name):
    results = pipespan.analyse(pipespan.load_case(ROOT / "tests" / "data" / "wrong-passes" / f"{name}.toml"))
    return results, document(results)


def test_a_span_that_fails_in_fatigue_calls_for_action_whatever_its_probability():
    results, data = run("risk-failing-span")
    assert {(row["verdict"], row["interval_years"], "due" in row) for row in data["inspection"]} == {("fail", 0, False)}
    assert not {row["risk"] for row in data["inspection"]} & {"very low", "low"}
    # Damage grows in step with time, so the life is the 25 years over the utilisation.
    life = 25 / results.phases["operation"].spans[0].fe.checks["fatigue"].utilisation
    assert data["inspection"][0]["deadlines"] == [{"years": pytest.approx(life), "cause": LIFE_LEFT}]
    said = " ".join(getattr(block, "text", "") for block in risk_section.summary(results))
    assert ("Act now" in said, "very low" in said) == (True, False)
    assert "taken as exact for fatigue, local buckling" in said


def test_the_worst_operating_phase_is_rated():
    _, data = run("risk-earlier-phase")
    row = next(row for row in data["inspection"] if (row["subject"], row["threat"]) == ("L22", "local_buckling"))
    assert (row["phase"], row["probability_category"]) == ("operation early", 5)
    assert data["inspection"][0]["risk"] == "very high"


def test_a_ten_year_state_equal_to_the_hundred_year_one_is_questioned():
    results, data = run("risk-flat-returns")
    assert (data["inspection"][0]["risk"], "due" in data["inspection"][0]) == ("not assessed", False)
    assert data["inspection"][0]["annual_probability"] > 1e-3
    assert "hardly worse than its 10-year" in " ".join(results.warnings)


def test_a_value_that_levels_off_goes_on_at_its_mean_rate():
    zone = METOCEAN[0] | {"10-year": {"hs": "4.2 m", "tp": "9 s", "current": "0.4 m/s"}}
    case = make_case(metocean=[zone])
    storm = with_storm(case, None, {STORM: np.log([10.0, 100.0, 1000.0])}).metocean[0].states[100]
    assert storm.current == pytest.approx([0.4, 0.4, 0.45])
    assert storm.hs == pytest.approx([4.2, 5.0, 5.8])
    assert flat_top(case.metocean[0]) is None


def test_no_interval_outlasts_the_exposure():
    tables = {"metocean": CALM, "spans": [span(12)], "reliability": {}, "random": [factor("spans.length", 0.01)]}
    line = analysed(**tables, fatigue=FATIGUE | {"exposure": "2 year"}, inspection=DATED).risk.risks[0].now
    assert (line.risk, line.plan.interval_years, line.interval_years) == ("low", 5, pytest.approx(2))
    assert line.due == datetime.date(2025, 12, 31)


@pytest.mark.parametrize(
    ("tables", "reason"),
    [
        ({"wall": {}, "phases": operation(pressure="400 bar")}, "fails its checks in wall thickness"),
        ({"phases": [*operation(name="early", kind="operation"), *operation()]}, 'phase leaves out "early"'),
    ],
)
def test_the_line_answers_for_what_has_no_probability(tables, reason):
    asked = {"reliability": {"phase": "operation", "samples": 100}, "random": [factor("model.lateral_load")]}
    calm = [{years: {"hs": "0 m", "current": f"{u} m/s"} for years, u in (("1-year", 0.1), ("100-year", 0.15))}]
    line = analysed(metocean=calm, stability=OWN, inspection=DATED, **asked, **tables).risk.risks[0].now
    assert (line.risk, line.due) == ("not assessed", None)
    assert reason in line.reason


@pytest.fixture(scope="module")
def rules():
    tables = {"metocean": CALM, "spans": [span(20)], "reliability": {}, "random": [factor("spans.length")]}
    return make_case(**tables, inspection=DATED | {"downtime": "0 hour"}).risk.inspection


def estimate(probability, phase=None, doubt=None):
    found = Reliability("monte_carlo", probability, None, 1)
    return Estimate("1", "local_buckling", found, probability, doubt=doubt, phase=phase)


@given(st.floats(-9, 0), st.sampled_from(Verdict), st.lists(st.floats(0, 30), max_size=3))
def test_every_rating_keeps_to_its_verdict_and_its_deadlines(rules, exponent, verdict, years):
    standing = Standing(verdict, None if verdict == "pass" else "why", tuple(Deadline(one, "") for one in years))
    for rating in rate(rules, [estimate(10**exponent)], {"1": standing, "line": standing}, []).values():
        assert rating.interval_years == min([rating.plan.interval_years, *years, *[0] * (verdict == "fail")])
        assert verdict == "pass" or (rating.due is None and rating.risk in ("not assessed", "very high"))


@pytest.mark.parametrize("other", [estimate(None, "early"), estimate(1e-7, "early", "its waves are not known")])
def test_a_doubt_in_a_milder_phase_is_not_lost(other):
    (worst,) = in_worst_phases([other, estimate(1e-5, "late")])
    assert worst.phase == "late"
    assert '"early"' in worst.doubt


NORMAL = {"input": "spans.length", "distribution": "normal", "standard_deviation": "1 m"}


@pytest.mark.parametrize(
    ("lengths", "random", "doubt"),
    [
        ((12, 30), NORMAL | {"mean": "20 m", "source": "survey"}, "one distribution to spans of 12 to 30 m"),
        ((30,), NORMAL | {"mean": "20 m"}, 'median of "spans.length" is 20 m, and the case has 30 m'),
        ((30,), NORMAL | {"mean": "26 m"}, "is 26 m"),
        ((30,), NORMAL | {"applied_as": "offset", "mean": "-10 m"}, "is 20 m"),
        ((30,), NORMAL | {"mean": "29 m"}, None),
        ((30,), NORMAL | {"mean": "20 m", "source": "a later survey"}, None),
        ((30,), {"input": "pipe.smys", "distribution": "normal", "mean": "410 MPa", "variation": 0.02}, None),
    ],
)
def test_a_distribution_that_describes_another_pipe_is_questioned(lengths, random, doubt):
    spans = [span(length, 500 * n) for n, length in enumerate(lengths)]
    case = make_case(metocean=CALM, spans=spans, reliability={"limit_states": "local_buckling"}, random=[random])
    found = subjects(case)[1][-1].blank.doubt
    assert doubt in found if doubt else found is None


@pytest.mark.parametrize(("name", "exact"), [("spans.length", True), ("model.moment", False), ("metocean.hs", False)])
def test_loads_are_exact_unless_an_input_makes_them_uncertain(name, exact):
    case = make_case(metocean=METOCEAN, spans=[span(20)], reliability={}, random=[factor(name)])
    assert bool(basis(case, case.risk, "local_buckling").exact_loads) == exact
