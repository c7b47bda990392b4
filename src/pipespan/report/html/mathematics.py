"""Sets a formula's line of plain text as MathML, which a browser draws with no script.

A line is written as on a calculator, with a space for a product: "X = gm M_Sd / (alpha_c Mp) + (S / Sp)^2". A slash
divides the product before it by the one factor after it. Words may stand among the terms, and stay words.
"""

import re
from collections import deque
from collections.abc import Iterator
from functools import cache
from itertools import groupby
from typing import Literal, NamedTuple

from markupsafe import Markup, escape

from pipespan.report.html.symbols import GREEK, parts

_TOKEN = re.compile(
    r"(?P<word>(?:[A-Za-z][a-z]+|\d+(?=-[a-z]{3}))(?:-[a-z]{2,})+\b|[A-Za-z][a-z]+'s\b)"
    r"|(?P<number>\d+(?:\.\d+)?(?:e[-+]?\d+)?(?: deg\b| ?%)?)"
    r"|(?P<name>[A-Za-z]\w*'*)"
    r"|(?P<sign><=|>=|!=|\+-|[-+*/^=<>(),;:.|\[\]])"
    r"|(?P<unknown>\S)"
)
_OPERATORS = {
    **{"<=": "≤", ">=": "≥", "!=": "≠", "+-": "±", "-": "\N{MINUS SIGN}", "<": "&lt;", ">": "&gt;"},
    **{"+": "+", "=": "="},
}
_CLOSERS = {"(": ")", "[": "]", "|": "|"}
_FUNCTIONS = frozenset({"sqrt", "abs", "exp", "ln", "log", "log10", "min", "max"}) | {
    f"{before}{name}{after}" for name in ("sin", "cos", "tan") for before, after in (("", ""), ("a", ""), ("", "h"))
}
# Any other name of one or two letters is a symbol.
_SHORT_WORDS = re.compile("an|as|at|be|by|do|if|in|is|it|no|of|on|or|so|to|up|MPa|kPa|kN|Hz|mm")
_TIMES, _DOT = '<mo rspace=".15em">\N{INVISIBLE TIMES}</mo>', "<mo>\N{DOT OPERATOR}</mo>"


class NotMathematics(ValueError):
    """The line has a bracket that is not closed, a sign with nothing to act on, or a character with no meaning."""


class _Token(NamedTuple):
    kind: str
    text: str
    spaced: bool


class _Part(NamedTuple):
    """One element of MathML or, for words, plain text. `inside` is a bracket's content without the brackets."""

    kind: Literal["factor", "operator", "words", "stop"]
    markup: str
    inside: str | None = None


def typeset(line: str, symbols: frozenset[str] = frozenset()) -> Markup:
    """The line as HTML. `symbols` tells names such as "trench" from words. Raises NotMathematics.

    Each formula in the line is an element of its own, since a browser breaks a line only between them.
    """
    pieces = []
    for is_text, run in groupby(_Reader(line, symbols).row(), lambda part: part.kind in ("words", "stop")):
        if is_text:
            pieces += [
                " " * (part.kind == "words") + part.markup + "\N{EM SPACE}" * (part.markup == ";") for part in run
            ]
        else:
            pieces.append(f' <math displaystyle="true">{"".join(part.markup for part in run)}</math>')
    return Markup("".join(pieces).strip())


@cache
def typeset_or_plain(line: str, symbols: frozenset[str]) -> Markup:
    """A line that cannot be set is shown as it was written, so that a slip in it never costs the report."""
    try:
        return typeset(line, symbols)
    except NotMathematics:
        return Markup("<code>{}</code>").format(line)


