"""The checks against hand calculations that share no code with them."""

import numpy as np
import pytest
from cases import BASE, METOCEAN, make_case, operation, span
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.stats import norm

from pipespan.analysis.phases import assess_phases

D, DS, T = 0.5144, 0.4064, 0.0127
MODULUS = np.pi / 32 * (DS**4 - (DS - 2 * T) ** 4) / DS
STEADY = {"damping_ratio": 0.02, "added_mass_coefficient": 1.0}


def solve(length, **tables):
    return next(iter(assess_phases(make_case(spans=[span(length)], **{"metocean": METOCEAN} | tables)).values())).spans[
        0
    ]


def current(speed):
    return [{"100-year": {"hs": "0 m", "current": f"{speed} m/s"}}]


def stability(mode):
    return 4 * np.pi * mode.effective_mass * 0.02 / (1025 * D**2)


@pytest.mark.parametrize(("depth", "pressure", "temperature"), [(60, 60e5, 10), (60, 200e5, 75), (500, 5e5, 10)])
def test_local_buckling_matches_a_hand_calculation(depth, pressure, temperature):
    phases = operation(pressure=f"{pressure} Pa", temperature=f"{temperature} degC", effective_axial_force="-400 kN")
    pipe = BASE["pipe"] | {"corrosion_allowance": "2 mm"}
    check = solve(30, pipe=pipe, phases=phases, sea={"depth": f"{depth} m"}, metocean=current(0.9)).fe.checks[
        "local_buckling"
    ]
    t, lost, outside, gm = T - 0.002, 15e6 * (temperature == 75), 1025 * 9.81 * depth, 1.15 * 1.14
    fy, fu, beta = 0.96 * (360e6 - lost), 0.96 * (460e6 - lost), (60 - DS / (T - 0.002)) / 90
    alpha = 1 - beta + beta * fu / fy
    x = (pressure - outside) / (2 * t / (DS - t) * min(fy, fu / 1.15) * 2 / 3**0.5)
    elastic, plastic = 2 * 207e9 * (t / DS) ** 3 / 0.91, 2 * fy * 0.85 * t / DS
    collapse = brentq(
        lambda p: (p - elastic) * (p**2 - plastic**2) - p * elastic * plastic * 0.015 * DS / t, 0, min(elastic, plastic)
    )
    term = (1 - beta if x < 2 / 3 else 1 - 3 * beta * (1 - x)) * x / alpha if x > 0 else gm * outside / collapse

    def left_side(functional, environmental):
        vertical = functional * 1.07 * check.value("M_F") + environmental * check.value("M_CF")
        moment = np.hypot(vertical, environmental * (check.value("M_IL") + check.value("M_W")))
        axial = gm * functional * 1.07 * 400e3 / (alpha * fy * np.pi * (DS - t) * t)
        return (gm * moment / (alpha * fy * (DS - t) ** 2 * t) + axial**2) ** 2 + term**2

    assert check.utilisation == pytest.approx(max(left_side(1.2, 0.7), left_side(1.1, 1.3)), rel=1e-9)


def test_stress_matches_a_hand_calculation():
    one = solve(20, metocean=None, analysis={"span_ends": "pinned"})
    outside, area = 1025 * 9.81 * 60, np.pi * (DS - T) * T
    hoop = (60e5 - outside) * DS / (2 * T)
    axial = np.pi / 4 * (60e5 * (DS - 2 * T) ** 2 - outside * DS**2) / area
    expected = (hoop - axial + 1449.7 * 20**2 / 8 / MODULUS) / (0.9 * 360e6)
    assert max(expected, hoop / (0.72 * 360e6)) == pytest.approx(one.fe.checks["stress"].utilisation, rel=1e-4)
    assert one.fe.checks["stress"].value("S_c") == pytest.approx(max(hoop, expected * 0.9 * 360e6), rel=1e-4)


