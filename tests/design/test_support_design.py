"""Supports for failing spans. Each design is judged by running the case that it writes."""

import json
from dataclasses import replace

import numpy as np
import pytest
from cases import METOCEAN, MODELS, command, make_case, operation, profile, span, write_case
from fatigue_cases import ANALYSIS, fatigue, metocean

import pipespan
from pipespan.analysis.phases import assess_phases
from pipespan.design.supports import design_supports
from pipespan.inputs.amend import amended_case_text
from pipespan.model.layout import Support

HISTORY = [{"name": "installation", "effective_axial_force": "0 kN"}, {"name": "flooded"}]
# Where the way of fitting is beside the point, one way is searched and not two.
PLACED = {"greatest_lift": "0 m"}
NO_HOLD = PLACED | {"clamps": False, "most_per_span": 1}


def design(*spans, **tables):
    return design_supports(make_case(**{"metocean": METOCEAN, "spans": list(spans)} | tables))


def verdicts(case):
    return {phase.verdict for phase in assess_phases(case).values()}


def fittings(results):
    return {remedy.fitting: remedy for remedy in results.support_design.remedies}


def test_a_placed_support_carries_only_later_loads_and_a_lifted_one_follows_the_beam_formula():
    point = {"width": "0 m", "stiffness": "1e8 kN/m"}
    results = design(span(30, ends="pinned"), phases=HISTORY, support_design=point)
    (placed,), (lifted,) = (fittings(results)[name].supports for name in ("placed", "lifted"))
    empty, flooded = results.phases.values()
    assert placed.support.kp == lifted.support.kp == 15
    assert placed.states["installation"].reaction == pytest.approx(0, abs=1)
    # The middle prop of a simply supported beam takes 5/8 of an even load, and 48 EI / L^3 for each metre of lift.
    added = flooded.submerged_weight - empty.submerged_weight
    assert placed.states["flooded"].reaction == pytest.approx(5 / 8 * added * 30, rel=0.04)
    stiffness = 48 * empty.bending_stiffness / 30**3
    assert lifted.states["installation"].reaction == pytest.approx(stiffness * lifted.lift, rel=0.005)


def test_no_single_support_mends_a_span_that_is_given_two():
    results = design(span(62))
    first, _ = results.support_design.supports
    assert verdicts(results.case) == {"pass"}
    for kp in (27, 31):
        for lift in (0.0, 0.4, 0.8):
            assert verdicts(replace(results.case, supports=(replace(first, kp=kp, lift=lift),))) == {"fail"}


def test_each_support_of_an_interacting_group_is_needed():
    results = design(span(34), span(34, 37), span(8, 74))
    supports = results.case.supports
    assert verdicts(results.case) == {"pass"}
    assert len(supports) == 2
    assert all(verdicts(replace(results.case, supports=(one,))) == {"fail"} for one in supports)


def test_a_shoulder_too_short_to_count_on_is_named_since_no_support_settles_that_doubt():
    results = design(span(34), span(34, 34.5), support_design={"most_per_span": 1, "greatest_lift": "0 m"})
    assert results.verdict == "not assessed"
    assert "short or overloaded contact at KP 0.034" in results.support_design.obstacles[0]
    assert all(one.fastened for one in results.case.supports)


def test_a_placed_support_needs_a_clamp_and_the_written_case_has_it(tmp_path):
    tables = {"support_design": {"greatest_lift": "0 m"}, "allowable_span": {"enabled": False}}
    path = write_case(tmp_path, metocean=METOCEAN, spans=[span(34)], **tables)
    _, printed = command("design", "supports", path, "-o", tmp_path / "out", "--no-report")
    written = tmp_path / "out" / "case-supported.toml"
    assert "A clamp is needed on GB0.0170" in printed
    assert command("run", written, "-o", tmp_path / "again", "--strict", "--no-report")[0] == 0
    written.write_text(written.read_text().replace("fastened = true", ""))
    assert verdicts(pipespan.load_case(written)) == {"not assessed"}


@pytest.mark.parametrize("clamps", [True, False])
def test_a_slippery_support_is_lifted_until_friction_holds_the_pipe(clamps):
    (slippery,) = design(span(36), support_design={"clamps": clamps, "friction": 0.1, "most_per_span": 1}).case.supports
    assert not slippery.fastened
    case = make_case(metocean=METOCEAN, spans=[span(36)])
    assert verdicts(replace(case, supports=(slippery,))) == {"pass"}
    assert verdicts(replace(case, supports=(replace(slippery, lift=slippery.lift / 2),))) == {"not assessed"}


