"""How well a column would serve as the circular values.

A column's score is a sum of weights. They serve only to rank columns: about 1 settles a near tie, and 3 or
more outweighs what the cells look like.
"""

import math
import re

import numpy as np

from circruns.reading.layout.profile import Profile
from circruns.reading.notations.kinds import CellKind
from circruns.reading.notations.subjects import Subject, subject_of
from circruns.reading.notations.vocabulary import CIRCULAR, Meaning, word_set
from circruns.reading.roles.headers import Headers
from circruns.units import ANGLES, UnitName

# Scores.
LAST_RESORT = 0.1  # numbers that seem to be something else
POSSIBLE = 1
CLEAR = 3  # takes a header, or cells, that name the unit

ANGLE_HEADERS: tuple[Meaning, ...] = ("radians", "degrees", "mils", "gon", "angle")
TIME_HEADERS: tuple[Meaning, ...] = ("time", "hour", "stamp", "since midnight")
NOT_VALUES: tuple[Meaning, ...] = (
    "other", "share", "id", "year", "count", "minute", "second", "group", "category",
)  # fmt: skip
WORD_KINDS: tuple[CellKind, ...] = ("compass", "month", "weekday")  # values that may also name groups

# Of the weights of a column's header and of its cells, only the larger counts. A sheet that holds an angle is
# mostly about it, while nearly every sheet has a date.
HEADER_WEIGHTS: dict[Meaning, float] = {
    **dict.fromkeys(CIRCULAR, 2),
    **dict.fromkeys(ANGLE_HEADERS, 6),
    **dict.fromkeys(TIME_HEADERS, 4),
    "value": 5,
    "doy": 2.5,
    "day": 0.9,  # more often a day of the month, or of the study, than of the year
}
CELL_WEIGHTS: dict[CellKind, float] = {
    "degrees": 6,
    "radians": 6,
    "clock": 3.5,
    "stamp": 3.5,
    "compass": 3.2,
    "date": 3,
    "month": 2,
    "weekday": 2,
}
COULD_BE_DEGREES = 0.5  # for bare numbers

# Further weights of a column by itself.
VARIED = 1  # in full from MANY_VALUES different values on
MANY_VALUES = 20
ONLY_TWO_VALUES = -2
SPARSE = -2  # times the share of the rows by which it falls short of WELL_FILLED
WELL_FILLED = 0.7  # a sample may be this much shorter than the one beside it

# Weights that only decide among the possible columns.
FITS_CHOSEN_UNIT = 10
SAYS_TIME_OF_DAY = 1
SETTING = -1.2
BOOKKEEPING = -3  # it says when the record was handled, not when it was made
FAR_EMPTIER = -2  # a stamp beside far fuller times is paperwork, whereas clock times may be a short sample
ABOUT_ANOTHER = -1.1  # as "heading error" is beside "heading"
HAS_MINUTES = 0.6  # as every clock time and stamp has; of two forms of one time, the finer wins
HAS_SECONDS = 1.15
HAS_DATE_TOO = -0.1  # which leaves open whether the time or the date is meant

SETTING_WORDS = word_set(
    "wind sun solar moon current home target goal expected predicted stimulus cue observer camera start end "
    "setup retrieval deployed viento vent vento"
)
BOOKKEEPING_WORDS = word_set(
    "created uploaded modified updated edited classification classified identified annotated reviewed"
)
COORDINATE_WORDS = word_set("lat latitude lon longitude lng easting northing utm coord coords coordinate")
NONZERO_SECONDS = re.compile(r":\d\d:(?!00)\d\d")

TEN_LAPS = 3600  # degrees; no angle is written so large
SMALL_PATCH = 2  # degrees of latitude or longitude
LARGEST_HHMMSS = 240_000
LEAST_EASTING = 100_000  # metres, on the UTM grid
LARGEST_NORTHING = 10_000_000

# The kinds of cell, and for bare numbers the headers, that each unit can be read from.
SOURCES_OF_UNIT: dict[UnitName | None, tuple[CellKind | Meaning, ...]] = {
    **dict.fromkeys(ANGLES, ("compass", "sector", *ANGLE_HEADERS)),
    "hours": ("clock", *TIME_HEADERS),
    "date": ("date", "stamp", "doy", "day", "month"),
    "month": ("date", "stamp", "month"),
    "weekday": ("date", "stamp", "weekday"),
}


def rank_values(columns: list[Profile], unit: UnitName | None) -> list[Profile]:
    """The columns that could hold the values, the likeliest first. `unit` is the user's choice, if any."""
    scores = {column: value_score(column) for column in columns}
    possible = [column for column in columns if scores[column] >= POSSIBLE]
    headers = Headers(possible)
    time_columns = [column for column in possible if fits_unit(column, "hours")]
    for column in possible:
        weight = _weight_among_others(column, unit, headers, time_columns)
        scores[column] = max(scores[column] + weight, POSSIBLE)
    readable = [column for column in columns if scores[column] > 0]
    return sorted(readable, key=lambda column: scores[column], reverse=True)


def value_score(column: Profile) -> float:
    """The score of a column by itself: 0 if it cannot hold the values, POSSIBLE or more if it well may."""
    if column.kind == "text":
        return 0
    if column.kind == "number" and (is_coordinate_or_flag(column) or _holds_other_numbers(column)):
        return LAST_RESORT
    weight = max(HEADER_WEIGHTS.get(column.meaning, 0), _weight_of_cells(column))
    weight += VARIED * min(column.distinct / MANY_VALUES, 1)
    if column.distinct <= 2 and column.repeats:
        weight += ONLY_TWO_VALUES
    weight += SPARSE * max(WELL_FILLED - column.filled_share, 0)
    return POSSIBLE + max(weight, 0)