def _tokens(line: str, symbols: frozenset[str]) -> Iterator[_Token]:
    found = [_Token(str(m.lastgroup), m[0], line[m.start() - 1 : m.start()].isspace()) for m in _TOKEN.finditer(line)]
    # A name that the line defines is a symbol, whatever it looks like.
    known = symbols | set(re.findall(r"(?:^|; +)(\w+) = ", line))
    kinds = ["word" if t.kind == "name" and _is_word(t.text, known) else t.kind for t in found]
    for index, token in enumerate(found):
        before, after = kinds[index - 1] if index else "", "".join(kinds[index + 1 : index + 2])
        article = token.text == "a" and after == "word" and (before == "word" or "a" not in known)
        yield token._replace(kind="word" if article else kinds[index])


def _is_word(name: str, symbols: frozenset[str]) -> bool:
    if name in symbols or name in GREEK or name in _FUNCTIONS:
        return False
    return bool(_SHORT_WORDS.fullmatch(name) or (re.fullmatch("[A-Z]?[a-z]{3,}", name) and name[1:] not in GREEK))


class _Reader:
    """Reads a line's tokens from left to right."""

    def __init__(self, line: str, symbols: frozenset[str]) -> None:
        self.line, self.tokens = line, deque(_tokens(line, symbols))

    def row(self, closer: str = "") -> list[_Part]:
        """All up to a closing bracket, or to the end of the line."""
        row: list[_Part] = []
        while self._next != closer or (closer == "|" and not (row and row[-1].kind in ("factor", "words"))):
            if self._next in _OPERATORS:
                leading = not row or row[-1].kind != "factor"
                sign = self.tokens.popleft().text
                form = ' form="prefix"' * (leading and sign in ("-", "+", "+-"))
                row.append(_Part("operator", f"<mo{form}>{_OPERATORS[sign]}</mo>"))
            elif self._next in (",", ";", ":", "."):
                row.append(_Part("stop", self.tokens.popleft().text))
            elif self._words_follow():
                row.append(_Part("words", self._words()))
            else:
                row.append(self._product(closer))
        if not row or row[-1].kind == "operator":
            raise self._fault("a term is missing")
        return row

    @property
    def _next(self) -> str:
        return self.tokens[0].text if self.tokens else ""

    def _fault(self, problem: str) -> NotMathematics:
        return NotMathematics(f'"{self.line}": {problem}, before "{self._next or "the end"}"')

    def _words_follow(self) -> bool:
        """Words that are divided, or raised to a power, are a factor."""
        if not self.tokens or self.tokens[0].kind != "word":
            return False
        return next((token.text for token in self.tokens if token.kind != "word"), "") not in ("/", "^", "*")

    def _words(self) -> str:
        words = []
        while self.tokens and self.tokens[0].kind == "word":
            words.append(self.tokens.popleft().text)
        return str(escape(" ".join(words)))

    def _factor_follows(self, closer: str) -> bool:
        if not self.tokens or self._next == closer:
            return False
        return self.tokens[0].kind in ("name", "number") or self._next in _CLOSERS

    def _product(self, closer: str) -> _Part:
        """Factors side by side. Each run of them that ends in slashes becomes one fraction."""
        done, above = list[_Part](), [self._power()]
        while True:
            below = []
            while self._next == "/":
                self.tokens.popleft()
                below.append(self._power())
            if below:
                done.append(_Part("factor", f"<mfrac>{_bare(above)}{_bare(below)}</mfrac>"))
                above = []
            if self._next == "*":
                self.tokens.popleft()
            elif not self._factor_follows(closer):
                return _multiplied([*done, *above])
            above.append(self._power())

    def _power(self) -> _Part:
        base = self._atom()
        if self._next != "^":
            return base
        self.tokens.popleft()
        exponent = _bare([self._power()])
        if re.fullmatch("<mi>[A-Z]{2,}</mi>", base.markup):
            # The square of EI is not E times that of I.
            return _Part("factor", f"<msup>{_fenced('(', base.markup)}{exponent}</msup>")
        if subscripted := re.fullmatch("<msub>(.*)</msub>", base.markup):
            return _Part("factor", f"<msubsup>{subscripted[1]}{exponent}</msubsup>")
        return _Part("factor", f"<msup>{base.markup}{exponent}</msup>")

    def _atom(self) -> _Part:
        if self.tokens and self.tokens[0].kind == "word":
            return _Part("factor", f"<mtext>{self._words()}</mtext>")
        if self._next == "-":
            self.tokens.popleft()
            signed = f'<mrow><mo form="prefix">{_OPERATORS["-"]}</mo>{self._power().markup}</mrow>'
            return _Part("factor", f"<mrow><mo>(</mo>{signed}<mo>)</mo></mrow>", signed)
        if not self._factor_follows(""):
            raise self._fault("a number, a name or a bracket is missing")
        token = self.tokens.popleft()
        if token.kind == "number":
            return _Part("factor", _number(token.text))
        if token.text in _CLOSERS:
            return self._bracket(token.text)
        called = self._next == "(" and not self.tokens[0].spaced
        if called or (token.text in _FUNCTIONS and self._factor_follows("|")):
            return _applied(token.text, self._atom() if called else self._power())
        return _Part("factor", _name(token.text))

    def _bracket(self, opener: str) -> _Part:
        closer = _CLOSERS[opener]
        inside = f"<mrow>{''.join(map(_within, self.row(closer)))}</mrow>"
        self.tokens.popleft()
        return _Part("factor", _fenced(opener, inside), None if opener == "|" else inside)


