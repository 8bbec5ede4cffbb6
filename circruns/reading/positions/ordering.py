"""Which rows meet a condition. Numbers, dates, months and times are compared as such."""

import math
import operator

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
from circruns.reading.positions.moments import CLOCK, holds_dates, read_days
from circruns.reading.positions.notation import date_texts
from circruns.reading.positions.placing import read_positions
from circruns.reading.texts import distinct, fold
from circruns.wording import listed, quoted

ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
SUCH_AS = {"date": "2024-05-31", "stamp": "2024-05-31 or 18:00", "clock": "18:00", "month": "May"}


def is_ordered(column: Profile) -> bool:
    return column.kind in ("number", "degrees", *SUCH_AS)


def meets(table: Table, condition: Condition, order: str | None) -> tuple[Bools, Bools]:
    """The rows that meet it, and those that have no value. `order` is that of day and month."""
    name, sign, value = table.require(condition.column), condition.sign, condition.value
    column = table.profiles[name]
    if sign in ORDERS:
        if (found := _measured(table, column, cleaned(value), order)) is None:
            raise InputError(_why_no_range(column, value))
        return ORDERS[sign](*found), np.isnan(found[0])
    spellings, codes = distinct(table.columns[name])
    is_equal = np.array([fold(spelling) == fold(value) for spelling in spellings])[codes]
    if not is_equal.any() and (found := _measured(table, column, cleaned(value), order)):
        is_equal = found[0] == found[1]
    if not is_equal.any():
        raise InputError(f"No row has {quoted(value)} in {quoted(name)}. It holds {listed(spellings)}.")
    is_blank = np.array([is_missing(cleaned(spelling)) for spelling in spellings])[codes]
    return is_equal ^ (sign == "!="), is_blank


def _why_no_range(column: Profile, value: str) -> str:
    name = quoted(column.name)
    if not is_ordered(column):
        held = f", such as {quoted(column.cells[0])}," if column.cells else ""
        return f"{name} holds text{held} and so has no range. Name the entries to keep, with = or !=."
    return (
        f"{quoted(value)} cannot be compared with {name}. Write it like {SUCH_AS.get(column.kind, '12.5')}."
    )


def _measured(table: Table, column: Profile, value: str, order: str | None) -> tuple[Floats, float] | None:
    """The column and the value on one scale, if they have one."""
    cells, hours, month = table.columns[column.name], time_of_day(value), dates.month_of(value)
    if not is_ordered(column):
        return None
    if column.kind in ("clock", "stamp") and hours is not None and not math.isnan(hours):
        return read_positions(cells, CLOCK, Notes())[0].round(9), round(hours, 9)
    if column.kind == "month":
        spellings, codes = distinct(cells)
        months = np.array([dates.month_of(cleaned(spelling)) for spelling in spellings], dtype=np.float64)
        month = int(value) - 1 if value.isdecimal() else month
        return None if month is None else (months[codes], month)
    if holds_dates(column) and (found := _dated(table, column, value, order)):
        return found
    if column.kind in SUCH_AS or not is_number(value.rstrip("° ")):
        return None
    numbers = plain_numbers(pc.utf8_rtrim(cells, "° "))
    return np.where(np.isin(-numbers, CODES), np.nan, numbers), to_float(value.rstrip("° "))


def _dated(table: Table, column: Profile, value: str, order: str | None) -> tuple[Floats, float] | None:
    """A date with no time stands for its whole day, and one with no year for that day of any year."""
    text, time = split_stamp(value) or (value, "")
    if not (readings := dates.readings(text)):
        return None
    if "" not in readings:
        order = order or dates.settle_order([text, *date_texts([table.columns[column.name]])], Notes())
    parts = readings.get("") or readings.get(order or "dmy")
    if parts is None or (day := dates.as_date(parts)) is None:
        return None
    days = read_days(table, (column.name,), np.arange(len(table.rows)), order)
    if parts[0] is None:
        different, codes = np.unique(np.nan_to_num(days), return_inverse=True)
        places = [dates.position_of(day.fromordinal(n), "date") if n else np.nan for n in map(int, different)]
        return np.array(places)[codes], dates.position_of(day, "date")
    if not time:
        return days, day.toordinal()
    hours = read_positions(table.columns[column.name], CLOCK, Notes())[0]
    return (24 * days + hours).round(6), round(24 * day.toordinal() + (time_of_day(time) or 0), 6)
