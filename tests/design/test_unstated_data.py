"""What a case leaves unsaid does not buy a pass in stability or in the wall, nor a lighter design."""

import math

import pytest
from cases import BASE, make_case, operation, span
from risk_cases import FATIGUE
from stability_cases import OWN, PIPE, WEIGHT, checks, stability, stability_case, zone

import pipespan
from pipespan.assessment.stability.exposure import expose
from pipespan.assessment.wall.assess import check_wall
from pipespan.report.sections import concrete, wall

BARE = {"outer_diameter": "500 mm", "wall_thickness": "12 mm", "grade": "X65"}
OIL = operation(content_density="900 kg/m^3")


def test_concrete_keeps_down_a_pipe_that_floats_only_when_empty():
    design = {"densities": "3000 kg/m^3"}
    case = stability_case(zone(current=0.0), pipe=BARE, phases=OIL, concrete_design=design)
    results = pipespan.find_design(case, "concrete")
    # By hand: steel + 3000 (A - A0) = 1.1 x 1000 A.
    bare, steel = math.pi / 4 * 0.5**2, 7850 * math.pi * 0.488 * 0.012
    thickness = math.sqrt((3000 * bare - steel) / 1900 / math.pi) - 0.25
    (found,) = results.stability.concrete
    assert [need.exact for need in found.needs] == pytest.approx([thickness, 0], abs=5e-5)
    assert found.chosen == pytest.approx(0.025)
    assert all(words in " ".join(results.warnings) for words in ("floats when it is empty", '"laid empty"'))
    assert concrete.answer(results)[0].text == "The case's own pipe passes."


def test_a_pipe_that_is_laid_flooded_needs_no_concrete_for_being_empty():
    phases = [{"name": "installation", "content_density": "1000 kg/m^3"}, *OIL]
    found = stability(zone(current=0.0), pipe=BARE, phases=phases, concrete_design={"densities": "3000 kg/m^3"})
    assert found.concrete[0].chosen == 0


def test_mean_metal_loss_lightens_the_pipe_in_operation_alone():
    phases = [{"name": "installation"}, *operation(content_density="0 kg/m^3")]
    laid, worn = stability(phases=phases, stability=OWN | {"mean_metal_loss": "2 mm"}).places
    lost = 9.81 * 7850 * math.pi / 4 * (0.364**2 - 0.36**2)
    for name in ("morison", "f109_lifting", "flotation"):
        assert laid.checks[name].value("ws") - worn.checks[name].value("ws") == pytest.approx(lost)
    assert "after its mean metal loss" in worn.checks["morison"].notes[-1]
    with pytest.raises(pipespan.InputError, match="mean_metal_loss leaves no wall"):
        stability_case(stability={"mean_metal_loss": "20 mm"})


@pytest.mark.parametrize(("keys", "verdict"), [({}, "not assessed"), ({"mean_metal_loss": "0 mm"}, "pass")])
def test_a_pipe_does_not_pass_on_the_weight_of_its_corrosion_allowance(keys, verdict):
    # By hand, the current needs 0.5 rho D U^2 (1.1 Cd + mu Cl) / mu of weight, and 3 mm of wall are 13 % of it.
    current = math.sqrt(0.95 * WEIGHT * 0.6 / (250 * (1.1 + 0.6 * 0.5)))
    tables = {"pipe": PIPE | {"corrosion_allowance": "3 mm"}, "phases": operation(content_density="0 kg/m^3")}
    check = checks(zone(current=current), stability=OWN | keys, **tables)["morison"]
    assert (check.verdict, check.utilisation) == (verdict, pytest.approx(0.95))


@pytest.mark.parametrize(
    ("keys", "state", "verdict"),
    [({}, {}, "not assessed"), ({"significant_wave": True}, {}, "pass"), ({}, {"wave_height": "4 m"}, "pass")],
)
def test_the_morison_method_alone_does_not_pass_a_pipe_on_the_significant_wave_unasked(keys, state, verdict):
    # The load grows at least as the height, and by Rayleigh the highest of 1,000 waves is 1.86 Hs.
    found = checks(zone(4.0, 10.0, 0.3, state), depth=20.0, stability=OWN | {"method": "morison"} | keys)
    assert 1 / 1.86 < found["morison"].utilisation < 1 < found["f109_sliding"].utilisation
    assert found["morison"].verdict == verdict


