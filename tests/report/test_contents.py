"""What the core sections say, for each kind of case."""

import hashlib
from dataclasses import replace

import numpy as np
import pytest
from cases import BASE, METOCEAN, make_case, operation, profile, span, write_case
from matplotlib.figure import Figure

import pipespan
from pipespan.analysis.frequency_curve import frequency_curve
from pipespan.analysis.phases import assess_phases
from pipespan.display import Display
from pipespan.report.blocks import Chart, ModePicker, Sheet, Table, Text
from pipespan.report.contents import sections
from pipespan.report.sections import frequencies, inputs, span_sheets, spans, statics, verdict
from pipespan.results.case import Results
from pipespan.results.findings import Findings

CROSSING = {
    "files": profile([0, 300], [60, 60]),
    "route": {"profile": "profile.csv"},
    "supports": [{"id": "S1", "kp": "143 m", "height": "0.4 m"}, {"id": "S2", "kp": "157 m", "height": "0.4 m"}],
    "crossed": [{"id": "cable", "kp": "150 m", "outer_diameter": "0.3 m"}],
    "metocean": METOCEAN,
}
BUCKLING = operation(effective_axial_force="-3000 kN")
KINDS = {
    "no metocean": ({"spans": [span(20)]}, "no metocean data"),
    "a buckled span": ({"spans": [span(70), span(8, 900)], "phases": BUCKLING, "metocean": METOCEAN}, "buckles"),
    "a floating pipe": (
        {"spans": [span(20)], "pipe": BASE["pipe"] | {"coatings": [], "wall_thickness": "7 mm"}},
        "floats",
    ),
    "a flat route": ({"files": profile([0, 200], [60, 60]), "route": {"profile": "profile.csv"}}, "no span forms"),
    "a crossing in US units": (CROSSING | {"report": {"units": "us"}}, "too close to the crossed line"),
    "no spans": ({"metocean": METOCEAN}, "The case did not ask for: free spans"),
}


def solved(**tables):
    """The phases alone, which is all that the core sections need."""
    case = make_case(**tables)
    return Results(case, assess_phases(case))


def of_kind(kind, *parts):
    return [block for part in parts for block in part.blocks if isinstance(block, kind)]


def said(*parts):
    return "\n".join(text.text for text in of_kind(Text, *parts))


def drawn(chart, units="si"):
    figure = Figure()
    chart.draw(figure, Display(units))
    return figure.axes


def curve(axes, label):
    return next(line for line in axes.lines if line.get_label() == label).get_xydata()


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_case_opens_with_its_verdict_and_the_cause(kind):
    tables, cause = KINDS[kind]
    results = solved(**tables)
    parts = sections(results)
    assert parts[0].blocks[0] == Text(f"Verdict: {results.verdict}", results.verdict)
    assert cause in said(parts[0])
    assert ("none calls for action" in said(parts[0])) <= (results.verdict == "pass")
    assert all(len(row) == len(table.columns) for table in of_kind(Table, *parts) for row in table.rows)
    assert all(drawn(chart, results.case.units) for chart in of_kind(Chart, *parts))


def test_the_first_table_names_the_span_that_governs(survey):
    row = of_kind(Table, verdict.section(survey))[0].rows[0]
    assert row[:3] == ["operation", "Span [red]", 500.0]


def test_a_designs_verdict_is_not_taken_for_that_of_the_case_file(survey):
    assert "not for the case file" not in said(verdict.section(survey))
    assert "not for the case file" in said(verdict.section(replace(survey, support_design=Findings())))


def test_the_first_sheet_holds_the_worst_spans_own_checks(survey):
    checks = survey.phases["operation"].span("[red]").fe.checks.values()
    sheet = of_kind(Sheet, span_sheets.section(survey))[0]
    assert all(shown is used for shown, used in zip(sheet.checks, checks, strict=True))


def test_a_long_list_is_cut_after_its_worst_and_says_so(survey):
    phase = survey.phases["operation"]
    many = (phase.span("<b>"),) * 3000 + tuple(replace(phase.span("[red]"), id=f"F{n}", gap=1 + n) for n in range(100))
    results = replace(survey, phases={"operation": replace(phase, spans=many)})
    overview, sheets = spans.section(results), span_sheets.section(results)
    assert [row[0] for row in of_kind(Table, overview)[0].rows] == [f"F{n}" for n in range(100)] + ["<b>"] * 300
    assert [span.id for _, span in of_kind(ModePicker, overview)[0].spans[99:101]] == ["F99", "<b>"]
    assert "400 of 3,100 spans are shown" in said(overview)
    assert (len(of_kind(Chart, sheets)), len(of_kind(Sheet, sheets))) == (6, 66)
    assert "the worst 60 of 94 others" in said(sheets)


