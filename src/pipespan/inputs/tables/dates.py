"""The dates of a table's rows, and the surveys that they make up."""

import re
from datetime import date, timedelta
from itertools import pairwise

import numpy as np

from pipespan.arrays import Floats
from pipespan.errors import InputError
from pipespan.inputs.tables.grid import as_text, cell_at, is_missing, quoted
from pipespan.inputs.tables.headers import columns_named, header_forms, parse_header
from pipespan.inputs.tables.table import Table
from pipespan.model.surveys import SurveyDate

_HEADERS = header_forms(
    "survey|inspection|campaign| year|yr|date,surveyyear,surveydate,date|year surveyed|inspected,"
    "survey| date time,datetime"
)
# These may as well hold a name or a number.
_LOOSE_HEADERS = header_forms("survey,campaign,inspection")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME = re.compile(r"[ t]+\d{1,2}:\d\d.*$")
_FORMS = tuple(
    map(
        re.compile,
        (
            r"(?P<y>\d{4})(?:[-/.](?P<m>\d\d?)(?:[-/.](?P<d>\d\d?))?)?",
            r"(?P<y>\d{4})(?P<m>\d\d)(?P<d>\d\d)",
            r"(?P<m>\d\d?)[-/](?P<y>\d{4})",
            r"(?:(?P<d>\d\d?)[-/. ]+)?(?P<m>[a-z]{3})[a-z]*[-/., ]+(?P<y>\d{4}|\d\d)",
            r"(?P<m>[a-z]{3})[a-z]*[. ]+(?P<d>\d\d?)[, ]+(?P<y>\d{4})",
        ),
    )
)
_EITHER_WAY = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)")
_YEARS = range(1950, 2100)
# In years: rows further apart than the first are of two surveys, and so are those beyond the second on one stretch.
_LONGEST_PAUSE, _SHORTEST_RETURN = 120 / 365, 14 / 365


def survey_date(text: str, *, day_first: bool = True) -> SurveyDate | None:
    """A year, a month or a day. A year or a month stands for its middle.

    >>> survey_date("2019"), survey_date("2 Jul 2019").label
    (SurveyDate(year=2019.5, label='2019'), '2019-07-02')
    """
    text = _TIME.sub("", text.lower().removeprefix("date ").strip())
    try:
        if re.fullmatch(r"[2-6]\d{4}(\.\d+)?", text):
            text = str(date(1899, 12, 30) + timedelta(days=float(text)))
        parts = next((match.groupdict() for form in _FORMS if (match := form.fullmatch(text))), None)
        if match := _EITHER_WAY.fullmatch(text):
            parts = dict(zip("dmy" if day_first else "mdy", match.groups(), strict=True))
        if parts is None:
            return None
        year, month, day = int(parts["y"]), parts["m"], parts.get("d")
        year += 0 if len(parts["y"]) == 4 else 1900 if year >= 70 else 2000
        if year not in _YEARS or month is None:
            return SurveyDate(year + 0.5, str(year)) if year in _YEARS else None
        when = date(year, _MONTHS.index(month) + 1 if month.isalpha() else int(month), int(day or 15))
    except ValueError:
        return None
    return SurveyDate(year + (when.timetuple().tm_yday - 0.5) / 365.25, str(when)[: 10 if day else 7])


def by_survey(table: Table, kp_field: str, header: str | None = None) -> list[tuple[SurveyDate | None, Table]]:
    """The table's rows as one table for each survey, the oldest first. `header` names the column of dates, if any."""
    column = _date_column(table, header)
    if column is None or not table.rows:
        return [(None, table)]
    dates = _dates(table, column)
    if dates is None:
        return [(None, table)]
    years = np.array([one.year for one in dates])
    kp = table.column(kp_field).readable_values() if table.has(kp_field) else np.zeros(len(years))
    starts = _first_days(years, kp)
    number = np.searchsorted(starts, years, side="right")
    surveys: list[tuple[SurveyDate | None, Table]] = []
    for own in (number == each for each in range(1, len(starts) + 1)):
        last = dates[int(np.where(own, years, 0).argmax())]
        role = "date" if len(starts) == 1 else f"date {last.label}"
        surveys.append((last, table.selected_by([column], role).keep(own.tolist(), "of another survey")))
    return surveys


