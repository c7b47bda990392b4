"""What is known of one coefficient."""

from typing import NamedTuple

MEMORY = "recalled, with no source seen"
DISPUTED = "sources disagree"
ONE_SOURCE = "one secondary source"
OURS = "our own choice"
# Results list a coefficient of this status only if the case overrides it.
CONFIRMED = "confirmed against DNV-RP-F109 (2010)"


class Coefficient(NamedTuple):
    """A pure number, or a row of them, that a case can override within `limits`. `status` says why it is in doubt."""

    name: str
    default: float | tuple[float, ...]
    limits: tuple[float, float]
    status: str
    meaning: str