def _holds_other_numbers(column: Profile) -> bool:
    if has_value_header(column):
        return False
    return column.meaning in NOT_VALUES or column.is_row_number


def _weight_of_cells(column: Profile) -> float:
    if column.kind == "number":
        largest = np.abs(column.numbers).max(initial=0)
        return COULD_BE_DEGREES if 90 < largest <= 360 else 0
    if is_two_words(column) or column.meaning in ("group", "category", "other"):
        return 0
    return CELL_WEIGHTS[column.kind]


def _weight_among_others(
    column: Profile, unit: UnitName | None, headers: Headers, time_columns: list[Profile]
) -> float:
    """What speaks for a column, or against it, beside the `headers` and times of all possible ones."""
    says_time_of_day = {"time", "day"} <= column.words or "tod" in column.words
    is_stamp = column.kind == "stamp"
    is_one_of_several_times = (
        len(time_columns) > 1 and column.kind in ("clock", "stamp") and column.meaning != "other"
    )
    weight = 0.0
    if fits_unit(column, unit):
        weight += FITS_CHOSEN_UNIT
    if says_time_of_day:
        weight += SAYS_TIME_OF_DAY
    if is_setting(column):
        weight += SETTING
    if column.words & BOOKKEEPING_WORDS and column.kind in ("clock", "stamp", "date"):
        weight += BOOKKEEPING
    if is_one_of_several_times and is_stamp:
        fullest = max(other.filled_share for other in time_columns)
        if 2 * column.filled_share < fullest:
            weight += FAR_EMPTIER
    # "Time of day" and "date time" hold the header "time", but are not about that column.
    if headers.include_subject_of(column) and not (says_time_of_day or is_stamp):
        weight += ABOUT_ANOTHER
    if is_one_of_several_times:
        weight += HAS_MINUTES
        if any(NONZERO_SECONDS.search(cell) for cell in column.cells):
            weight += HAS_SECONDS
    if is_stamp:
        weight += HAS_DATE_TOO
    return weight


def has_value_header(column: Profile) -> bool:
    """Whether the header names an angle, a time or a part of the calendar, or says "value"."""
    return column.meaning in HEADER_WEIGHTS


def fits_unit(column: Profile, unit: UnitName | None) -> bool:
    """Whether the cells, or the header of bare numbers, say that the column can be read in this unit."""
    sign_of_unit = column.meaning if column.kind == "number" else column.kind
    return sign_of_unit in SOURCES_OF_UNIT.get(unit, ())


def seems_circular(column: Profile) -> bool:
    """Whether the header or the cells name a unit, or the numbers cover much of a circle and no more."""
    if column.kind != "number":
        return column.meaning != "other"
    if has_value_header(column) or len(column.numbers) == 0:
        return True
    low = float(column.numbers.min())
    high = float(column.numbers.max())
    rounding = 0.01  # π may be written as 3.15
    like_radians = low >= -math.pi - rounding and high <= math.tau + rounding and high - low > math.pi / 2
    like_hours = low >= 0 and high <= 24 and high - low > 12
    like_degrees = low >= -180 and high <= 360 and high - low > 90
    # Small whole numbers are more often counts or codes.
    return like_degrees or ((like_radians or like_hours) and not column.is_whole)


def is_setting(column: Profile) -> bool:
    """Whether the header speaks of the surroundings or the set-up, rather than of the organism."""
    return bool(column.words & SETTING_WORDS)


def is_two_words(column: Profile) -> bool:
    """Whether it repeats just two words, such as "North" and "South", which more likely name groups."""
    return column.kind in WORD_KINDS and column.distinct <= 2 and column.repeats


def is_id(column: Profile) -> bool:
    """Whether the header names an id. "Mouse number" does, while "Mouse" alone may head a sample."""
    if column.meaning == "id":
        return True
    subject = subject_of(column.name)
    return subject in (Subject.ID, Subject.STATION) or (subject == Subject.ORGANISM and len(column.words) > 1)


def is_coordinate_or_flag(column: Profile) -> bool:
    """Whether it holds coordinates, or only 0 and 1 under a header that names no unit."""
    return is_coordinate(column) or (column.is_flag and not has_value_header(column))


def is_coordinate(column: Profile) -> bool:
    """Whether the header or the numbers are those of a latitude, a longitude or a grid reference."""
    says_long = "long" in column.words and column.words <= {"long", "location"}  # unlike "Long day"
    return bool(column.words & COORDINATE_WORDS) or says_long or _has_numbers_of_coordinates(column)


def _has_numbers_of_coordinates(column: Profile) -> bool:
    """Whether the numbers fill a small patch far from zero, in metres or in degrees with many decimals."""
    numbers = column.numbers
    if len(numbers) <= 3 or has_value_header(column):
        return False
    least = np.abs(numbers).min()
    extent = np.ptp(numbers)
    # Under "x" or "y", less evidence will do.
    if column.words & {"x", "y"} and (least > TEN_LAPS or extent < SMALL_PATCH < least / 4):
        return True
    has_many_decimals = np.mean(numbers.round(3) != numbers) > 0.5
    if has_many_decimals and extent < SMALL_PATCH and math.tau < least <= 180:
        return True
    has_impossible_seconds = (numbers % 100 >= 60).any()  # so they are no times like 143059
    like_metres = LARGEST_HHMMSS < least < LARGEST_NORTHING or (
        least > LEAST_EASTING and has_impossible_seconds
    )
    return bool(like_metres and extent < least / 2)
