from dataclasses import replace

import numpy as np
import pytest
from cases import METOCEAN, ROOT, make_case, operation, span
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

import pipespan
from pipespan.analysis.foundations import assess_with_foundations, settling
from pipespan.analysis.foundations.reactions import static_reactions
from pipespan.assessment.foundations.flow import storm_at
from pipespan.assessment.foundations.pipe_load import Resting
from pipespan.errors import InputError
from pipespan.export.document import document
from pipespan.parallel import SERIAL
from pipespan.report.sections import foundations as report
from pipespan.results.case import Results
from pipespan.results.statics import SupportResult

CLAY = {
    "type": "soft clay",
    "undrained_shear_strength": "20 kPa",
    "submerged_unit_weight": "5 kN/m^3",
    "youngs_modulus": "2 MPa",
    "compression_index": 0.5,
    "void_ratio": 2,
    "layer_thickness": "1 m",
    "lateral_friction": 0.4,
}
SAND = {
    "type": "medium sand",
    "friction_angle": "30 deg",
    "submerged_unit_weight": "10 kN/m^3",
    "youngs_modulus": "20 MPa",
    "lateral_friction": 0.6,
}
BLOCK = {"name": "block", "length": "4 m", "width": "2 m"}
CURRENT = [{"100-year": {"hs": "0 m", "current": "1 m/s"}}]


def support(kp, height=None, **keys):
    return {"kp": f"{kp} m", "foundation": "block", **({"height": f"{height} m"} if height else {}), **keys}


def crossing(**tables):
    usual = {
        "soil": CLAY,
        "metocean": METOCEAN,
        "foundations": [BLOCK],
        "route": {"kp_start": "0 m", "kp_end": "200 m"},
        "supports": [support(94, 0.7), support(106, 0.7)],
        "crossed": [{"kp": "100 m", "outer_diameter": "200 mm"}],
    }
    return make_case(**usual | tables)


def run(case):
    return Results(case, *assess_with_foundations(case, SERIAL))


def without(table, name):
    return {key: value for key, value in table.items() if key != name}


@pytest.fixture(scope="module")
def in_a_current():
    return run(crossing(metocean=CURRENT, foundations=[BLOCK | {"bearing": "edge pressure"}]))


def test_the_pipe_lies_as_on_rigid_supports_that_are_lower_by_their_settlement(in_a_current):
    left = 0.7 - in_a_current.foundations.supports[0].settlement
    rigid = run(crossing(supports=[{"kp": f"{kp} m", "height": f"{left} m"} for kp in (94, 106)]))
    settled, expected = in_a_current.phases["operation"], rigid.phases["operation"]
    assert left < 0.6
    assert settled.crossed[0].clearance == pytest.approx(expected.crossed[0].clearance, abs=1e-4)
    assert settled.supports[0].reaction == pytest.approx(expected.supports[0].reaction, rel=1e-3)
    entry = document(rigid)["phases"]["operation"]["supports"][0]
    assert (entry["vertical_load_N"], entry["reason"]) == (None, "the support has no foundation")


def test_loads_in_a_steady_current_by_hand(in_a_current):
    phase, found = in_a_current.phases["operation"], in_a_current.foundations.supports[0].phases["operation"]
    diameter, held = 0.5144, (phase.spans[0].length + 12) / 2
    on_block, on_pipe = 1025 / 2 * 2.2 * 4 * 0.7, phase.sliding["S1"].force
    # The beam puts a little more on it than the drag on half of each span.
    sliding = found.checks["sliding"]
    assert sliding.value("f_p") * sliding.value("l") == pytest.approx(1025 / 2 * 1.2 * diameter * held, rel=1e-4)
    assert 1 < on_pipe / (1025 / 2 * 1.2 * diameter * held) < 1.03
    lift = 1025 / 2 * 0.9 * np.exp(-2.5 * 0.35 / diameter) * diameter * held
    vertical, moment = 5.6 * 1375 * 9.81 + found.reaction, on_pipe * (0.7 + diameter) + on_block * 0.7 * 2 / 3
    assert {name: check.utilisation for name, check in found.checks.items()} == pytest.approx(
        {
            "overturning": 2 * moment / (vertical - lift),
            "sliding": 1.2 * (on_block + on_pipe) / (0.4 * (vertical - lift)),
            "bearing": 3 * (vertical / 8 + moment / (4 * 2**2 / 6)) / (20e3 * 5.1416 * 1.1),
        },
        rel=1e-4,
    )


