"""What a case leaves unsaid never turns a failure into a pass. Each test finds the failure by stating it."""

from dataclasses import replace

import numpy as np
import pytest
from cases import BASE, METOCEAN, make_case, operation, span

import pipespan
from pipespan.analysis.phases import assess_phases
from pipespan.assessment.spans.assess import buckled
from pipespan.assessment.spans.margins import _span_on
from pipespan.assessment.spans.trials import with_trials
from pipespan.design.allowable.conditions import conditions_in
from pipespan.design.allowable.single_spans import single_span_site
from pipespan.results.case import Results
from pipespan.results.span import Trial
from pipespan.risk.structures import _spaced
from pipespan.risk.subjects import _doubt

BARE = {"outer_diameter": "323.9 mm", "wall_thickness": "15.9 mm", "grade": "X65"}
FATIGUE = {"exposure": "25 year", "sn_curve": "F1", "sn_environment": "seawater-cp", "waves": {"file": "s.csv"}}


def service(**keys):
    return operation(effective_axial_force=None, **keys)


def zone(*states):
    names = {"1-year": states[0], "100-year": states[-1]}
    keys = {n: {"hs": f"{hs} m", "tp": f"{tp} s", "current": f"{speed} m/s"} for n, (hs, tp, speed) in names.items()}
    return [{"current_height": "1 m", **keys}]


def last_phase(files=None, **tables):
    return list(assess_phases(make_case(files, **{"metocean": METOCEAN, "phases": service()} | tables)).values())[-1]


@pytest.mark.parametrize(
    "layout", [{"spans": [span(10)]}, {"route": {"kp_start": "0 m", "kp_end": "50 m"}}, {}], ids=str
)
def test_a_pressure_of_no_stated_level_must_pass_with_the_head_of_the_contents(layout):
    def verdict(level):
        keys = {"content_density": "900 kg/m^3", "pressure": "340 bar", "laterally_restrained": True}
        phase = last_phase(
            pipe=BARE, sea={"depth": "900 m"}, phases=service(pressure_elevation=level, **keys), **layout
        )
        return (phase.spans[0].fe if phase.spans else phase.route or phase).checks["stress"].verdict

    assert [verdict(level) for level in ("0 m", None, "-900 m")] == ["fail", "not assessed", "pass"]


def test_that_head_also_lowers_the_frequencies():
    stated, unstated = (
        last_phase(
            pipe=BARE,
            sea={"depth": "1500 m"},
            phases=service(content_density="900 kg/m^3", pressure="160 bar", pressure_elevation=level),
            spans=[span(16)],
        ).spans[0]
        for level in ("0 m", None)
    )
    (trial,) = unstated.trials
    assert trial.utilisation == pytest.approx(stated.utilisation) and "sea's surface" in trial.name
    assert stated.fe.inline_frequencies[0] < 0.97 * unstated.fe.inline_frequencies[0]


def test_a_test_after_operation_has_the_corroded_wall():
    test, pipe = {"name": "hydrotest", "pressure": "190 bar"}, BASE["pipe"] | {"corrosion_allowance": "4 mm"}
    new, old = (
        assess_phases(make_case(pipe=pipe, phases=phases))["hydrotest"].checks["stress"]
        for phases in ([test, *service()], [*service(), test])
    )
    assert (new.value("t"), old.value("t")) == pytest.approx((0.0127, 0.0087))
    assert (new.verdict, old.verdict) == ("pass", "fail")


def test_the_default_axial_friction_of_clay_earns_no_pass():
    def found(**friction):
        soil, hot = {"type": "soft clay", **friction}, service(temperature="25 degC")
        return last_phase(soil=soil, metocean=zone((0, 9, 0.1)), phases=hot, spans=[span(36.7)]).spans[0]

    low, unstated, stated = found(axial_friction=1 / 3), found(), found(axial_friction=0.5)
    assert [one.verdict for one in (low, unstated, stated)] == ["fail", "not assessed", "pass"]
    assert unstated.utilisation == pytest.approx(low.utilisation) and "axial_friction" in unstated.reason


@pytest.mark.parametrize(("shoulder", "verdict"), [(0.5, "not assessed"), (1.0, "not assessed"), (2.0, "pass")])
def test_a_list_cannot_vouch_for_a_metre_of_shoulder_under_a_small_pipe(shoulder, verdict):
    pipe = {"outer_diameter": "168.3 mm", "wall_thickness": "12.7 mm", "grade": "X65"}
    spans = [span(11), span(11, 11 + shoulder)]
    assert last_phase(pipe=pipe, soil={"type": "loose sand"}, spans=spans).spans[0].verdict == verdict


def test_an_interpolated_depth_is_tried_at_that_of_the_shallower_neighbour():
    def middle(**depth):
        spans = [span(8, depth="14 m"), span(22, 1000, **depth), span(8, 2000, depth="120 m")]
        return last_phase(sea={}, spans=spans).spans[1]

    shallow, unstated = middle(depth="14 m"), middle()
    assert (middle(depth="67 m").verdict, unstated.verdict) == ("pass", "not assessed")
    assert unstated.utilisation == pytest.approx(shallow.utilisation, rel=1e-3)


def fatigued(seas, depth, metocean, **keys):
    files = {"s.csv": "Hs [m],Tp [s],Probability\n" + seas.replace(" ", "\n")}
    tables = {"sea": {"depth": f"{depth} m"}, "metocean": metocean, "spans": [span(30, gap=1.5)]}
    return last_phase(files, fatigue=FATIGUE | keys, **tables).spans[0]


