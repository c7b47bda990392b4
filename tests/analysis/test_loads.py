"""Point masses, downloads and cover."""

import numpy as np
import pytest
from cases import METOCEAN, make_case, operation, span
from hypothesis import given, settings
from hypothesis import strategies as st

from pipespan.analysis.phases import assess_phases
from pipespan.errors import InputError

LAID = [{"name": "installation"}, *operation(effective_axial_force=None)]


def stretch(start, end, download=5.0, **keys):
    return {"kp_start": f"{start} m", "kp_end": f"{end} m", "download": f"{download} kN/m", **keys}


def solved(**tables):
    return assess_phases(make_case(**{"metocean": METOCEAN} | tables))


@settings(max_examples=4)
@given(st.floats(20, 100), st.floats(-3, 40), st.floats(30, 70), st.floats(0.2, 25), st.booleans())
def test_reactions_carry_the_pipe_and_its_loads(kp, weight, start, length, cover):
    clamp = {"kp": f"{kp} m", "mass": "900 kg", "submerged_weight": f"{weight:.3f} kN"}
    case = make_case(
        phases=LAID,
        route={"kp_start": "0 m", "kp_end": "120 m"},
        supports=[{"kp": "60 m", "height": "0.2 m"}],
        sections=[{"kp_start": "50 m", "concrete_thickness": "80 mm"}],
        loads=[clamp, stretch(start, start + length, cover=cover)],
    )
    # Steel, asphalt and concrete less the water that they displace, by hand: 50 m of one coat and 70 m of the other.
    rings = np.pi / 4 * np.diff(np.array([[0.381, 0.4064, 0.4144, outer] for outer in (0.5144, 0.5744)]) ** 2)
    empty = 9.81 * (rings @ [7850, 1280, 3040] - 1025 * np.pi / 4 * np.array([0.5144, 0.5744]) ** 2) @ [50, 70]
    laid = empty + round(weight, 3) * 1e3
    expected = [laid, laid + 9.81 * 80 * np.pi / 4 * 0.381**2 * 120 + 5e3 * length]
    assert [phase.route.reaction for phase in assess_phases(case).values()] == pytest.approx(expected, rel=1e-5)


def test_download_adds_to_friction():
    """A free end moves by F^2 / (2 EA mu w), with w the weight and the download together."""
    phases = [{"name": "installation"}, {"name": "hot", "kind": "installation", "temperature": "45 degC"}]
    route = {"kp_start": "0 m", "kp_end": "1200 m", "ends": "free"}
    soil = {"type": "stiff clay", "axial_friction": 0.5}
    hot = solved(phases=phases, route=route, soil=soil, loads=[stretch(0, 1200, 4.0)], metocean=None)["hot"]
    stiffness = 207e9 * np.pi * (0.4064 - 0.0127) * 0.0127
    expected = (stiffness * 1.17e-5 * 35) ** 2 / (2 * stiffness * 0.5 * (hot.submerged_weight + 4e3))
    assert hot.route.end_expansion[1] == pytest.approx(expected, rel=0.01)


def test_download_lowers_no_frequency_unless_it_has_mass():
    def inline(*loads):
        return solved(spans=[span(20, ends="pinned")], loads=loads)["operation"].spans[0].fe

    bare, pressed, heavy = inline(), inline(stretch(0, 20, 1.0)), inline(stretch(0, 20, 1.0, mass="8000 kg"))
    mass = bare.response.inline.effective_mass
    assert pressed.inline_frequencies[0] == pytest.approx(bare.inline_frequencies[0], rel=1e-4)
    assert heavy.inline_frequencies[0] == pytest.approx(bare.inline_frequencies[0] / (1 + 400 / mass) ** 0.5, rel=1e-4)


def test_berm_divides_a_span_where_it_hangs_and_frees_its_neighbour():
    spans = [span(36, id="long"), span(16, 39, id="short")]
    before, after = (
        solved(spans=spans, phases=LAID, loads=loads) for loads in ([], [stretch(14, 22, 3.0, cover=True)])
    )
    (long, short), (mended, freed) = before["operation"].spans, after["operation"].spans
    assert (long.verdict, mended.verdict) == ("fail", "pass")
    assert mended.fe.checks["inline_screening"].value("L") == pytest.approx(14)
    # The berm does not lift the pipe, and its weight settles it by about 3 kN/m over the soil's 1,300 kN/m^2.
    assert mended.fe.deflection - long.fe.deflection == pytest.approx(3 / 1300, rel=0.1)
    assert freed.fe.response.inline.stressing[0].frequency > 2 * short.fe.response.inline.stressing[0].frequency
    earlier = [phases["installation"].spans[0].fe.inline_frequencies[0] for phases in (before, after)]
    assert earlier[1] == pytest.approx(earlier[0], rel=1e-3)


def test_span_under_cover_keeps_its_static_moment_and_feels_no_flow():
    bare, covered = (
        solved(spans=[span(36)], loads=loads)["operation"].spans[0] for loads in ([], [stretch(-90, 126, cover=True)])
    )
    stress = covered.fe.checks["stress"]
    assert (bare.verdict, covered.verdict, stress.value("M_W"), stress.value("M_CF")) == ("fail", "pass", 0, 0)
    assert covered.fe.moment_max == pytest.approx(bare.fe.moment_max, rel=0.02)


def test_cover_shields_its_part_and_stiffens_the_shoulders():
    def response(**keys):
        loads = [stretch(-60, 0, cover=True, **keys), stretch(20, 80, cover=True, **keys)]
        return solved(spans=[span(20)], loads=loads)["operation"].spans[0].fe.response

    held, clamped = response(), response(stiffness="1e6 kN/m^2")
    # On ever stiffer shoulders the frequency nears 22.37 sqrt(EI / m) / (2 pi L^2), that of a fixed beam.
    fixed = solved(spans=[span(20, ends="fixed")])["operation"].spans[0].fe.inline_frequencies[0]
    assert held.inline.frequencies[0] < 0.85 * fixed < clamped.inline.frequencies[0] < fixed
    mode = held.inline.modes[0]
    exposed = np.trapezoid(mode.shape * ((mode.kp >= 0) & (mode.kp <= 20)), mode.kp)
    assert mode.participation == pytest.approx(exposed / np.trapezoid(mode.shape**2, mode.kp), rel=0.01)


@pytest.mark.parametrize(
    ("load", "message"),
    [
        ({"kp": "3 m", "mass": "9 kg"}, r"loads\[1\].submerged_weight is missing"),
        (stretch(0, 9, kp="3 m"), "kp_start does not go with kp"),
        (stretch(9, 0), "beyond kp_start"),
        (stretch(0, 9, stiffness="9 kPa"), "for cover only"),
        (stretch(0, 9, 0, cover=True), "by its weight"),
        (stretch(0, 9, fitted_in="operating"), 'Did you mean "operation"'),
    ],
)
def test_bad_load_is_refused(load, message):
    with pytest.raises(InputError, match=message):
        make_case(loads=[load])
