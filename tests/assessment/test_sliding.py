"""The pipe on its supports in a storm. Expected values are the beam formulas for a pinned span under even drag."""

import json
import math

import pytest
from cases import command, make_case, operation, span, write_case
from risk_cases import factor, margin, subjects

import pipespan
from pipespan.analysis.foundations import assess_with_foundations
from pipespan.analysis.phases import assess_phases
from pipespan.parallel import SERIAL

LENGTH = 24.0
NO_SEARCH = {"enabled": False}


def current(speed):
    state = {"hs": "0 m", "current": f"{speed} m/s"}
    return [{"1-year": state, "100-year": state}]


def propped(speed=0.3, phases=None, **support):
    """The phase of a pinned span with a prop under its middle, and the drag on it: Cd = 1.2, and no lift so high up."""
    supports = [{"kp": f"{LENGTH / 2} m", "lift": "20 mm"} | support]
    spans = [span(LENGTH, gap=6, ends="pinned")]
    case = make_case(metocean=current(speed), spans=spans, supports=supports, phases=phases or operation())
    phase = assess_phases(case)["operation"]
    return phase, 0.5 * 1025 * 1.2 * phase.diameter * speed**2


def test_a_prop_that_holds_takes_five_eighths_of_the_drag():
    phase, drag = propped(friction=0.5)
    found = phase.sliding["S1"]
    assert (found.slides, found.check.verdict) == (False, "pass")
    assert found.force == pytest.approx(5 / 8 * drag * LENGTH, rel=0.002)
    assert found.check.capacity == pytest.approx(0.5 * phase.supports[0].reaction / 1.1, rel=0.002)
    assert not any("sliding" in trial.name for trial in phase.spans[0].trials)


def test_a_pipe_that_slides_moves_as_a_beam_under_the_drag_less_the_friction():
    phase, drag = propped(friction=0.05)
    found, grip = phase.sliding["S1"], 0.05 * phase.supports[0].reaction / 1.1
    expected = (5 * drag * LENGTH**4 / 384 - grip * LENGTH**3 / 48) / phase.bending_stiffness
    assert (found.slides, found.check.verdict) == (True, "pass")
    assert (found.force, found.check.demand) == pytest.approx((grip, expected), rel=0.003)
    assert found.check.capacity == pytest.approx(phase.diameter / 2)


def test_a_support_on_which_the_pipe_slides_does_not_shorten_the_span_in_line():
    holding, sliding, clamped = (
        propped(0.5, **keys)[0] for keys in ({"friction": 0.9}, {"friction": 0.05}, {"friction": 0, "fastened": True})
    )
    assert [phase.verdict for phase in (holding, sliding, clamped)] == ["pass", "not assessed", "pass"]
    worst = sliding.spans[0].trials[0]
    assert (worst.name, worst.check.name) == ("sliding on support S1 in ordinary waves", "inline_screening")
    # Twice the length has a quarter of the frequency.
    assert worst.utilisation == pytest.approx(4 * holding.spans[0].fe.checks["inline_screening"].utilisation, rel=0.02)
    assert "fastened = true" in sliding.spans[0].reason
    assert clamped.sliding["S1"].force == pytest.approx(holding.sliding["S1"].force)


def test_a_clamp_that_says_what_it_holds_is_checked_for_five_eighths_of_the_drag():
    force = 5 / 8 * propped()[1] * LENGTH
    found = [propped(fastened=True, allowed_sideways_force=f"{share * force} N")[0] for share in (0.99, 1.01)]
    assert [phase.verdict for phase in found] == ["not assessed", "pass"]
    with pytest.raises(pipespan.InputError, match="Add fastened = true"):
        propped(allowed_sideways_force="1 kN")


def test_a_foundation_takes_five_eighths_of_the_drag_and_not_half():
    support = {"kp": f"{LENGTH / 2} m", "lift": "20 mm", "fastened": True, "foundation": "slab"}
    tables = {
        "supports": [support],
        "foundations": [{"name": "slab", "length": "4 m", "width": "4 m", "friction": 0.5}],
    }
    case = make_case(metocean=current(0.3), spans=[span(LENGTH, gap=6, ends="pinned")], **tables)
    check = assess_with_foundations(case, SERIAL)[1].supports[0].phases["operation"].checks["sliding"]
    assert check.value("Fh") - check.value("Fs") == pytest.approx(5 / 8 * propped()[1] * LENGTH, rel=0.002)


