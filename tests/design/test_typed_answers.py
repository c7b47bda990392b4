"""A printed answer passes when it is typed into the case, and a slightly smaller one fails."""

import re

import pytest
from cases import operation
from stability_cases import OWN, PIPE, stability_case, zone

import pipespan
from pipespan.display import Display
from pipespan.report.sections import concrete, wall

UNITS = {"si": {"thickness": "mm", "density": "kg/m^3"}, "us": {"thickness": "in", "density": "lb/ft^3"}}


def verdicts(printed, run):
    value, last_digit = float(printed.replace(",", "")), 10.0 ** -len(printed.partition(".")[2])
    return run(value), run(value - 2 * last_digit)


@pytest.mark.parametrize("units", UNITS)
@pytest.mark.parametrize("pressure", [200, 230, 260])
def test_the_least_wall(units, pressure):
    def case(**pipe):
        phases = operation(pressure=f"{pressure} bar", pressure_elevation="0 m")
        return stability_case(pipe=PIPE | pipe, phases=phases, stability=None, wall={}, report={"units": units})

    def run(value):
        return pipespan.analyse(case(wall_thickness=f"{value} {UNITS[units]['thickness']}")).verdict

    printed = re.search(r"Least wall: ([\d.]+)", wall.answer(pipespan.find_design(case(), "wall"))[1].text)[1]
    assert verdicts(printed, run) == ("pass", "fail")


@pytest.mark.parametrize("units", UNITS)
@pytest.mark.parametrize("current", [1.5, 1.55, 1.6])
@pytest.mark.parametrize(
    ("sought", "design"), [("thickness", {"densities": "3000 kg/m^3"}), ("density", {"thicknesses": "50 mm"})]
)
def test_the_least_concrete(units, current, sought, design):
    def case(layer, **tables):
        pipe, keys = PIPE | {"coatings": [PIPE["coatings"][0] | layer]}, OWN | {"method": "morison"}
        return stability_case(zone(current=current), pipe=pipe, stability=keys, report={"units": units}, **tables)

    def run(value):
        return pipespan.analyse(case({sought: f"{value} {UNITS[units][sought]}"})).verdict

    table = concrete.answer(pipespan.find_design(case({}, concrete_design=design), "concrete"))[2]
    column = table.columns[4]
    assert verdicts(Display(units).number(table.rows[0][4], column.unit, column.digits), run) == ("pass", "fail")
