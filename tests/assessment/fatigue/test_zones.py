"""A span on the border of two zones: one has the storms, and the other the everyday current."""

from dataclasses import replace

import pytest
from cases import operation
from fatigue_cases import fatigue_case, first_span, metocean, steady


def on_the_border(phases):
    """The case, and its span in the first phase as each zone alone gives it."""
    zones = [metocean(0, 0.8)[0] | {"kp_end": "14 m"}, *metocean(0, 0.65)]
    current = [steady(0.05, zone="1"), {"zone": "2", "weibull_scale": "0.275 m/s", "weibull_shape": 2.0}]
    case = fatigue_case(28, table={"current": current}, metocean=zones, phases=phases)
    alone = [replace(case, metocean=(replace(zone, kp_start=0, kp_end=28),)) for zone in case.metocean]
    return case, [first_span(one, case.phases[0].name).fe for one in alone]


def test_the_damage_of_a_zone_that_governs_no_phase_is_summed_all_the_same():
    case, (stormy, everyday) = on_the_border([operation(name=f"p{n}", duration="5 year")[0] for n in range(5)])
    share = everyday.checks["fatigue"].utilisation
    assert everyday.governing.utilisation <= stormy.governing.utilisation < 1
    last = first_span(case, "p4")
    assert (last.verdict, last.fe.checks["fatigue"].utilisation) == ("fail", pytest.approx(5 * share))


def test_each_check_comes_from_the_zone_in_which_it_is_worst():
    case, alone = on_the_border(operation())
    for name, check in first_span(case).fe.checks.items():
        assert check.severity == max(one.checks[name].severity for one in alone)
