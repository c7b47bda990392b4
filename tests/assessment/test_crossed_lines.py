"""The load that supports put on a line which they lie on."""

import pytest
from cases import ROOT, command, make_case

import pipespan
from pipespan.analysis.foundations import assess_with_foundations
from pipespan.parallel import SERIAL

SAND = {"type": "dense sand", "youngs_modulus": "50 MPa"}
SLAB = {"foundations": [{"name": "slab", "length": "4 m", "width": "2 m"}]}


def solved(support, line=None, **tables):
    case = make_case(
        soil=SAND,
        route={"kp_start": "0 m", "kp_end": "160 m"},
        supports=[{"kp": "80 m", "height": "0.7 m", **support}],
        crossed=[{"kp": "80 m", "outer_diameter": "0.3 m", **(line or {})}],
        **tables,
    )
    phases, foundations = assess_with_foundations(case, SERIAL)
    return phases["operation"], foundations


def test_a_mattress_on_a_line_puts_its_reaction_on_it(tmp_path):
    path = ROOT / "tests" / "data" / "wrong-passes" / "mattress-on-line.toml"
    _, printed = command("run", path, "--output", tmp_path, "--no-report")
    results = pipespan.read_results(tmp_path / "results.json")
    for phase in results["phases"].values():
        assert phase["crossed"][0]["load_N"] == phase["supports"][0]["reaction_N"] > 40e3
    assert results["verdict"] != "pass"
    assert "allowed_load" in printed


@pytest.mark.parametrize(
    ("line", "verdict"),
    [
        ({"allowed_load": "500 kN"}, "pass"),
        ({"allowed_load": "5 kN"}, "fail"),
        ({"allowed_load": "5 kN", "embedment": "1 m"}, "not assessed"),
    ],
)
def test_the_load_is_checked_against_what_the_line_may_carry(line, verdict):
    assert solved({"width": "3 m"}, line)[0].crossed[0].checks["load"].verdict == verdict


@pytest.mark.parametrize("support", [{"width": "3 m", "bridges": True}, {"kp": "80.7 m", "width": "1 m"}])
def test_a_bridge_and_a_support_beside_the_line_put_no_load_on_it(support):
    (line,) = solved(support)[0].crossed
    assert (line.load, list(line.checks), line.verdict) == (0, ["clearance"], "pass")


def test_a_slab_that_reaches_over_the_line_adds_its_own_weight():
    phase, foundations = solved({"kp": "80.7 m", "foundation": "slab"}, **SLAB)
    weight = 4 * 2 * 0.7 * (2400 - 1025) * 9.81
    assert phase.crossed[0].load == pytest.approx(foundations.supports[0].as_laid.reaction + weight)


def test_a_slab_that_bridges_the_line_does_not_bear_there():
    _, foundations = solved({"foundation": "slab", "bridges": True}, **SLAB)
    assert foundations.supports[0].settlement_check.value("B") == pytest.approx(1.7)


@pytest.mark.parametrize(("angle", "loaded"), [("90 deg", False), ("30 deg", True), ("150 deg", True)])
def test_an_oblique_line_runs_under_the_end_of_a_long_support(angle, loaded):
    """At 30 degrees the line is 3 m further on when it is 1.7 m off the pipe's axis."""
    phase = solved({"kp": "83 m", "width": "2 m", "length": "8 m"}, {"angle": angle})[0]
    assert phase.crossed[0].load == pytest.approx(phase.supports[0].reaction * loaded)
