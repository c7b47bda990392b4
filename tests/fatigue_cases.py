"""Cases with a [fatigue] table, for tests."""

from cases import make_case, span

from pipespan.analysis.phases import assess_phases
from pipespan.assessment.site import Site

WEIBULL = {"weibull_scale": "0.42 m/s", "weibull_shape": 2.0}
ANALYSIS = {"added_mass_coefficient": 1.0, "span_definition": "well defined", "damping_ratio": 0.02}
SCATTER = {"seas.csv": "Hs [m],Tp [s],Count\n1,6,700\n2,7,250\n3.5,9,45\n5,11,5\n"}


def fatigue(**keys):
    """A [fatigue] table. None removes a key."""
    table = {"exposure": "25 year", "sn_curve": "F1", "sn_environment": "seawater-cp", "current": WEIBULL} | keys
    return {name: value for name, value in table.items() if value is not None}


def steady(*speeds, **keys):
    """A current that spends equal times at some speeds, in m/s."""
    return {"speeds": [f"{speed} m/s" for speed in speeds], "probabilities": [1] * len(speeds), **keys}


def metocean(hs, current):
    """A zone with one state for all return periods."""
    return [{"100-year": {"hs": f"{hs} m", "tp": "9 s", "current": f"{current} m/s"}}]


def fatigue_case(length=28, files=None, table=None, **tables):
    """One span, unless `spans` is given."""
    return make_case(
        files, **{"spans": [span(length)], "analysis": ANALYSIS, "fatigue": fatigue(**table or {})} | tables
    )


def first_span(case, phase="operation"):
    """The result of the case's first span."""
    return assess_phases(case)[phase].spans[0]


def site_of(case, index=0):
    """A surveyed span of the first phase, with no axial force."""
    found = case.spans[index]
    return Site(case, case.section(case.phases[0]), found, found.gap, found.length, 0.0)
