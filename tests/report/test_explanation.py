"""`pipespan explain`, and the same in the report."""

import math
import re
from dataclasses import replace

import numpy as np
import pint
import pytest
from cases import BASE, METOCEAN, command, make_case, operation, profile, span, write_case

import pipespan
from pipespan.analysis.bridge import Bridges
from pipespan.api import analyse_phases
from pipespan.mechanics.idealised import Cause
from pipespan.parallel import SERIAL
from pipespan.report.blocks import Calculation, Table, Text
from pipespan.report.explanation import explanation, sheets
from pipespan.report.explanation.working import calculations
from pipespan.report.html.mathematics import typeset
from pipespan.report.sections import span_sheets

HOT = [
    {"name": "installation", "effective_axial_force": "150 kN"},
    *operation(effective_axial_force=None, temperature="18 degC"),
]
WET = {"kind": "concrete", "thickness": "40 mm", "density": "2400 kg/m^3", "compressive_strength": "40 MPa"}
PIGGYBACK = {"outer_diameter": "100 mm", "mass": "20 kg/m", "gap": "30 mm"}
LINE = re.compile(r"  (\w+) +(-?[\d.,e+-]+|none) (.{13})(.*?)(?:= (.*))?$")
FUNCTIONS = {"pi": math.pi, "sqrt": math.sqrt, "ln": math.log, "log10": math.log10, "sin": math.sin, "max": max}


def in_si(number, unit):
    """By pint's units, which the printing does not use."""
    for printed, known in {"²": "^2", "³": "^3", "⁴": "^4", " ": "*", "°F": "delta_degF", "lb/": "pound/"}.items():
        unit = unit.strip().replace(printed, known)
    value = math.nan if number == "none" else float(number.replace(",", ""))
    return pint.get_application_registry().Quantity(value, unit).to_base_units().magnitude


def redone(printed):
    """Each printed value, and what its printed formula gives from the values that have no formula."""
    shown, worked = {}, {}
    for symbol, number, unit, _, formula in (
        found.groups() for found in map(LINE.match, printed.splitlines()) if found
    ):
        shown[symbol] = worked[symbol] = in_si(number, unit)
        if formula and number != "none":
            python = re.sub(r"(?<=[\w)]) (?=[\w(])", "*", formula).replace("^", "**")
            worked[symbol] = eval(python, {"__builtins__": {}}, FUNCTIONS | worked)
    return shown, worked


def hollow(length=26.0):
    kp = np.array([0, 70, 70.5, 69.5 + length, 70 + length, 140 + length])
    return {"route": {"profile": "profile.csv"}, "files": profile(kp, 60 + np.array([0, 0, 1, 1, 0, 0]))}


def bridge_of(index=0, **tables):
    results = analyse_phases(make_case(**tables), SERIAL)
    phase = results.phases["operation"]
    found = phase.spans[index] if index is not None else max(phase.spans, key=lambda one: one.length)
    return found, Bridges(results).of(phase, found)


def after(bridge, cause):
    return next(step.frequencies for step in bridge.steps if step.cause == cause and not step.by_formula)


def lowest(found):
    return found.inline_frequencies[0], found.crossflow_frequencies[0]


@pytest.mark.parametrize(
    "tables",
    [
        {"spans": [span(30, gap=0.2)], "phases": HOT, "metocean": METOCEAN},
        {"spans": [span(30, gap=0.2)], "phases": HOT, "metocean": METOCEAN, "report": {"units": "us"}},
        {
            "spans": [span(7)],
            "soil": {"type": "very soft clay"},
            "pipe": BASE["pipe"] | {"coatings": []},
            "phases": operation(content_density="900 kg/m^3"),
        },
        {"spans": [span(56, ends="pinned")], "phases": operation(effective_axial_force="-100 kN")},
        {
            "spans": [span(25, ends="fixed")],
            "pipe": BASE["pipe"] | {"coatings": [WET | {"water_absorption": 0.04}], "piggyback": PIGGYBACK},
        },
        hollow() | {"report": {"units": "us"}},
    ],
    ids=["si", "us", "short and bare", "second mode", "piggyback", "route"],
)
def test_the_printed_values_alone_give_the_printed_frequency(tmp_path, tables):
    path = write_case(tmp_path, **tables)
    code, printed = command("explain", path)
    shown, worked = redone(printed)
    assert code == 0
    assert worked == pytest.approx(shown, rel=3e-4, nan_ok=True)
    start = re.search(r"^The closed form +([\d.]+) +([\d.]+)", printed, re.MULTILINE).groups()
    by_hand = worked["f_IL"], worked.get("f_CF_2", worked["f_CF"])
    assert by_hand == pytest.approx(tuple(map(float, start)), rel=5e-4)
    assert ("f_CF_2" in shown) == ('"pinned"' in path.read_text())


