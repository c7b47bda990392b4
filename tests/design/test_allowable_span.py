"""The allowable span. Each expected verdict comes from running the span as a user would, as a [[spans]] case."""

import json
import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from cases import BASE, METOCEAN, MODELS, command, make_case, operation, profile, span, write_case
from hypothesis import given
from hypothesis import strategies as st

import pipespan
from pipespan.analysis.phases import assess_phases
from pipespan.design.allowable import allowable_spans, single_spans
from pipespan.design.allowable.conditions import conditions_in
from pipespan.design.allowable.search import Search, rounded
from pipespan.errors import SolutionError
from pipespan.model.layout import Span
from pipespan.parallel import SERIAL
from pipespan.results.allowable import Conditions
from pipespan.results.case import Results
from pipespan.results.check import Formula, by_name
from pipespan.results.span import SCREENING_CHECKS, Assessment

WAVES = {"hs": "3 m", "tp": "9 s", "current": "0.1 m/s"}
LAID = {"name": "installation", "effective_axial_force": "100 kN"}


def allowable(case):
    return allowable_spans(Results(case, assess_phases(case)), SERIAL)


def run(case, found, factor, gap=None):
    """The span of an answer, longer or shorter by a factor, in the user's own case."""
    at, length = found.limits.fe.conditions, factor * found.length
    one = Span("T", at.kp - length / 2, length, at.gap if gap is None else gap, at.depth, at.ends)
    return assess_phases(replace(case, spans=(one,), route=None))[found.phase].spans[0]


def assert_brackets(case, found):
    longer, beyond = run(case, found, 1.03), "not assessed" if found.governed_by == "fatigue_bound" else "fail"
    assert (run(case, found, 0.97).verdict, longer.verdict) == ("pass", beyond)
    assert longer.fe.checks[found.governed_by].verdict == beyond


def test_a_shorter_span_passes_and_a_longer_one_fails_in_each_phase_and_zone():
    zones = [METOCEAN[0] | {"name": "shelf", "kp_end": "1 km"}, METOCEAN[0] | {"name": "deep"}]
    spans = [span(9, 100, depth="45 m"), span(9, 400, depth="30 m"), span(9, 2000, depth="120 m")]
    phases = [LAID, *operation(effective_axial_force=None, temperature="25 degC")]
    case = make_case(metocean=zones, spans=spans, phases=phases)
    found = allowable(case).spans
    assert [(one.phase, one.zone, one.limits.fe.conditions.depth) for one in found] == [
        ("installation", "shelf", 30),
        ("installation", "deep", 120),
        ("operation", "shelf", 30),
        ("operation", "deep", 120),
    ]
    for one in found:
        assert_brackets(case, one)


def test_the_length_of_a_pinned_span_matches_the_screening_formula_solved_by_hand():
    calm = {"hs": "0 m", "current": "0.5 m/s"}
    analysis = {"span_ends": "pinned", "added_mass_coefficient": 1.0, "damping_ratio": 0.01}
    case = make_case(metocean=[{"1-year": calm, "100-year": calm}], analysis=analysis, allowable_span={"gap": "1 m"})
    section = case.section(case.phases[0])
    diameter, mass, length = section.diameter, section.mass + 1025 * math.pi / 4 * section.diameter**2, 20.0
    # pi / (2 L^2) sqrt(EI / m) = 1.4 Uc / (V_on D) (1 - L / D / 250). Ksd is below 0.4 here, so V_on = 1 / 1.1.
    for _ in range(30):
        required = 1.4 * 0.5 * 1.1 / diameter * (1 - length / diameter / 250)
        length = math.sqrt(math.pi / 2 * math.sqrt(section.bending_stiffness / mass) / required)
    (found,) = allowable(case).spans
    assert (found.governed_by, found.wave_fatigue_open) == ("inline_screening", False)
    assert length - 0.1 < found.length <= length
    assert found.limits.dnv.length == pytest.approx(length, abs=0.11)


@pytest.mark.parametrize(
    ("zone", "worst", "check"),
    [(METOCEAN[0], 1.5, "inline_screening"), ({"1-year": WAVES, "100-year": WAVES}, 0.02, "fatigue_bound")],
)
def test_the_least_favourable_gap_is_the_greatest_in_current_and_the_least_in_waves(zone, worst, check):
    gaps = (0.3, 1.5, 0.02, 0.7, 0.15, 0.45)
    spans = [span(5, 200 * n, gap, depth="60 m" if worst > 1 else "25 m") for n, gap in enumerate(gaps)]
    case = make_case(metocean=[zone], spans=spans)
    (found,) = allowable(case).spans
    assert (found.limits.fe.conditions.gap, found.governed_by) == (worst, check)
    assert not found.wave_fatigue_open
    assert {run(case, found, 1.0, gap).verdict for gap in gaps} == {"pass"}


