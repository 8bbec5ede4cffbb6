"""Columns that are made from another. They can stand wherever a column can."""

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
    source_of,
)
from circruns.reading.notations.subjects import STEM, Subject, subject_of
from circruns.reading.positions.moments import holds_dates, read_days
from circruns.reading.positions.ordering import meets
from circruns.reading.positions.sun import LIGHTS, light_of_column
from circruns.reading.texts import Texts, fold, pick, texts
from circruns.recipe import Recipe
from circruns.units import MONTHS
from circruns.wording import quoted

SIDES = {"=": "≠=", "!=": "=≠", "<": "≥<", "<=": ">≤", ">": "≤>", ">=": "<≥"}  # where it fails, and holds
MOST_DERIVED = 20  # that are examined unasked, as each takes a copy of the table's headers
MOSTLY = 0.8
ENDING = r"\.[A-Za-z][A-Za-z0-9]{1,3}$"
# Where a photo is named after its moment, that is its running number.
MOMENT = r"(?:19|20)\d\d-?\d\d-?\d\d[_T -]*\d\d-?\d\d-?\d\d"
RUNNING_NUMBER = rf"[-_ .#/\\]*(?:{MOMENT}(?:[-_ ]?\(?\d+\)?)?|\(\d+\)|\d+)$"
# "E01-0030" and "A3/IMG0030.JPG" are such names. The ring "NJ40137" is none.
NUMBERED_NAME = re.compile(rf"[-_ /\\(]\d+\)?$|[\d)]{ENDING}")


def derivable(table: Table, recipe: Recipe | None = None) -> list[str]:
    """Of the table's own dates, and with a `recipe` that has a place, of its times."""
    own = [column for name, column in table.profiles.items() if name not in table.added]
    names = [f"{column.name}:{part}" for column in own if holds_dates(column) for part in ("year", "month")]
    names += [f"{p.name}:light" for p in own if p.kind in ("clock", "stamp") and recipe and recipe.sun]
    return [name for name in names if name not in table.columns]


@cached_with_owner
def stemmed(table: Table) -> list[str]:
    """The stems of the columns that give each record a numbered name of its own, such as its video's."""
    names = [f"{column.name}{STEM}" for column in table.profiles.values() if _are_numbered_names(column)]
    return [name for name in names if name not in table.columns]


def _are_numbered_names(column: Profile) -> bool:
    if column.kind != "text" or 2 * column.distinct <= column.size:
        return False
    if subject_of(column.name) >= Subject.STATION:  # "2019-07" under "nest" already names the unit
        return False
    numbered = [cell for cell in column.cells if NUMBERED_NAME.search(cell)]
    stems = _stems(texts(numbered)).unique()
    return len(numbered) > MOSTLY * len(column.cells) and 1 < len(stems) <= len(numbered) / 2


def _stems(names: Texts) -> Texts:
    for pattern in (ENDING, RUNNING_NUMBER):
        names = pc.replace_substring_regex(names, pattern, "", max_replacements=1)
    return names


def file_labels(names: list[str]) -> list[str]:
    """Each name without its ending, unless only that tells it from another."""
    bare = [re.sub(ENDING, "", re.sub(r"(?i)\.(gz|bz2|xz)$", "", name)) or name for name in names]
    uses = Counter(map(fold, bare))
    return [label if uses[fold(label)] == 1 else name for label, name in zip(bare, names, strict=True)]


def with_derived(table: Table, names: Iterable[str], recipe: Recipe) -> Table:
    for name in (name for name in names if not table.find(name)):
        if source := source_of(table, name):
            table = table.changed(columns={":".join(source): _part(table, *source, recipe)})
        elif table.part_of is not None and fold(name) in (fold(FILE_COLUMN), fold(SHEET_COLUMN)):
            parts = [part.name for part in table.parts]
            labels = file_labels(parts) if fold(name) == FILE_COLUMN else parts
            table = table.changed(columns={name: pick(texts(labels), table.part_of)})
        elif (cut := condition_of(table, name)) and column_named(table, cut.column):
            table = with_derived(table, [cut.column], recipe)
            table = table.changed(columns={name: _sides(table, cut, recipe)})
    return table


def _part(table: Table, source: str, part: str, recipe: Recipe) -> Texts:
    if part == "stem":
        return _stems(table.columns[source])
    if part == "light":
        return pick(texts([*LIGHTS, ""]), light_of_column(table, source, recipe) % (len(LIGHTS) + 1))
    if not holds_dates(table.profiles[source]):
        raise InputError(f"{quoted(source)} holds no dates, so it has no {part}. Choose a column of dates.")
    rows = np.arange(len(table.rows))
    days = read_days(table, (source,), rows, recipe.date_order, in_any_order=part == "year")
    different, codes = np.unique(np.nan_to_num(days), return_inverse=True)
    found = [date.fromordinal(day) if day else None for day in map(int, different)]
    return pick(texts([_label(day, part) if day else "" for day in found]), codes)


def _label(day: date, part: str) -> str:
    return str(day.year) if part == "year" else MONTHS[day.month - 1]


def _sides(table: Table, cut: Condition, recipe: Recipe) -> Texts:
    met, blank = meets(table, cut, recipe.date_order)
    labels = [f"{cut.column} {sign} {cut.value.strip()}" for sign in SIDES[cut.sign]]
    return pick(texts([*labels, ""]), np.where(blank, 2, met))
