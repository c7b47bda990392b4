"""The automatic mesh and windows against 0.2 m elements in one window, on spans longer than 30 diameters.

Usage: python benchmarks/accuracy.py

It ends with what the parting of mixed modes does to the checks, against the modes as the eigensolver gives them.
"""

from dataclasses import replace
from functools import partial
from unittest import mock

import numpy as np
from synthetic import MODELS, fatigue_table, load, rough_bed, route_tables

import pipespan
from pipespan.analysis import span_windows
from pipespan.analysis.phases import assess_phases
from pipespan.fem import modes
from pipespan.mechanics.windows import windows

QUANTITIES = ("frequency", "deflection", "moment", "unit stress")
ROCK = {f"{name}_stiffness": "1e5 kN/m^2" for name in ("static", "vertical_dynamic", "lateral_dynamic")}
HARD_ROCK = dict.fromkeys(ROCK, "1e6 kN/m^2")
SOILS = [{"type": "very soft clay"}, {"type": "stiff clay"}, {"type": "dense sand"}, ROCK]
CHECKS = ("inline_screening", "crossflow_screening", "local_buckling", "fatigue")
LEAST_UTILISATION = 0.01


def spans_of(case, name):
    """The spans of a phase, and the length above which they are compared."""
    phase = assess_phases(case, only=[name])[name]
    return phase.spans, 30 * phase.diameter


def in_one_window(case, name):
    with mock.patch.object(span_windows, "windows", partial(windows, whole=True)):
        return spans_of(case, name)


def paired(found, reference):
    """The finite-element results of each long span of the reference, after those of the span at the same place."""
    middles = np.array([span.kp_start + span.length / 2 for span in found[0]])
    long = [span for span in reference[0] if span.length > reference[1]]
    return [(found[0][np.abs(middles - span.kp_start - span.length / 2).argmin()].fe, span.fe) for span in long]


def values(found):
    first = (found.response.inline.modes[0], found.response.crossflow.modes[0])
    return np.array([(one.frequency, max(found.deflection, 1e-3), found.moment_max, one.unit_stress) for one in first])


def beside_fine(case, name):
    fine = replace(case, analysis=replace(case.analysis, element_length=0.2))
    return paired(spans_of(case, name), in_one_window(fine, name))


def beside_mixed(case, name):
    with mock.patch.object(modes, "localised", lambda values, vectors, *_: (values, vectors)):
        mixed = in_one_window(case, name)
    return paired(spans_of(case, name), mixed)


def print_errors(title, pairs):
    rows = np.array([np.abs(values(one) / values(other) - 1).max(axis=0) for one, other in pairs])
    misses = (rows[:, 0] > 0.01) | (rows[:, 3] > 0.02)
    print(f"{title}, {len(rows)} spans, {misses.sum()} beyond 1% in frequency or 2% in unit stress")
    for quantity, column in zip(QUANTITIES, rows.T, strict=True):
        print(f"    {quantity}: {np.median(column):.2%} median, {column.max():.2%} at most", flush=True)


def print_utilisations(title, pairs):
    print(f"utilisation over that {title}, where it is above {LEAST_UTILISATION}")
    for check in CHECKS:
        found, reference = np.array([[one.checks[check].utilisation for one in pair] for pair in pairs]).T
        ratios = (found / reference)[reference > LEAST_UTILISATION]
        print(f"    {check}, {len(ratios)} spans: {ratios.min():.3f} to {ratios.max():.3f}", flush=True)


def routes(tables, seeds, depth=80.0, soils=SOILS):
    return (load(tables | {"soil": soil}, rough_bed(1200, seed, depth=depth)) for soil in soils for seed in seeds)


def hollows():
    bed = [0, 100.3, 100.31, 120.29, 120.3, 220], [60, 60, 63, 63, 60, 60]
    return (load(route_tables(1) | {"soil": soil}, bed) for soil in SOILS)


def row_of_supports():
    places = 100 + np.cumsum(np.random.default_rng(0).uniform(20, 30, 80))
    supports = [{"kp": f"{kp:.2f} m", "height": "0.5 m"} for kp in places]
    return load(route_tables(1) | {"supports": supports}, ([0, 2300], [80, 80]))


def with_fatigue():
    tables = route_tables() | {"fatigue": fatigue_table()}
    for phase, duration in zip(tables["phases"], ("60 day", "14 day", "2 day"), strict=False):
        phase["duration"] = duration
    return tables


if __name__ == "__main__":
    survey = pipespan.load_case(MODELS / "java-sea-survey.toml")
    for title, cases, name in (
        ("Java Sea survey", [survey], survey.phases[0].name),
        ("sharp hollows", hollows(), "installation"),
        ("rough routes as laid", routes(route_tables(1), range(1, 5)), "installation"),
        ("hard rock as laid", routes(route_tables(1), range(1, 5), soils=[HARD_ROCK]), "installation"),
        ("a row of supports", [row_of_supports()], "installation"),
        ("rough routes in operation", routes(with_fatigue(), (9, 10)), "operation"),
    ):
        pairs = [pair for case in cases for pair in beside_fine(case, name)]
        print_errors(title, pairs)
    print_utilisations("of the fine mesh, in operation", pairs)
    pairs = [pair for case in routes(with_fatigue(), (1, 2, 3), 50.0) for pair in beside_mixed(case, "operation")]
    print_utilisations("with mixed modes, in operation", pairs)
