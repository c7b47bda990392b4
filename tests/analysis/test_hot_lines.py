"""Routes that move in plan, and covered routes that may snap up."""

import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from cases import METOCEAN, make_case, profile

import pipespan
from pipespan.analysis.phases import assess_phases
from pipespan.assessment.buckles.movement import check_walking
from pipespan.export.document.phases import phase_entry
from pipespan.mechanics.laid_plan import route_heading
from pipespan.mechanics.lay_out import layouts_of
from pipespan.mechanics.load_history import state_in
from pipespan.model.layout import Route, Support
from pipespan.report.sections import buckles
from pipespan.results.case import Results

SOIL = {
    "static_stiffness": "1300 kN/m^2",
    "vertical_dynamic_stiffness": "8500 kN/m^2",
    "lateral_dynamic_stiffness": "5900 kN/m^2",
    "axial_friction": 0.5,
    "lateral_friction": 0.5,
}


def line(diameter=355.6, wall=19.1, content=800, bar=100, heat=28.0, length=300, route=None, **tables):
    """A pipe with 3 mm of polypropylene, laid slack and full, and then heated."""
    coating = {"kind": "polypropylene", "thickness": "3 mm", "density": "900 kg/m^3"}
    pipe = {"outer_diameter": f"{diameter} mm", "wall_thickness": f"{wall} mm", "grade": "X70", "coatings": [coating]}
    full = {"content_density": f"{content} kg/m^3"}
    phases = [
        {"name": "laid", "kind": "installation", "effective_axial_force": "0 kN", "temperature": "6 degC", **full},
        {"name": "operation", "pressure": f"{bar} bar", "temperature": f"{6 + heat} degC", **full},
    ]
    keys = {"kp_start": "0 m", "kp_end": f"{length} m", "ends": "anchored", "lateral_movement": True, "shutdowns": 0}
    route = {name: value for name, value in (keys | (route or {})).items() if value is not None}
    sea = {"depth": "100 m", "temperature": "6 degC"}
    return make_case(**{"pipe": pipe, "sea": sea, "soil": SOIL, "phases": phases, "route": route} | tables)


def offset(kp, length, amplitude):
    return {"out_of_straightness": {"kp": f"{kp} m", "length": f"{length} m", "amplitude": f"{amplitude} m"}}


@cache
def on_a_sleeper():
    sleeper = {"kp": "1200 m", "height": "0.5 m", "stiffness": "50000 kN/m", "friction": 0.2, "length": "8 m"}
    case = line(length=2400, route=offset(1200, 60, 0.15) | {"shutdowns": 1}, supports=[sleeper])
    return case, assess_phases(case)


def test_a_buckle_on_a_sleeper_matches_opensees():
    # OpenSees 3.7.1, with corotational beams in three dimensions.
    phase = on_a_sleeper()[1]["operation"]
    entry = phase_entry(phase)
    (buckle,) = entry["buckles"]
    assert buckle["kp_m"] == pytest.approx(1200, abs=0.5)
    assert buckle["effective_axial_force_N"] == pytest.approx(-239_330, rel=0.02)
    assert buckle["moment_max_Nm"] == pytest.approx(557_850, rel=0.02)
    assert buckle["amplitude_m"] == pytest.approx(4.5539, rel=0.03)
    assert entry["route"]["effective_axial_force_min_N"] == pytest.approx(-928_000, rel=0.01)
    assert [one.effective_axial_force for one in phase.spans] == pytest.approx([-239_330] * 2, rel=0.05)
    assert phase.spans[0].fe.moment_max == pytest.approx(557_850, rel=0.02)


def test_the_feed_in_is_the_expansion_that_the_lost_force_sets_free():
    case, phases = on_a_sleeper()
    found, stiffness = phases["operation"].lines[0], case.section(case.phases[1]).axial_stiffness
    freed = np.trapezoid(found.axial_force - found.plan.restrained_force, found.kp) / stiffness
    assert phases["operation"].buckles[0].feed_in == pytest.approx(freed, rel=0.01)