def test_inline_viv_moment_is_that_of_the_curves_peak_when_the_extreme_flow_has_passed_it():
    first = solve(26, analysis=STEADY).dnv.response.inline.modes[0]
    found = solve(26, analysis=STEADY, metocean=current(2.05 * first.frequency * D)).dnv
    ksd = stability(first)
    onset, peak = 0.6 + ksd, max(0.18 * (1 - ksd / 1.2), 0.13 * (1 - ksd / 1.8) * (1 - 0.02 / 0.17))
    assert onset + 10 * peak < 2.15
    amplitude = min((2.05 - onset) / 10, peak)
    assert found.checks["stress"].value("M_IL") == pytest.approx(
        1.3 * amplitude * first.unit_stress * MODULUS, rel=0.005
    )


def test_crossflow_moment_in_a_strong_current_is_that_of_the_plateau():
    first = solve(40, analysis=STEADY, phases=operation(effective_axial_force="2000 kN")).dnv.response.crossflow.modes[
        0
    ]
    tables = {
        "analysis": STEADY,
        "phases": operation(effective_axial_force="2000 kN"),
        "coefficients": {"weak_mode_weight": 0},
    }
    found = solve(40, metocean=current(7.0 * first.frequency * D), **tables).dnv
    ratio = found.crossflow_frequencies[1] / first.frequency
    plateau = min(0.9 + 0.5 * (ratio - 1.5), 1.3) * (1 - 0.15 * stability(first))
    assert found.checks["stress"].value("M_CF") == pytest.approx(1.3 * plateau * first.unit_stress * MODULUS, rel=1e-6)


def test_wave_moment_matches_the_single_mode_spectrum_integrated_by_hand():
    hs, tp, uc, depth, gap = 5.0, 9.0, 0.1, 30.0, 0.6
    zone = {"wave_spreading": 4, "100-year": {"hs": f"{hs} m", "tp": f"{tp} s", "current": f"{uc} m/s", "gamma": 1}}
    found = solve(14, analysis=STEADY, metocean=[zone], sea={"depth": f"{depth} m"}).dnv
    mode, w = found.response.inline.modes[0], np.linspace(0.2, 3, 600)
    k = np.array([brentq(lambda k, one=one: 9.81 * k * np.tanh(k * depth) - one**2, 1e-4, 2) for one in w])
    peak = 2 * np.pi / tp
    velocity = (
        5
        / 6
        * (w * np.cosh(k * (D + gap)) / np.sinh(k * depth)) ** 2
        * 5
        / 16
        * hs**2
        * peak**4
        / w**5
        * np.exp(-1.25 * (peak / w) ** 4)
    )
    su = np.sqrt(np.trapezoid(velocity, w))
    kc, alpha = 2 * su * 2 * np.pi * su / np.sqrt(np.trapezoid(velocity * w**2, w)) / D, uc / (uc + 2 * su)
    assert 5 < kc < 40
    roughness, fa = np.log10(1 / 300 / D), 1.6 - 2 * alpha
    drag = 1025 * D / 2 * 0.65 * (29 + 4 * roughness) / 13 * (0.85 + 6 / kc - alpha / 2)
    inertia = 1025 * np.pi * D**2 / 4 * (fa + 5 * (2 - fa) / (kc + 5)) * (0.75 - 0.115 * roughness)
    b = 2.11 * su * np.sqrt(2 * np.pi) * (norm.pdf(uc / su) + uc / su * (norm.cdf(uc / su) - 0.5))
    natural = 2 * np.pi * mode.frequency
    gain = 1.3 * abs(np.interp(found.checks["stress"].value("KP"), mode.kp, mode.stress)) / D / mode.effective_mass
    from_inertia, from_drag = (
        load**2 * velocity * gain**2 / (natural**2 - w**2) ** 2 for load in (w * inertia, b * drag)
    )
    m0, m2, inertia_only = (
        np.trapezoid(s, w) for s in (from_inertia + from_drag, (from_inertia + from_drag) * w**2, from_inertia)
    )
    kp, km = np.sqrt(2 * np.log(np.sqrt(m2 / m0) / (2 * np.pi) * 10800)), 1 + 0.5 * (np.sqrt(m0 / inertia_only) - 1)
    expected = (kp * km * np.sqrt(m0) + gain * drag * uc**2 / natural**2) * MODULUS
    assert found.checks["stress"].value("M_W") == pytest.approx(expected, rel=0.002)


