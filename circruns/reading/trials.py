"""A row per individual with a column per trial, put into a row for each trial."""

import re
import string
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from circruns.doubts import Answer, Doubt
from circruns.errors import InputError
from circruns.reading.layout.table import ROW_COLUMN, Table, Trials
from circruns.reading.notations.dates import ROMAN
from circruns.reading.notations.kinds import family
from circruns.reading.notations.subjects import TRIAL_WORDS, Subject, subject_of
from circruns.reading.notations.vocabulary import words_of
from circruns.reading.roles.group_columns import could_divide, names_individuals
from circruns.reading.roles.value_columns import CLEAR, POSSIBLE, rank_values, value_score
from circruns.reading.texts import pick
from circruns.recipe import Recipe
from circruns.wording import listed, quoted

# "Roll 2", "heading_2" or "2nd run"
NUMBERED = re.compile(
    r"(?P<before>\D*?)[ _.#-]*(?P<number>\d{1,3})(?:(?:st|nd|rd|th)(?![a-z]))?(?P<after>\D*)"
)
WORD = re.compile(r"[A-Z]+(?![a-z])|[^\W\d_][^\W\d_A-Z]*")  # "headingRepA" has three
LETTERS = tuple(string.ascii_lowercase)
# Other ways to number the columns of a series.
COUNTINGS = (
    LETTERS,
    ROMAN,
    ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"),
    ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"),
)
FEWEST_COLUMNS = 3  # two are enough if they are called trials


class _Series(NamedTuple):
    """Headers that differ only in a number, a letter or a word such as "first"."""

    stem: str  # what they share
    numbers: dict[str, int]  # by header


def with_a_row_per_trial(table: Table, recipe: Recipe) -> Table:
    """Put the named or likely columns of trials under each other. A table with none is returned as it is."""
    if table.tallied:
        return table
    if recipe.trials:
        names = tuple(dict.fromkeys(table.require(name) for name in recipe.trials))
    else:
        names = _likely_trials(table, recipe)
    if not names:
        return table
    if recipe.group and table.find(recipe.group) in names:
        raise InputError(
            f"{quoted(recipe.group)} holds the groups, so it is no trial. Leave it out of the trials."
        )
    others = {name: column for name, column in table.columns.items() if name not in names}
    trials = Trials(columns=names, values=_name_of_values(table, names), owner=_id_column(table, others))
    if trials.owner not in others:
        others[trials.owner] = table.row_ids()

    length = len(table.rows)
    row_of, trial_of = np.divmod(np.arange(length * len(names)), len(names))
    values = pick(pa.concat_arrays([table.columns[name] for name in names]), trial_of * length + row_of)
    repeated = replace(table, columns=others).select(row_of)
    return replace(repeated, columns=repeated.columns | {trials.values: values}, trials=trials)


def _id_column(table: Table, names: Iterable[str]) -> str:
    """Return the first of these columns that has a different id in every row, or else ROW_COLUMN."""
    for name in names:
        names_units = subject_of(name) in (Subject.ID, Subject.STATION, Subject.ORGANISM)
        is_full_of_ids = names_units and table.profiles[name].filled_share == 1
        if is_full_of_ids and len(table.columns[name].unique()) == len(table.rows):
            return name
    return ROW_COLUMN


def _name_of_values(table: Table, trials: tuple[str, ...]) -> str:
    """Name the column of all the trials after what their headers share."""
    stem = next((series.stem for series in _all_series(trials) if len(series.numbers) == len(trials)), "")
    name = stem if len(stem) > 1 else "Value"
    return f"{name} (all trials)" if table.find(name) else name


def _likely_trials(table: Table, recipe: Recipe) -> tuple[str, ...]:
    """Return the first series of columns that look like trials, unless the recipe settles the layout."""
    if recipe.values or recipe.bearing_of or recipe.layout not in (None, "long") or table.is_lists:
        return ()
    for series in _all_series(table.columns):
        if _may_be_trials(series, table) and _leaves_groups_and_no_values(series, table, recipe):
            return tuple(series.numbers)
    return ()


def _may_be_trials(series: _Series, table: Table) -> bool:
    """Tell whether enough columns are numbered in turn, from 0 or 1, and hold values of one kind."""
    are_called_trials = bool(words_of(series.stem) & TRIAL_WORDS)
    numbers = sorted(series.numbers.values())
    if len(numbers) < (2 if are_called_trials else FEWEST_COLUMNS):
        return False
    if numbers not in (list(range(len(numbers))), list(range(1, len(numbers) + 1))):
        return False
    columns = [table.profiles[name] for name in series.numbers]
    families = {family(column.kind) for column in columns if column.cells}
    if len(families) != 1 or columns[0].kind == "text":
        return False
    return are_called_trials or value_score(columns[0]) >= POSSIBLE


def _leaves_groups_and_no_values(series: _Series, table: Table, recipe: Recipe) -> bool:
    """Tell whether another column names groups, and none has better values. Else the series are samples."""
    if any(table.find(sample) in series.numbers for sample in recipe.samples or ()):
        return False
    others = [column for name, column in table.profiles.items() if name not in series.numbers]
    first_trial = table.profiles[next(iter(series.numbers))]
    score_to_beat = max(CLEAR, value_score(first_trial))
    for column in rank_values(others, None):
        if value_score(column) >= score_to_beat and column.kind != "date":
            return False
    return bool(recipe.group) or any(
        could_divide(column) and not names_individuals(column) for column in others
    )


def _all_series(headers: Iterable[str]) -> list[_Series]:
    """Sort the headers into series. One header may be in several, or in none."""
    # By the stem and the way of counting, which is empty for digits.
    series: dict[tuple[str, tuple[str, ...]], dict[str, int]] = defaultdict(dict)
    for header in headers:
        if match := NUMBERED.fullmatch(header):
            stem = (match["before"] + match["after"]).strip()
            series[stem, ()][header] = int(match["number"])
            continue
        for match, counting in product(WORD.finditer(header), COUNTINGS):
            word = match[0].lower()
            stem = (header[: match.start()] + header[match.end() :]).strip(" _.-()")
            if not stem or word not in counting:
                continue
            if counting is not LETTERS or words_of(stem) & TRIAL_WORDS:  # "angle_a" may well be a sample
                series[stem, counting][header] = counting.index(word) + 1
    return [_Series(stem, numbers) for (stem, _), numbers in series.items()]


def trials_doubt(trials: Trials) -> Doubt:
    """Ask whether the columns that were taken for trials are such."""
    names = listed(list(trials.columns), 3)
    return Doubt(
        "columns",
        f"Are {names} the trials of each row’s individual?",
        f"{names} were taken for the trials of each row’s individual.",
        (
            Answer("Yes", {"trials": trials.columns}),
            Answer("No, each is a sample", {"layout": "wide"}),
            Answer(f"Take only {quoted(trials.columns[0])}", {"values": trials.columns[0]}),
        ),
    )
