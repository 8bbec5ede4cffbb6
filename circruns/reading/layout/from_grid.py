"""A grid reduced to named columns and data rows.

Throughout, `used` holds the indices of the grid's rows that are neither blank nor comments, and `body` those
of the rows of data. A header's `place` is its position in `used`.
"""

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

COMPARED_ROWS = 20  # of data, to tell a row of units from them
MOST_TITLES = 20
NO_COMMENT = rf"(?i)^(?:#\d\S*|{SHEET_ERROR})$"  # "#3" is a label, and "#N/A" a value


def make_table(grid: Grid, recipe: Recipe) -> Table:
    """Find the header and the rows of data, and return them as named columns of plain values."""
    notes = Notes()
    if recipe.header_row is None and recipe.layout not in ("long", "across"):
        grid = upright(grid, notes)
    used = _used_rows(grid, recipe, notes)
    place = _header_place(grid, used, recipe)
    sections: dict[int, str] = {}
    if place is None:
        names = [""] * len(grid.columns)
        body = _below_titles(grid, used, notes)
        if recipe.header_row is None:
            notes.guesses.append("No header row was found, so the first row was read as data.")
    else:
        names, body, sections = _below_header(grid, used, place, notes)
    if len(body) == 0:
        raise InputError(
            "There are no rows of data, only a header or a title. Add the observations below it."
        )

    columns = _columns_at(grid, body)
    overlong = np.zeros(len(body), dtype=bool)
    if place is not None and grid.row_widths is not None:
        header_width = int(grid.row_widths[used[place]])
        if _has_row_names(columns, header_width, grid.row_widths[body]):
            names = ["Row name", *names[:-1]]
        else:
            for column in columns[header_width:]:
                overlong |= matches(column, r"^[-+]?\d")
    if sections:
        names = ["Section", *names]
        columns = [_section_column(sections, body), *columns]
    named = {
        name: bin_midpoints(name, without_remarks(name, column, notes), notes)
        for name, column in _by_unique_name(names, columns).items()
    }
    return Table(
        columns=named,
        rows=grid.rows[body],
        header_row=0 if place is None else int(grid.rows[used[place]]),
        overlong=overlong,
        hidden=np.isin(grid.rows[body], grid.hidden_rows),
        notes=notes,
        is_lists=grid.is_lists,
    )


def _used_rows(grid: Grid, recipe: Recipe, notes: Notes) -> Ints:
    """Return the indices of the rows that are neither blank nor comments."""
    filled_counts: Ints = np.zeros(len(grid.rows), dtype=np.int16)
    for column in grid.columns:
        filled_counts += filled(column)
    if not filled_counts.any():
        raise InputError("The table is empty. Choose a file that holds your observations.")
    is_comment = flags(pc.starts_with(grid.columns[0], "#"))
    if recipe.header_row:
        is_comment = is_comment & (grid.rows != recipe.header_row)
    if is_comment.any() and not grid.is_lists:
        is_comment = is_comment & ~matches(grid.columns[0], NO_COMMENT)
        if (header := _marked_header(grid, is_comment, filled_counts)) is not None:
            is_comment[header] = False
        if is_comment.any():
            comments = counted(is_comment.sum(), "comment row")
            notes.facts.append(f"{comments} (#) left out, from row {grid.rows[is_comment][0]} on.")
        filled_counts[is_comment] = 0
    if not filled_counts.any():
        raise InputError("Every row starts with # and was taken for a comment. Remove the # from the data.")
    return np.flatnonzero(filled_counts > 0)


def _marked_header(grid: Grid, is_comment: Bools, filled_counts: Ints) -> int | None:
    """Return the index of a header that begins with #, with only units between it and the numbers."""
    top = np.flatnonzero(filled_counts > 0)[:SEARCHED_ROWS]
    rows = dict(zip(top.tolist(), grid.cells(top), strict=True))

    def is_data(index: int) -> bool:
        has_number = any(is_number(cell) for cell in rows[index])
        return has_number and filled_counts[index] > 1 and not is_comment[index]

    first_data = next((index for index in rows if is_data(index)), None)
    if first_data is None:
        return None
    width = filled_counts[first_data]
    above = first_data - 1
    while above in rows and (is_unit_row(rows[above]) or _is_all_missing(rows[above])):
        above -= 1
    if above not in rows or not is_comment[above] or filled_counts[above] < width:
        return None
    # Below a header it is a remark, or a row that was put aside, unless it counts several things.
    is_below_header = any(filled_counts[index] >= width and not is_comment[index] for index in range(above))
    counts_several = sum(cell.startswith("#") for cell in rows[above]) > 1
    return above if counts_several or not is_below_header else None


def _is_all_missing(row: list[str]) -> bool:
    return all(kind_of(cell) == "missing" for cell in row)


