"""A pipe that changes along the line. Most expected values come from a uniform case that must give the same."""

import numpy as np
import pytest
from cases import BASE, METOCEAN, make_case, operation, profile, span
from hypothesis import given, settings
from hypothesis import strategies as st

from pipespan.analysis.phases import assess_phases
from pipespan.errors import InputError
from pipespan.model import along

HOT = operation(effective_axial_force=None, temperature="25 degC")
KP = np.arange(0.0, 161.0, 2.0)
HOLLOW = {"route": {"profile": "profile.csv"}, "files": profile(KP, 60 + 0.8 * np.exp(-(((KP - 80) / 8) ** 2)))}
SURVEYED = {"spans": [span(24, 68)]}


def section(start, end, **keys):
    return {"kp_start": f"{start} m", "kp_end": f"{end} m", **keys}


def solved(**tables):
    return assess_phases(make_case(**{"metocean": METOCEAN} | tables))["operation"]


def figures(phase):
    one = phase.spans[0]
    planes = (one.fe.inline_frequencies[0], one.fe.crossflow_frequencies[0], one.dnv.inline_frequencies[0])
    return [
        *planes,
        one.fe.moment_max,
        one.effective_axial_force,
        *(c.utilisation or 0 for c in one.fe.checks.values()),
    ]


@settings(max_examples=4)
@given(st.sampled_from([SURVEYED, HOLLOW]), st.integers(11, 25), st.sampled_from(["X60", "X70"]), st.integers(0, 3))
def test_section_over_the_whole_line_equals_changing_the_pipe(bed, wall, grade, loss):
    keys = {"wall_thickness": f"{wall} mm", "grade": grade, "corrosion_loss": f"{loss} mm"}
    changed = solved(**bed, phases=HOT, pipe=BASE["pipe"] | keys)
    assert figures(solved(**bed, phases=HOT, sections=[section(-900, 900, **keys)])) == figures(changed)


@settings(max_examples=3)
@given(st.sampled_from([SURVEYED, HOLLOW]), st.integers(400, 9000))
def test_far_section_changes_nothing(bed, start):
    far = [section(start, start + 300, wall_thickness="30 mm", concrete_thickness="120 mm")]
    assert figures(solved(**bed, phases=HOT, sections=far)) == figures(solved(**bed, phases=HOT))


@given(st.floats(71, 199))
@settings(max_examples=10)
def test_cutting_a_section_in_two_changes_nothing(cut):
    keys = {"wall_thickness": "19.1 mm", "concrete_thickness": "90 mm"}
    whole = make_case(sections=[section(70, 200, **keys)])
    assert make_case(sections=[section(cut, 200, **keys), section(70, cut, **keys)]).sections == whole.sections


@pytest.mark.parametrize("bed", [SURVEYED, HOLLOW])
def test_sections_that_hardly_differ_give_the_uniform_result(bed):
    """The same line, but through the arrays by element and the checks by section."""
    alike = [section(60, 75, wall_thickness="12.7001 mm"), section(75, 88, wall_thickness="12.6999 mm")]
    assert figures(solved(**bed, sections=alike)) == pytest.approx(figures(solved(**bed)), rel=0.01, abs=1e-4)


def test_span_with_two_sections_and_loads_matches_opensees():
    # OpenSees 3.7.1, with corotational beams on bonded shoulders.
    coatings = [BASE["pipe"]["coatings"][0], BASE["pipe"]["coatings"][1] | {"thickness": "90 mm"}]
    springs = {"static": 75, "vertical_dynamic": 1100, "lateral_dynamic": 720}
    found = solved(
        metocean=None,
        soil={"type": "very soft clay"} | {f"{name}_stiffness": f"{k} kN/m^2" for name, k in springs.items()},
        analysis={"shoulders": "bonded", "added_mass_coefficient": 1.0},
        spans=[span(30)],
        sections=[section(12, 2000, wall_thickness="19.1 mm", coatings=coatings)],
        loads=[{"kp": "8 m", "mass": "1500 kg", "submerged_weight": "11 kN"}, section(17, 23, download="1.2 kN/m")],
    ).spans[0]
    assert [found.fe.moment_max, found.fe.inline_frequencies[0], found.fe.crossflow_frequencies[0]] == pytest.approx(
        [315400.0, 0.7783, 0.86144], rel=0.015
    )
    assert any("least favourable" in limit for limit in found.dnv.outside_limits)
    assert any("loads" in limit for limit in found.dnv.outside_limits)


@pytest.mark.parametrize("thin", [(-1, 5), (15, 21)])
def test_thin_side_of_a_change_is_checked_at_the_change(thin):
    """A pinned span has M = w x (L - x) / 2, which is greatest in the thin pipe where that ends."""
    pinned = {"spans": [span(20, ends="pinned")], "sections": [section(*thin, corrosion_loss="6 mm")]}
    phase = solved(**pinned, metocean=None, phases=operation(pressure="6 bar"))
    stress = phase.spans[0].fe.checks["stress"]
    assert (stress.value("t"), stress.value("KP")) == pytest.approx((0.0067, 5 if thin[0] < 0 else 15))
    assert stress.value("M_F") == pytest.approx(phase.submerged_weight * 5 * 15 / 2, rel=1e-6)


