"""A row per individual with a column per trial, put into a row for each trial."""

import re
import string
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import product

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

NUMBERED = re.compile(r"(\D*?)[ _.#-]*(\d{1,3})(?:(?:st|nd|rd|th)(?![a-z]))?(\D*)")
WORD = re.compile(r"[A-Z]+(?![a-z])|[^\W\d_][^\W\d_A-Z]*")
LETTERS = tuple(string.ascii_lowercase)
# Other ways to number the columns of a series.
COUNTINGS = (
    LETTERS,
    ROMAN,
    ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"),
    ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"),
)
FEWEST = 3  # unless they are called trials


def with_a_row_per_trial(table: Table, recipe: Recipe) -> Table:
    """Any other table is returned as it is."""
    if table.tallied:
        return table
    names = tuple(dict.fromkeys(map(table.require, recipe.trials or ()))) or _likely(table, recipe)
    if not names:
        return table
    others = {name: column for name, column in table.columns.items() if name not in names}
    if recipe.group and table.find(recipe.group) in names:
        raise InputError(
            f"{quoted(recipe.group)} holds the groups, so it is no trial. Leave it out of the trials."
        )
    naming = (p for p in table.profiles.values() if p.name in others and subject_of(p.name) >= Subject.ID)
    owner = next(
        (p.name for p in naming if len(others[p.name].unique()) == len(table.rows) and p.filled_share == 1),
        ROW_COLUMN,
    )
    others.setdefault(owner, table.row_ids())
    stem = next((stem for stem, own in _series(names) if len(own) == len(names)), "")
    values = stem if len(stem) > 1 else "Value"
    if table.find(values):
        values += " (all trials)"
    rows, trials = np.divmod(np.arange(len(table.rows) * len(names)), len(names))
    cells = pick(pa.concat_arrays([table.columns[name] for name in names]), trials * len(table.rows) + rows)
    repeated = replace(table, columns=others).select(rows)
    return replace(repeated, columns=repeated.columns | {values: cells}, trials=Trials(names, values, owner))


def _series(names: Iterable[str]) -> list[tuple[str, dict[str, int]]]:
    """The headers that differ only in a number, a letter or a word such as "first".

    Each series comes as what its headers share, and the number of each.
    """
    found = defaultdict[tuple[str, tuple[str, ...]], dict[str, int]](dict)
    for name in names:
        if numbered := NUMBERED.fullmatch(name):
            found[f"{numbered[1]}{numbered[3]}".strip(), ()][name] = int(numbered[2])
            continue
        for word, counting in product(WORD.finditer(name), COUNTINGS):
            stem = f"{name[: word.start()]}{name[word.end() :]}".strip(" _.-()")
            is_telling = counting is not LETTERS or words_of(stem) & TRIAL_WORDS  # unlike "angle_a"
            if stem and is_telling and word[0].lower() in counting:
                found[stem, counting][name] = counting.index(word[0].lower()) + 1
    return [(stem, own) for (stem, _), own in found.items()]


def _likely(table: Table, recipe: Recipe) -> tuple[str, ...]:
    """Numbered columns of values, beside one that names groups. With none, they are the samples."""
    if recipe.values or recipe.bearing_of or recipe.layout not in (None, "long") or table.is_lists:
        return ()
    for stem, names in _series(table.columns):
        own, numbers = [table.profiles[name] for name in names], sorted(names.values())
        rest = [p for p in table.profiles.values() if p not in own]
        if (
            len(names) >= (2 if words_of(stem) & TRIAL_WORDS else FEWEST)
            and numbers in (list(range(len(names))), list(range(1, len(names) + 1)))
            and len({family(p.kind) for p in own if p.cells}) == 1
            and (value_score(own[0]) >= POSSIBLE or words_of(stem) & TRIAL_WORDS)
            and own[0].kind != "text"
            and not any(table.find(sample) in names for sample in recipe.samples or ())
            and all(
                value_score(p) < max(CLEAR, value_score(own[0])) or p.kind == "date"
                for p in rank_values(rest, None)
            )
            and (recipe.group or any(could_divide(p) and not names_individuals(p) for p in rest))
        ):
            return tuple(names)
    return ()


def trials_doubt(trials: Trials) -> Doubt:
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
