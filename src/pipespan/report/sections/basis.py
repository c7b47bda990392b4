"""What the results rest on beside the inputs: the defaults, the unconfirmed coefficients and the method."""

from pipespan.report.blocks import Block, Column, Section, Table, Text, left_out
from pipespan.results.case import Results, Unconfirmed

_MOST_DEFAULTS = 300
_COLUMNS = (Column("Coefficient"), Column("Value"), Column("Why it is in doubt"), Column("Meaning"))


def section(results: Results) -> Section:
    """What a checker must accept, or override."""
    assumptions = results.assumptions
    blocks: list[Block] = [
        Text(
            "Each check follows the method of the source that its sheet names, as published studies describe it. The "
            "standards' own text was not at hand, so this report is no certificate: confirm the formulas and the "
            "coefficients against the editions that govern your project."
        )
    ]
    if assumptions:
        blocks += [Text("Defaults that were applied", "heading")]
        blocks += [Text(assumption.removesuffix(" (default)"), "item") for assumption in assumptions[:_MOST_DEFAULTS]]
        blocks += left_out(len(assumptions), _MOST_DEFAULTS, "defaults")
    if unconfirmed := results.unconfirmed:
        blocks += [
            Text("Unconfirmed coefficients", "heading"),
            Text("Each can be set in the case file, under [coefficients]."),
            Table("", _COLUMNS, [_row(coefficient) for coefficient in unconfirmed]),
        ]
    return Section("Defaults and unconfirmed coefficients", blocks)


def _row(coefficient: Unconfirmed) -> tuple[str, str, str, str]:
    values = coefficient.value if isinstance(coefficient.value, tuple) else (coefficient.value,)
    status = "set in the case file" if coefficient.overridden else coefficient.status
    return coefficient.name, ", ".join(f"{value:g}" for value in values), status, coefficient.meaning
