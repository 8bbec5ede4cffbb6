"""Telling tables of frequencies from tables of single observations."""

import numpy as np

from circruns.errors import Question
from circruns.reading.layout.profile import FEWEST_CLASSES, FIRST_CLASS, LAST_CLASS, Profile
from circruns.reading.layout.table import Table
from circruns.reading.notations.bulk import plain_numbers
from circruns.reading.notations.vocabulary import CIRCULAR, MEANINGS, SUMMARY_ROWS, word_set
from circruns.reading.notes import Notes
from circruns.reading.roles.value_columns import ANGLE_HEADERS, CLEAR, WORD_KINDS, is_coordinate, value_score
from circruns.reading.texts import distinct, fold, pick
from circruns.recipe import NO_COLUMN
from circruns.wording import listed, quoted

CHECKED_ROWS = 5000
MOST_STAGES = 12
STRAY_ZEROS, SOME_ZEROS, MANY_ZEROS = 0.002, 0.2, 0.5  # of the rows
# Rows per value. In a table of frequencies the groups list the same values; a vague header needs more.
SOME_SHARED, HALF_SHARED = 1.1, 1.5
MOSTLY_WHOLE = 0.7  # so that a few fractional counts are refused by name, not taken for a sample
USUAL_COUNT, LARGE_COUNT = 10, 60  # beyond the first, single rows may be tags; beyond the second, bearings
# Any other word, as in "egg count", may name something that was counted about one observation.
PLAIN_COUNT = MEANINGS["count"] | word_set(
    "of no nr de der d obs observed observation observations records cases events sightings detections "
    "individual ind indiv animal animals bird birds individuen individus individuos tiere"
)


def possible_counts(columns: list[Profile], values: Profile) -> list[Profile]:
    return [p for p in _loose_numbers(columns) if p.meaning != "id" or _tallies_a_list(p, values)]


def likely_counts(columns: list[Profile], values: Profile) -> list[Profile]:
    return [
        p
        for p in possible_counts(columns, values)
        if p.meaning not in (*CIRCULAR, "other") or (p.meaning == "day" and _tallies_a_list(p, values))
    ]


def without_measurements(columns: list[Profile], named: list[str]) -> list[Profile]:
    """Beside two columns of counts, one of fractions or negative numbers measures something else.

    Where the samples are `named`, one such cell is enough, since an unused column must block nothing.
    """
    least = 1 if len(named) > 1 else MOSTLY_WHOLE
    counts = [p for p in columns if p.name in named or _share_of_counts(p) >= least]
    return counts if len(counts) > 1 else columns


def _share_of_counts(column: Profile) -> float:
    are_counts = (column.numbers >= 0) & (column.numbers % 1 == 0)
    return float(are_counts.sum() / max(len(column.numbers) + column.kinds["text"], 1)) if column.cells else 1


def _tallies_a_list(column: Profile, values: Profile) -> bool:
    """Beside a list of the months, small numbers under "Nest A" are no ids, and under "Day" no dates."""
    return _lists_the_circle(values) and 2 * int((column.numbers <= LARGE_COUNT).sum()) > len(column.numbers)


def _loose_numbers(columns: list[Profile]) -> list[Profile]:
    return [
        column
        for column in columns
        if column.kind == "number"
        and column.meaning != "share"
        and not is_coordinate(column)
        and fold(column.name) not in SUMMARY_ROWS
        and not (column.is_evenly_spaced and column.size > 5)
    ]


def _is_in_classes(values: Profile) -> bool:
    numbered = values.is_whole and values.meaning in ("month", "week", "weekday", "hour", "sector")
    return numbered or values.kind in WORD_KINDS


def _is_stepped(values: Profile) -> bool:
    return values.is_evenly_spaced and values.numbers[0] <= FIRST_CLASS and values.numbers[-1] >= LAST_CLASS


def _lists_the_circle(values: Profile) -> bool:
    is_listed = _is_in_classes(values) and (values.kind != "number" or values.is_evenly_spaced)
    return not values.repeats and values.size >= FEWEST_CLASSES and (is_listed or _is_stepped(values))


def has_counts_per_sample(values: Profile, counts: list[Profile], *, values_given: bool) -> bool:
    """Does `values` list each position once, beside columns of counts?"""
    if len(counts) < 2 or values.repeats:
        return False
    if values_given:
        return True
    whole = all(
        p.kind == "number" and np.mean(p.numbers % 1 == 0) > MOSTLY_WHOLE for p in counts if len(p.numbers)
    )
    # A long column of unsorted bearings is a sample, whatever it is called.
    listing = values.kind != "number" or bool((np.diff(values.numbers) < 0).sum() <= 1)
    if not (whole and listing and (_is_stepped(values) or value_score(values) >= CLEAR)):
        return False
    if (
        values.kind in ("date", "stamp", "clock")
        and max(p.numbers.max(initial=0) for p in counts) > LARGE_COUNT
    ):
        raise Question(
            f"Do {listed([p.name for p in counts], 2)} hold measurements, or counts for each "
            f"{quoted(values.name)}?",
            "layout",
            {"wide": "Measurements", "counts": "Counts"},
        )
    return True


