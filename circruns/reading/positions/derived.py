"""Columns that are made from another, such as "date:year" or "mass>20", and can stand wherever one can."""

import re
from collections import Counter
from collections.abc import Iterable
from datetime import date

import numpy as np
import pyarrow.compute as pc

from circruns.caches import cached_with_owner
from circruns.errors import InputError
from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import (
    FILE_COLUMN,
    SHEET_COLUMN,
    Condition,
    Table,
    column_named,
    condition_of,
    derivation_of,
)
from circruns.reading.notations.subjects import STEM, Subject, subject_of
from circruns.reading.positions.moments import holds_dates, read_days
from circruns.reading.positions.ordering import rows_meeting
from circruns.reading.positions.sun import LIGHTS, NO_LIGHT, light_of_column
from circruns.reading.texts import Texts, fold, pick, texts
from circruns.recipe import Recipe
from circruns.units import MONTHS
from circruns.wording import quoted

MOST_DERIVED = 20  # that are examined unasked, as each takes a copy of the table's headers
SIGNS_IF_UNMET_AND_MET = {
    "=": ("≠", "="),
    "!=": ("=", "≠"),
    "<": ("≥", "<"),
    "<=": (">", "≤"),
    ">": ("≤", ">"),
    ">=": ("<", "≥"),
}

FILE_ENDING = r"\.[A-Za-z][A-Za-z0-9]{1,3}$"
COMPRESSION_ENDING = r"(?i)\.(gz|bz2|xz)$"
# Where a photo is named after its moment, that is its running number.
MOMENT = r"(?:19|20)\d\d-?\d\d-?\d\d[_T -]*\d\d-?\d\d-?\d\d"
RUNNING_NUMBER = rf"[-_ .#/\\]*(?:{MOMENT}(?:[-_ ]?\(?\d+\)?)?|\(\d+\)|\d+)$"
# "E01-0030" and "A3/IMG0030.JPG" are such names. The ring "NJ40137" is none.
NUMBERED_NAME = re.compile(rf"[-_ /\\(]\d+\)?$|[\d)]{FILE_ENDING}")
MOSTLY = 0.8  # of the cells


def with_derived(table: Table, names: Iterable[str], recipe: Recipe) -> Table:
    """The table with a column for each of the names that it lacks and that can be derived."""
    for name in names:
        if table.find(name):
            continue
        if source := derivation_of(table, name):
            column, part = source
            table = table.changed(columns={f"{column}:{part}": _part_of_column(table, column, part, recipe)})
        elif table.part_of is not None and fold(name) in (fold(FILE_COLUMN), fold(SHEET_COLUMN)):
            labels = [stacked.name for stacked in table.parts]
            if fold(name) == FILE_COLUMN:
                labels = file_labels(labels)
            table = table.changed(columns={name: pick(texts(labels), table.part_of)})
        elif (condition := condition_of(table, name)) and column_named(table, condition.column):
            table = with_derived(table, [condition.column], recipe)
            table = table.changed(columns={name: _sides_of_condition(table, condition, recipe)})
    return table


def _part_of_column(table: Table, name: str, part: str, recipe: Recipe) -> Texts:
    """The "stem", "light", "year" or "month" of each cell, or a blank."""
    if part == "stem":
        return _stems(table.columns[name])
    if part == "light":
        light = light_of_column(table, name, recipe)
        return pick(texts([*LIGHTS, ""]), np.where(light == NO_LIGHT, len(LIGHTS), light))
    if not holds_dates(table.profiles[name]):
        raise InputError(f"{quoted(name)} holds no dates, so it has no {part}. Choose a column of dates.")
    rows = np.arange(len(table.rows))
    days = read_days(table, (name,), rows, recipe.date_order, in_any_order=part == "year")
    ordinals, codes = np.unique(np.nan_to_num(days), return_inverse=True)
    return pick(texts([_year_or_month(int(ordinal), part) for ordinal in ordinals]), codes)


def _year_or_month(ordinal: int, part: str) -> str:
    if ordinal == 0:  # no date
        return ""
    day = date.fromordinal(ordinal)
    return str(day.year) if part == "year" else MONTHS[day.month - 1]


def _sides_of_condition(table: Table, condition: Condition, recipe: Recipe) -> Texts:
    """A label for each row, such as "mass > 20" or "mass ≤ 20", or a blank if it has no value."""
    rows = rows_meeting(table, condition, recipe.date_order)
    unmet, met = (
        f"{condition.column} {sign} {condition.value.strip()}"
        for sign in SIGNS_IF_UNMET_AND_MET[condition.sign]
    )
    return pick(texts([unmet, "", met]), np.select([rows.is_blank, rows.is_met], [1, 2], default=0))


def file_labels(names: list[str]) -> list[str]:
    """Each file's name without its ending, unless only that tells it from another."""
    bare = [_without_endings(name) for name in names]
    uses = Counter(fold(label) for label in bare)
    return [label if uses[fold(label)] == 1 else name for label, name in zip(bare, names, strict=True)]


def _without_endings(name: str) -> str:
    uncompressed = re.sub(COMPRESSION_ENDING, "", name)
    return re.sub(FILE_ENDING, "", uncompressed) or name


def derivable(table: Table, recipe: Recipe | None = None) -> list[str]:
    """The names to offer: the year and month of each date, and given a place, the light of each time."""
    originals = [column for column in table.profiles.values() if column.name not in table.added]
    names = []
    for column in originals:
        if holds_dates(column):
            names += [f"{column.name}:year", f"{column.name}:month"]
    if recipe and recipe.sun:
        names += [f"{column.name}:light" for column in originals if column.kind in ("clock", "stamp")]
    return [name for name in names if name not in table.columns]


@cached_with_owner
def stemmed(table: Table) -> list[str]:
    """The names to offer for the stems of numbered names, such as that of each record's video."""
    names = [f"{column.name}{STEM}" for column in table.profiles.values() if _are_numbered_names(column)]
    return [name for name in names if name not in table.columns]


def _are_numbered_names(column: Profile) -> bool:
    """Whether most cells differ, but share a few stems once their running numbers are cut off."""
    if column.kind != "text" or column.distinct <= column.size / 2:
        return False
    if subject_of(column.name) >= Subject.STATION:  # "2019-07" under "nest" already names the unit
        return False
    numbered = [cell for cell in column.cells if NUMBERED_NAME.search(cell)]
    stems = _stems(texts(numbered)).unique()
    return len(numbered) > MOSTLY * len(column.cells) and 1 < len(stems) <= len(numbered) / 2


def _stems(names: Texts) -> Texts:
    for pattern in (FILE_ENDING, RUNNING_NUMBER):
        names = pc.replace_substring_regex(names, pattern, "", max_replacements=1)
    return names
