"""The wall checks from a case, against published examples and calculations by hand."""

import math

import pytest
from cases import make_case, operation, profile

from pipespan.assessment.wall.assess import check_wall
from pipespan.errors import InputError

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
PIPE = {"outer_diameter": "500 mm", "wall_thickness": "20 mm", "grade": "X65"}
SEA = {"depth": "100 m", "density": "1000 kg/m^3"}
HEAD = 9.81e5


def wall(keys=None, files=None, **tables):
    case = make_case(files, **{"pipe": PIPE, "sea": SEA, "wall": keys or {}} | tables)
    return check_wall(case, case.wall)


def checks(*args, **tables):
    return wall(*args, **tables).phases["operation"]


def published_pipe(diameter):
    """The pipe of PDover2t's examples: t1 = 19.7 mm, t2 = 20.7 mm and fy = 444 MPa."""
    sizes = {"outer_diameter": diameter, "wall_thickness": "21.2 mm", "corrosion_allowance": "0.5 mm"}
    return sizes | {"smys": "450 MPa", "smts": "535 MPa", "derating": "6 MPa", "strength_factor": 1, "ovality": 0.005}


def test_burst_matches_pdover2t():
    phases = operation(pressure="240 bar", pressure_elevation="30 m", content_density="275 kg/m^3")
    sea = {"depth": "340 m", "density": "1027 kg/m^3"}
    burst = checks({"fabrication_tolerance": "1 mm"}, pipe=published_pipe("617.6 mm"), sea=sea, phases=phases)["burst"]
    found = [burst.value("p_l"), burst.value("p_e"), burst.capacity, burst.utilisation]
    assert found == pytest.approx([27.3982e6, 3.42546e6, 25.8155e6, 0.92862], rel=1e-5)


def test_collapse_and_propagation_match_pdover2t():
    sea = {"depth": "410 m", "density": "1027 kg/m^3"}
    found = checks({"fabrication_tolerance": "1 mm"}, pipe=published_pipe("660 mm"), sea=sea)
    assert [found["collapse"].value("p_c"), found["propagation"].value("p_pr")] == pytest.approx(
        [10.83116e6, 2.30110e6], rel=1e-5
    )
    assert [found["collapse"].utilisation, found["propagation"].utilisation] == pytest.approx([0.5, 2.353], abs=5e-4)


@pytest.mark.parametrize("safety_class", ["normal", "high"])
def test_the_mill_test_factors_make_it_equal_to_the_burst_check_of_new_cold_pipe(safety_class):
    found = checks(phases=operation(safety_class=safety_class))
    assert found["mill_test"].utilisation == pytest.approx(found["burst"].utilisation, rel=1e-3)


def test_a_hydrotest_takes_the_low_class_and_no_corrosion_and_must_prove_the_incidental_pressure():
    phases = [{"name": "hydrotest", "pressure": "115 bar"}, *operation(pressure="100 bar")]
    found = wall(pipe=PIPE | {"corrosion_allowance": "3 mm"}, phases=phases).phases
    burst, test = found["hydrotest"]["burst"], found["operation"]["system_test"]
    assert burst.demand == pytest.approx(115e5 - HEAD)
    assert burst.capacity == pytest.approx(2 * 17.5 / 482.5 * 450e6 * 2 / math.sqrt(3) / (1.15 * 1.046))
    assert (test.utilisation, test.verdict) == (pytest.approx(110 * 1.05 / 115), "fail")
    assert found["hydrotest"]["hoop"].utilisation == pytest.approx((115e5 - HEAD) * 500 / 40 / (0.9 * 450e6))
    assert found["operation"]["hoop"].utilisation == pytest.approx((100e5 - HEAD) * 500 / 34 / (0.72 * 450e6))


def test_burst_is_checked_in_the_shallows_at_low_water_and_collapse_in_the_deep_at_high_water():
    found = checks({"surface_variation": "2 m"}, profile([0, 500, 900], [60, 12, 90]), route={"profile": "profile.csv"})
    places = [(found[name].value("KP"), found[name].value("p_e") / 9810) for name in ("burst", "collapse")]
    assert places == [pytest.approx((500, 10)), pytest.approx((900, 92))]


