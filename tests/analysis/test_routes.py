from functools import partial

import numpy as np
import pytest
from cases import BASE, METOCEAN, make_case, operation, profile
from convergence import EXPECTED, outcomes
from hypothesis import given, settings
from hypothesis import strategies as st
from synthetic import load, rough_bed, route_tables

from pipespan.analysis import span_windows
from pipespan.analysis.phases import assess_phases
from pipespan.errors import InputError
from pipespan.mechanics.lay_out import layouts_of
from pipespan.mechanics.load_history import load_history
from pipespan.mechanics.windows import windows

ROCK = {f"{name}_stiffness": "1e6 kN/m^2" for name in ("static", "vertical_dynamic", "lateral_dynamic")}
SOILS = st.sampled_from([{"type": "very soft clay"}, {"type": "stiff clay"}, {"type": "dense sand"}, ROCK])
LAID = {"name": "installation", "effective_axial_force": "200 kN"}
FLAT = {"kp_start": "0 m", "kp_end": "400 m"}


def heated(temperature):
    return [LAID, *operation(effective_axial_force=None, temperature=temperature)]


def route_case(kp, depth, **tables):
    return make_case(
        files=profile(kp, depth), **{"route": {"profile": "profile.csv"}, "phases": heated("20 degC")} | tables
    )


def states(case):
    return [state.statics for state in load_history(layouts_of(case)[0])]


def last(case):
    return list(assess_phases(case).values())[-1]


@settings(max_examples=6)
@given(st.integers(0, 10_000), SOILS, st.floats(0.01, 0.06))
def test_reactions_sum_to_the_weight_and_only_push_where_there_is_no_gap(seed, soil, roughness):
    case = route_case(*rough_bed(400, seed, roughness), soil=soil)
    for statics in states(case):
        pushes = statics.springs.forces(statics.shape)
        assert statics.whole_reaction() == pytest.approx(statics.weight * 400, rel=1e-7)
        assert pushes.min() >= 0
    line = last(case).lines[0]
    assert line.reaction.min() >= 0
    assert not line.reaction[line.gap > 0].any()


@settings(max_examples=5)
@given(st.integers(0, 10_000), SOILS)
def test_a_mirrored_bed_gives_a_mirrored_answer(seed, soil):
    kp, depth = rough_bed(300, seed)
    ahead, back = (last(route_case(kp, depths, soil=soil)) for depths in (depth, depth[::-1]))
    assert ahead.lines[0].elevation == pytest.approx(back.lines[0].elevation[::-1], abs=1e-5)
    assert ahead.route.moment_max == pytest.approx(back.route.moment_max, rel=1e-4)
    assert [s.length for s in ahead.spans] == pytest.approx([s.length for s in back.spans[::-1]], abs=0.01)
    lowest = [min(s.fe.crossflow_frequencies[0] for s in phase.spans) for phase in (ahead, back)]
    assert lowest[0] == pytest.approx(lowest[1], rel=1e-3)


@pytest.mark.parametrize("soil", ["very soft clay", "stiff clay"])
def test_windowed_modes_equal_those_of_the_whole_model(soil, monkeypatch):
    case = route_case(*rough_bed(1500, 4), soil={"type": soil}, phases=[LAID])
    cut = []
    monkeypatch.setattr(span_windows, "windows", lambda *given: cut.extend(windows(*given)) or cut)
    windowed = last(case)
    monkeypatch.setattr(span_windows, "windows", partial(windows, whole=True))
    assert len(cut) > 1
    for one, whole in zip(windowed.spans, last(case).spans, strict=True):
        assert one.fe.inline_frequencies[0] == pytest.approx(whole.fe.inline_frequencies[0], rel=1e-3)
        assert one.fe.crossflow_frequencies[0] == pytest.approx(whole.fe.crossflow_frequencies[0], rel=5e-3)


def first_modes(case):
    """The frequency and the unit stress of the first mode in each plane, for spans of over 30 diameters."""
    phase = last(case)
    responses = [span.fe.response for span in phase.spans if span.length > 30 * phase.diameter]
    modes = [plane.modes[0] for one in responses for plane in (one.inline, one.crossflow)]
    return np.array([(mode.frequency, mode.unit_stress) for mode in modes])