def test_a_clamp_that_pulls_harder_than_its_support_weighs_lifts_it():
    results = run(
        crossing(crossed=None, supports=[support(92, 1.2), support(100, 0.6, fastened=True), support(108, 1.2)])
    )
    # By hand, the block weighs 4 x 2 x 0.6 x 1375 x 9.81 N in water.
    assert -results.phases["operation"].supports[1].reaction > 64.7e3
    bearing = results.foundations.supports[1].phases["operation"].checks["bearing"]
    assert (bearing.verdict, bearing.reason) == ("fail", "the pipe lifts it off the bed by its clamp")


def test_the_inertia_of_a_block_in_waves_by_hand():
    waves = [{"100-year": {"hs": "0.5 m", "tp": "12 s", "current": "0 m/s"}}]
    check = run(crossing(metocean=waves)).foundations.supports[0].phases["operation"].checks["sliding"]
    # The highest of 1,000 waves is sqrt(ln(1000) / 2) Hs, by Rayleigh.
    # A wave of 12 s is 212.0 m long in 60 m of water. So small a one has no drag at its peak.
    acceleration = (2 * np.pi / 12) ** 2 * 0.25 * np.sqrt(np.log(1000) / 2) / np.sinh(2 * np.pi * 60 / 212.0)
    assert check.value("Fs") == pytest.approx(1025 * 2.7 * 5.6 * acceleration, rel=0.01)


def test_sand_takes_the_inclined_load_on_the_effective_area_and_does_not_consolidate():
    found = run(crossing(soil=SAND, metocean=CURRENT)).foundations.supports[0]
    check = found.phases["operation"].checks["bearing"]
    vertical = check.value("Fv")
    width, lean = 2 - 2 * check.value("M") / vertical, np.degrees(np.arctan(check.value("Fh") / vertical))
    capacity = 0.5 * 1e4 * width * 15.668 * (1 + 0.3 * width / 4) * (1 - lean / 30) ** 2
    assert (check.demand, check.capacity) == pytest.approx((3 * vertical / (4 * width), capacity), rel=1e-4)
    assert found.consolidation == 0


def test_a_slab_that_tips_fails_with_that_reason():
    torrent = [{"100-year": {"hs": "0 m", "current": "4 m/s"}}]
    checks = run(crossing(metocean=torrent)).foundations.supports[0].phases["operation"].checks
    assert {check.verdict for check in checks.values()} == {"fail"}
    assert "tips" in checks["bearing"].reason


def test_weak_clay_limits_the_grip():
    found = run(crossing(soil=CLAY | {"undrained_shear_strength": "1 kPa"})).foundations.supports[0]
    assert found.phases["operation"].checks["sliding"].capacity == pytest.approx(8e3)
    assert found.verdict == "fail"


@pytest.mark.parametrize(
    ("missing", "open_checks"),
    [
        ("undrained_shear_strength", {"sliding", "bearing"}),
        ("lateral_friction", {"sliding"}),
        ("youngs_modulus", {"settlement"}),
        ("compression_index", {"settlement"}),
    ],
)
def test_missing_soil_data_never_passes(missing, open_checks):
    results = run(crossing(soil=without(CLAY, missing)))
    unassessed = [check for check in results.foundations.supports[0].checks if check.verdict != "pass"]
    assert {check.name for check in unassessed} == open_checks
    assert all(check.verdict == "not assessed" and missing in check.reason for check in unassessed)
    clearance = results.phases["operation"].crossed[0].checks["clearance"]
    assert clearance.verdict == ("not assessed" if "settlement" in open_checks else "pass")
    assert any(missing in block.text for block in report.summary(results)[1:])


@pytest.mark.parametrize(
    ("tables", "reason"), [({"metocean": None}, "metocean"), ({"sea": {"depth": "6 m"}}, "breaks")]
)
def test_nothing_stands_in_an_unknown_sea_or_in_surf(tables, reason):
    checks = run(crossing(**tables)).foundations.supports[0].phases["operation"].checks.values()
    assert all(check.verdict == "fail" or reason in check.reason for check in checks)


def test_a_search_that_stops_early_cannot_pass(monkeypatch):
    monkeypatch.setattr(settling, "_MOST_SOLUTIONS", 1)
    results = run(crossing())
    assert "did not come to agree" in results.foundations.supports[0].settlement_check.reason
    assert results.phases["operation"].crossed[0].checks["clearance"].verdict == "not assessed"


def test_supports_that_share_only_after_settlement_are_checked_as_laid_too():
    found = run(crossing(supports=[support(97, 0.68), support(100, 0.7), support(103, 0.68)], crossed=None)).foundations
    side, middle = found.supports[0], found.supports[1]
    assert side.as_laid.reaction < side.phases["operation"].reaction
    assert middle.as_laid.reaction > 1.5 * middle.phases["operation"].reaction
    assert middle.worst()["bearing"][0] == "as laid"
    assert set(found.as_laid) == {"local_buckling", "stress"}


