"""The least concrete and the least wall, and their commands."""

import json
import math

import pytest
from cases import command, make_case, operation, span, write_case
from hypothesis import given, settings
from hypothesis import strategies as st
from stability_cases import OWN, PIPE, stability, stability_case, zone

from pipespan.design.concrete import design_concrete
from pipespan.design.wall import design_wall
from pipespan.errors import InputError
from pipespan.report.blocks import Chart, Sheet
from pipespan.report.sections import stability as stability_section
from pipespan.report.sections import wall as wall_section

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
STEEL = 7850 * (0.4**2 - 0.36**2)
MORISON = OWN | {"method": "morison"}


def concrete(sea=None, keys=None, **tables):
    return stability(sea, **{"stability": MORISON, "concrete_design": keys or {}} | tables).concrete[0]


def test_the_thickness_in_a_current_is_the_root_of_a_quadratic_in_the_diameter():
    # g pi / 4 (steel + 3000 (D^2 - 0.16) - 1000 D^2) = 0.5 rho D U^2 (1.1 / 0.6 + 0.5)
    a, b, c = 2000, -500 * 2**2 * (1.1 / 0.6 + 0.5) / (9.81 * math.pi / 4), STEEL - 480
    exact = ((-b + math.sqrt(b**2 - 4 * a * c)) / (2 * a) - 0.4) / 2
    design = concrete(zone(current=2))
    assert design.needs[0].exact == pytest.approx(exact, abs=2e-5)
    assert [design.needs[0].rounded, design.chosen] == pytest.approx([math.ceil(exact / 0.005) * 0.005] * 2)
    assert (design.verdict, design.check.value("D")) == ("pass", pytest.approx(0.4 + 2 * design.chosen))


def test_the_density_in_still_water_is_set_by_flotation_and_raised_to_the_lightest_mix():
    design = concrete(zone(current=0), {"thicknesses": "50 mm"}, stability=MORISON | {"least_specific_gravity": 1.5})
    assert design.needs[0].exact == pytest.approx((1500 * 0.25 - STEEL) / 0.09, abs=0.3)
    assert design.chosen == 2250


def test_new_concrete_goes_under_marine_growth():
    growth = {"kind": "marine growth", "thickness": "50 mm", "density": "1000 kg/m^3"}
    tables = {"pipe": PIPE | {"coatings": [growth]}, "phases": operation(content_density="0 kg/m^3")}
    design = concrete(zone(current=1.5), {"densities": ["3000 kg/m^3"]}, **tables)
    outer = 0.4 + 2 * design.chosen
    weight = 9.81 * math.pi / 4 * (STEEL + 3000 * (outer**2 - 0.16) - 1000 * outer**2)
    assert (design.chosen > 0, design.places[0].submerged_weight) == (True, pytest.approx(weight))


@pytest.mark.parametrize(
    ("sea", "tables", "reason"),
    [
        (zone(current=4), {}, 'burial: no thickness within the limits holds the pipe ("Lateral, Morison"'),
        (zone(1.7, 6, 0, flow_angle="0 deg"), {"depth": 2, "stability": {"wave_theory": "airy"}}, "burial: the waves"),
        (zone(), {"depth": 0.2}, "burial: the water does not cover"),
        (zone(), {"soil": {"roughness": "1 mm"}}, "cannot be designed"),
    ],
)
def test_no_answer_has_a_reason(sea, tables, reason):
    design = concrete(sea, **tables)
    assert (design.chosen, design.needs[0].exact, design.verdict) == (None, None, "not assessed")
    assert reason in design.reason


def test_a_designed_pipe_that_sinks_is_not_confirmed():
    soil = {"type": "very soft clay", "undrained_shear_strength": "0.5 kPa", "submerged_unit_weight": "3 kN/m^3"}
    design = concrete(zone(current=1.2), soil=soil)
    assert (design.verdict, design.check.name) == ("fail", "sinking")


@settings(max_examples=12)
@given(st.floats(0, 5), st.floats(0, 1.5), st.sampled_from(["morison", "f109", "both"]))
def test_the_chosen_concrete_passes_and_one_step_less_does_not(hs, current, method):
    sea, keys = zone(hs, 9, current), {"method": method, "wave_theory": "airy", "region": "north sea"}
    keys, rough = keys | {"significant_wave": True}, {"lateral_friction": 0.6}
    tables = {"stability": keys, "phases": [{"name": "installation", **rough}, *operation(**rough)]}
    chosen = concrete(sea, **tables).chosen

    def passes(thickness):
        pipe = PIPE | {"coatings": [PIPE["coatings"][0] | {"thickness": f"{thickness} m"}]}
        return set(stability(sea, pipe=pipe, **tables).verdicts()) == {"pass"}

    assert passes(0.15 if chosen is None else chosen) == (chosen is not None)
    assert not chosen or not passes(max(chosen - 0.005, 0))


