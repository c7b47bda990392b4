import json
from dataclasses import replace

import numpy as np
import pytest
from cases import MODELS, operation, profile, span
from fatigue_cases import SCATTER, fatigue_case, first_span, metocean, site_of, steady

import pipespan
from pipespan.analysis.phases import assess_phases
from pipespan.arrays import YEAR
from pipespan.assessment.batch import Batch
from pipespan.assessment.fatigue import over_the_life, with_fatigue
from pipespan.export.document.fatigue import fatigue_entry
from pipespan.report.sections import fatigue as shown
from pipespan.results.case import Results
from pipespan.results.response import Vibration

MILD = {"current": {"weibull_scale": "0.2 m/s", "weibull_shape": 2.0}}
NO_WAVES = metocean(0, 0.65)


def phases(*durations):
    """Phases that are all alike but for their durations."""
    return [operation(name=f"p{number}", duration=duration)[0] for number, duration in enumerate(durations, 1)]


def checks(results):
    return [phase.spans[0].fe.checks["fatigue"] for phase in results.values()]


def with_span(phase, **changes):
    """The phase, with its first span's finite element assessment changed."""
    return replace(phase, spans=(replace(phase.spans[0], fe=replace(phase.spans[0].fe, **changes)),))


def test_a_span_that_fails_screening_passes_on_its_life_and_says_so():
    found = first_span(fatigue_case(table=MILD, metocean=NO_WAVES))
    assert (found.fe.checks["inline_screening"].verdict, found.verdict) == ("fail", "pass")
    assert "fatigue life" in found.reason


def test_utilisation_and_years_that_remain_follow_from_the_life():
    found = first_span(fatigue_case(table=MILD | {"damage_spent": 0.2}, metocean=NO_WAVES)).fe
    life = found.fatigue.inline
    assert found.checks["fatigue"].utilisation == pytest.approx((0.2 + 25 * YEAR / life) / 0.5)
    assert found.fatigue.spent.remaining == pytest.approx(0.3 * life)


def test_damage_already_spent_can_fail_a_span_that_takes_no_more():
    found = first_span(fatigue_case(8, table={"current": steady(0.1), "damage_spent": 0.6}, metocean=NO_WAVES))
    assert (found.verdict, found.fe.fatigue.spent.remaining) == ("fail", 0)
    entry = json.loads(json.dumps(fatigue_entry(found.fe.fatigue), allow_nan=False))
    assert (entry["inline_life_years"], entry["reason"]) == (None, "the flow does no in-line or cross-flow damage")


@pytest.mark.parametrize("method", ["fe", "dnv"])
def test_damage_adds_over_the_phases_and_the_last_fills_the_exposure(method):
    results = assess_phases(fatigue_case(phases=phases("2 year", "3 year", None)))
    lives = [getattr(phase.spans[0], method).fatigue for phase in results.values()]
    assert [life.spent.damage * lives[0].inline / YEAR for life in lives] == pytest.approx([2, 5, 25])


def test_an_unknown_duration_stops_that_phase_and_the_later_ones():
    laid = {"name": "as laid", "effective_axial_force": "0 kN"}
    results = assess_phases(fatigue_case(table=MILD, metocean=NO_WAVES, phases=[laid, *operation()]))
    assert [check.reason for check in checks(results)] == ['phase "as laid" has no `duration`'] * 2
    assert results["operation"].spans[0].verdict == "fail"


def test_a_life_that_is_used_up_fails_in_a_phase_of_unknown_duration():
    laid, table = {"name": "as laid", "effective_axial_force": "0 kN"}, {"current": steady(0.1), "damage_spent": 1.2}
    found = first_span(fatigue_case(8, table=table, metocean=NO_WAVES, phases=[laid, *operation()]), "as laid")
    assert (found.verdict, found.fe.checks["fatigue"].demand) == ("fail", 1.2)


@pytest.fixture(scope="module")
def two_phases():
    """A case, and one span's results in two phases that have not been summed."""
    case = fatigue_case(table=MILD, metocean=NO_WAVES, phases=phases("12.5 year", "12.5 year"))
    first = assess_phases(case)["p1"]
    return case, first, replace(first, name="p2")


