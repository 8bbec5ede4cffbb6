"""A column of frequencies."""

import re

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.errors import InputError, Question
from circruns.reading.layout.table import Table
from circruns.reading.notations.angles import to_float
from circruns.reading.notations.kinds import cleaned, is_missing, is_number
from circruns.reading.texts import distinct, pick
from circruns.recipe import DECIMALS
from circruns.wording import quoted

THOUSANDS = re.compile(r"[1-9]\d{0,2}([ ',.])\d{3}(?:\1\d{3})*")


def read_counts(table: Table, name: str, places: Ints, decimal: str | None) -> Floats:
    """Whole numbers, and NaN where the count is missing."""
    cells, codes = distinct(pick(table.columns[name], places))
    counts = np.array([_count(cleaned(cell), decimal) for cell in cells])
    for index in np.flatnonzero((counts < 0) | (counts % 1 > 0)):
        if not is_number(cleaned(cells[index])):
            fault = "not a number"
        elif counts[index] < 0:
            fault = "negative"
        else:
            fault = "fractional"
        row = table.row_name(places[codes == index][0])
        raise InputError(
            f"The count {quoted(cells[index])} in {row} under {quoted(name)} is {fault}. "
            "Counts must be whole numbers of observations, 0 or more; percentages and weights "
            "cannot be tested."
        )
    return np.asarray(counts[codes])


def _count(text: str, decimal: str | None) -> float:
    if is_missing(text):
        return np.nan
    if grouped := THOUSANDS.fullmatch(text):
        mark = {",": "comma", ".": "point"}.get(grouped[1])
        could_be_decimal = mark is not None and text.count(grouped[1]) == 1
        if could_be_decimal and decimal is None:
            raise Question(
                f"The count {quoted(text)} could be a fraction or a number of thousands. "
                "Which is the decimal mark in this file?",
                "decimal",
                DECIMALS,
            )
        if not could_be_decimal or mark != decimal:
            return float(text.replace(grouped[1], ""))
    return to_float(text) if is_number(text) else -1.0
