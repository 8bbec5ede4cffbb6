"""Telling tables of frequencies from tables of single observations."""

from dataclasses import dataclass

import numpy as np

from circruns.errors import Question
from circruns.reading.layout.profile import FEWEST_CLASSES, FIRST_CLASS, LAST_CLASS, Profile
from circruns.reading.layout.table import Table
from circruns.reading.notations.bulk import plain_numbers
from circruns.reading.notations.vocabulary import CIRCULAR, MEANINGS, SUMMARY_ROWS, word_set
from circruns.reading.roles.value_columns import ANGLE_HEADERS, CLEAR, WORD_KINDS, is_coordinate, value_score
from circruns.reading.texts import distinct, fold, pick
from circruns.recipe import NO_COLUMN
from circruns.wording import listed, quoted

CHECKED_ROWS = 5000
MOST_OFFERED = 4  # columns, in a question
MOST_STAGES = 12
LAST_DAY = 31  # of a month

# Shares of the rows whose count is 0.
STRAY_ZEROS = 0.002
SOME_ZEROS = 0.2
MANY_ZEROS = 0.5

# In a table of frequencies the groups list the same values, so each value has several rows. A column whose
# header does not plainly say "count" needs more such evidence.
ROWS_PER_VALUE_IF_PLAIN = 1.1
ROWS_PER_VALUE_IF_VAGUE = 1.5

MOSTLY_WHOLE = 0.7  # so that a few fractional counts are refused by name, not taken for a sample
USUAL_COUNT = 10  # larger numbers beside single observations may be tags
LARGE_COUNT = 60  # larger numbers may be bearings

# Any other word, as in "egg count", may name something that was counted about one observation.
PLAIN_COUNT_WORDS = MEANINGS["count"] | word_set(
    "of no nr de der d obs observed observation observations records cases events sightings detections "
    "individual ind indiv animal animals bird birds individuen individus individuos tiere"
)


# A long table, with at most one column of counts.


@dataclass(frozen=True)
class CountGuess:
    """The `column` that says how often each row counts, or else the `rivals` that the user is asked about."""

    column: str = NO_COLUMN
    rivals: tuple[str, ...] = ()
    note: str = ""


def guess_count(table: Table, values: Profile, *, finer: str, group: str, reference: str) -> CountGuess:
    """Decides whether the rows have counts. `finer` holds the minutes or the days that go with the values."""
    taken = {values.name, finer, group, reference, *table.added, *table.points}
    spare = [column for name, column in table.profiles.items() if name not in taken]
    headed = [column for column in spare if _is_headed_as_count(column)]
    whole = [
        column
        for column in spare
        if _could_be_counts(column) and column.is_whole and column.meaning != "year"
    ]
    if not (headed or whole):
        return CountGuess()
    for column in headed:
        if _is_census(column, values):
            note = f"Each row was counted as many times as {quoted(column.name)} says, often 0."
            return CountGuess(column.name, note=note)

    rows_per_value = _rows_per_value(table, [values.name, finer] if finer else [values.name], group)
    plainly_headed = [column for column in headed if _has_only_count_words(column)]
    groups_share_values = rows_per_value >= (
        ROWS_PER_VALUE_IF_PLAIN if plainly_headed else ROWS_PER_VALUE_IF_VAGUE
    )
    is_one_tallied_sample = not (group or finer) and _lists_the_circle(values)
    if groups_share_values or is_one_tallied_sample:
        return _count_of_frequency_table(headed or likely_counts(whole, values), whole)
    # One sample that lists each minute or day once may be a tally or single records. Only a header can tell.
    if finer and not group and rows_per_value > 0:
        return _count_of_frequency_table(plainly_headed, likely_counts(whole, values))
    if headed:
        return _count_beside_observations(headed, is_only_spare_column=len(spare) == 1)
    # Rows that list each month once say little without counts, whatever those are called.
    if rows_per_value > 0 and _is_in_classes(values) and values.size >= FEWEST_CLASSES:
        return _offer_as_counts(whole)
    return CountGuess()


def _count_of_frequency_table(likely: list[Profile], whole: list[Profile]) -> CountGuess:
    """Takes the one `likely` column. With none, it offers the columns of `whole` numbers."""
    if not likely:
        return _offer_as_counts(whole)
    if len(likely) > 1:
        raise _which_counts(likely)
    return _use_as_counts(likely[0])