def test_a_doubt_from_outside_survives_the_sum_and_reaches_later_phases(two_phases):
    case, first, second = two_phases
    found = first.spans[0].fe.checks
    doubted = {name: check.unless("its neighbour buckles") for name, check in found.items()}
    assert [c.verdict for c in checks(over_the_life(case, {"p1": first, "p2": second}))] == ["pass", "pass"]
    late = checks(over_the_life(case, {"p1": first, "p2": with_span(second, checks=doubted)}))
    assert [check.reason for check in late] == [None, "its neighbour buckles"]
    early = checks(over_the_life(case, {"p1": with_span(first, checks=doubted), "p2": second}))
    assert early[1].reason == 'in phase "p1", its neighbour buckles'


def test_an_earlier_phase_or_span_without_a_solution_stops_a_pass(two_phases):
    case, first, second = two_phases
    for broken in (replace(first, spans=(), failure="it floats"), with_span(first, fatigue=None, checks={})):
        check = over_the_life(case, {"p1": broken, "p2": second})["p2"].spans[0].fe.checks["fatigue"]
        assert (check.verdict, "is not known" in check.reason) == ("not assessed", True)


def test_the_sum_goes_by_kp_and_not_by_id(two_phases):
    case, first, second = two_phases
    one, life = first.spans[0], first.spans[0].fe.fatigue
    renamed = replace(first, spans=(replace(one, id="other"),))
    moved = with_span(first, fatigue=replace(life, along=replace(life.along, kp=life.along.kp + 500)))
    sums = [checks(over_the_life(case, {"p1": before, "p2": second}))[1].demand for before in (renamed, moved)]
    assert sums == pytest.approx([2 * life.spent.damage, life.spent.damage])


def test_a_short_span_takes_no_blame_for_a_worn_neighbour_28_m_away():
    both = [span(12), span(44, 40)]
    tables = {"table": MILD, "metocean": NO_WAVES, "phases": phases("12.5 year", None)}
    short, long = (one.fe.checks["fatigue"] for one in assess_phases(fatigue_case(spans=both, **tables))["p2"].spans)
    assert (short.verdict, long.verdict) == ("pass", "fail")
    # The long span's stress has faded to well under a tenth where the short one's shoulder ends.
    assert short.demand < 0.1**3 * long.demand


def test_a_route_carries_damage_into_spans_that_have_changed():
    kp = np.arange(0.0, 301.0)
    files = profile(kp, 60 + 1.2 * np.exp(-(((kp - 150) / 13) ** 2)))
    laid = {"name": "as laid", "effective_axial_force": "100 kN", "duration": "1 year"}
    life = [laid, *operation(effective_axial_force=None, content_density="600 kg/m^3")]
    results = assess_phases(fatigue_case(files=files, spans=None, route={"profile": "profile.csv"}, phases=life))
    before, after = (max(phase.spans, key=lambda found: found.length).fe for phase in results.values())
    own = 24 * YEAR / min(after.fatigue.inline, after.fatigue.crossflow)
    assert after.checks["fatigue"].value("D_earlier") > 0
    assert own < after.fatigue.spent.damage <= own + before.fatigue.spent.damage * (1 + 1e-9)


@pytest.mark.parametrize(
    ("zones", "reason"), [(None, "current alone"), (metocean(7, 0.65), "scatter table")], ids=["unknown", "strong"]
)
def test_waves_without_long_term_data_stop_a_pass(zones, reason):
    found = first_span(fatigue_case(table=MILD, metocean=zones, sea={"depth": "30 m"}))
    assert (found.fe.checks["fatigue"].verdict, found.fe.fatigue.covers_waves) == ("not assessed", False)
    assert reason in found.fe.checks["fatigue"].reason
    assert found.verdict != "pass"


