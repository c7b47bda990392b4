import math
from dataclasses import replace

import numpy as np
import pytest
import rainflow
from cases import BASE, span
from fatigue_cases import ANALYSIS, SCATTER, WEIBULL, fatigue_case, first_span, site_of, steady

from pipespan.arrays import YEAR
from pipespan.assessment.fatigue import FatigueFactors, damage_rates, design_factors
from pipespan.codes.f105 import force
from pipespan.hydro.dispersion import velocity_transfer
from pipespan.hydro.spectrum import jonswap
from pipespan.mechanics.closed_form import evaluate, respond
from pipespan.results.response import Vibration

DIAMETER = 0.5144
WAVES = {"waves": {"file": "seas.csv"}}
SHALLOW = {"depth": "25 m"}


def rates(case, response=None, factors=None, **options):
    """The largest damage a year (directions, welds), by the closed form unless a response is given."""
    site = site_of(case)
    factors = factors or design_factors(case, case.phases[0])
    found = damage_rates(site, response or closed_form(case), factors, closed_form=response is None, **options)
    return found.rates.max(axis=-1) * YEAR


def closed_form(case):
    return respond(site_of(case), evaluate(site_of(case)))


def cycles_to_failure(stress):
    """Curve F1 in seawater with cathodic protection."""
    return np.maximum(10**11.299 / (stress / 1e6) ** 3, 10**14.832 / (stress / 1e6) ** 5)


def stability(mode):
    return 4 * math.pi * mode.effective_mass * 0.02 / (1025 * DIAMETER**2) / 1.15


def test_one_current_on_the_inline_ramp_matches_the_hand_calculation():
    case = fatigue_case(table={"current": steady(0.8)})
    mode = closed_form(case).inline.modes[0]
    amplitude = (0.8 * 1.1 / (mode.frequency * DIAMETER) - (0.6 + stability(mode)) / 1.1) / 10
    expected = mode.frequency * YEAR / cycles_to_failure(2 * mode.unit_stress * amplitude * 1.3)
    assert rates(case)[:, 0] == pytest.approx([expected, 0])


def test_one_current_on_the_crossflow_ramp_matches_the_hand_calculation():
    case = fatigue_case(table={"current": steady(2.2)})
    response = closed_form(case)
    inline, crossflow = response.inline.modes[0], response.crossflow.modes[0]
    reduced = 2.2 * 1.1 / (crossflow.frequency * DIAMETER)
    amplitude = (0.15 + 1.15 * (reduced - 2.5) / 4.5) * (1 - 0.15 * stability(crossflow))
    induced = inline.frequency / cycles_to_failure(0.8 * inline.unit_stress * amplitude * 1.3)
    direct = crossflow.frequency / cycles_to_failure(2 * crossflow.unit_stress * amplitude * 1.3)
    assert rates(case)[:, 0] == pytest.approx([induced * YEAR, direct * YEAR])
    # Among finite element modes the induced motion is counted at twice the cross-flow frequency.
    alone = replace(response, inline=Vibration((inline,), 9, 0), crossflow=Vibration((crossflow,), 9, 0))
    assert rates(case, alone)[0, 0] == pytest.approx(induced * YEAR * 2 * crossflow.frequency / inline.frequency)


def test_weibull_lives_match_the_reference_calculation():
    # The project's reference values, from a separate implementation of the method.
    soil = {"type": "stiff clay", "static_stiffness": "1300 kN/m^2"}
    soil |= {"vertical_dynamic_stiffness": "8500 kN/m^2", "lateral_dynamic_stiffness": "5900 kN/m^2"}
    assert 1 / rates(fatigue_case(soil=soil))[:, 0] == pytest.approx([0.26222, 21.32], rel=1e-3)


def test_many_modes_give_the_single_mode_result_when_one_is_active():
    case = fatigue_case(table={"current": steady(0.7, 0.8, 0.9)})
    response = first_span(case).fe.response
    first = replace(response.inline, modes=response.inline.modes[:1])
    assert len(response.inline.modes) > 1
    assert rates(case, response)[0, 0] > 1
    assert rates(case, response) == pytest.approx(rates(case, replace(response, inline=first)), rel=1e-12)
    assert rates(case, closed_form(case)) == pytest.approx(rates(case), rel=1e-12)


