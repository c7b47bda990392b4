"""What identifies a report that is issued."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Document:
    """The title block, as text. It has no effect on any result."""

    project: str | None = None
    client: str | None = None
    document_number: str | None = None
    revision: str | None = None
    date: str | None = None
    prepared_by: str | None = None
    checked_by: str | None = None
    approved_by: str | None = None