def _header_place(grid: Grid, used: Ints, recipe: Recipe) -> int | None:
    """Return the place of the header that the recipe names, or of the likeliest. None if there is none."""
    if grid.is_lists or grid.is_turned:
        return 0
    if recipe.header_row is None:
        names = [recipe.values, recipe.group, recipe.count]
        if not recipe.group:  # else the samples are labels, and no columns
            names += recipe.samples or ()
        return find_header(grid, used, {fold(name) for name in names if name})
    if recipe.header_row == 0:
        return None
    places = np.flatnonzero(grid.rows[used] == recipe.header_row)
    if len(places) == 0:
        raise InputError(f"Row {recipe.header_row} is empty, so it cannot be the header. Choose another row.")
    return int(places[0])


def _below_titles(grid: Grid, used: Ints, notes: Notes) -> Ints:
    """Return the body of a table with no header. A title is text that stands alone in the first column."""
    is_title = [not any(row[1:]) and kind_of(row[0]) == "text" for row in grid.cells(used[:MOST_TITLES])]
    titles = 0 if all(is_title) else is_title.index(False)  # nothing but text is a list of values
    if titles:
        notes.facts.append(f"{counted(titles, 'title row')} above the data left out.")
    return used[titles:]


def _below_header(grid: Grid, used: Ints, place: int, notes: Notes) -> tuple[list[str], Ints, dict[int, str]]:
    """Return the column names, the body, and the titles of the sections if there are several."""
    header = used[place]
    names = grid.row(header)
    body = used[place + 1 :]
    repeats = _repeated_headers(grid, body, names)
    sections = section_titles(grid, used, headers=np.append(header, repeats))
    if len(repeats):
        body = body[~np.isin(body, [*repeats, *sections])]
        notes.facts.append(
            f"{counted(len(repeats), 'repeated header row')} left out, from row {grid.rows[repeats[0]]} on."
        )
    if sections:
        notes.facts.append("The title above each block of rows was read as a column, “Section”.")
    elif place > 0:
        names = with_upper_header(names, above=grid.row(used[place - 1]))
        notes.facts.append(f"{counted(place, 'row')} above the header (row {grid.rows[header]}) left out.")
    while not grid.is_lists and _begins_with_units(grid, body):
        notes.facts.append(f"Row {grid.rows[body[0]]} was read as the columns' units.")
        units = grid.row(body[0])
        names = [
            f"{name} {unit}" if meaning_of(unit) else name for name, unit in zip(names, units, strict=True)
        ]
        body = body[1:]
    return names, body, sections


def _repeated_headers(grid: Grid, body: Ints, names: list[str]) -> Ints:
    """Return the indices of the rows that say the header again."""
    if all(kind_of(name) != "text" for name in names):
        return body[:0]  # a row of data could look the same
    # Arrow rules most rows out, so that Python compares only a few.
    candidates = body
    for name, column in zip(names, grid.columns, strict=True):
        if name and len(candidates):
            candidates = candidates[flags(pc.starts_with(column, name))[candidates]]
    return candidates[np.flatnonzero([row == names for row in grid.cells(candidates)])]


def _begins_with_units(grid: Grid, body: Ints) -> bool:
    """Tell whether the first row holds units. An "m" that recurs in its column is rather a male."""
    if len(body) == 0:
        return False
    first = grid.row(body[0])
    return is_unit_row(first) and not any(
        cell.isalpha() and cell == below
        for row in grid.cells(body[1:COMPARED_ROWS])
        for cell, below in zip(first, row, strict=True)
    )


def _columns_at(grid: Grid, body: Ints) -> list[Texts]:
    """Return each column's cells in these rows, without a copy if no row between them is left out."""
    if body[-1] - body[0] == len(body) - 1:
        return [column.slice(body[0], len(body)) for column in grid.columns]
    return [pick(column, body) for column in grid.columns]


def _has_row_names(columns: list[Texts], header_width: int, row_widths: Ints) -> bool:
    """Tell whether every row has one cell more than the header because it begins with a name, as R writes.

    The other cause of such rows is a decimal comma, which leaves only digits in the last cell.
    """
    if len(columns) <= header_width or not (row_widths == header_width + 1).all():
        return False
    first, second, last = columns[0], columns[1], columns[header_width]
    if len(first.unique()) < len(first) or not filled(last).any():
        return False
    is_numbered = first[:3].to_pylist() == ["1", "2", "3"][: len(first)]
    return bool(is_numbered or matches(second, r"^\D").all() or not matches(last, r"^\d+$").all())


def _section_column(sections: dict[int, str], body: Ints) -> Texts:
    """Return the nearest title above each row."""
    section_of_row = np.searchsorted(list(sections), body) - 1
    return pick(texts(list(sections.values())), section_of_row)


def _by_unique_name(headers: list[str], columns: list[Texts]) -> dict[str, Texts]:
    """Give each column a name of its own, such as "Column 3" or "angle (2)". Blank ones are dropped."""
    named = {}
    repeats = Counter[str]()
    for number, (header, column) in enumerate(zip(headers, columns, strict=True), start=1):
        if not header and not filled(column).any():
            continue
        stem = re.sub(r"^# (?!of )", "", " ".join(header.split())) or f"Column {number}"
        name = stem
        while name in named:
            repeats[stem] += 1
            name = f"{stem} ({repeats[stem] + 1})"
        named[name] = column
    return named
