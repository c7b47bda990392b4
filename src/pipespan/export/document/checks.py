"""A check in results.json."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from pipespan.display import si_suffix
from pipespan.results.check import Check, Symbol

Entry = dict[str, Any]


def checks_entry(checks: Mapping[str, Check]) -> Entry:
    """Checks under their names."""
    return {name: check_entry(check) for name, check in checks.items()}


def checks_and_information(checks: Mapping[str, Check]) -> Entry:
    """The checks that set the verdict, apart from those that do not."""
    return {
        "checks": checks_entry({name: check for name, check in checks.items() if not check.formula.informative}),
        "information": checks_entry({name: check for name, check in checks.items() if check.formula.informative}),
    }


def check_entry(check: Check) -> Entry:
    """The check, with the values that went into its formula."""
    formula, utilisation = check.formula, check.utilisation
    entry: Entry = {"utilisation": utilisation, "verdict": check.verdict}
    if formula.squared and utilisation is not None:
        entry["share_of_capacity"] = check.share_of_capacity
    if check.reason or utilisation is None:
        entry["reason"] = check.reason or "; ".join(check.notes) or "there is no capacity"
    if check.demand is not None:
        demand, capacity, symbols = _keys(formula.unit, formula.symbols)
        entry[demand], entry[capacity], entry["source"] = check.demand, check.capacity, formula.source
        rounded = "%.8g " * len(check.values) % tuple(check.values)
        entry["values"] = dict(zip(symbols, map(float, rounded.split()), strict=False))
    if check.notes:
        entry["notes"] = check.notes
    return entry


def reason_entry(reason: str | None) -> Entry:
    """The `reason` key, where there is a reason."""
    return {"reason": reason} if reason else {}


@cache
def _keys(unit: str, symbols: tuple[Symbol, ...]) -> tuple[str, str, list[str]]:
    return _key("demand", unit), _key("capacity", unit), [_key(symbol.name, symbol.unit) for symbol in symbols]


def _key(name: str, unit: str) -> str:
    return f"{name}_{si_suffix(unit)}" if si_suffix(unit) else name
