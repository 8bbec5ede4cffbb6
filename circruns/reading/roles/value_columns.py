"""How well a column would serve as the circular values."""

import math
import re

import numpy as np

from circruns.reading.layout.profile import Profile
from circruns.reading.notations.kinds import CellKind
from circruns.reading.notations.subjects import Subject, subject_of
from circruns.reading.notations.vocabulary import CIRCULAR, Meaning, word_set
from circruns.reading.roles.roles import Headers, Reason, total
from circruns.units import ANGLES, UnitName

NOT_VALUES: tuple[Meaning, ...] = (
    "other",
    "share",
    "id",
    "year",
    "count",
    "minute",
    "second",
    "group",
    "category",
)
ANGLE_HEADERS: tuple[Meaning, ...] = ("radians", "degrees", "mils", "gon", "angle")
TIME_HEADERS: tuple[Meaning, ...] = ("time", "hour", "stamp", "since midnight")
# Values that also serve as names of groups.
WORD_KINDS: tuple[CellKind, ...] = ("compass", "month", "weekday")
# Scores. CLEAR takes a telling header, or cells that name their unit.
LAST_RESORT, POSSIBLE, CLEAR = 0.1, 1, 3
MANY_VALUES = 20  # more different ones are no further sign of a measurement
WELL_FILLED = 0.7  # a sample may be this much shorter than the one beside it
TEN_LAPS = 3600

# A sheet that holds an angle is mostly about it, while nearly every sheet has a date.
BY_HEADER: dict[Meaning, Reason] = {
    **dict.fromkeys(CIRCULAR, Reason(2, "its header names a part of the calendar")),
    **dict.fromkeys(ANGLE_HEADERS, Reason(6, "its header names an angle")),
    **dict.fromkeys(TIME_HEADERS, Reason(4, "its header names a time")),
    "value": Reason(5, "its header says value"),
    "doy": Reason(2.5, "its header names the day of the year"),
    "day": Reason(0.9, "it may hold days of the year"),
}
BY_KIND: dict[CellKind, Reason] = {
    "degrees": Reason(6, "it holds angles"),
    "radians": Reason(6, "it holds angles"),
    "clock": Reason(3.5, "it holds times"),
    "stamp": Reason(3.5, "it holds times"),
    "compass": Reason(3.2, "it holds compass points"),
    "date": Reason(3, "it holds dates"),
    "month": Reason(2, "it holds months"),
    "weekday": Reason(2, "it holds weekdays"),
}
SPANS_DEGREES = Reason(0.5, "its numbers could be degrees")
VARIED = Reason(1, "it varies, as a measurement does")
TWO_VALUES = Reason(-2, "it has only two values")
SPARSE = Reason(-2, "it is often empty")
ASKED_UNIT = Reason(10, "it fits the unit that was asked for")
TIME_OF_DAY = Reason(1, "its header says time of day")
MINUTES, SECONDS = Reason(0.6, "it gives minutes"), Reason(1.15, "it gives seconds")
WITH_DATE = Reason(-0.1, "it leaves open whether the time or the date is meant")
SETTING = Reason(-1.2, "it describes the surroundings or the set-up")
BOOKKEEPING = Reason(-3, "it says when the record was handled")
SPARSER = Reason(-2, "another column of times is far fuller")
ABOUT_ANOTHER = Reason(-1.1, "it is about another column")

SETTING_WORDS = word_set(
    "wind sun solar moon current home target goal expected predicted stimulus cue observer camera start end "
    "setup retrieval deployed viento vent vento"
)
BOOKKEEPING_WORDS = word_set(
    "created uploaded modified updated edited classification classified identified annotated reviewed"
)
COORDINATE_WORDS = word_set("lat latitude lon longitude lng easting northing utm coord coords coordinate")
# The kinds of cell, and for bare numbers the headers, that each unit can be read from.
FITTING: dict[UnitName | None, tuple[CellKind | Meaning, ...]] = {
    **dict.fromkeys(ANGLES, ("compass", "sector", *ANGLE_HEADERS)),
    "hours": ("clock", *TIME_HEADERS),
    "date": ("date", "stamp", "doy", "day", "month"),
    "month": ("date", "stamp", "month"),
    "weekday": ("date", "stamp", "weekday"),
}


def value_score(column: Profile) -> float:
    """0 if the column cannot hold the values, POSSIBLE or more if it well may."""
    if column.kind == "text":
        return 0
    if column.kind == "number" and (is_no_measurement(column) or _is_something_else(column)):
        return LAST_RESORT
    return POSSIBLE + max(total(_own_reasons(column)), 0)


def rank_values(columns: list[Profile], unit: UnitName | None) -> list[Profile]:
    """The likeliest first. Beyond its own looks, each is weighed against the unit and the other columns."""
    possible = [column for column in columns if value_score(column) >= POSSIBLE]
    headers = Headers(possible)
    fills = sorted(column.filled_share for column in possible if fits_unit(column, "hours"))

    def score(column: Profile) -> float:
        own = value_score(column)
        return own if own < POSSIBLE else max(own + total(_among(column, headers, fills, unit)), POSSIBLE)

    return sorted(filter(value_score, columns), key=score, reverse=True)


