"""A column that is not circular, such as a temperature, a size or a date, as numbers."""

import re
from typing import Literal

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.reading.layout.profile import CODES, Profile
from circruns.reading.layout.table import Table
from circruns.reading.notations.angles import to_float
from circruns.reading.notations.bulk import plain_numbers
from circruns.reading.notations.kinds import cleaned, is_number
from circruns.reading.notes import Notes
from circruns.reading.positions.moments import CLOCK, holds_dates, read_days
from circruns.reading.positions.placing import read_positions
from circruns.reading.texts import Texts, distinct, filled, matches, pick
from circruns.recipe import Recipe

Kind = Literal["number", "date", "clock"]  # read as they stand, as days, and as hours

WITH_UNIT = re.compile(r"(?P<number>.*\d) ?(?P<unit>\D*)")
THOUSANDS = r"^-?[1-9]\d{0,2}[.,]\d{3}$"
FAR_BEYOND = 3  # times the largest other number; an elevation of 999 m is no code


def kind_of_measurement(column: Profile) -> Kind:
    if holds_dates(column):
        return "date"
    return "clock" if column.kind in ("clock", "stamp") else "number"


def read_measurements(table: Table, name: str, places: Ints, recipe: Recipe) -> Floats:
    """The column's measurement in each of these rows, or NaN where a cell holds none."""
    column = table.profiles[name]
    cells = pick(table.columns[name], places)
    kind = kind_of_measurement(column)
    if kind == "number":
        return _without_codes(_read_numbers(cells), recipe.missing)
    if kind == "clock":
        return read_hours(cells)
    days = read_days(table, (name,), places, recipe.date_order)
    if column.kind == "stamp":
        return days + np.nan_to_num(read_hours(cells)) / 24
    return days


def read_hours(cells: Texts) -> Floats:
    """The time of day of each clock time or stamp, or NaN."""
    hours, _skips = read_positions(cells, CLOCK, Notes())
    return hours


def _read_numbers(cells: Texts) -> Floats:
    numbers = plain_numbers(cells)
    unread = np.flatnonzero(np.isnan(numbers) & filled(cells))
    if len(unread):
        spellings, codes = distinct(pick(cells, unread))
        numbers[unread] = _numbers_with_a_unit(spellings)[codes]
    return _with_thousands(numbers, cells)


def _numbers_with_a_unit(cells: list[str]) -> Floats:
    """Reads cells like "12.5 g". If the units differ, the numbers have no order, and none is read."""
    numbers = np.full(len(cells), np.nan)
    units = set()
    for index, cell in enumerate(cells):
        match = WITH_UNIT.fullmatch(cleaned(cell))
        if match and is_number(match["number"]):
            numbers[index] = to_float(match["number"])
            units.add(match["unit"])
    return numbers if len(units - {""}) <= 1 else np.full(len(cells), np.nan)


def _with_thousands(numbers: Floats, cells: Texts) -> Floats:
    """Reads 1,234 as 1234 beside the likes of 950 and 875, if all the seeming fractions are written so."""
    is_fractional = numbers > np.floor(numbers)
    whole = numbers[numbers == np.floor(numbers)]
    if not is_fractional.any() or len(whole) == 0 or np.median(whole) <= 10 * numbers[is_fractional].max():
        return numbers
    are_thousands = matches(cells, THOUSANDS)
    if not are_thousands[is_fractional].all():
        return numbers
    return np.where(are_thousands, 1000 * numbers, numbers)


def _without_codes(numbers: Floats, missing: tuple[str, ...]) -> Floats:
    """Puts NaN for the user's codes for "no data", and for usual ones far beyond the other numbers."""
    sizes = np.abs(numbers)
    is_usual_code = np.isin(sizes, CODES)
    is_far_beyond = sizes > FAR_BEYOND * np.nanmax(sizes[~is_usual_code], initial=0)
    typed_codes = [to_float(cleaned(code)) for code in missing if is_number(cleaned(code))]
    is_code = (is_usual_code & is_far_beyond) | np.isin(numbers, typed_codes)
    return np.where(is_code, np.nan, numbers)