def test_the_highest_pressure_along_the_line_is_found():
    points = [{"kp": f"{kp} km", "value": f"{bar} bar"} for kp, bar in ((0, 50), (3, 90), (9, 40))]
    burst = checks(phases=operation(pressure=points))["burst"]
    assert [burst.value("KP"), burst.value("p_l")] == pytest.approx([3000, 99e5])


def test_arrestors_take_over_from_the_propagation_check():
    keys, factor = {"greatest_depth": "400 m"}, 1.15 * 1.14
    assert wall(keys).verdict == "fail"
    found = wall(keys | {"arrestors": {"wall_thickness": "40 mm", "length": "0.625 m"}})
    pipe, arrestor = (35 * 432e6 * 0.85 * ratio**2.5 for ratio in (20 / 500, 40 / 540))
    crossover = arrestor - (arrestor - pipe) / math.e
    assert found.phases["operation"]["arrestor"].utilisation == pytest.approx(4 * HEAD * 1.1 * factor / crossover)
    assert (found.verdict, found.phases["operation"]["propagation"].verdict) == ("pass", "fail")


def test_propagation_cannot_pass_beyond_the_range_of_its_formula():
    check = checks(pipe=PIPE | {"wall_thickness": "10 mm"}, sea={"depth": "5 m"})["propagation"]
    assert (check.utilisation < 1, check.verdict) == (True, "not assessed")


@pytest.mark.parametrize("force", ["0 kN", None])
def test_a_phase_without_a_pressure_never_passes(force):
    found = checks(phases=operation(pressure=None, effective_axial_force=force))
    assert [found[name].verdict for name in ("burst", "mill_test", "hoop")] == ["not assessed"] * 3


@pytest.mark.parametrize(("force", "verdict"), [("-1 kN", "fail"), ("1 kN", "pass")])
def test_a_floating_pipe_buckles_sideways_under_any_compression(force, verdict):
    phases, pipe = operation(effective_axial_force=force), PIPE | {"wall_thickness": "10 mm"}
    assert checks({"codes": "gl"}, pipe=pipe, phases=phases)["gl_lateral_buckling"].verdict == verdict


def test_the_bore_with_a_given_velocity():
    bore = wall({"flow_rate": "2 m^3/s", "greatest_velocity": "10 m/s"}).bore
    assert (bore.demand, bore.capacity, bore.verdict) == (pytest.approx(0.50463, abs=1e-5), pytest.approx(0.46), "fail")


@pytest.mark.parametrize(
    ("keys", "tables", "message"),
    [
        ({}, {"sea": {}}, "no depth to check at"),
        ({"least_depth": "50 m", "greatest_depth": "20 m"}, {}, "more than greatest_depth"),
        ({"flow_rate": "1 m^3/s"}, {}, "greatest_velocity is missing"),
        ({"service": "clean"}, {}, "needs a flow_rate"),
        ({"codes": ["dnv"]}, {}, "f101"),
        ({"fabrication_tolerance": "9 mm"}, {"pipe": PIPE | {"corrosion_allowance": "12 mm"}}, "leave no wall"),
    ],
)
def test_bad_input_names_its_cure(keys, tables, message):
    with pytest.raises(InputError, match=message):
        wall(keys, **tables)


def test_arrestors_no_thicker_than_the_pipe_stop_no_buckle():
    keys = {"arrestors": {"wall_thickness": "15 mm", "length": "4 m"}}
    assert checks(keys, sea=SEA | {"depth": "1000 m"})["arrestor"].verdict == "fail"
    assert checks(keys)["arrestor"].notes == ("no buckle runs in this phase",)
    assert "stop no buckle" in " ".join(make_case(pipe=PIPE, sea=SEA, wall=keys).provenance.warnings)