def on_rock(length, seed, element_length=None, stiffness=1e5):
    soil = dict.fromkeys(ROCK, f"{stiffness} kN/m^2")
    return load(route_tables(1, element_length) | {"soil": soil}, rough_bed(length, seed))


def test_windows_on_crests_of_rock_give_the_collective_modes_of_the_whole_model(monkeypatch):
    case, cut = on_rock(1200, 4), []
    monkeypatch.setattr(span_windows, "windows", lambda *given: cut.extend(windows(*given)) or cut)
    windowed = first_modes(case)
    monkeypatch.setattr(span_windows, "windows", partial(windows, whole=True))
    assert len(cut) > 1
    assert windowed == pytest.approx(first_modes(case), rel=5e-3)


@pytest.mark.parametrize(("seed", "stiffness"), [(3, 1e5), (1, 1e6)])
def test_contacts_on_rock_have_the_lengths_that_a_fine_mesh_gives(seed, stiffness):
    cases = (on_rock(600, seed, size, stiffness) for size in (None, 0.05))
    coarse, fine = (next(load_history(layouts_of(case)[0])).resting for case in cases)
    assert np.diff(coarse) == pytest.approx(np.diff(fine), abs=1e-3)


def test_a_route_at_kp_400_in_deep_water_gives_the_same_spans():
    kp, depth = rough_bed(400, 3)
    near, far = last(route_case(kp, depth)), last(route_case(kp + 400e3, depth + 1500))
    assert [s.kp_start + 400e3 for s in near.spans] == pytest.approx([s.kp_start for s in far.spans], abs=1e-3)


def test_touchdown_points_are_resolved_to_a_hundredth_of_an_element():
    tables = {"phases": [LAID], "route": FLAT, "supports": [{"kp": "200 m", "height": "0.5 m"}]}
    coarse, fine = last(make_case(**tables)), last(make_case(**tables, analysis={"element_length": "5 cm"}))
    assert coarse.spans[0].kp_start == pytest.approx(fine.spans[0].kp_start, abs=0.01)


@pytest.mark.parametrize("offset", [1e-9, 1e-4, 0.02])
def test_a_support_a_hair_from_a_node_or_another_support_makes_no_sliver(offset):
    def solve(*kps):
        supports = [{"kp": f"{kp!r} m", "height": "0.5 m"} for kp in kps]
        return last(route_case(np.arange(401.0), np.full(401, 60.0), phases=[LAID], supports=supports))

    exact = solve(200.0)
    for phase in (solve(200 + offset), solve(200.0, 200 + offset)):
        assert np.diff(phase.lines[0].kp[::2]).min() > 0.05
        assert sum(s.reaction for s in phase.supports) == pytest.approx(exact.supports[0].reaction, rel=1e-3)


def test_a_flexible_support_gives_way_by_its_reaction_over_its_stiffness():
    def solve(**keys):
        return last(make_case(phases=[LAID], route=FLAT, supports=[{"kp": "200 m", **keys}])).supports[0].reaction

    reaction = solve(height="0.6 m", stiffness="500 kN/m")
    assert solve(height=f"{0.6 - reaction / 500e3} m") == pytest.approx(reaction, rel=1e-4)


def test_the_pipe_lies_flat_on_a_long_mattress():
    phase = last(make_case(phases=[LAID], route=FLAT, supports=[{"kp": "200 m", "height": "0.1 m", "width": "90 m"}]))
    assert np.interp(200, phase.lines[0].kp, phase.lines[0].gap) == pytest.approx(0.1, abs=1e-5)
    assert phase.supports[0].reaction > phase.submerged_weight * 90


def test_a_pipe_that_comes_down_on_a_crossed_line_loads_it_as_it_would_a_support():
    crossed = last(
        make_case(phases=[LAID], route=FLAT, crossed=[{"kp": "200 m", "outer_diameter": "0.5 m", "embedment": "0.1 m"}])
    )
    support = last(make_case(phases=[LAID], route=FLAT, supports=[{"kp": "200 m", "height": "0.4 m"}]))
    line = crossed.crossed[0]
    assert (line.clearance, line.checks["clearance"].verdict, crossed.verdict) == (0, "fail", "fail")
    assert line.load == pytest.approx(support.supports[0].reaction)


