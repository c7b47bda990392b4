"""A changed value equals an edited file, whether it comes from `changes`, from --set or from `dataclasses.replace`."""

import pickle
import sys
from dataclasses import replace

import numpy as np
import pytest
import typer
from cases import BASE, METOCEAN, command, make_case, operation, span, write_case
from hypothesis import given
from hypothesis import strategies as st

import pipespan
from pipespan.cli import app
from pipespan.inputs import units
from pipespan.inputs.changes import Typed
from pipespan.inputs.variants import reconciled
from pipespan.model.fingerprint import fingerprint
from pipespan.model.phase import AlongKp

SURVEY = {"s.csv": "ID,KP start [m],Length [m],Gap [m]\nKP1.0,0,12,0.5\nB,20,9,0.4\n"}
PHASES = [{"name": "installation", "effective_axial_force": "200 kN"}, *operation(effective_axial_force=None)]
TABLES = {
    "metocean": METOCEAN,
    "phases": PHASES,
    "spans": [span(12, id="A"), span(9, 100)],
    "soil": {"type": "dense sand"},
    "stability": {},
    "wall": {},
}


def with_pipe(**keys):
    return {"pipe": BASE["pipe"] | keys}


def with_states(**keys):
    states = {name: state | keys for name, state in METOCEAN[0].items() if name.endswith("year")}
    return {"metocean": [METOCEAN[0] | states]}


def with_concrete(**keys):
    return with_pipe(coatings=[BASE["pipe"]["coatings"][0], BASE["pipe"]["coatings"][1] | keys])


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return write_case(tmp_path_factory.mktemp("case"), **TABLES)


@pytest.mark.parametrize(
    ("changes", "edited"),
    [
        ({"sea.depth": "25 m"}, {"sea": {"depth": "25 m"}}),
        ({"pipe.grade": "X70", "pipe.ovality": np.float64(0.02)}, with_pipe(grade="X70", ovality=0.02)),
        ({"pipe.coatings.concrete.thickness": "3 in"}, with_concrete(thickness="3 in")),
        ({"pipe.coatings[2]": None}, with_pipe(coatings=BASE["pipe"]["coatings"][:1])),
        ({"phases.operation.pressure": "9 bar"}, {"phases": [PHASES[0], PHASES[1] | {"pressure": "9 bar"}]}),
        ({"phases[1].effective_axial_force": None}, {"phases": [{"name": "installation"}, PHASES[1]]}),
        ({"metocean.current": "0.5 m/s"}, with_states(current="0.5 m/s")),
        ({"spans.gap": "1 m", "spans.2.length": "5 m"}, {"spans": [span(12, gap=1, id="A"), span(5, 100, gap=1)]}),
        ({"soil[1].type": "loose sand"}, {"soil": {"type": "loose sand"}}),
        ({"supports[1].kp": "6 m", "supports.S1.lift": "0 m"}, {"supports": [{"kp": "6 m", "lift": "0 m"}]}),
        ({"coefficients.uls_gamma_s": Typed("1.1")}, {"coefficients": {"uls_gamma_s": 1.1}}),
        ({"wall.codes": Typed('["asme"]'), "stability": Typed("")}, {"wall": {"codes": ["asme"]}, "stability": None}),
    ],
)
def test_a_change_equals_the_edited_file(changes, edited, path):
    changed, expected = pipespan.load_case(path, changes=changes), make_case(**TABLES | edited)
    assert fingerprint(changed) == fingerprint(expected) != fingerprint(pipespan.load_case(path))
    assert changed.provenance.assumptions == expected.provenance.assumptions


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("sea.dept", "25 m", 'Did you mean "depth"'),
        ("sea.depth", 25, "sea.depth = 25 has no unit.*\nThe case was read with these changes: sea.depth = 25"),
        ("sea.depth", "25 km", "outside the plausible range"),
        ("sea.depth.x", "1 m", "sea.depth has no parts"),
        ("pipe.wall_thickness", None, "is missing"),
        ("phases.operatoin.pressure", "1 bar", 'Did you mean "operation"'),
        ("phases[7].pressure", "1 bar", "phases has 2 in all"),
        ("phases[0].pressure", "1 bar", "counted from 1"),
        ("spans.A.length", "150 m", 'inside span "A"'),
        ("coefficients.gamma", 1, "is not a coefficient"),
        ("", 1, "is not a key"),
    ],
)
def test_a_change_is_checked_as_a_file_is(key, value, words, path):
    with pytest.raises(pipespan.InputError, match=words):
        pipespan.load_case(path, changes={key: value})