def test_a_sample_whose_current_slides_the_pipe_loses_the_support():
    def sampled(response, **keys):
        support = {"kp": f"{LENGTH / 2} m", "lift": "20 mm"} | keys
        risk = {"reliability": {"response": response, "storm": "design"}, "random": [factor("metocean.current")]}
        case = make_case(metocean=current(0.3), spans=[span(LENGTH, gap=6, ends="pinned")], supports=[support], **risk)
        return subjects(case)[1][0]

    loose, clamped = sampled("fe", friction=0.4), sampled("fe", fastened=True)
    lost = [margin(clamped, **times) - margin(loose, **times) for times in ({}, {"metocean.current": 3.0})]
    # By the beam formula, twice the length has a quarter of the frequency.
    assert lost == pytest.approx([0, math.log(4)], abs=0.01)
    assert "may slide on support S1" in sampled("closed form", friction=0.05).blank.doubt


def test_a_pipe_that_would_buckle_once_it_slides_is_not_assessed():
    euler = math.pi**2 * propped()[0].bending_stiffness / LENGTH**2
    case = make_case(
        metocean=current(0.3),
        spans=[span(LENGTH, gap=6, ends="pinned")],
        supports=[{"kp": f"{LENGTH / 2} m", "lift": "10 mm", "friction": 0, "fitted_in": "installation"}],
        phases=[{"name": "installation"}, *operation(effective_axial_force=f"{-1.1 * euler} N")],
    )
    check = assess_phases(case)["operation"].sliding["S1"].check
    assert (check.verdict, "buckles sideways" in check.reason) == ("not assessed", True)


def crossing(**others):
    """A prop on a flat bed, in a storm whose highest wave alone can slide the pipe on it."""
    sea = {"1-year": {"hs": "1 m", "tp": "7 s", "current": "0.1 m/s"}, "100-year": {"hs": "4 m", "tp": "9 s"}}
    sea["100-year"]["current"] = "0.1 m/s"
    support = {"kp": "100 m", "height": "0.3 m", "friction": 0.05}
    route = {"kp_start": "0 m", "kp_end": "200 m"}
    return {"metocean": [sea], "supports": [support], "route": route, "allowable_span": NO_SEARCH} | others


def test_sliding_in_the_highest_wave_alone_is_tried_for_strength_and_is_reported(tmp_path):
    code, printed = command(
        "run", write_case(tmp_path, **crossing()), "-o", tmp_path / "out", "--no-report", "--strict"
    )
    phase = json.loads((tmp_path / "out" / "results.json").read_text())["phases"]["operation"]
    (support,), trials = phase["supports"], [trial for one in phase["spans"] for trial in one["trials"]]
    assert (code, support["slides"], support["checks"]["pipe_sliding"]["verdict"]) == (0, True, "pass")
    assert {trial["name"] for trial in trials} == {"sliding on support S1 in the storm"}
    assert {trial["governed_by"] for trial in trials} <= {"stress", "local_buckling"}
    assert "In the storm the pipe slides on S1" in printed


def test_a_pipe_that_may_slide_off_is_not_assessed_until_the_support_is_long_enough():
    tables = crossing(sea={"depth": "24 m"})
    short = assess_phases(make_case(**tables))["operation"].sliding["S1"].check
    assert (short.verdict, "give its length" in short.reason) == ("not assessed", True)
    for share, verdict in ((0.99, "not assessed"), (1.01, "pass")):
        support = tables["supports"][0] | {"length": f"{2 * share * short.demand + 0.5144} m"}
        phase = assess_phases(make_case(**tables | {"supports": [support]}))["operation"]
        assert phase.sliding["S1"].check.verdict == verdict
    tables["supports"][0]["foundation"] = "slab"
    slab = {"name": "slab", "length": f"{2.02 * short.demand + 0.5144} m", "width": "0.5 m"}
    assert assess_phases(make_case(**tables, foundations=[slab]))["operation"].sliding["S1"].check.verdict == "pass"


@pytest.mark.parametrize(("support", "verdict"), [({"friction": 0.01}, "fail"), ({"fastened": True}, "pass")])
def test_stability_on_supports_takes_each_one_s_friction_and_its_clamp(support, verdict):
    tables = crossing(stability={"method": "morison", "support_friction": 0.6, "safety_factor": 3})
    tables["supports"][0] |= support
    (raised,) = pipespan.analyse(make_case(**tables)).stability.raised
    assert raised.check.verdict == verdict
