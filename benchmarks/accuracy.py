"""The automatic mesh and windows against 0.2 m elements in one window, on spans longer than 30 diameters.

Usage: python benchmarks/accuracy.py
"""

from dataclasses import replace
from functools import partial
from unittest import mock

import numpy as np
from synthetic import MODELS, load, rough_bed, route_tables

import pipespan
from pipespan.analysis import span_windows
from pipespan.analysis.phases import assess_phases
from pipespan.mechanics.windows import windows

QUANTITIES = ("frequency", "deflection", "moment", "unit stress")
ROCK = {f"{name}_stiffness": "1e5 kN/m^2" for name in ("static", "vertical_dynamic", "lateral_dynamic")}
SOILS = [{"type": "very soft clay"}, {"type": "stiff clay"}, {"type": "dense sand"}, ROCK]


def values(case):
    phase = next(iter(assess_phases(case).values()))
    return np.array([_of(span.fe) for span in phase.spans if span.length > 30 * phase.diameter])


def _of(found):
    modes = (found.response.inline.modes[0], found.response.crossflow.modes[0])
    return [(mode.frequency, max(found.deflection, 1e-3), found.moment_max, mode.unit_stress) for mode in modes]


def finer(case):
    with mock.patch.object(span_windows, "windows", partial(windows, whole=True)):
        return values(replace(case, analysis=replace(case.analysis, element_length=0.2)))


def routes(length):
    for soil in SOILS:
        for seed in (1, 2):
            yield load(route_tables(1) | {"soil": soil}, rough_bed(length, seed))


def hollows():
    bed = [0, 100.3, 100.31, 120.29, 120.3, 220], [60, 60, 63, 63, 60, 60]
    return (load(route_tables(1) | {"soil": soil}, bed) for soil in SOILS)


if __name__ == "__main__":
    survey = [pipespan.load_case(MODELS / "java-sea-survey.toml")]
    for title, cases in (
        ("Java Sea survey", survey),
        ("rough routes", routes(1200)),
        ("sharp hollows", hollows()),
    ):
        errors = np.concatenate([np.abs(values(case) / finer(case) - 1).max(axis=1) for case in cases])
        print(f"{title}, {len(errors)} spans")
        for name, column in zip(QUANTITIES, errors.T, strict=True):
            print(f"    {name}: {np.median(column):.2%} median, {column.max():.2%} at most")
