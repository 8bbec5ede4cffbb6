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

WITH_UNIT = re.compile(r"(.*\d) ?(\D*)")
THOUSANDS = r"^-?[1-9]\d{0,2}[.,]\d{3}$"
FAR_BEYOND = 3  # times the largest other number; an elevation of 999 m is no code


def kind_of_measurement(column: Profile) -> Kind:
    if holds_dates(column):
        return "date"
    return "clock" if column.kind in ("clock", "stamp") else "number"


def read_measurements(table: Table, name: str, places: Ints, recipe: Recipe) -> Floats:
    """NaN where a cell holds none."""
    column, cells = table.profiles[name], pick(table.columns[name], places)
    kind = kind_of_measurement(column)
    if kind == "number":
        return _without_codes(_numbers(cells), recipe.missing)
    if kind == "clock":
        return read_positions(cells, CLOCK, Notes())[0]
    days = read_days(table, (name,), places, recipe.date_order)
    if column.kind == "stamp":
        return days + np.nan_to_num(read_positions(cells, CLOCK, Notes())[0]) / 24
    return days


def _numbers(cells: Texts) -> Floats:
    numbers = plain_numbers(cells)
    if len(others := np.flatnonzero(np.isnan(numbers) & filled(cells))):
        texts, codes = distinct(pick(cells, others))
        numbers[others] = _with_one_unit(texts)[codes]
    is_marked = numbers > np.floor(numbers)
    whole = numbers[numbers == np.floor(numbers)]
    if is_marked.any() and len(whole) and np.median(whole) > 10 * numbers[is_marked].max():
        # Beside 950 and 875, 1,234 is no fraction.
        are_thousands = matches(cells, THOUSANDS)
        if are_thousands[is_marked].all():
            numbers[are_thousands] *= 1000
    return numbers


def _with_one_unit(texts: list[str]) -> Floats:
    """As "12.5 g". Where the units differ, the numbers cannot be put in order, and none is read."""
    found = [WITH_UNIT.fullmatch(cleaned(text)) for text in texts]
    read = [each if each and is_number(each[1]) else None for each in found]
    if len({each[2] for each in read if each} - {""}) > 1:
        return np.full(len(texts), np.nan)
    return np.array([to_float(each[1]) if each else np.nan for each in read])


def _without_codes(numbers: Floats, missing: tuple[str, ...]) -> Floats:
    sizes = np.abs(numbers)
    is_code = np.isin(sizes, CODES)
    is_code &= sizes > FAR_BEYOND * np.nanmax(sizes[~is_code], initial=0)
    is_code |= np.isin(numbers, [to_float(code) for code in map(cleaned, missing) if is_number(code)])
    return np.where(is_code, np.nan, numbers)