def test_a_pipe_that_slides_off_its_sleeper_fails_and_a_shutdown_is_checked():
    phase = on_a_sleeper()[1]["operation"]
    checks = phase.route.checks
    assert checks["on_supports"].verdict == phase.verdict == "fail"
    # One cycle on curve F1 with cathodic protection, whose log a is 11.299, at 1.3 times the range.
    cycle = (1.3 * phase.buckles[0].stress_range / 1e6) ** 3 / 10**11.299
    assert checks["shutdown_fatigue"].demand == pytest.approx(cycle, rel=1e-6)
    assert 0.2 < checks["stress_range"].utilisation < 0.5


def test_the_report_lists_the_buckle_and_draws_it():
    from matplotlib.figure import Figure

    from pipespan.display import Display

    case, phases = on_a_sleeper()
    _, table, *charts, _ = buckles.section(Results(case, phases)).blocks
    assert table.rows[0][:2] == ("operation", pytest.approx(1200, abs=0.5))
    figure = Figure()
    charts[0].draw(figure, Display("si"))
    assert figure.axes[0].lines[1].get_ydata().max() == pytest.approx(4.5539 + 0.15, rel=0.03)


def test_walking_is_estimated_beyond_what_sixty_shutdowns_gave():
    # Followed through 60 shutdowns, the pipe on the sleeper went from 5.08 and 5.33 m in the 2nd and 3rd to 7.26 m.
    check = check_walking([(Support("S1", 0.0, length=14.0), 5.08, 5.33)], 0.36, 3, 200)
    assert 7.26 < check.value("v") < 1.2 * 7.26
    assert check.verdict == "not assessed"


def test_a_span_does_not_pass_on_a_buckle_that_high_friction_prevents():
    # The current is chosen so that the spans pass screening by 2 % when relieved to -510 kN, but not at -1,120 kN.
    soil, clamp = SOIL | {"greatest_lateral_friction": 3.0}, {"kp": "220 m", "height": "0.1 m", "fastened": True}
    sea = [{**METOCEAN[0], "100-year": {"hs": "5 m", "tp": "10 s", "current": "0.595 m/s"}}]
    case = line(heat=16, route=offset(90, 50, 0.5), soil=soil, supports=[clamp], metocean=sea)
    phase = assess_phases(case, only=["operation"])["operation"]
    assert len(phase.buckles) == 1
    assert phase.spans[0].fe.checks["inline_screening"].verdict == "pass"
    assert phase.spans[0].verdict == "not assessed"
    trials = {trial.name: trial.verdict for trial in phase.spans[0].trials}
    assert (trials["with high friction"], trials["with low friction"]) == ("fail", "pass")


def test_a_span_that_opens_only_in_a_shutdown_is_assessed():
    kp = np.arange(0.0, 261.0, 2.0)
    hollow = profile(kp, 100 + 0.5 * np.cos(np.pi * np.clip((kp - 160) / 60, -0.5, 0.5)) ** 2)
    route = offset(50, 50, 0.6) | {"shutdowns": 1, "profile": "profile.csv"}
    sea = [{"100-year": {"hs": "0 m", "current": "0.45 m/s"}}]
    phase = assess_phases(line(heat=35, length=260, route=route, files=hollow, metocean=sea), only=["operation"])
    spans, trial = phase["operation"].spans, phase["operation"].route.trials[0]
    assert ({one.verdict for one in spans}, phase["operation"].verdict) == ({"pass"}, "not assessed")
    assert "the span that opens at KP 0.160 in a shutdown" in trial.name
    # By the beam formula, with EI = 59.4 MN m^2 and 330 kg/m, not even fixed ends give it the frequency that it needs.
    pinned, fixed = np.array([9.87, 22.37]) / (2 * np.pi * trial.check.value("L") ** 2) * np.sqrt(59.4e6 / 330)
    assert pinned < trial.check.capacity < fixed < trial.check.demand


