"""A finished picture or page, for a file or a notebook."""

from base64 import b64encode
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from html import escape
from os import PathLike
from pathlib import Path

from pipespan.errors import InputError, OutputError
from pipespan.files import write_file


@dataclass(frozen=True)
class Picture:
    """What the picture says in words, and the contents of its PNG file and, if it moves, its GIF file."""

    caption: str
    png: bytes = field(repr=False)
    gif: bytes | None = field(default=None, repr=False)

    def _repr_png_(self) -> bytes:
        return self.png

    def _repr_html_(self) -> str | None:
        if self.gif is None:
            return None
        return f'<img alt="{escape(self.caption)}" src="data:image/gif;base64,{b64encode(self.gif).decode()}">'


@dataclass(frozen=True)
class Page:
    """A scene to turn in a browser. It is a picture too, which is drawn only if asked for, since that needs OpenGL."""

    caption: str
    html: str = field(repr=False)
    _photograph: Callable[[bool], Picture] = field(repr=False)

    @cached_property
    def png(self) -> bytes:
        """The contents of a PNG file of the first view."""
        return self._photograph(False).png

    @cached_property
    def gif(self) -> bytes | None:
        """The contents of a GIF file of the first view, if that moves."""
        return self._photograph(True).gif

    def _repr_png_(self) -> bytes | None:
        """For those who read the notebook where no script may run."""
        try:
            return self.png
        except OutputError:
            return None

    def _repr_html_(self) -> str:
        frame = 'sandbox="allow-scripts" style="width:100%;height:44rem;border:1px solid #d5dbe1"'
        return f'<iframe title="{escape(self.caption)}" {frame} srcdoc="{escape(self.html)}"></iframe>'


def picture_path(name: str | PathLike[str] | None, suffix: str) -> Path | None:
    """The file to write. Its ending must be that of its format, which also keeps a case file from being replaced."""
    if name is None:
        return None
    if not isinstance(name, str | PathLike) or Path(name).suffix.lower() != suffix:
        kind = f"{'an' if suffix == '.html' else 'a'} {suffix[1:].upper()}"
        raise InputError(f'"{name}" is not the name of {kind} file. Give one that ends in {suffix}.')
    return Path(name)


def save(picture: Picture, png: Path | None, gif: Path | None) -> None:
    """Write the files that are named."""
    for path, content in ((png, picture.png), (gif, picture.gif)):
        if path and content:
            write_file(path, partial(Path.write_bytes, data=content))
