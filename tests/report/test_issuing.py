"""The title block, the hash of the model, and sheets that spans share."""

import datetime
import pickle
from dataclasses import replace

import pytest
from cases import BASE, make_case, profile, span

import pipespan
from pipespan.model.fingerprint import fingerprint
from pipespan.report.alike import alike
from pipespan.report.blocks import Sheet, Text
from pipespan.report.html.title_block import title_block
from pipespan.report.sections import span_sheets
from pipespan.results.findings import Findings


def test_the_title_block_holds_what_the_case_gives_and_nothing_else():
    keys = {"project": "North", "document_number": "N-1", "revision": 2, "date": datetime.date(2026, 3, 1)}
    block = title_block(pipespan.Results(make_case(report=keys | {"checked_by": "The checker"}), {}))
    assert block.facts[:4] == [("Project", "North"), ("Document", "N-1"), ("Revision", "2"), ("Date", "2026-03-01")]
    assert block.signers == [("Prepared by", ""), ("Checked by", "The checker"), ("Approved by", "")]


@pytest.mark.parametrize(
    ("keys", "cure"),
    [({"revision": 1.10}, "in quotes"), ({"client": "a\nb"}, "one line"), ({"project": "x" * 201}, "200")],
)
def test_a_label_that_could_not_be_printed_as_meant_is_refused(keys, cure):
    with pytest.raises(pipespan.InputError, match=rf"(?s)report\.{next(iter(keys))}.*{cure}"):
        make_case(report=keys)


def test_the_models_hash_follows_the_values_and_not_how_they_are_written():
    case = make_case(spans=[span(20)])
    inches = BASE["pipe"] | {"outer_diameter": "16 in", "wall_thickness": "0.5 in"}
    same = make_case(spans=[span(20)], pipe=inches, title="Other", report={"units": "us", "revision": "B"})
    assert fingerprint(same) == fingerprint(case)
    assert fingerprint(make_case(spans=[span(20.001)])) != fingerprint(case)
    beds = (make_case(files=profile([0, 300], [60, end]), route={"profile": "profile.csv"}) for end in (60, 60.001))
    assert len(set(map(fingerprint, beds))) == 2


def test_a_copy_of_a_case_has_the_same_hash(mila):
    assert fingerprint(pickle.loads(pickle.dumps(mila.case))) == fingerprint(mila.case)


def test_a_designed_case_has_the_files_hash_but_a_model_hash_of_its_own(mila):
    designed = replace(mila, case=replace(mila.case, supports=mila.case.supports[1:]), crossing_design=Findings())
    before, after = (dict(title_block(results).facts) for results in (mila, designed))
    assert before["Case file"] == after["Case file"]
    assert before["Model"][:20] != after["Model"][:20]
    assert "the design chose" in after["Model"]


def test_spans_whose_results_are_the_same_share_a_sheet(survey):
    phase = survey.phases["operation"]
    worst = phase.span("[red]")
    stress = worst.fe.checks["stress"]
    eased = worst.fe.checks | {"stress": replace(stress, demand=0.99 * stress.demand)}
    spans = (
        worst,
        replace(worst, id="twin", kp_start=9e3),
        replace(worst, id="near", fe=replace(worst.fe, checks=eased)),
    )
    blocks = span_sheets.section(replace(survey, phases={"operation": replace(phase, spans=spans)})).blocks
    headings = [block.text for block in blocks if isinstance(block, Text) and block.tone == "heading"]
    assert headings == ['Spans [red], twin, phase "operation"', 'Span near, phase "operation"']
    assert sum(isinstance(block, Sheet) for block in blocks) == 2
    assert any("twin from KP 9.000" in block.text for block in blocks if isinstance(block, Text))


def test_the_two_like_crossings_of_a_route_share_sheets_and_no_span_is_lost(mila):
    phase = mila.phases["operation"]
    groups = list(alike([(phase, one) for one in phase.spans_worst_first()]))
    assert sorted(one.id for group in groups for one in (group.span, *group.others)) == sorted(
        s.id for s in phase.spans
    )
    assert groups[0].others
    assert all(other.severity <= group.span.severity for group in groups for other in group.others)