def ask_about_surveys(table: Table) -> None:
    """Refuse a profile in which several surveys cover one stretch. Those that lie end to end make one bed."""
    try:
        surveys = by_survey(table, "kp") if table.has("kp") else []
    except InputError:
        return
    kps = [part.column("kp").readable_values() for _, part in surveys] if len(surveys) > 1 else []
    ends = sorted((np.nanmin(kp, initial=np.inf), np.nanmax(kp, initial=-np.inf)) for kp in kps)
    if any(start < end - 1.0 for (_, end), (start, _) in pairwise(ends)):
        column, latest = _date_column(table, None) or 0, surveys[-1][1]
        days = list(dict.fromkeys(text.removeprefix("date ") for text in latest.texts(column) if text))
        raise InputError(
            f"{table.grid.name}, {table.layout.title(column)}: the rows are of {len(surveys)} surveys of one stretch,"
            f" and the pipe lies on one seabed. To take the latest,"
            f" {table.options.add('where', days[0] if len(days) == 1 else days, table.layout.label(column))}."
        )


def _date_column(table: Table, header: str | None) -> int | None:
    layout, section = table.layout, table.options.section
    if header is not None:
        named = columns_named(header, layout.headers)
        if header and len(named) != 1:
            raise InputError(f'{table.grid.name}: no one column is headed "{header}", as {section}.date_column says.')
        return named[0] if named else None
    found = []
    for index in (*table.selectors, *table.unread()):
        words = parse_header(as_text(cell_at(layout.headers, index))).words
        if words in _HEADERS or (words in _LOOSE_HEADERS and all(map(survey_date, set(table.texts(index))))):
            found.append(index)
    # A year beside a date names the campaign, which may run over New Year.
    years = [index for index in found if "date" not in layout.label(index).lower()]
    if len(years or found) > 1:
        first, second = (years or found)[:2]
        raise InputError(
            f"{table.grid.name}: {layout.title(first)} and {layout.title(second)} could each date the survey. Choose"
            f" one: {table.options.add('date_column', layout.label(first))}."
        )
    return next(iter(years or found), None)


def _dates(table: Table, column: int) -> list[SurveyDate] | None:
    """Each row's date, or None if the column is empty. A blank takes the date that heads its block."""
    texts, title = ["" if is_missing(text) else text for text in table.texts(column)], table.layout.title(column)
    distinct = [text for text in dict.fromkeys(texts) if text]
    if not distinct:
        return None
    readings = [{text: survey_date(text, day_first=first) for text in distinct} for first in (True, False)]
    # Where day and month could be either way round, the reading that puts the days of a survey together is right.
    known = min(readings, key=lambda one: (list(one.values()).count(None), _campaigns(one)))
    if bad := next((text for text, when in known.items() if when is None), None):
        raise InputError(
            f"{table.place(texts.index(bad))}, {title}: {quoted(bad)} is not a year or a date. Write it as 2019 or"
            f" 2019-06-21. If the column does not date the survey, {table.options.add('date_column', '')}."
        )
    heads_blocks = texts[0] and sum(map(bool, texts)) == len(distinct)
    if "" in texts and not heads_blocks and _campaigns(known) > 1:
        raise InputError(f"{table.place(texts.index(''))}, {title}: the date is missing. Fill it in.")
    dates, last = [], distinct[0]
    for text in texts:
        last = text or last
        dates.append(known[last])
    return [one for one in dates if one]


def _campaigns(dates: dict[str, SurveyDate | None]) -> int:
    years = sorted(one.year for one in dates.values() if one)
    return 1 + sum(later - earlier > _SHORTEST_RETURN for earlier, later in pairwise(years))


def _first_days(years: Floats, kp: Floats) -> list[float]:
    """When each survey starts. One takes many days, and may pause for the weather before it goes on along the line."""
    days = np.unique(years)
    starts = [float(days[0])]
    for before, day in pairwise(days.tolist()):
        if day - before > _SHORTEST_RETURN:
            done, going = (
                kp[(years >= starts[-1]) & (years < day)],
                kp[(years >= day) & (years < day + _SHORTEST_RETURN)],
            )
            onward = np.nanmin(going, initial=np.inf) > np.nanmax(done, initial=-np.inf) + 50
            backward = np.nanmax(going, initial=-np.inf) < np.nanmin(done, initial=np.inf) - 50
            starts += [day] * bool(day - before > _LONGEST_PAUSE or not (onward or backward))
    return starts
