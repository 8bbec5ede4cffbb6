"""Which columns are samples, in a table that has a column for each."""

import numpy as np

from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import Table
from circruns.reading.notations.kinds import family
from circruns.reading.notations.subjects import Subject, subject_of
from circruns.reading.notations.vocabulary import MEANINGS, word_set
from circruns.reading.roles.value_columns import (
    CLEAR,
    HEADER_WEIGHTS,
    NOT_VALUES,
    POSSIBLE,
    is_coordinate_or_flag,
    is_id,
    value_score,
)

TRIED_LEADS = 5  # of the likeliest columns of values
FEWEST_ATTRIBUTES = 3  # so many ids, coordinates and measurements show that a row is one record
SUMMARY_FILL = 0.25  # a column of means has at most this share of the entries of the column that it sums up
MEASUREMENT_WORDS = (MEANINGS["other"] - {"long"}) | word_set("body total wing fork standard g mg m s c")


def sample_columns(table: Table, ranked: list[Profile], named: list[str]) -> list[Profile]:
    """The columns that seem to be samples of one measurement, in the order of the table.

    `ranked` could hold values, the likeliest first. `named` are the samples that the user asked for.
    """
    ranked = [column for column in ranked if not is_coordinate_or_flag(column)]
    eligible = [column for column in table.profiles.values() if column in ranked or column.name in named]
    if ranked and value_score(ranked[0]) > CLEAR and _rows_are_records(table):
        # Only the same kind of header then makes a second sample.
        meaning = ranked[0].meaning
        eligible = [column for column in eligible if column.meaning == meaning or column.name in named]

    samples = _first_alike(eligible, _leads(table, ranked, named), named)
    if not samples and _is_bare_pair(eligible, table):
        samples = eligible
    circular = [column for column in samples if column.name in named or not names_a_measurement(column)]
    if len(circular) > 1:
        samples = circular
    if _begins_with_numbering(samples) and samples[0].name not in named:
        return samples[1:]
    return samples


def _rows_are_records(table: Table) -> bool:
    attributes = [
        column
        for column in table.profiles.values()
        if is_id(column) or is_coordinate_or_flag(column) or column.meaning == "other"
    ]
    return len(attributes) >= FEWEST_ATTRIBUTES


def _leads(table: Table, ranked: list[Profile], named: list[str]) -> list[Profile]:
    """The columns to try in turn as one of the samples."""
    if named:
        return [table.profiles[name] for name in named]
    runners_up = [column for column in ranked[1:TRIED_LEADS] if value_score(column) >= POSSIBLE]
    return ranked[:1] + runners_up


def _first_alike(eligible: list[Profile], leads: list[Profile], named: list[str]) -> list[Profile]:
    """The first lead that has any columns like it, with those."""
    for lead in leads:
        if lead not in eligible:
            continue
        alike = [
            column
            for column in eligible
            if column is lead or column.name in named or _are_alike(column, lead)
        ]
        if len(alike) > 1:
            return alike
    return []


def _are_alike(other: Profile, lead: Profile) -> bool:
    """Whether two columns could be samples of one measurement, as "Short day" and "Long day" are."""
    if family(other.kind) != family(lead.kind) or other.meaning == "year":
        return False
    numbers_the_rows = other.is_row_number and other.meaning not in ("group", "category")
    if is_id(other) or is_id(lead) or numbers_the_rows:  # "Bird 1" and "Bird 2" may be samples all the same
        return (
            is_id(other) == is_id(lead)
            and other.meaning == lead.meaning
            and other.is_row_number == lead.is_row_number
        )
    if _sums_up(other, lead) or _sums_up(lead, other):
        return False
    # Beside a column called "bearing", a mass or an x is no sample.
    pair = (other, lead)
    one_names_the_unit = any(HEADER_WEIGHTS.get(column.meaning, 0) >= CLEAR for column in pair)
    one_is_something_else = any(column.meaning in NOT_VALUES or _is_an_axis(column) for column in pair)
    return not (one_names_the_unit and one_is_something_else)


def _sums_up(summary: Profile, column: Profile) -> bool:
    """Whether the first is like "mean bearing" beside "bearing", with one entry for each block of rows."""
    extends_the_header = bool(column.words) and column.words < summary.words
    return extends_the_header and summary.filled_share < SUMMARY_FILL * column.filled_share


def _is_an_axis(column: Profile) -> bool:
    return bool(column.words) and column.words <= {"x", "y", "z"}


def _is_bare_pair(eligible: list[Profile], table: Table) -> bool:
    """Whether the table is just two named columns of numbers. They are samples even if one counts up."""
    return len(eligible) == len(table.columns) == 2 and all(
        column.kind == "number" and not column.meaning and not column.name.startswith("Column ")
        for column in eligible
    )


def names_a_measurement(column: Profile) -> bool:
    """Whether the header is like "Body mass (g)". "High temp" and "Temp 20" may be treatments."""
    has_digits = any(letter.isdigit() for letter in column.name)
    return column.meaning == "other" and column.words <= MEASUREMENT_WORDS and not has_digits


def _begins_with_numbering(columns: list[Profile]) -> bool:
    """Whether the first of three or more columns numbers the rows or the animals, unlike the others."""
    if len(columns) <= 2:
        return False
    first, *others = columns
    if _only_rises(first) and not any(_only_rises(column) for column in others):
        return True
    if not _names_an_organism(first) or any(_names_an_organism(column) for column in others):
        return False
    return first.is_whole and (not first.repeats or first.numbers.min(initial=0) == 1)


def _only_rises(column: Profile) -> bool:
    return column.is_whole and column.size > 5 and bool((np.diff(column.numbers) > 0).all())


def _names_an_organism(column: Profile) -> bool:
    return subject_of(column.name) == Subject.ORGANISM
