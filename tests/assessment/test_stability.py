"""On-bottom stability from a case, against calculations by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest
from cases import profile, span
from hypothesis import given
from hypothesis import strategies as st
from stability_cases import OWN, PIPE, WEIGHT, checks, stability, stability_case, zone

import pipespan
from pipespan.assessment.stability.exposure import local_setting
from pipespan.assessment.stability.morison import morison_balance
from pipespan.design.concrete import with_concrete
from pipespan.errors import InputError
from pipespan.hydro.waves import airy_wave

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
# 0.5 rho D U^2 at 1 m/s
PRESSURE = 250.0
LATERAL = ("morison", "f109_sliding", "f109_lifting")
CLAY = {"type": "soft clay", "undrained_shear_strength": "9 kPa", "submerged_unit_weight": "4.905 kN/m^3"}


def sides(check):
    return [check.demand, check.capacity]


def test_a_current_alone_by_both_methods():
    found = checks()
    assert sides(found["morison"]) == pytest.approx([1.1 * PRESSURE / 0.6 + 0.5 * PRESSURE, WEIGHT])
    # With no waves CY = 1 and CZ = 0.9, and the North Sea's factor on sand is 1.32.
    assert sides(found["f109_sliding"]) == pytest.approx([1.32 * PRESSURE * (1 + 0.6 * 0.9), 0.6 * WEIGHT])
    assert sides(found["f109_lifting"]) == pytest.approx([1.32 * 0.9 * PRESSURE, WEIGHT])


def test_a_small_wave_alone_needs_the_weight_of_its_inertia_load():
    # At 8 s and 40 m the linear wavelength is 98.7 m (Shore Protection Manual, Table C-1: d/L0 = 0.400, d/L = 0.405).
    k, state = 2 * math.pi * 0.4054 / 40, {"wave_height": "0.4 m", "wave_period": "8 s"}
    acceleration = (2 * math.pi / 8) ** 2 * 0.2 / math.sinh(k * 40)
    needed = checks(zone(0.2, 5, 0, state))["morison"].demand
    assert needed == pytest.approx(1.1 * 1000 * 3 * math.pi / 16 * acceleration / 0.6, rel=0.004)


def test_the_design_oscillation_starts_from_the_f109_chart():
    # The chart gives Us Tn / Hs = 0.404 at Tn / Tp = 0.101 for gamma = 3.3.
    natural = math.sqrt(40 / 9.81)
    sliding = checks(zone(3, natural / 0.101, 0, {"gamma": 3.3}, wave_spreading=1000))["f109_sliding"]
    assert sliding.value("Us") == pytest.approx(0.404 * 3 / natural, rel=0.005)
    y = math.sqrt(2 * math.log(10800 / sliding.value("Tu")))
    assert sliding.value("U") == pytest.approx(sliding.value("Us") / 2 * (y + 0.5772 / y))


def test_a_slope_and_a_heading():
    found = checks(zone(flow_angle="30 deg", bed_slope="10 deg"))
    grip = 0.6 * math.cos(math.radians(10)) - math.sin(math.radians(10))
    assert found["morison"].demand == pytest.approx(PRESSURE / 4 * (1.1 + 0.6 * 0.5) / grip)
    assert sides(found["f109_sliding"]) == pytest.approx([1.32 * PRESSURE / 4 * 1.54, grip * WEIGHT])


def test_a_slope_too_steep_for_friction_fails_in_still_water():
    found = checks(zone(current=0, bed_slope="40 deg"))
    assert [found["morison"].verdict, found["f109_sliding"].verdict] == ["fail", "fail"]


@pytest.mark.parametrize(
    ("law", "height", "share"),
    [
        ("power", 1, math.sqrt(0.778 * 0.5**0.286)),
        ("power", 100, math.sqrt(0.778 * (0.5 / 40) ** 0.286)),
        ("logarithmic", 3, (math.log(0.5 / 1e-5) - 1) / math.log(3 / 1e-5)),
    ],
)
def test_the_current_is_averaged_over_the_pipe_and_is_never_given_above_the_surface(law, height, share):
    found = checks(zone(current_height=f"{height} m"), stability={"current_profile": law})
    assert [found["morison"].value("Uc"), found["f109_sliding"].value("V")] == pytest.approx([share] * 2, rel=1e-4)


def test_penetration_in_clay_follows_the_heaviest_phase_so_far():
    phases = [{"name": "installation"}, {"name": "flooded"}, {"name": "emptied"}]
    places = stability(soil=CLAY | {"lateral_friction": 0.5}, phases=phases).places
    # Gc = 1, so x = weight / (su D).
    x = np.array([WEIGHT, *[WEIGHT + 9810 * math.pi * 0.18**2] * 2]) / 4500
    ratio = 0.0071 * x**3.2 + 0.062 * x**0.7
    sliding = [place.checks["f109_sliding"] for place in places]
    assert [check.value("zp") for check in sliding] == pytest.approx(0.5 * ratio)
    # F109 keeps its own friction of 0.2, since it adds the passive resistance.
    assert sliding[2].capacity == pytest.approx(0.2 * WEIGHT + 4.1 * 4500 * ratio[2] ** 1.31)
    assert sliding[2].demand == pytest.approx(1.4 * PRESSURE * (1 - 1.4 * ratio[2] + 0.2 * 0.9))


def test_deep_penetration_in_very_soft_clay_earns_no_credit():
    sliding = checks(soil=CLAY | {"undrained_shear_strength": "0.3 kPa"})["f109_sliding"]
    assert [sliding.value("zp"), sliding.value("FR"), sliding.value("r_y")] == [0, 0, 1]
    assert "too deep" in sliding.notes[0]


def test_a_trench_and_a_permeable_bed_reduce_the_f109_loads_alone():
    found = checks(zone(trench_depth="0.5 m", trench_slope="21 deg"), stability=OWN | {"permeable_bed": True})
    reductions = [found["f109_sliding"].value(name) for name in ("r_y", "r_z")]
    assert reductions == pytest.approx([1 - 0.18 * 2, 0.7 * (1 - 0.14 * 16**0.43)])
    assert found["morison"].demand == pytest.approx(checks()["morison"].demand)


def test_the_safety_factor_follows_region_soil_and_class():
    tables = {"soil": CLAY, "analysis": {"safety_class": "high"}, "stability": {"region": "gulf of mexico cyclone"}}
    assert checks(**tables)["f109_lifting"].value("gamma_SC") == 2.54
    assert checks(stability={"f109_safety_factor": 2})["f109_lifting"].value("gamma_SC") == 2


@pytest.mark.parametrize(("method", "verdict"), [("morison", "pass"), ("f109", "fail"), ("both", "fail")])
def test_only_the_chosen_method_sets_the_verdict(method, verdict):
    found = stability(zone(current=1.7), stability=OWN | {"method": method})
    assert found.places[0].verdict == verdict
    assert ("fail" in found.verdicts()) == (verdict == "fail")
    assert any("would fail" in warning for warning in found.warnings) == (method == "morison")
    assert all(found.places[0].checks[name].utilisation for name in LATERAL)


def test_flotation_and_sinking():
    found, gravity = checks(soil=CLAY), 1 + WEIGHT / (9810 * math.pi / 16)
    assert sides(found["flotation"]) == pytest.approx([1.1, gravity])
    assert sides(found["sinking"]) == pytest.approx([gravity, 1.5 + 2 * 9000 / (9810 * 0.5)])
    assert checks(soil=CLAY | {"undrained_shear_strength": "1 kPa"})["sinking"].verdict == "fail"
    assert checks()["sinking"].formula.informative
    assert "sinking" not in checks(soil={"type": "rock"})


@pytest.mark.parametrize("slope", ["0 deg", "45 deg"])
def test_a_floating_pipe_fails_even_in_still_water(slope):
    found = checks(zone(current=0, bed_slope=slope), pipe=PIPE | {"wall_thickness": "8 mm", "coatings": []})
    assert [found[name].verdict for name in (*LATERAL, "flotation")] == ["fail"] * 4


@pytest.mark.parametrize(
    ("tables", "name", "reason"),
    [
        ({"soil": {"type": "soft clay"}}, "sinking", "submerged_unit_weight"),
        ({"soil": {"type": "soft clay", "submerged_unit_weight": "5 kN/m^3"}}, "sinking", "undrained_shear_strength"),
        ({"soil": {"lateral_friction": 0.5}}, "f109_sliding", "soil's type"),
        ({"soil": {"roughness": "1 mm"}}, "morison", "lateral_friction"),
        ({"metocean": {"1-year": zone()["100-year"]}}, "morison", "no 10-year state"),
        ({"depth": 0.45}, "morison", "does not cover"),
        ({"depth": 0.1}, "f109_lifting", "does not cover"),
    ],
)
def test_missing_data_never_passes(tables, name, reason):
    place = stability(**{"metocean": zone(current=0.2)} | tables).places[0]
    assert place.verdict == "not assessed"
    assert reason in place.checks[name].reason


def test_a_breaking_wave_cannot_pass_however_heavy_the_pipe():
    tables = {"depth": 2.0, "stability": {"wave_theory": "airy"}, "soil": {"type": "rock"}}
    tables["pipe"] = PIPE | {"wall_thickness": "80 mm"}
    found = stability(zone(1.7, 6, 0, flow_angle="0 deg", wave_spreading=1000), **tables)
    assert [found.places[0].checks[name].verdict for name in LATERAL] == ["not assessed"] * 3
    assert found.places[0].wave.breaking
    assert ["break" in found.warnings[0], "does not hold" in found.warnings[1]] == [True, True]


def test_the_breaker_index_can_be_lowered():
    found = [stability(zone(2, 9), depth=6, coefficients={"breaker_index": index}) for index in (0.3, 0.78)]
    assert [each.places[0].wave.breaking for each in found] == [True, False]


def test_waves_shoal_and_refract_on_request():
    # At d/L0 = 0.16, Ks = 0.913 and c/c0 = 0.833 (Shore Protection Manual, Table C-1).
    keys = {"shoaling_from": "1000 m", "incidence": "40 deg"}
    place = stability(zone(2, 10, wave_angle="30 deg"), depth=25, stability=keys).places[0]
    local = math.asin(0.833 * math.sin(math.radians(40)))
    height = 2 * 0.913 * math.sqrt(math.cos(math.radians(40)) / math.cos(local))
    assert [place.wave.height, place.checks["f109_sliding"].value("Hs")] == pytest.approx([height] * 2, rel=2e-3)
    assert place.wave.angle == pytest.approx(math.radians(70) - local, abs=2e-3)


def test_stretches_are_cut_at_zones_soils_and_profile_points_and_a_gap_cannot_pass():
    zones = [zone(name="A", kp_end="150 m"), zone(name="B", kp_start="200 m")]
    soils = [{"type": "rock", "kp_end": "50 m"}, {"type": "dense sand"}]
    files = profile([0, 100, 300], [10, 20, 16])
    found = stability(zones, files, soil=soils, stability={"profile": "profile.csv"})
    assert [
        (p.stretch.name, p.stretch.kp_end, p.stretch.depth, p.stretch.soil.type, p.verdict) for p in found.places
    ] == [
        ("A", 50, 10, "rock", "pass"),
        ("A", 100, 15, "dense sand", "pass"),
        ("A", 150, 19, "dense sand", "pass"),
        ("none", 200, 18, "dense sand", "not assessed"),
        ("B", 300, 16, "dense sand", "pass"),
    ]


def test_a_zone_takes_the_least_depth_of_a_route_or_of_its_spans():
    on_route = stability_case(None, profile([0, 100, 300], [30, 22, 26]), route={"profile": "profile.csv"})
    surveyed = stability_case(depth=None, spans=[span(20, depth="31 m"), span(20, 500, depth="28 m")])
    assert [[s.depth for s in case.stability.stretches] for case in (on_route, surveyed)] == [[22], [28]]


@pytest.mark.parametrize("friction", [0.6, 0.1])
def test_the_pipe_on_a_prop_slides_on_two_thirds_of_its_weight(friction):
    keys = {"drag_coefficient": 1.2, "lift_coefficient": 0, "inertia_coefficient": 2, "support_friction": friction}
    soil = {"type": "rock"} | {
        f"{name}_stiffness": "1e7 kN/m^2" for name in ("static", "vertical_dynamic", "lateral_dynamic")
    }
    case = stability_case(soil=soil, supports=[{"kp": "0 m", "height": "0.5 m"}], stability=keys)
    (raised,) = pipespan.analyse(case).stability.raised
    # A prop on a rigid bed carries 2/3 of the weight of a length 2 (72 EI h / w)^(1/4).
    length = 2 * (72 * case.section(case.phases[0]).bending_stiffness * 0.5 / WEIGHT) ** 0.25
    assert raised.kp_end - raised.kp_start == pytest.approx(length, rel=0.03)
    assert raised.check.demand == pytest.approx(1.1 * 1.2 * PRESSURE / (2 / 3 * friction + 0.6 / 3), rel=0.04)


def test_the_morison_margin_of_many_samples_matches_the_check_of_each():
    sea, keys = zone(3, 9, 0.4, current_height="3 m"), {"wave_theory": "airy", "coefficients": "mousselli"}
    case, thickness, depth = stability_case(sea, stability=keys), np.array([0.03, 0.08]), np.array([20.0, 35.0])
    sampled = replace(case, pipe=with_concrete(case.pipe, thickness, 3000.0))
    setting = local_setting(sampled, case.stability, replace(case.stability.stretches[0], depth=depth), case.phases[0])
    for t, h, margin in zip(
        thickness, depth, morison_balance(setting, airy_wave(3, 9, depth), 0.6).margin, strict=True
    ):
        pipe = PIPE | {"coatings": [PIPE["coatings"][0] | {"thickness": f"{t} m"}]}
        check = checks(sea, depth=h, pipe=pipe, stability=keys)["morison"]
        assert margin == pytest.approx(check.capacity - check.demand)


@given(st.floats(0, 6), st.floats(4, 16), st.floats(0, 2), st.floats(1, 300))
def test_no_check_passes_without_numbers_or_in_the_surf(hs, tp, current, depth):
    hs = min(hs, 0.15 * tp**2)  # A steeper sea is refused as input.
    place = stability(
        zone(hs, tp, current), depth=depth, stability={"wave_theory": "stokes2", "region": "north sea"}
    ).places[0]
    for check in (place.checks[name] for name in LATERAL):
        assert check.demand >= 0
        assert (check.verdict == "pass") == (check.utilisation <= 1 and not place.wave.breaking)
        assert check.verdict != "pass" or hs <= 0.78 * depth


RECORDS = {"100-year": {"records": {"file": "waves.csv"}, "current": "0 m/s"}}


def test_wave_records_give_the_significant_wave():
    case = stability_case(RECORDS, {"waves.csv": "H [ft],T [s]\n1,4\n10,8\n2,5\n"})
    state = case.metocean[0].states[100]
    assert [state.hs, state.tp, *state.design_wave] == pytest.approx([3.048, 8.4, 3.048, 8])


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"metocean": []}, r"stability needs waves and current"),
        ({"depth": None}, r"metocean\[1\].depth is missing"),
        ({"stability": {"drag_coefficient": 1}}, "needs all of"),
        ({"stability": {"coefficients": "own"}}, "needs all of"),
        ({"stability": OWN | {"coefficients": "mousselli"}}, "Remove one"),
        ({"stability": {"incidence": "10 deg"}}, "needs shoaling_from"),
        ({"stability": {"wave_theory": "stokes3"}}, "Did you mean"),
        ({"stability": None, "concrete_design": {}}, r"needs a \[stability\]"),
        ({"concrete_design": {"least_thickness": "200 mm"}}, "more than greatest_thickness"),
        ({"concrete_design": {}, "pipe": PIPE | {"coatings": []}}, "densities is missing"),
        ({"metocean": zone(trench_depth="1 m")}, "both trench_depth and trench_slope"),
        ({"metocean": zone(state={"records": {"file": "waves.csv"}})}, "both hs and records"),
        ({"metocean": {"100-year": {"current": "1 m/s"}}}, "hs is missing"),
        ({"metocean": RECORDS, "files": {"waves.csv": "H [m],T [s]\n-1,4\n"}}, "waves.csv: The wave records need"),
        ({"metocean": RECORDS, "files": {"waves.csv": "H [m],T [s]\n150,4\n"}}, "Check the columns' units"),
    ],
)
def test_bad_input_names_its_cure(tables, message):
    with pytest.raises(InputError, match=message):
        stability_case(**tables)
