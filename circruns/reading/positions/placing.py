"""A column of cells to positions on the circle, with a reason for every cell that has none."""

import math
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from circruns.arrays import Bools, Floats, Ints
from circruns.reading.layout.profile import CODES
from circruns.reading.notations import angles, clock, dates
from circruns.reading.notations.bulk import iso_hours, plain_numbers, stamp_parts
from circruns.reading.notations.kinds import FORMULAS, LONGEST_VALUE, cleaned, is_missing, is_number
from circruns.reading.notes import Notes
from circruns.reading.positions.guessing import LEAST_DAY_COUNT
from circruns.reading.positions.notation import CALENDAR, Notation
from circruns.reading.texts import Texts, distinct, matches, pick
from circruns.units import ANGLES, CUSTOM, MONTHS, WEEKDAYS, UnitName
from circruns.wording import counted

MOST_LAPS = 1000  # a number that lies further round the circle is no position
# On a shorter cycle, 99 is over two laps away and can only be a code, while −1 or −9 may well be a value.
SHORT_PERIOD = 49
MINUS_99 = (-99, -99.9, -99.99)
SMALL_CODES = (-1, -9)  # fair angles too, so they are read as values, and only asked about
DAY_BY_CLOCK = {"minutes": 1440, "seconds": 86_400}
R_DATE = r"^\d{4}-\d\d-\d\d$"
R_STAMP = r"^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(\.\d+)?$"


class Skip(IntEnum):
    """Why a cell gives no observation. `REASONS` has the words for each."""

    NONE = 0
    BLANK = 1
    MISSING = 2
    CODE = 3
    NO_GROUP = 4
    NO_COUNT = 5
    SUMMARY = 6
    NO_REFERENCE = 7
    LATE = 8
    CALM = 9
    ABSENT = 10
    NO_PLACE = 11
    NO_SUN = 12
    NO_FIX = 13
    SAME_POINT = 14
    # From here on a skipped cell may mean that the column was misread.
    UNREADABLE = 20
    IMPOSSIBLE = 21
    NO_TIME = 22
    NO_YEAR = 23
    OVERLONG = 24
    FORMULA = 25


KEPT = np.int8(Skip.NONE)  # comparing a column with the enum itself would widen it to 64 bits first
REASONS = {
    Skip.BLANK: "blank",
    Skip.MISSING: "marked as missing (NA)",
    Skip.CODE: "a code for missing data",
    Skip.NO_GROUP: "the group is blank or NA",
    Skip.NO_COUNT: "the count is blank or NA",
    Skip.SUMMARY: "a summary row, not an observation",
    Skip.NO_REFERENCE: "nothing readable to measure it from",
    Skip.LATE: "impossible, unless it is a night time past 24:00",
    Skip.CALM: "direction 0 at speed 0",
    Skip.ABSENT: "its count is 0",
    Skip.NO_PLACE: "no date, zone or place for its sun time",
    Skip.NO_SUN: "a day with no sunrise or no sunset",
    Skip.NO_FIX: "the coordinates 0, 0, which stand for no place",
    Skip.SAME_POINT: "the two points are equal",
    Skip.FORMULA: "a formula that was never calculated",
    Skip.UNREADABLE: "unreadable",
    Skip.IMPOSSIBLE: "impossible",
    Skip.NO_TIME: "a date with no time",
    Skip.NO_YEAR: "a date with no year has no weekday",
    Skip.OVERLONG: "the row has more cells than the header",
}

# What the reader itself writes into a cell where it has no value to give.
SAME_POINT = "(same point)"
NO_FIX = "(no place)"
UNREADABLE_POINT = "(unreadable point)"  # which is then skipped like any unreadable text
STAND_INS = dict.fromkeys(FORMULAS, Skip.FORMULA) | {SAME_POINT: Skip.SAME_POINT, NO_FIX: Skip.NO_FIX}


class CellReading(NamedTuple):
    """What one cell gives: a `position`, a bare `number` that still needs its unit's rules, or a `skip`."""

    position: float = math.nan
    number: float = math.nan
    skip: Skip = Skip.NONE


