"""The words of survey deliverables, each brought to one spelling so that headers and codes can be compared."""

import re
import unicodedata
from functools import lru_cache

_SPELLINGS = {
    "kp": "chainage chain station sta mp milepost pk",
    "start": "from begin begins beginning st starts started",
    "end": "to stop stops finish finishes ends ended",
    "mid": "middle centre center central midpoint ctr",
    "max": "maximum mx greatest deepest",
    "min": "minimum least shallowest",
    "mean": "average avg ave",
    "length": "len lgth lngth",
    "height": "ht hgt hght",
    "depth": "dep dpth",
    "elevation": "elev",
    "seabed": "seafloor mudline sb sbl sbd bed bathymetry bathy",
    "mean seabed": "msbl msb",
    "water depth": "wd",
    "left": "port",
    "right": "starboard stbd stb",
    "easting": "eastings east",
    "northing": "northings north",
    "no": "nr num",
    "span": "spans freespan freespans",
    "previous": "prev prior",
    "allowable": "allowed allow permissible",
}
_STANDARD = {other: word.split() for word, others in _SPELLINGS.items() for other in others.split()}
# Words that databases run together, as in MXHEIGHT or FREESPANNO.
_PART = re.compile("freespan|span|start|end|mid|max|mx|min|mean|avg|kp|length|len|height|gap|water|depth|seabed|no|id")


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


# A header with one of these holds a criterion, an earlier value or the size of something else.
UNRELATED = word_set(
    "allowable limit critical criterion criteria acceptable design threshold tolerance accuracy uncertainty error std"
    " previous last old change growth difference diff delta ratio cumulative burial buried cover trench scour embedment"
    " support supports shoulder touchdown anode debris berm rock joint exposure exposed mattress wave type class"
    " temperature slope offset dcc sensor rov altitude tide time date dob doc dol lowering"
)
# A level with one of these is the pipe's, and not the seabed's.
OF_THE_PIPE = word_set("pipe pipeline top bop cop crown invert")


@lru_cache(maxsize=4096)
def words_in(text: str) -> tuple[str, ...]:
    """The words of a text in lower case and in their standard spelling.

    >>> words_in("Max. Ht"), words_in("STARTKP"), words_in("Stbd MSBL")
    (('max', 'height'), ('start', 'kp'), ('right', 'mean', 'seabed'))
    """
    text = unicodedata.normalize("NFKC", text[:200]).replace("K.P", "KP").replace("W.D", "WD")
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=KP)(?=[A-Z][a-z])", " ", text).casefold()
    text = re.sub(r"(?<![a-z])(sea|mud|free|mid)[ _-]+(bed|floor|line|spans?|point)(?![a-z])", _closed_up, text)
    words: list[str] = []
    for word in re.findall(r"[^\W_]+", text):
        parts = _PART.findall(word)
        for part in parts if "".join(parts) == word else [word]:
            words += _STANDARD.get(part, [part])
    return tuple(words)


def _closed_up(match: re.Match[str]) -> str:
    joined = match[1] + match[2]
    return joined if joined in _STANDARD or joined == "seabed" else match[0]


def squeezed(text: str) -> str:
    """The text without its case and its spaces."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())
