import re

import numpy as np
import pytest
from cases import METOCEAN, operation
from fatigue_cases import SCATTER, WEIBULL, fatigue_case, metocean, steady

from pipespan.arrays import YEAR
from pipespan.errors import InputError

OWN = {"log_a": 12, "slope": 3}
BY_DIRECTION = {"rose.csv": "Hs [m],Tp [s],Direction [deg],Count\n1,6,30,3\n2,7,300,1\n"}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"exposure": None}, "fatigue.exposure is missing"),
        ({"sn_curve": "F2"}, 'fatigue.sn_curve = "F2" is not known'),
        ({"sn_curve": 3}, "fatigue.sn_curve = 3 must be text"),
        ({"sn_environment": None}, "fatigue.sn_environment is missing"),
        ({"sn_environment": "seawater"}, 'Did you mean "seawater-cp"'),
        ({"sn_curve": OWN}, "has no effect on a curve of your own"),
        ({"sn_curve": {"log_a": 12, "slop": 3}}, 'Did you mean "slope"'),
        ({"root": {"sn_curve": OWN | {"knee_cycles": 1e7}}}, "fatigue.root.sn_curve needs both"),
        ({"root": {"sn_curve": OWN | {"knee_cycles": 1e7, "second_slope": 2}}}, "is below `slope`"),
        ({"current": None}, "fatigue.current is missing"),
        ({"current": {"weibull_scale": "0.4 m/s"}}, "fatigue.current needs either"),
        ({"current": WEIBULL | steady(0.3)}, "fatigue.current needs either"),
        ({"current": {"weibull_scale": "2 m/s", "weibull_shape": 0.6}}, "Check scale and shape"),
        ({"current": steady(0.3, 0.4) | {"probabilities": [1]}}, "must have 2, one for each speed"),
        ({"current": steady(0.3, 0.4) | {"probabilities": [2, -1]}}, "none negative"),
        ({"current": steady(0.3) | {"probabilities": [0]}}, "not all zero"),
        ({"current": [WEIBULL, WEIBULL]}, "fatigue.current[1].probability is missing"),
        ({"current": WEIBULL | {"direction": "40 deg"}}, "fatigue.pipe_heading is missing"),
        ({"current": WEIBULL | {"zone": "north"}}, 'fatigue.current.zone = "north" is not known'),
        ({"waves": {"file": "rose.csv"}}, "fatigue.pipe_heading is missing"),
        ({"waves": {"file": "rose.csv", "direction": "0 deg"}}, "cannot go with the directions in rose.csv"),
        ({"waves": {"file": "absent.csv"}}, "absent.csv"),
    ],
)
def test_bad_input_names_the_place(table, message):
    with pytest.raises(InputError, match=re.escape(message)):
        fatigue_case(files=BY_DIRECTION, table=table)


def test_directions_become_acute_angles_to_the_pipe():
    case = fatigue_case(files=BY_DIRECTION, table={"waves": {"file": "rose.csv"}, "pipe_heading": "170 deg"})
    waves = case.fatigue.climates[None].waves
    assert (*np.degrees(waves.angle), *waves.probability) == pytest.approx((40, 50, 0.75, 0.25))


def test_a_zone_takes_its_own_entry_before_the_general_one():
    zones = [METOCEAN[0] | {"name": "north", "kp_end": "1 km"}, METOCEAN[0] | {"name": "south"}]
    table = {"current": [WEIBULL, steady(0.5, zone="south")], "waves": {"file": "seas.csv", "zone": "north"}}
    climates = fatigue_case(files=SCATTER, table=table, metocean=zones).fatigue.climates
    assert (climates["north"].current[0].distribution.scale, len(climates["north"].waves.hs)) == (0.42, 4)
    assert (climates["south"].current[0].distribution.speeds, climates["south"].waves) == ((0.5,), None)


def test_a_fit_to_return_values_is_owned_up_to():
    case = fatigue_case(table={"current": None}, metocean=METOCEAN)
    (sector,) = case.fatigue.climates["1"].current
    assert (sector.distribution.exceeded(1 / 36525), sector.height) == pytest.approx((0.4, 1), rel=0.01)
    assert any("is assumed" in warning and "weibull_scale" in warning for warning in case.provenance.warnings)
    with pytest.raises(InputError, match="two or more currents"):
        fatigue_case(table={"current": None}, metocean=metocean(2, 0.5))


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        ({"current": steady(0.1)}, "far below"),
        ({"current": steady(0.3, 0.4) | {"probabilities": [0.2, 0.3]}}, "add up to 0.5"),
        ({"current": WEIBULL | {"direction": "9 deg", "probability": 0.2}, "pipe_heading": "0 deg"}, "add up to 0.2"),
        ({"waves": {"file": "seas.csv"}}, "add up to 0.6"),
    ],
)
def test_doubtful_input_gets_a_warning(table, warning):
    files = {"seas.csv": "Hs [m],Tp [s],Probability\n1,6,0.5\n2,7,0.1\n"}
    assert any(warning in found for found in fatigue_case(28, files, table, metocean=METOCEAN).provenance.warnings)


@pytest.mark.parametrize(
    ("stated", "expected"),
    [
        ([("flooded", 1), ("operation", None)], [1, 24]),
        ([("operation", 10), ("flooded", 1)], [24, 1]),
        ([("flooded", None), ("operation", None)], [None, 25]),
        ([("operation", None), ("operation", None)], [None, None]),
        ([("operation", 30), ("operation", None)], [30, None]),
        ([("flooded", None)], [25]),
        ([("flooded", 1)], [1]),
    ],
)
def test_the_exposure_is_shared_among_the_phases(stated, expected):
    phases = [
        operation(name=f"p{n}", kind=kind, duration=years and f"{years} year")[0]
        for n, (kind, years) in enumerate(stated)
    ]
    case = fatigue_case(phases=phases)
    assert [time and time / YEAR for time in case.fatigue.durations(case.phases).values()] == pytest.approx(expected)
