"""A column of cells to positions on the circle, with a reason for every cell that has none."""

import math
import re
from enum import IntEnum

import numpy as np
import pyarrow.compute as pc

from circruns.arrays import Bools, Floats, Ints
from circruns.reading.layout.profile import CODES
from circruns.reading.layout.table import Table
from circruns.reading.notations import angles, clock, dates
from circruns.reading.notations.bulk import iso_hours, plain_numbers, stamp_parts
from circruns.reading.notations.kinds import FORMULAS, LONGEST_VALUE, cleaned, is_missing, is_number
from circruns.reading.notes import Notes
from circruns.reading.positions.notation import CALENDAR, Notation
from circruns.reading.roles.roles import Roles
from circruns.reading.texts import Texts, distinct, matches, pick, texts
from circruns.units import ANGLES, CUSTOM, MONTHS, WEEKDAYS, UnitName
from circruns.wording import counted, quoted

MOST_LAPS = 1000
R_DATE = r"\d{4}-\d\d-\d\d"
SHORT_PERIOD = 49  # on a shorter cycle, 99 is over two laps away and can only be a code

MONTH_NAMES = {f"{n:{width}}": name for n, name in enumerate(MONTHS, start=1) for width in ("d", "02d")}


class Skip(IntEnum):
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
# What the reader itself writes where it has no value to give.
SAME_POINT, NO_FIX, UNREADABLE_POINT = "(same point)", "(no place)", "(unreadable point)"
STAND_INS = dict.fromkeys(FORMULAS, Skip.FORMULA) | {SAME_POINT: Skip.SAME_POINT, NO_FIX: Skip.NO_FIX}


def read_positions(column: Texts, notation: Notation, notes: Notes) -> tuple[Floats, Ints]:
    """Each cell's position in the notation's unit, and its `Skip`."""
    positions, skips = _positions(column, notation, notes)
    if (is_bare := skips == Skip.NO_TIME).any() and _are_midnights(column, is_bare, skips == KEPT):
        positions[is_bare], skips[is_bare] = 0, KEPT
        notes.guesses.append(
            f"{counted(int(is_bare.sum()), 'date')} with no time counted as 00:00, as R means it."
        )
    if notation.scale.unit == "hours" and not notation.wrap:
        skips[(positions > 24) & (skips == KEPT)] = Skip.LATE
    elif notation.wrap is False:
        skips[(np.abs(positions) > notation.scale.full_period) & (skips == KEPT)] = Skip.IMPOSSIBLE
    return positions, skips


def _are_midnights(column: Texts, is_bare: Bools, is_read: Bools) -> bool:
    """Among stamps in R's own form. No more than every other record is made at midnight."""
    bare, stamps = pick(column, np.flatnonzero(is_bare)), pick(column, np.flatnonzero(is_read))
    is_of_r = (
        matches(bare, f"^{R_DATE}$").all() and matches(stamps, rf"^{R_DATE} \d\d:\d\d:\d\d(\.\d+)?$").all()
    )
    return bool(is_of_r) and len(bare) <= len(stamps)


def _positions(column: Texts, notation: Notation, notes: Notes) -> tuple[Floats, Ints]:
    numbers = plain_numbers(column)
    positions = iso_hours(column) if notation.unit == "hours" else np.full(len(column), np.nan)
    skips = np.zeros(len(column), dtype=np.int8)
    written = np.flatnonzero(np.isnan(numbers) & np.isnan(positions))
    if len(written):
        rest = pick(column, written)
        if notation.unit in ("hours", *CALENDAR):
            rest = stamp_parts(rest, "time" if notation.unit == "hours" else "date")
        cells, index = distinct(rest)
        results = np.array([_read_cell(cell, notation) for cell in cells])
        numbers[written], positions[written], skips[written] = results[index].T
    bare = ~np.isnan(numbers)
    if bare.all():
        return _read_numbers(numbers, notation, notes)
    if bare.any():
        positions[bare], skips[bare] = _read_numbers(numbers[bare], notation, notes)
    return positions, skips


def _read_cell(cell: str, notation: Notation) -> tuple[float, float, int]:
    """A number that still needs its unit's rules, or a position, or neither and the reason."""
    text = cleaned(cell) if len(cell) <= LONGEST_VALUE else "too long"
    if text in STAND_INS:
        return math.nan, math.nan, STAND_INS[text]
    if is_missing(text) or text in notation.missing:
        return math.nan, math.nan, Skip.MISSING if text else Skip.BLANK
    bare = text.rstrip("° ") if notation.unit in ("degrees", "compass", CUSTOM) else text
    if is_number(bare):
        return angles.to_float(bare), math.nan, Skip.NONE
    if notation.unit in ANGLES:
        found = _read_angle(text, notation)
    elif notation.unit == "hours":
        found = _read_time(text)
    else:
        found = _read_calendar(text, notation) if notation.unit in CALENDAR else None
    if isinstance(found, Skip):
        return math.nan, math.nan, found
    if found is None:
        return math.nan, math.nan, Skip.UNREADABLE
    return math.nan, found, Skip.IMPOSSIBLE if math.isnan(found) else Skip.NONE


def _read_angle(text: str, notation: Notation) -> float | None:
    degrees = angles.marked_degrees(text, colons=notation.unit == "degrees")
    if degrees is None:
        degrees = angles.marked_radians(text)
    if degrees is None:
        degrees = angles.compass_point(text, notation.letter_o)
    return math.radians(degrees) if degrees is not None and notation.unit == "radians" else degrees


def _read_time(text: str) -> float | None:
    stamp = clock.split_stamp(text)
    hours = clock.time_of_day(stamp[1] if stamp and dates.readings(stamp[0]) else text, clock.NIGHT_END)
    return Skip.NO_TIME if hours is None and dates.readings(text) else hours