def test_stress_concentration_on_a_shoulder_acts_on_fatigue_there():
    fatigue = {
        "exposure": "25 year",
        "sn_curve": "F1",
        "sn_environment": "air",
        "current": {"speeds": ["0.55 m/s"], "probabilities": [1.0]},
    }
    common = {"spans": [span(30)]}
    everywhere = solved(**common, fatigue=fatigue | {"scf": 3.0}).spans[0].fe.checks["fatigue"]
    kp = everywhere.value("KP")
    local = solved(**common, fatigue=fatigue | {"scf": 1.0}, sections=[section(kp - 0.05, kp + 0.05, scf=3.0)])
    check = local.spans[0].fe.checks["fatigue"]
    assert everywhere.demand > 0
    assert (check.demand, check.value("SCF")) == pytest.approx((everywhere.demand, 3.0), rel=0.05)


def test_section_that_floats_fails_its_own_span_only():
    bare = [section(1000, 1100, coatings=[], wall_thickness="6 mm")]
    phase = solved(spans=[span(12, 1040), span(12, 3000)], sections=bare)
    assert ([one.verdict for one in phase.spans], phase.failure) == (["fail", "pass"], None)
    assert "floats" in phase.spans[0].reason


def test_piggyback_has_the_mass_and_buoyancy_of_both_lines_and_their_height():
    rider = {"outer_diameter": "114 mm", "mass": "25 kg/m", "gap": "30 mm"}
    cases = make_case(), make_case(pipe=BASE["pipe"] | {"piggyback": rider})
    alone, both = (case.section(case.phases[0]) for case in cases)
    assert both.diameter == pytest.approx(0.5144 + 0.030 + 0.114)
    assert both.submerged_weight - alone.submerged_weight == pytest.approx(9.81 * (25 - 1025 * np.pi * 0.057**2))
    assert both.bending_stiffness == alone.bending_stiffness
    assert any("approximation" in warning for warning in cases[1].provenance.warnings)
    # The smaller diameter sheds the faster vortices.
    check = solved(**SURVEYED, pipe=BASE["pipe"] | {"piggyback": rider}).spans[0].fe.checks["crossflow_screening"]
    assert check.value("D") == pytest.approx(0.5144)


def test_inner_section_holds_over_an_outer_one_in_either_order():
    tables = [section(10, 20, wall_thickness="9 mm"), section(0, 100, wall_thickness="20 mm", grade="X65")]
    for order in (tables, tables[::-1]):
        found = [(*one[:2], one.pipe.wall_thickness, one.pipe.smys) for one in make_case(sections=order).sections]
        assert found == pytest.approx(np.array([(0, 10, 0.02, 450e6), (10, 20, 0.009, 450e6), (20, 100, 0.02, 450e6)]))


def test_table_of_sections_gives_the_same_as_the_case():
    table = "From KP (km);To KP (km);WT (mm);CWC (mm);Grade;Remark\n0,1;0,25;15,9;80;X65;shore\n0,4;0,3;;0;;\n"
    written = [
        section(100, 250, wall_thickness="15.9 mm", concrete_thickness="80 mm", grade="X65"),
        section(300, 400, coatings=BASE["pipe"]["coatings"][:1]),
    ]
    read, same = make_case({"s.csv": table}, sections={"file": "s.csv"}), make_case(sections=written)
    for ours, theirs in zip(*(along.sections(case, case.phases[0]) for case in (read, same)), strict=True):
        assert (ours.mass, ours.pipe.smys) == pytest.approx((theirs.mass, theirs.pipe.smys))
    assert [one[:2] for one in read.sections] == [(100, 250), (300, 400)]


@pytest.mark.parametrize(
    ("sections", "table", "message"),
    [
        ([section(9, 2, scf=2)], "", r"sections\[1\] runs from .* beyond its start"),
        ([section(0, 9, scf=2), section(5, 20, scf=3)], "", r"sections\[2\] and sections\[1\] differ in scf"),
        ([section(0, 9, corrosion_loss="13 mm")], "", r"sections\[1\].corrosion_loss .* leave no wall"),
        ([section(0, 9, coatings=[], concrete_thickness="5 cm")], "", "needs both"),
        ([{"scf": 2}], "", "has no extent"),
        ({"file": "s.csv"}, "KP start (m),KP end (m),Wall (m)\n0,9,12.7\n", r"s.csv, row 2: wall_thickness .* range"),
        ({"file": "s.csv"}, "KP start (m),KP end (m),Thk (mm)\n0,9,12.7\n", "Thk.* was not read"),
        ({"file": "s.csv"}, "KP start (m),KP end (m),WT (mm),Weight coat (mm)\n0,9,12.7,0\n", "coat.* was not read"),
    ],
)
def test_bad_section_is_refused_with_its_place(sections, table, message):
    with pytest.raises(InputError, match=message):
        make_case({"s.csv": table}, sections=sections)
