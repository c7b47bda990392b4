import json
from dataclasses import replace

import numpy as np
import pytest
from cases import METOCEAN, command, make_case, operation, write_case

import pipespan
from pipespan.analysis.foundations import assess_with_foundations
from pipespan.design.crossing import design_crossings
from pipespan.design.crossing.beam import Beam, lay
from pipespan.design.crossing.judge import judged_alone
from pipespan.design.crossing.mode import lowest_mode
from pipespan.design.crossing.places import crossing_places
from pipespan.errors import InputError
from pipespan.parallel import SERIAL
from pipespan.report.sections import crossing as report
from pipespan.results.case import Results

SAND = {
    "type": "loose sand",
    "friction_angle": "30 deg",
    "submerged_unit_weight": "9 kN/m^3",
    "youngs_modulus": "5 MPa",
    "lateral_friction": 0.6,
}
BLOCK = {"name": "block", "length": "4 m", "width": "2 m"}
LINE = {"id": "old", "kp": "100 m", "outer_diameter": "300 mm"}
NO_TOLERANCES = {"height_tolerance": "0 mm", "position_tolerance": "0 m"}


def tables(design=None, **others):
    usual = {"heights": ["0.3 m", "0.7 m", "1 m"], "most_supports": 4, "support_width": "0.5 m", **NO_TOLERANCES}
    return {
        "soil": SAND,
        "metocean": METOCEAN,
        "foundations": [BLOCK],
        "route": {"kp_start": "0 m", "kp_end": "200 m"},
        "crossed": [LINE],
        "crossing_design": usual | (design or {}),
    } | others


def test_the_beam_formula_matches_the_exact_prop_on_a_rigid_bed():
    # Two props almost together act as one. With L = (72 EI h / w)^(1/4), R = 4 w L / 3 and M = w L^2 / 6.
    shape = lay(Beam(695.398, 18_272_109, 0.0, 1e11), np.array([[1e-3]]), np.array([[0.5]]), np.zeros((1, 1)))
    assert 2 * shape.outer[0] == pytest.approx(62.373, rel=0.02)
    assert 2 * shape.reactions[0, 0] == pytest.approx(28_916, rel=0.02)
    assert shape.moment(np.zeros((1, 1)))[0, 0] == pytest.approx(-112_723, rel=0.02)


@pytest.mark.parametrize("force", [-150e3, 400e3])
def test_the_beam_formula_matches_finite_elements_under_axial_force(force):
    phases = [{"name": "installation", "effective_axial_force": f"{force} N"}]
    supports = [{"kp": f"{100 + x} m", "height": f"{h} m"} for x, h in ((-20, 0.45), (-6, 0.7), (6, 0.7), (20, 0.45))]
    case = make_case(**tables(phases=phases, supports=supports, metocean=None))
    phase, section = assess_with_foundations(case, SERIAL)[0]["installation"], case.section(case.phases[0])
    beam = Beam(section.submerged_weight, section.bending_stiffness, force, case.soils[0].springs(section).static)
    shape = lay(beam, np.array([[6.0, 20.0]]), np.array([[0.7, 0.45]]), np.zeros((1, 2)))
    assert shape.reactions[0] == pytest.approx([support.reaction for support in phase.supports[2:]], abs=200)
    assert shape.height(np.zeros((1, 1)))[0, 0] == pytest.approx(phase.crossed[0].clearance + 0.3, abs=1e-3)


@pytest.mark.parametrize(
    ("lengths", "force_ratio", "expected"),
    [
        # A prop at the middle clamps each half, and a stub of an outer span clamps the central one: (4.730 / L)^2.
        ([1e-3, 10.0], 0.0, 0.2237),
        ([10.0, 1e-3], 0.0, 0.2237),
        # The outer spans that match a pinned central one are 3.927 / pi times as long: (pi / L)^2.
        ([10.0, 10.0, 12.5], 0.0, 0.0987),
        # Half of the clamped buckling load, 4 pi^2 / L^2, leaves about half of the square.
        ([10.0, 1e-3], -0.1974, 0.2237 * 0.51**0.5),
    ],
)
def test_the_lowest_mode_matches_classical_beams(lengths, force_ratio, expected):
    assert lowest_mode(np.array([lengths]), force_ratio)[0][0] == pytest.approx(expected, rel=0.025)