def _count_beside_observations(headed: list[Profile], *, is_only_spare_column: bool) -> CountGuess:
    """Decides on the columns that are headed as counts, where the rows look like single observations."""
    first = headed[0]
    says_frequency = "fre" in first.name.lower()
    if not (is_only_spare_column or says_frequency):  # then it is one of several things noted of each record
        return CountGuess(note=counted_once(first.name)) if _has_only_count_words(first) else CountGuess()
    # Tag numbers and radio frequencies go by the same names as counts, but are rarely small and repeated.
    is_unlike_counts = first.size >= 8 and (np.median(first.numbers) > USUAL_COUNT or not first.repeats)
    if len(headed) > 1 or is_unlike_counts:
        raise _which_counts(headed)
    if _has_only_count_words(first):
        return _use_as_counts(first)
    return CountGuess(rivals=(first.name,), note=counted_once(first.name))


def _use_as_counts(column: Profile) -> CountGuess:
    return CountGuess(column.name, note=f"Each row was counted as many times as {quoted(column.name)} says.")


def _offer_as_counts(columns: list[Profile]) -> CountGuess:
    rivals = tuple(column.name for column in columns if column.distinct > 1 and not column.is_row_number)
    return CountGuess(rivals=rivals, note=counted_once(rivals[0])) if rivals else CountGuess()


def counted_once(name: str) -> str:
    """The warning that a column which may hold counts was not used."""
    return f"Each row was counted once. If {quoted(name)} holds frequencies, choose it as the counts."


def _which_counts(columns: list[Profile]) -> Question:
    names = [column.name for column in columns[:MOST_OFFERED]]
    alternatives = " or ".join(quoted(name) for name in names)
    answers = {name: f"Count by {name}" for name in names}
    answers[NO_COLUMN] = "Count each row once"
    return Question(f"Does {alternatives} say how many observations each row stands for?", "count", answers)


def _is_headed_as_count(column: Profile) -> bool:
    if column.meaning != "count" or not column.kinds["number"] or is_coordinate(column):
        return False
    return not (column.is_row_number and column.size > 3)  # "n" may number the rows


def _has_only_count_words(column: Profile) -> bool:
    return column.words <= PLAIN_COUNT_WORDS


def _is_census(column: Profile, values: Profile) -> bool:
    """Whether there is a row for each time that someone looked, even if there was nothing to count."""
    if not (column.is_whole and column.numbers.any()):
        return False
    share_of_zeros = float(np.mean(column.numbers == 0))
    if _has_only_count_words(column):
        return share_of_zeros >= SOME_ZEROS
    follows_a_schedule = values.distinct <= values.size / 4 and values.meaning not in ANGLE_HEADERS
    return share_of_zeros >= MANY_ZEROS and follows_a_schedule


def _rows_per_value(table: Table, value_columns: list[str], group: str) -> float:
    """The mean number of rows that share a value, which in a table of frequencies is near that of the groups.

    It is 0 where the table cannot be one: if a group lists a value twice, or there are under three values.
    """
    rows = np.arange(min(len(table.rows), CHECKED_ROWS))

    def combinations(names: list[str]) -> int:
        codes = np.array([distinct(pick(table.columns[name], rows))[1] for name in names])
        return int(np.unique(codes, axis=1).shape[1])

    different_values = combinations(value_columns)
    different_rows = combinations([group, *value_columns]) if group else different_values
    if different_rows < len(rows) or different_values < 3:
        return 0
    return len(rows) / different_values


def presence_column(table: Table, taken: list[str]) -> str:
    """A column of counts whose zeros mark rows with no observation. A stray few zeros pass for slips."""
    for column in table.profiles.values():
        is_count = column.meaning == "count" and _has_only_count_words(column) and column.is_whole
        if is_count and column.name not in (*taken, *table.added) and not column.is_row_number:
            zeros = int((plain_numbers(table.columns[column.name]) == 0).sum())
            if STRAY_ZEROS * column.rows < zeros < column.rows:
                return column.name
    return NO_COLUMN


def may_be_stages(values: Profile, tallies: Profile) -> bool:
    """Whether the tallies under dates take so few values that they may be scores, as 3 for "in flower"."""
    are_few = 1 < tallies.distinct <= min(MOST_STAGES, tallies.size / 3)
    return values.kind in ("date", "month") and are_few


def counts_days(column: Profile, months: Profile, others: list[Profile]) -> bool:
    """Whether a column headed "day" holds counts, rather than the days that go with the months."""
    if column.meaning != "day":
        return False
    if column.words & {"count", "counts", "total"}:
        return True
    has_impossible_days = bool(((column.numbers < 1) | (column.numbers > LAST_DAY)).any())
    is_beside_nights = any("night" in other.words and other.kind == "number" for other in others)
    return _lists_the_circle(months) and (has_impossible_days or is_beside_nights)