@pytest.fixture(scope="module")
def plain_case():
    return crossing(crossed=None)


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.floats(2, 15), st.floats(0.2, 1.2)), min_size=1, max_size=6))
def test_any_row_of_supports_comes_to_agree(plain_case, row):
    gaps, heights = np.array(row).T
    places = enumerate(zip(100 + np.cumsum(gaps) - gaps.sum() / 2, heights, strict=True))
    supports = tuple(replace(plain_case.supports[0], id=str(n), kp=kp, height=h) for n, (kp, h) in places)
    assert run(replace(plain_case, supports=supports)).foundations.mismatch < 1e-4


def test_a_support_under_a_surveyed_span_gives_back_part_of_its_lift():
    tables = {"soil": SAND | {"youngs_modulus": "1 MPa"}, "route": None, "crossed": None, "spans": [span(30, gap=0.4)]}
    results = run(crossing(**tables, supports=[support(15, lift="50 mm")]))
    found = results.foundations.supports[0]
    rigid = run(crossing(**tables, supports=[{"kp": "15 m", "lift": f"{0.05 - found.settlement} m"}]))
    assert found.height == pytest.approx(0.45)
    assert found.phases["operation"].reaction == pytest.approx(rigid.phases["operation"].supports[0].reaction, rel=0.01)
    assert found.phases["operation"].checks["sliding"].value("l") == pytest.approx(15)


def test_a_support_fitted_on_a_route_is_as_high_as_the_gap_and_its_lift():
    phases = [{"name": "installation", "effective_axial_force": "0 kN"}, *operation(effective_axial_force=None)]
    rigid = [{"kp": f"{kp} m", "height": "0.7 m"} for kp in (85, 115)]
    line = run(crossing(soil=SAND, phases=phases, supports=rigid, crossed=None)).phases["operation"].lines[0]
    results = run(crossing(soil=SAND, phases=phases, supports=[*rigid, support(100, lift="20 mm")], crossed=None))
    found = results.foundations.supports[0]
    assert found.height == pytest.approx(np.interp(100, line.kp, line.gap) + 0.02, abs=1e-3)
    assert (list(found.phases), found.as_laid, found.verdict) == (["operation"], None, "pass")
    assert any("No foundation is given for S1, S2" in warning for warning in results.warnings)


def test_a_support_holds_half_of_each_span_beside_it_and_nothing_if_untouched():
    supports = [SupportResult(str(kp), kp, 0.0, 0.0, 0.0, 0.0, kp != 20) for kp in (10, 20, 40)]
    resting = Resting(supports, np.array([[0.0, 60.0]]))
    assert [resting.held_length(one) for one in supports] == pytest.approx([5 + 15, 0, 15 + 10])


def test_the_flexibility_that_steers_the_settlements_matches_the_simply_supported_beam():
    # At the third points of a span, a force gives 8 L^3 / (486 EI) under itself and 7 L^3 / (486 EI) at the other.
    spans = [{"kp_start": "0 m", "length": "30 m", "gap": "1 m", "ends": "pinned"}]
    case = make_case(spans=spans, supports=[{"kp": f"{kp} m", "lift": "10 mm"} for kp in (10, 20)])
    unit = 30**3 / 486 / case.section(case.phases[0]).bending_stiffness
    assert static_reactions(case, ["S1", "S2"])[1] == pytest.approx(unit * np.array([[8, 7], [7, 8]]), rel=1e-6)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"foundations": [BLOCK | {"name": "blocks"}]}, r'supports\[1\].foundation = "block" .* Did you mean "blocks"'),
        ({"foundations": [BLOCK, BLOCK]}, "is used 2 times"),
        ({"foundations": [BLOCK | {"width": "5 m"}]}, "shorter side"),
        ({"foundations": [BLOCK | {"thickness": "0.3 m"}]}, "both thickness and wall_thickness"),
        ({"foundations": [BLOCK | {"thickness": "0.3 m", "wall_thickness": "3 m"}]}, "more than the width"),
        ({"foundations": [BLOCK | {"sublayers": 0}]}, "sublayers"),
        ({"supports": [support(94, 0.5, width="3 m")]}, "more than that of foundation"),
    ],
)
def test_bad_input_names_the_place(tables, message):
    with pytest.raises(InputError, match=message):
        crossing(**tables)


