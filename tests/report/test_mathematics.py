"""Formulas as MathML."""

import ast
import importlib
import math
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pipespan
from pipespan.report.html.mathematics import NotMathematics, typeset, typeset_or_plain
from pipespan.report.html.symbols import parts, symbol_html
from pipespan.results.check import Formula

SOURCE = Path(pipespan.__file__).parent
VALUES = {"x": 1.3, "y": 0.7, "z": 2.9}
SIGNS = {"\N{MINUS SIGN}": "-", "\N{INVISIBLE TIMES}": "*", "\N{DOT OPERATOR}": "*", "\N{FUNCTION APPLICATION}": ""}
FORMS = {"mfrac": "(({})/({}))", "msup": "(({})**({}))", "msqrt": "sqrt({})"}


def read(element):
    """The MathML as Python, by what each element means on the page."""
    inner = [read(child) for child in element]
    if element.tag in FORMS:
        return FORMS[element.tag].format(*inner)
    if inner[:1] == ["|"]:
        return f"abs({inner[1]})"
    return "".join(inner) if inner else SIGNS.get(element.text, element.text)


def tree(line, *symbols):
    return ElementTree.fromstring(f"<p>{typeset(line, frozenset(symbols))}</p>")


def words(line, *symbols):
    root = tree(line, *symbols)
    return " ".join("".join([root.text or "", *(f"#{child.tail or ''}" for child in root)]).split())


def formulas_in(value):
    if isinstance(value, Formula):
        yield value
    elif isinstance(value, dict | tuple | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from formulas_in(item)


def test_every_formula_of_the_product_is_set_and_no_two_of_its_symbols_look_alike():
    formulas = []
    for path in SOURCE.rglob("*.py"):
        if re.search(r"\bFormula\(|\blines=\(", text := path.read_text(encoding="utf-8")):
            name = ".".join(path.relative_to(SOURCE.parent).with_suffix("").parts).removesuffix(".__init__")
            formulas += formulas_in([v for k, v in vars(importlib.import_module(name)).items() if k[:2] != "__"])
            # A formula that a function makes is seen only in the source.
            calls = (node for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Call))
            for lines in (
                call.args[4] for call in calls if getattr(call.func, "id", "") == "Formula" and call.args[4:]
            ):
                assert all(typeset(line.value) for line in getattr(lines, "elts", ()) if isinstance(line, ast.Constant))
    assert {"local_buckling", "bearing", "fatigue", "burst", "clearance"} <= {formula.name for formula in formulas}
    for formula in formulas:
        names = {symbol.name for symbol in formula.symbols}
        assert len({parts(name) for name in names}) == len(names), formula.name
        for line in formula.lines:
            text = " ".join(tree(line, *names).itertext())
            # No sign of plain text is left over, and no figure is lost.
            assert not re.search(r"[_^/*]|<=|sqrt", text), line
            assert all(figure in text for figure in re.findall(r"\d+\.\d+", line)), line


def compound(inner):
    """Each is a line as formulas are written, and the same in Python."""
    forms = {"{} + {}": "{} + {}", "{} - {}": "{} - {}", "{} {}": "{} * {}", "{} / {}": "{} / {}"}
    forms |= {"({}) / ({})": "({}) / ({})", "({})^2 {}": "({})**2 * {}", "max({}, {})": "max({}, {})"}
    forms |= {"sqrt(2 + ({})^2) {}": "sqrt(2 + ({})**2) * {}", "{} (|x - ({})|)": "{} * abs(x - ({}))"}
    return st.builds(
        lambda form, a, b: (form.format(a[0], b[0]), forms[form].format(a[1], b[1])),
        *(st.sampled_from(list(forms)), inner, inner),
    )


@settings(max_examples=60)
@given(st.recursive(st.sampled_from([*VALUES, "2", "0.35"]).map(lambda text: (text, text)), compound, max_leaves=8))
def test_what_is_set_has_the_value_of_what_was_written(pair):
    line, python = pair
    names = VALUES | {"sqrt": math.sqrt}
    try:
        expected = eval(python, names)
    except ZeroDivisionError:
        return
    assert eval(read(tree(line)[0]), names) == pytest.approx(expected, rel=1e-9, abs=1e-9)


def test_a_slash_divides_the_product_before_it_by_one_factor():
    assert read(tree("2 x / (y - z) z / 3")[0]) == "((2*x)/(y-z))*((z)/(3))"
    assert read(tree("x y / z^2 / 4")[0]) == "((x*y)/(((z)**(2))*4))"


def test_words_stay_words_and_symbols_that_look_like_words_do_not():
    assert words("p = g h; in a hydrotest g = 1") == "#; in a hydrotest #"
    assert words("F = m a, at the wave's worst phase", "a") == "#, at the wave's worst phase"
    assert words("ratio <= U, and in-line screening passes", "ratio") == "#, and in-line screening passes"
    assert words("F = 2 a at the 1-year peak", "a") == "# at the 1-year peak"


def test_a_symbol_reads_the_same_in_a_formula_and_among_its_values():
    gamma = "\N{GREEK SMALL LETTER GAMMA}"
    assert symbol_html("gamma_F") == f"<var>{gamma}</var><sub>F</sub>"
    assert f"<msub><mi>{gamma}</mi><mtext>F</mtext></msub>" in typeset("gamma_F")
    assert read(tree("EI^2")[0]) == "(((EI))**(2))"


@pytest.mark.parametrize("line", ["(x + y", "x + y)", "x /", "x <=", "|x", "x & <b>", ""])
def test_a_line_with_a_slip_is_refused_and_then_shown_as_it_was_written(line):
    with pytest.raises(NotMathematics):
        typeset(line)
    assert (ElementTree.fromstring(typeset_or_plain(line, frozenset())).text or "") == line
