"""A file for each group, site or season, read as one table."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from circruns.errors import InputError
from circruns.reading.camera_packages import find_package
from circruns.reading.files import limits
from circruns.reading.files.grid import ALL_SHEETS, Source
from circruns.reading.files.opening import open_source
from circruns.reading.layout.edits import edits_of
from circruns.reading.layout.table import FILE_COLUMN, Table
from circruns.reading.positions.derived import file_labels
from circruns.reading.sheets import (
    Sheet,
    Written,
    all_sheets,
    of_one_layout,
    read_sheets,
    reshaped,
    with_all_notes,
)
from circruns.reading.stacking import stack, with_labels
from circruns.recipe import Recipe
from circruns.wording import counted, listed, quoted


class _Part(NamedTuple):
    """The sheet that one file adds to the stack."""

    source: Source
    sheet: str
    written: Written

    @property
    def title(self) -> str:
        """Its name in the stack. Stacked sheets go by their file's, to which each adds its own."""
        return self.source.file_name if self.sheet == ALL_SHEETS else self.source.title(self.sheet)


def open_added(
    others: Mapping[str, bytes], first: Source, names: tuple[str, ...], recipe: Recipe
) -> tuple[Source, ...]:
    """Open the named files among the `others`. Together with the `first`, they have the limits of one."""
    sources = [first]
    for name in names:
        if name not in others:
            raise InputError(f"There is no file {quoted(name)} to add. Add it again, or leave it out.")
        try:
            sources.append(open_source(others[name], recipe, name))
        except InputError as error:
            raise InputError(f"{quoted(name)} was not read. {error}") from None
        limits.check_stacked([source.size for source in sources], sum(source.cells for source in sources))
    for source in sources:
        if find_package(source):
            raise InputError(
                f"{quoted(source.file_name)} is a camera-trap package, which cannot be stacked with other "
                "files. Open it by itself, or export all the records as one package."
            )
    return tuple(sources[1:])


def with_added_files(sheet: Sheet, first: Source, added: tuple[Source, ...], recipe: Recipe) -> Sheet:
    """Put the rows of the `added` files under the `sheet` of the `first`, with a column that names each."""
    parts = [_Part(first, sheet.name, Written(sheet.written, sheet.edits))]
    for source in added:
        try:
            parts.append(_counterpart(source, sheet, recipe))
        except InputError as error:
            raise InputError(f"{quoted(source.file_name)} was not read. {error}") from None
    tables = {part.title: part.written.table for part in parts}
    _check_fit(tables)

    table = stack(tables)
    names = [part.source.file_name for part in parts]
    column = table.free_name(FILE_COLUMN)
    table.notes.facts.insert(
        0, f"The rows of {listed(names, 4)} were stacked. {quoted(column)} names the file."
    )
    table.notes.methods.insert(
        0, f"We combined the records of {counted(len(names), 'file')}, matching their columns by name."
    )
    table = with_labels(table, column, labels=file_labels(names), tables=tables.values())
    table = replace(table, added=frozenset([column]), file_column=column)
    edits = [
        replace(edit, sheet=part.source.title(edit.sheet)) for part in parts for edit in part.written.edits
    ]
    return with_all_notes(replace(sheet, table=reshaped(table, recipe), written=table, edits=edits))


def _counterpart(source: Source, first: Sheet, recipe: Recipe) -> _Part:
    """Return a file's sheet that has the name of the `first` file's, or else the most columns of that."""
    recipe = replace(recipe, edit=edits_of(recipe.edit, source.file_name))
    sheets = read_sheets(source, list(source.grids), recipe)
    if (first.name == ALL_SHEETS or source.is_archive) and len(of_one_layout(source, sheets)) > 1:
        return _Part(source, ALL_SHEETS, all_sheets(source, sheets))

    def shared_columns(name: str) -> int:
        return sum(first.written.find(column) is not None for column in sheets[name].table.columns)

    if first.name in sheets and shared_columns(first.name) > 0:
        return _Part(source, first.name, sheets[first.name])
    visible = [name for name in sheets if name not in source.hidden]
    name = max(visible or sheets, key=shared_columns)
    if len(sheets) > 1:
        sheets[name].table.notes.guesses.append("No other sheet of that file was read.")
    return _Part(source, name, sheets[name])


def _check_fit(tables: dict[str, Table]) -> None:
    """Refuse a table that shares no column with the first, or that has the very rows of another."""
    (first_name, first), *others = tables.items()
    for name, table in others:
        if not any(first.find(column) for column in table.columns):
            raise InputError(
                f"{quoted(name)} has no column in common with {quoted(first_name)}, so their rows cannot be "
                f"stacked. It has {listed(list(table.columns), 5)}, against "
                f"{listed(list(first.columns), 5)}. Give the columns the same names, or leave that file out."
            )
    for (name, table), (later_name, later) in combinations(tables.items(), 2):
        if len(table.rows) == len(later.rows) and _have_the_same_cells(table, later):
            raise InputError(
                f"{quoted(later_name)} holds the same rows as {quoted(name)}, so each record would count "
                "twice. Leave one of them out."
            )


def _have_the_same_cells(table: Table, other: Table) -> bool:
    for name, column in table.columns.items():
        namesake = other.find(name)
        if not namesake or not column.equals(other.columns[namesake]):
            return False
    return True