def fits_unit(column: Profile, unit: UnitName | None) -> bool:
    return (column.meaning if column.kind == "number" else column.kind) in FITTING.get(unit, ())


def is_no_measurement(column: Profile) -> bool:
    """Coordinates, and flags of 0 and 1."""
    return is_coordinate(column) or (column.is_flag and column.meaning not in BY_HEADER)


def is_coordinate(column: Profile) -> bool:
    is_long = "long" in column.words and column.words <= {"long", "location"}
    return bool(column.words & COORDINATE_WORDS) or is_long or _seems_coordinates(column)


def _seems_coordinates(column: Profile) -> bool:
    """A small patch far from zero: in metres, or in degrees with many decimals. Less will do under x or y."""
    numbers = column.numbers
    if len(numbers) <= 3 or column.meaning in BY_HEADER:
        return False
    least, extent = np.abs(numbers).min(), np.ptp(numbers)
    if column.words & {"x", "y"} and (least > TEN_LAPS or extent < 2 < least / 4):
        return True
    has_many_decimals = np.mean(numbers.round(3) != numbers) > 0.5
    is_no_hhmmss = (numbers % 100 >= 60).any()
    is_in_metres = 240_000 < least < 10_000_000 or (least > 100_000 and is_no_hhmmss)
    return bool(
        (has_many_decimals and extent < 2 and math.tau < least <= 180)
        or (is_in_metres and extent < least / 2)
    )


def _is_something_else(column: Profile) -> bool:
    if column.meaning in BY_HEADER:
        return False
    return column.meaning in NOT_VALUES or column.is_row_number


def is_id(column: Profile) -> bool:
    return (
        column.meaning == "id"
        or subject_of(column.name) in (Subject.ID, Subject.STATION)
        or (subject_of(column.name) == Subject.ORGANISM and len(column.words) > 1)
    )


def _own_reasons(column: Profile) -> list[Reason]:
    signs = [BY_HEADER[column.meaning]] if column.meaning in BY_HEADER else []
    if column.kind == "number":
        if 90 < np.abs(column.numbers).max(initial=0) <= 360:
            signs.append(SPANS_DEGREES)
    elif not (is_two_words(column) or column.meaning in ("group", "category", "other")):
        signs.append(BY_KIND[column.kind])
    return [
        *sorted(signs, key=lambda sign: sign.weight)[-1:],
        VARIED.times(min(column.distinct / MANY_VALUES, 1)),
        TWO_VALUES.times(column.distinct <= 2 and column.repeats),
        SPARSE.times(max(WELL_FILLED - column.filled_share, 0)),
    ]


def _among(column: Profile, others: Headers, fills: list[float], unit: UnitName | None) -> list[Reason]:
    """`fills` say how full each column of times is, the fullest last."""
    names_day = {"time", "day"} <= column.words or "tod" in column.words
    is_clock = column.kind in ("clock", "stamp") and column.meaning != "other"
    is_one_of_several = is_clock and len(fills) > 1
    return [
        ASKED_UNIT.times(fits_unit(column, unit)),
        TIME_OF_DAY.times(names_day),
        SETTING.times(is_setting(column)),
        BOOKKEEPING.times(
            bool(column.words & BOOKKEEPING_WORDS) and column.kind in ("clock", "stamp", "date")
        ),
        SPARSER.times(is_one_of_several and column.kind == "stamp" and fills[-1] > 2 * column.filled_share),
        ABOUT_ANOTHER.times(others.has_subject_of(column) and not (names_day or column.kind == "stamp")),
        # Of two forms of one time the finer wins.
        MINUTES.times(is_one_of_several),
        SECONDS.times(
            is_one_of_several and any(re.search(r":\d\d:(?!00)\d\d", cell) for cell in column.cells)
        ),
        WITH_DATE.times(column.kind == "stamp"),
    ]


def is_setting(column: Profile) -> bool:
    return bool(column.words & SETTING_WORDS)


def seems_circular(column: Profile) -> bool:
    """Its header or its cells name a unit, or its numbers spread over much of a circle and no further."""
    if column.kind != "number":
        return column.meaning != "other"
    if column.meaning in BY_HEADER or len(column.numbers) == 0:
        return True
    low, high = float(column.numbers.min()), float(column.numbers.max())
    is_radians = low >= -math.pi - 0.01 and high <= math.tau + 0.01 and high - low > math.pi / 2
    is_hours = low >= 0 and high <= 24 and high - low > 12
    is_degrees = low >= -180 and high <= 360 and high - low > 90
    return is_degrees or ((is_radians or is_hours) and not column.is_whole)


def is_two_words(column: Profile) -> bool:
    return column.kind in WORD_KINDS and column.distinct <= 2 and column.repeats
