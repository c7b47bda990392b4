"""Cases that must not pass, or must not fail, and the rules that see to it."""

from dataclasses import replace

import numpy as np
import pytest
from cases import METOCEAN, ROOT, command, make_case, operation, span, write_case
from fatigue_cases import SCATTER, fatigue_case, first_span, metocean, site_of

import pipespan
from pipespan.analysis.phases import assess_phases
from pipespan.arrays import YEAR
from pipespan.assessment.fatigue import damage_rates, design_factors
from pipespan.assessment.spans.margins import on_slope
from pipespan.errors import InputError
from pipespan.export.document import document
from pipespan.report.contents import sections
from pipespan.results.check import Formula

MILD = {"weibull_scale": "0.2 m/s", "weibull_shape": 2.0}
ROUGH = {"metocean": [{"100-year": {"hs": "5 m", "tp": "10 s", "current": "0.2 m/s"}}], "sea": {"depth": "25 m"}}


def stored(name):
    return pipespan.load_case(ROOT / "tests" / "data" / "wrong-passes" / f"{name}.toml")


def last_span(case):
    return list(assess_phases(case).values())[-1].spans[-1]


def test_waves_keep_a_long_span_from_passing_and_not_a_short_one():
    case = stored("waves")
    long, short = last_span(case), last_span(replace(case, spans=(replace(case.spans[0], length=15.0),)))
    assert (long.verdict, long.fe.governing.name, short.verdict) == ("not assessed", "fatigue_bound", "pass")
    assert "scatter table" in long.reason
    assert (long.fe.wave_fatigue_open, short.fe.wave_fatigue_open, short.fe.checks["direct_wave"].verdict) == (
        True,
        False,
        "fail",
    )


def test_the_bound_is_the_damage_of_a_fatigue_analysis_in_that_one_sea():
    table = {"sn_curve": "F3", "current": {"speeds": ["0 m/s"], "probabilities": [1]}, "waves": {"file": "sea.csv"}}
    tables = ROUGH | {"metocean": [{"100-year": {"hs": "5 m", "tp": "10 s", "current": "0 m/s"}}]}
    case = fatigue_case(16, {"sea.csv": "Hs [m],Tp [s],Count\n5,10,1\n"}, table, **tables)
    found = first_span(replace(case, fatigue=None)).fe
    rates = damage_rates(site_of(case), found.response, design_factors(case, case.phases[0])).rates
    assert found.checks["fatigue_bound"].demand == pytest.approx(50 * YEAR * rates.max(), rel=0.01)


def test_the_bounds_weld_and_life_are_listed_and_can_be_set():
    usual = make_case(spans=[span(10)], **ROUGH)
    own = make_case(spans=[span(10)], fatigue_bound={"sn_curve": "F1", "life": "10 year"}, **ROUGH)
    assert 'fatigue_bound.sn_curve = "F3" (default)' in usual.provenance.assumptions
    assert not any(text.startswith("fatigue_bound.life") for text in own.provenance.assumptions)
    before, after = (last_span(case).fe.checks["fatigue_bound"].demand for case in (usual, own))
    # Below their knees, F3 and F1 have log a = 14.576 and 14.832.
    assert after / before == pytest.approx(10 / 50 * 10 ** (14.576 - 14.832), rel=0.01)
    with pytest.raises(InputError, match="fatigue_bound has no effect"):
        fatigue_case(fatigue_bound={"life": "10 year"})


def test_a_current_that_is_always_near_its_extreme_is_not_cleared_by_screening():
    def in_current(yearly):
        states = {"1-year": {"hs": "0 m", "current": f"{yearly} m/s"}, "100-year": {"hs": "0 m", "current": "0.2 m/s"}}
        return last_span(make_case(spans=[span(55)], metocean=[states], fatigue_bound={"scf": 1.6}))

    rare, steady = in_current(0.13), in_current(0.197)
    assert (rare.verdict, steady.verdict, steady.fails_screening) == ("pass", "not assessed", False)
    assert "VIV" in steady.reason


def test_a_histogram_that_stops_short_does_not_overrule_screening():
    found = last_span(stored("short-histogram"))
    assert (found.verdict, found.fe.checks["fatigue"].verdict) == ("fail", "not assessed")
    assert "stops short of the zone's return values" in found.reason


