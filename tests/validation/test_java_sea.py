"""The Java Sea survey: the sound values of its thesis, and what the survey as a whole must show."""

import json

import numpy as np
import pytest
from cases import MODELS, ROOT, make_case

import pipespan
from pipespan.analysis.phases import assess_phases
from pipespan.codes.f101 import combined, pressure
from pipespan.codes.f105 import screening, structure, viv
from pipespan.hydro.spectrum import peak_enhancement

CASES = json.loads((ROOT / "tests" / "data" / "java-sea.json").read_text())["cases"]


def each(word):
    found = [case for case in CASES if word in case["id"]]
    return pytest.mark.parametrize("case", found, ids=[case["id"] for case in found])


def assert_published(case, **computed):
    for name, value in computed.items():
        assert value == pytest.approx(case["published"][name], abs=case["tolerance"][name]), name


def thesis_case(**tables):
    """The thesis takes the corroded wall for mass and stiffness."""
    concrete = {"thickness": "2 in", "density": "190 lb/ft^3", "youngs_modulus": "41 GPa", "bond_constant": 0.25}
    coatings = [
        {"kind": "asphalt", "thickness": "0.15625 in", "density": "1280 kg/m^3"},
        {"kind": "concrete", **concrete},
    ]
    pipe = {"outer_diameter": "16 in", "wall_thickness": "11.3 mm", "grade": "X60", "coatings": coatings}
    phase = {"name": "operation", "content_density": "29.3 kg/m^3", "effective_axial_force": "-230525.7 N"}
    return make_case(pipe=pipe, soil={"type": "very soft clay"}, phases=[phase], **tables)


@each("section")
def test_section_matches_the_thesis(case):
    model = thesis_case()
    section, pipe = model.section(model.phases[0]), model.pipe
    assert_published(
        case,
        D_m=section.diameter,
        Ai_m2=pipe.bore_area,
        I_steel_m4=pipe.steel_inertia(pipe.wall_thickness),
        buoyancy_N_m=9.81 * section.displaced_mass,
        submerged_weight_N_m=section.submerged_weight,
    )
    assert section.concrete_stiffness_factor == pytest.approx(0.33358, rel=1e-4)


@each("jonswap")
def test_peak_enhancement_matches_the_thesis(case):
    assert_published(case, gamma=peak_enhancement(case["inputs"]["Hs_m"], case["inputs"]["Tp_s"]))


@each("_mass")
def test_mass_and_onset_match_the_thesis(case):
    given, model = case["inputs"], thesis_case()
    mass, ratio = model.section(model.phases[0]).vibrating_mass(given["gap_m"]), given["gap_m"] / given["D_m"]
    stability = viv.stability_parameter(mass, given["damping_ratio"], 1025, given["D_m"])
    assert_published(case, effective_mass_kg_m=mass, Ks=stability, VR_onset_CF=viv.crossflow_onset(ratio, 0, 1.2))


@each("_frequency")
def test_pinned_span_matches_the_thesis(case):
    given = case["inputs"]
    stiffness, length = given["EI_steel_Nm2"] * (1 + given["CSF"]), given["length_m"]
    critical = structure.critical_force("pinned", stiffness, length)
    ratio = given["Seff_N"] / critical
    sag = structure.deflection("pinned", given["q_CF_N_m"], stiffness, length, ratio)
    frequency = structure.natural_frequency(
        "pinned", stiffness, given["effective_mass_kg_m"], length, ratio, sag / given["D_m"]
    )
    assert_published(case, Pcr_N=critical, defl_CF_m=sag, f_CF_Hz=frequency)


@each("_screen_CF")
def test_crossflow_criteria_match_the_thesis(case):
    given = case["inputs"]
    flow = (given["Uc_100yr_m_s"], given["Uw_1yr_m_s"], given["VR_onset_CF"], given["D_m"])
    assert_published(
        case,
        screen_rhs_CF_Hz=screening.crossflow_screening_frequency(*flow) / 1.4,
        onset_rhs_CF_Hz=screening.avoidance_frequency(given["U_extreme_m_s"], 2, given["D_m"], given["gamma_f"]),
    )


