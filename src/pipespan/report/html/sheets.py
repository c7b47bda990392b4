"""Lays a check out for a calculation sheet, from the values that it recorded."""

from typing import NamedTuple

from markupsafe import Markup

from pipespan.display import Display
from pipespan.report.blocks import Calculation, Quantity, outcome
from pipespan.report.html.mathematics import typeset_or_plain
from pipespan.report.html.symbols import parts, symbol_html
from pipespan.results.check import Check, Formula
from pipespan.wording import sentence


class Term(NamedTuple):
    """A row of the table of values. `width` is that of the symbol, in letters."""

    width: float
    symbol: Markup
    value: str
    unit: str
    meaning: str


class Working(NamedTuple):
    """A check as text. `result` is empty where no numbers were compared."""

    outcome: str
    terms: list[Term]
    result: list[tuple[str, str]]
    remarks: list[str]


def working(check: Check, display: Display) -> Working:
    """The check's values and its outcome, in the units of the report."""
    terms = [
        Term(parts(name).width, symbol_html(name), _figures(value, unit, display), display.label(unit), meaning)
        for (name, unit, meaning), value in check.terms()
    ]
    result = [
        (name, display.quantity(value, check.formula.unit))
        for name, value in (("Demand", check.demand), ("Capacity", check.capacity))
        if value is not None
    ]
    if check.utilisation is not None:
        result.append(("Utilisation", display.number(check.utilisation, "", 3)))
    if check.share_of_capacity is not None:
        result.append(("Share of capacity, its square root", display.quantity(check.share_of_capacity, "%", 1)))
    remarks = [check.reason, *check.notes, check.formula.informative and "for information only: it sets no verdict"]
    return Working(outcome(check), terms, result, [sentence(remark) for remark in remarks if remark])


def formula_lines(formula: Formula) -> list[Markup]:
    """The formula as mathematics."""
    symbols = frozenset(symbol.name for symbol in formula.symbols)
    return [typeset_or_plain(line, symbols) for line in formula.lines]


def given_terms(calculation: Calculation, display: Display) -> list[Term]:
    """The values that a calculation starts from."""
    return [
        Term(parts(one.symbol).width, symbol_html(one.symbol), one.figures(display), one.label(display), one.meaning)
        for one in calculation.given
    ]


def equation(quantity: Quantity) -> Markup:
    """A line of a calculation as mathematics."""
    return typeset_or_plain(quantity.equation, frozenset())


def _figures(value: float, unit: str, display: Display) -> str:
    """Formulas subtract one elevation from another, which four figures would not survive."""
    if unit == "m" and 10 <= abs(value) < 1e5:
        return display.number(value, unit, 3).rstrip("0").rstrip(".")
    return display.number(value, unit)