def test_two_modes_combine_at_a_point_by_root_sum_of_squares():
    case = fatigue_case(table={"current": steady(1.0)})
    response = closed_form(case)
    modes = [
        replace(response.inline.modes[0], frequency=f, stress=np.array(s))
        for f, s in ((0.7, [1e8, 0]), (1.5, [4e8, 0]))
    ]
    ksd, reduced = stability(modes[0]), 1.1 / DIAMETER / np.array([0.7, 1.5])
    onset, first, second = (0.6 + ksd) / 1.1, 0.18 * (1 - ksd / 1.2), 0.13 * (1 - ksd / 1.8) * (1 - 0.02 / 0.17)
    end = 4.5 - 0.8 * ksd
    amplitudes = np.interp(reduced, [onset, onset + 10 * first, end - 2 * second, end], [0, first, second, 0])
    ranges = 2 * 1.3 * amplitudes * [1e8, 4e8]
    total = np.hypot(*ranges)
    expected = np.hypot(*(ranges * [0.7, 1.5])) / total * YEAR / cycles_to_failure(total)
    both = replace(response, inline=Vibration(tuple(modes), 9, 0), crossflow=Vibration((), 9, 500))
    assert ranges.min() > 0
    assert rates(case, both)[0, 0] == pytest.approx(expected)


@pytest.mark.parametrize(("length", "hs", "tp"), [(22, 4, 9), (45, 3, 6), (70, 3, 8)])
def test_spectral_damage_matches_rainflow_counting_of_a_simulated_history(length, hs, tp):
    files = {"seas.csv": f"Hs [m],Tp [s],Count\n{hs},{tp},1\n"}
    case = fatigue_case(length, files, WAVES | {"current": steady(0.05)}, sea=SHALLOW)
    # Without cross-flow modes, the waves act alone.
    response = closed_form(case)
    mode = response.inline.modes[0]
    response = replace(response, inline=Vibration((mode,), 9, 0), crossflow=Vibration((), 9, 500))
    count, step = 2**18, 0.2
    w = 2 * np.pi * np.fft.rfftfreq(count, step)[1:]
    velocity = 0.9 * velocity_transfer(w, 25, 0.6 + DIAMETER) ** 2 * jonswap(hs, tp, None, w) * w[0]
    wave, period = 2 * velocity.sum() ** 0.5, 2 * np.pi * (velocity.sum() / (velocity @ w**2)) ** 0.5
    flow = (1 / 300 / DIAMETER, wave * period / DIAMETER, 0.05 / (0.05 + wave), 0.6 / DIAMETER, 0)
    drag = 1025 * DIAMETER / 2 * force.drag_coefficient(*flow) * force.drag_linearisation(0.05, wave)
    inertia = 1025 * np.pi * DIAMETER**2 / 4 * force.inertia_coefficient(*flow)
    natural, mass = 2 * np.pi * mode.frequency, mode.effective_mass
    damping = 0.02 + drag * np.sqrt(2 / np.pi) / 2.11 / (mass * natural)
    transfer = 1.3 * mode.unit_stress / DIAMETER * (drag + 1j * w * inertia)
    transfer /= mass * (natural**2 - w**2 + 2j * damping * natural * w)
    phases = np.exp(2j * np.pi * np.random.default_rng(7).random(len(w)))
    history = np.fft.irfft(np.append(0, transfer * np.sqrt(2 * velocity) * phases)) * count / 2
    ranges, cycles = np.array([cycle[0:3:2] for cycle in rainflow.extract_cycles(history.tolist())]).T
    counted = (cycles / cycles_to_failure(ranges)).sum() / (count * step) * YEAR
    found = rates(case, response, FatigueFactors())[0, 0]
    print(f"spectral over rainflow: {found / counted:.3f}")
    assert found == pytest.approx(counted, rel=0.15)


@pytest.mark.parametrize("table", [{}, WAVES], ids=["current", "waves"])
@pytest.mark.parametrize("lengths", [(28,), (55,), (80,), (30, 26)])
def test_halving_the_steps_moves_a_life_by_under_one_per_cent(lengths, table):
    spans = [span(length, 33 * number) for number, length in enumerate(lengths)]
    case = fatigue_case(files=SCATTER, table=table, spans=spans, sea=SHALLOW)
    response = first_span(case).fe.response
    assert rates(case, response, steps=2) == pytest.approx(rates(case, response), rel=0.01)