def _read_calendar(text: str, notation: Notation) -> float | None:
    if notation.unit != "date":
        named = dates.month_of(text) if notation.unit == "month" else dates.weekday_of(text)
        if named is not None:
            return named
    stamp = clock.split_stamp(text)
    found = dates.readings(stamp[0] if stamp else re.sub(r"z$", "", text))
    parts = found.get("") or found.get(notation.date_order or "dmy")
    if parts is None:
        return None
    if notation.unit == "weekday" and parts[0] is None:
        return Skip.NO_YEAR
    day = dates.as_date(parts)
    return math.nan if day is None else dates.position_of(day, notation.unit)


def _read_numbers(numbers: Floats, notation: Notation, notes: Notes) -> tuple[Floats, Ints]:
    code = _is_code(numbers, notation)
    real = numbers[~code] if code.any() else numbers
    if notation.scale.unit == "hours":
        real = (
            clock.hours_of_numbers(real, notation.clock or "decimal", clock.NIGHT_END) if len(real) else real
        )
    elif notation.scale.unit in CALENDAR:
        real = _calendar_numbers(real, notation.unit, notes)
    else:
        real[np.abs(real) > MOST_LAPS * notation.scale.full_period] = np.nan
    positions = real
    if code.any():
        positions = np.full(len(numbers), np.nan)
        positions[~code] = real
    skips = np.isnan(positions) * np.int8(Skip.IMPOSSIBLE)
    skips[code] = Skip.CODE
    return positions, skips


def _is_code(numbers: Floats, notation: Notation) -> Bools:
    period = {"minutes": 1440, "seconds": 86_400}.get(notation.clock or "", notation.scale.full_period)
    code = np.isin(numbers, [angles.to_float(text) for text in notation.missing if is_number(text)])
    outside = np.flatnonzero((numbers < 0) | (numbers > period))
    odd = numbers[outside]
    code[outside] |= np.isin(np.abs(odd), CODES) | (odd < -MOST_LAPS * period)
    # -99 is a fair angle among signed ones, and a code among unsigned ones.
    nines = np.isin(odd, (-99, -99.9, -99.99))
    if period < SHORT_PERIOD or not (odd[~code[outside] & ~nines] < 0).any():
        code[outside] |= nines
    if period < SHORT_PERIOD:
        code[outside] |= odd == 99
    return code


def _calendar_numbers(numbers: Floats, unit: UnitName, notes: Notes) -> Floats:
    small = numbers[numbers <= 366]
    if unit == "weekday":
        # Both 0 and 7 are Sunday wherever 1 is Monday.
        numbers = np.where(numbers == 0, 7, numbers)
        if len(small):
            notes.facts.append(f"Weekday 1 was read as {WEEKDAYS[0]}. This changes only the labels.")
    elif len(small) and unit == "date":
        notes.facts.append("Day 1 was read as 1 January, in a year of 365 days; day 366 follows day 365.")
        numbers = np.where(numbers == 366, 365.49, numbers)  # still 31 December, and not tied with day 365
    elif len(small):
        notes.facts.append(f"Month 1 was read as {MONTHS[0]}.")
    if (numbers >= 10_000).any():
        notes.guesses.append(
            "Large numbers were read as dates: as YYYYMMDD, or as a spreadsheet's day count."
        )
    return dates.positions_of_numbers(numbers, unit)


def with_joined_values(table: Table, roles: Roles, notes: Notes) -> Table:
    if roles.layout == "wide":
        return table
    leading, column = table.profiles[roles.values], table.columns[roles.values]
    joined = column
    if roles.finer and "month" in (leading.meaning, leading.kind):
        cells, codes = distinct(_digits(column))
        months = texts([MONTH_NAMES.get(cell, f"month {cell}" if cell.isdigit() else cell) for cell in cells])
        joined = pc.binary_join_element_wise(_digits(table.columns[roles.finer]), pick(months, codes), " ")
    elif roles.finer:
        joined = _with_minutes(table, roles, notes)
    is_time = leading.kind == "clock" or leading.meaning in ("hour", "time")
    if is_time and not matches(column[:100], "[mM]").any():
        for name, profile in table.profiles.items():
            if profile.cells and all(re.fullmatch(r"(?i)[ap]\.?\s?m\.?", cell) for cell in profile.cells):
                notes.facts.append(f"Morning and afternoon were taken from {quoted(name)}.")
                joined = pc.binary_join_element_wise(joined, table.columns[name], " ")
                break
    if joined is column:
        return table
    is_absent = pc.match_substring_regex(column, r"(?i)^(n/?a|nan|-|-9+)?$")
    return table.changed(columns={roles.values: pc.if_else(is_absent, column, joined)})


def _digits(column: Texts) -> Texts:
    return pc.replace_substring_regex(column, r"[.,]0+$", "")


def _with_minutes(table: Table, roles: Roles, notes: Notes) -> Texts:
    names = list(table.columns)
    seconds = [
        name for name in names[names.index(roles.finer) + 1 :][:1] if table.profiles[name].meaning == "second"
    ]
    notes.facts += [f"The seconds were taken from {quoted(name)}." for name in seconds]
    parts = (_digits(table.columns[name]) for name in (roles.values, roles.finer, *seconds))
    joined = pc.replace_substring_regex(pc.binary_join_element_wise(*parts, ":"), r"^(\d+:\d+):$", r"\1")
    if table.profiles[roles.values].meaning in ("degrees", "angle"):
        return pc.replace_substring(pc.replace_substring(joined, ":", "°", max_replacements=1), ":", "'")
    return joined