def test_every_formula_is_set_as_mathematics():
    results = analyse_phases(make_case(spans=[span(30, gap=0.2)], phases=HOT, metocean=METOCEAN), SERIAL)
    parts = calculations(results.case, results.phases["operation"].spans[0])
    lines = [typeset(one.equation) for part in parts for one in part.derived]
    assert len(lines) > 40
    assert all(line.startswith("<math") and line.count("<math") == 1 for line in lines)


def test_the_exact_beam_of_a_pinned_span_is_the_textbooks():
    found, bridge = bridge_of(spans=[span(20, ends="pinned")], phases=operation(effective_axial_force="-300 kN"))
    stiffness, mass = found.dnv.working.section.bending_stiffness, found.dnv.working.mass
    # Blevins: f = pi / 2 sqrt(EI / (m L^4)) sqrt(1 + S L^2 / (pi^2 EI)).
    exact = math.pi / 2 * math.sqrt(stiffness / (mass * 20**4) * (1 - 300e3 * 20**2 / (math.pi**2 * stiffness)))
    assert after(bridge, Cause.FIT) == pytest.approx((exact, exact), rel=1e-4)


def test_each_step_is_what_a_case_of_that_model_gives():
    spans = [span(34, id="A"), span(20, 38, id="B")]
    found, bridge = bridge_of(spans=spans, phases=HOT)
    held = operation(effective_axial_force=f"{found.closed_form_force} N")

    def run(**tables):
        return lowest(analyse_phases(make_case(spans=spans[:1], **tables), SERIAL).phases["operation"].spans[0].fe)

    # Sag does not stiffen the in-line mode.
    assert after(bridge, Cause.FIT)[0] == pytest.approx(run(phases=held, analysis={"shoulders": "bonded"})[0])
    assert after(bridge, Cause.SHOULDERS)[0] == pytest.approx(run(phases=held)[0])
    assert after(bridge, Cause.SAG) == pytest.approx(run(phases=HOT))
    assert [step.cause for step in bridge.steps[1:]] == [
        Cause.FIT,
        Cause.SHOULDERS,
        Cause.FORCE,
        Cause.SAG,
        Cause.NEIGHBOURS,
    ]


@pytest.mark.parametrize(
    ("tables", "causes"),
    [
        ({"spans": [span(40)], "supports": [{"kp": "17 m", "lift": "20 mm"}]}, {Cause.SUPPORTS}),
        ({"spans": [span(30, level_start="-60 m", level_end="-60.4 m")]}, {Cause.LEVELS}),
        (
            {"spans": [span(30)], "loads": [{"kp": "15 m", "mass": "2000 kg", "submerged_weight": "15 kN"}]},
            {Cause.SECTIONS},
        ),
        (
            {"spans": [span(30)], "sections": [{"kp_start": "10 m", "kp_end": "20 m", "coatings": [WET]}]},
            {Cause.SECTIONS},
        ),
        (
            {"spans": [span(30)], "soil": [{"type": "stiff clay", "kp_end": "15 m"}, {"type": "dense sand"}]},
            {Cause.SOILS},
        ),
        ({"spans": [span(30)], "analysis": {"closed_form_ends": "pinned"}}, {Cause.ENDS}),
        (hollow(40) | {"soil": {"type": "dense sand"}}, {Cause.SHOULDERS}),
        (hollow(50) | {"supports": [{"kp": "97 m", "height": "1 m"}]}, {Cause.PIVOTS, Cause.NEIGHBOURS}),
    ],
)
def test_the_steps_add_up_to_the_results_with_nothing_left_over(tables, causes):
    found, bridge = bridge_of(None, **tables)
    changes = np.array([step.changes for step in bridge.steps], dtype=float)
    assert lowest(found.dnv) + changes.sum(axis=0) == pytest.approx(lowest(found.fe), rel=1e-9)
    assert causes <= {step.cause for step in bridge.steps if max(map(abs, step.changes)) > 1e-4}
    assert None not in [step.cause for step in bridge.steps]


def test_the_bridge_of_a_crossing_stands_on_its_settled_supports(mila):
    phase = mila.phases["operation"]
    bridge = Bridges(mila).of(phase, phase.spans_worst_first()[0])
    assert [step.cause for step in bridge.steps[2:]] == [Cause.PLACE, Cause.SAG, Cause.PIVOTS, Cause.NEIGHBOURS]


