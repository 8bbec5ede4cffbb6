"""Whole-column steps that spare a million cells a visit from Python."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from circruns.arrays import Floats
from circruns.reading.cells import NUMBER
from circruns.reading.clock import STAMP
from circruns.reading.grid import Texts, as_numpy, matches, pick

FEW_CELLS = 2000
ISO_STAMP = r"^\d{4}-\d\d-\d\d[T ]\d\d:\d\d"


def plain_numbers(column: Texts) -> Floats:
    """The cells that are bare numbers, with either decimal mark, and NaN for the rest."""
    try:
        numbers = as_numpy(column.cast(pa.float64())).astype(np.float64)
    except pa.ArrowInvalid:
        numbers = np.full(len(column), np.nan)
        bare = np.flatnonzero(matches(column, NUMBER))
        numbers[bare] = as_numpy(pc.replace_substring(pick(column, bare), ",", ".").cast(pa.float64()))
    numbers[np.abs(numbers) >= 1e11] = np.nan
    return np.asarray(numbers)


def stamp_parts(column: Texts, part: str) -> Texts:
    """Cut time stamps down to their "date" or "time", of which there are far fewer different ones."""
    if len(column) <= FEW_CELLS:
        return column
    iso = pc.match_substring_regex(column, ISO_STAMP)
    if pc.mean(iso).as_py() > 0.5:
        cut = pc.utf8_slice_codeunits(column, *((0, 10) if part == "date" else (11, 50)))
        return pc.if_else(iso, cut, column)
    if not matches(column[:FEW_CELLS], STAMP + "$").any():
        return column
    return pc.coalesce(pc.struct_field(pc.extract_regex(column, STAMP + "$"), part), column)