def test_a_support_fitted_under_the_laid_pipe_carries_only_later_loads():
    supports = [{"kp": "200 m", "height": "1 m"}, {"kp": "215 m", "lift": "0 mm", "fitted_in": "flooded"}]
    phases = [LAID, {"name": "flooded"}, {"name": "hydrotest", "content_density": "1500 kg/m^3", "pressure": "0 bar"}]
    laid, flooded, heavy = assess_phases(make_case(phases=phases, route=FLAT, supports=supports)).values()
    assert len(laid.supports) == 1
    assert flooded.supports[1].reaction == pytest.approx(0, abs=20)
    assert heavy.supports[1].reaction > 1000


def test_soil_may_change_along_the_route():
    soils = [{"type": "very soft clay", "kp_end": "200 m"}, {"type": "dense sand"}]
    phase = last(make_case(phases=[LAID], route=FLAT, soil=soils))
    assert -60 - phase.lines[0].elevation[[0, -1]] == pytest.approx(
        phase.submerged_weight / np.array([75e3, 1350e3]), rel=1e-5
    )


def test_without_friction_an_anchored_pipe_takes_the_mean_of_a_varying_temperature():
    points = [{"kp": "0 m", "value": "50 degC"}, {"kp": "400 m", "value": "10 degC"}]
    phases = [LAID, {"name": "hot", "kind": "installation", "temperature": points, "axial_friction": 0}]
    route = last(make_case(phases=phases, route=FLAT)).route
    expected = 200e3 - np.pi * 0.3937 * 0.0127 * 207e9 * 1.17e-5 * 20
    assert (route.effective_axial_force_min, route.effective_axial_force_max) == pytest.approx(
        (expected, expected), rel=1e-6
    )


def test_friction_leaves_tension_in_a_free_pipe_that_has_cooled_again():
    # On cooling the friction turns round, so near the end the force is +mu w x where it was -mu w x.
    hot, cold = (
        {"name": name, "kind": "installation", "temperature": t}
        for name, t in (("hot", "50 degC"), ("cold", "10 degC"))
    )
    route = {"kp_start": "0 km", "kp_end": "1 km", "ends": "free"}
    _, heated_, cooled = assess_phases(make_case(phases=[{"name": "installation"}, hot, cold], route=route)).values()
    forces = [np.interp(200, phase.lines[0].kp, phase.lines[0].axial_force) for phase in (heated_, cooled)]
    assert forces == pytest.approx(np.array([-1, 1]) * 0.5 * cooled.submerged_weight * 200, rel=1e-3)


def test_upheaval_is_reported_with_its_phase_and_kp_and_the_other_phases_keep_their_results():
    tables = {"route": {"kp_start": "0 km", "kp_end": "3 km"}, "supports": [{"kp": "1.5 km", "height": "0.5 m"}]}
    laid, hot, after = assess_phases(make_case(phases=[*heated("120 degC"), {"name": "flooded"}], **tables)).values()
    assert (hot.verdict, hot.spans, hot.route) == ("fail", (), None)
    assert hot.warnings[0].startswith('Phase "operation": ')
    assert "buckles upward between KP 1.4" in hot.failure
    assert laid.route.gap_max == pytest.approx(0.5, abs=1e-4)
    assert 'phase "operation" has none' in after.warnings[0]


def test_a_pipe_that_lifts_off_a_prop_never_passes():
    def solve(temperature):
        route = {"kp_start": "0 m", "kp_end": "100 m"}
        return last(make_case(phases=heated(temperature), route=route, supports=[{"kp": "50 m", "height": "0.5 m"}]))

    resting, lifted = solve("55 degC"), solve("68 degC")
    assert resting.supports[0].touching
    assert not lifted.supports[0].touching
    assert any("lifts the pipe off the bed between KP 0.0" in warning for warning in lifted.warnings)
    assert lifted.spans[0].fe.checks["global_buckling"].verdict == "fail"


