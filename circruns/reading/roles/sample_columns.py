"""Which columns are samples, in a table that has a column for each."""

import numpy as np

from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import Table
from circruns.reading.notations.kinds import family
from circruns.reading.notations.subjects import Subject, subject_of
from circruns.reading.notations.vocabulary import MEANINGS, word_set
from circruns.reading.roles.value_columns import (
    BY_HEADER,
    CLEAR,
    NOT_VALUES,
    POSSIBLE,
    is_id,
    is_no_measurement,
    value_score,
)

TRIED_LEADS = 5
FEWEST_ATTRIBUTES = 3
SUMMARY_FILL = 0.25  # of the column that it is about
MEASUREMENT_WORDS = (MEANINGS["other"] - {"long"}) | word_set("body total wing fork standard g mg m s c")


def sample_columns(table: Table, ranked: list[Profile], named: list[str]) -> list[Profile]:
    """The largest set of columns that are alike, in the order of the table. `named` are the user's."""
    ranked = [p for p in ranked if not is_no_measurement(p)]
    leads = [table.profiles[name] for name in named] or [
        *ranked[:1],
        *(p for p in ranked[1:TRIED_LEADS] if value_score(p) >= POSSIBLE),
    ]
    columns = [p for p in table.profiles.values() if p in ranked or p.name in named]
    # Among coordinates, ids and other measurements, a row is one record, and only the header makes a sample.
    attributes = sum(
        is_id(p) or is_no_measurement(p) or p.meaning == "other" for p in table.profiles.values()
    )
    is_record = attributes >= FEWEST_ATTRIBUTES and bool(ranked) and value_score(ranked[0]) > CLEAR
    columns = [p for p in columns if not is_record or p.meaning == ranked[0].meaning or p.name in named]
    sets = [
        [p for p in columns if p is lead or p.name in named or _is_fellow(p, lead)]
        for lead in leads
        if lead in columns
    ]
    # Two named columns of numbers and nothing else are two samples, even if one happens to count up.
    is_pair = len(columns) == len(table.columns) == 2 and all(
        p.kind == "number" and not p.meaning and not p.name.startswith("Column ") for p in columns
    )
    chosen = next((found for found in sets if len(found) > 1), columns if is_pair else [])
    if len(rest := [p for p in chosen if p.name in named or not names_a_measurement(p)]) > 1:
        chosen = rest
    return chosen[1:] if _begins_with_numbering(chosen) and chosen[0].name not in named else chosen


def names_a_measurement(column: Profile) -> bool:
    """As "Body mass (g)" does. "High temp" and "Temp 20" may be treatments, and "Long" a photoperiod."""
    is_plain = column.words <= MEASUREMENT_WORDS and not any(map(str.isdigit, column.name))
    return column.meaning == "other" and is_plain


def _begins_with_numbering(columns: list[Profile]) -> bool:
    if len(columns) <= 2:
        return False
    rises = [bool(p.is_whole and p.size > 5 and (np.diff(p.numbers) > 0).all()) for p in columns]
    names_one = [subject_of(p.name) == Subject.ORGANISM for p in columns]
    is_tag = names_one[0] and not any(names_one[1:]) and columns[0].is_whole
    return (rises[0] and not any(rises[1:])) or (
        is_tag and (not columns[0].repeats or columns[0].numbers.min(initial=0) == 1)
    )


def _is_fellow(column: Profile, lead: Profile) -> bool:
    """Beside a column called "bearing", a mass is no sample; beside "Short day", "Long day" is one."""
    if family(column.kind) != family(lead.kind) or column.meaning == "year":
        return False
    if is_id(column) or is_id(lead) or (column.is_row_number and column.meaning not in ("group", "category")):
        return (
            is_id(column) == is_id(lead)
            and column.meaning == lead.meaning
            and column.is_row_number == lead.is_row_number
        )
    for summary, whole in ((column, lead), (lead, column)):
        if (
            whole.words
            and whole.words < summary.words
            and summary.filled_share < SUMMARY_FILL * whole.filled_share
        ):
            return False  # a mean beside each block of rows
    meanings = column.meaning, lead.meaning
    is_named = any(meaning in BY_HEADER and BY_HEADER[meaning].weight >= CLEAR for meaning in meanings)
    is_axis = any(p.words <= {"x", "y", "z"} and p.words for p in (column, lead))
    return not (is_named and (is_axis or any(meaning in NOT_VALUES for meaning in meanings)))
