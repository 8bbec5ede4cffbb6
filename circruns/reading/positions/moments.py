"""When each record was made, from a time stamp or from a date and a time in separate columns."""

import math
from dataclasses import dataclass
from datetime import date

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.caches import cached_with_owner
from circruns.errors import Question
from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import Table
from circruns.reading.notations import dates
from circruns.reading.notations.bulk import iso_days, plain_numbers, stamp_parts
from circruns.reading.notations.clock import split_stamp
from circruns.reading.notations.kinds import cleaned
from circruns.reading.notes import Notes
from circruns.reading.positions.notation import Notation, date_texts
from circruns.reading.positions.placing import read_positions
from circruns.reading.texts import Texts, distinct, pick
from circruns.units import Scale

DAY = 86_400
WHOLE_DATE = 10_000  # from here up a number is a spreadsheet's day count, or YYYYMMDD
CLOCK = Notation("hours", Scale("hours", 24), "decimal", wrap=True)


@dataclass(frozen=True)
class Dating:
    """The columns that date a record. `date` is one column, or the day, the month and perhaps the year."""

    date: tuple[str, ...]
    time: str

    @property
    def columns(self) -> list[str]:
        return list(dict.fromkeys((*self.date, self.time)))


def find_dating(table: Table, values: str, *, values_are_times: bool) -> Dating | None:
    """The time is the values' own if they have one. Of several dates, the nearest to the time is taken."""
    time = values if values_are_times else _time_column(table, values)
    if time is None:
        return None
    columns = _nearest(table, time)
    dated = [column for column in columns if holds_dates(column, time)]
    for column in dated:
        if not _is_one_day(column):
            return Dating((column.name,), time)
    if parts := _date_parts(columns):
        return Dating(parts, time)
    return Dating((dated[0].name,), time) if dated else None


def _time_column(table: Table, values: str) -> str | None:
    """The nearest time stamps, or else the nearest clock times."""
    columns = _nearest(table, values)
    for kind in ("stamp", "clock"):
        for column in columns:
            if column.kind == kind and column.meaning != "other":
                return column.name
    return None


def _date_parts(columns: list[Profile]) -> tuple[str, ...]:
    """The first columns of a day, a month and perhaps a year."""
    by_meaning: dict[str, str] = {}
    for column in columns:
        if column.is_whole or column.kind == "month":
            by_meaning.setdefault(column.meaning, column.name)
    if "day" not in by_meaning or "month" not in by_meaning:
        return ()
    return tuple(by_meaning[meaning] for meaning in ("day", "month", "year") if meaning in by_meaning)


def _is_one_day(column: Profile) -> bool:
    """R gives a bare time the day on which it was read, so such stamps are the last choice of a date."""
    if column.kind != "stamp":
        return False
    stamps = [split_stamp(cleaned(cell)) for cell in column.cells]
    return len({stamp[0] if stamp else "" for stamp in stamps}) == 1


def _nearest(table: Table, name: str) -> list[Profile]:
    """The file's own columns by their distance from this one. Of two as near, the left one is first."""
    index_of = {column: index for index, column in enumerate(table.columns)}
    own = [
        column for column in table.profiles.values() if column.name not in table.added or column.name == name
    ]
    return sorted(
        own, key=lambda column: (abs(index_of[column.name] - index_of[name]), index_of[column.name])
    )


def holds_dates(column: Profile, time: str = "") -> bool:
    """In the column of the `time`, a large number with decimals is a spreadsheet's time stamp."""
    if column.kind != "number":
        return column.kind in ("date", "stamp") and not all(map(dates.DUMMY_DATE.match, column.cells))
    if len(column.numbers) == 0 or not np.median(column.numbers) > WHOLE_DATE:
        return False
    return column.meaning in ("date", "stamp") or (column.name == time and not column.is_whole)


def read_moments(
    table: Table, dating: Dating, places: Ints, hours: Floats | None, order: str | None
) -> Floats:
    """Seconds from a fixed day, or NaN. `hours` are the times of day, where those were read already."""
    if hours is None:
        hours, _ = read_positions(pick(table.columns[dating.time], places), CLOCK, Notes())
    days = read_days(table, dating.date, places, order)
    return np.asarray(np.round(days * DAY + hours * 3600, 2))


def read_days(
    table: Table, columns: tuple[str, ...], places: Ints, order: str | None, *, in_any_order: bool = False
) -> Floats:
    """The dates' ordinals, or NaN. `in_any_order`, nobody is asked whether day or month comes first."""
    if len(columns) > 1:
        return _days_of_parts(*(pick(table.columns[name], places) for name in columns))
    [name] = columns
    column = pick(table.columns[name], places)
    if (days := iso_days(column)) is not None:
        return days + date(1970, 1, 1).toordinal()
    cells, cell_of = distinct(stamp_parts(column, "date"))
    readings = [_readings(cleaned(cell)) for cell in cells]
    if order is None and any(len(by_order) > 1 for by_order in readings):
        try:
            order = _date_order(table, name)
        except Question as question:
            if not in_any_order:
                raise
            order = next(iter(question.answers))
    # A date that can be read in only one way is under "".
    ordinals = [_ordinal(by_order.get("") or by_order.get(order or "dmy")) for by_order in readings]
    return np.array(ordinals)[cell_of]


@cached_with_owner
def _date_order(table: Table, column: str) -> str | None:
    """The whole column settles it, whichever rows are read."""
    return dates.settle_order(date_texts([table.columns[column]]), Notes())


def _readings(text: str) -> dict[str, dates.Parts]:
    """Those of a date, of a time stamp, or of a spreadsheet's day count."""
    stamp = split_stamp(text)
    if found := dates.readings(stamp[0] if stamp else text):
        return found
    whole_days, _, _ = text.replace(",", ".").partition(".")
    if whole_days.isdecimal() and len(whole_days) == 5 and (day := dates.date_of_number(int(whole_days))):
        return {"": (day.year, day.month, day.day)}
    return {}


def _ordinal(parts: dates.Parts | None) -> float:
    day = dates.as_date(parts) if parts else None
    return day.toordinal() if day else math.nan


def _days_of_parts(day: Texts, month: Texts, year: Texts | None = None) -> Floats:
    cells, cell_of = distinct(month)
    named_months = np.array([dates.month_of(cleaned(cell)) for cell in cells], dtype=np.float64)[cell_of] + 1
    months = np.where(np.isnan(named_months), plain_numbers(month), named_months)
    years = 0 if year is None else plain_numbers(year)
    # Each different date is looked up once, as the number YYYYMMDD.
    numbers = np.nan_to_num((years * 100 + months) * 100 + plain_numbers(day))
    different, date_of = np.unique(numbers, return_inverse=True)
    ordinals = [
        _ordinal((number // 10_000, number // 100 % 100, number % 100)) for number in map(int, different)
    ]
    return np.array(ordinals)[date_of]