def test_an_overstressed_span_needs_a_lift_and_says_so_when_that_is_limited():
    free = design(span(75), support_design={"most_per_span": 4})
    assert (fittings(free)["placed"].verdict, free.verdict) == ("fail", "pass")
    assert all(one.lift > 0 and one.sag >= 0 and one.height <= 2.5 for one in fittings(free)["lifted"].supports)
    limited = design(span(75), support_design={"greatest_lift": "100 mm", "most_per_span": 4})
    assert limited.verdict == "fail"
    assert max(one.lift for one in limited.case.supports) == 0.1
    assert "support_design.greatest_lift allows no more lift" in limited.support_design.obstacles[0]


@pytest.mark.parametrize(
    ("tables", "verdict", "obstacle"),
    [
        ({"spans": [span(40, gap=3)]}, "fail", "support_design.greatest_height"),
        ({"spans": [span(70)], "support_design": {"most_per_span": 1}}, "fail", "support_design.most_per_span"),
        ({"spans": [span(20)], "phases": operation(pressure="300 bar")}, "fail", "stress is too high"),
        ({"spans": [span(60)], "phases": operation(effective_axial_force="2000 kN")}, "not assessed", "does not hold"),
        ({"spans": [span(34)], "support_design": NO_HOLD}, "not assessed", "support_design.clamps"),
        ({"spans": [span(20)], "metocean": None}, "not assessed", "no metocean data"),
        ({"spans": [span(40)], "phases": HISTORY, "support_design": {"fitted_in": "flooded"}}, "fail", "fitted_in"),
    ],
)
def test_what_stops_a_pass_is_named(tables, verdict, obstacle):
    results = design(**tables)
    assert results.verdict == verdict
    assert obstacle in " ".join(results.support_design.obstacles)


def test_a_span_that_buckles_gets_its_supports_in_the_phase_before():
    calm = [{"1-year": {"hs": "0 m", "current": "0.2 m/s"}, "100-year": {"hs": "0 m", "current": "0.2 m/s"}}]
    hot = operation(effective_axial_force="-1300 kN", laterally_restrained=True)
    results = design(span(45), phases=[HISTORY[0] | {"effective_axial_force": "1500 kN"}, *hot], metocean=calm)
    assert results.support_design.before["operation"].spans[0].fe.response is None
    assert results.support_design.before["installation"].verdict == "pass"
    assert {support.fitted_in for support in results.case.supports} == {"installation"}
    assert verdicts(results.case) == {"pass"}


def test_a_span_that_flooding_would_overstress_gets_its_supports_before_it_is_flooded():
    results = design(span(58), phases=HISTORY, metocean=metocean(0, 0.1))
    empty, flooded = (phase.spans[0].fe for phase in results.support_design.before.values())
    assert (empty.verdict, flooded.checks["local_buckling"].verdict) == ("pass", "fail")
    assert {support.fitted_in for support in results.case.supports} == {"installation"}
    assert (results.verdict, results.support_design.warnings) == ("pass", ())


def test_supports_come_before_a_low_safety_class_spends_what_operation_allows():
    table = fatigue(current={"weibull_scale": "0.33 m/s", "weibull_shape": 2.0})
    phases = [HISTORY[0] | {"duration": "6 year", "safety_class": "low"}, *operation()]
    tables = {"phases": phases, "metocean": metocean(0, 0.65), "analysis": ANALYSIS, "fatigue": table}
    results = design(span(28), **tables, support_design=PLACED)
    assert 0.5 < results.support_design.before["installation"].spans[0].fe.checks["fatigue"].demand < 1
    assert ([one.fitted_in for one in results.case.supports], results.verdict) == (["installation"], "pass")
    late = design(span(28), **tables, support_design=PLACED | {"fitted_in": "operation", "most_per_span": 1})
    assert 'used up its fatigue life before phase "operation"' in late.support_design.obstacles[0]


def test_a_support_beside_one_that_has_raised_the_pipe_still_touches():
    results = design(span(48), supports=[{"kp": "8 m", "lift": "100 mm"}], support_design={"greatest_lift": "0 m"})
    (planned,) = fittings(results)["placed"].supports
    assert (planned.lift, results.verdict) == (0, "pass")
    assert planned.support.lift > 0.1
    assert planned.states["operation"].touching
    assert planned.states["operation"].reaction < 200


def test_fatigue_spares_a_span_that_fails_screening_and_supports_one_that_fails_both():
    current = {"weibull_scale": "0.2 m/s", "weibull_shape": 2.0, "height": "1 m"}
    calm = {"hs": "0 m", "current": "0.6 m/s"}
    tables = {"metocean": [{"1-year": calm, "100-year": calm}], "spans": [span(27, id="A"), span(42, 500, id="B")]}
    fatigue = {"exposure": "25 year", "sn_curve": "F1", "sn_environment": "seawater-cp", "current": [current]}
    tables["support_design"] = PLACED
    with_fatigue = design(**tables, fatigue=fatigue)
    assert [remedy.subject for remedy in design(**tables).support_design.chosen] == ["A", "B"]
    assert [remedy.subject for remedy in with_fatigue.support_design.chosen] == ["B"]
    assert with_fatigue.verdict == "pass"