def test_the_softest_soil_and_the_hottest_point_are_taken():
    heat = [{"kp": f"{kp} km", "value": f"{value} degC"} for kp, value in ((0, 15), (3, 30), (6, 15))]
    soils = [{"type": "hard clay", "kp_end": "1 km"}, {"type": "very soft clay"}]
    phases = operation(effective_axial_force=None, temperature=heat)
    case = make_case(metocean=METOCEAN, soil=soils, phases=phases, spans=[span(5, 200)])
    (found,) = allowable(case).spans
    assert (found.limits.fe.conditions.soil, found.limits.fe.conditions.kp) == (1, 3000)
    assert_brackets(case, found)


def test_a_short_section_has_the_length_of_its_own_pipe():
    thin = {"wall_thickness": "9.5 mm", "outer_diameter": "323.9 mm"}
    section = {"kp_start": "900 m", "kp_end": "912 m"} | thin
    mixed, alone = (
        allowable(make_case(metocean=METOCEAN, spans=[span(5)], **tables)).spans[-1]
        for tables in ({"sections": [section]}, {"pipe": BASE["pipe"] | thin})
    )
    assert (mixed.length, mixed.limits.fe.conditions.kp) == (alone.length, 906)


def test_a_route_takes_its_least_depth_and_its_own_force_where_that_is_lower():
    kp = np.linspace(0, 100, 11)
    case = make_case(
        profile(kp, 50 + kp / 50),
        route={"profile": "profile.csv", "ends": "free"},
        metocean=METOCEAN,
        phases=[LAID | {"effective_axial_force": "500 kN"}, {"name": "flooded"}],
    )
    flooded = allowable(case).spans[1]
    # A free end keeps none of the lay tension, where a restrained pipe would keep 476 kN.
    assert flooded.force == pytest.approx(0, abs=2e3)
    assert flooded.limits.fe.conditions.depth == 50


def test_a_route_s_own_force_is_tried_beside_the_one_that_relaxes():
    phases = [LAID | {"effective_axial_force": "500 kN"}, {"name": "flooded"}]
    case = make_case(route={"kp_start": "0 m", "kp_end": "60 m", "ends": "free"}, metocean=METOCEAN, phases=phases)
    found = conditions_in(
        Results(case, assess_phases(case, only=["installation", "flooded"])), case.metocean[0], case.phases
    )
    assert {tuple(dict(one.forces)) for one in found} == {(), ("flooded",)}


def test_a_hot_span_passes_at_every_length_up_to_its_allowable_one():
    # From 28 m this span buckles sideways, and from 47 m its sag has relaxed it enough to stand again.
    calm = {"hs": "0 m", "current": "0.08 m/s"}
    phases = operation(effective_axial_force=None, temperature="45 degC")
    case = make_case(metocean=[{"1-year": calm, "100-year": calm}], spans=[span(5)], phases=phases)
    (found,) = allowable(case).spans
    assert found.length < 28
    assert {run(case, found, factor).verdict for factor in (0.6, 0.8, 0.9, 1.0)} == {"pass"}
    assert run(case, found, 1.01).verdict == "fail"


def test_a_pinned_span_may_be_no_longer_than_its_trial_allows():
    calm = {"hs": "0 m", "current": "0.05 m/s"}
    case = make_case(metocean=[{"1-year": calm, "100-year": calm}], spans=[span(5, ends="pinned")])
    (found,) = allowable(case).spans
    longest = run(case, found, 1.0)
    assert {longest.verdict, *(trial.verdict for trial in longest.trials)} == {"pass"}
    assert longest.trials and run(case, found, 1.01).verdict != "pass"


def test_fatigue_takes_the_place_of_screening_and_allows_more():
    current = {"weibull_scale": "0.2 m/s", "weibull_shape": 2.0, "height": "1 m"}
    fatigue = {"exposure": "25 year", "sn_curve": "F1", "sn_environment": "seawater-cp", "current": [current]}
    calm = {"hs": "0 m", "current": "0.6 m/s"}
    tables = {"metocean": [{"1-year": calm, "100-year": calm}], "spans": [span(10)]}
    tables["phases"] = [LAID | {"duration": "1 year"}, *operation()]
    case = make_case(**tables, fatigue=fatigue)
    found = allowable(case).spans[1]
    assert found.governed_by == "fatigue"
    assert found.length > allowable(make_case(**tables)).spans[1].length
    assert_brackets(case, found)


def test_a_search_that_reaches_its_bound_gives_no_length():
    (found,) = allowable(
        make_case(metocean=METOCEAN, spans=[span(5)], allowable_span={"greatest_length": "12 m"})
    ).spans
    assert (found.length, found.governed_by, found.limits.fe.passes_up_to) == (None, None, 12)
    assert "bound" in found.limits.fe.reason


