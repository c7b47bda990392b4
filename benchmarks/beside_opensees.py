"""pipespan beside OpenSees on 5 km of rough bed: the same bed, mesh, axial force and number of modes, on one thread.

Usage: python benchmarks/beside_opensees.py [LENGTH_KM] [MODES]
Needs the `benchmark` extra and, on Debian, libblas3 and liblapack3. Building its model is not counted against OpenSees.
"""

import sys

import numpy as np
import openseespy.opensees as ops
from synthetic import load, rough_bed, route_tables
from threadpoolctl import threadpool_limits
from timing import best_time

from pipespan.fem.mesh import to_nodes
from pipespan.mechanics.free_spans import span_stretches
from pipespan.mechanics.lay_out import layouts_of
from pipespan.mechanics.load_history import load_history
from pipespan.mechanics.span_modes import window_modes
from pipespan.mechanics.windows import windows

SPACING = 0.5
# In Hz. The windows find every mode below this, which is somewhat more than are compared.
UP_TO = 2.8


def our_statics(case):
    return next(load_history(layouts_of(case)[0]))


def our_frequencies(state, count):
    """The lowest in-line frequencies. Each mode is taken from the window whose core holds most of it."""
    structure, spans = state.structure, span_stretches(state)
    found, limit = [], np.inf
    for window in windows(state.layout.case, structure, spans):
        modes = window_modes(window, window.structure.inline_plane(), UP_TO, every_span=False)
        found += modes.frequencies[np.isin(modes.shares(window.spans).argmax(axis=1), window.core)].tolist()
        limit = min(limit, modes.limit)
    lowest = np.sort(found)[:count]
    if len(lowest) < count or lowest[-1] > limit:
        sys.exit(f"The windows hold fewer than {count} modes below their limit. Ask for fewer.")
    return lowest


def their_beam(nodes, section, materials, masses):
    """A beam in tension on a spring at each node that has a material. Returns nothing: OpenSees holds one model."""
    count = len(nodes)
    for i, kp in enumerate(nodes.tolist(), 1):
        ops.node(i, kp, 0.0, "-mass", 0.0, masses[i - 1], 0.0)
        if materials[i - 1]:
            ops.node(count + i, kp, 0.0)
            ops.fix(count + i, 1, 1, 1)
            ops.element("zeroLength", count + i, count + i, i, "-mat", materials[i - 1], "-dir", 2)
    ops.fix(1, 1, 0, 1)
    ops.fix(count, 0, 0, 1)
    ops.geomTransf("PDelta", 1)
    for i in range(1, count):
        ops.element("elasticBeamColumn", i, i, i + 1, section.axial_stiffness, 1.0, section.bending_stiffness, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(count, section.phase.effective_axial_force, 0.0, 0.0)
    for setting, *values in (
        (ops.system, "BandSPD"),
        (ops.numberer, "Plain"),
        (ops.constraints, "Plain"),
        (ops.test, "NormDispIncr", 1e-6, 200),
        (ops.algorithm, "Newton"),
        (ops.integrator, "LoadControl", 1.0),
        (ops.analysis, "Static"),
    ):
        setting(*values)


def start_model():
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)


def their_statics(nodes, bed, section, stiffness):
    """No-tension springs, raised so that all are compressed at the start. Returns the time and the gap at each node."""
    start_model()
    widths, raised, count = to_nodes(np.diff(nodes)), bed - bed.min() + 0.01, len(nodes)
    for i in range(count):
        ops.uniaxialMaterial("ENT", count + i + 1, stiffness * widths[i])
        ops.uniaxialMaterial("InitStrainMaterial", i + 1, count + i + 1, -raised[i])
    their_beam(nodes, section, list(range(1, count + 1)), [0.0] * count)
    for i in range(count):
        ops.load(i + 1, 0.0, -section.submerged_weight * widths[i], 0.0)
    seconds, failed = best_time(lambda: ops.analyze(1), 1)
    if failed:
        sys.exit("OpenSees did not converge.")
    return seconds, np.array([ops.nodeDisp(i + 1, 2) for i in range(count)]) - raised


def their_frequencies(nodes, gap, section, stiffness, count):
    """Lateral springs stand where the pipe touches, with touchdown interpolated between the nodes."""
    start_model()
    low, high = np.minimum(gap[:-1], gap[1:]), np.maximum(gap[:-1], gap[1:])
    resting = np.clip(-low / np.maximum(high - low, 1e-12), 0, 1)
    near = np.where(gap[:-1] < gap[1:], 1 - resting / 2, resting / 2) * resting * np.diff(nodes)
    springs = stiffness * (np.append(near, 0) + np.append(0, resting * np.diff(nodes) - near))
    for i in np.flatnonzero(springs).tolist():
        ops.uniaxialMaterial("Elastic", i + 1, springs[i])
    masses = section.vibrating_mass(gap) * to_nodes(np.diff(nodes))
    their_beam(nodes, section, [i + 1 if spring else 0 for i, spring in enumerate(springs)], masses.tolist())
    ops.analyze(1)
    seconds, values = best_time(lambda: ops.eigen("-genBandArpack", count), 1)
    return seconds, np.sqrt(values) / (2 * np.pi)


def main(length_km=5.0, count=188):
    case = load(route_tables(1, SPACING), rough_bed(length_km * 1e3))
    section, count = case.section(case.phases[0]), int(count)
    soil = case.soils[0].springs(section)
    state = our_statics(case)
    model, statics = state.layout, state.statics
    ours_modal, ours = best_time(lambda: our_frequencies(state, count))
    bed = case.route.seabed(model.nodes) - model.datum
    ours_static = theirs_static = np.inf
    # In turns, so that a slow spell of the machine falls on both.
    for _ in range(5):
        ours_static = min(ours_static, best_time(lambda: our_statics(case), 5)[0])
        seconds, gap = their_statics(model.nodes, bed, section, soil.static)
        theirs_static = min(theirs_static, seconds)
    theirs_modal, theirs = their_frequencies(model.nodes, gap, section, soil.lateral, count)
    print(f"{length_km:g} km, {len(model.nodes) - 1:,} elements, {count} in-line modes")
    for name, our_time, their_time in (
        ("statics", ours_static, theirs_static),
        ("statics and modes", ours_static + ours_modal, theirs_static + theirs_modal),
    ):
        print(
            f"{name}: pipespan {our_time:.3f} s, OpenSees {their_time:.2f} s, {their_time / our_time:.0f} times faster"
        )
    print(f"largest difference in the pipe's level: {np.abs(statics.shape[:, 0] - bed - gap).max() * 1e3:.2f} mm")
    difference = np.abs(ours / theirs - 1)
    print(f"difference in frequency: {difference.max():.2%} at most, {difference.mean():.2%} on average")


if __name__ == "__main__":
    with threadpool_limits(1):
        main(*map(float, sys.argv[1:]))