@pytest.mark.parametrize(("hs", "verdict"), [(0.3, "pass"), (2.4, "not assessed")])
def test_weak_waves_are_bounded_by_a_storm_that_never_ends(hs, verdict):
    rare = {"speeds": ["0.1 m/s", "1 m/s"], "probabilities": [1, 3e-5]}
    table = {"current": rare, "exposure": "5 year"}
    case = fatigue_case(40, table=table, metocean=metocean(hs, 1.0), sea={"depth": "25 m"})
    found = first_span(case)
    assert found.flow.current_100yr > 2 * found.flow.wave_1yr
    assert (found.fe.checks["fatigue"].verdict, found.fe.wave_fatigue_open) == (verdict, verdict != "pass")


def test_a_scatter_table_covers_the_waves():
    table = {"current": steady(0.1), "waves": {"file": "seas.csv"}}
    found = first_span(fatigue_case(15, SCATTER, table, metocean=metocean(7, 0.3)))
    assert (found.fe.checks["fatigue"].verdict, found.fe.wave_fatigue_open) == ("pass", False)


def test_a_calm_with_no_period_counts_as_any_other_calm():
    def life(calm):
        files = {"seas.csv": f"Hs [m],Tp [s],Count\n{calm}3.5,9,1\n"}
        table = {"current": steady(0.0), "waves": {"file": "seas.csv"}}
        return first_span(fatigue_case(28, files, table)).fe.fatigue.inline

    # With no current a calm does no damage, so three parts of it in four make the life four times as long.
    assert np.isfinite(life(""))
    assert [life("0,0,3\n"), life("0,7,3\n")] == pytest.approx([4 * life("")] * 2, rel=1e-3)


@pytest.mark.parametrize("plane", ["inline", "crossflow"])
@pytest.mark.parametrize(("limit", "verdict"), [(0.1, "not assessed"), (0.4, "not assessed"), (5.0, "pass")])
def test_a_lower_bound_passes_only_out_of_the_flows_reach(two_phases, plane, limit, verdict):
    case, first, _ = two_phases
    found = first.spans[0].fe
    response = replace(found.response, **{plane: Vibration((), limit, 550.0)})
    check = with_fatigue(Batch([site_of(case)], [response]), [found], closed_form=False)[0].checks["fatigue"]
    assert check.verdict == verdict


def test_return_values_alone_get_one_line_on_what_to_add():
    case = fatigue_case(metocean=NO_WAVES, fatigue=None)
    results = Results(case, assess_phases(case))
    (line,) = shown.summary(results)
    assert ("not assessed" in line.text, "[fatigue]" in line.text, shown.section(results)) == (True, True, None)


def test_the_java_sea_model_is_reported():
    from matplotlib.figure import Figure

    from pipespan.display import Display
    from pipespan.report.blocks import Chart

    case = pipespan.load_case(MODELS / "java-sea-fatigue.toml")
    case = replace(case, spans=tuple(found for found in case.spans if found.id in ("FS001", "FS118", "FS135")))
    results = Results(case, assess_phases(case))
    table = shown.summary(results)[0]
    assert [(row[0], row[-1]) for row in table.rows] == [("FS135", "fail"), ("FS118", "pass")]
    for chart in [block for block in shown.section(results).blocks if isinstance(block, Chart)][:2]:
        figure = Figure()
        chart.draw(figure, Display("us"))
        assert figure.axes[0].get_ylabel() == "Life (years)"


def test_a_span_outside_every_zone_has_no_fitted_current():
    zone = {"kp_end": "1 km", **NO_WAVES[0], "1-year": {"hs": "0 m", "current": "0.4 m/s"}}
    found = first_span(fatigue_case(table={"current": None}, metocean=[zone], spans=[span(20, 2000)]))
    assert (found.fe.checks["fatigue"].verdict, found.fe.fatigue) == ("not assessed", None)


def test_a_short_span_bears_its_neighbours_mode_whatever_its_share_of_the_energy():
    def short(length):
        tables = {"table": MILD, "metocean": NO_WAVES, "soil": {"type": "medium sand"}}
        return assess_phases(fatigue_case(spans=[span(42), span(length, 42.5)], **tables))["operation"].spans[1].fe

    apart, together = short(20), short(32)
    assert apart.inline_frequencies[0] > 1 > together.inline_frequencies[0]
    # Both have the same short shoulder, where the long span's mode has its greatest stress.
    assert 0.05 < apart.fatigue.inline / together.fatigue.inline < 20