def test_a_scatter_table_that_stops_short_does_not_cover_the_waves():
    calm = {"seas.csv": "Hs [m],Tp [s],Count\n0.5,5,9\n1,6,1\n"}
    table = {"current": MILD, "waves": {"file": "seas.csv"}}
    short, whole = (
        first_span(fatigue_case(24, files, table, **ROUGH)).fe.checks["fatigue"] for files in (calm, SCATTER)
    )
    assert (short.verdict, whole.verdict) == ("not assessed", "pass")
    assert "scatter table stops" in short.reason


def test_a_strong_curve_with_no_root_passes_only_if_a_weak_root_would():
    def check(**keys):
        table = {"current": MILD, "sn_curve": "C"} | keys
        return first_span(fatigue_case(42, table=table, metocean=metocean(0, 0.65))).fe.checks["fatigue"]

    alone, weak, strong = check(), *(check(root={"sn_curve": name, "sn_environment": "air"}) for name in ("F1", "C"))
    assert (alone.verdict, weak.verdict, strong.verdict) == ("not assessed", "fail", "pass")


def test_a_short_span_wears_by_the_mode_that_it_shares():
    # The long span's mode of 0.59 Hz gives their shoulder a life of some tens of years.
    assert 4 < last_span(stored("shared-mode")).fe.fatigue.inline / YEAR < 1000


def test_a_lower_bound_proves_no_failure():
    found = last_span(stored("lower-bound"))
    assert (found.verdict, found.fe.response.inline.modes) == ("not assessed", ())
    assert "lower bound" in found.reason


def test_an_axial_force_stands_in_for_neither_pressure_nor_temperature():
    assert last_span(stored("no-pressure")).verdict != "pass"
    for key in ("pressure", "temperature"):
        found = last_span(make_case(spans=[span(8)], metocean=METOCEAN, phases=operation(**{key: None})))
        assert (found.verdict, found.reason) == ("not assessed", f'phase "operation" gives no {key}')


def test_water_filled_operation_is_an_operation():
    case = stored("phase-name")
    assert (case.phases[1].kind, case.phases[1].storm, last_span(case).verdict) == ("operation", 100, "fail")


@pytest.mark.parametrize(
    ("keys", "kind"),
    [
        ({"name": "flooded, in service"}, "operation"),
        ({"name": "flooded", "pressure": "150 bar"}, "operation"),
        ({"name": "empty", "temperature": [{"kp": "0 m", "value": "80 degC"}]}, "operation"),
        ({"name": "hydrotest", "content_density": "120 kg/m^3"}, "operation"),
        ({"name": "flooded", "pressure": "6 bar", "temperature": "28 degC"}, "flooded"),
        ({"name": "hydrotest", "pressure": "150 bar"}, "hydrotest"),
        ({"name": "flooded before operation", "kind": "flooded"}, "flooded"),
    ],
)
def test_a_phase_takes_the_severer_of_the_kinds_that_its_name_and_its_data_suggest(keys, kind):
    case = make_case(phases=[keys])
    assert case.phases[0].kind == kind
    assert any("taken as an operating one" in text for text in case.provenance.warnings) == (kind == "operation")


def test_a_temporary_phase_of_over_twelve_months_takes_the_100_year_storm():
    # DNV-RP-F109 (2010), 2.2
    lengths = ("12 month", "13 month")
    assert [make_case(phases=[{"name": "empty", "duration": one}]).phases[0].storm for one in lengths] == [10, 100]
    assert fatigue_case(phases=[{"name": "flooded"}]).phases[0].storm == 100
    assert pipespan.analyse(stored("long-temporary")).verdict == "fail"


def test_a_state_is_never_milder_than_a_commoner_one():
    zone = METOCEAN[0] | {"100-year": {"hs": "2 m", "tp": "7 s", "current": "0.5 m/s"}}
    state = make_case(metocean=[zone]).metocean[0].states[100]
    assert (state.hs, state.tp, state.current) == (4, 9, 0.5)


def test_a_hot_line_with_no_span_fails_where_it_rests():
    case = stored("hot-line")
    results = pipespan.Results(case, assess_phases(case))
    checks = document(results)["phases"]["operation"]["checks"]
    assert results.verdict == "fail"
    assert (checks["local_buckling"]["verdict"], checks["lateral_buckling"]["verdict"]) == ("fail", "not assessed")
    assert "gl_buckle_constants" in [one.name for one in results.unconfirmed]
    assert "The resting pipe" in [section.title for section in sections(results)]


