"""Phrases that messages in every layer share."""

import math
from collections.abc import Sequence


def listing(names: Sequence[str], most: int = 6) -> str:
    """The first few names, and how many more there are.

    >>> listing(["A", "B", "C"], most=2)
    'A, B and 1 more'
    """
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def named(noun: str, names: Sequence[str]) -> str:
    """A noun with the names of those that are meant.

    >>> named("span", ["A"]), named("span", ["A", "B"])
    ('span A', 'spans A, B')
    """
    return f"{noun}{'s' * (len(names) > 1)} {listing(names)}"


def counted(count: int, noun: str) -> str:
    """A number with its noun.

    >>> counted(1, "span"), counted(1200, "span")
    ('1 span', '1,200 spans')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def sentence(text: str) -> str:
    """A phrase with a capital and a full stop."""
    return f"{text[:1].upper()}{text[1:].rstrip('.')}."


def printable(text: str) -> str:
    """The text with its control characters spelt out, so that a terminal shows them and does not obey them."""
    return "".join(c if c.isprintable() or c == "\n" else c.encode("unicode_escape").decode() for c in text)


def kp_text(kp: float, digits: int = 3) -> str:
    """A position along the pipe, which is in kilometres in every system of units."""
    return f"KP {kp / 1e3:.{digits}f}"


def kp_range(start: float, end: float) -> str:
    """From one position to another.

    >>> kp_range(17913.0, 17975.2)
    'KP 17.913 to 17.975'
    """
    return f"{kp_text(start)} to {end / 1e3:.3f}"


def kp_ranges(extents: Sequence[tuple[float, float]], most: int = 3) -> str:
    """Some stretches, of which the first and the last may have no end.

    >>> kp_ranges([(-math.inf, 500.0), (900.0, 1200.0), (2000.0, math.inf)])
    'up to KP 0.500, KP 0.900 to 1.200, from KP 2.000'
    """

    def one(start: float, end: float) -> str:
        if math.isinf(start):
            return "the whole line" if math.isinf(end) else f"up to {kp_text(end)}"
        return f"from {kp_text(start)}" if math.isinf(end) else kp_range(start, end)

    return listing([one(*extent) for extent in extents], most)


def entry_place(table: str, number: int, count: int) -> str:
    """The place in the case file of one of `count` entries, where a single table may stand for the list.

    >>> entry_place("soil", 1, 1), entry_place("soil", 2, 3)
    ('soil', 'soil[2]')
    """
    return table if count == 1 else f"{table}[{number}]"


def first_to_last(names: Sequence[str]) -> str:
    """The name of a run of spans.

    >>> first_to_last(["A", "B", "C"]), first_to_last(["A"])
    ('A to C', 'A')
    """
    return names[0] if len(names) == 1 else f"{names[0]} to {names[-1]}"
