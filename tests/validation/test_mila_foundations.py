"""models/mila-crossing.toml against Zamani (ITS Surabaya), with its settlements corrected."""

import json

import numpy as np
import pytest
from cases import MODELS

import pipespan
from pipespan.assessment.foundations.checks import demands
from pipespan.assessment.foundations.footing import Footing, Forces
from pipespan.export.json_file import write_json
from pipespan.hydro.waves import airy_wave

# The thesis's loads on its supports of 1.2, 0.6, 0.45 and 0.15 m.
VERTICAL = np.array([123.63, 93.33, 99.39, 53.13]) * 1e3
HORIZONTAL = np.array([28.27, 20.30, 20.47, 11.59]) * 1e3


@pytest.fixture(scope="module")
def case():
    return pipespan.load_case(MODELS / "mila-crossing.toml")


@pytest.fixture(scope="module")
def footing(case):
    return Footing(case.foundations["sleeper"], case.soils[0])


@pytest.fixture(scope="module")
def written(mila, tmp_path_factory):
    path = tmp_path_factory.mktemp("mila") / "results.json"
    write_json(mila, path)
    return json.loads(path.read_text(encoding="utf-8"))


def test_volumes(footing):
    volumes = [footing.kind.volume(height) for height in (1.2, 0.6, 0.45, 0.15)]
    assert volumes == pytest.approx([7.802, 6.005, 5.556, 2.576], abs=1e-3)


def test_sliding_and_bearing_under_the_published_central_loads(case, footing):
    found = demands(case, footing, case.phase("operation"), Forces(VERTICAL, VERTICAL, HORIZONTAL, 0 * VERTICAL))
    (pushed, grip), (pressed, capacity) = found["sliding"], found["bearing"]
    assert 1.2 * grip / pushed == pytest.approx([1.31, 1.38, 1.46, 1.38], abs=0.01)
    assert capacity == pytest.approx(27.58e3, abs=10)
    assert 3 * capacity / pressed == pytest.approx([3.77, 4.99, 4.69, 8.77], abs=0.015)


def test_corrected_settlements(footing):
    assert footing.influence == pytest.approx(0.784, abs=5e-4)
    # The published values take Ip to three figures.
    immediate = footing.immediate(VERTICAL) * 0.784 / footing.influence
    assert immediate * 1e3 == pytest.approx([26.34, 19.88, 21.17, 11.32], abs=0.01)
    assert footing.consolidation(VERTICAL) * 1e3 == pytest.approx([147.33, 125.90, 130.55, 88.37], rel=1e-3)


def test_wave_velocity_at_the_bed(case):
    heights, periods = zip(*(case.metocean[0].states[years].design_wave for years in (1, 100)), strict=True)
    assert airy_wave(heights, periods, 22.23).at(0.0).velocity(0.0) == pytest.approx([0.064, 0.781], abs=1e-3)


def test_a_reader_can_redo_each_settlement_from_the_reported_load(written):
    for support in written["phases"]["operation"]["supports"]:
        load = support["vertical_load_N"]
        immediate = load / 5.988 * (1 - 0.45**2) * 0.784 / 0.49e6
        consolidation = 0.976 / 4.05 * np.log10(1 + load / (3.318 * 6.488) / 1859)
        assert support["settlement_immediate_m"] == pytest.approx(immediate, rel=1e-3)
        assert support["settlement_consolidation_m"] == pytest.approx(consolidation, rel=1e-5)


def test_the_load_is_the_weight_and_the_greatest_reaction(written):
    tallest = [phase["supports"][2] for phase in written["phases"].values()]
    weight = 7.802 * (2400 - 1025) * 9.81
    assert tallest[1]["vertical_load_N"] == pytest.approx(weight + max(s["reaction_N"] for s in tallest), rel=1e-4)
    assert [s["equal_share_N"] for s in tallest] == pytest.approx([11 * 2922.4, 11 * 2494.0], rel=1e-3)


def test_the_clearance_over_the_cable_is_near_the_published_one(written):
    # The thesis leaves out the pipe's bending, which is slight over the cable.
    assert written["phases"]["operation"]["crossed"][1]["clearance_m"] == pytest.approx(0.355, abs=0.015)
