"""The East Java model against Nerlan (ITS Surabaya, 1999), and against its recalculation with waves at the bed."""

import json
from dataclasses import replace

import pytest
from cases import MODELS, ROOT

import pipespan
from pipespan.arrays import GRAVITY
from pipespan.design.concrete import design_concrete, with_concrete
from pipespan.export.document import document

CASES = json.loads((ROOT / "tests" / "data" / "east-java-concrete.json").read_text())["cases"]
INCH, PCF = 0.0254, 16.018463


@pytest.fixture(scope="module")
def case():
    return pipespan.load_case(MODELS / "east-java-concrete.toml")


@pytest.fixture(scope="module")
def entries(case):
    return document(pipespan.analyse(case))["concrete_design"]


def inches(entries, phase, density, key):
    found = [e[key] for e in entries if e["phase"] == phase and round(e["density_kg_m3"] / PCF) == density]
    return [None if value is None else value / INCH for value in found]


def test_corrected_thicknesses_in_operation(entries):
    assert len(entries) == 8 * 3 * 4
    expected = [1.59, 5.21, 1.38, 1.32, 1.36, 3.69, 2.04, 1.56]
    assert inches(entries, "operation", 190, "thickness_m") == pytest.approx(expected, abs=0.02)
    assert inches(entries, "operation", 190, "rounded_thickness_m") == pytest.approx([2, 5.5, 1.5, 1.5, 1.5, 4, 2.5, 2])


@pytest.mark.parametrize("zone", [3, 4, 5])
def test_the_published_thickness_stands_where_the_waves_hardly_reach(entries, zone):
    expected = CASES[f"valid_thickness_operation_190pcf_z{zone}"]["expected"]["concrete_thickness_m"]
    assert inches(entries, "operation", 190, "rounded_thickness_m")[zone - 1] * INCH == pytest.approx(expected)


def test_light_concrete_cannot_hold_the_shallow_zones_and_waves_count_in_the_deep_ones(entries):
    assert [value is None for value in inches(entries, "operation", 140, "thickness_m")] == [0, 1, 0, 0, 0, 1, 0, 0]
    assert inches(entries, "installation", 140, "rounded_thickness_m")[0] == pytest.approx(2.5)


def test_corrected_thicknesses_with_the_dnv_coefficients(case):
    limits = replace(case.stability.concrete, densities=(190 * PCF,))
    spec = replace(case.stability, coefficients="dnv 1981", concrete=limits)
    designs = design_concrete(replace(case, phases=case.phases[2:], stability=spec)).stability.concrete
    found = [(need := design.needs[-1].rounded) and need / INCH for design in designs]
    assert found == pytest.approx([2.5, None, 1.5, 1.5, 1.5, 6.0, 3.0, 2.0])


@pytest.mark.parametrize("name", [name for name in CASES if name.startswith(("valid_weight", "valid_sg"))])
def test_weights_and_specific_gravities(case, name):
    given, expected, tolerance = (CASES[name][part] for part in ("inputs", "expected", "tolerance"))
    pipe = with_concrete(case.pipe, given["concrete_thickness_m"], given["concrete_density_kg_m3"])
    section, g = replace(case, pipe=pipe).section(case.phase(name.split("_")[2])), given["g_m_s2"]
    found = {
        "sg": section.specific_gravity,
        "air_weight_N_m": g * section.mass,
        "buoyancy_N_m": g * section.displaced_mass,
        "submerged_N_m": g / GRAVITY * section.submerged_weight,
    }
    shared = found.keys() & expected.keys()
    assert shared
    assert {key: found[key] for key in shared} == pytest.approx({key: expected[key] for key in shared}, **tolerance)
