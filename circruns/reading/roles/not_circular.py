"""Columns that read like angles or times, and are none: elapsed times, coordinates and uncertainties."""

import re
from collections import Counter
from enum import Enum

import numpy as np

from circruns.caches import cached_with_owner
from circruns.errors import Question
from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import Table
from circruns.reading.notations.clock import hours_of_numbers
from circruns.reading.notations.subjects import Subject, subject_of
from circruns.reading.notations.vocabulary import MEANINGS, in_lower_case, word_set
from circruns.reading.roles.value_columns import (
    COORDINATE_WORDS,
    POSSIBLE,
    has_value_header,
    is_coordinate,
    seems_circular,
    value_score,
)
from circruns.wording import listed, prose

MOST_NAMED = 3  # columns, in a message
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
AXIS_LETTER = re.compile(r"(?<![a-z])[xyz](?![a-z])")
MEASUREMENT_HEADERS = ("other", "share", "year", "count", "minute", "second")
# Measurements that may well be angles, as an error of heading and a fault's dip are.
MAYBE_ANGLES = (
    MEANINGS["degrees"] | MEANINGS["angle"] | word_set("error dip plunge rake slope sunrise sunset")
)


class Objection(Enum):
    """What a column looks like instead, in the words that the user is told."""

    ELAPSED = "elapsed time"
    COORDINATE = "coordinates"
    ABOUT_ANOTHER = "the uncertainty or a limit of another column"


@cached_with_owner
def find_objections(table: Table) -> dict[str, Objection]:
    """The columns that are never the first guess for the values. Where several rules apply, the last wins."""
    columns = [column for column in table.profiles.values() if column.kind != "text"]
    elapsed = [column for column in columns if _is_elapsed(column)]
    if len(columns) == 1:  # its numbers do not count against it: odd ones raise a question about their unit
        coordinates = [column for column in columns if column.words & COORDINATE_WORDS]
        about_others = []
    else:
        elapsed += [column for column in columns if _runs_past_any_clock(column)]
        coordinates = _coordinates(columns, has_stopwatch=bool(elapsed))
        about_others = _uncertainties_and_limits(columns)
    objections = {column.name: Objection.ELAPSED for column in elapsed}
    objections |= {column.name: Objection.COORDINATE for column in coordinates}
    objections |= {column.name: Objection.ABOUT_ANOTHER for column in about_others}
    return objections


def _is_elapsed(column: Profile) -> bool:
    """Whether the header speaks of a duration, or the cells are those of a stopwatch."""
    if column.words & RECURRING_WORDS:
        return False
    if column.kind == "clock":  # "time taken" is also when a photo was
        return bool(column.words & (ELAPSED_WORDS - {"taken"})) or _counts_up_from_zero(column)
    if _is_time_in_numbers(column):
        return bool(column.words & (ELAPSED_WORDS | BRIEF_UNITS))
    return column.kind == "number" and "elapsed" in column.words


def _counts_up_from_zero(column: Profile) -> bool:
    """Whether the times rise from 0:00 for a short while. What happens after midnight also happens before."""
    if column.distinct < MANY_TIMES or not re.match(r"0?0:0", column.cells[0]):
        return False
    hours = column.clock_hours
    return bool(len(hours) > 1 and hours.max() < LONGEST_RECORDING and np.mean(np.diff(hours) < 0) < TYPOS)


def _runs_past_any_clock(column: Profile) -> bool:
    """Whether the numbers under "time" are too large for hours, and no times like 1430 either."""
    if not _is_time_in_numbers(column):
        return False
    numbers = column.numbers
    are_hhmm = np.median(numbers) >= 100 and np.isnan(hours_of_numbers(numbers, "hhmm")).mean() < TYPOS
    return bool(np.mean(numbers > PAST_ANY_CLOCK) > TYPOS and not are_hhmm)


def _is_time_in_numbers(column: Profile) -> bool:
    return column.kind == "number" and column.meaning in ("time", "hour") and len(column.numbers) > 0


def _coordinates(columns: list[Profile], *, has_stopwatch: bool) -> list[Profile]:
    """The columns of coordinates. Values are often called "x", so that takes a "y" or a stopwatch too."""
    point_of: dict[Profile, str] = {}  # "head x" and "head y" are both of the point "head *"
    for column in columns:
        header = in_lower_case(column.name)
        if AXIS_LETTER.search(header) and column.kind == "number" and not has_value_header(column):
            point_of[column] = AXIS_LETTER.sub("*", header)
    some_point_has_two_axes = len(set(point_of.values())) < len(point_of)

    def is_axis_of_a_point(column: Profile) -> bool:
        if column not in point_of:
            return False
        return some_point_has_two_axes or (has_stopwatch and not seems_circular(column))

    return [column for column in columns if is_coordinate(column) or is_axis_of_a_point(column)]


def _uncertainties_and_limits(columns: list[Profile]) -> list[Profile]:
    """The columns like "bearing SD", and those like "max bearing" if another header has "bearing" too."""
    uses = Counter(word for column in columns for word in column.words)

    def is_limit(column: Profile) -> bool:
        if not column.words & LIMIT_WORDS or column.meaning == "minute":  # "min" is both
            return False
        return any(uses[word] > 1 for word in column.words - LIMIT_WORDS)

    return [column for column in columns if is_limit(column) or column.words & UNCERTAINTY_WORDS]


def could_hold_values(column: Profile) -> bool:
    """Whether a column that meets no objection may be guessed. Bare numbers under an unknown header may."""
    if value_score(column) >= POSSIBLE:
        return True
    if column.kind != "number" or column.is_flag or column.is_row_number:
        return False
    if column.meaning in MEASUREMENT_HEADERS:
        return bool(column.words & MAYBE_ANGLES)
    if subject_of(column.name) >= Subject.PLACE:  # it numbers places, stations or animals
        return False
    return not column.meaning or seems_circular(column)


def nothing_circular(table: Table, objections: dict[str, Objection]) -> Question:
    """The question to raise when no column may be guessed. It says what the columns look like instead."""
    names_by_objection: dict[Objection, list[str]] = {}
    for name, objection in objections.items():
        names_by_objection.setdefault(objection, []).append(name)
    sentences = ["Nothing in this table looks circular, as angles, times of day and dates are."]
    for objection, names in names_by_objection.items():
        verb = "looks" if len(names) == 1 else "look"
        sentences.append(f"{listed(names, MOST_NAMED)} {verb} like {objection.value}.")
    if Objection.COORDINATE in names_by_objection:
        sentences.append(
            "A bearing can be taken from two points, with two columns each (under More, or by --bearing-of)."
        )
    sentences.append(
        "Check that it is the right file or sheet. If a column does hold such values, choose it."
    )
    readable = [column.name for column in table.profiles.values() if column.kind != "text"]
    return Question(prose(*sentences), "values", {name: name for name in readable[:MOST_NAMED]})
