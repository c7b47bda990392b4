"""What a header says: the field that it names, and its unit."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from pipespan.errors import InputError
from pipespan.inputs.tables.options import TableOptions
from pipespan.inputs.tables.vocabulary import OF_THE_PIPE, UNRELATED, squeezed, word_set, words_in
from pipespan.inputs.units import UnitError, parse_quantity

_BRACKETS = re.compile(r"[(\[{]+([^()\[\]{}]*)[)\]}]+")
_DATUM = re.compile(r"(?:\b|(?<=\bm)|(?<=_))(?:below|above|rel|wrt|lat|msl|mwl|swl|cd)\b\.?", re.IGNORECASE)
_SUFFIX = re.compile(
    r"(?:[ _,/-]in)?[ _,/:-]+"
    r"((?:[a-z]+/[a-z]+\d?|m_s|[kcm]?m|ft|feet|in|(?:kilo)?met(?:re|er)s?|s|sec|deg|degrees|rad|°|%))$",
    re.IGNORECASE,
)
# Words in brackets that change what a column is.
_QUALIFIERS = word_set("start end mid max min mean left right seabed") | UNRELATED | OF_THE_PIPE
_UNDER_THE_BED = re.compile(r"(?:below|under)[ _](?:the |mean )?(?:sea ?bed|sea ?floor|mud ?line|msbl)", re.I)
_FILLERS = word_set("free span of the at")


@dataclass(frozen=True)
class Field:
    """A column that a reader wants. `si_unit` is "" for a pure number and None for text.

    `names` lists headers, with commas between. "a|b c" stands for "a c" and "b c", and "a| c" for "a c" and "c". A
    semicolon starts a group of names that count only where no earlier one is found. The field's own name belongs to
    the first group, unless it is listed.

    An unread column of numbers with one of the `hints` in its header could be the better source, and is asked about.
    One of the `poorer` words clears it, if the field has a column. `default` says what stands in for a field that has
    none. An `incidental` field is left unread where several columns could be it.
    """

    name: str
    si_unit: str | None
    names: str = ""
    hints: str = ""
    poorer: str = ""
    default: str = ""
    incidental: bool = False


class Header(NamedTuple):
    words: frozenset[str]
    units: tuple[str, ...]


class Scale(NamedTuple):
    """SI value = factor * number + offset."""

    factor: float = 1.0
    offset: float = 0.0


@lru_cache(maxsize=4096)
def parse_header(text: str) -> Header:
    """The words of a header in any order or case, and the parts of it that may be a unit."""
    text = _DATUM.sub("", _UNDER_THE_BED.sub("burial", unicodedata.normalize("NFKC", text[:200])))
    name, units = _BRACKETS.sub(" ", text).strip(" _,.:*"), []
    if suffix := _SUFFIX.search(name):
        name = name[: suffix.start()]
        units.append(suffix[1].replace("_", "/"))
    for inside in (part.strip(" ,") for part in _BRACKETS.findall(text)):
        if not _QUALIFIERS.isdisjoint(words_in(inside)):
            name += f" {inside}"
        elif inside.strip("-"):
            units.append(inside.removeprefix("in "))
    words = frozenset(words_in(name))
    return Header(words - _FILLERS or words or frozenset(name.split()), tuple(units))


def matching_columns(field: Field, headers: list[str], options: TableOptions) -> list[int]:
    """The columns that could be the field."""
    if (named := options.columns.get(field.name)) is not None:
        return columns_named(named, headers)
    words = [parse_header(header).words for header in headers]
    for group in _name_groups(field):
        if found := [index for index, each in enumerate(words) if each in group]:
            return [] if field.incidental and len(found) > 1 else found
    return []


def columns_named(name: str, headers: list[str]) -> list[int]:
    """The columns that a case means by a header or a number. An empty name means none."""
    if not name:
        return []
    if (position := column_number(name)) is not None and name not in headers:
        return [position]
    wanted = parse_header(name)
    return [index for index, text in enumerate(headers) if squeezed(text) == squeezed(name)] or [
        index
        for index, header in enumerate(map(parse_header, headers))
        if header.words == wanted.words and set(wanted.units) <= set(header.units)
    ]


def column_number(name: str) -> int | None:
    """The index meant by a column given as "1", "2" and so on."""
    return int(name) - 1 if re.fullmatch(r"[1-9]\d{0,3}", name) else None


@lru_cache(maxsize=256)
def _name_groups(field: Field) -> list[set[frozenset[str]]]:
    groups = [header_forms(group) for group in field.names.split(";")]
    if not any(parse_header(field.name).words in group for group in groups):
        groups[0].add(parse_header(field.name).words)
    return groups


def header_forms(names: str) -> set[frozenset[str]]:
    """The words of each header that a list such as `Field.names` stands for."""
    spelt = (" ".join(words) for name in names.split(",") for words in product(*(w.split("|") for w in name.split())))
    return {parse_header(name).words for name in spelt if name.strip()}


def scale_of(unit: str, si_unit: str) -> Scale:
    """How to convert from a unit in a table. Headers are often in capitals, which in a length mean nothing."""
    if si_unit in ("m", "s", "m/s", "rad"):
        unit = unit.lower()
    offset = parse_quantity(f"0.0 {unit}", si_unit)
    return Scale(parse_quantity(f"1.0 {unit}", si_unit) - offset, offset)


def stated_scales(header: str, si_unit: str) -> list[tuple[str, Scale]]:
    """Each unit of the right kind in the header."""
    scales = []
    for unit in parse_header(header).units:
        try:
            scales.append((unit, scale_of(unit, si_unit)))
        except UnitError:
            continue
    return scales


def unit_name(field: Field, header: str, options: TableOptions) -> str | None:
    """The column's unit as the header or the case writes it, if either does."""
    stated = stated_scales(header, field.si_unit) if field.si_unit else []
    return stated[0][0] if stated else options.units.get(field.name)


def column_scale(field: Field, header: str, place: str, options: TableOptions) -> Scale | None:
    """The column's unit, from its header or from the case, which must agree. None if neither gives one."""
    if not field.si_unit:
        return Scale()
    scales = stated_scales(header, field.si_unit)
    if (unit := options.units.get(field.name)) is not None:
        try:
            scales.append((unit, scale_of(unit, field.si_unit)))
        except UnitError as error:
            raise InputError(f'{options.section}.units.{field.name} = "{unit}" {error}') from None
    if len({f"{scale.factor:.9g} {scale.offset:.9g}" for _, scale in scales}) > 1:
        given = " and in ".join(f'"{unit}"' for unit, _ in scales)
        cure = f"Correct the header or {options.section}.units.{field.name}" if unit else "Correct the header"
        raise InputError(f"{place}: the column is said to be in {given}. {cure}.")
    return scales[0][1] if scales else None