# A table with a column of counts for each sample.


def has_counts_per_sample(values: Profile, counts: list[Profile], *, values_given: bool) -> bool:
    """Whether `values` lists each position once, beside columns of counts. Asks if that is unclear."""
    if len(counts) < 2 or values.repeats:
        return False
    if values_given:
        return True
    if not all(_is_mostly_whole(column) for column in counts if len(column.numbers)):
        return False
    # Unsorted bearings are a sample, whatever they are called. A list may step back once, as it passes north.
    if values.kind == "number" and (np.diff(values.numbers) < 0).sum() > 1:
        return False
    if not (_goes_round_in_steps(values) or value_score(values) >= CLEAR):
        return False
    has_large_numbers = any(column.numbers.max(initial=0) > LARGE_COUNT for column in counts)
    if values.kind in ("date", "stamp", "clock") and has_large_numbers:
        names = listed([column.name for column in counts], 2)
        raise Question(
            f"Do {names} hold measurements, or counts for each {quoted(values.name)}?",
            "layout",
            {"wide": "Measurements", "counts": "Counts"},
        )
    return True


def _is_mostly_whole(column: Profile) -> bool:
    return column.kind == "number" and bool(np.mean(column.numbers % 1 == 0) > MOSTLY_WHOLE)


def without_measurements(columns: list[Profile], named: list[str]) -> list[Profile]:
    """Drops the columns of fractions or negative numbers, as long as two columns of counts remain.

    Where the samples are `named`, one such cell is enough, since an unused column must block nothing.
    """
    least_share = 1 if len(named) > 1 else MOSTLY_WHOLE
    counts = [column for column in columns if column.name in named or _share_of_counts(column) >= least_share]
    return counts if len(counts) > 1 else columns


def _share_of_counts(column: Profile) -> float:
    """The share of the entries that are whole numbers from 0 up. An empty column is all zeros."""
    if not column.cells:
        return 1
    is_count = (column.numbers >= 0) & (column.numbers % 1 == 0)
    entries = len(column.numbers) + column.kinds["text"]
    return float(is_count.sum() / max(entries, 1))


# What both kinds of table ask of a column.


def possible_counts(columns: list[Profile], values: Profile) -> list[Profile]:
    """The columns of numbers that are not plainly something else."""
    return [
        column
        for column in columns
        if _could_be_counts(column) and (column.meaning != "id" or _tallies_a_list(column, values))
    ]


def likely_counts(columns: list[Profile], values: Profile) -> list[Profile]:
    """The possible counts whose headers name no measurement either."""
    return [
        column
        for column in possible_counts(columns, values)
        if column.meaning not in (*CIRCULAR, "other")
        or (column.meaning == "day" and _tallies_a_list(column, values))
    ]


def _could_be_counts(column: Profile) -> bool:
    """Whether it holds numbers that are no percentages, coordinates, totals or steps of a scale."""
    return (
        column.kind == "number"
        and column.meaning != "share"
        and not is_coordinate(column)
        and fold(column.name) not in SUMMARY_ROWS
        and not (column.is_evenly_spaced and column.size > 5)
    )


def _tallies_a_list(column: Profile, values: Profile) -> bool:
    """Whether it has mostly small numbers beside a list of, say, the months. "Nest A" then holds no ids."""
    small_numbers = int((column.numbers <= LARGE_COUNT).sum())
    return _lists_the_circle(values) and small_numbers > len(column.numbers) / 2


def _lists_the_circle(values: Profile) -> bool:
    """Whether the values name each month, hour or sector once."""
    if values.repeats or values.size < FEWEST_CLASSES:
        return False
    lists_classes = _is_in_classes(values) and (values.kind != "number" or values.is_evenly_spaced)
    return lists_classes or _goes_round_in_steps(values)


def _is_in_classes(values: Profile) -> bool:
    """Whether the values are months, hours, compass points or the like, by name or by number."""
    are_numbered = values.is_whole and values.meaning in ("month", "week", "weekday", "hour", "sector")
    return are_numbered or values.kind in WORD_KINDS


def _goes_round_in_steps(values: Profile) -> bool:
    """Whether the values are degrees such as 0, 30, … 330."""
    return values.is_evenly_spaced and values.numbers[0] <= FIRST_CLASS and values.numbers[-1] >= LAST_CLASS