@pytest.fixture(scope="module")
def designed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("design")
    built = [{"kp": f"{kp} m", "height": "1 m", "foundation": "block"} for kp in (92, 108)]
    path = write_case(folder, **tables({"height_tolerance": "250 mm", "hold_tolerances": False}, supports=built))
    code, printed = command("design", "crossing", path, "-o", folder / "out", "--no-report")
    assert code == 0, printed
    return printed, json.loads((folder / "out/results.json").read_text()), folder / "out/case-supported.toml"


def test_the_command_finds_the_lowest_pair_that_clears_and_compares_it_with_the_built_one(designed):
    # The underside must be at 0.6 m, and each block has 8 m^2 of plan.
    output, written, _ = designed
    [found] = written["crossing_design"]
    assert [support["height_m"] for support in found["supports"]] == [0.7, 0.7]
    assert (found["concrete_m3"], found["as_built"]["concrete_m3"]) == pytest.approx((11.2, 16.0))
    assert "2 supports with 11.2 m³ of concrete" in output


def test_the_designed_case_passes_with_the_same_clearance_and_every_support_loaded(designed):
    case = pipespan.load_case(designed[2])
    results = Results(case, *assess_with_foundations(case, SERIAL))
    phase = results.phases["operation"]
    assert results.verdict == "pass"
    assert phase.crossed[0].clearance == pytest.approx(designed[1]["crossing_design"][0]["clearance_m"], abs=1e-6)
    assert [support.reaction > 1e3 for support in phase.supports] == [True, True]


def test_a_layout_that_fails_within_its_tolerances_is_not_assessed(designed):
    trials = {(len(t["supports"]), t["amount_m"]): t for t in designed[1]["crossing_design"][0]["tolerances"]}
    assert set(trials) == {(1, -0.25), (1, 0.25), (2, -0.25), (2, 0.25)}
    assert (trials[2, -0.25]["verdict"], trials[2, -0.25]["governed_by"]) == ("fail", "clearance")
    assert designed[1]["crossing_design"][0]["verdict"] == designed[1]["verdict"] == "not assessed"
    assert "remove hold_tolerances = false" in " ".join(designed[0].split())


def test_by_default_the_tolerances_are_held_with_higher_supports():
    design = {"height_tolerance": "250 mm", "most_supports": 2}
    calm = [{"100-year": {"hs": "2 m", "tp": "7 s", "current": "0.2 m/s"}}]
    [found] = design_crossings(make_case(**tables(design, metocean=calm))).crossing_design.crossings
    assert [support.height for support in found.layout.supports] == [1.0, 1.0]
    assert {found.verdict, *(variation.layout.verdict for variation in found.variations)} == {"pass"}


def test_the_smaller_of_two_foundations_is_taken_only_if_the_soil_bears_it():
    kinds = [
        BLOCK,
        {"name": "small", "length": "3 m", "width": "2 m"},
        {"name": "tiny", "length": "1 m", "width": "1 m"},
    ]
    results = design_crossings(make_case(**tables({"most_supports": 2}, foundations=kinds)))
    assert {support.foundation for support in results.case.supports} == {"small"}


def test_with_no_layout_that_passes_the_closest_is_given_with_what_stops_it():
    results = design_crossings(make_case(**tables({"heights": ["0.2 m", "0.3 m"], "most_supports": 2})))
    [found] = results.crossing_design.crossings
    assert (results.verdict, found.layout.worst[0].check.name) == ("fail", "clearance")
    assert [support.height for support in found.layout.supports] == [0.3, 0.3]
    texts = [getattr(block, "text", "") for block in report.section(results).blocks]
    assert any(text.startswith("No layout was found") for text in texts)
    assert any(text.startswith("Clearance fails (old, operation)") for text in texts)


def test_a_design_with_no_sea_does_not_pass():
    assert design_crossings(make_case(**tables({"most_supports": 2}, metocean=None))).verdict == "not assessed"


def test_a_support_that_the_pipe_does_not_touch_fails_the_layout():
    case = make_case(**tables())
    [place] = crossing_places(case, case.route, case.crossing_design)
    layout = judged_alone((place, place.mirrored(case.foundations["block"], [0.7, 0.3], [6.0, 10.0])))
    assert (layout.verdict, layout.worst[0].check.name) == ("fail", "support_load")


