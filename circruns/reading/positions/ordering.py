"""Which rows meet a condition. Numbers, dates, months and times are compared as such, and not as text."""

import math
import operator
from datetime import date
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from circruns.arrays import Bools, Floats
from circruns.errors import InputError
from circruns.reading.layout.profile import CODES, Profile
from circruns.reading.layout.table import Condition, Table
from circruns.reading.notations import dates
from circruns.reading.notations.angles import to_float
from circruns.reading.notations.bulk import plain_numbers
from circruns.reading.notations.clock import split_stamp, time_of_day
from circruns.reading.notations.kinds import cleaned, is_missing, is_number
from circruns.reading.notes import Notes
from circruns.reading.positions.measurements import read_hours
from circruns.reading.positions.moments import holds_dates, read_days
from circruns.reading.positions.notation import date_texts
from circruns.reading.texts import Texts, distinct, fold
from circruns.wording import listed, quoted

INEQUALITIES = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
# For each kind of cell that tells a time, how to type a value that it can be compared with.
SUCH_AS = {"date": "2024-05-31", "stamp": "2024-05-31 or 18:00", "clock": "18:00", "month": "May"}
# Hours are rounded to so many decimals, so that equal times are equal whichever way they were worked out.
DECIMALS_OF_TIME, DECIMALS_OF_MOMENT = 9, 6


class RowsMeeting(NamedTuple):
    """For each row, whether it meets a condition, and whether it has no value in that column."""

    is_met: Bools
    is_blank: Bools


class OnOneScale(NamedTuple):
    """A column's cells and a typed value, as numbers that can be compared."""

    cells: Floats
    value: float


def is_ordered(column: Profile) -> bool:
    """Whether a range of its entries can be asked for."""
    return column.kind in ("number", "degrees", *SUCH_AS)


def rows_meeting(table: Table, condition: Condition, date_order: str | None) -> RowsMeeting:
    """Raises InputError for a value that no row has, or that cannot be compared with the column."""
    column = table.profiles[table.require(condition.column)]
    value = condition.value
    if condition.sign in INEQUALITIES:
        numbers = _on_one_scale(table, column, cleaned(value), date_order)
        if numbers is None:
            raise InputError(_why_no_range(column, value))
        is_met = INEQUALITIES[condition.sign](numbers.cells, numbers.value)
        return RowsMeeting(is_met, is_blank=np.isnan(numbers.cells))

    spellings, codes = distinct(table.columns[column.name])
    is_equal = np.array([fold(spelling) == fold(value) for spelling in spellings])[codes]
    if not is_equal.any():  # 5 may be written as 5.0
        numbers = _on_one_scale(table, column, cleaned(value), date_order)
        if numbers is not None:
            is_equal = numbers.cells == numbers.value
    if not is_equal.any():
        raise InputError(
            f"No row has {quoted(value)} in {quoted(column.name)}. It holds {listed(spellings)}."
        )
    is_blank = np.array([is_missing(cleaned(spelling)) for spelling in spellings])[codes]
    return RowsMeeting(is_met=~is_equal if condition.sign == "!=" else is_equal, is_blank=is_blank)


def _why_no_range(column: Profile, value: str) -> str:
    name = quoted(column.name)
    if is_ordered(column):
        example = SUCH_AS.get(column.kind, "12.5")
        return f"{quoted(value)} cannot be compared with {name}. Write it like {example}."
    way_out = "Name the entries to keep, with = or !=."
    if column.cells:
        return f"{name} holds text, such as {quoted(column.cells[0])}, and so has no range. {way_out}"
    return f"{name} holds text and so has no range. {way_out}"


def _on_one_scale(table: Table, column: Profile, value: str, date_order: str | None) -> OnOneScale | None:
    """The column and the value as times of day, months, dates or plain numbers, if both can be read so."""
    if not is_ordered(column):
        return None
    cells = table.columns[column.name]
    hours = time_of_day(value)
    if column.kind in ("clock", "stamp") and hours is not None and not math.isnan(hours):
        return OnOneScale(read_hours(cells).round(DECIMALS_OF_TIME), round(hours, DECIMALS_OF_TIME))
    if column.kind == "month":
        return _as_months(cells, value)
    if holds_dates(column) and (as_dates := _as_dates(table, column, value, date_order)):
        return as_dates
    digits = value.rstrip("° ")
    if column.kind in SUCH_AS or not is_number(digits):
        return None
    numbers = plain_numbers(pc.utf8_rtrim(cells, "° "))
    is_code = np.isin(-numbers, CODES)  # 999 may be an elevation, but -999 is none
    return OnOneScale(np.where(is_code, np.nan, numbers), to_float(digits))


def _as_months(cells: Texts, value: str) -> OnOneScale | None:
    month = int(value) - 1 if value.isdecimal() else dates.month_of(value)
    if month is None:
        return None
    spellings, codes = distinct(cells)
    months = np.array([dates.month_of(cleaned(spelling)) for spelling in spellings], dtype=np.float64)
    return OnOneScale(months[codes], month)


def _as_dates(table: Table, column: Profile, value: str, date_order: str | None) -> OnOneScale | None:
    """A value with no time stands for its whole day, and one with no year for that day of any year."""
    cells = table.columns[column.name]
    typed_date, typed_time = split_stamp(value) or (value, "")
    readings = dates.readings(typed_date)
    if not readings:
        return None
    if "" not in readings and not date_order:  # day and month could be either way round
        date_order = dates.settle_order([typed_date, *date_texts([cells])], Notes())
    parts = readings.get("") or readings.get(date_order or "dmy")
    if parts is None or (day := dates.as_date(parts)) is None:
        return None
    days = read_days(table, (column.name,), np.arange(len(table.rows)), date_order)
    year = parts[0]
    if year is None:
        return OnOneScale(_days_of_year(days), dates.position_of(day, "date"))
    if not typed_time:
        return OnOneScale(days, day.toordinal())
    moments = 24 * days + read_hours(cells)
    typed_moment = 24 * day.toordinal() + (time_of_day(typed_time) or 0)
    return OnOneScale(moments.round(DECIMALS_OF_MOMENT), round(typed_moment, DECIMALS_OF_MOMENT))


def _days_of_year(days: Floats) -> Floats:
    """The position in the year of each date's ordinal, or NaN."""
    ordinals, codes = np.unique(np.nan_to_num(days), return_inverse=True)
    positions = [
        dates.position_of(date.fromordinal(int(ordinal)), "date") if ordinal else np.nan
        for ordinal in ordinals
    ]
    return np.array(positions)[codes]
