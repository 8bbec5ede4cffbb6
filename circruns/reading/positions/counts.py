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
DECIMAL_MARKS = {",": "comma", ".": "point"}  # as `Recipe.decimal` names them
NOT_A_NUMBER = -1.0  # so that it is refused along with the negative counts


def read_counts(table: Table, name: str, places: Ints, decimal: str | None) -> Floats:
    """The count in each of these rows, or NaN if it is missing. Raises InputError for a faulty one."""
    cells, codes = distinct(pick(table.columns[name], places))
    counts = np.array([_read_count(cleaned(cell), decimal) for cell in cells])
    faulty = np.flatnonzero((counts < 0) | (counts % 1 > 0))
    if len(faulty):
        first = faulty[0]
        row = table.row_name(places[codes == first][0])
        raise InputError(
            f"The count {quoted(cells[first])} in {row} under {quoted(name)} is "
            f"{_fault(cells[first], counts[first])}. Counts must be whole numbers of observations, 0 or "
            "more; percentages and weights cannot be tested."
        )
    return np.asarray(counts[codes])


def _fault(cell: str, count: float) -> str:
    if not is_number(cleaned(cell)):
        return "not a number"
    return "negative" if count < 0 else "fractional"


def _read_count(text: str, decimal: str | None) -> float:
    if is_missing(text):
        return np.nan
    if grouped := THOUSANDS.fullmatch(text):
        separator = grouped[1]
        if _separates_thousands(separator, text, decimal):
            return float(text.replace(separator, ""))
    return to_float(text) if is_number(text) else NOT_A_NUMBER


def _separates_thousands(separator: str, text: str, decimal: str | None) -> bool:
    """Whether it cannot be the decimal mark. For a count like 1,250 that takes the user's word."""
    if separator not in DECIMAL_MARKS or text.count(separator) > 1:
        return True
    if decimal is None:
        raise Question(
            f"The count {quoted(text)} could be a fraction or a number of thousands. "
            "Which is the decimal mark in this file?",
            "decimal",
            DECIMALS,
        )
    return DECIMAL_MARKS[separator] != decimal