def test_no_flow_keeps_to_the_axis_of_the_pipe():
    fatigue = FATIGUE | {"pipe_heading": "30 deg", "current": FATIGUE["current"] | {"direction": "210 deg"}}
    case = stability_case(zone(flow_angle="0 deg"), fatigue=fatigue)
    assert case.fatigue.climates["1"].current[0].angle == pytest.approx(math.radians(15))
    assert sum("along the pipe" in warning for warning in case.provenance.warnings) == 2
    # Drag and lift go as the square of the normal speed, and sin(15 deg)^2 = (2 - sqrt(3)) / 4.
    along, across = (checks(zone(flow_angle=f"{angle} deg"))["morison"].demand for angle in (0, 90))
    assert along / across == pytest.approx((2 - math.sqrt(3)) / 4)


@pytest.mark.parametrize(
    ("months", "storms"),
    [([8, 8], [100, 100]), ([6, 6], [10, 10]), ([5, 5, 5], [100] * 3), ([8, 0.1, 7], [100, 10, 10])],
)
def test_temporary_phases_in_a_row_share_one_year_of_the_milder_storm(months, storms):
    # DNV-RP-F109 allows the 10-year storm for a temporary condition of up to 12 months.
    phases = [{"name": f"flooded {n}", "duration": f"{time / 12} year"} for n, time in enumerate(months)]
    later = {"name": "flooded again", "duration": "0.9 year"}
    assert [one.storm for one in make_case(phases=[*phases, *OIL, later]).phases] == [*storms, 100, 10]


def test_temporary_phases_that_fill_a_long_exposure_take_the_storm_of_operation():
    phases = [{"name": "installation", "duration": "0.1 year"}, {"name": "flooded"}]
    assert [one.storm for one in make_case(phases=phases, fatigue=FATIGUE, metocean=zone()).phases] == [10, 100]


def test_a_name_that_agrees_with_the_default_contents_is_no_doubt():
    case = make_case(phases=[{"name": "as-laid (unflooded)"}, {"name": "flooded, before dewatering"}])
    assert [(one.content_density, one.missing) for one in case.phases] == [(0, None), (case.sea.density, None)]


@pytest.mark.parametrize("name", ["laid flooded", "flooded, then emptied"])
def test_contents_are_not_guessed_from_a_name_that_says_otherwise(name):
    def found(**keys):
        case = make_case(phases=[{"name": name, **keys}], spans=[span(10)], metocean=zone())
        return pipespan.analyse(case).phases[name].spans[0]

    assert found(content_density="0 kg/m^3").verdict == "pass"
    assert found().verdict == "not assessed"
    assert "may be empty or full of water" in found().reason
    assert make_case(phases=[{"name": "laid empty"}]).phases[0].content_density == 0


def test_concrete_makes_up_for_the_metal_that_is_lost():
    def need(**tables):
        design = {"densities": "3000 kg/m^3"}
        found = stability(zone(current=1.5), phases=operation(), concrete_design=design, **tables)
        return found.concrete[0].needs[-1].exact

    keys = OWN | {"method": "morison"}
    thinner = need(pipe=PIPE | {"wall_thickness": "17 mm"}, stability=keys)
    assert need(stability=keys | {"mean_metal_loss": "3 mm"}) == pytest.approx(thinner)


def test_a_wave_theory_that_does_not_hold_cannot_give_a_pass():
    def morison(friction, **keys):
        soil = {"type": "dense sand", "lateral_friction": friction}
        return checks(zone(hs=2.5, tp=12.0, current=0.0), depth=8.0, soil=soil, stability=OWN | keys)["morison"]

    assert morison(0.4).verdict == "fail"
    flattered = morison(0.4, wave_theory="airy")
    assert (flattered.verdict, flattered.utilisation < 1) == ("not assessed", True)


def test_the_highest_wave_is_one_that_the_depth_can_carry():
    case = stability_case(zone(hs=3.0), depth=6.0)
    sea = expose(case, case.stability, case.stability.stretches[0], case.phases[0], highest=True)
    assert 3.0 < sea.wave.height < 0.78 * 6.0
    assert not sea.breaking


def deep_line(**keys):
    pipe = {"outer_diameter": "300 mm", "wall_thickness": "23 mm", "grade": "X65"}
    phases = operation(content_density="850 kg/m^3", pressure="560 bar", **keys)
    return make_case(pipe=pipe, sea={"depth": "1500 m"}, phases=phases, wall={"codes": "f101"})


