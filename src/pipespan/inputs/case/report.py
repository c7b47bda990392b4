"""[report]."""

import datetime
from typing import Annotated, Literal

from pydantic import BeforeValidator

from pipespan.inputs.case.keys import Name, Table, Words, key
from pipespan.model.document import Document

# So that the title block and the signatures always fit on the first page.
_LONGEST = 200


def _as_text(value: object) -> object:
    """A date may be written without quotes. A revision such as 1.10 may not, since it would be read as 1.1."""
    if isinstance(value, float):
        raise ValueError("must be in quotes, so that it is printed as you wrote it.")
    return str(value) if isinstance(value, datetime.date) else value


Label = Annotated[Name, BeforeValidator(_as_text)]


class ReportKeys(Table):
    """How results are shown, and the report's title block. results.json and spans.csv are always in SI."""

    units: Annotated[Literal["si", "us"], Words] = key(
        "si", "SI or US customary units, in the terminal, the report and the workbook's first sheets."
    )
    project: Label | None = key(None, "The project's name.", max_length=_LONGEST)
    client: Label | None = key(None, "Whom the report is for.", max_length=_LONGEST)
    document_number: Label | None = key(None, "It also stands at the foot of each printed page.", max_length=60)
    revision: Label | None = key(None, 'Such as "B" or 2.', max_length=20)
    date: Label | None = key(None, "The date of issue, as a date or as text. It is never filled in.", max_length=40)
    prepared_by: Label | None = key(None, "A name for the block of signatures.", max_length=_LONGEST)
    checked_by: Label | None = key(None, "A name for the block of signatures.", max_length=_LONGEST)
    approved_by: Label | None = key(None, "A name for the block of signatures.", max_length=_LONGEST)


def build_document(keys: ReportKeys) -> Document:
    """The title block."""
    return Document(**{name: value for name, value in keys if name != "units"})