def test_a_design_says_that_it_leaves_the_spans_out():
    results = design_concrete(stability_case(spans=[span(20)], concrete_design={}))
    assert not results.phases["installation"].spans
    assert any("were not solved" in warning for warning in results.warnings)


@pytest.mark.parametrize(("design", "table"), [(design_concrete, "concrete_design"), (design_wall, "wall")])
def test_a_design_without_its_table_says_what_to_add(design, table):
    with pytest.raises(InputError, match=rf"case.toml: {table} is missing. Add .*\[{table}\]"):
        design(make_case())


def wall_design(keys, diameter="16 in", **tables):
    pipe = {"outer_diameter": diameter, "wall_thickness": "20 mm", "corrosion_allowance": "2 mm", "grade": "X65"}
    keys = {"least_depth": "0 m", "fabrication_tolerance": "1 mm"} | keys
    return design_wall(
        make_case(**{"pipe": pipe, "phases": operation(pressure="250 bar"), "wall": keys} | tables)
    ).wall.design


def test_the_least_walls_invert_the_formulas_and_round_up_to_api_5l():
    design = wall_design({})
    ratio = 275e5 * 1.15 * 1.138 / (2 * 432e6 * 2 / math.sqrt(3))
    expected = {"burst": 0.4064 * ratio / (1 + ratio) + 0.003, "hoop": 250e5 * 0.4064 / (2 * 0.72 * 450e6) + 0.002}
    assert {n.check: n.wall_thickness for n in design.needs if n.check in expected} == pytest.approx(expected, abs=2e-6)
    assert (design.governing.check, design.chosen.verdict) == ("hoop", "pass")
    assert design.chosen.wall_thickness == pytest.approx(0.75 * 0.0254)


def test_the_users_own_walls_serve_any_diameter():
    assert "not an API 5L size" in wall_design({}, "400 mm").reason
    assert wall_design({"walls": ["25 mm", "18 mm", "16 mm"]}, "400 mm").chosen.wall_thickness == pytest.approx(0.018)
    assert "thick enough" in wall_design({"walls": ["10 mm"]}).reason


def test_no_wall_is_designed_for_a_missing_pressure():
    design = wall_design({}, phases=operation(pressure=None))
    assert (design.chosen, design.reason) == (None, 'phase "operation" gives no pressure')


def test_arrestors_allow_a_thinner_wall_in_deep_water():
    deep, low = {"greatest_depth": "600 m"}, operation(pressure="50 bar")
    plain = wall_design(deep, phases=low)
    arrested = wall_design(deep | {"arrestors": {"wall_thickness": "45 mm", "length": "4 m"}}, phases=low)
    assert [plain.governing.check, arrested.governing.check] == ["propagation", "collapse"]
    assert arrested.chosen.verdict == "pass"


def test_the_starter_passes_and_both_commands_write_their_answers(tmp_path):
    case = tmp_path / "line.toml"
    assert command("init", "stability", case)[0] == 0
    printed, written = {}, {}
    for name, words in (("run", ["run", "--strict"]), *((n, ["design", n]) for n in ("concrete", "wall"))):
        code, printed[name] = command(*words, case, "--no-report", "--output", tmp_path / name)
        assert code == 0, printed[name]
        written[name] = json.loads((tmp_path / name / "results.json").read_text())
    assert "Least thickness for concrete of 3,040 kg/m³" in printed["concrete"]
    assert "passes every check" in printed["wall"]
    assert written["run"]["concrete_design"] == written["concrete"]["concrete_design"]
    assert written["run"]["wall_design"] == written["wall"]["wall_design"]
    assert [entry["zone"] for entry in written["run"]["concrete_design"]] == ["inshore"] * 6 + ["offshore"] * 6


def test_the_report_draws_open_ended_zones_whose_names_are_not_markup(tmp_path):
    from matplotlib.figure import Figure

    import pipespan
    from pipespan.display import Display

    zones = [zone(name="$a_{$", kp_end="1 km"), zone(current=4)]
    tables = {"metocean": zones, "stability": {}, "wall": {}, "allowable_span": {"enabled": False}}
    design = {"densities": ["3000 kg/m^3"], "thicknesses": ["60 mm"]}
    results = pipespan.analyse(pipespan.load_case(write_case(tmp_path, concrete_design=design, **tables)))
    blocks = [*stability_section.section(results).blocks, *wall_section.section(results).blocks]
    assert {"morison", "f109_sliding", "burst"} <= {c.name for b in blocks if isinstance(b, Sheet) for c in b.checks}
    chart = next(block for block in blocks if isinstance(block, Chart) and "concrete thickness" in block.caption)
    figure = Figure()
    chart.draw(figure, Display("us"))
    figure.draw_without_rendering()
    assert [label.get_text() for label in figure.axes[1].get_xticklabels()] == ["$a_{$", "2"]
    assert figure.axes[0].lines[0].get_ydata()[0] == pytest.approx(results.stability.concrete[0].chosen / 0.0254)
