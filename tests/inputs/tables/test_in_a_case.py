"""Tables as a case reads them: the record in each output, and data too poor to pass. The numbers are invented."""

import json

import numpy as np
import pytest
from cases import METOCEAN, command, make_case, profile, span, write_case

import pipespan
from pipespan.errors import InputError
from pipespan.hydro.binning import binned
from pipespan.report.actions import actions
from pipespan.report.sections import tables
from pipespan.results.case import Results

SURVEY = {"file": "spans.csv"}
ROUTE = {"profile": "profile.csv"}
HEADER = "KP (km),Length (m),Gap (m)\n"
NO_SEARCH = {"enabled": False}


def test_the_reading_is_in_the_terminal_the_results_and_the_report(tmp_path):
    files = {"spans.csv": "Year,KP (km),Length (m),Max Ht (ft),Video\n2019,1,9,1,a\n2021,1,12,1,b\n"}
    path = write_case(tmp_path, files, survey=SURVEY | {"where": {"Year": 2021}})
    _, printed = command("run", path, "--output", tmp_path / "out", "--no-report")
    line = " ".join(printed.split())
    assert 'Read spans.csv: 1 row (1 left out); kp_start from "KP (km)"' in line
    assert 'not read: "Video"' in line
    (table,) = json.loads((tmp_path / "out" / "results.json").read_text())["tables"]
    assert table["fields"]["gap"] == {"header": "Max Ht (ft)", "column": 4, "unit": "ft"}
    assert (table["row_numbers"], table["rows_left_out"][0]["row_numbers"]) == ("3", "2")
    section = tables.section(Results(pipespan.load_case(path), {}))
    assert ('Left out: not "2021" under "Year"', 1, "2") in section.blocks[2].rows


def test_a_survey_with_no_spans_passes():
    case = make_case({"spans.csv": HEADER}, survey=SURVEY, metocean=METOCEAN, allowable_span=NO_SEARCH)
    assert pipespan.analyse(case).verdict == "pass"


def test_spans_may_overlap_by_the_rounding_of_kp_and_no_more():
    case = make_case({"spans.csv": HEADER + "1.00,23.4,1\n1.02,15,1\n"}, survey=SURVEY)
    assert [(each.kp_start, each.length) for each in case.spans] == [(1000, 23.4), (1023.4, 15)]
    for rows in ("1.000,23.4,1\n1.020,15,1\n", "1.00,8,1\n1.00,8,1\n"):
        with pytest.raises(InputError, match="inside span"):
            make_case({"spans.csv": HEADER + rows}, survey=SURVEY)


def test_a_case_takes_kp_in_the_forms_that_a_table_does():
    spans = [span(10) | {"kp_start": kp} for kp in ("-0+050", "K12+345")]
    assert [each.kp_start for each in make_case(spans=spans).spans] == [-50, 12345]


def test_levels_follow_their_ends_when_kp_falls():
    header = "Start KP (m),End KP (m),Gap (m),Start TOP Elevation (m),End TOP Elevation (m)\n"
    (found,) = make_case({"spans.csv": header + "130,100,1,-60,-61\n"}, survey=SURVEY).spans
    assert (found.kp_start, found.level_start, found.level_end) == (100, -61, -60)


def test_a_register_cannot_go_with_what_changes_along_kp():
    soils = [{"type": "stiff clay", "kp_end": "1 km"}, {"type": "soft clay"}]
    with pytest.raises(InputError, match=r"soil goes by KP, and spans\.csv has none"):
        make_case({"spans.csv": "Length (m),Gap (m)\n20,1\n"}, survey=SURVEY, soil=soils)


def test_a_profile_too_coarse_to_show_a_failing_span_does_not_pass_unless_it_is_drawn():
    files, keys = profile([0, 100, 200], [60, 60.1, 60.2]), {"metocean": METOCEAN, "allowable_span": NO_SEARCH}
    results = pipespan.analyse(make_case(files, route=ROUTE, **keys))
    assert results.verdict == "not assessed"
    assert "100 m apart" in results.warnings[0]
    assert pipespan.analyse(make_case(files, route=ROUTE | {"idealised": True}, **keys)).verdict == "pass"