def test_a_prop_unloads_at_the_classical_lift_off_force():
    # On a rigid bed a pipe lifts off a prop of height h at 3.96 sqrt(EI w / h).
    phase = last(
        make_case(
            phases=heated("60 degC"),
            route={"kp_start": "0 m", "kp_end": "200 m"},
            supports=[{"kp": "100 m", "height": "0.5 m"}],
        )
    )
    assert 0 < phase.supports[0].reaction < phase.submerged_weight * 2
    assert -phase.effective_axial_force == pytest.approx(
        3.96 * np.sqrt(phase.bending_stiffness * phase.submerged_weight / 0.5), rel=0.02
    )


def hollow(start, end, *hump):
    """A bed at 60 m with a hollow 3 m deep, and more points within it."""
    kp, depth = zip((0, 60), (start, 60), (start + 0.1, 63), *hump, (end - 0.1, 63), (end, 60), (300, 60), strict=True)
    return {
        "kp": kp,
        "depth": depth,
        "phases": operation(),
        "metocean": [{"100-year": {"hs": "0 m", "current": "0.3 m/s"}}],
    }


def test_the_edge_of_a_rigid_bed_is_a_pivot_not_a_clamp():
    def frequency(stiffness):
        soil = dict.fromkeys(ROCK, f"{stiffness} kN/m^2")
        return max(last(route_case(**hollow(100, 130), soil=soil)).spans, key=lambda s: s.length).fe.inline_frequencies[
            0
        ]

    assert frequency(1e10) == pytest.approx(frequency(1e7), rel=0.02)


def test_a_hollow_near_the_end_of_the_route_puts_no_false_moment_there():
    line = last(route_case(**hollow(270, 290))).lines[0]
    assert abs(line.moment[-1]) < 0.05 * np.abs(line.moment).max()


def test_a_span_that_ends_on_a_support_at_the_routes_end_cannot_pass():
    supports = [{"kp": f"{kp} m", "height": "0.1 m"} for kp in (185, 199.5)]
    phase = last(make_case(route={"kp_start": "0 m", "kp_end": "200 m"}, supports=supports, metocean=METOCEAN))
    assert "too close to the end of the route" in phase.spans[-1].reason


@pytest.mark.parametrize("soil", [{"type": "stiff clay"}, ROCK])
def test_the_reaction_along_a_noisy_bed_integrates_to_the_weight(soil):
    kp = np.arange(0.0, 301, 2)
    noise = np.random.default_rng(1).normal(0, 0.05, len(kp)) * (np.abs(kp - 150) < 100)
    phase = last(route_case(kp, 60 + noise, soil=soil, phases=operation()))
    assert np.trapezoid(phase.lines[0].reaction, phase.lines[0].kp) == pytest.approx(phase.route.weight, rel=1e-4)


def test_a_phase_that_floats_is_named():
    phases = [{"name": "flooded", "effective_axial_force": "0 kN"}, {"name": "emptied"}]
    flooded, emptied = assess_phases(
        make_case(pipe=BASE["pipe"] | {"coatings": []}, phases=phases, route=FLAT)
    ).values()
    assert flooded.failure is None
    assert "floats" in emptied.failure


def test_a_steep_slope_gives_a_warning_and_no_false_span_at_the_ends():
    phase = last(route_case([0, 300], [60, 120], phases=[LAID]))
    assert "slope reaches 0.20" in phase.warnings[0]
    assert phase.spans == ()
    assert phase.route.moment_max == pytest.approx(0, abs=1)


def test_the_closed_form_says_why_it_does_not_apply_on_a_support():
    phase = last(make_case(phases=[LAID], route=FLAT, metocean=METOCEAN, supports=[{"kp": "200 m", "height": "1 m"}]))
    assert {"it ends on a support", "its shoulders are not level"} < set(phase.spans[0].dnv.outside_limits)
    assert phase.route.checks["stress"].value("KP") == phase.route.moment_max_kp == 200


def test_a_route_beyond_the_element_limit_is_refused():
    with pytest.raises(InputError, match="the limit is 1,000,000"):
        assess_phases(make_case(phases=[LAID], route={"kp_start": "0 km", "kp_end": "2000 km"}))


@pytest.mark.parametrize("seed", [1, 10, 17, 20, 25, 36, 45])
def test_a_random_line_solves_or_names_a_physical_cause(seed):
    assert set(outcomes(seed)) <= EXPECTED
