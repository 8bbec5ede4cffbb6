"""Whole-column steps that spare a million cells a visit from Python."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from circruns.arrays import Floats
from circruns.reading.notations.clock import STAMP
from circruns.reading.notations.kinds import NUMBER
from circruns.reading.texts import Texts, as_numpy, matches, pick, spread

FEW_CELLS = 2000  # so many are quick to read one by one, and enough to judge a column by
CELLS_PER_CAST = 50_000
MICROSECONDS_PER_HOUR = 3_600_000_000
SMALLEST_STAMP = 1e11  # twelve digits or more are a time stamp
ISO_STAMP = r"^\d{4}-\d\d-\d\d[T ]\d\d:\d\d"
ISO_PARTS = {"date": (0, 10), "time": (11, 50)}  # the start and stop of each, in characters
ISO_OFFSET = r"(Z|[+-]\d\d:?\d\d)$"


def plain_numbers(column: Texts) -> Floats:
    """Return the cells that are bare numbers, with either decimal mark, and NaN for the rest."""
    numbers = np.full(len(column), np.nan)
    if len(column) > FEW_CELLS and not matches(_sample(column), NUMBER).any():
        return numbers  # a stray number is still found, cell by cell
    converted = _cast(column, pa.float64())
    if converted is not None:
        numbers = as_numpy(converted).copy()
    else:
        places = np.flatnonzero(matches(column, NUMBER))
        cells = pick(column, places)
        converted = _cast(cells, pa.float64())
        if converted is None:
            converted = pc.replace_substring(cells, ",", ".").cast(pa.float64())
        numbers[places] = as_numpy(converted)
    numbers[np.abs(numbers) >= SMALLEST_STAMP] = np.nan
    return numbers


def iso_hours(column: Texts) -> Floats:
    """Return the time of day in a long column of ISO stamps or of HH:MM:SS.

    Only the cells of the usual length are tried. Those that are not read are NaN.
    """
    hours = np.full(len(column), np.nan)
    if len(column) <= FEW_CELLS:
        return hours
    lengths = as_numpy(pc.binary_length(column))
    usual_length = int(np.median(lengths[spread(len(column), FEW_CELLS)]))
    places = np.flatnonzero(lengths == usual_length)
    cells = column if len(places) == len(column) else pick(column, places)
    if usual_length in (len("00:00"), len("00:00:00")):
        cells = pc.binary_replace_slice(cells, 0, 0, "2000-01-01 ")  # joining would import pandas
    elif usual_length < len("2000-01-01 00:00"):
        return hours
    elif usual_length > len("2000-01-01 00:00:00"):
        cells = pc.replace_substring_regex(cells, ISO_OFFSET, "")
    moments = _cast(cells, pa.timestamp("us"))
    if moments is not None:
        microseconds = as_numpy(moments.cast(pa.int64()))
        hours[places] = microseconds % (24 * MICROSECONDS_PER_HOUR) / MICROSECONDS_PER_HOUR
    return hours


def iso_days(column: Texts) -> Floats | None:
    """Return the days from 1970, if a long column holds nothing but ISO dates or stamps."""
    if len(column) <= FEW_CELLS:
        return None
    days = _cast(stamp_parts(column, "date"), pa.date32())
    return None if days is None else as_numpy(days.cast(pa.int32())).astype(np.float64)


def stamp_parts(column: Texts, part: str) -> Texts:
    """Cut time stamps down to their "date" or "time", of which there are far fewer different ones."""
    if len(column) <= FEW_CELLS:
        return column
    is_iso = pc.match_substring_regex(column, ISO_STAMP)
    if pc.mean(is_iso).as_py() > 0.5:
        start, stop = ISO_PARTS[part]
        return pc.if_else(is_iso, pc.utf8_slice_codeunits(column, start, stop), column)
    if not matches(column[:FEW_CELLS], STAMP + "$").any():
        return column
    parts = pc.extract_regex(column, STAMP + "$")
    return pc.coalesce(pc.struct_field(parts, part), column)


def _cast(column: Texts, arrow_type: Any) -> Any:
    """Convert a column, or return None if a cell does not fit.

    Arrow is slow to fail, so a sample goes first, and then the column in pieces.
    """
    starts = range(0, len(column) + 1, CELLS_PER_CAST)
    try:
        _sample(column).cast(arrow_type)
        pieces = [column[start : start + CELLS_PER_CAST].cast(arrow_type) for start in starts]
    except pa.ArrowInvalid:
        return None
    return pa.concat_arrays(pieces)


def _sample(column: Texts) -> Texts:
    return pick(column, spread(len(column), FEW_CELLS))