def test_a_sleeper_takes_coulomb_s_friction_from_the_pipe_that_slides_on_it():
    phase = on_a_sleeper()[1]["operation"]
    assert phase.supports[0].lateral_force == pytest.approx(0.2 * phase.supports[0].reaction, rel=0.001)


def test_a_clamp_that_holds_back_a_buckle_is_not_taken_on_trust():
    clamp = {"kp": "60 m", "height": "0.1 m", "fastened": True}
    sea = [{"100-year": {"hs": "0 m", "current": "0.1 m/s"}}]
    case = line(heat=20, length=120, route=offset(60, 60, 0.4), supports=[clamp], metocean=sea)
    phase = assess_phases(case, only=["operation"])["operation"]
    held = phase.sliding["S1"]
    # By Coulomb, the bed holds a support of no weight with 0.5 times its load.
    assert held.force > 0.5 * phase.supports[0].reaction
    assert (held.check.verdict, "allowed_sideways_force" in held.check.reason) == ("not assessed", True)


def test_the_download_that_is_needed_covers_the_route_if_bare_pipe_snaps_up():
    prop = {"kp": "80 m", "height": "0.6 m", "stiffness": "50000 kN/m"}
    patch = {"kp_start": "0 m", "kp_end": "10 m", "download": "500 N/m", "fitted_in": "operation"}
    route = {"lateral_movement": None, "shutdowns": None}
    case = line(273.1, 18.3, 150, 100, 45, 160, route=route, supports=[prop], loads=[patch])
    phase = assess_phases(case, only=["operation"])["operation"]
    check = (phase.route.checks if phase.route else phase.checks)["upheaval"]
    assert "N/m along the whole route" in check.reason
    # By P = 3.96 sqrt(EI w / h), this much keeps 1.15 times the restrained 1,760 kN from lifting the pipe at all.
    assert 0 < check.value("q_needed") < 0.6 * (1.15 * 1760e3 / 3.96) ** 2 / 24.7e6


def test_a_straight_line_is_given_an_imperfection_and_its_ends_are_doubted():
    phase = assess_phases(line(heat=50, route={"ends": None}))["operation"]
    assert phase.buckles[0].kp == pytest.approx(150, abs=2)
    assert "route.out_of_straightness = 0.09 m over 45 m at KP 0.150" in phase.assumptions[0]
    assert phase.verdict == "not assessed"
    assert "draw pipe from the end of the route" in phase.route.checks["stress"].reason


def test_the_verdict_says_where_the_steel_would_yield():
    soil = SOIL | {"lateral_friction": 2.0}
    checks = assess_phases(line(heat=140, route=offset(150, 40, 0.6), soil=soil))["operation"].route.checks
    assert checks["stress"].verdict == "fail"
    assert "the steel would yield" in checks["stress"].reason
    assert checks["elastic_steel"].verdict == "not assessed"


def test_each_crossing_that_lies_straight_gets_an_imperfection():
    supports = [{"kp": f"{kp} m", "height": "0.3 m"} for kp in (100, 292, 308)]
    (assumed,) = layouts_of(line(length=400, route=offset(100, 50, 0.1), supports=supports))[0].plan.assumed
    assert assumed.kp == pytest.approx(300, abs=0.1)


def test_a_bowed_span_keeps_the_mode_that_stretches_nothing():
    # Taken apart, each plane would be stiffened by its own curve. Swinging about its chord, the span is not.
    from pipespan.fem.modes import find_modes

    clamps = [{"kp": f"{kp} m", "height": "3 m", "fastened": True} for kp in (0.3, 1, 59, 59.7)]
    state = state_in(layouts_of(line(length=60, route=offset(30, 58, 0.8), supports=clamps))[0], "laid")
    bowed, straight = state.structure, replace(state.structure, bow=None)
    lowest = min(find_modes(plane, 3).frequencies[0] for plane in (bowed.inline_plane(), bowed.crossflow_plane()))
    assert lowest == pytest.approx(find_modes(straight.inline_plane(), 3).frequencies[0], rel=0.02)
    assert lowest < 0.8 * find_modes(straight.crossflow_plane(), 3).frequencies[0]


