"""A contact holds only what it is pressed with. The expected values are those of the span without it."""

from dataclasses import replace

import numpy as np
import pytest
from cases import make_case, operation, profile, span
from hypothesis import given, settings
from hypothesis import strategies as st

from pipespan.analysis.phases import assess_phases
from pipespan.export.document.phases import span_entry
from pipespan.mechanics.contacts import Contacts
from pipespan.mechanics.lay_out import layouts_of
from pipespan.mechanics.load_history import state_in

CURRENT = [{"100-year": {"hs": "0 m", "current": "0.3 m/s"}}]
SAND = {"type": "medium sand"}
ROCK = {f"{name}_stiffness": "1e5 kN/m^2" for name in ("static", "vertical_dynamic", "lateral_dynamic")}
LAID = {"name": "installation", "effective_axial_force": "200 kN"}


def last(case):
    return list(assess_phases(case).values())[-1]


def solve(**tables):
    return last(make_case(**{"metocean": CURRENT, "soil": SAND} | tables))


def over_a_hump(top, width=2.0):
    """A route with a hollow of 50 m, and a hump in its middle whose top is at a depth."""
    hump = 125 + np.array([-0.5, -0.5, 0.5, 0.5]) * width + [-0.01, 0, 0, 0.01]
    bed = profile([0, 100, 100.01, *hump, 149.99, 150, 250], [60, 60, 63, 63, top, top, 63, 63, 60, 60])
    return solve(files=bed, route={"profile": "profile.csv"})


def longest(phase):
    return max(phase.spans, key=lambda one: one.length)


def test_an_unloaded_support_passes_a_span_only_if_it_is_fastened():
    bare = solve(spans=[span(46)]).spans[0]
    loose, clamped, lifted = (
        solve(spans=[span(46)], supports=[{"id": "bag", "kp": "23 m", **keys}]).spans[0]
        for keys in ({"lift": "0 mm"}, {"lift": "0 mm", "fastened": True}, {"lift": "150 mm"})
    )
    assert (bare.verdict, loose.verdict, clamped.verdict, lifted.verdict) == ("fail", "not assessed", "pass", "pass")
    assert (clamped.trials, lifted.trials) == ((), ())
    (trial,) = span_entry(loose)["trials"]
    assert (trial["name"], trial["verdict"]) == ("without support bag", "fail")
    assert trial["utilisation"] == pytest.approx(bare.utilisation, rel=1e-3)
    assert "fastened = true" in loose.reason


def test_a_span_that_needs_no_support_passes_on_an_unloaded_one():
    one = solve(spans=[span(26)], supports=[{"kp": "13 m", "lift": "0 mm"}]).spans[0]
    assert [trial.verdict for trial in one.trials] == [one.verdict] == ["pass"]


def test_unloaded_supports_in_a_row_are_tried_away_together():
    supports = [{"kp": f"{kp} m", "lift": "0 mm"} for kp in (11.5, 23, 34.5)]
    one = solve(spans=[span(46)], supports=supports).spans[0]
    assert one.utilisation == pytest.approx(solve(spans=[span(46)]).spans[0].utilisation, rel=1e-3)


def test_a_fastened_support_pulls_the_pipe_down_to_its_top():
    supports = [{"kp": "15 m", "height": "0.59 m", "fastened": True}]
    phase = solve(spans=[span(30, ends="pinned")], supports=supports)
    assert phase.supports[0].touching
    assert phase.supports[0].reaction == pytest.approx(-48 * phase.bending_stiffness * 0.01 / 30**3, rel=1e-3)


def test_a_few_centimetres_of_sand_do_not_halve_a_span():
    whole = solve(spans=[span(48)]).spans[0]
    parted, firm = (solve(spans=[span(24 - gap / 2), span(24 - gap / 2, 24 + gap / 2)]) for gap in (0.3, 6))
    assert (whole.verdict, parted.verdict, firm.verdict) == ("fail", "not assessed", "pass")
    assert parted.spans[0].trials[0].utilisation == pytest.approx(whole.utilisation, rel=0.02)
    assert not any(one.trials for one in firm.spans)


def test_a_shoulder_that_the_pipe_sinks_far_into_gets_a_trial():
    phase = solve(
        spans=[span(20), span(20, 21.2)],
        soil={"type": "very soft clay"},
        metocean=[{"100-year": {"hs": "0 m", "current": "0.2 m/s"}}],
    )
    assert np.interp(20.6, phase.lines[0].kp, phase.lines[0].deflection) > phase.diameter / 4
    assert phase.spans[0].trials[0].name == "without the short or overloaded contact at KP 0.021"


def test_a_route_is_tried_without_a_grazing_or_a_narrow_hump():
    bare = over_a_hump(63)
    grazing, narrow, firm = over_a_hump(-bare.lines[0].elevation.min() - 0.04), over_a_hump(60, 0.5), over_a_hump(60, 4)
    assert [phase.verdict for phase in (bare, grazing, narrow, firm)] == [
        "fail",
        "not assessed",
        "not assessed",
        "pass",
    ]
    screening = longest(bare).fe.checks["inline_screening"].utilisation
    assert longest(narrow).trials[0].utilisation >= 0.9 * screening
    assert "without the light contact at KP 0.125" in longest(grazing).reason


def test_pinned_ends_earn_no_credit_for_sag_stiffening():
    waves = [{"100-year": {"hs": "0 m", "current": "0.05 m/s"}}]
    one = solve(spans=[span(28, ends="pinned")], metocean=waves, analysis={"added_mass_coefficient": 1}).spans[0]
    assert one.fe.crossflow_frequencies[0] > 1.05 * one.fe.inline_frequencies[0]
    assert [trial.name for trial in one.trials] == ["with no stiffening from sag"]


