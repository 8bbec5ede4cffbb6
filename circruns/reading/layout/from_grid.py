"""A grid reduced to named columns and data rows."""

import re
from collections import Counter

import numpy as np
import pyarrow.compute as pc

from circruns.arrays import Bools, Ints
from circruns.errors import InputError
from circruns.reading.files.grid import Grid
from circruns.reading.layout.header_and_footer import SEARCHED_ROWS, find_header, is_unit_row
from circruns.reading.layout.reshaping import (
    bin_midpoints,
    section_titles,
    upright,
    with_upper_header,
    without_remarks,
)
from circruns.reading.layout.table import Table
from circruns.reading.notations.kinds import SHEET_ERROR, is_number, kind_of
from circruns.reading.notations.vocabulary import meaning_of
from circruns.reading.notes import Notes
from circruns.reading.texts import Texts, filled, flags, fold, matches, pick, texts
from circruns.recipe import Recipe
from circruns.wording import counted

COMPARED_ROWS = 20


def make_table(grid: Grid, recipe: Recipe) -> Table:
    notes = Notes()
    if recipe.header_row is None and recipe.layout not in ("long", "across"):
        grid = upright(grid, notes)
    used = _used_rows(grid, recipe, notes)
    place = _header_place(grid, used, recipe)
    sections: dict[int, str] = {}
    if place is None:
        names, body = [""] * len(grid.columns), _below_titles(grid, used, notes)
        if recipe.header_row is None:
            notes.guesses.append("No header row was found, so the first row was read as data.")
    else:
        names, body, sections = _below_header(grid, used, place, notes)
    if len(body) == 0:
        raise InputError(
            "There are no rows of data, only a header or a title. Add the observations below it."
        )

    contiguous = body[-1] - body[0] == len(body) - 1
    columns = [c.slice(body[0], len(body)) if contiguous else pick(c, body) for c in grid.columns]
    overlong = np.zeros(len(body), dtype=bool)
    if place is not None and grid.row_widths is not None:
        names, overlong = _fit_header(names, int(grid.row_widths[used[place]]), columns, grid.row_widths[body])
    if sections:
        names = ["Section", *names]
        columns.insert(0, pick(texts(list(sections.values())), np.searchsorted(list(sections), body) - 1))
    named = {
        name: bin_midpoints(name, without_remarks(name, column, notes), notes)
        for name, column in _named(names, columns).items()
    }
    header_row = 0 if place is None else int(grid.rows[used[place]])
    hidden = np.isin(grid.rows[body], grid.hidden_rows)
    return Table(named, grid.rows[body], header_row, overlong, hidden, notes, grid.is_lists)


def _below_header(grid: Grid, used: Ints, place: int, notes: Notes) -> tuple[list[str], Ints, dict[int, str]]:
    """The column names, the rows of data, and the titles of the sections if there are several."""
    names, body = grid.cells(used[place : place + 1])[0], used[place + 1 :]
    repeats = _repeats(grid, body, names)
    sections = section_titles(grid, used, np.append(used[place], repeats))
    if len(repeats):
        body = body[~np.isin(body, [*repeats, *sections])]
        notes.facts.append(
            f"{counted(len(repeats), 'repeated header row')} left out, from row {grid.rows[repeats[0]]} on."
        )
    if sections:
        notes.facts.append("The title above each block of rows was read as a column, “Section”.")
    elif place:
        names = with_upper_header(names, grid.cells(used[place - 1 : place])[0])
        notes.facts.append(
            f"{counted(place, 'row')} above the header (row {grid.rows[used[place]]}) left out."
        )
    while len(body) and not grid.is_lists and is_unit_row(units := grid.cells(body[:1])[0]):
        if _recurs(units, grid.cells(body[1:COMPARED_ROWS])):  # "m" may be a male
            break
        notes.facts.append(f"Row {grid.rows[body[0]]} was read as the columns' units.")
        names = [
            f"{name} {unit}" if meaning_of(unit) else name for name, unit in zip(names, units, strict=True)
        ]
        body = body[1:]
    return names, body, sections


def _recurs(row: list[str], others: list[list[str]]) -> bool:
    return any(
        cell.isalpha() and cell == own for other in others for cell, own in zip(row, other, strict=True)
    )