def test_a_mended_route_runs_from_its_own_folder_and_passes(tmp_path):
    kp = np.arange(0.0, 201.0, 2.0)
    files = profile(kp, 60 + 0.8 * np.exp(-(((kp - 100) / 16) ** 4)))
    path = write_case(
        tmp_path,
        files,
        route={"profile": "profile.csv"},
        metocean=METOCEAN,
        phases=HISTORY,
        allowable_span={"enabled": False},
    )
    original = path.read_bytes()
    code, printed = command("design", "supports", path, "-o", tmp_path / "out", "--no-report")
    written = json.loads((tmp_path / "out" / "results.json").read_text())["support_design"]
    rerun = assess_phases(pipespan.load_case(tmp_path / "out" / "case-supported.toml"))
    assert (code, path.read_bytes()) == (0, original)
    assert "every span passes in every phase" in printed
    assert verdicts(pipespan.load_case(path)) == {"fail"}
    assert {phase.verdict for phase in rerun.values()} == {"pass"}
    assert {remedy["fitting"] for remedy in written["remedies"]} == {"placed", "lifted"}
    chosen = [one for remedy in written["remedies"] if remedy["chosen"] for one in remedy["supports"]]
    for name, phase in rerun.items():
        loads = [one["phases"][name]["reaction_N"] for one in chosen]
        assert loads == pytest.approx([support.reaction for support in phase.supports])
        assert min(loads) > 0


def test_the_longest_java_sea_span_gets_supports_that_could_be_built():
    case = pipespan.load_case(MODELS / "java-sea-survey.toml")
    results = design_supports(replace(case, spans=case.spans[-2:-1]))
    assert results.verdict == "pass"
    (remedy,) = results.support_design.chosen
    assert (remedy.subject, remedy.fitting, len(remedy.supports)) == ("FS135", "lifted", 3)
    # The survey's gap is 0.6 m. A force that did not relax gave lifts of up to 1.8 m.
    assert all(0 < one.lift < 0.6 and one.height < 1.2 for one in remedy.supports)


def test_bad_requests_are_refused(tmp_path):
    path = write_case(tmp_path, metocean=METOCEAN, spans=[span(40)])
    code, printed = command("design", "supports", path, "--new-case", path, "-o", tmp_path / "out")
    assert code == 2
    assert "never overwritten" in printed
    with pytest.raises(pipespan.InputError, match="has no spans to support"):
        design()
    with pytest.raises(pipespan.InputError, match='Did you mean "operation"'):
        design(span(40), support_design={"fitted_in": "operations"})


@pytest.mark.parametrize(
    ("head", "tail"),
    [
        ("", '[[supports]]\nkp = "5 m"\nlift = "0 m"\n'),
        ("", '[supports]\nkp = "5 m"\nlift = "0 m"\n'),
        ('supports = [{ kp = "5 m", lift = "0 m" }]\n', ""),
    ],
)
@pytest.mark.parametrize("replacing", [False, True])
def test_an_amended_case_keeps_its_comments_its_files_and_its_supports(head, tail, replacing, tmp_path):
    survey = {"s.csv": "Span,KP [m],Length [m],Gap [m]\nA,0,40,0.5\n"}
    path = write_case(tmp_path, survey, title="s.csv", survey={"file": "s.csv"})
    path.write_text(f'# As surveyed.\n{head}{path.read_text()}\n{tail}[report]\nunits = "us"\n')
    target, new = tmp_path / "far" / "mended.toml", Support('a "b"', 20.1, None, 0.035, "operation", 0.5, 1e7, 5e6)
    new = replace(new, fastened=True, friction=0.0, bridges=True, length=3.0)
    target.parent.mkdir()
    target.write_text(amended_case_text(pipespan.load_case(path), target, [new], replace=replacing, drop=["report"]))
    amended = pipespan.load_case(target)
    assert target.read_text().startswith("# As surveyed.")
    assert (amended.title, amended.units, amended.spans[0].length) == ("s.csv", "si", 40)
    assert [support.kp for support in amended.supports] == ([20.1] if replacing else [5, 20.1])
    assert replace(amended.supports[-1], lift=0.035) == new
    assert amended.supports[-1].lift == pytest.approx(0.035, rel=1e-12)
