import numpy as np
import pytest
from cases import BASE, METOCEAN, make_case, operation, profile, span

import pipespan
from pipespan.analysis.phases import assess_phases
from pipespan.view.opengl import require_opengl


def solved(case=None, **tables):
    case = case or make_case(metocean=METOCEAN, **tables)
    return pipespan.Results(case, assess_phases(case))


@pytest.fixture(scope="session")
def solve():
    return solved


@pytest.fixture(scope="session")
def survey():
    """The longest span is the worst, and more so in compression."""
    phases = operation(name="laid", effective_axial_force="200 kN") + operation(effective_axial_force="-100 kN")
    return solved(spans=[span(15, 100, id="S1"), span(35, 400, id="S2"), span(25, 900, id="S3")], phases=phases)


@pytest.fixture(scope="session")
def buckled():
    spans = [span(70, 100, id="long"), span(10, 400, id="short")]
    return solved(spans=spans, phases=operation(effective_axial_force="-900 kN"))


@pytest.fixture(scope="session")
def floating():
    pipe = {key: value for key, value in BASE["pipe"].items() if key != "coatings"} | {"wall_thickness": "8 mm"}
    kp = np.arange(0.0, 201.0)
    return solved(pipe=pipe, files=profile(kp, 60 + np.sin(kp / 20)), route={"profile": "profile.csv"})


@pytest.fixture(scope="session")
def crossing(mila):
    return mila


@pytest.fixture(scope="session")
def opengl():
    try:
        require_opengl(window=False)
    except pipespan.OutputError as error:
        pytest.skip(str(error))


@pytest.fixture(scope="session")
def plotter(opengl):
    from pipespan.view.stage import stage

    with stage(window=False) as plotter:
        yield plotter