def _used_rows(grid: Grid, recipe: Recipe, notes: Notes) -> Ints:
    occupied: Ints = np.zeros(len(grid.rows), dtype=np.int16)
    for column in grid.columns:
        occupied += filled(column)
    if not occupied.any():
        raise InputError("The table is empty. Choose a file that holds your observations.")
    comment = flags(pc.starts_with(grid.columns[0], "#")) & (grid.rows != (recipe.header_row or -1))
    if comment.any() and not grid.is_lists:
        # "#3" is a label and "#N/A" a value.
        comment &= ~matches(grid.columns[0], rf"(?i)^(?:#\d\S*|{SHEET_ERROR})$")
        if (header := _marked_header(grid, comment, occupied)) is not None:
            comment[header] = False
        if comment.any():
            first = grid.rows[comment][0]
            notes.facts.append(f"{counted(comment.sum(), 'comment row')} (#) left out, from row {first} on.")
        occupied[comment] = 0
    if not occupied.any():
        raise InputError("Every row starts with # and was taken for a comment. Remove the # from the data.")
    return np.flatnonzero(occupied > 0)


def _marked_header(grid: Grid, comment: Bools, occupied: Ints) -> int | None:
    """A row of names that begins with #, with at most a row of units between it and the numbers."""
    top = np.flatnonzero(occupied > 0)[:SEARCHED_ROWS]
    rows = dict(zip(top.tolist(), grid.cells(top), strict=True))
    with_numbers = [at for at, row in rows.items() if any(map(is_number, row))]
    first = next((at for at in with_numbers if occupied[at] > 1 and not comment[at]), 0)
    above = first - 1
    while above in rows and (is_unit_row(rows[above]) or set(map(kind_of, rows[above])) == {"missing"}):
        above -= 1
    if above not in rows or not comment[above] or occupied[above] < occupied[first]:
        return None
    # Below a header it is a remark, or a row that was put aside, unless it counts several things.
    has_header = any(occupied[at] >= occupied[first] and not comment[at] for at in range(above))
    return None if has_header and sum(cell.startswith("#") for cell in rows[above]) < 2 else above


def _header_place(grid: Grid, used: Ints, recipe: Recipe) -> int | None:
    if grid.is_lists or grid.is_turned:
        return 0
    if recipe.header_row is None:
        given = {
            recipe.values,
            recipe.group,
            recipe.count,
            *(() if recipe.group else recipe.samples or ()),
        }
        return find_header(grid, used, {fold(name) for name in given if name})
    if recipe.header_row == 0:
        return None
    places = np.flatnonzero(grid.rows[used] == recipe.header_row)
    if len(places) == 0:
        raise InputError(f"Row {recipe.header_row} is empty, so it cannot be the header. Choose another row.")
    return int(places[0])


def _below_titles(grid: Grid, used: Ints, notes: Notes) -> Ints:
    top = grid.cells(used[:20])
    titles = next((i for i, row in enumerate(top) if any(row[1:]) or kind_of(row[0]) != "text"), 0)
    if titles:
        notes.facts.append(f"{counted(titles, 'title row')} above the data left out.")
    return used[titles:]


def _repeats(grid: Grid, body: Ints, names: list[str]) -> Ints:
    """The rows that say the header again."""
    if all(kind_of(name) != "text" for name in names):
        return body[:0]  # a row of data could look the same
    for name, column in zip(names, grid.columns, strict=True):
        if name and len(body):
            body = body[flags(pc.starts_with(column, name))[body]]
    return body[np.flatnonzero([row == names for row in grid.cells(body)])]


def _fit_header(names: list[str], width: int, columns: list[Texts], fields: Ints) -> tuple[list[str], Bools]:
    """Deal with rows that are longer than the header: R's row names, or a separator inside a cell."""
    overlong = np.zeros(len(fields), dtype=bool)
    if len(columns) > width and (fields == width + 1).all():
        is_numbered = columns[0].to_pylist()[:3] == ["1", "2", "3"][: len(fields)]
        is_unique = len(columns[0].unique()) == len(fields) and filled(columns[width]).any()
        shifted = matches(columns[1], r"^\D").all() or not matches(columns[width], r"^\d+$").all()
        if is_unique and (is_numbered or shifted):
            return ["Row name", *names[:-1]], overlong
    for column in columns[width:]:
        overlong |= matches(column, r"^[-+]?\d")
    return names, overlong


def _named(names: list[str], columns: list[Texts]) -> dict[str, Texts]:
    named, seen = {}, Counter[str]()
    for number, (header, column) in enumerate(zip(names, columns, strict=True), start=1):
        if header or filled(column).any():
            name = base = re.sub(r"^# (?!of )", "", " ".join(header.split())) or f"Column {number}"
            while name in named:
                seen[base] += 1
                name = f"{base} ({seen[base] + 1})"
            named[name] = column
    return named