@pytest.mark.parametrize("layout", [{"spans": [span(6)]}, {"route": {"kp_start": "0 m", "kp_end": "60 m"}}])
def test_a_line_that_could_buckle_sideways_passes_only_if_it_is_restrained(layout):
    def phase(temperature, **keys):
        phases = [{"name": "empty"}, *operation(effective_axial_force=None, temperature=temperature, **keys)]
        return assess_phases(make_case(phases=phases, metocean=METOCEAN, **layout))["operation"]

    cool, hot, held = phase("12 degC"), phase("45 degC"), phase("45 degC", laterally_restrained=True)
    assert (cool.verdict, hot.verdict, held.verdict) == ("pass", "not assessed", "pass")
    # Hobbs (1984), mode 3: k1 = 34.06, k2 = 1.668e-4 and k3 = 1.294.
    check, length = hot.checks["lateral_buckling"], np.linspace(20, 300, 2000)
    stiffness, axial, lateral = check.value("EI"), *(check.value(mu) * check.value("ws") for mu in ("mu_a", "mu_L"))
    feed = np.sqrt(1 + 1.668e-4 * check.value("EA") * lateral**2 * length**5 / (axial * stiffness**2)) - 1
    assert check.capacity == pytest.approx(
        (34.06 * stiffness / length**2 + 1.294 * axial * length * feed).min(), rel=0.03
    )


def test_a_span_under_breaking_waves_must_bear_twice_their_linear_load():
    def stress(length, **coefficients):
        tables = ROUGH | {"sea": {"depth": "11 m"}}
        return last_span(make_case(spans=[span(length)], coefficients=coefficients, **tables)).fe.checks["stress"]

    breaking, linear = stress(8), stress(8, breaking_sea_ratio=1.0)
    assert breaking.verdict == "pass"
    assert breaking.value("M_W") == pytest.approx(2 * linear.value("M_W"), rel=0.1)
    assert (stress(25).verdict, stress(25, breaking_sea_ratio=1.0).verdict) == ("not assessed", "pass")


@pytest.mark.parametrize(
    ("utilisation", "slope", "verdict"),
    [
        (0.99, 0.15, "pass"),
        (0.87, 0.3, "pass"),
        (0.89, 0.3, "not assessed"),
        (0.1, 0.6, "not assessed"),
        (1.1, 0.6, "fail"),
    ],
)
def test_a_steep_pipe_needs_room_for_the_error_in_its_curvature(utilisation, slope, verdict):
    # (1 + 0.3^2)^1.5 = 1 / 0.879
    formula = Formula("stress", "Stress", "", "", (), ())
    assert on_slope(formula.check(utilisation, 1.0), slope).verdict == verdict


def test_a_heavy_pipe_earns_no_credit_for_soil_stiffness_beyond_the_formulas_range():
    def screening(current):
        tables = {"phases": operation(content_density="2000 kg/m^3"), "metocean": metocean(0, current)}
        return last_span(make_case(spans=[span(15)], **tables)).fe.checks["inline_screening"]

    limit = 0.5 / screening(0.5).utilisation
    assert [screening(share * limit).verdict for share in (0.9, 0.99, 1.01)] == ["pass", "not assessed", "fail"]


def test_a_support_weakens_the_wall_that_it_presses_on():
    support = {"kp": "20 m", "lift": "0.45 m"}
    phase = assess_phases(make_case(spans=[span(40)], supports=[support], metocean=METOCEAN))["operation"]
    check = phase.spans[0].fe.checks["local_buckling"]
    load = check.value("gamma_F") * 1.07 * phase.supports[0].reaction
    assert check.value("KP") == pytest.approx(20, abs=0.3)
    assert check.value("alpha_pm") == pytest.approx(1 - 32 / 130 * load / (3.9 * check.value("fy") * 0.0127**2))


def test_a_run_for_allowable_spans_alone_is_not_headed_by_a_verdict(tmp_path):
    path = write_case(tmp_path, metocean=METOCEAN, allowable_span={"gap": "0.5 m"})
    _, printed = command("run", path, "--output", tmp_path / "out", "--no-report")
    assert ("Allowable spans only" in printed, "not assessed" in printed) == (True, False)


def test_supports_are_designed_for_a_span_that_only_the_bound_holds_back():
    case = make_case(spans=[span(24)], **ROUGH)
    before, results = last_span(case), pipespan.find_design(case, "supports")
    assert (before.verdict, before.fe.governing.name) == ("not assessed", "fatigue_bound")
    assert (results.verdict, len(results.case.supports) > 0) == ("pass", True)
