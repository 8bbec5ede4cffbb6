"""A grid reduced to named columns and data rows."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, pairwise
from typing import Any

import numpy as np
import pyarrow.compute as pc

from circruns.arrays import Bools, Ints
from circruns.errors import InputError
from circruns.reading.files.grid import Grid
from circruns.reading.layout.header import SEARCHED_ROWS, find_header, is_unit_row
from circruns.reading.layout.profile import Profile, profile_of
from circruns.reading.layout.reshaping import (
    bin_midpoints,
    section_titles,
    upright,
    with_upper_header,
    without_remarks,
)
from circruns.reading.notations.kinds import SHEET_ERROR, is_number, kind_of
from circruns.reading.notations.vocabulary import meaning_of
from circruns.reading.notes import Notes
from circruns.reading.texts import Texts, filled, flags, fold, matches, pick, texts
from circruns.recipe import Recipe
from circruns.wording import counted, listed, quoted

COMPARED_ROWS = 20
ROW_COLUMN = "Individual (row)"
SHEET_COLUMN, FILE_COLUMN = "Sheet", "file"


@dataclass(frozen=True)
class Trials:
    """The `columns` that were put under each other as `values`. `owner` names the row that each came from."""

    columns: tuple[str, ...]
    values: str
    owner: str


@dataclass(frozen=True)
class Bearings:
    """The `column` that was worked out from the `points`: x and y of the start, and then of the end."""

    column: str
    points: tuple[str, ...]


@dataclass(frozen=True)
class Part:
    """One of several sheets or files that were stacked. `columns` gives its own name for each that it has."""

    name: str
    columns: dict[str, str]
    header_row: int


@dataclass(frozen=True, eq=False)
class Table:
    """`overlong` marks the rows that have a value beyond the header's last column, `hidden` those that
    a workbook does not show. A table that had a column per month or hour names its new values and counts in
    `tallied`. The `added` columns come from a second table, or were derived.

    Where several `parts` were stacked, `part_of` gives each row's place among them, and the `file_column`
    names any files.
    """

    columns: dict[str, Texts]
    rows: Ints
    header_row: int
    overlong: Bools
    hidden: Bools
    notes: Notes
    is_lists: bool = False
    tallied: tuple[str, str] | None = None
    trials: Trials | None = None
    bearings: Bearings | None = None
    added: frozenset[str] = frozenset()
    parts: tuple[Part, ...] = ()
    part_of: Ints | None = None
    file_column: str = ""

    @property
    def is_reshaped(self) -> bool:
        """If so, its rows are not its owner's."""
        return bool(self.tallied or self.trials)

    @cached_property
    def profiles(self) -> dict[str, Profile]:
        found = {name: profile_of(name, column) for name, column in self.columns.items()}
        if self.file_column in found:
            found[self.file_column] = replace(found[self.file_column], names_files=True)
        return found

    def changed(
        self, *, notes: Notes | None = None, columns: dict[str, Texts] | None = None, **fields: Any
    ) -> "Table":
        """With other notes, or some columns rewritten or added. The profiles of the others are kept."""
        columns = columns or {}
        added = self.added | (columns.keys() - self.columns.keys())
        table = replace(
            self, notes=notes or self.notes, columns=self.columns | columns, added=added, **fields
        )
        vars(table)["profiles"] = self.profiles | {name: profile_of(name, c) for name, c in columns.items()}
        return table

    def find(self, name: str) -> str | None:
        return name if name in self.columns else self._by_folded_name.get(fold(name))

    @cached_property
    def _by_folded_name(self) -> dict[str, str]:
        return {fold(name): name for name in reversed(self.columns)}

    def free_name(self, name: str) -> str:
        """For a new column: "file", or "file 2" if that is taken."""
        names = (f"{name} {number}" if number > 1 else name for number in count(1))
        return next(each for each in names if not self.find(each))

    def require(self, name: str) -> str:
        if (found := self.find(name)) is None:
            raise InputError(
                f"There is no column {quoted(name)}. Choose one of {listed(list(self.columns), 30)}."
            )
        return found

    def row_name(self, place: int) -> str:
        """As its owner would look for it."""
        part = self.part_at(place)
        return f"row {self.rows[place]} of {quoted(part.name)}" if part else f"row {self.rows[place]}"

    def row_ids(self) -> Texts:
        """A different one for each row."""
        if self.part_of is None:
            return texts([str(row) for row in self.rows])
        return texts(
            [f"{self.parts[at].name} {row}" for at, row in zip(self.part_of, self.rows, strict=True)]
        )

    def part_at(self, place: int) -> Part | None:
        return None if self.part_of is None else self.parts[self.part_of[place]]

    def lacking(self, column: str) -> list[Part]:
        """Those of its rows' parts that have no such column, though others do."""
        if not any(column in part.columns for part in self.parts):
            return []
        return [part for part, _ in self.parts_with_spans if column not in part.columns]

    @property
    def parts_with_spans(self) -> list[tuple[Part, slice]]:
        return [(part, span) for span in self.spans if (part := self.part_at(span.start))]

    @cached_property
    def spans(self) -> list[slice]:
        """The rows of each part, or all as one."""
        starts = [0] if self.part_of is None else np.flatnonzero(np.diff(self.part_of, prepend=-1)).tolist()
        return [slice(start, stop) for start, stop in pairwise([*starts, len(self.rows)])]

    def select(self, indices: Ints | slice) -> "Table":
        columns = {
            name: column[indices] if isinstance(indices, slice) else pick(column, indices)
            for name, column in self.columns.items()
        }
        return replace(
            self,
            columns=columns,
            rows=self.rows[indices],
            overlong=self.overlong[indices],
            hidden=self.hidden[indices],
            part_of=None if self.part_of is None else self.part_of[indices],
        )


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
    if place is not None and grid.fields is not None:
        names, overlong = _fit_header(names, int(grid.fields[used[place]]), columns, grid.fields[body])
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
    """The row that begins with # and is as full as the first row of numbers, with only units between them."""
    top = np.flatnonzero(~comment & (occupied > 0))[:SEARCHED_ROWS]
    rows = dict(zip(top.tolist(), grid.cells(top), strict=True))
    first = next((at for at, row in rows.items() if occupied[at] > 1 and any(map(is_number, row))), 0)
    above = first - 1
    while above in rows and is_unit_row(rows[above]):
        above -= 1
    return above if above >= 0 and occupied[above] >= occupied[first] else None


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
