"""Columns that are made from others: the same value in another unit, or the difference of two."""

import math
from itertools import permutations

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

COMPARED_ROWS, FEWEST_ROWS = 60, 8
MOST_COMPARED = 8  # columns
PERIODS = (360, math.tau, 24, 1)
CLOSE = 0.004  # of the circle
RELATIVE = word_set("relative rel")


def is_same_value(table: Table, first: Profile, second: Profile) -> bool:
    return any(
        _agree(one, other) for one in _as_fractions(table, first) for other in _as_fractions(table, second)
    )


def with_complete_form_first(table: Table, ranked: list[Profile]) -> list[Profile]:
    """Where some files lack the likeliest column, another that all have may hold the same values."""
    if not ranked or not table.lacking(ranked[0].name):
        return ranked
    complete = (p for p in ranked[:MOST_COMPARED] if not table.lacking(p.name))
    best = next((p for p in complete if is_same_value(table, ranked[0], p)), ranked[0])
    return [best, *(p for p in ranked if p is not best)]


def with_difference_first(table: Table, ranked: list[Profile]) -> list[Profile]:
    """A heading relative to a stimulus is what the study is about, not the two that it was made from."""
    if not ranked or ranked[0].meaning not in ANGLE_HEADERS:
        return ranked
    numeric = [p for p in ranked if p.kind == "number"][:MOST_COMPARED]
    fractions = (
        {p: _as_fractions(table, p)[:2] for p in numeric if p.distinct > 1} if len(numeric) > 2 else {}
    )
    differences = [
        (rest, reference)
        for whole, reference, rest in permutations(fractions, 3)
        if ranked[0] in (whole, rest) and whole.distinct > 2
        for a, b, c in zip(fractions[whole], fractions[reference], fractions[rest], strict=False)
        if _agree(a - b, c)
    ]
    named = [p for p in numeric if p.words & RELATIVE and p.meaning in ANGLE_HEADERS]
    if not (named or differences):
        return ranked
    # Either part is the whole less the other. A stimulus is set, and takes fewer positions.
    best = (
        named[0]
        if named
        else max(differences, key=lambda d: (not is_setting(d[0]), d[0].distinct / d[1].distinct))[0]
    )
    return [best, *(p for p in ranked if p is not best)]


@cached_with_owner
def _as_fractions(table: Table, column: Profile) -> list[Floats]:
    """Some of its cells, in each unit that they could have."""
    cells = pick(table.columns[column.name], spread(len(table.rows), COMPARED_ROWS))
    if column.kind in ("clock", "stamp"):
        times = ((split_stamp(text) or ("", text))[1] for text in map(cleaned, cells.to_pylist()))
        return [np.array(list(map(time_of_day, times)), dtype=np.float64) / 24]
    if column.kind != "number" or not len(column.numbers):
        return []
    reach = np.abs(column.numbers).max()
    return [plain_numbers(cells) / period for period in PERIODS if reach <= 2 * period]


def _agree(first: Floats, second: Floats) -> bool:
    """Small numbers taken for degrees would all agree, near zero."""
    both = ~np.isnan(first + second)
    gaps = np.abs((first - second + 0.5) % 1 - 0.5)[both]
    return len(gaps) >= FEWEST_ROWS and bool(
        np.ptp(second[both]) > 25 * CLOSE and np.mean(gaps < CLOSE) > 0.9
    )