def test_steady_drag_on_a_pinned_span_gives_the_textbook_moment():
    check = solve(15, metocean=current(0.3), analysis={"span_ends": "pinned"}).fe.checks["local_buckling"]
    drag = 1025 * D / 2 * 0.65 * (29 + 4 * np.log10(1 / 300 / D)) / 13 * (0.6 + 6 / 5) * 0.3**2
    assert check.value("M_W") == pytest.approx(drag * 15**2 / 8, rel=1e-6)


@settings(max_examples=15)
@given(st.floats(20, 60), st.floats(0.3, 2.5), st.floats(1.05, 2))
def test_a_faster_current_never_lowers_the_strength_utilisation(length, speed, factor):
    slow, fast = (solve(length, metocean=current(speed * scale)).fe.checks["local_buckling"] for scale in (1, factor))
    # The sweep samples the speeds between the curves' peaks, so the two may differ by a step of it.
    assert fast.utilisation >= 0.97 * slow.utilisation


@pytest.mark.parametrize(
    ("tables", "reason"),
    [
        ({"metocean": None}, "no metocean data"),
        ({"metocean": [METOCEAN[0] | {"kp_start": "1 km"}]}, "no metocean zone covers"),
        ({"metocean": [METOCEAN[0] | {"kp_start": "9 m"}]}, "part of the span lies in no metocean zone"),
        ({"phases": operation(kind="hydrotest", pressure=None)}, "gives no pressure"),
        ({"metocean": [{"1-year": METOCEAN[0]["1-year"]}]}, "no 100-year state"),
        ({"phases": operation(effective_axial_force=None, pressure=None)}, "gives no pressure"),
        ({"phases": operation(effective_axial_force=None, temperature=None)}, "gives no temperature"),
        ({"pipe": BASE["pipe"] | {"wall_thickness": "8 mm"}}, "D/t = 50.8 is above 45"),
    ],
)
def test_missing_data_and_broken_limits_never_pass(tables, reason):
    assert solve(10).verdict == "pass"
    one = solve(10, **tables)
    assert one.verdict == "not assessed"
    assert reason in one.reason


def test_failed_screening_asks_for_a_fatigue_analysis_and_avoidance_sets_no_verdict():
    assert solve(36).reason == "needs a fatigue analysis"
    one = solve(27)
    assert (one.fe.checks["inline_avoidance"].verdict, one.verdict) == ("fail", "pass")


def test_flow_is_resolved_normal_to_the_pipe():
    square, oblique = (
        solve(20, metocean=[METOCEAN[0] | {"flow_angle": angle}]).flow for angle in ("90 deg", "135 deg")
    )
    assert oblique.current_100yr / square.current_100yr == pytest.approx(0.5**0.5)
    # R_D is 0.707 at 45 degrees, and at worst 0.949 at 90.
    assert oblique.wave_1yr / square.wave_1yr == pytest.approx((0.5 / 0.9) ** 0.5)


def test_a_span_on_the_border_of_two_zones_takes_the_worse_even_if_that_has_the_slower_extreme_flow():
    calm = {"hs": "1 m", "tp": "12 s", "current": "0.1 m/s"}
    stormy = {"kp_end": "10 m", "1-year": calm, "100-year": calm | {"hs": "9 m"}}
    both, alone = solve(30, metocean=[stormy, *current(0.7)]), solve(30, metocean=current(0.7))
    assert (both.verdict, both.zone, both.severity) == ("fail", "2", alone.severity)


def test_a_barely_coupled_neighbour_does_not_suppress_a_spans_own_vibration():
    mild = {"hs": "3 m", "tp": "14 s", "current": "0.2 m/s"}
    tables = {"sea": {"depth": "30 m"}, "metocean": [{"1-year": mild, "100-year": mild | {"hs": "10.2 m"}}]}

    def moment(*neighbours, **soil):
        case = make_case(spans=[span(24), *neighbours], soil={"type": "stiff clay", **soil}, **tables)
        return assess_phases(case)["operation"].spans[0].fe.checks["local_buckling"].value("M_CF")

    alone = moment()
    assert alone > 50e3
    for start in (32, 36, 38, 46):
        assert 0.97 < moment(span(24.05, start)) / alone < 1.4
    # Nor does a soft axial spring, whose own frequency lies below the span's, hide the mode.
    assert moment(axial_dynamic_stiffness="30 kN/m^2") == pytest.approx(alone, rel=0.1)
