"""How well a column would serve as the values, as the groups, or as a further sample."""

import numpy as np

from circruns.reading.layout.profile import Profile
from circruns.reading.notations.kinds import family
from circruns.reading.notations.vocabulary import CIRCULAR

NOT_VALUES = ("other", "share", "id", "year", "count", "minute", "second", "group", "category")
HEADER_SCORES = (
    dict.fromkeys(CIRCULAR, 2.0)
    | dict.fromkeys(("radians", "degrees", "mils", "gon", "angle"), 6.0)
    | dict.fromkeys(("time", "hour", "stamp", "doy", "since midnight"), 4.0)
    | {"value": 5.0, "day": 0.9}
)
KIND_SCORES = {"degrees": 6, "radians": 6, "clock": 3.5, "stamp": 3.5, "compass": 3}
WORD_KINDS = ("compass", "month", "weekday")  # values that also serve as names of groups
CLEAR_VALUES = 3  # a value score that takes a telling header, or cells that name their own unit
CLEAR_GROUPS = 2


def value_score(column: Profile) -> float:
    """0 if the column cannot hold the circular values, 1 or more if it well may."""
    if column.kind == "text":
        return 0
    by_header = HEADER_SCORES.get(column.meaning, 0)
    if column.kind == "number":
        if not by_header and (column.meaning in NOT_VALUES or column.is_row_number):
            return 0.1
        by_cells = 0.5 * bool(len(column.numbers) and 90 < np.abs(column.numbers).max() <= 360)
    elif _is_two_words(column) or column.meaning in ("group", "category", "other"):
        by_cells = 0
    else:
        by_cells = KIND_SCORES.get(column.kind, 2)
    # Among equals, the column that is fuller and varies more is more likely the measurement.
    variety = min(column.distinct, 20) / 20 - 2 * (column.distinct <= 2 and column.repeats)
    return 1 + max(max(by_header, by_cells) + variety - 2 * max(0.7 - column.filled_share, 0), 0)


def group_score(column: Profile, values: Profile | None) -> float:
    """0 if the column cannot name the groups of `values`, above CLEAR_GROUPS if it plainly could."""
    is_clear = values is None or values.meaning in HEADER_SCORES or values.kind != "number"
    named = {"group": 4, "category": 3}.get(column.meaning, 0)
    if not column.repeats and not (column.size == 2 and (named or (is_clear and column.kind == "text"))):
        return 0
    if column.kind != "text":
        if values and family(column.kind) == family(values.kind) and _is_second_sample(column, values):
            return 0
        if column.meaning == "year" and column.distinct > 1:
            return 1
        if not named:
            few = 2 <= column.distinct <= min(column.size / 2, 12)
            codes = column.is_whole and column.meaning not in ("count", "minute", "second", "other")
            return 0.5 + 0.2 / column.distinct if few and (codes or column.kind in WORD_KINDS) else 0
    if column.distinct == 1:
        return 0.2
    doubts = 2 * (column.meaning == "id") + 1.5 * (column.distinct > column.size / 2)
    return max(CLEAR_GROUPS + named + 2 / column.distinct - doubts - 2 * (1 - column.filled_share), 0.3)


def could_be_sample(column: Profile, values: Profile) -> bool:
    """Beside a column called "bearing", a mass is no sample; beside "Short day", "Long day" is one."""
    if family(column.kind) != family(values.kind) or column.meaning == "year":
        return False
    if column.meaning == "id" or (column.is_row_number and column.meaning not in ("group", "category")):
        return column.meaning == values.meaning and column.is_row_number == values.is_row_number
    meanings = column.meaning, values.meaning
    is_named = any(HEADER_SCORES.get(meaning, 0) >= CLEAR_VALUES for meaning in meanings)
    return not (is_named and any(meaning in NOT_VALUES for meaning in meanings))


def _is_two_words(column: Profile) -> bool:
    return column.kind in WORD_KINDS and column.distinct <= 2 and column.repeats


def _is_second_sample(column: Profile, values: Profile) -> bool:
    """Is a column of the values' own kind another sample, rather than labels such as 1 and 2?"""
    if abs(column.filled_share - values.filled_share) > 0.1 and values.meaning not in HEADER_SCORES:
        return True
    if _is_two_words(column) and column.size > 12 and values.distinct > 4:
        return False
    if values.meaning in HEADER_SCORES:
        return column.meaning == values.meaning
    looks_coded = column.is_whole and column.numbers.max(initial=0) <= column.distinct <= 9
    return not (looks_coded or column.meaning == "year")