def test_only_the_hole_in_a_profile_is_in_doubt():
    kp = np.concatenate([np.arange(0, 101, 10), np.arange(200, 301, 10)])
    route = make_case(profile(kp, 60 + kp / 1000), route=ROUTE, metocean=METOCEAN).route
    assert [doubt[:2] for doubt in route.doubts] == [(100, 200)]


def test_stairs_and_spikes_are_named_but_a_rough_bed_is_not():
    kp = np.arange(200.0)
    stairs = make_case(profile(kp, np.round(30 + kp / 40)), route=ROUTE)
    assert "rounded to 1 m" in stairs.provenance.warnings[0]
    assert stairs.route.doubts
    rough = 30 + np.sin(kp / 4) + np.random.default_rng(1).normal(0, 0.03, 200)
    assert make_case(profile(kp, rough), route=ROUTE).provenance.warnings == ()
    (warning,) = make_case(profile(kp, rough - 1.5 * (kp == 70)), route=ROUTE).provenance.warnings
    assert "lone spikes at KP 0.070 (1.5 m up)." in warning


def test_binning_keeps_the_time_and_the_fourth_power_of_the_height():
    random = np.random.default_rng(2)
    hs, tp, angle = 2 * random.weibull(1.5, 50_000), random.uniform(5, 14, 50_000), random.uniform(0, np.pi / 2, 50_000)
    heights, periods, angles, shares = binned(hs, tp, angle, np.full(50_000, 1 / 50_000))
    assert len(shares) < 5000
    assert [shares.sum(), shares @ heights**4] == pytest.approx([1, np.mean(hs**4)])
    assert shares @ (heights * periods * np.sin(angles)) ** 3 == pytest.approx(
        np.mean((hs * tp * np.sin(angle)) ** 3), rel=0.02
    )


def test_a_mesh_that_would_fill_the_memory_is_refused_before_it_is_solved():
    case = make_case(spans=[span(20, 25 * number) for number in range(300)], analysis={"element_length": "0.5 mm"})
    with pytest.raises(InputError, match=r"analysis\.element_length gives the spans over"):
        pipespan.analyse(case)


def test_a_case_file_whose_code_page_was_guessed_gets_a_warning(tmp_path):
    path = write_case(tmp_path, title="Sør")
    path.write_bytes(path.read_text(encoding="utf-8").encode("cp1252"))
    assert "code page was guessed" in pipespan.load_case(path).provenance.warnings[0]


@pytest.mark.parametrize(
    ("row", "keys", "verdict"),
    [
        ("Exposure,2.000,60,0.5,In freespan", {}, "not assessed"),
        ("Anomaly,2.000,,,Span exceeds allowable", {}, "not assessed"),
        ("Freespan,2.000,10,0.2,End of span not seen", {}, "not assessed"),
        ("Critical freespan,2.000,60,0.5,", {"where": {"Event": "Freespan"}}, "not assessed"),
        ("Exposure,0.900,200,,Includes one freespan", {}, "pass"),
        ("Debris,1.005,,,Under span", {}, "pass"),
        ("Grout bag,2.000,,,Span rectified", {}, "pass"),
        ("Exposure,2.000,60,,No freespan", {}, "pass"),
    ],
)
def test_no_pass_where_the_survey_speaks_of_a_span_that_was_not_read(row, keys, verdict):
    """The expected verdict is what the row says: whether the pipe hangs beyond the 10 m at KP 1, which passes."""
    files = {"spans.csv": f"Event,KP (km),Length (m),Height (m),Comment\nFreespan,1.000,10,0.2,\n{row}\n"}
    case = make_case(files, survey=SURVEY | keys, metocean=METOCEAN, allowable_span=NO_SEARCH)
    results = pipespan.analyse(case)
    assert (results.phases["operation"].verdict, results.verdict) == (verdict, verdict)
    assert ["spans.csv" in line.text for line in actions(results, 5)] == [True] * (verdict != "pass")
