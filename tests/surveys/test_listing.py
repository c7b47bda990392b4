"""A five-point listing is read as surveyors write it, and the model is fitted to it."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from cases import METOCEAN, ROOT, make_case, operation, profile

import pipespan
from pipespan.analysis.phases import assess_phases
from pipespan.analysis.surveys.fitting import fitted
from pipespan.assessment.low_gaps import without_low_gaps
from pipespan.errors import InputError
from pipespan.export.document import document
from pipespan.inputs.variants import reconciled
from pipespan.mechanics.tension_estimate import estimate_tension
from pipespan.report.html import write_report
from pipespan.results.check import Verdict

DIAMETER = 0.4064 + 2 * 0.054
KP = np.arange(261.0)
SERVICE = operation(effective_axial_force=None, pressure="20 bar")
OPEN, LAID = (
    [{"name": "installation"}, *SERVICE],
    [{"name": "installation", "effective_axial_force": "300 kN"}, *SERVICE],
)


def table(**columns):
    rows = (",".join("" if np.isnan(v) else f"{v:.3f}" for v in row) for row in zip(*columns.values(), strict=True))
    return "\n".join([",".join(f"{name} (m)" for name in columns), *rows])


def listed(text, phases=OPEN, listing=None, **tables):
    keys = {"file": "l.csv", **(listing or {})}
    return make_case({"l.csv": text}, listing=keys, phases=phases, allowable_span={"enabled": False}, **tables)


@cache
def surveyed(prop=None):
    """The depths of pipe and bed in operation, over three hollows, the last of which may hold a support."""
    hollows = ((50, 44), (130, 46), (210, 42))
    bed = 60 + sum(np.cos(np.pi * (KP - at) / width) ** 2 * (np.abs(KP - at) < width / 2) for at, width in hollows)
    supports = [{"kp": "210 m", "height": prop}] if prop else None
    case = make_case(profile(KP, bed), route={"profile": "profile.csv"}, phases=LAID, supports=supports)
    line = assess_phases(case, only=["operation"])["operation"].lines[0]
    noise = np.random.default_rng(0).normal(0, 0.01, (2, len(KP)))
    return noise[0] - np.interp(KP, line.kp, line.elevation), noise[1] + bed


def test_the_fit_finds_what_opensees_laid():
    """The true values are those of the OpenSees solution that the listing was made from."""
    results = pipespan.analyse(pipespan.load_case(ROOT / "tests" / "data" / "listing" / "three-hollows.toml"))
    fit, phase = document(results)["fit"], results.phases["operation"]
    assert fit["lay_tension_N"] == pytest.approx(250e3, rel=0.12)
    assert fit["assessed_tension_N"] == fit["lay_tension_min_N"] < 250e3 < fit["lay_tension_max_N"]
    assert (fit["misfit_rms_m"], fit["unexplained"]) == (pytest.approx(0.015, rel=0.1), [])
    assert [span.id for span in phase.spans] == [f"FS00{number}" for number in range(1, 8)]
    assert max(span.length for span in phase.spans) == pytest.approx(43.3, rel=0.03)
    assert min(span.fe.inline_frequencies[0] for span in phase.spans) == pytest.approx(0.500, rel=0.06)
    assert min(span.fe.crossflow_frequencies[0] for span in phase.spans) == pytest.approx(0.880, rel=0.06)
    assert phase.route.moment_max == pytest.approx(561219, rel=0.07)


def test_a_hidden_support_is_named_and_does_not_sway_the_tension(tmp_path):
    pipe, bed = surveyed("0.95 m")
    calm = [{"100-year": {"hs": "0 m", "current": "0.05 m/s"}}]
    results = pipespan.analyse(listed(table(KP=KP, BOP=pipe, Seabed=bed), metocean=calm))
    (stretch,) = results.fit.unexplained
    assert stretch.kp_start < 210 < stretch.kp_end and "hidden support" in stretch.cause
    assert results.fit.interval[0] < 300e3 < results.fit.interval[1] < 600e3
    spans = [span for span in results.phases["operation"].spans if span.length > 30]
    assert [span.verdict for span in spans] == [Verdict.PASS, Verdict.PASS, Verdict.NOT_ASSESSED]
    write_report(replace(results, phases={}), tmp_path / "report.html")
    assert "Stretches that no lay tension explains" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_declared_support_explains_it_and_a_fitted_case_fits_the_same_again():
    pipe, bed = surveyed("0.95 m")
    results = pipespan.analyse(
        listed(table(KP=KP, BOP=pipe, Seabed=bed), supports=[{"kp": "210 m", "height": "0.95 m"}])
    )
    assert (results.fit.unexplained, results.fit.misfit_rms) == ((), pytest.approx(0.01, rel=0.3))
    assert fitted(reconciled(results.case))[1].interval == results.fit.interval


def test_a_given_tension_that_does_not_fit_is_said_so_and_tried_at_the_fitted_ones():
    pipe, bed = surveyed()
    phases = [{"name": "installation", "effective_axial_force": "900 kN"}, *SERVICE]
    slow = {"current_height": "1 m", "100-year": {"hs": "0 m", "current": "0.36 m/s"}}
    results = pipespan.analyse(listed(table(KP=KP, BOP=pipe, Seabed=bed), phases, metocean=[slow]))
    fit = results.fit
    assert fit.interval[0] < 300e3 < fit.interval[1] < fit.assessed_tension == 900e3
    assert fit.misfit_rms > 2 * fit.least_misfit_rms and "does not fit" in fit.warnings[0]
    passed_alone = [span for span in results.phases["operation"].spans if span.trials]
    assert any("at a lay tension of" in span.reason for span in passed_alone if span.verdict != Verdict.PASS)


def test_a_given_tension_that_lays_a_surveyed_span_on_the_bed_earns_no_pass():
    bed = 60 + 0.8 * np.cos(np.pi * (KP - 130) / 80) ** 2 * (np.abs(KP - 130) < 40)
    taut, slack = ([{"name": "installation", "effective_axial_force": f"{kN} kN"}, *SERVICE] for kN in (1100, 0))
    slow = [{"current_height": "1 m", "100-year": {"hs": "0 m", "current": "0.36 m/s"}}]
    case = make_case(profile(KP, bed), route={"profile": "profile.csv"}, phases=taut, metocean=slow)
    true = assess_phases(case, only=["operation"])["operation"]
    pipe = -np.interp(KP, true.lines[0].kp, true.lines[0].elevation)
    found = pipespan.analyse(listed(table(KP=KP, BOP=pipe, Seabed=bed), slack, metocean=slow)).phases["operation"]
    assert (true.verdict, found.verdict) == (Verdict.FAIL, Verdict.NOT_ASSESSED)
    assert "rests where the survey saw it hang" in found.route.checks["stress"].reason


def test_the_tension_is_found_in_a_case_with_no_installation_phase():
    pipe, bed = surveyed()
    low, high = fitted(listed(table(KP=KP, BOP=pipe, Seabed=bed), SERVICE))[1].interval
    assert 200e3 < low < 300e3 < high < 600e3


def test_spans_that_point_to_different_tensions_widen_the_interval():
    rise, stretch = np.tile(2e-7 * np.sin(np.linspace(0, np.pi, 40)), 4), np.repeat(np.arange(4), 40)
    alike, apart = (
        estimate_tension(3e5, rise * np.repeat(off, 40), rise, stretch, (0, 2e6), 0.05)
        for off in (np.zeros(4), np.array([-9e4, -3e4, 3e4, 9e4]))
    )
    assert (alike.best, apart.best) == (pytest.approx(3e5), pytest.approx(3e5))
    assert apart.low < 2.1e5 < alike.low and alike.high < 3.9e5 < apart.high


def test_a_flat_listing_has_no_spans_and_says_that_it_tells_little():
    level = 60 + np.random.default_rng(1).normal(0, 0.015, (2, len(KP)))
    results = pipespan.analyse(listed(table(KP=KP, BOP=level[0], Seabed=level[1]), metocean=METOCEAN))
    assert (results.phases["operation"].spans, results.fit.assessed_tension) == ((), 0.0)
    assert "tells little" in results.fit.warnings[0]


@pytest.mark.parametrize(
    ("header", "marks", "doubted"),
    [
        ("Status", dict.fromkeys(range(100, 161), "Freespan"), True),
        ("Event", {100: "Span start", 130: "Anode", 160: "Span end"}, True),
        ("Span height (m)", dict.fromkeys(range(100, 161), "0.30"), True),
        ("Span height (m)", dict.fromkeys(range(100, 161), "0.00"), False),
        ("Freespan", dict.fromkeys(range(100, 103), "Y"), False),
    ],
)
def test_a_span_that_the_listing_marks_and_its_levels_miss_is_a_doubt(header, marks, doubted):
    """The expected stretch is that between the unmarked rows on either side. A span of 3 m can do no harm."""
    rows = "".join(f"{kp},60.0,60.0,{marks.get(kp, '')}\n" for kp in range(261))
    route = listed(f"KP (m),BOP (m),Seabed (m),{header}\n{rows}", metocean=METOCEAN).route
    assert [(*one[:2], "hangs free" in one.reason) for one in route.doubts] == [(99, 161, True)] * doubted


def test_a_long_gap_within_the_tolerance_is_not_listed_but_cannot_hide_a_failure():
    case = make_case(profile(KP, 60 + (np.abs(KP - 130) < 22)), route={"profile": "profile.csv"}, metocean=METOCEAN)
    phase = assess_phases(case)["operation"]
    hidden = without_low_gaps(phase, 2.0)
    assert (phase.verdict, hidden.spans) == (Verdict.FAIL, ())
    assert hidden.route.checks["low_gaps"].verdict == Verdict.NOT_ASSESSED


@pytest.mark.parametrize(
    "names",
    [
        ("TOP", "Port ADJ", "Stbd ADJ"),
        ("Top of Pipe", "Left Inner", "Right Inner"),
        ("BOP", "LADJ", "RADJ"),
        ("Bottom of pipe depth", "Port MADJ", "Starboard MADJ"),
        ("Pipe Top Elevation", "Adjacent Seabed Left", "Adjacent Seabed Right"),
    ],
)
def test_the_usual_names_give_the_same_levels(names):
    pipe, bed = surveyed()
    level = pipe - DIAMETER * ("top" in names[0].lower())
    sign = -1 if "Elevation" in names[0] else 1
    found = listed(table(KP=KP, **dict(zip(names, sign * np.array([level, bed + 0.1, bed - 0.1]), strict=True))))
    assert found.route.listing.measured == pytest.approx(-pipe, abs=1e-3)
    assert found.route.listing.seabed == pytest.approx(-bed, abs=0.04)
    assert found.route.doubts == ()


def test_repeated_and_falling_kps_are_merged_and_a_false_sounding_is_left_out():
    pipe, bed = surveyed()
    rows = np.concatenate([np.arange(261), [7, 7, 90]])[::-1]
    case = listed(table(KP=KP[rows], BOP=(pipe - 0.4 * (KP == 20))[rows], Seabed=bed[rows]))
    assert case.route.listing.measured == pytest.approx(np.where(KP == 20, np.nan, -pipe), abs=1e-3, nan_ok=True)
    assert "KP 0.020" in case.provenance.warnings[0]


def test_a_hole_is_in_doubt_and_a_burial_is_not():
    lost = np.abs(KP - 130) < 30
    level, flat = np.where(lost, np.nan, 60.0), np.full(len(KP), 60.0)
    (hole,) = listed(table(KP=KP, BOP=level, Seabed=flat)).route.doubts
    assert hole[:2] == (100, 160)
    sunk = listed(table(KP=KP, BOP=level + 0.4, Seabed=flat))
    marked = listed(table(KP=KP, BOP=level, Seabed=flat).replace(",,", ",Buried,"))
    for case in (sunk, marked):
        assert (case.route.doubts, case.route.listing.buried.tolist()) == ((), [[101, 159]])
    assert pipespan.analyse(sunk).phases["operation"].spans == ()


@pytest.mark.parametrize(("name", "above"), [("TOP", DIAMETER), ("COP", DIAMETER / 2), ("BOP", 0)])
def test_heights_over_a_datum_are_not_taken_for_a_buried_pipe(name, above):
    pipe, bed = surveyed()
    assert listed(table(KP=KP, Seabed=bed, **{name: pipe - above})).route.doubts == ()
    heights = table(KP=KP, Seabed=130 - bed, **{name: 130 - pipe + above})
    assert "heights over a datum" in listed(heights).route.doubts[0].reason
    assert listed(heights.replace("Seabed", "Seabed depth")).route.doubts == ()


def test_the_mean_seabed_alone_cannot_show_scour():
    text = table(KP=KP, BOP=surveyed()[0], MSBL=surveyed()[1])
    assert "only the mean seabed" in listed(text).route.doubts[0].reason
    assert listed(text, listing={"columns": {"seabed": "MSBL"}}).route.doubts == ()


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"TOP": -0.4064, "BOP": 0, "Seabed": 0}, "are 406 mm apart, but the case's diameter over the coatings is 514"),
        ({"TOP": DIAMETER, "BOP": 0, "Seabed": 0}, "the top of the pipe lies below its bottom"),
        ({"BOP": -59.9, "Seabed": 0}, "the pipe lies 59.9 m above the seabed"),
        ({"BOP Elevation": 0, "Seabed": 0}, "elevations are above the sea surface"),
        ({"BOP": 0}, "no column for seabed"),
    ],
)
def test_a_listing_that_cannot_be_right_is_refused(columns, words):
    with pytest.raises(InputError, match=words):
        listed(table(KP=KP, **{name: np.full(len(KP), 60.0 + more) for name, more in columns.items()}))


def test_a_listing_takes_no_route_beside_it():
    with pytest.raises(InputError, match="route cannot go with a listing"):
        listed(table(KP=KP, BOP=surveyed()[0], Seabed=surveyed()[1]), route={"ends": "free"})