def read_positions(column: Texts, notation: Notation, notes: Notes) -> tuple[Floats, Ints]:
    """Each cell's position in the notation's unit, and its `Skip`."""
    positions, skips = _read_column(column, notation, notes)
    has_no_time = skips == Skip.NO_TIME
    if has_no_time.any() and _are_midnights(column, has_no_time, is_read=skips == KEPT):
        positions[has_no_time] = 0
        skips[has_no_time] = KEPT
        bare_dates = counted(int(has_no_time.sum()), "date")
        notes.guesses.append(f"{bare_dates} with no time counted as 00:00, as R means it.")
    if notation.scale.unit == "hours" and not notation.wrap:
        skips[(positions > 24) & (skips == KEPT)] = Skip.LATE
    elif notation.wrap is False:
        skips[(np.abs(positions) > notation.scale.full_period) & (skips == KEPT)] = Skip.IMPOSSIBLE
    return positions, skips


def _are_midnights(column: Texts, has_no_time: Bools, is_read: Bools) -> bool:
    """Whether the bare dates stand among stamps written by R, which leaves out a time of 00:00:00."""
    bare_dates = pick(column, np.flatnonzero(has_no_time))
    stamps = pick(column, np.flatnonzero(is_read))
    if len(bare_dates) > len(stamps):  # no more than every other record is made at midnight
        return False
    return bool(matches(bare_dates, R_DATE).all() and matches(stamps, R_STAMP).all())


def _read_column(column: Texts, notation: Notation, notes: Notes) -> tuple[Floats, Ints]:
    """Reads plain numbers and ISO times in bulk, and each different cell among the others just once."""
    numbers = plain_numbers(column)
    positions = iso_hours(column) if notation.unit == "hours" else np.full(len(column), np.nan)
    skips = np.zeros(len(column), dtype=np.int8)

    unread = np.flatnonzero(np.isnan(numbers) & np.isnan(positions))
    if len(unread):
        cells, codes = distinct(_part_to_read(pick(column, unread), notation.unit))
        readings = [_read_cell(cell, notation) for cell in cells]
        positions[unread] = np.array([reading.position for reading in readings])[codes]
        numbers[unread] = np.array([reading.number for reading in readings])[codes]
        skips[unread] = np.array([reading.skip for reading in readings], dtype=np.int8)[codes]

    is_bare = ~np.isnan(numbers)
    if is_bare.all():  # which spares a long column two copies
        return _read_numbers(numbers, notation, notes)
    if is_bare.any():
        positions[is_bare], skips[is_bare] = _read_numbers(numbers[is_bare], notation, notes)
    return positions, skips


def _part_to_read(cells: Texts, unit: UnitName) -> Texts:
    """The half of each time stamp that matters, of which there are far fewer different ones."""
    if unit == "hours":
        return stamp_parts(cells, "time")
    if unit in CALENDAR:
        return stamp_parts(cells, "date")
    return cells


# Cells that are more than a plain number.


def _read_cell(cell: str, notation: Notation) -> CellReading:
    if len(cell) > LONGEST_VALUE:
        return CellReading(skip=Skip.UNREADABLE)
    text = cleaned(cell)
    if text in STAND_INS:
        return CellReading(skip=STAND_INS[text])
    if is_missing(text) or text in notation.missing:
        return CellReading(skip=Skip.MISSING if text else Skip.BLANK)
    digits = text.rstrip("° ") if notation.unit in ("degrees", "compass", CUSTOM) else text
    if is_number(digits):
        return CellReading(number=angles.to_float(digits))
    if notation.unit in ANGLES:
        return _read_angle(text, notation)
    if notation.unit == "hours":
        return _read_time(text)
    if notation.unit in CALENDAR:
        return _read_calendar(text, notation)
    return CellReading(skip=Skip.UNREADABLE)


def _reading_of(position: float | None) -> CellReading:
    """Takes what a parser returns: None for text that is not in its notation, and NaN for, say, 10:61."""
    if position is None:
        return CellReading(skip=Skip.UNREADABLE)
    if math.isnan(position):
        return CellReading(skip=Skip.IMPOSSIBLE)
    return CellReading(position)


def _read_angle(text: str, notation: Notation) -> CellReading:
    degrees = angles.marked_degrees(text, colons=notation.unit == "degrees")
    if degrees is None:
        degrees = angles.marked_radians(text)
    if degrees is None:
        degrees = angles.compass_point(text, notation.letter_o)
    if degrees is not None and notation.unit == "radians":
        return _reading_of(math.radians(degrees))
    return _reading_of(degrees)


