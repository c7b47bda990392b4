"""A beam that buckles sideways on a flat bed, followed through its snap."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

from pipespan.fem.history import laid
from pipespan.fem.snap import Friction, follow
from pipespan.fem.springs import Springs
from pipespan.fem.statics import Beam, solve_statics
from pipespan.fem.sway import laid_in_plan

EI, EA, WEIGHT, MU = 4.5e7, 3.5e9, 1000.0, 0.5


def heated(forces, length=600.0, size=5.0, offset=0.3, at=0.5, radius=np.inf, fineness=1.0):
    """The history after each restrained force in turn, with an offset 50 m long or on a curve."""
    nodes = np.linspace(0.0, length, round(length / size) + 1)
    beam, springs = Beam(nodes, EI, EA), Springs(nodes, 1e6)
    heading = -offset * np.pi / 50 * np.sin(2 * np.pi * np.clip((nodes - at * length) / 50, -0.5, 0.5))
    bent = np.full(len(nodes) - 1, 1 / radius)
    history = laid(solve_statics(beam, springs, WEIGHT, 0.0), free_ends=False)
    sway = laid_in_plan(np.diff(heading) / beam.lengths + bent, bent)
    friction = Friction(np.full((2, len(springs.level)), MU), np.array([5e-4, 5e-3]), np.zeros(2))
    for force in forces:
        history = follow(history, sway, springs, friction, WEIGHT, 0 * bent + force, 0.4, fineness)
        sway = history.sway
    return history


def moment(history):
    return np.abs(history.sway.moment(history.statics.beam, history.statics.force)).max()


@cache
def usual():
    return heated([-1.5e6], size=2.5)


def test_force_and_moment_are_within_five_percent_of_hobbs_mode_3():
    # Hobbs (1984), mode 3 of an endless pipe: k1 = 34.06, k2 = 1.668e-4, k3 = 1.294, k5 = 0.1434.
    def restrained(span):
        feed = np.sqrt(1 + 1.668e-4 * EA * MU * WEIGHT * span**5 / EI**2) - 1
        return 34.06 * EI / span**2 + 1.294 * MU * WEIGHT * span * feed

    span = brentq(lambda span: restrained(span) - 1.4e6, 60, 200)
    history = heated([-1.4e6], length=5000.0, offset=0.2)
    assert -history.statics.force.max() == pytest.approx(34.06 * EI / span**2, rel=0.05)
    assert moment(history) == pytest.approx(0.1434 * MU * WEIGHT * span**2, rel=0.05)


@settings(max_examples=2)
@given(offset=st.floats(0.15, 0.5), at=st.floats(0.3, 0.45))
def test_a_mirrored_imperfection_gives_a_mirrored_answer(offset, at):
    one, other = heated([-1.3e6], 400.0, offset=offset, at=at), heated([-1.3e6], 400.0, offset=-offset, at=1 - at)
    assert one.sway.shape[:, 0].max() > 0.5
    assert other.sway.shape[::-1, 0] == pytest.approx(-one.sway.shape[:, 0], abs=1e-3)


@pytest.mark.parametrize("finer", [{"size": 1.25}, {"size": 2.5, "fineness": 2.0}])
def test_halving_the_mesh_or_the_steps_moves_the_moment_by_under_two_percent(finer):
    assert moment(heated([-1.5e6], **finer)) == pytest.approx(moment(usual()), rel=0.02)


def test_friction_keeps_part_of_the_buckle_after_a_shutdown_and_leaves_tension_beside_it():
    cold = heated([-1.5e6, 0.0])
    assert 0.1 < cold.sway.shape[:, 0].max() < 0.8 * usual().sway.shape[:, 0].max()
    assert cold.statics.force.max() > 0


def test_a_perfectly_straight_beam_does_not_stay_straight_beyond_its_critical_force():
    # On springs of k = mu w / 5 mm, the critical force is 2 sqrt(k EI) = 4.24 MN.
    assert np.abs(heated([-4.0e6], 200.0, offset=0.0).sway.shape).max() < 1e-6
    assert heated([-4.5e6], 200.0, offset=0.0).statics.force.min() > -2e6


def test_friction_holds_a_curve_until_the_force_over_the_radius_passes_it():
    # S / R = mu w at 500 kN. Below that the pipe moves by its share of the 5 mm, and keeps the moment EI / R.
    # Friction acts at the nodes, 5 m apart, which adds q L^2 / 12 there.
    held = heated([250e3], offset=0.0, radius=1000.0)
    assert held.sway.shape[60, 0] == pytest.approx(held.statics.force[60] / 1000 / (MU * WEIGHT) * 5e-3, rel=0.01)
    assert held.sway.moment(held.statics.beam, held.statics.force)[120] == pytest.approx(EI / 1000, abs=250 * 5**2 / 10)
    assert heated([900e3], offset=0.0, radius=1000.0).statics.force[60] == pytest.approx(500e3, rel=0.03)
