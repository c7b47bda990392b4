import numpy as np
import pytest
from cases import BASE, METOCEAN, make_case, operation, span
from hypothesis import given, settings
from hypothesis import strategies as st

from pipespan.analysis.phases import assess_phases
from pipespan.codes.f105.soil import SOILS

BONDED = {"shoulders": "bonded"}


def solve(*spans, **tables):
    return assess_phases(make_case(spans=list(spans), **{"metocean": METOCEAN} | tables))["operation"]


def key_values(one):
    response = one.fe.response
    stresses = [plane.modes[0].unit_stress for plane in (response.inline, response.crossflow) if plane.modes]
    return [
        one.fe.inline_frequencies[0],
        one.fe.crossflow_frequencies[0],
        one.fe.deflection,
        one.fe.moment_max,
        *stresses,
    ]


@settings(max_examples=12)
@given(st.sampled_from(list(SOILS)), st.floats(3, 45), st.integers(-300, 1500))
def test_automatic_mesh_is_within_half_a_per_cent_of_a_fine_one(soil, length, force):
    tables = {"soil": {"type": soil}, "phases": operation(effective_axial_force=f"{force} kN")}
    automatic, fine = solve(span(length), **tables), solve(span(length), **tables, analysis={"element_length": "8 cm"})
    assert key_values(automatic.spans[0]) == pytest.approx(key_values(fine.spans[0]), rel=0.005)


@pytest.mark.parametrize("ends", ["seabed", "pinned"])
def test_a_mesh_100_times_finer_raises_no_false_alarm(ends):
    automatic = solve(span(28, ends=ends))
    size = np.diff(automatic.lines[0].kp[::2]).mean()
    fine = solve(span(28, ends=ends), analysis={"element_length": f"{size / 100} m"})
    assert len(fine.lines[0].kp) > 80 * len(automatic.lines[0].kp)
    assert (fine.spans[0].verdict, fine.warnings) == (automatic.spans[0].verdict, automatic.warnings)
    assert key_values(fine.spans[0]) == pytest.approx(key_values(automatic.spans[0]), rel=0.005)


@given(st.lists(st.tuples(st.floats(2, 35), st.floats(0.3, 15)), min_size=1, max_size=4))
def test_soil_reaction_balances_the_weight(layout):
    starts = np.cumsum([0, *(length + shoulder for length, shoulder in layout)])
    phase = solve(
        *(span(length, start) for (length, _), start in zip(layout, starts, strict=False)),
        metocean=None,
        analysis=BONDED,
    )
    (line,) = phase.lines
    # Simpson's rule over each element whose middle rests on the soil.
    resting, push = line.reaction[1::2] != 0, 1.3e6 * (-60 - line.elevation)
    total = (np.diff(line.kp[::2]) * (push[:-2:2] + 4 * push[1::2] + push[2::2]) / 6)[resting].sum()
    assert total == pytest.approx(phase.submerged_weight * (line.kp[-1] - line.kp[0]), rel=1e-6)


def test_shear_and_moment_of_a_pinned_span_follow_statics():
    phase = solve(span(20, ends="pinned"))
    line, weight = phase.lines[0], phase.submerged_weight
    assert line.moment == pytest.approx(weight * line.kp * (20 - line.kp) / 2, abs=1e-3)
    assert line.shear == pytest.approx(weight * (10 - line.kp), abs=1e-2)


@pytest.mark.parametrize("shoulder", [3, 20, 500])
def test_identical_spans_each_keep_their_modes(shoulder):
    first, second, third, fourth = solve(*(span(25, i * (25 + shoulder)) for i in range(4)), analysis=BONDED).spans
    alone = solve(span(25), analysis=BONDED).spans[0].fe.inline_frequencies[0]
    assert first.fe.inline_frequencies[0] == pytest.approx(fourth.fe.inline_frequencies[0], rel=1e-3)
    assert second.fe.inline_frequencies[0] == pytest.approx(third.fe.inline_frequencies[0], rel=1e-3)
    # Neighbours lower the frequency, but not below that of pinned ends at the middle of each shoulder.
    lowest = solve(span(28, ends="pinned")).spans[0].fe.inline_frequencies[0] if shoulder == 3 else 0.998 * alone
    for one in (first, second, third, fourth):
        assert lowest < one.fe.inline_frequencies[0] < 1.002 * alone


def test_spans_that_meet_act_as_one():
    joined, whole = solve(span(14), span(14, 14)), solve(span(28))
    for one in joined.spans:
        assert one.fe.inline_frequencies[0] == pytest.approx(whole.spans[0].fe.inline_frequencies[0], rel=1e-4)


def test_a_span_past_buckling_has_no_frequency_and_the_others_keep_their_results():
    phase = solve(
        span(60, id="long"),
        span(8, 62, id="near"),
        span(8, 400, id="far"),
        phases=operation(effective_axial_force="-1200 kN"),
    )
    long, near, far = phase.spans
    assert (long.verdict, long.fe.inline_frequencies, long.dnv.crossflow_frequencies) == ("fail", (), ())
    assert "buckles between KP 0.000 and 0.060 (effective axial force -1,200 kN, critical -" in long.reason
    assert (near.verdict, far.verdict) == ("not assessed", "pass")
    assert '"long"' in near.reason