@each("_buckling")
def test_combined_load_matches_the_thesis(case):
    given = case["inputs"]
    size, fy, fu = (given["steel_od_m"], given["t2_m"]), 0.96 * given["SMYS_Pa"], 0.96 * given["SMTS_Pa"]
    beta = combined.hardening_share(size[0] / size[1])
    alpha = combined.flow_stress_factor(beta, fy, fu)
    ratios = (
        given["M_Sd_Nm"] / combined.plastic_moment(*size, fy),
        given["S_Sd_N"] / combined.plastic_axial_force(*size, fy),
    )
    internal = combined.internal_pressure_term(
        given["pi_minus_pe_Pa"] / pressure.burst_pressure(*size, fy, fu), beta, alpha
    )
    assert_published(case, buckling_UC=combined.load_term(*ratios, alpha, 1.15 * 1.14) ** 2 + internal**2)


@each("_reference")
def test_closed_form_on_the_seabed_matches_the_corrected_values(case):
    given, expected = case["inputs"], case["recomputed"]
    state = {
        "hs": f"{given['Hs_1yr_m']} m",
        "tp": f"{given['Tp_1yr_s']} s",
        "current": f"{given['U_ref_100yr_m_s']} m/s",
    }
    model = thesis_case(
        spans=[{"kp_start": "0 m", **{key: f"{given[f'{key}_m']} m" for key in ("length", "gap", "depth")}}],
        # A spreading of 8.26 gives the R_D of 0.95 that the thesis reads from a chart.
        metocean=[{"current_height": "1 m", "wave_spreading": 8.26, "1-year": state, "100-year": state}],
        analysis={"damping_ratio": 0.03},
    )
    span = assess_phases(model)["operation"].spans[0]
    computed = {
        "Uc_100yr_m_s": span.flow.current_100yr,
        "Uw_1yr_m_s": span.flow.wave_1yr,
        "screen_rhs_IL_Hz": span.dnv.checks["inline_screening"].demand / 1.4,
        "screen_rhs_CF_Hz": span.dnv.checks["crossflow_screening"].demand / 1.4,
        "defl_CF_seabed_m": span.dnv.deflection,
        "f_IL_seabed_Hz": span.dnv.inline_frequencies[0],
        "f_CF_seabed_Hz": span.dnv.crossflow_frequencies[0],
    }
    known = {name: expected[name] for name in computed if expected.get(name) is not None}
    assert len(known) >= 4
    assert {name: computed[name] for name in known} == pytest.approx(known, rel=0.002)


@pytest.fixture(scope="module")
def survey():
    return assess_phases(pipespan.load_case(MODELS / "java-sea-survey.toml"))["operation"]


def test_spans_one_metre_apart_are_solved_together(survey):
    first, second = survey.span("FS117"), survey.span("FS118")
    assert first.group == second.group != survey.span("FS135").group
    assert second.closed_form_unsafe
    assert "it interacts with its neighbours" in second.dnv.outside_limits


def test_the_62_m_span_fails_and_its_closed_form_is_outside_its_limits(survey):
    span = survey.span("FS135")
    assert span.verdict == "fail"
    assert max(survey.spans, key=lambda one: one.severity) is span
    assert [limit.split(" = ")[0] for limit in span.dnv.outside_limits] == ["L/Ds", "deflection/D"]


def test_every_span_has_frequencies_and_22_are_longer_than_30_diameters(survey):
    assert np.all([span.fe.inline_frequencies[0] > 0 < span.fe.crossflow_frequencies[0] for span in survey.spans])
    assert sum(span.length > 30 * survey.diameter for span in survey.spans) == 22


def test_the_spans_that_pass_have_their_wave_fatigue_covered(survey):
    passing = [span.fe for span in survey.spans if span.verdict == "pass"]
    assert len(passing) >= 110
    assert not any(found.wave_fatigue_open for found in passing)
    # An independent estimate, on curve F3 in seawater for 50 years, has every such span below a damage of 0.3.
    assert 0.1 < max(found.checks["fatigue_bound"].demand for found in passing) < 0.3