@pytest.mark.parametrize(
    ("tables", "reason"),
    [
        ({"phases": operation(temperature=None, effective_axial_force=None)}, "gives no temperature"),
        ({"metocean": [{"1-year": WAVES}]}, "no 100-year state"),
        ({"phases": operation(pressure="400 bar")}, "even the shortest span fails"),
    ],
)
def test_a_span_that_never_passes_has_no_length(tables, reason):
    (found,) = allowable(make_case(**{"metocean": METOCEAN, "spans": [span(5)]} | tables)).spans
    assert found.length is None
    assert reason in found.limits.fe.reason


def test_a_length_that_cannot_be_solved_does_not_stop_the_run(monkeypatch):
    def refuse(*_, **__):
        raise SolutionError("no convergence")

    monkeypatch.setattr(single_spans, "assess_phases", refuse)
    results = pipespan.analyse(make_case(metocean=METOCEAN, spans=[span(5)]))
    assert results.verdict == "pass"
    assert "no convergence" in results.allowable_spans.spans[0].limits.fe.reason


@pytest.mark.parametrize(
    ("tables", "problem"),
    [
        ({}, "no [[metocean]] data"),
        ({"metocean": METOCEAN, "soil": {"type": "rock"}}, "no stiffness"),
        ({"metocean": METOCEAN, "sea": None}, "gives no depth"),
    ],
)
def test_too_little_data_leaves_it_out_of_a_run_and_is_an_error_in_a_design(tables, problem, tmp_path):
    assert allowable(make_case(**tables)) is None
    code, printed = command("design", "span", write_case(tmp_path, **tables), "-o", tmp_path / "out")
    assert code == 2
    assert problem in printed


def test_the_case_can_turn_it_off():
    assert allowable(make_case(metocean=METOCEAN, allowable_span={"enabled": False})) is None


@given(centre=st.floats(15, 60), height=st.floats(1.05, 3))
def test_the_first_failure_is_found_although_longer_spans_pass_again(centre, height):
    def hump(length):
        return height * math.exp(-((math.log(length / centre) / 0.25) ** 2))

    def assess(method, phase, conditions, length):
        uses = dict.fromkeys(SCREENING_CHECKS, length / 10) | {"fatigue": max(hump(length), (length / 90) ** 4)}
        return Assessment(None, by_name(*(Formula(n, n, "", "", (), ()).check(use, 1) for n, use in uses.items())))

    made_up = SimpleNamespace(assess=assess, known=lambda *_: {}, case=None)
    limit = Search(made_up, "operation", 0.5, 100.0).walk("fe", Conditions("1", 0, 0, 60, 1))
    exact = centre * math.exp(-0.25 * math.sqrt(math.log(height)))
    assert limit.length <= exact < limit.next_length <= 1.0101 * limit.length
    assert limit.length == rounded(limit.length)


def test_design_span_gives_each_check_and_the_sweeps(tmp_path):
    path = write_case(tmp_path, metocean=METOCEAN, allowable_span={"gap": "0.5 m", "greatest_length": "38 m"})
    code, printed = command("design", "span", path, "-o", tmp_path / "out", "--no-report")
    (entry,) = json.loads((tmp_path / "out" / "results.json").read_text())["allowable_spans"]
    firsts = {name: both["fe"] for name, both in entry["first_failures"].items()}
    assert code == 0
    assert f"{entry['length_m']:.1f}" in printed
    assert firsts[entry["governed_by"]]["length_m"] == entry["length_m"]
    assert (firsts["global_buckling"]["length_m"], firsts["global_buckling"]["passes_up_to_m"]) == (None, 38)
    for factor, verdict in ((0.97, "pass"), (1.03, "fail")):
        one = make_case(metocean=METOCEAN, spans=[span(factor * firsts["inline_avoidance"]["length_m"], gap=0.5)])
        assert assess_phases(one)["operation"].spans[0].fe.checks["inline_avoidance"].verdict == verdict
    assert entry["length_m"] in [point["fe"]["length_m"] for point in entry["by_gap"]]
    # Waves fade with depth.
    by_depth = [point["fe"]["length_m"] for point in entry["by_depth"]]
    assert by_depth == sorted(by_depth)
    assert by_depth[0] < by_depth[-1]


def test_the_java_sea_lengths_hold_for_every_surveyed_gap_of_their_zone():
    case = pipespan.load_case(MODELS / "java-sea-survey.toml")
    found = allowable_spans(Results(case, {}), SERIAL).spans[1]
    gaps = {one.gap for one in case.spans if one.kp_start > 7700}
    assert {run(case, found, 1.0, gap).verdict for gap in gaps} == {"pass"}
    assert_brackets(case, found)
