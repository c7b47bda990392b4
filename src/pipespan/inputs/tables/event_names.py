"""What the kind or the code of an event says: whether it is a span, and which end of it."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from functools import lru_cache
from typing import Literal

from pipespan.inputs.tables.vocabulary import word_set, words_in

Meaning = Literal["span", "other", "unknown"]
Part = Literal["start", "end", "within", "whole"]

_SPAN = word_set("span fs fsp spn sp spanning freespanning suspension suspended unsupported")
_OTHER = re.compile(
    r"anodes?|an|and?o|debris|deb|db|burials?|buried|bur|expos(ed|ures?)|exp|rock\w*|gravel|berms?|boulders?|dump\w*"
    r"|mattress(es)?|mats?|grout\w*|(sand)?bags?|supports?|sleepers?|crossings?|xing|cables?|joints?|fieldjoints?|fjs?"
    r"|welds?|damaged?|dents?|coatings?|cwc|corrosion|leak\w*|cracks?|spall\w*|cp|stabs?|flanges?|valves?|tees?|wyes?"
    r"|clamps?|spools?|risers?|plets?|plem|arrestors?|markers?|trench\w*|backfill\w*|cover(ed)?|trawl\w*|scars?|anchors?"
    r"|fishing|nets?|wires?|ropes?|wrecks?|marine|pockmarks?|(sand)?waves?|(mega)?ripples?|survey|dive|video|fix|uxo"
    r"|scaffold\w*|protection|stabili[sz]ation|structures?|outcrops?"
)
_CODES = {"fss": ("span", "start"), "fse": ("span", "end"), "sos": ("span", "start"), "eos": ("span", "end")}
_NEGATIONS = word_set("no not non nil former rectified corrected correction rectification closed removed")
_PLACING = word_set("at near over by with on due beside between under after before across adjacent")
_NEARLY = 0.8


def _words(text: str) -> list[str]:
    words = words_in(re.sub(r"(?<=[^\W\d])(?=\d)", " ", text))
    return [part for word in words for part in _CODES.get(word, (word,))]


@lru_cache(maxsize=4096)
def meaning(text: str) -> Meaning:
    """Whether the text names a span or another event. One that names both is a span only if the span comes first.

    >>> [meaning(text) for text in ("Free span", "FS_START", "Rock dump", "Span at crossing", "Span support", "Z9")]
    ['span', 'span', 'other', 'span', 'unknown', 'unknown']
    """
    words = _words(text)
    span = next((index for index, word in enumerate(words) if word in _SPAN), None)
    other = next((index for index, word in enumerate(words) if _OTHER.fullmatch(word)), None)
    if span is None:
        return "unknown" if other is None else "other"
    if not _NEGATIONS.isdisjoint(words[:span] + [word for word in words[span:] if word != "no"]):
        return "unknown"
    return "span" if other is None or not _PLACING.isdisjoint(words[span:other]) else "unknown"


@lru_cache(maxsize=4096)
def part_of_span(text: str) -> Part:
    """Which part of a span a row stands for.

    >>> [part_of_span(text) for text in ("End of span", "FS-S", "Span max height", "Span close to the end flange")]
    ['end', 'start', 'within', 'whole']
    """
    words = [word for word in _words(re.sub(r"(?i)(?<=\w )(to|from)(?= \w)", "near", text)) if word not in _SPAN]
    words = words[: next((index for index, word in enumerate(words) if word in _PLACING), None)]
    starts, ends = "start" in words or words == ["s"], "end" in words or words == ["e"]
    if starts != ends:
        return "start" if starts else "end"
    return "within" if {"max", "mid"} & set(words) else "whole"


def is_misspelt_span(text: str, names: Iterable[str]) -> bool:
    """Whether a kind that is not known is nearly a word for a span, or nearly one of the table's `names` for one.

    >>> [is_misspelt_span(text, ["Free Span"]) for text in ("Frespan", "Free sapn start", "Spna", "Sand", "No span")]
    [True, True, True, False, False]
    """
    bare, known = without_part(text), ["span", "freespan", *map(without_part, names)]
    near = sorted(bare) == sorted("span") or bool(get_close_matches(bare, known, 1, _NEARLY))
    return near and _SPAN.isdisjoint(_words(text))


def without_part(text: str) -> str:
    """The name of an event less its "start" or "end", for comparing."""
    return "".join(word for word in words_in(text) if word not in ("start", "end", "of"))