def _read_time(text: str) -> CellReading:
    stamp = clock.split_stamp(text)
    time = stamp[1] if stamp and dates.readings(stamp[0]) else text
    hours = clock.time_of_day(time, clock.NIGHT_END)
    if hours is None and dates.readings(text):
        return CellReading(skip=Skip.NO_TIME)
    return _reading_of(hours)


def _read_calendar(text: str, notation: Notation) -> CellReading:
    if notation.unit != "date":
        by_name = dates.month_of(text) if notation.unit == "month" else dates.weekday_of(text)
        if by_name is not None:
            return CellReading(by_name)
    stamp = clock.split_stamp(text)
    readings = dates.readings(stamp[0] if stamp else text.removesuffix("z"))
    parts = readings.get("") or readings.get(notation.date_order or "dmy")
    if parts is None:
        return CellReading(skip=Skip.UNREADABLE)
    year = parts[0]
    if notation.unit == "weekday" and year is None:
        return CellReading(skip=Skip.NO_YEAR)
    day = dates.as_date(parts)
    if day is None:
        return CellReading(skip=Skip.IMPOSSIBLE)
    return _reading_of(dates.position_of(day, notation.unit))


# Bare numbers.


def _read_numbers(numbers: Floats, notation: Notation, notes: Notes) -> tuple[Floats, Ints]:
    is_code = _is_code(numbers, notation)
    if is_code.any():
        positions = np.full(len(numbers), np.nan)
        positions[~is_code] = _positions_of_numbers(numbers[~is_code], notation, notes)
    else:
        positions = _positions_of_numbers(numbers, notation, notes)
    skips = np.zeros(len(numbers), dtype=np.int8)
    skips[np.isnan(positions)] = Skip.IMPOSSIBLE
    skips[is_code] = Skip.CODE
    return positions, skips


def _is_code(numbers: Floats, notation: Notation) -> Bools:
    """Marks the codes for "no data": the user's own, and the usual ones where they lie off the circle."""
    period = DAY_BY_CLOCK.get(notation.clock or "", notation.scale.full_period)
    is_code = np.isin(numbers, [angles.to_float(text) for text in notation.missing if is_number(text)])
    off_circle = np.flatnonzero((numbers < 0) | (numbers > period))
    outliers = numbers[off_circle]
    is_code[off_circle] |= np.isin(np.abs(outliers), CODES) | (outliers < -MOST_LAPS * period)
    # -99 is a fair angle among signed ones, and a code among unsigned ones.
    is_minus_99 = np.isin(outliers, MINUS_99)
    are_signed = (outliers[~is_code[off_circle] & ~is_minus_99] < 0).any()
    if period < SHORT_PERIOD:
        is_code[off_circle] |= is_minus_99 | (outliers == 99)
    elif not are_signed:
        is_code[off_circle] |= is_minus_99
    return is_code


def _positions_of_numbers(numbers: Floats, notation: Notation, notes: Notes) -> Floats:
    """The positions, with NaN for the impossible ones. It may overwrite `numbers`."""
    if len(numbers) == 0:
        return numbers
    if notation.scale.unit == "hours":
        return clock.hours_of_numbers(numbers, notation.clock or "decimal", clock.NIGHT_END)
    if notation.scale.unit in CALENDAR:
        return _positions_in_calendar(numbers, notation.unit, notes)
    numbers[np.abs(numbers) > MOST_LAPS * notation.scale.full_period] = np.nan
    return numbers


def _positions_in_calendar(numbers: Floats, unit: UnitName, notes: Notes) -> Floats:
    if (numbers <= 366).any():
        notes.facts.append(_note_on_numbering(unit))
    if (numbers >= LEAST_DAY_COUNT).any():
        notes.guesses.append(
            "Large numbers were read as dates: as YYYYMMDD, or as a spreadsheet's day count."
        )
    if unit == "weekday":
        numbers = np.where(numbers == 0, 7, numbers)  # both are Sunday wherever 1 is Monday
    elif unit == "date":
        numbers = np.where(numbers == 366, 365.49, numbers)  # still 31 December, and not tied with day 365
    return dates.positions_of_numbers(numbers, unit)


def _note_on_numbering(unit: UnitName) -> str:
    if unit == "weekday":
        return f"Weekday 1 was read as {WEEKDAYS[0]}. This changes only the labels."
    if unit == "date":
        return "Day 1 was read as 1 January, in a year of 365 days; day 366 follows day 365."
    return f"Month 1 was read as {MONTHS[0]}."
