"""Text that follows a point of the scene, whatever draws it."""

from typing import NamedTuple, Protocol

from pipespan.arrays import Floats
from pipespan.view.colouring import INK


class Style(NamedTuple):
    """How text is set. Its size is in pixels."""

    size: int = 15
    colour: str = INK
    bold: bool = False


class Labels(Protocol):
    """What takes a scene's labels."""

    def label(self, text: str, at: Floats, style: Style, align: float = 0.5) -> bool:
        """Write one, and say whether it found room. `align` is 0 for left, 0.5 for centred and 1 for right."""