def _within(part: _Part) -> str:
    if part.kind == "words":
        return f"<mtext>\N{THIN SPACE}{part.markup}\N{THIN SPACE}</mtext>"
    return f"<mo>{part.markup}</mo>" if part.kind == "stop" else part.markup


def _fenced(opener: str, inside: str) -> str:
    """Brackets grow only around a fraction. Around a subscript they would look too large."""
    fixed = ' stretchy="false"' * ("<mfrac>" not in inside)
    return f"<mrow><mo{fixed}>{opener}</mo>{inside}<mo{fixed}>{_CLOSERS[opener]}</mo></mrow>"


def _applied(function: str, argument: _Part) -> _Part:
    if function == "sqrt":
        return _Part("factor", f"<msqrt>{_bare([argument])}</msqrt>")
    if function == "abs":
        return _Part("factor", _fenced("|", _bare([argument])))
    name = "<msub><mi>log</mi><mn>10</mn></msub>" if function == "log10" else f"<mi>{function}</mi>"
    gap = ' rspace=".2em"' * (argument.inside is None)
    applied = f"<mo{gap}>\N{FUNCTION APPLICATION}</mo>{argument.markup}"
    return _Part("factor", f"<mrow>{name if function in _FUNCTIONS else _name(function)}{applied}</mrow>")


def _multiplied(factors: list[_Part]) -> _Part:
    """A dot keeps a number or a fraction from being read as part of what stands before it."""
    if len(factors) == 1:
        return factors[0]
    markup = factors[0].markup
    for factor in factors[1:]:
        markup += (_DOT if re.match("(<msup>|<mrow>)*<mn>|<mfrac>", factor.markup) else _TIMES) + factor.markup
    return _Part("factor", f"<mrow>{markup}</mrow>")


def _bare(factors: list[_Part]) -> str:
    """A product where a bar, a root or a raised place does the work of brackets."""
    product = _multiplied(factors)
    return product.inside or product.markup


def _number(text: str) -> str:
    mantissa, _, exponent = text.replace(" deg", "°").partition("e")
    if not exponent:
        return f"<mn>{mantissa}</mn>"
    power = f"<msup><mn>10</mn><mn>{exponent.lstrip('+').replace('-', _OPERATORS['-'])}</mn></msup>"
    return power if mantissa == "1" else f"<mrow><mn>{mantissa}</mn>{_DOT}{power}</mrow>"


def _name(text: str) -> str:
    base, subscript, primes = parts(text)
    markup = f"<mi>{base}</mi>"
    if subscript:
        markup = f"<msub>{markup}<mtext>{subscript}</mtext></msub>"
    return f"<mrow>{markup}<mtext>{primes}</mtext></mrow>" if primes else markup
