"""A program written against a release keeps working. tests/released.py stored the lists from that release."""

import json

import pytest
import released
from cases import ROOT

FOLDER = ROOT / "tests" / "data" / "release-1"
STORED = json.loads((FOLDER / "interface.json").read_text(encoding="utf-8"))
# What that release's docs/python.md names. Its docs/reliability.md names only attributes of exported classes.
DOCUMENTED = {
    "results": "verdict warnings assumptions case phases allowable_spans support_design foundations crossing_design "
    "stability wall risk case.phase",
    "phase": "verdict failure submerged_weight bending_stiffness effective_axial_force spans span supports crossed "
    "route lines",
    "span": "id kp_start length gap depth group effective_axial_force verdict reason severity fe dnv",
    "method": "inline_frequencies crossflow_frequencies deflection moment_max checks governing response.inline.modes "
    "response.crossflow.modes",
    "mode": "frequency effective_mass unit_stress kp shape stress",
    "line": "kp elevation seabed gap deflection moment shear reaction axial_force stress utilisation",
    "symbol": "name",
}


def has(found, way):
    first, _, rest = way.partition(".")
    return hasattr(found, first) and (not rest or has(getattr(found, first), rest))


@pytest.mark.parametrize("kind", ["names", "model_fields", "commands", "case_keys"])
def test_nothing_released_is_gone_and_nothing_more_is_required(kind):
    then, now = set(STORED[kind]), getattr(released, kind)()
    assert sorted(entry for entry in then - now if " needs " not in entry) == []
    assert sorted(entry for entry in now - then if " needs " in entry and entry.split(" needs ")[0] in then) == []


def test_every_released_result_key_is_still_written():
    assert sorted(set(STORED["result_keys"]) - released.result_keys(FOLDER)) == []


def test_every_released_call_still_binds_to_the_same_parameters():
    signatures, faults = released.signatures(), []
    for name, stored in STORED["signatures"].items():
        then, now = [entry.split(" ", 2) for entry in stored], signatures[name]
        by_name = {parameter: (place, kind, default) for place, (parameter, kind, default) in enumerate(now)}
        for place, (parameter, kind, default) in enumerate(then):
            place_now, kind_now, default_now = by_name.pop(parameter, (None, None, None))
            moved = kind != "KEYWORD_ONLY" and place_now != place
            narrowed = kind_now not in (kind, "POSITIONAL_OR_KEYWORD")
            # The number of processes changes no result, so its default is free.
            other_default = default not in ("required", default_now) and (parameter, default_now) != ("jobs", "None")
            faults += [f"{name}: {parameter} has changed"] * (moved or narrowed or other_default)
        added = [new for new, (_, kind, default) in by_name.items() if default == "required" and "VAR" not in kind]
        faults += [f"{name}: {new} is newly required" for new in added]
    assert faults == []


def test_the_documented_attributes_are_there():
    results = released.results(FOLDER, "survey", None)
    phase = results.phases["operation"]
    span = phase.span("A")
    objects = {
        "results": [results],
        "phase": [phase],
        "span": [span],
        "method": [span.fe, span.dnv],
        "mode": [span.fe.response.inline.modes[0], span.dnv.response.crossflow.modes[0]],
        "line": [phase.lines[0]],
        "symbol": [next(span.fe.checks["inline_screening"].terms())[0]],
    }
    for kind, names in DOCUMENTED.items():
        for found in objects[kind]:
            assert [name for name in names.split() if not has(found, name)] == [], kind