WORDS = st.sampled_from(["pipe", "coatings", "phases[1]", "phases[3]", "spans", "A", "soil[2]", "type", "metocean",
                         "100-year", "hs", "pressure", "coefficients", "survey", "columns", "name", ""])  # fmt: skip


@given(st.lists(WORDS, min_size=1, max_size=4), st.sampled_from(["", "1", "2 m", "[]", "{}", "[[1]]", "x", "true"]))
def test_any_change_gives_a_case_or_a_message(path, words, value):
    try:
        assert pipespan.load_case(path, {".".join(words): Typed(value)}).provenance.changes
    except pipespan.InputError as error:
        assert words[0] in str(error) or "case.toml" in str(error)


def test_a_span_of_a_table_can_be_changed_by_its_id(tmp_path):
    path = write_case(tmp_path, SURVEY, survey={"file": "s.csv"})
    edited = make_case({"s.csv": SURVEY["s.csv"].replace(",12,", ",15,")}, survey={"file": "s.csv"})
    assert pipespan.load_case(path, {"spans.KP1.0.length": "15 m"}).spans == edited.spans
    assert [one.gap for one in pipespan.load_case(path, {"spans.gap": "2 m"}).spans] == [2, 2]
    for key, value, words in [
        ("spans.KP1.0.length", "25 m", 'run into span "B"'),
        ("spans.B.length", 25, "spans.B.length = 25 has no unit"),
        ("spans.B.ends", ["fixed", "pinned"], "must be one of"),
        ("spans.C.length", "5 m", "is not a span"),
        ("spans.B.lenght", "5 m", 'Did you mean "length"'),
    ]:
        with pytest.raises(pipespan.InputError, match=words):
            pipespan.load_case(path, {key: value})


def test_set_is_used_recorded_and_checked(tmp_path):
    path, out = write_case(tmp_path, spans=[span(9)]), tmp_path / "out"
    code, text = command("run", path, "--set", "sea.depth=25 m", "--set", "title=2024", "-o", out, "--no-report")
    stored = pipespan.read_results(out / "results.json")
    assert (code, stored["title"], stored["phases"]["operation"]["spans"][0]["depth_m"]) == (0, "2024", 25)
    assert stored["files"][0]["changes"][0] == 'sea.depth = "25 m"'
    assert 'sea.depth = "25 m"' in text
    assert "is not KEY=VALUE" in command("run", path, "--set", "sea.depth")[1]
    assert "twice" in command("run", path, "--set", "sea.depth=1 m", "--set", "sea.depth=2 m")[1]


def test_every_command_that_takes_a_case_takes_set():
    def leaves(group):
        for one in group.commands.values():
            yield from leaves(one) if hasattr(one, "commands") else [one]

    flags = {one.name: {flag for p in one.params for flag in p.opts} for one in leaves(typer.main.get_command(app))}
    assert [name for name, found in flags.items() if ("case" in found) != ("--set" in found)] == []
    assert "--set" in flags["view"]


def changed(case, part, index=None, **fields):
    old = getattr(case, part)
    if index is None:
        return replace(case, **{part: replace(old, **fields)})
    return replace(case, **{part: (*old[:index], replace(old[index], **fields), *old[index + 1 :])})


def stormier(case):
    states = {years: replace(state, current=0.5) for years, state in case.metocean[0].states.items()}
    return changed(case, "metocean", 0, states=states)


POINTS = [{"kp": "0 m", "value": "40 degC"}, {"kp": "90 m", "value": "20 degC"}]