def test_the_search_finds_the_worst_point_of_interacting_spans():
    case = fatigue_case(files=SCATTER, table=WAVES, spans=[span(40), span(34, 43)], sea=SHALLOW)
    found = first_span(case).fe
    response = found.response
    each = [
        rates(case, replace(response, kp=response.kp[i : i + 4], load_stress=response.load_stress[i : i + 4]))[:, 0]
        for i in range(0, len(response.kp), 4)
    ]
    assert YEAR / np.max(each, axis=0) == pytest.approx([found.fatigue.inline, found.fatigue.crossflow], rel=1e-3)


def test_stress_takes_the_concentration_the_thickness_the_corrosion_and_the_radius():
    pipe = BASE["pipe"] | {"wall_thickness": "32 mm"}
    curve = {"sn_curve": {"log_a": 12, "slope": 3, "thickness_exponent": 0}, "sn_environment": None}
    plain = rates(fatigue_case(table=curve, pipe=pipe))[0, 0]
    root = {"sn_curve": {"log_a": 12, "slope": 3}, "scf": 1.2}
    found = rates(fatigue_case(table=curve | {"root": root}, pipe=pipe | {"corrosion_allowance": "6 mm"}))[0]
    corroded = (406.4**4 - 342.4**4) / (406.4**4 - 348.4**4)
    assert found / plain == pytest.approx([corroded**3, (corroded * 1.2 * (32 / 25) ** 0.25 * 348.4 / 406.4) ** 3])


def test_a_current_is_brought_down_to_the_pipe_and_normal_to_it():
    normal = 1.0 * math.sin(math.radians(70)) * math.log((0.6 + DIAMETER / 2) / 5e-6) / math.log(3 / 5e-6)
    table = {"current": steady(1.0, height="3 m", direction="280 deg"), "pipe_heading": "30 deg"}
    assert rates(fatigue_case(table=table)) == pytest.approx(rates(fatigue_case(table={"current": steady(normal)})))


def test_like_roses_of_waves_and_current_are_collinear():
    def one(direction, current, probability=None):
        shared = {"direction": direction} | ({"probability": probability} if probability else {})
        return current | shared, {"file": "seas.csv"} | shared

    def rate(*sectors):
        current, waves = zip(*sectors, strict=True)
        table = {"current": list(current), "waves": list(waves), "pipe_heading": "0 deg"}
        return rates(fatigue_case(34, SCATTER, table, sea=SHALLOW))

    apart = 0.3 * rate(one("80 deg", WEIBULL)) + 0.7 * rate(one("220 deg", steady(0.4, 0.9)))
    assert rate(one("80 deg", WEIBULL, 30), one("220 deg", steady(0.4, 0.9), 70)) == pytest.approx(apart, rel=1e-3)


def test_safety_factors_shorten_the_life_by_class():
    cases = [fatigue_case(analysis=ANALYSIS | {"safety_class": name}) for name in ("low", "normal", "high")]
    found = [rates(cases[0], factors=FatigueFactors())[0, 0], *(rates(case)[0, 0] for case in cases)]
    assert found == sorted(set(found))


def test_the_causes_account_for_the_damage():
    causes = first_span(fatigue_case(table={"current": steady(0.1, 0.81)})).fe.fatigue.along.causes
    assert causes.currents.tolist() == [pytest.approx([0.8, 0.82, 1.0])]
    stormy = fatigue_case(20, SCATTER, WAVES | {"current": steady(0.1)}, sea=SHALLOW)
    causes = first_span(stormy).fe.fatigue.along.causes
    assert (causes.direct_waves, causes.sea_states[:, 2].sum()) == pytest.approx((1, 1), abs=0.005)


def test_a_stiff_pinned_span_follows_the_waves_with_the_static_moment():
    # The exact moment is q L^2 / 8, and the single-mode formula's 1.3 q L^2 / pi^2. The stress is far below the knee.
    spans = [span(6, ends="pinned")]
    found = first_span(fatigue_case(files=SCATTER, table=WAVES | {"current": steady(0.1)}, spans=spans, sea=SHALLOW))
    assert found.dnv.fatigue.inline / found.fe.fatigue.inline == pytest.approx((np.pi**2 / 8 / 1.3) ** 5, rel=0.01)
    assert found.fe.fatigue.spent.kp == pytest.approx(3, abs=0.2)
