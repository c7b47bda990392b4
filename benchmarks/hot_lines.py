"""Random hot lines that may move sideways. Each must solve in equilibrium or name a physical cause.

Each is laid, heated, shut down and restarted, at the best estimates of friction.

Usage: python benchmarks/hot_lines.py [COUNT] [JOBS] [FIRST SEED]
"""

import sys
from collections import Counter

import numpy as np
from synthetic import load, rough_bed

from pipespan.codes.f105.soil import SOILS
from pipespan.mechanics.buckles import moved_stretches
from pipespan.mechanics.lay_out import layouts_of
from pipespan.mechanics.load_history import load_history
from pipespan.mechanics.state import State
from pipespan.parallel import Workers

CAUSES = {"floats": "floats", "upheaval": "snaps upward", "slews": "turns beyond the range of a beam model"}
EXPECTED = {"in equilibrium, with a buckle", "in equilibrium, with no buckle", *CAUSES.values()}


def random_case(seed):
    """6 to 30 in and 300 to 700 m: on a flat bed, over a crossing, on a rough bed and on a curve, in turn."""
    random = np.random.default_rng(seed)
    uniform = random.uniform
    diameter = 25.4 * random.choice([6.625, 8.625, 10.75, 12.75, 16, 20, 24, 30])
    wall, length = diameter / uniform(14, 26), round(uniform(300, 500) + diameter / 4)
    concrete = {"kind": "concrete", "thickness": f"{uniform(40, 90):.0f} mm", "density": "3040 kg/m^3"}
    soil = {
        "type": str(random.choice([*SOILS, "rock"])),
        "axial_friction": float(random.choice([0, 0.2, 0.5, 0.9])),
        "lateral_friction": round(uniform(0.2, 1.2), 2),
        "axial_mobilisation": f"{10 ** uniform(-0.3, 1):.2f} mm",
        "lateral_mobilisation": f"{10 ** uniform(0.3, 1.7):.1f} mm",
    }
    if soil["type"] == "rock":
        stiffness = f"{10 ** uniform(4.5, 6):.0f} kN/m^2"
        soil |= {f"{name}_stiffness": stiffness for name in ("static", "vertical_dynamic", "lateral_dynamic")}
    content = {"content_density": f"{random.choice([100, 850])} kg/m^3"}
    hot = {"pressure": f"{uniform(0.1, 0.5) * 9000 * wall / diameter:.0f} bar"} | content
    hot["temperature"] = f"{uniform(40, 130):.0f} degC"
    route = {"ends": str(random.choice(["anchored"] * 5 + ["free"])), "lateral_movement": True}
    tables = {
        "pipe": {
            "outer_diameter": f"{diameter:.1f} mm",
            "wall_thickness": f"{wall:.1f} mm",
            "grade": "X65",
            "coatings": [concrete] if diameter > 350 or uniform() < 0.4 else [],
        },
        "sea": {"depth": "80 m", "temperature": "6 degC"},
        "soil": soil,
        "phases": [
            {"name": "installation", "effective_axial_force": f"{random.choice([0, uniform(0, diameter)]):.0f} kN"},
            {"name": "operation", **hot},
            {"name": "shutdown", "kind": "operation", "pressure": "0 bar", "temperature": "6 degC", **content},
            {"name": "restart", "kind": "operation", **hot},
        ],
        "route": route,
    }
    kind = seed % 4
    if kind < 2 and uniform() < 0.7:
        route["out_of_straightness"] = [
            {
                "kp": f"{kp * length:.1f} m",
                "length": f"{uniform(30, 100):.0f} m",
                "amplitude": f"{uniform(-1, 1):.3f} m",
            }
            for kp in uniform(0.25, 0.75, random.integers(1, 3))
        ]
    if kind == 1:
        count, spacing, top = random.integers(1, 5), uniform(25, 60) * diameter / 1e3, uniform(0.3, 1.2)
        tables["supports"] = [
            {
                "kp": f"{length / 2 + offset * spacing:.3f} m",
                "height": f"{top * (1 - abs(offset) / count) * uniform(0.9, 1.1):.3f} m",
                "width": f"{random.choice([0, 0.5, 3])} m",
                "friction": round(uniform(0.1, 0.7), 2),
            }
            for offset in np.arange(count) - (count - 1) / 2
        ]
    if kind == 3:
        ends = {"kp_start": f"{uniform(0.1, 0.4) * length:.0f} m", "kp_end": f"{uniform(0.6, 0.9) * length:.0f} m"}
        route["curves"] = [{**ends, "radius": f"{uniform(600, 3000):.0f} m"}]
    return load(tables, rough_bed(length, seed, uniform(0.005, 0.04) * (kind == 2), step=2.0))


def outcomes(seed):
    """What became of each phase."""
    return [_outcome(state) for state in load_history(layouts_of(random_case(seed))[0])]


def _outcome(state):
    if not isinstance(state, State):
        return CAUSES.get(state.cause, state.cause)
    balance = state.statics.whole_reaction() / state.statics.whole_weight() - 1
    if abs(balance) > 1e-5:
        return f"out of balance by {balance:.1e}"
    return f"in equilibrium, with {'a' if len(moved_stretches(state)) else 'no'} buckle"


if __name__ == "__main__":
    count, jobs, first = (int(word) for word in [*sys.argv[1:], *("200", "-1", "0")[len(sys.argv) - 1 :]])
    found = Workers(jobs).map(outcomes, range(first, first + count), "Cases")
    for name, number in Counter(outcome for case in found for outcome in case).most_common():
        print(f"{number:6d} phases: {name}")
    unexplained = [seed for seed, case in enumerate(found, first) if set(case) - EXPECTED]
    print(f"{count - len(unexplained)} of {count} cases solve or name a physical cause. Others: {unexplained}")
    sys.exit(bool(unexplained))