@pytest.mark.parametrize(("level", "verdict"), [(None, "not assessed"), ("-1500 m", "pass"), ("0 m", "fail")])
def test_burst_in_deep_water_depends_on_where_the_pressure_is_measured(level, verdict):
    case = deep_line(pressure_elevation=level)
    burst = check_wall(case, case.wall).phases["operation"]["burst"]
    assert burst.verdict == verdict
    assert level or "pressure_elevation" in burst.reason


def test_the_least_wall_holds_a_pressure_of_no_stated_level_and_the_own_wall_is_judged():
    unsaid, surface = (pipespan.find_design(deep_line(pressure_elevation=level), "wall") for level in (None, "0 m"))
    bursts = [next(need for need in one.wall.design.needs if need.check == "burst") for one in (unsaid, surface)]
    assert bursts[0].wall_thickness == pytest.approx(bursts[1].wall_thickness, abs=2e-6)
    assert wall.answer(surface)[0].text.startswith("The case's own wall, 23.00 mm, fails")
    assert "is not assessed" in wall.answer(unsaid)[0].text


def test_the_least_wall_does_not_collapse_as_it_is_laid():
    def least(phases):
        case = make_case(pipe=BARE, sea={"depth": "800 m"}, phases=phases, wall={})
        return pipespan.find_design(case, "wall").wall.design.governing.wall_thickness

    held = operation(pressure="90 bar", minimum_pressure="80 bar")
    assert least(held) == pytest.approx(least([{"name": "installation"}, *held]))


@pytest.mark.parametrize(("depth", "verdict"), [("50 m", "pass"), ("1500 m", "not assessed")])
def test_a_wall_checked_for_hoop_stress_alone_does_not_pass_if_it_would_collapse(depth, verdict):
    case = make_case(pipe=BARE, sea={"depth": depth}, wall={"codes": "asme"})
    assert check_wall(case, case.wall).verdict == verdict


@pytest.mark.parametrize(
    ("depth", "keys", "verdict"),
    [(40, {}, "pass"), (80, {}, "not assessed"), (80, {"greatest_depth": "80 m"}, "pass"), (120, {}, "fail")],
)
def test_the_depth_at_a_span_is_not_the_greatest_of_the_line(depth, keys, verdict):
    # By hand, a buckle runs in this pipe from 35 x 430 MPa x (12 / 500)^2.5 / 1.31 = 10 bar, or less if it is welded.
    case = make_case(pipe=BARE, sea=None, spans=[span(10, depth=f"{depth} m")], wall=keys)
    assert check_wall(case, case.wall).phases["operation"]["propagation"].verdict == verdict


@pytest.mark.parametrize("overrides", [{}, {"f109_storm_hours": 6}])
def test_a_confirmed_coefficient_is_listed_only_if_it_is_overridden(overrides):
    listed = {entry.name for entry in pipespan.analyse(stability_case(coefficients=overrides)).unconfirmed}
    assert ("f109_storm_hours" in listed, "breaker_index" in listed) == (bool(overrides), True)


@pytest.mark.parametrize(("method", "height"), [("both", 1.86 * 2), ("morison", 2.0)])
def test_the_pipe_on_supports_meets_the_highest_wave_where_f109_sets_the_verdict(method, height):
    tables = {"supports": [{"kp": "60 m", "height": "0.3 m"}], "route": {"kp_start": "0 m", "kp_end": "120 m"}}
    case = stability_case(zone(hs=2.0, current=0.2), stability=OWN | {"method": method}, **tables)
    assert pipespan.analyse(case).stability.raised[0].check.value("H") == pytest.approx(height)


@pytest.mark.parametrize(("concrete", "verdict"), [("90 mm", "not assessed"), ("110 mm", "pass")])
def test_a_chosen_theory_does_not_flatter_the_highest_wave(concrete, verdict):
    """Airy's theory does not hold in this shallow sea. The expected verdict is that by the theory which does."""
    asphalt, layer = BASE["pipe"]["coatings"]
    tables = {
        "pipe": BASE["pipe"] | {"coatings": [asphalt, layer | {"thickness": concrete}]},
        "sea": {"depth": "12 m"},
        "soil": {"type": "medium sand"},
        "metocean": [{"100-year": {"hs": "2 m", "tp": "11 s", "current": "0.3 m/s"}}],
        "allowable_span": {"enabled": False},
    }
    for theory in ({}, {"wave_theory": "airy"}):
        assert pipespan.analyse(make_case(stability={"method": "morison"} | theory, **tables)).verdict == verdict