def count_column(
    table: Table, values: Profile, keys: list[str], notes: Notes, reference: str
) -> tuple[str, list[str]]:
    """The column that says how often each row counts, and any that were passed over but well might.

    `keys` are the group and then the value columns.
    """
    taken = {*keys, reference, *table.added, *table.points}
    spare = [p for name, p in table.profiles.items() if name not in taken]
    named = [p for p in spare if p.meaning == "count" and p.kinds["number"] and not is_coordinate(p)]
    named = [p for p in named if not (p.is_row_number and p.size > 3)]
    whole = [p for p in _loose_numbers(spare) if p.is_whole and p.meaning != "year"]
    if not (named or whole):
        return NO_COLUMN, []
    is_plain = any(p.words <= PLAIN_COUNT for p in named)
    if census := [p for p in named if _is_census(p, values)][:1]:
        notes.guesses.append(f"Each row was counted as many times as {quoted(census[0].name)} says, often 0.")
        return census[0].name, []
    shared = _rows_per_value(table, keys)
    tabulated = shared >= (SOME_SHARED if is_plain else HALF_SHARED)
    tabulated |= keys == [values.name] and _lists_the_circle(values)
    candidates = named or (likely_counts(whole, values) if tabulated else [])
    if not candidates:
        # Rows that list each month once say little without counts, whatever those are called.
        is_listing = tabulated or (shared > 0 and _is_in_classes(values) and values.size >= FEWEST_CLASSES)
        rivals = [p.name for p in whole if is_listing and p.distinct > 1 and not p.is_row_number]
        notes.guesses += map(counted_once, rivals[:1])
        return NO_COLUMN, rivals
    found = candidates[0]
    once = counted_once(found.name)
    if not tabulated and len(spare) > 1 and "fre" not in found.name.lower():
        if found.words <= PLAIN_COUNT:  # any other counts something about the row
            notes.guesses.append(once)
        return NO_COLUMN, []
    # Tag numbers and radio frequencies go by the same names as counts, but are rarely small and repeated.
    unlike_counts = found.size >= 8 and (np.median(found.numbers) > USUAL_COUNT or not found.repeats)
    if len(candidates) > 1 or (unlike_counts and not tabulated):
        raise Question(
            f"Does {' or '.join(quoted(p.name) for p in candidates[:4])} say how many observations each row "
            "stands for?",
            "count",
            {p.name: f"Count by {p.name}" for p in candidates[:4]} | {NO_COLUMN: "Count each row once"},
        )
    if not (tabulated or is_plain):
        notes.guesses.append(once)
        return NO_COLUMN, [found.name]
    notes.guesses.append(f"Each row was counted as many times as {quoted(found.name)} says.")
    return found.name, []


def _is_census(column: Profile, values: Profile) -> bool:
    """A row for each time that someone looked, whether or not there was anything to count."""
    zeros = np.mean(column.numbers == 0) if column.is_whole and column.numbers.any() else 0
    is_schedule = values.distinct <= values.size / 4 and values.meaning not in ANGLE_HEADERS
    return bool(
        zeros >= SOME_ZEROS and (column.words <= PLAIN_COUNT or (zeros >= MANY_ZEROS and is_schedule))
    )


def presence_column(table: Table, keys: list[str]) -> str:
    """A count that is not used as one, but whose zeros are no observations. A stray few pass for slips."""
    for column in table.profiles.values():
        is_count = column.meaning == "count" and column.words <= PLAIN_COUNT and column.is_whole
        if is_count and column.name not in (*keys, *table.added) and not column.is_row_number:
            zeros = int((plain_numbers(table.columns[column.name]) == 0).sum())
            if STRAY_ZEROS * column.rows < zeros < column.rows:
                return column.name
    return NO_COLUMN


def counted_once(name: str) -> str:
    return f"Each row was counted once. If {quoted(name)} holds frequencies, choose it as the counts."


def counts_days(column: Profile, months: Profile) -> bool:
    """If so, it holds no days of the month, of which none is 0."""
    has_zeros = _lists_the_circle(months) and bool((column.numbers == 0).any())
    return column.meaning == "day" and (has_zeros or bool(column.words & {"count", "counts", "total"}))


def may_be_stages(when: Profile, tallies: Profile) -> bool:
    """A few numbers that recur from visit to visit may be scores, such as 3 for "in flower"."""
    is_few = 1 < tallies.distinct <= min(MOST_STAGES, tallies.size / 3)
    return when.kind in ("date", "month") and is_few


def _rows_per_value(table: Table, keys: list[str]) -> float:
    """Near the number of groups in a table of frequencies; 0 if a group lists a value twice."""
    rows = np.arange(min(len(table.rows), CHECKED_ROWS))
    keys = keys if len(keys) > 1 else keys * 2  # one sample has no group column
    codes = np.array([distinct(pick(table.columns[name], rows))[1] for name in keys])
    values = int(np.unique(codes[1:], axis=1).shape[1])
    return len(rows) / values if np.unique(codes, axis=1).shape[1] == len(rows) and values >= 3 else 0
