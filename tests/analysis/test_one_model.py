"""A surveyed span is a short route."""

import re

import numpy as np
import pytest
from cases import METOCEAN, make_case, operation, profile, span
from hypothesis import example, given, settings
from hypothesis import strategies as st

from pipespan.analysis.phases import assess_phases
from pipespan.errors import InputError

ROCK = {f"{name}_stiffness": "1e5 kN/m^2" for name in ("static", "vertical_dynamic", "lateral_dynamic")}
SOILS = [{"type": "very soft clay"}, {"type": "stiff clay"}, {"type": "loose sand"}, {"type": "dense sand"}, ROCK]
LAID = {"name": "installation", "effective_axial_force": "200 kN"}


def solve(**tables):
    return assess_phases(make_case(**tables), only=["operation"])["operation"]


def hollow(length, start, total, deep=12):
    return profile(
        [0, start, start + 0.01, start + length - 0.01, start + length, total], 60 + deep * np.array([0, 0, 1, 1, 0, 0])
    )


@settings(max_examples=4)
@given(st.sampled_from(SOILS), st.floats(10, 70), st.sampled_from([10, 28]))
@example(SOILS[0], 70, 28)
@example(ROCK, 34, 10)
def test_a_hollow_gives_the_same_answer_as_a_listed_span_and_as_a_route(soil, length, temperature):
    phases = [LAID, *operation(effective_axial_force=None, pressure="30 bar", temperature=f"{temperature} degC")]
    tables = {"soil": soil, "phases": phases, "analysis": {"added_mass_coefficient": 1.0}}
    listed = solve(spans=[span(length, 1000, gap=5)], **tables).spans[0]
    laid = solve(files=hollow(length, 1000, 2000 + length), route={"profile": "profile.csv"}, **tables)
    found = max(laid.spans, key=lambda one: one.length)

    def values(one):
        return one.fe.inline_frequencies[0], one.fe.crossflow_frequencies[0], one.fe.moment_max

    assert values(listed) == pytest.approx(values(found), rel=0.03)


def test_a_sharp_hollow_on_a_route_has_its_own_length():
    found = solve(files=hollow(20, 100.3, 220), route={"profile": "profile.csv"})
    assert max(one.length for one in found.spans) == pytest.approx(20, abs=0.02)


def test_distant_twins_on_a_route_each_keep_a_mode_of_their_own():
    kp = np.array([0, 100, 100.01, 144.99, 145, 245, 245.01, 290.09, 290.1, 390])
    phase = solve(files=profile(kp, [60, 60, 66, 66, 60, 60, 66, 66, 60, 60]), route={"profile": "profile.csv"})
    first, second = (one.fe.response.crossflow.modes[0] for one in phase.spans if one.length > 40)
    assert abs(np.interp(267, first.kp, first.shape, right=0)) < 0.05
    assert abs(np.interp(122, second.kp, second.shape, left=0)) < 0.05


def test_the_closed_forms_keep_the_restrained_force_and_a_given_force_is_held():
    phase = solve(spans=[span(50)], phases=operation(effective_axial_force=None, temperature="15 degC"))
    bore, steel, one = np.pi / 4 * 0.381**2, np.pi / 4 * (0.4064**2 - 0.381**2), phase.spans[0]
    restrained = -60e5 * bore * 0.4 - steel * 207e9 * 1.17e-5 * 5
    assert (phase.effective_axial_force, one.closed_form_force) == pytest.approx((restrained, restrained))
    assert restrained + 100e3 < one.effective_axial_force < 0
    assert any("laid empty" in assumption for assumption in phase.assumptions)
    held = solve(spans=[span(50)], phases=operation(effective_axial_force="-100 kN"))
    assert held.spans[0].effective_axial_force == -100e3


def test_levels_tell_a_touchdown_from_a_shoulder():
    # The route is the truth: a pipe that comes down on the floor of a hollow, which a survey logs as two spans.
    route = solve(files=hollow(62, 100, 262, deep=0.5), route={"profile": "profile.csv"})
    line, free = route.lines[0], [one for one in route.spans if 99 < one.kp_start < 161]

    def level(kp):
        return f"{np.interp(kp, line.kp, line.elevation):.4f} m"

    level_ = solve(spans=[span(one.length, one.kp_start) for one in free])
    given_ = solve(
        spans=[span(s.length, s.kp_start, level_start=level(s.kp_start), level_end=level(s.kp_end)) for s in free]
    )
    assert level_.spans[0].fe.moment_max < 0.5 * route.route.moment_max
    assert given_.spans[0].fe.moment_max == pytest.approx(route.route.moment_max, rel=0.03)


def test_one_level_alone_is_refused():
    with pytest.raises(InputError, match=r"spans\[1\].* needs both level_start and level_end"):
        make_case(spans=[span(20, level_start="0 m")])


@pytest.mark.parametrize("soil", ["very soft clay", "dense sand"])
def test_a_span_bears_the_unevenness_that_its_sheet_states(soil):
    def checks(**levels):
        return solve(spans=[span(16, **levels)], metocean=METOCEAN, soil={"type": soil}).spans[0].fe.checks

    level = checks()
    for name in ("stress", "local_buckling"):
        step = re.search(r"room for about ([\d.]+ m)", level[name].notes[-1])[1]
        stepped = checks(level_start="0 m", level_end=step)[name]
        assert level[name].utilisation < stepped.utilisation <= 1
        assert not any("room for" in note for note in stepped.notes)


def test_spans_that_meet_are_named_as_one_and_may_meet_on_a_support():
    spans = [span(16, id="A", gap=0.3), span(15, 16, id="B", gap=0.4)]
    phase, whole = solve(spans=spans), solve(spans=[span(31, gap=0.3)])
    assert "A, B meet with no shoulder between them, and are assessed as one span of 31.0 m" in phase.warnings[0]
    assert phase.spans[0].dnv.inline_frequencies == pytest.approx(whole.spans[0].dnv.inline_frequencies)
    assert solve(spans=spans, supports=[{"kp": "16 m", "height": "0.3 m", "width": "0.5 m"}]).supports[0].touching


def test_a_support_with_less_friction_lets_more_pipe_feed_in():
    def force(friction):
        supports = [{"kp": f"{kp} m", "height": "1 m", "friction": friction} for kp in (480, 520)]
        tables = {"route": {"kp_start": "0 m", "kp_end": "1 km"}, "supports": supports}
        line = solve(
            phases=[LAID, *operation(effective_axial_force=None, content_density="1000 kg/m^3")], **tables
        ).lines[0]
        return np.diff(np.interp([477, 483], line.kp, line.axial_force))[0]

    assert force(0) == pytest.approx(0, abs=1)
    assert abs(force(0.6)) > 1e3
