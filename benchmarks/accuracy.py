"""How far the automatic mesh and the windows move the results, on spans longer than 30 diameters.

Usage: python benchmarks/accuracy.py
"""

from dataclasses import replace
from functools import partial
from unittest import mock

import numpy as np
from synthetic import MODELS, load, rough_bed, route_tables

import pipespan
from pipespan.analysis import spans as solved
from pipespan.analysis.phases import assess_phases
from pipespan.mechanics.windows import windows

QUANTITIES = ("frequency", "deflection", "moment", "unit stress")


def values(case):
    phase = next(iter(assess_phases(case).values()))
    return np.array([_of(span.fe) for span in phase.spans if span.length > 30 * phase.diameter])


def _of(found):
    modes = (found.response.inline.modes[0], found.response.crossflow.modes[0])
    return [(mode.frequency, max(found.deflection, 1e-3), found.moment_max, mode.unit_stress) for mode in modes]


def finer(case):
    return values(replace(case, analysis=replace(case.analysis, element_length=0.125)))


def whole(case):
    with mock.patch.object(solved, "windows", partial(windows, whole=True)):
        return values(case)


def routes(length):
    for soil in ("very soft clay", "stiff clay", "dense sand"):
        for seed in (1, 2):
            yield load(route_tables(1) | {"soil": {"type": soil}}, rough_bed(length, seed))


if __name__ == "__main__":
    survey = [pipespan.load_case(MODELS / "java-sea-survey.toml")]
    for title, cases, reference in (
        ("survey against 0.125 m elements", survey, finer),
        ("routes against 0.125 m elements", routes(700), finer),
        ("routes against one window", routes(2000), whole),
    ):
        errors = np.concatenate([np.abs(values(case) / reference(case) - 1).max(axis=1) for case in cases])
        print(f"{title}, {len(errors)} spans")
        for name, column in zip(QUANTITIES, errors.T, strict=True):
            print(f"    {name}: {np.median(column):.2%} median, {column.max():.2%} at most")