@pytest.mark.parametrize(("share", "stable"), [(0.99, True), (1.01, False), (4.5, False), (30, False)])
def test_a_pinned_span_buckles_at_the_euler_load(share, stable):
    euler = np.pi**2 * solve(span(30)).bending_stiffness / 30**2
    one = solve(span(30, ends="pinned"), phases=operation(effective_axial_force=f"{-share * euler} N")).spans[0]
    assert (one.fe.response is not None, one.dnv.response is not None) == (stable, stable)
    assert one.fe.checks["global_buckling"].utilisation == pytest.approx(share, rel=0.002)


def test_a_span_that_buckles_only_sideways_is_reported_as_buckled():
    soil = {
        "static_stiffness": "1e5 kN/m^2",
        "vertical_dynamic_stiffness": "1e5 kN/m^2",
        "lateral_dynamic_stiffness": "50 kN/m^2",
    }
    one = solve(span(40), soil=soil, phases=operation(effective_axial_force="-1300 kN")).spans[0]
    assert (one.verdict, one.fe.inline_frequencies) == ("fail", ())
    assert "buckles" in one.reason


def test_a_span_with_no_mode_of_its_own_is_screened_on_the_soils_frequency():
    soil = {"type": "very soft clay", "lateral_dynamic_stiffness": "700 kN/m^2"}
    phase = solve(span(0.3), soil=soil, analysis={"added_mass_coefficient": 1.0})
    mass = phase.submerged_weight / 9.81 + 2 * 1025 * np.pi / 4 * phase.diameter**2
    cutoff, one = np.sqrt(700e3 / mass) / (2 * np.pi), phase.spans[0]
    assert 0.98 * cutoff < one.fe.inline_frequencies[0] < cutoff
    assert "no in-line mode of its own" in one.notes[0]


def test_a_span_too_long_to_model_is_not_called_buckled():
    assert "cannot bridge this length" in solve(span(300)).spans[0].reason


def test_a_pipe_that_floats_fails():
    phase = solve(span(20), pipe=BASE["pipe"] | {"coatings": []}, phases=operation(content_density="0 kg/m^3"))
    assert "floats" in phase.failure
    assert phase.spans[0].verdict == "fail"


def test_restrained_force_is_measured_from_the_first_phase():
    laid = {"name": "installation", "effective_axial_force": "200 kN", "pressure": "10 bar", "temperature": "15 degC"}
    phase = solve(span(10), phases=[laid, *operation(effective_axial_force=None, temperature="25 degC")])
    bore, steel = np.pi / 4 * 0.381**2, np.pi / 4 * (0.4064**2 - 0.381**2)
    assert phase.effective_axial_force == pytest.approx(200e3 - 50e5 * bore * 0.4 - steel * 207e9 * 1.17e-5 * 10)


def test_marine_growth_and_absorbed_water_add_their_weight():
    def weight(*extra, absorption=0.0):
        asphalt, concrete = BASE["pipe"]["coatings"]
        coatings = [asphalt, concrete | {"water_absorption": absorption}, *extra]
        case = make_case(pipe=BASE["pipe"] | {"coatings": coatings}, phases=[{"name": "installation"}, *operation()])
        return np.array([case.section(phase).submerged_weight for phase in case.phases])

    growth = {"kind": "marine growth", "thickness": "30 mm", "density": "1325 kg/m^3"}
    assert weight(growth) - weight() == pytest.approx([0, 9.81 * 300 * np.pi / 4 * (0.5744**2 - 0.5144**2)])
    assert weight(absorption=0.03) - weight() == pytest.approx(0.03 * 9.81 * 3040 * np.pi / 4 * (0.5144**2 - 0.4144**2))


@pytest.mark.parametrize(
    ("top", "lift"), [({"lift": "20 mm"}, 0.02), ({"height": "0.62 m"}, 0.02), ({"lift": "0 mm"}, 0.0)]
)
def test_a_support_under_a_surveyed_span_carries_the_load_that_lifts_it(top, lift):
    phase = solve(span(30, ends="pinned"), supports=[{"kp": "15 m", **top}])
    assert phase.supports[0].touching
    assert phase.supports[0].reaction == pytest.approx(48 * phase.bending_stiffness * lift / 30**3, rel=1e-3, abs=0.1)
    free = solve(span(30, ends="pinned")).spans[0]
    assert phase.spans[0].fe.inline_frequencies[0] == pytest.approx(4 * free.fe.inline_frequencies[0], rel=1e-3)


def test_a_support_lower_than_the_surveyed_gap_does_not_touch():
    phase = solve(span(40), supports=[{"id": "low", "kp": "20 m", "height": "0.5 m"}])
    assert (phase.supports[0].touching, phase.supports[0].gap) == (False, pytest.approx(0.1))
    assert "does not touch support low" in phase.warnings[0]


def test_a_support_is_not_there_before_the_phase_in_which_it_is_fitted():
    tables = {"phases": [{"name": "flooded"}, *operation()], "supports": [{"kp": "20 m", "lift": "50 mm"}]}
    flooded, operating = assess_phases(make_case(spans=[span(40)], **tables)).values()
    assert (flooded.supports, len(operating.supports)) == ((), 1)
    assert flooded.spans[0].fe.inline_frequencies[0] < operating.spans[0].fe.inline_frequencies[0] / 2
