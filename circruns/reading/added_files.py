"""A file for each group, site or season, read as one table."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations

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


def open_added(
    others: Mapping[str, bytes], first: Source, names: tuple[str, ...], recipe: Recipe
) -> tuple[Source, ...]:
    sources = [first]
    for name in names:
        if name not in others:
            raise InputError(f"There is no file {quoted(name)} to add. Add it again, or leave it out.")
        try:
            sources.append(open_source(others[name], recipe, name))
        except InputError as error:
            raise InputError(f"{quoted(name)} was not read. {error}") from None
        limits.check_stacked([each.size for each in sources], sum(each.cells for each in sources))
    if packages := [source.file_name for source in sources if find_package(source)]:
        raise InputError(
            f"{quoted(packages[0])} is a camera-trap package, which cannot be stacked with other files. "
            "Open it by itself, or export all the records as one package."
        )
    return tuple(sources[1:])


def with_added_files(sheet: Sheet, first: Source, added: tuple[Source, ...], recipe: Recipe) -> Sheet:
    """`sheet` is that of the `first` file."""
    found = [(first, sheet.name, Written(sheet.written, sheet.edits))]
    for source in added:
        try:
            found.append((source, *_counterpart(source, sheet, recipe)))
        except InputError as error:
            raise InputError(f"{quoted(source.file_name)} was not read. {error}") from None
    # The parts of a stack of sheets are named after the file too.
    tables = {source.title("" if name == ALL_SHEETS else name): own.table for source, name, own in found}
    _check_fit(tables)

    table, names = stack(tables), [source.file_name for source, _, _ in found]
    column = table.free_name(FILE_COLUMN)
    table.notes.facts.insert(
        0, f"The rows of {listed(names, 4)} were stacked. {quoted(column)} names the file."
    )
    table.notes.methods.insert(
        0, f"We combined the records of {counted(len(names), 'file')}, matching their columns by name."
    )
    table = with_labels(table, column, file_labels(names), tables.values())
    table = replace(table, added=frozenset([column]), file_column=column)
    edits = [replace(edit, sheet=source.title(edit.sheet)) for source, _, own in found for edit in own.edits]
    return with_all_notes(replace(sheet, table=reshaped(table, recipe), written=table, edits=edits))


def _counterpart(source: Source, first: Sheet, recipe: Recipe) -> tuple[str, Written]:
    """Its sheet that has the name of the first file's, or else the most columns in common with that."""
    own = replace(recipe, edit=edits_of(recipe.edit, source.file_name))
    found = read_sheets(source, list(source.grids), own)
    if (first.name == ALL_SHEETS or source.is_archive) and len(of_one_layout(source, found)) > 1:
        return ALL_SHEETS, all_sheets(source, found)

    def likeness(name: str) -> tuple[bool, int]:
        shared = sum(first.written.find(column) is not None for column in found[name].table.columns)
        return name not in source.hidden, shared

    if first.name in found and likeness(first.name)[1] > 0:
        return first.name, found[first.name]
    name = max(found, key=likeness)
    if len(found) > 1:
        found[name].table.notes.guesses.append("No other sheet of that file was read.")
    return name, found[name]


def _check_fit(tables: dict[str, Table]) -> None:
    (first_name, first), *others = tables.items()
    for name, table in others:
        if not any(map(first.find, table.columns)):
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
    twins = {name: other.find(name) for name in table.columns}
    return all(twin and table.columns[name].equals(other.columns[twin]) for name, twin in twins.items())