def test_a_slope_pulls_a_support_downhill():
    # In still water, sliding needs 1.2 sin b <= mu cos b whatever the load.
    still = [{"100-year": {"hs": "0 m", "current": "0 m/s"}, "bed_slope": "30 deg"}]
    sliding = run(crossing(soil=SAND, metocean=still)).foundations.supports[0].worst()["sliding"][1]
    assert (sliding.utilisation, sliding.verdict) == (pytest.approx(1.2 * np.tan(np.radians(30)) / 0.6), "fail")


@pytest.mark.parametrize(
    ("state", "coefficients"), [({"hs": "2 m"}, {"breaker_index": 0.3}), ({"hs": "5 m", "wave_height": "1 m"}, {})]
)
def test_waves_break_at_a_support_as_they_do_at_the_pipe(state, coefficients):
    zones = [{"100-year": {"tp": "8 s", "current": "0 m/s", **state}}]
    assert "breaks" in storm_at(crossing(metocean=zones, coefficients=coefficients), 100, 100.0, 6.0).doubt


def test_a_current_given_above_the_surface_is_that_at_the_surface():
    storm = storm_at(crossing(metocean=[CURRENT[0] | {"current_height": "50 m"}]), 100, 100.0, 10.0)
    assert storm.current_at(10.0) == pytest.approx(1.0)


def test_no_foundation_passes_where_the_pipe_is_out_of_the_water():
    found = run(crossing(metocean=CURRENT, sea={"depth": "1.1 m"})).foundations.supports[0].worst()["overturning"][1]
    assert (found.verdict, found.reason) == ("not assessed", "the water does not cover the pipe")


def test_a_support_of_no_height_is_not_said_to_overload_the_soil():
    found = run(crossing(supports=[support(100, lift="0 m")], crossed=None)).foundations.supports[0]
    assert "no room for a foundation" in found.worst()["bearing"][1].reason


BY_HAND = {"influence": "corner", "sublayers": 1}


def test_the_hand_methods_cannot_pass_what_the_exact_ones_would_fail(in_a_current):
    exact, clearance = in_a_current.foundations.supports[0], in_a_current.phases["operation"].crossed[0].clearance
    line = {"kp": "100 m", "outer_diameter": "200 mm", "required_clearance": f"{clearance + 0.005} m"}
    allowed = {"allowed_settlement": f"{exact.settlement - 0.005} m"}
    found = run(crossing(metocean=CURRENT, foundations=[BLOCK | BY_HAND | allowed], crossed=[line]))
    for check in (
        found.foundations.supports[0].settlement_check,
        found.phases["operation"].crossed[0].checks["clearance"],
    ):
        assert (check.verdict, check.utilisation < 1, "hand methods" in check.reason) == ("not assessed", True, True)


def test_thick_clay_settles_far_enough_to_fail_the_clearance():
    results = run(pipespan.load_case(ROOT / "tests" / "data" / "wrong-passes" / "thick-clay.toml"))
    found = results.foundations.supports[0]
    strain = quad(lambda z: np.log10(1 + found.vertical_load / ((2 + z) * (4 + z) * 6e3 * z)), 0, 20)[0]
    assert found.consolidation == pytest.approx(0.8 / 2.5 * strain, rel=1e-5)
    assert results.phases["operation"].crossed[0].checks["clearance"].verdict == "fail"


def test_slabs_that_overlap_are_not_checked_as_if_alone():
    results = run(crossing(metocean=CURRENT, supports=[support(kp, 0.7) for kp in (93, 94.5, 106)]))
    assert [one.verdict for one in results.foundations.supports] == ["not assessed", "not assessed", "pass"]
    assert "overlaps" in results.phases["operation"].crossed[0].checks["clearance"].reason


@pytest.mark.parametrize(
    ("soil", "keys", "verdict"),
    [("soft clay", {}, "not assessed"), ("soft clay", {"stiffness": "10 MN/m"}, "pass"), ("dense sand", {}, "pass")],
)
def test_leaving_out_the_foundation_does_not_stop_a_support_from_sinking_into_soft_clay(soil, keys, verdict):
    bare = [{"kp": f"{kp} m", "height": "0.7 m", **keys} for kp in (94, 106)]
    results = run(crossing(soil={"type": soil}, supports=bare, metocean=None))
    assert results.phases["operation"].crossed[0].checks["clearance"].verdict == verdict


@pytest.mark.parametrize(("state", "depth", "height"), [({"wave_height": "6 m"}, 60.0, 6.0), ({}, 60.0, 9.3)])
def test_a_support_meets_the_highest_wave_unless_the_case_gives_one(state, depth, height):
    case = crossing(metocean=[{"100-year": METOCEAN[0]["100-year"] | state}])
    assert storm_at(case, 100, 100.0, depth).wave.height == pytest.approx(height)
