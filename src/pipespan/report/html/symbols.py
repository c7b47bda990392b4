"""How the name of a symbol is set: gamma_F as a Greek letter with a subscript, Mp as M with one, and SMYS as it is."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

from markupsafe import Markup

_LETTERS = "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
GREEK = {
    spelt: unicodedata.lookup(f"GREEK {size} LETTER {name.upper().replace('LAMBDA', 'LAMDA')}")
    for name in _LETTERS.split()
    for spelt, size in ((name, "SMALL"), (name.capitalize(), "CAPITAL"))
}
# The numbers of Reynolds, Strouhal and Froude have two letters and no subscript.
_WHOLE = ("Re", "St", "Fr")
# A letter with a short tail, as in Pcr, fy and t1. Longer lower-case names are words.
_TAILED = re.compile(rf"([A-Z])([a-z]{{1,4}}|{'|'.join(GREEK)})|([a-z])([a-z])|({'|'.join(GREEK)}|[A-Za-z])(\d+)")


class Name(NamedTuple):
    """The parts of a name, as they are printed."""

    base: str
    subscript: str = ""
    primes: str = ""

    @property
    def width(self) -> float:
        """About how wide it is, in letters."""
        return len(self.base) + 0.75 * len(self.subscript + self.primes)


def parts(name: str) -> Name:
    """A name in plain text, taken apart.

    >>> [tuple(filter(None, parts(name))) for name in ("M_Sd", "Pcr", "SMYS", "t1", "log_a1", "V_on_IL")]
    [('M', 'Sd'), ('P', 'cr'), ('SMYS',), ('t', '1'), ('log a', '1'), ('V', 'on,IL')]
    """
    stem = name.rstrip("'")
    primes = "\N{PRIME}" * (len(name) - len(stem))
    base, *below = stem.split("_")
    if base == "log" and below:
        inner = parts("_".join(below))
        return Name(f"log {inner.base}", inner.subscript, primes)
    if base not in GREEK and base not in _WHOLE and (tailed := _TAILED.fullmatch(base)):
        base, tail = filter(None, tailed.groups())
        below.insert(0, tail)
    return Name(GREEK.get(base, base), ",".join(GREEK.get(word, word) for word in below), primes)


@cache
def symbol_html(name: str) -> Markup:
    """A symbol outside a formula. It reads as it does inside one, in a third of the bytes."""
    base, subscript, primes = parts(name)
    head = Markup("<var>{}</var>").format(base) if len(base) == 1 else Markup.escape(base)
    return head + primes + (Markup("<sub>{}</sub>").format(subscript) if subscript else "")