@pytest.mark.parametrize("seas", ["0.5,5,.7 1,6,.3 5,9,0.000001", "1,4,.55 2,4.5,.3 3,5,.1 4,5.5,.04 5,6,.01"])
def test_a_scatter_table_whose_storms_are_too_rare_or_too_short_does_not_cover_the_waves(seas):
    found = fatigued(seas, 22, zone((5, 9.5, 0.1), (6, 10.5, 0.15)))
    assert found.fe.checks["fatigue"].verdict == "not assessed" and "scatter table" in found.reason


def test_one_rare_fast_current_does_not_make_a_histogram_whole():
    current = {"speeds": ["0.05 m/s", "0.15 m/s", "0.25 m/s", "0.8 m/s"], "probabilities": [60, 30, 10, 0.003]}
    site = ("1,6,0.7 2,7,0.29 5,9,0.01", 400, zone((5, 9.5, 0.6), (8, 12.5, 0.8)))
    assert fatigued(*site).fe.checks["fatigue"].verdict == "fail"
    assert fatigued(*site, current=current).fe.checks["fatigue"].verdict == "not assessed"


def test_a_doubt_about_the_model_does_not_fail_a_span_that_passes_on_its_life():
    found = fatigued("1,6,0.7 2,7,0.29 5,9,0.01", 400, zone((5, 9.5, 0.4), (8, 12.5, 0.5)))
    assert found.fails_screening and found.verdict == "pass"
    assert (found.unless("in doubt").verdict, found.unless("in doubt").reason.split(";")[0]) == (
        "not assessed",
        "in doubt",
    )


@pytest.mark.parametrize(
    ("own", "depths", "tried"), [("60 m", (18, 70), {18}), ("15 m", (18, 70), {15}), (None, (100, 750), {100, 750})]
)
def test_the_allowable_span_holds_at_every_depth_that_its_zone_is_known_to_have(own, depths, tried):
    spans = [span(10, 1000 * number, depth=f"{depth} m") for number, depth in enumerate(depths)]
    case = make_case(metocean=[METOCEAN[0] | ({"depth": own} if own else {})], spans=spans)
    assert {one.depth for one in conditions_in(Results(case, {}), case.metocean[0], case.phases)} == tried


def with_a_trial(utilisation):
    case = make_case(metocean=METOCEAN, spans=[span(10)])
    found = assess_phases(case)["operation"].spans[0]
    check = replace(found.fe.checks["local_buckling"], demand=utilisation)
    return single_span_site(case, case.phases[0]), with_trials(
        found, [Trial("so", utilisation, check.verdict, check, "")]
    )


def test_a_trial_on_a_slope_needs_the_room_of_its_own_check():
    """A slope of 0.2 raises the moment by 6 %, and the squared utilisation of local buckling by 12 %."""
    found = with_a_trial(0.92)[1]
    assert (found.verdict, _span_on(np.array([5.0]), np.array([0.2]), found).verdict) == ("pass", "not assessed")


def test_a_probability_is_in_doubt_if_a_trial_is_far_worse():
    assert "utilisation is 0.90" in _doubt("local_buckling", *with_a_trial(0.9))
    assert _doubt("local_buckling", *with_a_trial(0.2)) is None


def test_a_span_that_buckles_with_its_neighbours_prints_no_utilisation_of_one():
    site = replace(with_a_trial(0.1)[0], force=-1e6)
    assert [buckled(site, critical).governing.severity for critical in (2e6, 5e5)] == [(2, np.inf), (2, 2.0)]


def test_a_surveyed_phase_cannot_be_renamed_away():
    files = {"s.csv": "Year,KP start [km],Length [m],Height [m]\n2019,1,8,1\n2021,1,10,.3\n"}
    case = make_case(files, survey={"file": "s.csv"})
    with pytest.raises(pipespan.InputError, match="in which the survey was made"):
        pipespan.analyse(replace(case, phases=(replace(case.phases[0], name="service"),)))


def test_idealised_ends_do_not_clamp_a_touchdown():
    def verdicts(shoulder, **keys):
        spans = [span(20, ends="fixed", **keys), span(20, 20 + shoulder, ends="fixed")]
        return {one.verdict for one in last_phase(spans=spans).spans}

    assert verdicts(0.1) == {"not assessed"}
    assert verdicts(5) == verdicts(0.1, condition_end="fixed") == {"pass"}


def test_a_clear_survey_does_not_pass_a_pipe_that_its_pressure_breaks():
    """Barlow's hoop stress at 400 bar is 630 MPa, in a steel of 360 MPa."""
    files = {"s.csv": "KP start [km],Length [m],Gap [m]\n"}
    cases = (make_case(files, survey={"file": "s.csv"}, phases=operation(pressure=p)) for p in ("60 bar", "400 bar"))
    assert [pipespan.analyse(case).verdict for case in cases] == ["pass", "fail"]


def test_a_hydrotest_of_many_years_is_operation():
    test = {"name": "hydrotest", "pressure": "190 bar"}
    kinds = [make_case(phases=[test | {"duration": time}]).phases[0].kind for time in ("2 day", "25 year")]
    assert kinds == ["hydrotest", "operation"]


def test_a_support_on_which_two_spans_meet_may_have_a_foundation_and_stays_in_a_sample():
    case = make_case(
        soil={"type": "dense sand", "youngs_modulus": "50 MPa"},
        spans=[span(15), span(15, 15.5)],
        supports=[{"kp": "15.25 m", "width": "0.5 m", "lift": "0.1 m", "foundation": "bag"}],
        foundations=[{"name": "bag", "length": "2 m", "width": "1 m"}],
    )
    results = pipespan.analyse(case)
    assert results.phases["operation"].supports[0].reaction > 0 and len(results.foundations.supports) == 1
    assert _spaced(case, case.spans).supports == case.supports