def test_a_span_with_no_number_is_still_on_the_utilisation_chart():
    results = solved(**KINDS["a buckled span"][0])
    phase = results.phases["operation"]
    blank = replace(phase.spans[0].fe, checks={"x": phase.spans[0].fe.governing.formula.failed("no number")})
    phase = replace(phase, spans=(replace(phase.spans[0], fe=blank), phase.spans[1]))
    axes = drawn(of_kind(Chart, spans.section(replace(results, phases={"operation": phase})))[0])[0]
    assert curve(axes, "fail (1)").tolist() == [[0.035, pytest.approx(axes.get_ylim()[1], rel=0.1)]]


def test_the_moment_that_is_drawn_reaches_the_largest_of_a_long_route():
    kp = np.arange(0.0, 1501.0, 5.0)
    bed = profile(kp, 60 + 0.3 * np.sin(kp / 11) * np.sin(np.pi * kp / 1500) ** 2)
    results = pipespan.analyse(make_case(files=bed, route={"profile": "profile.csv"}))
    phase = results.phases["operation"]
    points = curve(drawn(of_kind(Chart, statics.section(results))[0])[2], "operation")
    assert len(points) < len(phase.lines[0].kp) / 2
    assert np.abs(points[:, 1]).max() * 1e3 == pytest.approx(phase.route.moment_max)


def test_the_frequency_chart_shows_each_spans_own_frequency_and_limit(survey):
    long = survey.phases["operation"].span("[red]")
    inline = drawn(of_kind(Chart, frequencies.section(survey))[0])[0]
    assert curve(inline, "FE, fails").tolist() == [[52.0, long.fe.inline_frequencies[0]]]
    assert [52.0, long.fe.checks["inline_screening"].demand] in curve(inline, "Span's own limit").tolist()


def test_the_curve_passes_through_the_closed_form_results_of_like_spans(survey):
    found = survey.phases["operation"].spans
    line = frequency_curve(survey.case, "operation", found[0], np.array([one.length for one in found]))
    for row, plane in enumerate(("inline", "crossflow")):
        checks = [one.dnv.checks[f"{plane}_screening"] for one in found]
        assert line.frequency[row] == pytest.approx([check.capacity for check in checks])
        assert line.required[row] == pytest.approx([check.demand for check in checks])
    assert line.valid.tolist() == [not one.dnv.outside_limits for one in found]


def test_the_curve_of_a_pinned_span_is_that_of_a_simple_beam():
    """f = pi / (2 L^2) sqrt(EI / m); the closed form rounds pi / 2 to 1.57."""
    case = make_case(spans=[span(20, ends="pinned")])
    section, lengths = case.section(case.phases[0]), np.array([10.0, 30.0])
    line = frequency_curve(case, "operation", pipespan.analyse(case).phases["operation"].spans[0], lengths)
    exact = np.pi / 2 / lengths**2 * np.sqrt(section.bending_stiffness / section.vibrating_mass(0.6))
    assert line.frequency[0] == pytest.approx(exact, rel=1e-3)
    assert np.isnan(line.required).all()


def test_the_inputs_hold_every_key_as_written_and_the_files_hash(tmp_path):
    path = write_case(tmp_path, spans=[span(20)], metocean=METOCEAN)
    results = Results(pipespan.load_case(path), {})
    *_, written, files = of_kind(Table, inputs.section(results))
    assert list(files.rows) == [("case.toml", hashlib.sha256(path.read_bytes()).hexdigest())]
    assert dict(written.rows)["pipe.coatings[1]"] == "kind = asphalt;  thickness = 4 mm;  density = 1280 kg/m^3"
    assert sum(keys.count(" = ") for _, keys in written.rows) == len(results.case.provenance.entries)


def test_the_last_section_lists_each_default_and_marks_an_override():
    results = pipespan.analyse(make_case(spans=[span(20)], coefficients={"screening_soil_damping": 0.02}))
    last = sections(results)[-1]
    assert all(assumption.removesuffix(" (default)") in said(last) for assumption in results.assumptions)
    rows = {row[0]: row[1:3] for row in of_kind(Table, last)[0].rows}
    assert rows["screening_soil_damping"] == ("0.02", "set in the case file")


def test_only_the_damping_of_the_cases_own_soils_is_listed_unless_it_is_overridden():
    case = make_case(spans=[span(20)], soil={"type": "firm clay"}, coefficients={"loose_sand_inline_damping": [0] * 3})
    assert {one.name for one in Results(case, {}).unconfirmed if one.name.endswith("_damping")} == {
        "screening_soil_damping",
        "stiff_clay_inline_damping",
        "stiff_clay_crossflow_damping",
        "loose_sand_inline_damping",
    }