@pytest.mark.parametrize(("spacing", "scatter", "error"), [(1.0, 0.0, 1e-5), (1.0, 0.1, 3e-4), (50.0, 0.0, 1e-5)])
def test_coordinates_give_the_curvature_of_the_route(spacing, scatter, error):
    kp = np.arange(0.0, 1001.0, spacing)
    noise = np.random.default_rng(0).normal(0.0, scatter, (2, len(kp)))
    east, north = 5e5 + 1500 * np.cos(1 + kp / 1500) + noise[0], 6e6 + 1500 * np.sin(1 + kp / 1500) + noise[1]
    heading = route_heading(Route(kp, 0 * kp, easting=east, northing=north), np.arange(1001.0), 0.4)
    assert np.sqrt(np.mean((np.diff(heading) - 1 / 1500) ** 2)) < error


def covered(share, download=500):
    """OpenSees 3.7.1: on its prop this pipe snaps up at -839 kN, under 53.25 bar and 23.96 degrees of heating."""
    soil = SOIL | {"static_stiffness": "1350 kN/m^2"}
    prop = {"kp": "400 m", "height": "0.6 m", "stiffness": "50000 kN/m"}
    cover = {"kp_start": "0 m", "kp_end": "800 m", "download": f"{download} N/m", "fitted_in": "operation"}
    keys = {"route": {"lateral_movement": None, "shutdowns": None}, "soil": soil, "supports": [prop], "loads": [cover]}
    return assess_phases(line(273.1, 18.3, 150, 53.25 * share, 23.96 * share, 800, **keys), only=["operation"])[
        "operation"
    ]


def test_the_margin_to_upheaval_matches_opensees_and_the_needed_download_holds_the_pipe():
    lost = covered(1.1)
    entry = json.loads(json.dumps(phase_entry(lost)["route"]))["checks"]["upheaval"]
    assert lost.verdict == entry["verdict"] == "fail"
    assert entry["utilisation"] == pytest.approx(1.1, rel=0.015)
    assert entry["values"]["S_N"] == pytest.approx(-839e3, rel=0.01)
    held = covered(1.1, lost.checks["upheaval"].value("q_needed")).route.checks["upheaval"]
    assert held.utilisation == pytest.approx(0.99 / 1.15, abs=0.015)


def test_a_flat_bed_under_cover_does_not_pass_on_its_flatness():
    cover = {"kp_start": "0 m", "kp_end": "60 m", "download": "100 N/m"}
    case = line(heat=110, length=60, route={"lateral_movement": None, "shutdowns": None}, loads=[cover])
    check = assess_phases(case)["operation"].route.checks["upheaval"]
    assert check.verdict == "not assessed"
    assert "which a profile may not show" in check.reason


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"route": {"lateral_movement": None}}, "route.shutdowns has no effect unless"),
        ({"route": offset(900, 50, 0.1)}, r"out_of_straightness\[1\].kp .* is off the route"),
        ({"route": offset(100, 10, 2)}, "is a bend"),
        ({"route": {"curves": {"kp_start": "90 m", "kp_end": "10 m", "radius": "1 km"}}}, "not beyond kp_start"),
        ({"soil": SOIL | {"least_lateral_friction": 0.7}}, "above the best estimate"),
        (
            {"supports": [{"kp": "90 m", "height": "1 m", "greatest_friction": 0.7}]},
            r"supports\[1\].friction is missing",
        ),
    ],
)
def test_a_plan_that_cannot_be_right_is_refused(tables, words):
    with pytest.raises(pipespan.InputError, match=words):
        line(**tables)