@pytest.mark.parametrize(
    ("vary", "edited"),
    [
        (lambda case: changed(case, "sea", depth=25), {"sea": {"depth": "25 m"}}),
        (lambda case: changed(case, "sea", temperature=np.float64(4)), {"sea": BASE["sea"] | {"temperature": "4 C"}}),
        (lambda case: changed(case, "pipe", grade="22Cr"), with_pipe(grade="22Cr")),
        (lambda case: changed(case, "soils", 0, type="hard clay"), {"soil": {"type": "hard clay"}}),
        (stormier, with_states(current="0.5 m/s")),
        (lambda case: changed(case, "spans", 0, depth=20.0), {"spans": [span(12, id="A", depth="20 m"), span(9, 100)]}),
        (lambda case: changed(case, "phases", 0, storm=1), {"phases": [PHASES[0] | {"storm": "1-year"}, PHASES[1]]}),
        (
            lambda case: changed(case, "phases", 1, temperature=AlongKp((0.0, 90.0), (40.0, 20.0))),
            {"phases": [PHASES[0], PHASES[1] | {"temperature": POINTS}]},
        ),
        (
            lambda case: changed(replace(case, phases=case.phases[:1]), "sea", temperature=4.0),
            {"phases": PHASES[:1], "sea": BASE["sea"] | {"temperature": "4 degC"}},
        ),
    ],
)
def test_a_replaced_field_equals_the_edited_file(vary, edited, path):
    variant = reconciled(vary(pipespan.load_case(path)))
    assert fingerprint(variant) == fingerprint(make_case(**TABLES | edited))
    assert fingerprint(reconciled(variant)) == fingerprint(variant)


def test_a_replaced_depth_reaches_the_results_twice_over_although_the_files_are_gone():
    case = pickle.loads(pickle.dumps(make_case(SURVEY, survey={"file": "s.csv"})))
    first = pipespan.analyse(changed(case, "sea", depth=25.0))
    second = pipespan.analyse(changed(first.case, "sea", depth=30.0))
    assert [results.phases["operation"].span("B").depth for results in (first, second)] == [25, 30]
    assert first.case.provenance.changes == ('sea.depth = "25.0 m"',)
    assert first.case.provenance.files == case.provenance.files


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        (lambda case: changed(case, "sea", depth=-5.0), "outside the plausible range"),
        (lambda case: changed(case, "pipe", grade="X99"), "is not known"),
        (lambda case: replace(case, metocean=()), "metocean cannot be replaced in this way, since stability"),
        (lambda case: replace(case, spans=(replace(case.spans[0], id="new", depth=5.0),)), "spans cannot be replaced"),
        (
            lambda case: changed(replace(case, phases=(replace(case.phases[0], name="x"),)), "sea", temperature=4.0),
            "unclear which holds",
        ),
    ],
)
def test_a_replaced_field_that_cannot_take_effect_is_refused(vary, words, path):
    with pytest.raises(pipespan.InputError, match=words):
        pipespan.analyse(vary(pipespan.load_case(path)))


def test_a_section_follows_a_replaced_pipe_or_refuses_it():
    tables = {"spans": [span(9)], "sections": [{"kp_start": "0 m", "kp_end": "5 m", "wall_thickness": "20 mm"}]}
    case = make_case(**tables)
    expected = make_case(**tables | with_pipe(grade="X70"))
    assert fingerprint(reconciled(changed(case, "pipe", grade="X70"))) == fingerprint(expected)
    with pytest.raises(pipespan.InputError, match="since sections was worked out"):
        reconciled(changed(case, "pipe", coatings=()))


def test_a_field_with_no_key_is_taken_as_it_is(path):
    case = pipespan.load_case(path)
    variant = reconciled(replace(changed(case, "pipe", material="duplex"), spans=case.spans[1:], wall=None))
    assert (variant.pipe.material, variant.spans, variant.wall) == ("duplex", case.spans[1:], None)
    assert reconciled(case) is case


def test_the_released_way_to_vary_the_lay_tension_shifts_the_restrained_force_by_as_much():
    case = make_case(phases=[PHASES[0], {"name": "flooded"}, PHASES[1]], spans=[span(5)])
    laid, operating = case.phase("installation"), case.phase("operation")
    variants = [replace(case, phases=(replace(laid, effective_axial_force=force), operating)) for force in (0, 3e5)]
    slack, taut = (pipespan.analyse(variant).phases for variant in variants)
    assert list(taut) == ["installation", "operation"]
    assert taut["operation"].effective_axial_force - slack["operation"].effective_axial_force == pytest.approx(
        3e5, 0.01
    )


def test_a_broken_pint_is_not_blamed_on_the_unit(monkeypatch):
    monkeypatch.setitem(sys.modules, "pint", None)
    monkeypatch.setattr(units, "_registry", units._registry.__wrapped__)
    with pytest.raises(pipespan.InputError, match="pint, which cannot be loaded"):
        make_case(sea={"depth": "3 furlong"})
