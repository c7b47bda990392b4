"""Random lines of every kind over the practical range. Each must solve in equilibrium or name a physical cause.

Usage: python benchmarks/convergence.py [COUNT] [JOBS] [FIRST SEED]
"""

import sys
from collections import Counter

import hot_lines
import numpy as np
from synthetic import listing_of, load, load_listing, rough_bed

import pipespan
from pipespan.analysis.phases import assess_phases
from pipespan.codes.f105.soil import SOILS
from pipespan.parallel import Workers

CAUSES = {
    "floats": "floats",
    "buckles": "buckles",
    "snaps up": "snaps upward",
    "cannot bridge": "is too long to bridge",
    "could not be laid": "could not be laid",
}
EXPECTED = {"in equilibrium", *CAUSES.values(), *hot_lines.EXPECTED}
# Of each 50 seeds. The costly kinds come less often.
KINDS = ["route"] * 9 + ["crossing"] * 7 + ["span list"] * 19 + ["sections"] * 10 + ["listing"] * 4 + ["hot line"]


def random_pipe(random):
    """The tables of a pipe and its five phases, and its diameter in mm: 6 to 48 in, on very soft clay to rock."""
    uniform = random.uniform
    diameter = 25.4 * random.choice([6.625, 8.625, 10.75, 12.75, 16, 20, 24, 30, 36, 42, 48])
    wall = max(diameter / uniform(15, 42), 7.0)
    concrete = {"kind": "concrete", "thickness": f"{uniform(40, 150):.0f} mm", "density": "3040 kg/m^3"}
    soil = {
        "type": str(random.choice([*SOILS, "rock", "rock"])),
        "axial_friction": float(random.choice([0, 0.2, 0.5, 0.9])),
    }
    if soil["type"] == "rock":
        stiffness = f"{10 ** uniform(4.5, 6.5):.0f} kN/m^2"
        soil |= {f"{name}_stiffness": stiffness for name in ("static", "vertical_dynamic", "lateral_dynamic")}
    phases = [
        {
            "name": "installation",
            "effective_axial_force": f"{random.choice([0, 1, 1]) * uniform(0, 2) * diameter:.0f} kN",
        },
        {"name": "flooded"},
        {"name": "hydrotest", "pressure": f"{uniform(0.2, 0.8) * 9000 * wall / diameter:.0f} bar"},
        {"name": "emptied"},
        {
            "name": "operation",
            "content_density": f"{random.choice([60, 200, 850])} kg/m^3",
            "pressure": f"{uniform(0.1, 0.6) * 9000 * wall / diameter:.0f} bar",
            "temperature": f"{random.choice([uniform(-10, 10), uniform(10, 40), uniform(40, 110)]):.0f} degC",
        },
    ]
    tables = {
        "pipe": {
            "outer_diameter": f"{diameter:.1f} mm",
            "wall_thickness": f"{wall:.1f} mm",
            "grade": "X65",
            "coatings": [concrete] if uniform() < 0.75 else [],
        },
        "sea": {"depth": "80 m"},
        "soil": soil,
        "phases": phases,
    }
    return tables, diameter


def on_a_route(random, tables, diameter, crossing):
    """The tables with a route, and its bed."""
    uniform = random.uniform
    length, tables = uniform(300, 550), tables | {"route": {"ends": str(random.choice(["anchored"] * 2 + ["free"]))}}
    if crossing:
        count, spacing, top = random.integers(1, 7), uniform(15, 50) * diameter / 1e3, uniform(0.3, 1.5)
        tables["supports"] = [
            {
                "kp": f"{length / 2 + offset * min(spacing, 30) + uniform(-0.5, 0.5):.4f} m",
                "height": f"{top * (1 - abs(offset) / count * 1.6) * uniform(0.9, 1.1):.3f} m",
                **random_support(random),
            }
            for offset in np.arange(count) - (count - 1) / 2
        ]
        tables["crossed"] = [{"kp": f"{length / 2 + 2:.2f} m", "outer_diameter": f"{uniform(0.1, 0.6):.2f} m"}]
    roughness = random.choice([0, 0.005]) if crossing else uniform(0.005, 0.06)
    return tables, rough_bed(length, random.integers(1 << 30), roughness, step=random.choice([0.5, 1.0, 2.0, 5.0]))


def random_support(random):
    keys = {"width": f"{random.choice([0, 0.5, 3])} m", "fastened": bool(random.uniform() < 0.15)}
    return keys | ({"stiffness": f"{10 ** random.uniform(3, 5):.0f} kN/m"} if random.uniform() < 0.5 else {})