def test_what_no_step_explains_is_owned_up_to(survey):
    phase = survey.phases["operation"]
    other = replace(phase.spans[2], fe=phase.spans[3].fe)
    bridge = Bridges(survey).of(phase, other)
    assert (bridge.steps[-1].cause, bridge.steps[-1].frequencies) == (None, lowest(other.fe))


def test_the_sentence_names_the_step_that_matters():
    results = analyse_phases(make_case(spans=[span(24), span(24, 25)], soil={"type": "dense sand"}), SERIAL)
    phase = results.phases["operation"]
    texts = [block.text for block in explanation(results, phase, phase.spans[0]) if isinstance(block, Text)]
    assert any(re.match(r"In-line: FE is [\d.]+ % below .* most is the neighbouring spans \(-", text) for text in texts)


def test_a_span_past_the_formulas_buckling_is_still_explained(tmp_path):
    hotter = [HOT[0], HOT[1] | {"temperature": "45 degC"}]
    code, printed = command("explain", write_case(tmp_path, spans=[span(55)], phases=hotter), "--phase", "operation")
    assert code == 0
    assert re.search(r"f_IL +none", printed)
    assert 'the first step with one is "The force, as sag relaxes it"' in printed


@pytest.mark.parametrize(
    ("tables", "words", "message"),
    [
        ({}, (), "case.toml: the case has no span to explain"),
        ({"spans": [span(9, id="FS001")]}, ("--span", "fs1"), 'has no span "fs1". Did you mean "FS001"?'),
        ({"spans": [span(9)]}, ("--phase", "test"), 'no phase "test". It has: operation.'),
        ({"route": {"profile": "profile.csv"}, "files": profile([0, 100], [60, 60])}, (), "no span forms"),
    ],
)
def test_what_cannot_be_explained_is_refused(tmp_path, tables, words, message):
    code, printed = command("explain", write_case(tmp_path, **tables), *words)
    assert code == 2
    assert message in printed


def test_the_report_explains_its_full_sheets_and_repeats_nothing(survey):
    blocks = span_sheets.section(survey).blocks
    titles = [block.title for block in blocks if isinstance(block, Calculation | Table)]
    assert titles.count("From the closed form to FE") == titles.count("Frequency") == 3
    assert titles.count("Section") == 1


def test_results_json_holds_the_working(survey, tmp_path):
    pipespan.write_results(survey, tmp_path, report=False)
    dnv = pipespan.read_results(tmp_path / "results.json")["phases"]["operation"]["spans"][2]["dnv"]
    working, beam = dnv["working"], dnv["working"]["inline"]
    stiffness, length = working["bending_stiffness_Nm2"], working["length_m"]
    beta = math.log10(beam["soil_stiffness_N_m2"] * length**4 / stiffness)
    effective = 4.73 * length / (-0.066 * beta**2 + 1.02 * beta + 0.63)
    frequency = 3.56 * math.sqrt(stiffness / working["effective_mass_kg_per_m"]) / effective**2
    assert (beam["beta"], beam["effective_length_m"], dnv["inline_Hz"][0]) == pytest.approx(
        (beta, effective, frequency)
    )


def test_the_report_of_a_long_route_gives_the_command_in_place_of_the_steps(mila, monkeypatch):
    monkeypatch.setattr(sheets, "MOST_ELEMENTS", 100)
    phase = mila.phases["operation"]
    *_, last = sheets.Explainer(mila).blocks(phase, phase.spans[3])
    assert last.text.endswith('pipespan explain CASE --span FS004 --phase "operation"')


def test_a_curve_in_plan_is_a_step_of_its_own():
    tables = hollow(30)
    bow = [{"kp": "85 m", "length": "60 m", "amplitude": "0.8 m"}]
    tables["route"] |= {"lateral_movement": True, "out_of_straightness": bow}
    found, bridge = bridge_of(None, phases=[HOT[0], HOT[1] | {"temperature": "10 degC", "pressure": "0 bar"}], **tables)
    changes = {step.cause: step.changes[0] for step in bridge.steps}
    assert abs(changes[Cause.PLAN]) > 10 * abs(changes[Cause.PLACE])
    assert changes[Cause.SAG] == pytest.approx(0, abs=1e-6)
    assert None not in changes
    assert bridge.steps[-1].frequencies == lowest(found.fe)
