"""The depth and the pipe that stability is checked with are the worst that the case gives."""

import json
import math

import pytest
from cases import operation, profile, span
from stability_cases import OWN, PIPE, checks, stability, stability_case, zone

import pipespan

GROWTH = {"kind": "marine growth", "thickness": "80 mm", "density": "1400 kg/m^3"}
EMPTY = operation(content_density="0 kg/m^3")


def test_marine_growth_does_not_hold_down_a_pipe_that_floats_without_it():
    pipe = PIPE | {"wall_thickness": "12 mm", "coatings": [GROWTH]}
    found = checks(pipe=pipe, phases=EMPTY)["flotation"]
    assert found.capacity == pytest.approx(7.85 * (1 - (376 / 400) ** 2))
    assert found.verdict == "fail"
    assert "before its marine growth" in found.notes[-1]


def test_marine_growth_still_draws_load():
    pipe = PIPE | {"coatings": [*PIPE["coatings"], GROWTH | {"density": "1025 kg/m^3"}]}
    assert checks(pipe=pipe, phases=EMPTY)["morison"].value("D") == pytest.approx(0.66)


def test_the_concrete_holds_the_pipe_before_its_marine_growth():
    # (steel + 3000 (D^2 - 0.4^2)) / (1000 D^2) = 1.1, in areas over pi / 4
    diameter = math.sqrt((3000 * 0.4**2 - 7850 * (0.4**2 - 0.376**2)) / 1900)
    pipe, design = PIPE | {"wall_thickness": "12 mm", "coatings": [GROWTH]}, {"densities": ["3000 kg/m^3"]}
    found = stability(zone(current=0), pipe=pipe, phases=EMPTY, concrete_design=design)
    assert found.concrete[0].needs[0].exact == pytest.approx((diameter - 0.4) / 2, abs=2e-5)


def test_a_zone_s_depth_does_not_hide_a_shallower_bed():
    files, keys = profile([0, 500, 1000], [70, 65, 8]), OWN | {"profile": "profile.csv"}
    case = stability_case(zone(depth="60 m"), files, stability=keys)
    assert [stretch.depth for stretch in case.stability.stretches] == pytest.approx([60, 8])
    assert "runs shallower" in " ".join(case.provenance.warnings)


@pytest.mark.parametrize(
    "line", [{"spans": [span(20, 980, depth="8 m")]}, {"route": {"profile": "route.csv"}}], ids=["survey", "route"]
)
def test_the_line_beyond_the_stability_profile_is_checked(line):
    files = profile([0, 500], [60, 60]) | {"route.csv": profile([0, 500, 1000], [60, 60, 8])["profile.csv"]}
    case = stability_case(files=files, stability=OWN | {"profile": "profile.csv"}, **line)
    assert [(s.kp_end, s.depth) for s in case.stability.stretches] == [(500, 60), (1000, pytest.approx(8))]


def test_a_gap_between_zones_does_not_pass_for_want_of_a_depth(tmp_path):
    zones = [zone(depth="30 m", kp_start="0 km", kp_end="1 km"), zone(depth="30 m", kp_start="2 km", kp_end="3 km")]
    pipespan.write_results(pipespan.analyse(stability_case(zones, depth=None)), tmp_path, report=False)
    written = json.loads((tmp_path / "results.json").read_text())
    assert [(p["depth_m"], p["verdict"]) for p in written["stability"]] == [
        (30, "pass"),
        (None, "not assessed"),
        (30, "pass"),
    ]


def test_more_weight_is_not_advised_on_a_slope_that_friction_cannot_hold():
    found = checks(zone(bed_slope="35 deg"))
    assert all("too steep" in found[name].reason for name in ("morison", "f109_sliding"))


def test_a_warning_says_that_a_trench_needs_f109():
    found = stability(zone(current=3, trench_depth="1 m", trench_slope="30 deg"))
    assert any("no credit for the trench" in warning for warning in found.warnings)
