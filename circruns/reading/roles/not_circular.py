"""Columns that read like angles or times, and are none."""

import re
from collections import Counter

import numpy as np

from circruns.caches import cached_with_owner
from circruns.errors import Question
from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import Table
from circruns.reading.notations.clock import hours_of_numbers
from circruns.reading.notations.subjects import Subject, subject_of
from circruns.reading.notations.vocabulary import MEANINGS, in_lower_case, word_set
from circruns.reading.roles.value_columns import (
    BY_HEADER,
    COORDINATE_WORDS,
    POSSIBLE,
    is_coordinate,
    seems_circular,
    value_score,
)
from circruns.wording import listed, prose

COORDINATE = "coordinates"
ELAPSED = "elapsed time"
ABOUT_ANOTHER = "the uncertainty or a limit of another column"
MOST_NAMED = 3

TYPOS = 0.2  # the share of a column that may be wrong without changing what it is
PAST_ANY_CLOCK = 30  # hours; night workers write on to about 06:00
LONGEST_RECORDING = 6  # hours
MANY_TIMES = 20
ELAPSED_WORDS = word_set("elapsed since taken spent total until lag delay duration latency stopwatch")
BRIEF_UNITS = word_set("s ms")
# Time since one of these goes round, as a time of day does.
RECURRING_WORDS = word_set("midnight sunrise sunset dawn dusk lights moon tide")
UNCERTAINTY_WORDS = word_set("uncertainty unc sd se sem std stdev sigma ci variance precision accuracy")
LIMIT_WORDS = word_set("min max minimum maximum error err")
# Measurements that may well be angles, as an error of heading and a fault's dip are.
MAYBE_ANGLES = (
    MEANINGS["degrees"] | MEANINGS["angle"] | word_set("error dip plunge rake slope sunrise sunset")
)
MEASURES = ("other", "share", "year", "count", "minute", "second")
AXIS = re.compile(r"(?<![a-z])[xyz](?![a-z])")


@cached_with_owner
def objections(table: Table) -> dict[str, str]:
    """The columns that are never the first guess for the values, each with what it is instead."""
    columns = [column for column in table.profiles.values() if column.kind != "text"]
    found = {column.name: ELAPSED for column in columns if _is_elapsed(column)}
    if len(columns) == 1:  # odd numbers then raise a question about their unit
        return found | {each.name: COORDINATE for each in columns if each.words & COORDINATE_WORDS}
    found |= {column.name: ELAPSED for column in columns if _passes_any_clock(column)}
    found |= dict.fromkeys(_coordinates(columns, is_track=bool(found)), COORDINATE)
    uses = Counter(word for column in columns for word in column.words)
    for column in columns:
        shares_subject = any(uses[word] > 1 for word in column.words - LIMIT_WORDS)
        is_limit = column.words & LIMIT_WORDS and column.meaning != "minute" and shares_subject
        if is_limit or column.words & UNCERTAINTY_WORDS:
            found[column.name] = ABOUT_ANOTHER
    return found


def _is_elapsed(column: Profile) -> bool:
    if column.words & RECURRING_WORDS:
        return False
    if column.kind == "clock":  # "time taken" is also when a photo was
        return bool(column.words & (ELAPSED_WORDS - {"taken"})) or _counts_up(column)
    if _is_time_in_numbers(column):
        return bool(column.words & (ELAPSED_WORDS | BRIEF_UNITS))
    return column.kind == "number" and "elapsed" in column.words


def _is_time_in_numbers(column: Profile) -> bool:
    return column.kind == "number" and column.meaning in ("time", "hour") and len(column.numbers) > 0


def _passes_any_clock(column: Profile) -> bool:
    if not _is_time_in_numbers(column):
        return False
    numbers = column.numbers
    is_hhmm = np.median(numbers) >= 100 and np.isnan(hours_of_numbers(numbers, "hhmm")).mean() < TYPOS
    return bool(np.mean(numbers > PAST_ANY_CLOCK) > TYPOS and not is_hhmm)


def _counts_up(column: Profile) -> bool:
    """From 0:00 for a short while, as a stopwatch does. What happens around midnight also happens before."""
    if column.distinct < MANY_TIMES or not re.match(r"0?0:0", column.cells[0]):
        return False
    hours = column.clock_hours
    return bool(len(hours) > 1 and hours.max() < LONGEST_RECORDING and np.mean(np.diff(hours) < 0) < TYPOS)


def _coordinates(columns: list[Profile], *, is_track: bool) -> list[str]:
    """A lone "x" is what many call their values. Beside a "y", or beside a stopwatch, it is a position."""
    spaced = {each: in_lower_case(each.name) for each in columns}
    of_point = {
        column: AXIS.sub("*", header)
        for column, header in spaced.items()
        if AXIS.search(header) and column.kind == "number" and column.meaning not in BY_HEADER
    }
    has_point = max(Counter(of_point.values()).values(), default=0) > 1
    return [
        column.name
        for column in columns
        if is_coordinate(column)
        or (column in of_point and (has_point or (is_track and not seems_circular(column))))
    ]


def could_hold_values(column: Profile) -> bool:
    """If there is no objection to it. Bare numbers under an unknown header can."""
    if value_score(column) >= POSSIBLE:
        return True
    if column.kind != "number" or column.is_flag or column.is_row_number:
        return False
    if column.meaning in MEASURES:
        return bool(column.words & MAYBE_ANGLES)
    names_things = subject_of(column.name) >= Subject.PLACE
    return not names_things and (not column.meaning or seems_circular(column))


def nothing_circular(table: Table, objected: dict[str, str]) -> Question:
    said = []
    for objection in dict.fromkeys(objected.values()):
        names = [name for name in objected if objected[name] == objection]
        verb = "looks" if len(names) == 1 else "look"
        said.append(f"{listed(names, MOST_NAMED)} {verb} like {objection}.")
    if COORDINATE in objected.values():
        said.append(
            "A bearing can be taken from two points, with two columns each (under More, or by --bearing-of)."
        )
    readable = [column.name for column in table.profiles.values() if column.kind != "text"]
    return Question(
        prose(
            "Nothing in this table looks circular, as angles, times of day and dates are.",
            *said,
            "Check that it is the right file or sheet. If a column does hold such values, choose it.",
        ),
        "values",
        {name: name for name in readable[:MOST_NAMED]},
    )