def test_close_lines_are_one_crossing_and_other_supports_are_kept():
    lines = [LINE, LINE | {"id": "twin", "kp": "110 m"}, LINE | {"id": "far", "kp": "500 m"}]
    supports = [{"id": id, "kp": f"{kp} m", "height": "0.5 m"} for id, kp in (("own", 90), ("X1-1", 250), ("its", 490))]
    route = {"kp_start": "0 m", "kp_end": "700 m"}
    case = make_case(**tables({"crossed": ["twin"]}, crossed=lines, supports=supports, route=route))
    [place] = crossing_places(case, case.route, case.crossing_design)
    assert (place.name, place.centre, place.prefix) == ("old and twin", 105, "XX1-")
    assert [[support.id for support in group] for group in (place.built, place.case.supports)] == [["own"], ["X1-1"]]


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        (tables(crossing_design=None, foundations=None), r"Add \[\[foundations\]\], and \[crossing_design\]"),
        (tables(foundations=None), "needs a kind of support"),
        (tables(crossed=None), "needs a line to cross"),
        (tables({"crossed": ["olde"]}), 'Did you mean "old"'),
        (tables({"heights": [0.5]}), "heights"),
        (tables({"greatest_spacing": "3 m"}), "less than least_spacing"),
        (tables({"height_tolerance": "300 mm"}), "less than the least of the heights"),
        (tables({"standoff": "25 m"}), "No pair of supports fits"),
    ],
)
def test_bad_input_names_the_cure(changed, message):
    with pytest.raises(InputError, match=message):
        design_crossings(make_case(**changed))


def test_a_layout_on_which_the_pipe_slides_does_not_pass():
    keys = {"method": "morison", "support_friction": 0.01, "safety_factor": 3}
    results = design_crossings(
        make_case(**tables({"heights": ["0.7 m"], "most_supports": 2, "clamps": False}, stability=keys))
    )
    assert {place.verdict for place in results.stability.places} == {"pass"}
    crossing = results.crossing_design.crossings[0]
    assert (crossing.verdict, crossing.layout.worst[0].check.name) == ("fail", "raised")


def test_slippery_supports_get_clamps_and_the_written_case_passes(tmp_path):
    path = write_case(tmp_path, **tables({"heights": ["0.7 m"], "most_supports": 2, "support_friction": 0.01}))
    code, printed = command("design", "crossing", path, "-o", tmp_path / "out", "--no-report")
    case = pipespan.load_case(tmp_path / "out/case-supported.toml")
    assert (code, "Each support needs a clamp" in printed) == (0, True)
    assert [(one.fastened, one.friction) for one in case.supports] == [(True, 0.01)] * 2
    assert Results(case, *assess_with_foundations(case, SERIAL)).verdict == "pass"
    loose = replace(case, supports=tuple(replace(one, fastened=False) for one in case.supports))
    assert assess_with_foundations(loose, SERIAL)[0]["operation"].verdict == "not assessed"


def test_on_a_line_that_moves_in_plan_the_built_layout_is_judged_as_it_moves_and_clamps_are_tried():
    bow = {"kp": "100 m", "length": "60 m", "amplitude": "0.1 m"}
    route = {"kp_start": "0 m", "kp_end": "200 m", "lateral_movement": True, "shutdowns": 0, "out_of_straightness": bow}
    built = [{"kp": f"{kp} m", "height": "0.7 m", "foundation": "block"} for kp in (94, 106)]
    design, phases = {"heights": ["0.7 m"], "most_supports": 2}, operation(effective_axial_force=None)
    case = make_case(**tables(design, route=route, phases=phases, supports=built))
    (crossing,) = design_crossings(case).crossing_design.crossings
    assert (crossing.as_built.verdict, "may drag it" in crossing.as_built.worst[0].check.reason) == (
        "not assessed",
        True,
    )
    assert (crossing.verdict, [one.fastened for one in crossing.layout.supports]) == ("pass", [True, True])


def test_the_verdict_of_a_design_includes_the_wall():
    results = design_crossings(make_case(**tables(wall={"hoop_factor": 0.1})))
    assert (results.crossing_design.crossings[0].verdict, results.verdict) == ("pass", "fail")