def test_bonded_shoulders_cannot_pass_a_span_that_fails_on_lifting_ones():
    tables = {"spans": [span(43)], "soil": ROCK}
    lifting, bonded = solve(**tables).spans[0], solve(**tables, analysis={"shoulders": "bonded"}).spans[0]
    assert (lifting.verdict, bonded.verdict) == ("fail", "not assessed")
    assert bonded.trials[0].utilisation == pytest.approx(lifting.utilisation)


def test_the_arch_over_a_mattress_is_no_span_and_a_loaded_wide_support_gets_no_trial():
    supports = [{"kp": "100 m", "height": "0.1 m", "width": "30 m"}]
    phase = solve(phases=[LAID], route={"kp_start": "0 m", "kp_end": "200 m"}, supports=supports)
    assert np.interp(92, phase.lines[0].kp, phase.lines[0].gap) > 0.1001
    assert [(round(one.kp_end) == 85, round(one.kp_start) == 115) for one in phase.spans] == [
        (True, False),
        (False, True),
    ]
    assert not any(one.trials for one in phase.spans)


def heated_over(*kps):
    supports = [{"kp": f"{kp} m", "height": "0.5 m"} for kp in kps]
    phases = [LAID, *operation(effective_axial_force=None, temperature="35 degC")]
    return make_case(phases=phases, soil=ROCK, route={"kp_start": "0 m", "kp_end": "400 m"}, supports=supports)


def test_a_pipe_lifts_off_a_prop_at_the_classical_force():
    # On a rigid bed that is 3.96 sqrt(EI w / h).
    state = state_in(layouts_of(heated_over(200))[0], "operation")
    (found,), section = Contacts(state).lift_offs(5), state.section
    classical = 3.96 * np.sqrt(section.bending_stiffness * section.submerged_weight / 0.5)
    assert -found.factor * np.interp(190, state.kp, state.axial_force) == pytest.approx(classical, rel=0.015)


def test_global_buckling_takes_the_force_at_which_the_pipe_lifts_off():
    check = last(heated_over(194, 206)).spans[1].fe.checks["global_buckling"]
    assert "lifts off its contacts" in check.notes[0]
    # The span between the supports, on its own, would buckle at no less than its Euler load.
    assert 1.5e6 < check.capacity < np.pi**2 * 83e6 / 12**2 / 2


def own_utilisation(one):
    return max(check.utilisation or 0.0 for check in one.fe.deciding_checks if check.name != "trials")


def require_no_jump(before, after):
    for one in (one for one in before.spans if one.verdict == "pass"):
        there = [
            other for other in after.spans if other.kp_start < one.kp_end - 0.5 and one.kp_start + 0.5 < other.kp_end
        ]
        assert all(other.fe.response and own_utilisation(other) < 1.1 for other in there)


@settings(max_examples=10)
@given(
    st.floats(30, 50),
    st.lists(
        st.tuples(st.integers(3, 17), st.sampled_from([0, 1, 3, 10, 40, 150])),
        min_size=1,
        max_size=3,
        unique_by=lambda one: one[0],
    ),
    st.sampled_from([0.0, 1.0]),
    st.sampled_from([-0.002, 0.002]),
)
def test_moving_a_support_by_2_mm_takes_no_passing_span_far_over(length, placed, width, move):
    supports = [
        {"kp": f"{place * length / 20} m", "lift": f"{lift} mm", "width": f"{width} m"} for place, lift in placed
    ]
    case = make_case(spans=[span(length)], supports=supports, metocean=CURRENT, soil=SAND)
    moved = replace(case.supports[0], settlement=move), *case.supports[1:]
    require_no_jump(last(case), last(replace(case, supports=moved)))


@settings(max_examples=6)
@given(st.floats(60.0, 60.7), st.floats(0.3, 5), st.sampled_from([-0.002, 0.002]))
def test_moving_a_stretch_of_bed_by_2_mm_takes_no_passing_span_far_over(top, width, move):
    require_no_jump(over_a_hump(top, width), over_a_hump(top + move, width))


HOT = operation(temperature="25 degC", effective_axial_force=None, laterally_restrained=True)
COLD = operation(name="shutdown", kind="operation", pressure="0 bar", effective_axial_force=None)
ALONG = np.arange(301.0)
DIP = profile(ALONG, 60 + 0.6 * np.cos(np.pi * np.clip((ALONG - 150) / 60, -0.5, 0.5)) ** 2)
BAG = {"kp": "19 m", "lift": "30 mm", "fitted_in": "operation", "friction": 2}


@pytest.mark.parametrize(
    "tables", [{"files": DIP, "route": {"profile": "profile.csv"}}, {"spans": [span(38)], "supports": [BAG]}]
)
def test_a_pipe_that_cooling_lifts_out_of_a_hollow_or_off_a_support_does_not_pass(tables):
    """The expected value is that of the same case with its shutdown listed as a phase."""
    tables = tables | {"metocean": [{"100-year": {"hs": "0 m", "current": "0.45 m/s"}}]}
    hot, cold = assess_phases(make_case(phases=HOT + COLD, **tables)).values()
    assert (hot.verdict, cold.verdict) == ("pass", "fail")
    alone = last(make_case(phases=HOT, **tables))
    trial = (alone.route or alone.spans[0]).trials[0]
    assert (alone.verdict, trial.verdict) == ("not assessed", "fail")
    assert trial.name.endswith("in a shutdown")
    assert trial.utilisation == pytest.approx(longest(cold).utilisation, rel=0.01)
