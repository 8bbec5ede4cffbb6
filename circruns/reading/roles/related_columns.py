"""Columns that are made from others: the same value in another unit, or the difference of two."""

import math
from itertools import permutations
from typing import NamedTuple

import numpy as np

from circruns.arrays import Floats
from circruns.caches import cached_with_owner
from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import Table
from circruns.reading.notations.bulk import plain_numbers
from circruns.reading.notations.clock import split_stamp, time_of_day
from circruns.reading.notations.kinds import cleaned
from circruns.reading.notations.vocabulary import word_set
from circruns.reading.roles.value_columns import ANGLE_HEADERS, is_setting
from circruns.reading.texts import pick, spread

COMPARED_ROWS = 60
FEWEST_ROWS = 8
COMPARED_COLUMNS = 8
MOST_LAPS = 2  # larger numbers rule a unit out
PERIODS = (360, math.tau, 24, 1)  # of degrees, radians, hours and fractions of a day
CLOSE = 0.004  # of the circle: room for rounding to a degree or to five minutes
LEAST_SPREAD = 0.1  # of the circle; small numbers taken for degrees would all agree, near zero
MOSTLY = 0.9  # of the rows
RELATIVE_WORDS = word_set("relative rel")


class Difference(NamedTuple):
    """A `column` that equals some other column less the `reference`."""

    column: Profile
    reference: Profile


def is_same_value(table: Table, first: Profile, second: Profile) -> bool:
    """Whether two columns give the same positions on the circle, each in any unit that it could have."""
    return any(
        _agree(one, other) for one in _as_fractions(table, first) for other in _as_fractions(table, second)
    )


def with_complete_form_first(table: Table, ranked: list[Profile]) -> list[Profile]:
    """Where some files lack the likeliest column, puts first one with the same values that they all have."""
    if not ranked or not table.lacking(ranked[0].name):
        return ranked
    for column in ranked[:COMPARED_COLUMNS]:
        if not table.lacking(column.name) and is_same_value(table, ranked[0], column):
            return _moved_to_front(column, ranked)
    return ranked


def with_difference_first(table: Table, ranked: list[Profile]) -> list[Profile]:
    """Puts a heading relative to a stimulus first. The study is about that, not the two it was made from."""
    if not ranked or ranked[0].meaning not in ANGLE_HEADERS:
        return ranked
    numeric = [column for column in ranked if column.kind == "number"][:COMPARED_COLUMNS]
    for column in numeric:
        if column.words & RELATIVE_WORDS and column.meaning in ANGLE_HEADERS:
            return _moved_to_front(column, ranked)
    differences = _differences(table, numeric, likeliest=ranked[0])
    if not differences:
        return ranked
    return _moved_to_front(max(differences, key=_likeness_to_a_response).column, ranked)


def _differences(table: Table, numeric: list[Profile], likeliest: Profile) -> list[Difference]:
    """Each way in which one column is another less a third, the `likeliest` being one of the first two."""
    if len(numeric) < 3:
        return []
    # The first two units that a column could have are, at most, degrees and radians.
    readings = {column: _as_fractions(table, column)[:2] for column in numeric if column.distinct > 1}
    differences = []
    for absolute, reference, relative in permutations(readings, 3):
        if likeliest not in (absolute, relative) or absolute.distinct <= 2:
            continue
        in_each_unit = zip(readings[absolute], readings[reference], readings[relative], strict=False)
        if any(_agree(whole - part, remainder) for whole, part, remainder in in_each_unit):
            differences.append(Difference(relative, reference))
    return differences


def _likeness_to_a_response(difference: Difference) -> tuple[bool, float]:
    """A key to tell the response from the stimulus, as each is the absolute heading less the other.

    A stimulus is set by the experimenter, and so takes fewer positions.
    """
    return not is_setting(difference.column), difference.column.distinct / difference.reference.distinct


def _moved_to_front(first: Profile, columns: list[Profile]) -> list[Profile]:
    return [first, *(column for column in columns if column is not first)]


@cached_with_owner
def _as_fractions(table: Table, column: Profile) -> list[Floats]:
    """Some of the column's cells as fractions of the circle, once for each unit that they could have."""
    cells = pick(table.columns[column.name], spread(len(table.rows), COMPARED_ROWS))
    if column.kind in ("clock", "stamp"):
        hours = [_hours_of(cell) for cell in cells.to_pylist()]
        return [np.array(hours, dtype=np.float64) / 24]
    if column.kind != "number" or len(column.numbers) == 0:
        return []
    largest = np.abs(column.numbers).max()
    return [plain_numbers(cells) / period for period in PERIODS if largest <= MOST_LAPS * period]


def _hours_of(cell: str) -> float | None:
    text = cleaned(cell)
    if stamp := split_stamp(text):
        _date, text = stamp
    return time_of_day(text)


def _agree(first: Floats, second: Floats) -> bool:
    """Whether two series of fractions are mostly the same, and vary enough for that to mean something."""
    both_known = ~np.isnan(first + second)
    gaps = np.abs((first - second + 0.5) % 1 - 0.5)[both_known]
    if len(gaps) < FEWEST_ROWS:
        return False
    return bool(np.ptp(second[both_known]) > LEAST_SPREAD and np.mean(gaps < CLOSE) > MOSTLY)
