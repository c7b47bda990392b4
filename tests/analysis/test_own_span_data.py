"""What a single span may give for itself: its ends, its force, and frequencies from elsewhere."""

import numpy as np
import pytest
from cases import METOCEAN, make_case, operation, span

from pipespan.analysis.phases import assess_phases
from pipespan.errors import InputError
from pipespan.export.document.phases import span_entry


def solved(*spans, **tables):
    return assess_phases(make_case(spans=list(spans), **{"metocean": METOCEAN} | tables))["operation"].spans


def figures(one):
    return one.fe.inline_frequencies[0], one.fe.crossflow_frequencies[0], one.fe.moment_max


def test_buried_ends_are_bonded_shoulders():
    bonded = solved(span(40), analysis={"shoulders": "bonded", "added_mass_coefficient": 1.0})[0]
    buried = solved(span(40, ends="buried"), analysis={"added_mass_coefficient": 1.0})[0]
    assert figures(buried) == pytest.approx(figures(bonded), rel=1e-4)


@pytest.mark.parametrize("held", ["pinned", "fixed", "buried"])
def test_span_with_unlike_ends_is_the_same_either_way_round(held):
    first, last = solved(span(25, condition_start=held), span(25, 900, condition_end=held))
    assert figures(first) == pytest.approx(figures(last), rel=1e-4)
    assert first.fe.checks["stress"].verdict == "pass"


def test_own_force_holds_in_its_span_alone():
    """f = (pi / 2 L^2) sqrt(EI / m) sqrt(1 + S L^2 / (pi^2 EI)) for a pinned beam."""
    phase = assess_phases(
        make_case(spans=[span(20, ends="pinned"), span(20, 500, ends="pinned", effective_axial_force="-600 kN")])
    )["operation"]
    slack, pressed = phase.spans
    factor = np.sqrt(1 - 600e3 * 20**2 / (np.pi**2 * phase.bending_stiffness))
    assert [one.effective_axial_force for one in phase.spans] == [0, -600e3]
    for method in ("fe", "dnv"):
        ours, theirs = (getattr(one, method).inline_frequencies[0] for one in (pressed, slack))
        assert ours / theirs == pytest.approx(factor, rel=1e-4)


def test_own_force_is_held_against_sag():
    own = solved(span(40, effective_axial_force="-200 kN"), phases=operation(effective_axial_force=None))[0]
    same = solved(span(40), phases=operation(effective_axial_force="-200 kN"))[0]
    assert figures(own) == pytest.approx(figures(same), rel=2e-3)


def test_frequencies_that_are_those_of_fe_give_its_checks():
    fe = solved(span(30))[0].fe
    keys = {
        "inline_frequencies": f"{fe.inline_frequencies[0]!r} Hz",
        "crossflow_frequencies": [f"{frequency!r} Hz" for frequency in fe.crossflow_frequencies[:2]],
    }
    given = solved(span(30, **keys))[0].given
    assert [c.utilisation for c in given.checks.values()] == pytest.approx([c.utilisation for c in fe.checks.values()])


@pytest.mark.parametrize(
    ("length", "frequency", "choice", "verdict"),
    [
        (15, "0.5 Hz", None, "not assessed"),
        (15, "0.5 Hz", "fe", "pass"),
        (15, "0.5 Hz", "given", "fail"),
        (32, "4 Hz", None, "fail"),
        (32, "4 Hz", "given", "pass"),
    ],
)
def test_given_frequencies_set_the_verdict_only_if_the_case_says_so(length, frequency, choice, verdict):
    keys = {"inline_frequencies": frequency, "crossflow_frequencies": frequency, "inline_unit_stresses": "600 MPa"}
    entry = span_entry(solved(span(length, **keys), analysis={"verdict_from": choice} if choice else None)[0])
    assert (entry["verdict"], entry["verdict_from"]) == (verdict, choice or "fe")
    assert entry["given"]["inline_unit_stress_Pa"][0] == pytest.approx(600e6)
    assert any("verdict rests on" in note for note in entry["notes"])


def test_given_frequencies_do_not_outlast_a_new_support():
    found = solved(span(32, inline_frequencies="1 Hz"), supports=[{"kp": "16 m", "lift": "50 mm"}])[0]
    assert found.given is None


def test_survey_columns_give_the_same_as_the_case():
    table = (
        "ID,KP start (m),KP end (m),Gap (m),Start condition,End condition,Effective axial force (kN),"
        "In-line frequency (Hz),CF frequency (Hz),IL unit stress (MPa)\n"
        "A,0,20,0.6,Fixed,seabed,-150,1.5,1.75,500\nB,130,100,0.6,buried,,,,,\n"
    )
    first = {"condition_start": "fixed", "condition_end": "seabed", "effective_axial_force": "-150 kN"}
    first |= {"inline_frequencies": "1.5 Hz", "crossflow_frequencies": "1.75 Hz", "inline_unit_stresses": "500 MPa"}
    written = make_case(spans=[span(20, id="A", **first), span(30, 100, id="B", condition_end="buried")])
    assert make_case({"s.csv": table}, survey={"file": "s.csv"}).spans == written.spans


@pytest.mark.parametrize(
    ("cells", "ends"),
    [
        (("pinned", "clamped"), ("pinned", "fixed")),
        (("Pinned-Fixed", "Fixed/Fixed"), ("pinned", "fixed")),
        (("good", "fair"), None),
    ],
)
def test_lone_column_of_end_conditions_holds_for_both_if_it_names_any(cells, ends):
    table = "KP (m),Length (m),Gap (m),End condition\n0,20,0.6,{}\n100,20,0.6,{}\n".format(*cells)
    found = [one.conditions for one in make_case({"s.csv": table}, survey={"file": "s.csv"}).spans]
    assert found == [(end, end) for end in ends or ("seabed", "seabed")]


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"spans": [span(9, inline_frequencies=["2 Hz", "1 Hz"])]}, "not in order"),
        ({"spans": [span(9, crossflow_unit_stresses="500 MPa")]}, "one stress for each"),
        ({"spans": [span(9)], "analysis": {"verdict_from": "given"}}, "no span gives frequencies"),
    ],
)
def test_given_modes_that_do_not_fit_are_refused(tables, message):
    with pytest.raises(InputError, match=message):
        make_case(**tables)


@pytest.mark.parametrize(
    ("header", "cells", "field"),
    [
        ("End condition", ("pinned", "partial"), "condition_end"),
        ("Measured frequency (Hz)", (1, 2), "inline_frequency"),
    ],
)
def test_what_a_survey_says_of_a_span_is_in_doubt_until_it_is_read_or_left_out(header, cells, field):
    files = {"s.csv": "KP (m),Length (m),Gap (m),{}\n0,20,0.6,{}\n100,20,0.6,{}\n".format(header, *cells)}
    (doubt,) = make_case(files, survey={"file": "s.csv"}).provenance.doubts
    assert header in doubt and field in doubt
    assert not make_case(files, survey={"file": "s.csv", "columns": {field: ""}}).provenance.doubts