def as_a_span_list(random, tables, diameter):
    """One to three spans of 5 to 180 diameters, which may meet, lie at different levels or stand on supports."""
    uniform, spans, supports, kp = random.uniform, [], [], 150.0
    levels, ends = uniform() < 0.1, str(random.choice(["seabed"] * 8 + ["pinned", "fixed"]))
    for _ in range(random.integers(1, 4)):
        length = round(min(uniform(5, 180) * diameter / 1e3, 110), 2)
        spans.append(
            {"kp_start": f"{kp:.2f} m", "length": f"{length} m", "gap": f"{uniform(0.1, 2):.2f} m", "ends": ends}
        )
        if levels and ends == "seabed":
            spans[-1] |= {key: f"{uniform(-0.004, 0.004) * length:.3f} m" for key in ("level_start", "level_end")}
        if length > 12 and uniform() < 0.25:
            lift = {
                "lift": f"{random.choice([0, 5, 50, 300])} mm",
                "fitted_in": str(random.choice(["flooded", "operation"])),
            }
            supports.append({"kp": f"{kp + uniform(0.3, 0.7) * length:.2f} m", **lift, **random_support(random)})
        kp += length + random.choice([0.0, 0.3, 2.0, 8.0, 30.0][levels:])
    shoulders = "bonded" if uniform() < 0.1 else "lifting"
    return tables | {"spans": spans, "supports": supports, "analysis": {"shoulders": shoulders}}


def with_sections(random, tables, diameter):
    """A heavier stretch, a point mass and a mattress, all where the spans are."""
    uniform, start = random.uniform, random.uniform(140, 200)
    concrete = {"kind": "concrete", "thickness": f"{uniform(40, 150):.0f} mm", "density": "3040 kg/m^3"}
    section = {"wall_thickness": f"{max(diameter / uniform(14, 25), 8):.1f} mm", "coatings": [concrete]}
    mass, cover = uniform(0.2, 4) * diameter, uniform(140, 220)
    return tables | {
        "sections": [{"kp_start": f"{start:.2f} m", "kp_end": f"{start + uniform(1, 80):.2f} m", **section}],
        "loads": [
            {"kp": f"{uniform(145, 200):.2f} m", "mass": f"{mass:.0f} kg", "submerged_weight": f"{7 * mass:.0f} N"},
            {
                "kp_start": f"{cover:.2f} m",
                "kp_end": f"{cover + uniform(3, 30):.2f} m",
                "download": f"{uniform(0.2, 5):.2f} kN/m",
                "fitted_in": str(random.choice(["flooded", "operation"])),
            },
        ],
    }


def outcomes(seed):
    """What became of each phase."""
    random, kind = np.random.default_rng(seed), KINDS[seed % len(KINDS)]
    if kind == "hot line":
        return hot_lines.outcomes(seed // len(KINDS))
    tables, diameter = random_pipe(random)
    if kind == "sections":
        tables, kind = with_sections(random, tables, diameter), random.choice(["route", "span list", "span list"])
    if kind == "span list":
        phases = assess_phases(load(as_a_span_list(random, tables, diameter)))
    elif kind == "listing":
        phases = surveyed(random, tables | {"phases": tables["phases"][::4]}, diameter)
    else:
        phases = assess_phases(load(*on_a_route(random, tables, diameter, kind == "crossing")))
    return [_outcome(phase) for phase in phases.values()]


def surveyed(random, tables, diameter):
    """The phases of a noisy listing of a route in operation, whose lay tension is then fitted."""
    phases = assess_phases(load(*on_a_route(random, tables, diameter, False)), only=["operation"])
    if not (found := phases["operation"]).lines:
        return phases
    text = listing_of(found.lines[0], found.diameter, random.integers(1 << 30), random.uniform(0.005, 0.03))
    return pipespan.analyse(
        load_listing(tables | {"phases": [{"name": "installation"}, tables["phases"][1]]}, text), jobs=1
    ).phases


def _outcome(phase):
    lost = [phase.failure] if phase.failure else [span.reason for span in phase.spans if span.fe.response is None]
    causes = {next((name for word, name in CAUSES.items() if word in reason), reason) for reason in lost}
    if phase.route and abs(phase.route.reaction / phase.route.weight - 1) > 1e-5:
        return f"out of balance by {phase.route.reaction / phase.route.weight - 1:.1e}"
    return min(causes, key=lambda cause: (cause in EXPECTED, cause), default="in equilibrium")


def caught(seed):
    """An error counts as an outcome, so that one does not end a long run."""
    try:
        return outcomes(seed)
    except Exception as error:
        return [f"{type(error).__name__}: {error}"]


if __name__ == "__main__":
    count, jobs, first = (int(word) for word in [*sys.argv[1:], *("5000", "-1", "0")[len(sys.argv) - 1 :]])
    found = dict(enumerate(Workers(jobs).map(caught, range(first, first + count), "Cases"), first))
    for kind in dict.fromkeys(KINDS):
        cases = [case for seed, case in found.items() if KINDS[seed % len(KINDS)] == kind]
        print(f"{kind}, {len(cases)} cases")
        for name, number in Counter(outcome for case in cases for outcome in case).most_common():
            print(f"{number:8d} phases: {name}")
    unexplained = [seed for seed, case in found.items() if set(case) - EXPECTED]
    print(f"{count - len(unexplained)} of {count} cases solve or name a physical cause. Others: {unexplained}")
    sys.exit(bool(unexplained))
