"""The one place where a user's file is read and decoded."""

import codecs
import re
import stat
from pathlib import Path

from pipespan.errors import InputError

MEGABYTE = 1_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ZERO_BYTES: dict[tuple[bool, ...], str] = {
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1256", "cp932", "gb18030", "cp949", "cp950"]
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")


def read_text(path: Path, *, encoding: str | None = None, limit: int = 5 * MEGABYTE) -> str:
    """The text of a file of at most `limit` bytes, with "\\n" for line ends. The encoding is found unless given."""
    return decode(read_bytes(path, limit=limit), path.name, encoding=encoding)


def guess_warnings(path: Path) -> list[str]:
    """A warning if the file's code page can only be guessed, which may change a name or a unit such as µm."""
    data = read_bytes(path, limit=5 * MEGABYTE)
    if known_encoding(data, None):
        return []
    odd = next((word for word in decode(data, path.name).split() if not word.isascii()), "")[:40]
    return [f"{path.name} is not UTF-8, so its code page was guessed. If {odd} looks wrong, save the file as UTF-8."]


def read_bytes(path: Path, *, limit: int) -> bytes:
    """The content of a file of at most `limit` bytes."""
    try:
        mode = path.stat().st_mode
        if stat.S_ISDIR(mode):
            raise InputError(f"{path} is a folder. Name a file in it.")
        if not stat.S_ISREG(mode):
            raise InputError(f"{path} is not an ordinary file. Save the data to a file and name that.")
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(f"{path} does not exist. Check the name and the folder.") from None
    except PermissionError:
        raise InputError(
            f"{path} cannot be read. Close it if it is open in another program, and check its permissions."
        ) from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    except ValueError:
        raise InputError(f"{str(path)!r} is not a valid file name. In a path, write / in place of \\.") from None
    if len(data) > limit:
        raise InputError(f"{path} is larger than the limit of {limit / MEGABYTE:g} MB. Split it or thin it out.")
    return data


def decode(data: bytes, name: str, *, encoding: str | None = None) -> str:
    """The text in the content of the file `name`. A byte-order mark outranks the given encoding."""
    codec = known_encoding(data, encoding)
    try:
        text = data.decode(codec) if codec else _decode_by_guess(data)
    except LookupError:
        raise InputError(f'{name}: "{encoding}" is not a known encoding. Try "utf-8" or "cp1252".') from None
    except ValueError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"{name}, line {line}: the text is not valid {codec}. Save the file as UTF-8.") from None
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "")
    if (body := text.rstrip()).endswith(("\x1a", "\x00")):
        text = body.rstrip("\x1a\x00")
    if _CONTROL.search(text):
        raise InputError(f"{name} is not a text file. Save it as plain text in UTF-8.")
    return text


def known_encoding(data: bytes, given: str | None) -> str | None:
    """The encoding of the data, or None where it can only be guessed."""
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    if codec := marked or given or _wide_encoding(data):
        return codec
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32 with no mark, told by where the zero bytes of digits and Latin letters fall."""
    lanes = [data[start:4096:4] for start in range(4)]
    zeros = (lane.count(0) > 0.4 * len(lane) for lane in lanes)
    return _ZERO_BYTES.get(tuple(zeros))


def _decode_by_guess(data: bytes) -> str:
    damaged = data.decode("utf-8", errors="replace")
    if 2 * damaged.count("\ufffd") <= len(damaged) - len(damaged.encode("ascii", errors="ignore")):
        return damaged
    # Detection is unreliable on a few accents or degree signs, which nearly always mean Western Windows.
    runs = re.findall(rb"[\x80-\xff]+", data[:MEGABYTE])
    if sum(len(run) for run in runs if len(run) > 2) > sum(map(len, runs)) / 2:
        from charset_normalizer import from_bytes

        lines = [line for line in data[:MEGABYTE].splitlines() if not line.isascii()]
        if best := from_bytes(b"\n".join(lines[:200]), cp_isolation=_CODE_PAGES).best():
            return data.decode(best.encoding, errors="replace")
    return data.decode("cp1252", errors="replace")
