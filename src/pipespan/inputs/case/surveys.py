"""What [survey] and [listing] share: each table may hold several surveys, and a case may have several tables."""

import datetime
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Generic, NamedTuple, TypeVar

from pydantic import BeforeValidator

from pipespan.inputs.case.context import Context, FileKeys
from pipespan.inputs.case.keys import REQUIRED, Kp, Name, Quantity, key
from pipespan.inputs.tables.dates import by_survey, survey_date
from pipespan.inputs.tables.table import Table, TableKind, read_table
from pipespan.model.phase import Phase, operating_or_all
from pipespan.model.surveys import Survey, SurveyDate, Surveys
from pipespan.wording import entry_place

_USUAL_KP_TOLERANCE = 20.0


def _date(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, int | str | datetime.date) or not survey_date(str(value)):
        raise ValueError("is not a year or a date. Write it as 2019 or 2019-06-21.")
    first, second = (survey_date(str(value), day_first=first) for first in (True, False))
    if second and first != second:
        raise ValueError("could have the day or the month first. Write it as 2019-06-21.")
    return str(value)


class DatedKeys(FileKeys):
    """A table from one survey, or from several."""

    file: str = key(REQUIRED, "A CSV or text file or a workbook, relative to the case file.")
    date: Annotated[int | str | datetime.date, BeforeValidator(_date)] | None = key(
        None, "When it was made: a year or a date. Default: the table's own column of years or dates."
    )
    date_column: str | None = key(None, 'The header of that column, if it is unusual, or "" to read none.')
    phase: Name | None = key(None, "The phase in which it was made. Default: the last operating one.")
    kp_start: Kp | None = key(None, "Where the survey starts. Of a listing, no more than this stretch is read.")
    kp_end: Kp | None = key(None, "Where it ends.")
    kp_tolerance: Annotated[float, Quantity("m", "0 m", "200 m")] | None = key(
        None, "How far KP may be off from one survey to the next. Default: 20 m."
    )


Keys = TypeVar("Keys", bound=DatedKeys)


class Dated(NamedTuple, Generic[Keys]):
    """The rows of one survey, with the keys that name their file, and the place of those in the case."""

    date: SurveyDate | None
    keys: Keys
    place: str
    table: Table


def read_surveys(
    entries: Sequence[Keys], section: str, kind: TableKind, kp: str, context: Context
) -> list[Dated[Keys]]:
    """Each survey, the oldest first. `kp` names the field that places a row."""
    found: list[Dated[Keys]] = []
    for number, keys in enumerate(entries, 1):
        place = entry_place(section, number, len(entries))
        if keys.kp_start is not None and keys.kp_end is not None and keys.kp_end <= keys.kp_start:
            raise context.error(f"{place}.kp_end", "must lie beyond kp_start. Check both, and their units.")
        parts = by_survey(read_table(context.file(keys.file), keys.options(section), kind), kp, keys.date_column)
        if keys.date is not None and len(parts) > 1:
            raise context.error(
                f"{place}.date",
                f"cannot date {keys.file}, which holds {len(parts)} surveys. Remove it, choose one with `where`, or if "
                'all the rows are of one survey, add date_column = "".',
            )
        found += [Dated(survey_date(str(keys.date)) or date, keys, place, table) for date, table in parts]
    if len(found) > 1 and (undated := next((one for one in found if one.date is None), None)):
        raise context.error(f"{undated.place}.date", "is missing. Each of several surveys needs one, such as 2019.")
    found.sort(key=lambda one: one.date or ())
    for before, one in pairwise(found):
        if one.date and before.date and one.date.year == before.date.year:
            raise context.error(
                f"{one.place}.date",
                f"is that of {before.place}, {one.date.label}. Give each its day, or put the rows of one survey "
                "in one file.",
            )
    return found


def surveyed_phase(entries: Sequence[DatedKeys], section: str, phases: Sequence[Phase], context: Context) -> str:
    """The one phase in which the surveys were made."""
    given = list(dict.fromkeys(keys.phase for keys in entries if keys.phase))
    if len(given) > 1:
        raise context.error(
            f"{section}.phase", f'is both "{given[0]}" and "{given[1]}". Surveys are compared within one phase.'
        )
    if given:
        context.require_known(f"{section}.phase", given[0], [phase.name for phase in phases])
        return given[0]
    name = operating_or_all(phases)[-1].name
    context.assume(f"{section}.phase", f'"{name}"')
    return name


def build_surveys(entries: Sequence[DatedKeys], each: Sequence[Survey], phase: str, context: Context) -> Surveys:
    """Several surveys, with the greatest tolerance on KP that any of them gives."""
    given = [keys.kp_tolerance for keys in entries if keys.kp_tolerance is not None]
    if not given:
        context.assume("kp_tolerance", f'"{_USUAL_KP_TOLERANCE:g} m"', "default, between surveys")
    return Surveys(tuple(each), phase, max(given, default=_USUAL_KP_TOLERANCE))
